package guillotine_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine"
)

// batch returns a job of few sizes in large quantities, with every rule mixed.
func (d dice) batch() domain.Job {
	size := oneOf(d, 12, 30, 100)
	job := domain.Job{Process: domain.Guillotine, Rules: d.rules(size)}
	job.Rules.Book, job.Rules.CycleCost, job.Rules.CutCost = oneOf(d, 0, 3, 5), oneOf(d, 0, 0, 50.0), oneOf(d, 0, 0, 2.0)
	for i := range 1 + d.IntN(3) {
		s := d.stock(fmt.Sprint("s", i), size)
		if s.Unlimited = i == 0 && d.oneIn(2); !s.Unlimited {
			s.Quantity = domain.Count(oneOf(d, 1, 7, 60))
		}
		if i == 0 || d.oneIn(2) {
			s.Defects = nil
		}
		job.Stock = append(job.Stock, s)
	}
	for i := range 1 + d.IntN(6) {
		item := domain.Item{ID: domain.PieceID(fmt.Sprint("i", i)), Width: d.length(2, size/2), Height: d.length(2, size/2), Rotate: new(d.oneIn(2))}
		item.Quantity = domain.Count(1 + d.IntN(oneOf(d, 12, 150)))
		if slices.ContainsFunc(job.Stock, func(s domain.Stock) bool { return guillotine.Fits(job.Rules, s, item) }) {
			job.Items = append(job.Items, item)
		}
	}
	return job
}

func TestBatchesUnderAnyMixOfRules(t *testing.T) {
	t.Parallel()
	for seed := range 300 {
		job := newDice(seed).batch()
		result, totals := solve(t, job, problemOf(job), search.Effort{Work: 30_000, Threads: 1 + seed%2})
		if totals.Unplaced == 0 && result.LowerBound > totals.Cost*(1+1e-9) {
			t.Fatalf("seed %d: the bound %g is above the cost %g", seed, result.LowerBound, totals.Cost)
		}
		plenty := job.Stock[0].Unlimited && !slices.ContainsFunc(job.Items, func(it domain.Item) bool { return !guillotine.Fits(job.Rules, job.Stock[0], it) })
		if plenty && totals.Unplaced > 0 {
			t.Fatalf("seed %d: %d pieces are left out of unlimited stock\njob: %s", seed, totals.Unplaced, asJSON(job))
		}
	}
}

func board(width, height int) []domain.Stock {
	return []domain.Stock{{ID: "S", Width: shoptest.MM(width), Height: shoptest.MM(height), Unlimited: true}}
}

func many(quantity domain.Count, width, height int) domain.Item {
	item := shoptest.Item(domain.PieceID(fmt.Sprint(width, "x", height)), width, height)
	item.Quantity = quantity
	return item
}

// A job that is so many copies of a small one needs no more sheets than as many copies of the small one's plan.
func TestTheBoundOfABatchIsNoMoreThanCopiesOfAPlan(t *testing.T) {
	t.Parallel()
	const copies = 40
	for seed := range 120 {
		d := newDice(seed)
		job := domain.Job{Process: domain.Guillotine, Rules: d.rules(12), Stock: board(12, 11)}
		for i := range 7 {
			item := domain.Item{ID: domain.PieceID(fmt.Sprint(i)), Width: d.length(2, 7), Height: d.length(2, 7), Rotate: new(d.oneIn(2))}
			if guillotine.Fits(job.Rules, job.Stock[0], item) {
				job.Items = append(job.Items, item)
			}
		}
		_, small := solve(t, job, problemOf(job), search.Effort{Work: 30_000})
		for i := range job.Items {
			job.Items[i].Quantity = copies
		}
		if result, _ := solve(t, job, problemOf(job), search.Effort{Work: 50_000}); result.LowerBound > copies*small.Cost {
			t.Fatalf("seed %d: the bound is %g, but %d copies of a plan cost %g\njob: %s", seed, result.LowerBound, copies, copies*small.Cost, asJSON(job))
		}
	}
}

func TestABatchIsPlannedInFewPatternsAndProved(t *testing.T) {
	t.Parallel()
	// Seven fit a sheet only if one of them is turned, and the area alone would allow eight.
	job := domain.Job{Process: domain.Guillotine, Stock: board(100, 100), Items: []domain.Item{many(703, 40, 30)}}
	result, totals := solve(t, job, problemOf(job), search.Effort{Work: 300_000})
	if totals.StockUsed != 101 || totals.Patterns != 2 || result.LowerBound != totals.Cost {
		t.Errorf("got %+v, with the bound %g", totals, result.LowerBound)
	}
	job.Items = []domain.Item{many(1001, 50, 25)}
	if result, totals = solve(t, job, problemOf(job), search.Effort{Work: 300_000}); !result.Optimal || totals.StockUsed != 126 {
		t.Errorf("got %+v, proved: %t", totals, result.Optimal)
	}
}

