package sequence

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/flow"
	"github.com/cutplan/cutplan/planner/internal/draft"
)

// ranking gives a run of equal layouts its priority. The higher goes first.
type ranking func(run []domain.Layout) int

// Reordered returns the draft with its layouts in an order of work that scores better, if it finds one. Without times, it
// tries the order of their dates. With times, layouts move only to save lateness or setups. Held layouts at the front stay.
func Reordered(r *draft.Replanning, d *draft.Draft) *draft.Draft {
	if !d.Dated {
		return d
	}
	from := r.PinnedFront(d.Layouts)
	score := r.Score(d)
	take := func(priority ranking, accepts func(draft.Score) bool) bool {
		next := d.Draft(slices.Concat(d.Layouts[:from], sortedBy(d.Planning, d.Layouts[:from], d.Layouts[from:], priority)))
		if s := r.Score(next); accepts(s) && s.Compare(score) < 0 {
			d, score = next, s
		}
		return d == next
	}
	isCheaper := func(s draft.Score) bool { return draft.Roughly(s.Sum, score.Sum) < 0 }
	if !d.Timed() {
		take(byDate(d.Planning, d.Layouts), func(draft.Score) bool { return true })
	}
	if d.Job.Rules.SetupCost > 0 || score.Late > 0 && d.Job.Rules.SetupTime > 0 {
		take(byMaterial(d), isCheaper)
	}
	for moved := true; moved && score.Late > 0; {
		moved = slices.ContainsFunc(againstLateness(d), func(priority ranking) bool { return take(priority, isCheaper) })
	}
	return d
}

// SoonestFirst sorts layouts by their most pressing pieces, as far as their stacks, their racks and the limits allow.
func SoonestFirst(p *draft.Planning, layouts []domain.Layout) []domain.Layout {
	prioritiesDiffer := slices.ContainsFunc(p.Todo, func(pc *draft.Piece) bool { return pc.Priority != p.Todo[0].Priority })
	hasOwnOrder := len(p.Stacks) > 0 || p.Job.Rules.StockOrder == domain.Fixed
	if !prioritiesDiffer || hasOwnOrder && !p.Dated {
		return layouts
	}
	return sortedBy(p, nil, layouts, byDate(p, layouts))
}

func highestPriority(p *draft.Planning, layouts []domain.Layout) (priority int) {
	for _, l := range layouts {
		for _, placement := range l.Placements {
			priority = max(priority, p.ByID[placement.Piece].Priority)
		}
	}
	return priority
}

// byDate ranks a run of layouts by its most pressing piece. The last layout alone may leave a residual, so it is
// ranked by its least pressing piece instead, unless one of its pieces is due already.
func byDate(p *draft.Planning, layouts []domain.Layout) ranking {
	return func(run []domain.Layout) int {
		l := run[len(run)-1]
		unit, _ := p.Index.Unit(l.Stock)
		if l.Stock != layouts[len(layouts)-1].Stock || len(l.Remnants) == 0 || p.KeepsRemnants(unit) {
			return highestPriority(p, run)
		}
		lowest := math.MaxInt
		for _, placement := range l.Placements {
			pc := p.ByID[placement.Piece]
			if lowest = min(lowest, pc.Priority); pc.Due != "" && pc.Due <= p.Job.Today {
				return highestPriority(p, run)
			}
		}
		if !p.Dated {
			return 0
		}
		return lowest
	}
}

// byMaterial ranks runs of layouts by where their material first comes. Urgent pieces stay ahead of them all.
func byMaterial(d *draft.Draft) ranking {
	material := func(l domain.Layout) string { unit, _ := d.Index.Unit(l.Stock); return unit.Material }
	first := map[string]int{}
	for i, l := range slices.Backward(d.Layouts) {
		first[material(l)] = i
	}
	return func(run []domain.Layout) int {
		if slices.ContainsFunc(run, d.IsUrgent) {
			return 1
		}
		return -first[material(run[0])]
	}
}

