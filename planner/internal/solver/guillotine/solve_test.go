package guillotine_test

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine"
)

// shops returns a job for the beam alone, and one that ruin and recreate works on too.
func shops(pieces int) map[string]domain.Job {
	return map[string]domain.Job{"glass": newDice(1).glass(pieces), "panels": newDice(1).panels(pieces)}
}

func same(a, b []domain.Layout) bool { return slices.EqualFunc(a, b, domain.Layout.Equal) }

func figuresOf(t domain.Totals) figures { return figures{t.Area, t.Cost, t.Waste} }

func TestEveryMixOfRulesGivesAValidPlan(t *testing.T) {
	t.Parallel()
	for seed := range 1000 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			d := newDice(seed)
			d.unit = oneOf(d, domain.One, domain.One/64, 12_345_678_901)
			job := d.job(25)
			solve(t, job, problemOf(job), search.Effort{Work: 5000, Seed: uint64(seed), Threads: 1 + seed%2})
		})
	}
}

func TestTheSameSeedThreadsAndWorkGiveTheSamePlan(t *testing.T) {
	t.Parallel()
	for name, job := range shops(70) {
		for threads := 1; threads <= 3; threads++ {
			effort := search.Effort{Work: 150_000, Seed: 7, Threads: threads}
			first, _ := solve(t, job, problemOf(job), effort)
			second, _ := solve(t, job, problemOf(job), effort)
			if !same(first.Layouts, second.Layouts) || first.Work != second.Work {
				t.Errorf("%s on %d threads: two runs differ", name, threads)
			}
		}
	}
}

func TestMoreWorkWastesLess(t *testing.T) {
	t.Parallel()
	for name, job := range shops(140) {
		_, quick := solve(t, job, problemOf(job), search.Effort{Work: 1})
		result, slow := solve(t, job, problemOf(job), search.Effort{Work: 600_000, Threads: 2})
		if slow.Unplaced > 0 || slow.Waste > 0.75*quick.Waste {
			t.Errorf("%s: the waste went only from %.0f to %.0f, with %d unplaced", name, quick.Waste, slow.Waste, slow.Unplaced)
		}
		if result.Work > 660_000 {
			t.Errorf("%s: took %d steps", name, result.Work)
		}
	}
}

// reportsOf returns the answers that a search on three threads reports. The last must be its result.
func reportsOf(ctx context.Context, t *testing.T, job domain.Job) (reports [][]domain.Layout) {
	t.Helper()
	result := guillotine.Solve(ctx, problemOf(job), search.Effort{
		Work: 300_000, Threads: 3, Improved: func(layouts []domain.Layout) { reports = append(reports, layouts) },
	})
	if len(reports) == 0 || !same(reports[len(reports)-1], result.Layouts) {
		t.Fatalf("the result is not the last of %d reports", len(reports))
	}
	return reports
}

func TestReportsAreEverBetterValidPlans(t *testing.T) {
	t.Parallel()
	for name, job := range shops(70) {
		reports := reportsOf(t.Context(), t, job)
		if len(reports) < 2 {
			t.Errorf("%s: only the result was reported", name)
		}
		var before figures
		var sawingBefore [3]int
		for i, layouts := range reports {
			totals := verified(t, job, layouts)
			now, sawing := figuresOf(totals), [3]int{totals.Cuts, totals.Patterns, stagesIn(layouts)}
			if sawing[0] < sawingBefore[0] || sawing[1] < sawingBefore[1] || sawing[2] < sawingBefore[2] {
				before.waste = now.waste // a plainer plan may keep a little less remnant
			}
			if before.better(now) {
				t.Errorf("%s: report %d is %+v, after %+v", name, i, now, before)
			}
			before, sawingBefore = now, sawing
		}
	}
}

// With a deadline, here one that is never reached, threads take work from one another, so the reports depend on scheduling.
// Only area and cost are sure never to get worse: waste may rise, for a plan that is plainer than one that went unreported.
func TestThreadsThatHelpEachOtherReportValidPlans(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
	defer cancel()
	for name, job := range shops(70) {
		var before figures
		for i, layouts := range reportsOf(ctx, t, job) {
			totals := verified(t, job, layouts)
			now := figures{area: totals.Area, cost: totals.Cost}
			if before.better(now) {
				t.Errorf("%s: report %d is %+v, after %+v", name, i, now, before)
			}
			before = now
		}
	}
}

func stagesIn(layouts []domain.Layout) (stages int) {
	for _, l := range layouts {
		used := map[int]bool{}
		for _, c := range l.Cuts {
			used[c.Stage] = true
		}
		stages += len(used)
	}
	return stages
}

func TestALargeJobIsPlannedEvenWithNoTimeLeft(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, job := range shops(7000) {
		result := guillotine.Solve(ctx, problemOf(job), search.Effort{Threads: 2})
		if totals := verified(t, job, result.Layouts); totals.Unplaced > 0 {
			t.Errorf("%s: %d pieces are unplaced", name, totals.Unplaced)
		}
	}
}

func TestTheResultIsNoWorseThanItsStart(t *testing.T) {
	t.Parallel()
	for seed := range 200 {
		job := newDice(seed).job(25)
		p := problemOf(job)
		good, start := solve(t, job, p, search.Effort{Work: 10_000})
		p.Start = good.Layouts
		if _, again := solve(t, job, p, search.Effort{Work: 500, Seed: 1}); figuresOf(start).better(figuresOf(again)) {
			t.Errorf("seed %d: went from %+v to %+v", seed, start, again)
		}
	}
}

