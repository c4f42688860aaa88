package nesting

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// move improves the best few of some proposed places by their cores, and then by their probes.
func (w *fieldFitter) move(piece int32, stay bool) bool {
	w.sync()
	weights, best, isClear := w.weights.of(piece), candidate{cost: math.Inf(1)}, false
	if stay {
		best, isClear = w.refine(w.now.spots[piece], weights, false, best.cost)
	}
	if !isClear && w.looksElsewhere(piece, best.cost/fieldLookRatio) {
		top := w.finalists(piece, best.spot, weights)
		w.noteElsewhere(piece, top[0].cost*coreFactor)
		for _, c := range top {
			if isClear || c.cost*coreFactor >= best.cost {
				break
			}
			if c, fits := w.refine(c.spot, weights, false, best.cost); c.cost < best.cost {
				best, isClear = c, fits
			}
		}
	}
	if best.pose != nil {
		w.lay(piece, best.spot)
	}
	return best.pose != nil
}

// finalists returns the best places for a piece, as judged by its cores, other than its own spot. If the piece has no place, own has no pose.
func (w *fieldFitter) finalists(piece int32, own spot, weights []float32) (top [finalists]candidate) {
	for i := range top {
		top[i].cost = math.Inf(1)
	}
	form, bins := w.forms[piece], w.binsFor(piece)
	for n := 0; n < nearProposals+farProposals && len(bins) > 0; n++ {
		poses := form.poses
		if form.isFree && (w.keepsLevel || w.random.IntN(2) == 0) {
			poses = poses[:min(len(poses), form.levelPoses)]
		}
		s, isNear := spot{pose: poses[w.random.IntN(len(poses))], bin: own.bin}, own.pose != nil && n < nearProposals
		if !isNear {
			s.bin = bins[w.random.IntN(len(bins))]
		}
		scope, ok := w.scope(s.pose, w.now.bins[s.bin])
		if !ok {
			continue
		}
		within, draws := scope.Grow(0.1*form.size), farDraws
		if isNear {
			at := s.centredOn(own.centre()).at
			within, draws = geometry.Box{Lo: at, Hi: at}.Grow(nearRange*form.size), nearDraws
		}
		if s = w.propose(s, within, scope, draws, weights); s.distance(own) > samePlace*form.size {
			rank(top[:], candidate{s, w.weigh(s, weights, top[finalists-1].cost)})
		}
	}
	for n := 0; n < copyProposals && len(form.pieces) > 1; n++ {
		if s, ok := w.likeCopy(piece, bins); ok && s.distance(own) > samePlace*form.size {
			rank(top[:], candidate{s, w.weigh(s, weights, top[finalists-1].cost)})
		}
	}
	for i, c := range top {
		if c.pose != nil {
			top[i], _ = w.refine(c.spot, weights, true, math.Inf(1))
		}
	}
	slices.SortStableFunc(top[:], byCost)
	return top
}

// weigh returns the rough cost of a spot, or some of it once that reaches a limit.
func (w *fieldFitter) weigh(s spot, weights []float32, limit float64) (cost float64) {
	a := w.placed(s.pose, s.at)
	for _, e := range w.around(s) {
		b := w.placed(e.pose, e.at)
		if cost += float64(weights[e.piece]) * w.importance[e.piece] * math.Sqrt(w.gauge.Weigh(&a, &b, w.gapTo(e))); cost >= limit {
			break
		}
	}
	return cost
}

// measure returns the cost of a spot and whether it is clear, and adds its contacts to the model.
func (w *fieldFitter) measure(s spot, weights []float32, byCores bool) (cost float64, isClear bool) {
	a, isClear := w.placed(s.pose, s.at), true
	for _, e := range w.around(s) {
		b, square := w.placed(e.pose, e.at), 0.0
		if w.gauge.Contacts = w.gauge.Contacts[:0]; byCores {
			square = w.gauge.Press(&a, &b, w.gapTo(e)+w.skin)
		} else {
			square = w.gauge.Touch(&a, &b, w.gapTo(e)+w.skin)
		}
		weight := float64(weights[e.piece]) * w.importance[e.piece]
		if w.model.add(w.gauge.Contacts, weight); square > 0 {
			cost, isClear = cost+weight*w.costOf(math.Sqrt(square)), isClear && square <= w.skin*w.skin
		}
	}
	return cost, isClear
}

// refine lets the contacts of a spot push it to a better place. It gives up if it is unlikely to beat a cost.
func (w *fieldFitter) refine(s spot, weights []float32, byCores bool, toBeat float64) (best candidate, isClear bool) {
	form, steps := s.pose.form, fineSteps
	if byCores {
		steps = roughSteps
	}
	w.model.begin(s)
	best.spot = s
	best.cost, isClear = w.measure(s, weights, byCores)
	limit := stepLimit * form.size
	for n := 0; n < steps && !isClear; n++ {
		w.addWalls(best.spot)
		by, gain := w.solve(limit, form.isFree && !w.keepsLevel)
		if gain < leastGain || best.cost*(1-gain)*modelFactor > toBeat {
			break
		}
		next := best.spot
		if by.turn != 0 {
			next = w.tilted(next, by.turn/w.model.radius)
		}
		scope, fits := w.scope(next.pose, w.now.bins[next.bin])
		if next.at = clamp(next.at.Add(by.Point), scope); !fits {
			limit /= 3
			continue
		}
		w.model, w.spare = w.spare, w.model
		w.model.begin(next)
		if cost, fits := w.measure(next, weights, byCores); cost < best.cost {
			best, isClear = candidate{next, cost}, fits
		} else {
			w.model, w.spare = w.spare, w.model
			limit = by.length() * shrinkStep
		}
	}
	return best, isClear
}
