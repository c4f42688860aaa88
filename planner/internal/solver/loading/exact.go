package loading

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/packing"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// floorWork bounds the search for one floor. If that is not enough, there is no proof.
const floorWork = 200_000

// exact tries every way to load all the items for less than the best answer does.
// Each item goes on a pile, or starts one on some vehicle. Items that others sink
// deepest into come first, since no other order makes a pile lower.
type exact struct {
	*solver
	budget *search.Budget
	order  []int32
	limits [][]pileLimits // by vehicle and group
	fleet  []int
	cutoff float64

	loads []load // with no piles
	piles []openPile
	// floors holds the verdict on each vehicle and set of footprints that has been judged.
	floors map[string]packing.Answer
	key    []byte
	steps  int
	// incomplete is set once the search has skipped something that might have been better.
	incomplete, stopped bool
}

// openPile is a pile whose way and place on the floor are not yet chosen.
type openPile struct {
	pile
	load int
	ways ways
}

// solveExactly raises the bound to the best cost, if it searches to the end.
func (s *solver) solveExactly(budget *search.Budget) {
	if s.settled() || budget.Over() || len(s.vehicles) > maxKinds {
		return
	}
	x := &exact{solver: s, budget: budget, order: slices.Clone(s.items), fleet: s.spare(nil), floors: map[string]packing.Answer{}}
	slices.SortFunc(x.order, func(a, b int32) int {
		ka, kb := &s.kinds[a], &s.kinds[b]
		return cmp.Or(cmp.Compare(s.groups[kb.group].footprint.Area(), s.groups[ka.group].footprint.Area()), ka.group-kb.group,
			cmp.Compare(kb.nest, ka.nest), cmp.Compare(kb.weight, ka.weight), cmp.Compare(a, b))
	})
	for v := range s.vehicles {
		x.limits = append(x.limits, s.limitsByGroup(&s.vehicles[v]))
	}
	x.setCutoff()
	if x.place(0, 0, 0); !x.incomplete && len(s.best.leftOver) == 0 {
		s.bound = s.standing(s.best).Cost
	}
}

// setCutoff sets the cost that a better answer must stay below.
func (x *exact) setCutoff() {
	if x.cutoff = x.standing(x.best).Cost * (1 - search.Rounding); len(x.best.leftOver) > 0 {
		x.cutoff = unlimited * float64(unlimited)
	}
}

// place loads the items from the ith on. An item of the same kind as the one before goes on
// lastPile or a later one, which spares the search their permutations.
func (x *exact) place(i, lastPile int, cost float64) {
	if x.steps++; x.steps%firstRound == 0 {
		x.budget.Charge(firstRound / 4)
		x.stopped = x.stopped || x.budget.Over()
	}
	switch {
	case x.stopped:
		x.incomplete = true
		return
	case cost >= x.cutoff:
		return
	case i == len(x.order):
		x.adopt(x.answer())
		x.setCutoff()
		x.stopped = x.Window
		return
	case i == 0 || x.order[i-1] != x.order[i]:
		lastPile = 0
	}
	k := &x.kinds[x.order[i]]
	for p := lastPile; p < len(x.piles); p++ {
		if x.piles[p].group == k.group {
			x.putOn(i, p, cost)
		}
	}
	for l := range x.loads {
		x.startPile(i, l, cost)
	}
	for v := range x.vehicles {
		if x.fleet[v] > 0 && cost+x.vehicles[v].cost < x.cutoff {
			x.fleet[v]--
			x.loads = append(x.loads, load{vehicle: v})
			x.startPile(i, len(x.loads)-1, cost+x.vehicles[v].cost)
			x.loads = x.loads[:len(x.loads)-1]
			x.fleet[v]++
		}
	}
}

func (x *exact) startPile(i, load int, cost float64) {
	g := x.kinds[x.order[i]].group
	x.piles = append(x.piles, openPile{pile{group: g}, load, x.limits[x.loads[load].vehicle][g].ways})
	x.putOn(i, len(x.piles)-1, cost)
	x.piles = x.piles[:len(x.piles)-1]
}

// putOn puts the ith item on top of a pile, if the limits allow, and searches on from there.
func (x *exact) putOn(i, p int, cost float64) {
	k, before := &x.kinds[x.order[i]], x.piles[p]
	v := x.loads[before.load].vehicle
	b, t := x.limits[v][k.group], before.with(k)
	// The item has the least nesting height of its pile, so it sets the pile's top.
	pileFits := t.rise+k.nest <= b.height && t.count <= t.most && t.weight <= b.weight
	if !pileFits || before.ways&k.ways == 0 || x.loads[before.load].weight+k.weight > x.vehicles[v].payload {
		return
	}
	x.piles[p].ways &= k.ways
	x.piles[p].add(x.instance, x.order[i])
	x.loads[before.load].weight += k.weight
	if before.count > 0 && before.ways == x.piles[p].ways || x.judge(before.load).Verdict == packing.Yes {
		x.place(i+1, p, cost)
	}
	x.loads[before.load].weight -= k.weight
	x.piles[p] = before
}

// judge says whether a load's piles go on its floor, and where.
func (x *exact) judge(load int) packing.Answer {
	x.key = binary.AppendUvarint(x.key[:0], uint64(x.loads[load].vehicle))
	for i := range x.piles {
		if p := &x.piles[i]; p.load == load {
			x.key = append(x.key, byte(p.group), byte(p.ways))
		}
	}
	a, known := x.floors[string(x.key)]
	if !known {
		q := packing.Question{Floor: x.vehicles[x.loads[load].vehicle].floor}
		for _, p := range x.piles {
			if p.load == load {
				q.Pieces = append(q.Pieces, packing.Piece{Size: sizeOf(x.groups[p.group].footprint, p.ways), Turns: p.ways == lengthwise|widthwise})
			}
		}
		a = packing.Fit(x.budget.AtMost(floorWork), q, 0, 1)
		x.budget.Charge(firstRound / 4)
		x.floors[string(x.key)], x.incomplete, x.stopped = a, x.incomplete || a.Verdict == packing.Unknown, x.budget.Over()
	}
	return a
}

func (x *exact) answer() (a answer) {
	for i, l := range x.loads {
		boxes := x.judge(i).Boxes
		for _, p := range x.piles {
			if p.load != i {
				continue
			}
			box := boxes[len(l.piles)]
			if p.at, p.way = box.Lo, lengthwise; p.ways == widthwise || box.Size() != x.groups[p.group].footprint {
				p.way = widthwise
			}
			l.piles = append(l.piles, p.pile)
		}
		a.loads = append(a.loads, l.clone())
	}
	return a
}
