package nesting

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// gathers reports whether the search is to end by making the odd remnants worth as much as it can.
func (s *solver) gathers() bool {
	return s.Rules.OddRemnants && s.Rules.MinRemnant != job.Size{} && !s.Window && !s.hasRolls()
}

// gather has every worker anneal the best answer, and takes the result whose remnants are worth most.
func (s *solver) gather(budget *search.Budget) {
	start := s.withFreeUnits(s.best)
	parts, gatherers := budget.Split(len(s.workers)), make([]*gatherer, len(s.workers))
	s.crew.Do(func(i int) {
		s.workers[i].budget = parts[i]
		gatherers[i] = &gatherer{worker: s.workers[i], appraiser: s.newAppraiser()}
		gatherers[i].anneal(&start)
	})
	s.best = s.score(&slices.MaxFunc(gatherers, func(a, b *gatherer) int { return cmp.Compare(a.most, b.most) }).closest)
}

// withFreeUnits returns a layout with some empty bins ahead of an answer's own: the smallest units that cost nothing.
func (j *instance) withFreeUnits(a *answer) (l layout) {
	for r, supply := range j.Supplies {
		if supply.Cost == 0 && supply.Area > 0 && !a.uses(r) {
			l.bins = append(l.bins, bin{r, j.usable[r].Hi.X})
		}
	}
	slices.SortStableFunc(l.bins, func(a, b bin) int { return cmp.Compare(j.Supplies[a.supply].Area, j.Supplies[b.supply].Area) })
	l.bins, l.spots = l.bins[:min(len(l.bins), mostFreeUnits)], slices.Clone(a.spots)
	for i := range l.spots {
		if l.spots[i].bin != unplaced {
			l.spots[i].bin += int32(len(l.bins))
		}
	}
	l.bins = append(l.bins, a.bins...)
	return l
}

// gatherer takes a few neighbours off and puts them back, so that what is left of the sheets is in large, plain pieces.
type gatherer struct {
	*worker
	*appraiser
	spent        [][]float64 // by bin and row: the x up to which the row is used
	worths       []float64   // by bin: the worth of what is left
	trial        []float64
	gained, most float64 // the worth gained since the start: now, and at best
}

func (g *gatherer) anneal(start *layout) {
	g.load(start)
	g.closest.copyFrom(start)
	g.spent, g.worths = make([][]float64, len(start.bins)), make([]float64, len(start.bins))
	for b := range start.bins {
		g.appraise(int32(b), nil)
	}
	g.gained = 0
	for steps := 0; !g.over() && steps < gatherPatience*len(g.Parts); steps++ {
		if g.step(gatherHeat * g.MeanArea * (1 - g.budget.Spent())); g.gained > g.most+1e-6*g.MeanArea {
			g.closest.copyFrom(&g.now)
			g.most, steps = g.gained, 0
		}
	}
}

// appraise works out again the worth of what is left of a bin, as if some pieces were not on it.
func (g *gatherer) appraise(b int32, without []int32) {
	supply := g.now.bins[b].supply
	g.spent[b] = append(g.spent[b][:0], g.sheets[supply][0]...)
	for i, s := range g.now.spots {
		if s.bin == b && !slices.Contains(without, int32(i)) {
			g.spend(g.spent[b], s)
			g.effort += 10
		}
	}
	worth := g.worth(supply, g.spent[b])
	g.gained, g.worths[b], g.effort = g.gained+worth-g.worths[b], worth, g.effort+len(g.Parts)+effortPerRow*len(g.spent[b])
}

func (g *gatherer) step(heat float64) {
	pieces := g.neighbours()
	if len(pieces) == 0 {
		return
	}
	before, was := g.gained, make([]spot, len(pieces))
	for i, piece := range pieces {
		was[i] = g.now.spots[piece]
		g.lift(piece)
	}
	g.appraise(was[0].bin, pieces)
	touched, back := []int32{was[0].bin}, 0
	// Each piece that is put back can only lower the worth.
	for floor := before + heat*math.Log(g.random.Float64()); g.gained >= floor; back++ {
		if back == len(pieces) {
			return
		}
		s, ok := g.bestSpot(pieces[back])
		if !ok {
			break
		}
		g.put(pieces[back], s)
		g.appraise(s.bin, pieces[back+1:])
		touched = append(touched, s.bin)
	}
	for _, piece := range pieces[:back] {
		g.lift(piece)
	}
	for i, piece := range pieces {
		g.put(piece, was[i])
	}
	slices.Sort(touched)
	for _, b := range slices.Compact(touched) {
		g.appraise(b, nil)
	}
}

// neighbours returns a few pieces that lie near one another, most often in a bin with much left. The larger tend to come first.
func (g *gatherer) neighbours() (pieces []int32) {
	var seed spot
	for range 3 {
		if s := g.now.spots[g.random.IntN(len(g.Parts))]; s.bin != unplaced && (seed.pose == nil || g.worths[s.bin] > g.worths[seed.bin]) {
			seed = s
		}
	}
	for i, s := range g.now.spots {
		if seed.pose != nil && s.bin == seed.bin {
			pieces = append(pieces, int32(i))
		}
	}
	// The centre is drawn to the right of the seed, since the pieces there would keep the others from closing up.
	centre := geometry.Point{X: seed.at.X + g.random.Float64()*2*g.meanSize, Y: seed.at.Y + g.meanSize/2}
	far := func(piece int32) float64 { return g.now.spots[piece].centre().Sub(centre).Len() }
	slices.SortFunc(pieces, func(a, b int32) int { return cmp.Compare(far(a), far(b)) })
	pieces = pieces[:min(len(pieces), 1+g.random.IntN(mostGathered))]
	if g.random.Shuffle(len(pieces), func(i, k int) { pieces[i], pieces[k] = pieces[k], pieces[i] }); g.random.IntN(2) == 0 {
		slices.SortStableFunc(pieces, func(a, b int32) int { return cmp.Compare(g.forms[b].size, g.forms[a].size) })
	}
	g.effort += 100 + len(g.Parts)
	return pieces
}

// bestSpot returns, of some free places for a lifted piece, the one that loses the least worth.
func (g *gatherer) bestSpot(piece int32) (best spot, found bool) {
	poses, bins, least := g.forms[piece].poses, g.binsFor(piece), math.Inf(1)
	for range gatherTries {
		s := spot{pose: poses[g.random.IntN(1+g.random.IntN(len(poses)))], bin: g.now.spots[piece].bin}
		if g.random.IntN(4) == 0 {
			s.bin = bins[g.random.IntN(len(bins))]
		}
		b := g.now.bins[s.bin]
		scope, ok := g.scope(s.pose, b)
		s.at = clamp(geometry.Point{Y: scope.Lo.Y + scope.Size().Y*(1.2*g.random.Float64()-0.1)}, scope)
		if g.effort += 10; !ok || !g.fit.advance(&s, scope.Hi.X) {
			continue
		}
		for n := range 2 {
			if n > 0 {
				g.fit.settle(&s, scope)
			}
			g.trial = append(g.trial[:0], g.spent[s.bin]...)
			g.spend(g.trial, s)
			// If two places lose the same, as two behind other pieces do, the one further left leaves more room for the next piece.
			if loss := g.worths[s.bin] - g.worth(b.supply, g.trial) + leftward*g.meanSize*(s.centre().X-b.end); loss < least {
				best, least, found = s, loss, true
			}
			g.effort += effortPerRow * len(g.trial)
		}
	}
	return best, found
}