// againstLateness returns three rankings. They put first the late layouts, all layouts due by the earliest missed
// day, and all due by the latest missed day. Urgent pieces stay ahead of them all.
func againstLateness(d *draft.Draft) (rankings []ranking) {
	steps := d.Steps(d.Layouts)
	ends, due, late := d.Shop.Times(steps).Ends[len(d.Frozen):], map[domain.StockID]int{}, map[domain.StockID]bool{}
	first, last := flow.Undated, 0
	for i, step := range steps[len(d.Frozen):] {
		id := d.Layouts[i].Stock
		if due[id], late[id] = step.Due, d.Shop.Clock.DayOf(ends[i]) > step.Due; late[id] {
			first, last = min(first, step.Due), max(last, step.Due)
		}
	}
	for _, hurries := range []func(domain.StockID) bool{
		func(id domain.StockID) bool { return late[id] },
		func(id domain.StockID) bool { return due[id] <= first },
		func(id domain.StockID) bool { return due[id] <= last },
	} {
		rankings = append(rankings, func(run []domain.Layout) int {
			if slices.ContainsFunc(run, d.IsUrgent) {
				return math.MaxInt
			}
			if !slices.ContainsFunc(run, func(l domain.Layout) bool { return hurries(l.Stock) }) {
				return 0
			}
			return highestPriority(d.Planning, run)
		})
	}
	return rankings
}

// sortedBy sorts runs of equal layouts by a ranking. A run that moves forward takes with it the runs that it must follow.
func sortedBy(p *draft.Planning, before, layouts []domain.Layout, priority ranking) (sorted []domain.Layout) {
	runs, ranks := rankedRuns(p, layouts, priority)
	tied := tiesOf(p, before, runs)
	done, allBefore := make([]bool, len(runs)), 0
	var add func(i int)
	add = func(i int) {
		for tied.opens[i] && allBefore < i {
			allBefore++
			add(allBefore - 1)
		}
		if !done[i] {
			for _, k := range tied.follows[i] {
				add(k)
			}
			done[i], sorted = true, append(sorted, runs[i]...)
		}
	}
	order := make([]int, len(runs))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return slices.Compare(ranks[b][:], ranks[a][:]) })
	for _, i := range order {
		add(i)
	}
	return sorted
}

// rankedRuns splits the runs of equal layouts where their dates change, and ranks the parts. The parts of a run stay together only if there are books.
func rankedRuns(p *draft.Planning, layouts []domain.Layout, priority ranking) (parts [][]domain.Layout, ranks [][3]int) {
	for n, run := range p.Runs(layouts) {
		var whole [2]int
		if p.Job.Rules.Book > 1 {
			whole = [2]int{priority(run), -n}
		}
		for from, to := 0, 1; to <= len(run); to++ {
			if to == len(run) || p.Dated && highestPriority(p, run[to:to+1]) != highestPriority(p, run[from:from+1]) {
				parts, ranks, from = append(parts, run[from:to]), append(ranks, [3]int{whole[0], whole[1], priority(run[from:to])}), to
			}
		}
	}
	return parts, ranks
}

// ties holds the runs that each run must follow: the previous run from its rack or with one of its stacks, and the run that opens one of its limited groups.
type ties struct {
	*draft.Planning
	follows [][]int
	// opens says which runs open a limited group. Such a run must stay behind all earlier runs, so that no more is open than before.
	opens  []bool
	last   map[[2]string]int  // by rack or stack
	opener map[flow.Group]int // -1 if it is open before the runs
}

func tiesOf(p *draft.Planning, before []domain.Layout, runs [][]domain.Layout) *ties {
	t := &ties{p, make([][]int, len(runs)), make([]bool, len(runs)), map[[2]string]int{}, map[flow.Group]int{}}
	for _, step := range p.Steps(before) {
		for _, share := range step.Shares {
			if share.Size != (flow.Size{}) {
				t.opener[share.Group] = -1
			}
		}
	}
	for i, run := range runs {
		for _, l := range run {
			t.add(i, l)
		}
		slices.Sort(t.follows[i])
	}
	return t
}

func (t *ties) add(run int, l domain.Layout) {
	queue := func(key [2]string) {
		if k, seen := t.last[key]; seen && k < run {
			t.follows[run] = append(t.follows[run], k)
		}
		t.last[key] = run
	}
	if unit, _ := t.Index.Unit(l.Stock); t.OnRack(unit) {
		queue([2]string{"rack", unit.Material})
	}
	for _, placement := range l.Placements {
		pc := t.ByID[placement.Piece]
		if stack := t.Stacks[pc.Stack]; len(stack) > 0 && stack[len(stack)-1].Rank > 0 {
			queue([2]string{"stack", pc.Stack})
		}
		for _, g := range []flow.Group{pc.Flow.Order, pc.Flow.Stack} {
			if k, seen := t.opener[g]; !seen && t.Shop.Limited(g) {
				t.opener[g], t.opens[run] = run, true
			} else if seen && 0 <= k && k < run {
				t.follows[run] = append(t.follows[run], k)
			}
		}
	}
}