func TestAPartialStartIsCompleted(t *testing.T) {
	t.Parallel()
	for name, job := range shops(70) {
		p := problemOf(job)
		whole, _ := solve(t, job, p, search.Effort{Work: 1})
		p.Start = whole.Layouts[:2]
		if _, totals := solve(t, job, p, search.Effort{Work: 10_000}); totals.Unplaced > 0 {
			t.Errorf("%s: %d pieces are unplaced", name, totals.Unplaced)
		}
	}
}

func TestAWindowFitsItsPiecesRoundANewDefect(t *testing.T) {
	t.Parallel()
	const work = 2_000_000
	for sheets := 2; sheets <= 6; sheets++ {
		job := newDice(sheets).glass(70)
		loose, _ := solve(t, job, problemOf(job), search.Effort{Work: 1})
		var placed []domain.PieceID
		for _, l := range loose.Layouts[:sheets] {
			for _, p := range l.Placements {
				placed = append(placed, p.Piece)
			}
		}
		placed = placed[:len(placed)-1] // a first plan can be so tight that a defect leaves no way to hold them all
		job.Items = slices.DeleteFunc(job.Items, func(item domain.Item) bool { return !slices.Contains(placed, item.ID) })
		job.Stock = job.Stock[:sheets]
		job.Stock[0].Defects = append(job.Stock[0].Defects, shoptest.Inside(loose.Layouts[0].Placements[0]))

		p := problemOf(job)
		p.Window = true
		result, totals := solve(t, job, p, search.Effort{Work: work, Threads: 2})
		if totals.Unplaced > 0 || result.Work > work/2 {
			t.Errorf("%d sheets: %d pieces are unplaced after %d steps", sheets, totals.Unplaced, result.Work)
		}
		if slices.ContainsFunc(result.Layouts, func(l domain.Layout) bool { return len(l.Remnants) > 0 }) {
			t.Errorf("%d sheets: the window leaves a residual", sheets)
		}
	}
}

func TestEveryMixOfRulesGivesAValidWindow(t *testing.T) {
	t.Parallel()
	for seed := range 300 {
		job := newDice(seed).job(25)
		p := problemOf(job)
		p.Window = true
		for i := range p.Pieces {
			p.Pieces[i].Priority = -p.Pieces[i].Rank / 10
		}
		solve(t, job, p, search.Effort{Work: 5000, Threads: 1 + seed%2})
	}
}

func TestWhenStockIsShortPriorityOutweighsArea(t *testing.T) {
	t.Parallel()
	for name, job := range shops(70) {
		job.Stock = job.Stock[:1]
		job.Stock[0].Unlimited = false
		p := problemOf(job)
		// The first five are at the front of their stacks, and fit one sheet.
		const urgent = 5
		for i := range urgent {
			p.Pieces[i].Priority = 1
		}
		result, totals := solve(t, job, p, search.Effort{Work: 200_000})
		for _, piece := range p.Pieces[:urgent] {
			if !slices.ContainsFunc(result.Layouts[0].Placements, func(at domain.Placement) bool { return at.Piece == piece.ID }) {
				t.Errorf("%s: %s is left out", name, piece.ID)
			}
		}
		if totals.Placed == urgent {
			t.Errorf("%s: no other piece fills the sheet up", name)
		}
	}
}

func TestFitsKnowsTheRules(t *testing.T) {
	t.Parallel()
	mm := shoptest.MM
	sheet := domain.Stock{Width: mm(2000), Height: mm(1000), Defects: []domain.Rect{shoptest.Rect(990, 490, 20, 20)}}
	for _, c := range []struct {
		name          string
		rules         domain.Rules
		width, height int
		turns, want   bool
	}{
		{"defects aside", domain.Rules{}, 2000, 1000, false, true},
		{"turned", domain.Rules{}, 900, 1500, true, true},
		{"against its grain", domain.Rules{}, 900, 1500, false, false},
		{"over the trim", domain.Rules{Trim: domain.Trim{Top: mm(10)}}, 1500, 995, true, false},
		{"leaving a sliver", domain.Rules{MinWaste: mm(20)}, 1500, 990, true, false},
		{"in too wide a strip", domain.Rules{FirstCut: domain.Vertical, MaxStage1: mm(1200)}, 1500, 800, true, false},
		{"with one stage", domain.Rules{Stages: 1}, 1500, 800, true, false},
		{"with one stage and a trimming cut", domain.Rules{Stages: 1, TrimCut: true}, 1500, 800, true, true},
	} {
		item := domain.Item{ID: "a", Width: mm(c.width), Height: mm(c.height), Rotate: &c.turns}
		if got := guillotine.Fits(c.rules, sheet, item); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}

func TestFitsAgreesWithTheSearch(t *testing.T) {
	t.Parallel()
	for seed := range 3000 {
		d := newDice(seed)
		job := domain.Job{Process: domain.Guillotine, Rules: d.rules(30), Stock: []domain.Stock{{ID: "s", Width: d.length(20, 30), Height: d.length(20, 30)}}}
		job.Rules.MinRemnant, job.Items = domain.Size{}, []domain.Item{{ID: "a", Width: d.length(1, 28), Height: d.length(1, 28), Rotate: new(d.oneIn(2))}}
		problem := search.Problem{Rules: job.Rules, Stock: job.Stock, Pieces: []search.Piece{{Item: &job.Items[0]}}, Window: true}
		placed := len(guillotine.Solve(t.Context(), problem, search.Effort{Work: 100, Threads: 1}).Layouts) > 0
		if guillotine.Fits(job.Rules, job.Stock[0], job.Items[0]) != placed {
			t.Fatalf("seed %d: the search gives %v for %+v", seed, placed, job)
		}
	}
}
