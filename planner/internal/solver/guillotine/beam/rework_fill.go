package beam

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// filler fills one sheet anew, from many states at once, and aims to keep an old layout some sheets ahead. It prefers
// the pieces that must come off before that layout and later ones, and avoids the pieces on those layouts.
type filler struct {
	pass
	forecast *forecast
	aim
	owed []float64 // by link: the area that this sheet must take, from that link to the end of its chain

	pull   []float64 // by link: the sum of the pulls, from that link to the end of its chain
	ends   []end
	cutoff float64 // an end must score less to be kept
	room   int     // how many ends are kept

	width        int
	stepsPerNode float64 // the steps that a sheet takes, for each node of the beam's width
}

// end is a node at which the sheet could be closed.
type end struct {
	score, loss float64
	hash        uint64
	step        stepID
}

// aim is the old layout that a filler tries to keep.
type aim struct {
	ahead int // how many sheets it lies beyond the one being filled
	// firm forbids taking the layout's pieces, and requires all that must come off before them. It needs ahead to be 1.
	firm bool
}

// barred is a material that no sheet has. It is given to the pieces that the pass may not take.
const barred = -2

func newFiller(f *forecast, g *guide, a aim) *filler {
	space := *f.space
	space.links = slices.Clone(space.links)
	x := &filler{pass: pass{space: &space, guide: g, maxLoss: math.Inf(1)}, forecast: f, aim: a, owed: make([]float64, len(space.links)), pull: make([]float64, len(space.links))}
	x.workers, x.closing = []*worker{{pass: &x.pass}}, x.note
	return x
}

// fill returns the best states that follow from filling a sheet.
func (x *filler) fill(budget *search.Budget, states []*state, sheet int, steps float64) []*state {
	stock := &x.job.Sheets[sheet]
	if stock.Material < 0 || min(stock.Frames[0].Size[0], stock.Frames[0].Size[1]) <= x.Kerf {
		return nil
	}
	x.supplies = []model.Supply{{Sheets: []*model.Sheet{stock}}}
	states = x.price(states, sheet)
	x.setRoots(states, sheet)
	if x.width = firstReworkWidth; x.stepsPerNode > 0 {
		x.width = int(min(max(steps/x.stepsPerNode, 1), maxReworkWidth))
	}
	x.ends, x.cutoff, x.room = x.ends[:0], math.Inf(1), max(int(float64(x.width)*endsPerNode), minStates)
	x.sweepAt = math.MaxInt // the trail of one sheet is short, and the ends need all of it
	x.run(budget, &pacer{width: x.width, lateLayers: math.MaxInt})
	x.trim()

	found := make([]*state, len(x.ends))
	for i, e := range x.ends {
		moves := x.movesTo(e.step)
		from := states[moves[0].passed]
		s := &state{at: slices.Clone(from.at), hash: from.hash, placed: from.placed, cost: from.cost + e.loss + x.forecast.change, parent: from, moves: moves[1:]}
		for _, m := range s.moves {
			for _, p := range [...]pick{m.lower, m.upper} {
				if p != noPick {
					l := &x.links[s.at[p.chain()]]
					s.hash, s.placed = s.hash+l.key, s.placed+l.area
					s.at[p.chain()]++
				}
			}
		}
		found[i] = s
	}
	budget.Charge(int64(len(found)) * stepsPerEnd)
	// A sheet with few choices says nothing of the next sheet, so stepsPerNode falls only slowly.
	x.stepsPerNode = max(float64(budget.Used())/float64(x.width), (1+reworkMemory)/2*x.stepsPerNode)
	return found
}

// price prices the pieces by the old layouts that could be kept, from the sheet aimed at onwards.
// It returns the states to start from: for a firm aim, only the states that can keep the layout aimed at.
func (x *filler) price(states []*state, sheet int) []*state {
	f := x.forecast
	const unclaimed = -1
	distance := slices.Repeat([]int{unclaimed}, len(x.links)) // by link: from the sheet aimed at to that of its layout
	for n := range min(maxForecast, len(f.suiting)-sheet-x.ahead) {
		old := x.likeliest(states, sheet+x.ahead+n, x.ahead+n)
		if old == nil || distance[old.links[0]] != unclaimed {
			continue
		}
		for _, link := range old.links {
			distance[link] = n
		}
		if n == 0 && x.firm {
			states = slices.DeleteFunc(slices.Clone(states), func(s *state) bool { return !x.canReach(s, old, x.ahead) })
		}
	}
	deadline := unclaimed
	for i, base := range slices.Backward(f.links) {
		l := &x.links[i]
		if *l = base; l.material < 0 {
			deadline = unclaimed
			continue
		}
		pull := urgentPull * (f.urgentBehind[i] - f.urgentBehind[i+1])
		l.gain = 0
		l.value = l.area + f.prices[l.piece] + pull
		switch x.pull[i] = x.pull[i+1]; {
		case pull > 0:
		case distance[i] == 0 && x.firm:
			deadline, l.material = 0, barred
		case distance[i] >= 0:
			deadline = distance[i]
			l.value -= takePrice * f.change * math.Pow(takeDecay, float64(deadline-1))
		case deadline != unclaimed:
			pull = aimPull * l.area * math.Pow(pullDecay, float64(deadline+x.ahead-1))
			l.value, x.pull[i] = l.value+pull, x.pull[i]+pull
			if deadline == 0 && x.firm {
				l.gain = l.area
			}
		}
		x.owed[i] = x.owed[i+1] + l.gain
	}
	for _, old := range f.pinned {
		if old.sheet > sheet && x.canReach(states[0], old, old.sheet-sheet) {
			for _, link := range old.links {
				x.links[link].material = barred
			}
		}
	}
	return states
}