func TestThePricesOfCyclesAndCutsBuyLessSawing(t *testing.T) {
	t.Parallel()
	job := domain.Job{Process: domain.Guillotine, Rules: domain.Rules{Book: 5}, Stock: board(2800, 2070)}
	for d := newDice(1); len(job.Items) < 12; {
		job.Items = append(job.Items, many(domain.Count(10+d.IntN(50)), 300+d.IntN(900), 200+d.IntN(600)))
	}
	with := func(cycle, cut float64) domain.Totals {
		job.Rules.CycleCost, job.Rules.CutCost = cycle, cut
		_, totals := solve(t, job, problemOf(job), search.Effort{Work: 400_000})
		return totals
	}
	free := with(0, 0)
	if priced := with(100, 0); priced.Cycles >= free.Cycles || priced.StockUsed+priced.Cycles > free.StockUsed+free.Cycles {
		t.Errorf("with a price on cycles: %+v\nwith none: %+v", priced, free)
	}
	job.Rules.Book = 1
	free = with(0, 0)
	if priced := with(0, 10); 10*priced.StockUsed+priced.Cuts >= 10*free.StockUsed+free.Cuts {
		t.Errorf("with a price on cuts: %+v\nwith none: %+v", priced, free)
	}
}

func TestNoCutOrStageIsTakenForATrifle(t *testing.T) {
	t.Parallel()
	for seed := range 60 {
		d := newDice(seed)
		job := domain.Job{Process: domain.Guillotine, Rules: domain.Rules{Kerf: shoptest.MM(3), MinRemnant: oneOf(d, domain.Size{}, domain.Size{shoptest.MM(600), shoptest.MM(300)})}, Stock: board(2800, 2070)}
		for i := range 3 {
			job.Items = append(job.Items, shoptest.Item(domain.PieceID(fmt.Sprint(i)), 300+d.IntN(900), 200+d.IntN(600)))
		}
		// What a layout loses, with 0.4% of the sheet for each cut and stage.
		loss := func(stages int) float64 {
			job.Rules.Stages = stages
			result, totals := solve(t, job, problemOf(job), search.Effort{Work: 60_000})
			deepest := slices.MaxFunc(result.Layouts[0].Cuts, func(a, b domain.Cut) int { return a.Stage - b.Stage }).Stage
			return totals.Waste + 0.004*totals.Cost*float64(totals.Cuts+deepest)
		}
		if free, limited := loss(0), loss(3); free > limited+1 {
			t.Errorf("seed %d: any number of stages loses %.0f, and three only %.0f", seed, free, limited)
		}
	}
}

// fewestBars tries every share of the lengths among bars.
func fewestBars(lengths []int, bar int) int {
	type fill struct{ bars, used int }
	best := make([]fill, 1<<len(lengths))
	best[0] = fill{1, 0}
	for set := 1; set < len(best); set++ {
		best[set] = fill{len(lengths) + 1, 0}
		for i, length := range lengths {
			if set>>i&1 == 0 {
				continue
			}
			f := best[set^1<<i]
			if f.used += length; f.used > bar {
				f = fill{f.bars + 1, length}
			}
			if f.bars < best[set].bars || f.bars == best[set].bars && f.used < best[set].used {
				best[set] = f
			}
		}
	}
	return best[len(best)-1].bars
}

func TestBarsAreAsFewAsBruteForceFinds(t *testing.T) {
	t.Parallel()
	const bar, kerf, trim = 6000, 3, 10
	for seed := range 60 {
		d := newDice(seed)
		job := domain.Job{Process: domain.Guillotine, Stock: board(bar, 1), Rules: domain.Rules{
			Bars: true, Kerf: shoptest.MM(kerf), Trim: domain.Trim{Left: shoptest.MM(trim), Right: shoptest.MM(trim)},
		}}
		var lengths []int
		for len(lengths) < 13 {
			length, quantity := 900+d.IntN(2600), 1+d.IntN(3)
			job.Items = append(job.Items, domain.Item{ID: domain.PieceID(fmt.Sprint(len(lengths))), Length: shoptest.MM(length), Quantity: domain.Count(quantity)})
			lengths = append(lengths, slices.Repeat([]int{length + kerf}, quantity)...)
		}
		job = job.AsBars()
		result, totals := solve(t, job, problemOf(job), search.Effort{Work: 50_000})
		if want := fewestBars(lengths, bar-2*trim+kerf); totals.StockUsed != want || result.LowerBound > totals.Cost {
			t.Errorf("seed %d: %d bars, with the bound %g; want %d", seed, totals.StockUsed, result.LowerBound/bar, want)
		}
	}
}
