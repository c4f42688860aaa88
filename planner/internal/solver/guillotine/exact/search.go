package exact

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// MaxPieces is the most that the search takes on: its work grows as 3 to that power.
const MaxPieces = 9

// Search tries every way to share a few pieces among the sheets.
type Search struct {
	job    *model.Job
	all    set
	stages int       // no more than so few pieces can use
	before []set     // by set: the pieces that must come off before some piece of the set
	area   []float64 // by set, with kerf
	net    []float64 // and without

	relaxations [2]*relaxation
	cutters     map[cutterKey]*cutter

	budget  *search.Budget
	work    int64
	stopped bool

	relaxed  bool // sheets are judged only by the relaxation, so an answer that is found may not be real
	best     model.Answer
	unproved bool // the relaxed search has found an answer that may be better
	path     []placing
	taken    []bool // by sheet
	seen     map[visit]float64
}

type cutterKey struct {
	frame *model.Frame
	last  bool
}

// placing is a sheet with the pieces that go on it.
type placing struct {
	cutterKey
	pieces set
}

// visit is what a path has taken, in whatever order.
type visit struct {
	pieces set
	sheets uint64 // a hash
}

// New prepares to search a job of at most MaxPieces.
func New(job *model.Job) *Search {
	n := len(job.Pieces)
	x := &Search{
		job: job, all: 1<<n - 1, stages: min(job.Stages, n+spareStages), cutters: map[cutterKey]*cutter{},
		before: make([]set, 1<<n), area: make([]float64, 1<<n), net: make([]float64, 1<<n), taken: make([]bool, len(job.Sheets)),
	}
	for s := set(1); s <= x.all; s++ {
		p, rest := &job.Pieces[s.first()], s&(s-1)
		x.before[s], x.area[s], x.net[s] = x.before[rest], x.area[rest]+p.Area(), x.net[rest]+job.NetArea(p.Size)
		for i, other := range job.Pieces {
			if p.Stack >= 0 && other.Stack == p.Stack && other.Rank < p.Rank {
				x.before[s] |= 1 << i
			}
		}
	}
	return x
}

// spareStages are allowed beyond one for each piece: the direction of the first cut, limits on sizes and defects can each use up stages.
const spareStages = 4

// Improve returns the best answer that it finds, and whether it searched to the end.
func (x *Search) Improve(budget *search.Budget, best model.Answer) (_ model.Answer, finished bool) {
	x.run(budget, best, false)
	return x.best, !x.stopped
}

// Proves reports whether no answer is better, even with the awkward rules relaxed.
func (x *Search) Proves(budget *search.Budget, best model.Answer) bool {
	x.run(budget, best, true)
	return !x.stopped && !x.unproved
}

func (x *Search) run(budget *search.Budget, best model.Answer, relaxed bool) {
	if x.stopped {
		clear(x.cutters) // their tables hold results of a search that was cut short
	}
	x.budget, x.best, x.relaxed, x.unproved, x.stopped, x.seen = budget, best, relaxed, false, false, map[visit]float64{}
	x.extend(visit{}, 0, 0)
	budget.Charge(x.work)
	x.work = 0
}

// spent reports whether the search must stop.
func (x *Search) spent() bool {
	const stepsPerCheck = 2000 // about a millisecond
	if x.work >= stepsPerCheck && !x.stopped {
		x.budget.Charge(x.work)
		x.work, x.stopped = 0, x.budget.Over()
	}
	return x.stopped || x.unproved
}

// extend tries every sheet that could follow the path.
func (x *Search) extend(v visit, cost, waste float64) {
	if least, ok := x.seen[v]; ok && least <= waste {
		return
	}
	x.seen[v] = waste
	for _, supply := range x.job.Supplies {
		var tried *model.Sheet
		for _, s := range supply.Sheets {
			if x.work++; x.taken[s.Index] || tried != nil && s.Alike(tried) && s.Cost == tried.Cost {
				continue
			}
			if tried = s; !x.job.Complete(x.best) || search.Compare(cost+s.Cost, x.best.Cost) <= 0 {
				x.taken[s.Index] = !s.Unlimited
				x.fill(s, visit{v.pieces, v.sheets + search.Mix(uint64(s.Index)+1)}, cost+s.Cost, waste+s.Area)
				x.taken[s.Index] = false
			}
			if supply.Fixed || x.spent() {
				break
			}
		}
	}
}

