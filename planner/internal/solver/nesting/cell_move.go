package nesting

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

var axes = [2]ray{rayOf(geometry.Point{X: 1}), rayOf(geometry.Point{Y: 1})}

func (w *cellFitter) move(piece int32, stay bool) bool {
	form, weights, was := w.forms[piece], w.weights.of(piece), w.now.spots[piece]
	best := candidate{cost: math.Inf(1)}
	if stay {
		best = candidate{was, w.cost(was, weights, best.cost)}
		w.descend(&best, form, weights)
	}
	if stay && (best.cost == 0 || !w.looksElsewhere(piece, best.cost/cellLookRatio)) {
		w.put(piece, best.spot)
		return true
	}
	top := w.finalists[:]
	for i := range top {
		top[i].cost = math.Inf(1)
	}
	bins := w.binsFor(piece)
	for n := 0; n < farSamples+nearSamples && best.cost > 0 && top[0].cost > 0 && len(bins) > 0; n++ {
		s, ok := w.sample(form.poses, bins, was, stay && n < nearSamples)
		if !ok {
			continue
		}
		rank(top, candidate{s, w.cost(s, weights, top[len(top)-1].cost)})
	}
	for i := 0; i < len(top) && best.cost > 0 && !math.IsInf(top[i].cost, 1); i++ {
		if w.descend(&top[i], form, weights); top[i].cost < best.cost {
			best = top[i]
		}
	}
	if best.cost > 0 {
		w.noteElsewhere(piece, slices.MinFunc(top, byCost).cost)
	}
	if math.IsInf(best.cost, 1) {
		return false
	}
	w.put(piece, best.spot)
	return true
}

// cost returns the weighted overlap at a spot, or some of it once that reaches a limit.
func (w *cellFitter) cost(s spot, weights []float32, limit float64) (cost float64) {
	for _, e := range w.near(s.bin, s.cover()) {
		if cost += float64(weights[e.piece]) * w.importance[e.piece] * w.overlap(w.cells(s.pose, e.pose), s.at.Sub(e.at)); cost >= limit {
			break
		}
	}
	return cost
}

// descend improves a place along each axis in turn, and along any slanted face that it comes up against.
func (w *cellFitter) descend(c *candidate, f *form, weights []float32) {
	scope, _ := w.scope(c.pose, w.now.bins[c.bin])
	axis, idle := w.random.IntN(2), 0
	var face *geometry.Line
	for n := 0; n < maxLines && idle < 2 && c.cost > 0; n++ {
		r, slanted := axes[axis], face != nil
		if slanted {
			r = rayOf(face.Normal.Left())
		} else {
			axis = 1 - axis
		}
		before := c.cost
		face = w.follow(c, r, scope, lineRange*f.size, weights)
		switch {
		case c.cost < before*0.98 && slanted:
			idle = 0
		case c.cost < before*0.98:
			idle = 1
		case !slanted:
			idle++
		}
	}
}

// follow moves a place to the best on a line, within a distance. It returns the slanted face that it then touches, if any.
func (w *cellFitter) follow(c *candidate, r ray, scope geometry.Box, distance float64, weights []float32) (face *geometry.Line) {
	from, to := r.within(&scope, c.at, -distance, distance)
	if from >= to {
		return nil
	}
	spans, best, limit := w.trace(c.spot, r, from, to, weights), 0.0, c.cost*(1-1e-6)
	try := func(t float64) bool {
		cost := w.costAlong(spans, r, t, limit)
		if cost >= limit {
			return false
		}
		best, c.cost, limit, face = t, cost, cost*(1-1e-6), nil
		return true
	}
	for i := range spans {
		for end, t := range [2]float64{spans[i].from, spans[i].to} {
			if from < t && t < to && try(t) && spans[i].faces[end] >= 0 {
				face = &spans[i].cell.faces[spans[i].faces[end]]
			}
		}
	}
	try(from)
	try(to)
	c.at = clamp(c.at.Add(r.along.Times(best)), scope)
	return face
}

func (w *cellFitter) costAlong(spans []span, r ray, t, limit float64) (cost float64) {
	step := r.along.Times(t)
	for i := 0; i < len(spans) && cost < limit; i++ {
		if s := &spans[i]; s.from < t && t < s.to {
			if depth := s.cell.depth(s.origin.Add(step)); depth > w.fuzz {
				cost += s.weight * (depth + w.touch)
			}
			w.effort += 5
		}
	}
	w.effort += len(spans) / 2
	return cost
}

// sample draws a pose and a place: near the piece's old spot, or anywhere. Pieces often
// belong against an edge of the bin, so some places are put there.
func (w *cellFitter) sample(poses []*pose, bins []int32, was spot, near bool) (spot, bool) {
	s := spot{pose: poses[w.random.IntN(len(poses))], bin: was.bin}
	f := s.pose.form
	if !near {
		s.bin = bins[w.random.IntN(len(bins))]
	}
	scope, ok := w.scope(s.pose, w.now.bins[s.bin])
	around := scope.Grow(0.1 * f.size)
	if near {
		centre := was.at.Add(was.pose.size.Sub(s.pose.size).Times(0.5))
		around = geometry.Box{Lo: centre, Hi: centre}.Grow(nearRange * f.size)
	}
	size := around.Size()
	s.at = clamp(around.Lo.Add(geometry.Point{X: size.X * w.random.Float64(), Y: size.Y * w.random.Float64()}), scope)
	w.effort += 15
	return s, ok
}