// canReach reports whether a state has room, on so many sheets, for all that an old layout waits for.
func (x *filler) canReach(s *state, old *oldLayout, sheets int) bool {
	area := x.forecast.awaited(s.at, s.placed, old, sheets)
	return area >= 0 && area <= maxLoad*float64(sheets)*x.forecast.sheetArea
}

// likeliest returns an old layout for a sheet that the best of the states can reach, or nil.
func (x *filler) likeliest(states []*state, sheet, sheetsBetween int) *oldLayout {
	for _, s := range states {
		var best *oldLayout
		for _, old := range x.forecast.suiting[sheet] {
			if x.canReach(s, old, sheetsBetween) && (best == nil || x.forecast.awaited(s.at, s.placed, old, 0) < x.forecast.awaited(s.at, s.placed, best, 0)) {
				best = old
			}
		}
		if best != nil {
			return best
		}
	}
	return nil
}

// setRoots makes a root node of each state. A root's credit includes the pulls of the pieces that it
// has yet to place, so that a state does not gain by having more left to do.
func (x *filler) setRoots(states []*state, sheet int) {
	x.roots.nodes, x.roots.positions, x.layers = x.roots.nodes[:0], x.roots.positions[:0], 0
	least := math.Inf(1)
	for _, s := range states[:min(len(states), math.MaxUint16)] {
		n := node{front: front{frame: noSheet}, credit: s.cost + x.forecast.expected(s, sheet, false), placed: s.placed, hash: s.hash}
		for _, position := range s.at[:len(x.siblings)] {
			n.credit, n.gain = n.credit+x.pull[position], n.gain-x.owed[position]
		}
		least = min(least, n.credit)
		x.roots.nodes, x.roots.positions = append(x.roots.nodes, n), append(x.roots.positions, s.at...)
	}
	for i := range x.roots.nodes {
		x.roots.nodes[i].credit -= least // scores are kept in 32 bits
	}
	x.layers = x.layersLeft(slices.MinFunc(states, func(a, b *state) int { return cmp.Compare(a.placed, b.placed) }).at)
}

// layersLeft returns how many layers are enough for all the pieces that some positions leave.
func (x *filler) layersLeft(at []int32) int {
	var progress int64
	for _, position := range at[:len(x.siblings)] {
		for ; x.forecast.links[position].material >= 0; position++ {
			progress += x.links[position].stride
		}
	}
	return int(progress/unitStride) + maxStride
}

// note keeps a node as an end, if it is among the best.
func (x *filler) note(w *worker, n *node) {
	on := x.frame(n.frame)
	spent := model.Area(on.Size)
	if rest := spent - w.used(&n.front, on); x.forecast.complete(n.placed) || x.Remnant[0] > 0 && x.leavesRemnant(rest, on) {
		spent -= remnantWorth * rest
	}
	if score := n.credit + spent; score < x.cutoff && n.gain > -1 {
		if x.ends = append(x.ends, end{score, spent + n.loss, n.hash, n.step}); len(x.ends) >= 2*x.room {
			x.trim()
		}
	}
}

// leavesRemnant reports whether the end of a frame, of some area, is large enough to keep.
func (x *filler) leavesRemnant(area float64, on *model.Frame) bool {
	side := on.Size[1]
	if x.whole == 1 {
		side = on.Size[0]
	}
	return x.job.IsRemnant(on, 1, model.Box{Hi: [2]int64{int64(area / float64(side)), side}}, false)
}

// trim keeps the best ends, and only one for each set of pieces placed.
func (x *filler) trim() {
	slices.SortFunc(x.ends, func(a, b end) int { return cmp.Or(cmp.Compare(a.score, b.score), cmp.Compare(a.step, b.step)) })
	seen := make(map[uint64]bool, len(x.ends))
	x.ends = slices.DeleteFunc(x.ends, func(e end) bool {
		again := seen[e.hash]
		seen[e.hash] = true
		return again
	})
	if len(x.ends) > x.room {
		x.cutoff, x.ends = x.ends[x.room].score, x.ends[:x.room]
	}
}