// fill tries every set of pieces on a sheet, as the last one and with more to follow.
func (x *Search) fill(s *model.Sheet, v visit, cost, waste float64) {
	try := func(p placing) {
		x.path = append(x.path, p)
		if p.last {
			x.finish(v.pieces|p.pieces, cost, waste-x.net[p.pieces])
		} else if kept := x.kept(p); kept != impossible {
			x.extend(visit{v.pieces | p.pieces, v.sheets}, cost, waste-x.net[p.pieces]-kept)
		}
		x.path = x.path[:len(x.path)-1]
	}
	more := !x.job.Complete(x.best) || search.Compare(cost+x.job.Cheapest, x.best.Cost) <= 0
	for pieces := range x.leading(x.all &^ v.pieces) {
		if x.work++; x.spent() {
			return
		}
		for turned := range s.Frames {
			if f := &s.Frames[turned]; f.Allowed && x.suits(pieces, s) {
				try(placing{cutterKey{f, true}, pieces})
				if more && v.pieces|pieces != x.all {
					try(placing{cutterKey{f, false}, pieces})
				}
			}
		}
	}
	if more && x.job.Fixed(s) && !s.Unlimited {
		try(placing{cutterKey{&s.Frames[0], false}, 0})
	}
}

// suits reports whether pieces are of a sheet's material, and no larger than it.
func (x *Search) suits(pieces set, s *model.Sheet) bool {
	for rest := pieces; rest > 0; rest &= rest - 1 {
		if x.job.Pieces[rest.first()].Material != s.Material {
			return false
		}
	}
	return search.Compare(x.area[pieces], model.Area(s.Frames[0].Size)) <= 0
}

// finish ends the plan with the path, if that beats the best.
func (x *Search) finish(pieces set, cost, waste float64) {
	a := model.Answer{Placed: make([]float64, x.job.Tiers), Cost: cost, Waste: math.Inf(-1), Cycles: math.MaxInt32}
	for rest := pieces; rest > 0; rest &= rest - 1 {
		a.Placed[x.job.Pieces[rest.first()].Tier] += x.net[rest&-rest]
	}
	if !a.Better(x.best) {
		return
	}
	last := x.path[len(x.path)-1]
	c := x.cutter(last.cutterKey)
	bound := c.bound(task{last.frame.Box(), last.pieces, 1})
	if a.Waste = waste - bound; bound == impossible || !a.Better(x.best) {
		return
	}
	if x.unproved = x.relaxed; x.relaxed || x.kept(last) == impossible {
		return
	}
	var patterns []model.Pattern
	for _, p := range x.path {
		patterns = append(patterns, model.Pattern{Frame: p.frame, Parts: x.cutter(p.cutterKey).parts(nil, task{p.frame.Box(), p.pieces, 1})})
	}
	if a := x.job.Score(patterns); a.Better(x.best) && !slices.ContainsFunc(patterns, func(p model.Pattern) bool { return !x.job.Valid(p) }) {
		x.best = a
	}
}

// kept returns the area of the remnants that a sheet leaves.
func (x *Search) kept(p placing) float64 {
	c, whole := x.cutter(p.cutterKey), task{p.frame.Box(), p.pieces, 1}
	if x.relaxed {
		return c.bound(whole)
	}
	return c.solve(whole).kept
}

func (x *Search) cutter(key cutterKey) *cutter {
	key.last = key.last && x.job.Remnant[0] == 0 && !x.job.Window
	if x.cutters[key] == nil {
		r := &x.relaxations[0]
		if key.frame.Turned {
			r = &x.relaxations[1]
		}
		if *r == nil {
			*r = x.newRelaxation(key.frame)
		}
		x.cutters[key] = &cutter{*r, key.frame, key.last, map[task]way{}}
	}
	return x.cutters[key]
}
