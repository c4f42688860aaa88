package batch

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// Bound is what no plan that places every piece can beat.
type Bound struct {
	Cost float64 // of the stock; 0 if none is known
	// Residual is the largest area that a plan of that cost can leave at its end, on sheets of one kind. It is infinite if unknown.
	Residual float64
}

// estimate returns a lower bound on the cost of a need, given the most that a pattern on each
// shelf can be worth. It is Farley's bound, with limits on the stock.
func (j *Job) estimate(n need, prices, worths []float64) float64 {
	costs := make([]float64, len(j.shelves))
	for i, sh := range j.shelves {
		costs[i] = sh.cost
	}
	return leastCost(n, prices, worths, costs)
}

// leastCost tries each shelf: it scales the prices until that shelf's best pattern is worth just the cost of
// its sheet, and takes the shelves whose patterns are then worth more to be used up. It returns the best bound.
func leastCost(n need, prices, worths, costs []float64) (least float64) {
	needed := n.worth(prices)
	for i, worth := range worths {
		if worth <= 0 {
			continue
		}
		scale := costs[i] / worth
		cost := scale * needed
		for k := range worths {
			if k != i {
				cost -= float64(n.sheets[k]) * max(scale*worths[k]-costs[k], 0)
			}
		}
		least = max(least, cost)
	}
	return least
}

func (n need) worth(prices []float64) (worth float64) {
	for k, count := range n.pieces {
		worth += float64(count) * prices[k]
	}
	return worth
}

// Prove returns the bound that the learned prices give, or none if a knapsack cannot be finished within the budget.
func (s *Search) Prove(budget *search.Budget) Bound {
	s.budget = budget
	bound, prices := Bound{Residual: math.Inf(1)}, s.prices
	if !s.whole {
		return bound
	}
	worths, costs := make([]float64, len(s.shelves)), make([]float64, len(s.shelves))
	var fronts [2][]state // of the last shelf
	for i, sh := range s.shelves {
		for turned := range sh.Sheets[0].Frames {
			if f := &sh.Sheets[0].Frames[turned]; f.Allowed {
				if !s.fillExactly(f, prices) {
					return bound
				}
				fronts[turned] = slices.Clone(s.knapsack.front)
				worths[i], costs[i] = max(worths[i], fronts[turned][len(fronts[turned])-1].value*(1+margin)), sh.Sheets[0].Cost
			}
		}
	}
	n := s.wholeNeed()
	if bound.Cost = leastCost(n, prices, worths, costs); len(s.shelves) > 1 || bound.Cost == 0 {
		return bound
	}
	// The last sheet must hold pieces of the worth that the other sheets cannot hold, which takes some of its length.
	sheets := math.Ceil(bound.Cost / costs[0])
	bound.Cost, bound.Residual = sheets*costs[0], 0
	last := n.worth(prices)*(1-margin) - (sheets-1)*worths[0]
	for turned, front := range fronts {
		size := s.shelves[0].Sheets[0].Frames[turned].Size
		if i := slices.IndexFunc(front, func(st state) bool { return st.value >= last }); i >= 0 && size[0]-front[i].length > s.Kerf {
			bound.Residual = max(bound.Residual, s.NetArea([2]int64{size[0] - front[i].length, size[1]}))
		}
	}
	return bound
}

// margin is more than the share of a sum of prices that may be error.
const margin = 1000 * search.Rounding

// fillExactly leaves in the knapsack's front the most that each length of a frame can be worth, under
// rules no stricter than the job's. It reports false if that takes too much work or memory.
func (s *Search) fillExactly(f *model.Frame, prices []float64) bool {
	k, stages := &s.knapsack, s.Stages
	if s.TrimCut {
		stages++
	}
	k.reset(&model.Rules{Max: [3]int64{model.Unbounded, s.Max[1], model.Unbounded}}, f.Size)
	k.cutPrice, k.step, k.stop = 0, 0, func() bool { return s.over() || len(k.links) > maxLinks }
	defer func() { k.stop = nil }()
	var list []int32
	for i := range s.kinds {
		shapes, n := s.kinds[i].Shapes(f)
		list = k.addPiece(list, i, shapes[:n], prices[i], tally{})
	}
	var earlier [2][]block // by axis
	for stage := stages; stage > 1 && !k.stop(); stage-- {
		list = k.combine(list, stage, stage == stages)
		blocks := make([]block, len(list))
		for i, id := range list {
			blocks[i] = k.blocks[id]
		}
		// Once two more stages add nothing, neither will any number.
		if axis := model.Axis(stage); stage > 4 && stage < stages && slices.EqualFunc(blocks, earlier[axis], isAsGood) {
			stage = 4 - stage%2
		} else if stage < stages {
			earlier[axis] = blocks
		}
	}
	k.sort(list, 1)
	k.front = append(k.front[:0], state{})
	for _, id := range list {
		k.add(id, 0)
	}
	return !k.stop()
}

func isAsGood(a, b block) bool { return a.size == b.size && search.Compare(a.value, b.value) == 0 }
