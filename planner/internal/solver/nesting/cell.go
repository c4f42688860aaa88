package nesting

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// cellFitter finds exact fits among pieces with few corners and few poses.
type cellFitter struct {
	*worker
	cache     noFitCache
	spans     []span
	finalists [finalists]candidate
}

func newCellFitter(w *worker) fitter {
	return &cellFitter{worker: w, cache: newNoFitCache(w.poses)}
}

func (w *cellFitter) overlapOf(s spot, e *entry) float64 {
	return w.overlap(w.cells(s.pose, e.pose), s.at.Sub(e.at))
}

// isApart always reports true, since cells miss no overlap.
func (*cellFitter) isApart(spot, int32) bool { return true }

// noFit holds the no-fit polygon of two poses: the places of one, relative to the other, at which they overlap or are less than the gap apart.
type noFit struct {
	key   uint64
	cells []cell
}

// cell is convex: its box, less what is beyond its slanted faces.
type cell struct {
	box   geometry.Box
	faces []geometry.Line
}

// noFitCache is one thread's cache of no-fit polygons.
type noFitCache struct {
	slots  []noFit
	direct bool // there is a slot for every pair of poses
	cached int
}

func newNoFitCache(poses int) noFitCache {
	const maxSlots = 1 << 18
	return noFitCache{slots: make([]noFit, min(poses*poses, maxSlots)), direct: poses*poses <= maxSlots}
}

// cells returns the cells of a moving pose with a fixed one.
func (w *cellFitter) cells(moving, still *pose) []cell {
	key := moving.number*uint64(w.poses) + still.number
	slot := key
	if !w.cache.direct {
		slot = key * 0x9e3779b97f4a7c15 >> 46
	}
	c := &w.cache.slots[slot]
	if c.key != key+1 {
		if w.cache.cached > maxCached {
			clear(w.cache.slots)
			w.cache.cached = 0
		}
		*c = noFit{key + 1, w.newCells(moving, still)}
	}
	return c.cells
}

// newCells returns the Minkowski difference of each part of the fixed pose with each part of the moving one. Each face is
// moved out by the gap, so the gap is kept exactly along an edge, and with some excess at a corner.
func (w *cellFitter) newCells(moving, still *pose) []cell {
	gap, normals := w.gap, 0
	if still.form.defect {
		gap = still.form.margin
	}
	for _, p := range still.parts {
		for _, q := range moving.parts {
			normals += len(p.normals) + len(q.normals)
		}
	}
	cells, faces := make([]cell, 0, len(moving.parts)*len(still.parts)), make([]geometry.Line, 0, normals)
	for _, p := range still.parts {
		for _, q := range moving.parts {
			from := len(faces)
			add := func(n geometry.Point) {
				if !slices.ContainsFunc(faces[from:], func(f geometry.Line) bool { return f.Normal == n }) {
					faces = append(faces, geometry.Line{Normal: n, Offset: p.ring.Reach(n) + q.ring.Reach(n.Times(-1)) + gap})
				}
			}
			for _, n := range p.normals {
				add(n)
			}
			for _, n := range q.normals {
				add(n.Times(-1))
			}
			box := geometry.Box{Lo: p.bounds.Lo.Sub(q.bounds.Hi), Hi: p.bounds.Hi.Sub(q.bounds.Lo)}
			cells = append(cells, cell{box.Grow(gap), slices.Clip(faces[from:])})
		}
	}
	w.cache.cached += 3*len(cells) + normals
	w.effort += 100 + 10*(len(cells)+normals)
	return cells
}

// depth returns how far a place is inside the cell, or 0 or less if it is not.
func (c *cell) depth(p geometry.Point) float64 {
	depth := min(min(p.X-c.box.Lo.X, c.box.Hi.X-p.X), min(p.Y-c.box.Lo.Y, c.box.Hi.Y-p.Y))
	for i := range c.faces {
		depth = min(depth, -c.faces[i].Beyond(p))
	}
	return depth
}

// lesser is min without its care for NaN, which is slower where the same side usually wins.
func lesser(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

// overlap returns how badly a place overlaps, or 0.
func (w *cellFitter) overlap(cells []cell, p geometry.Point) (sum float64) {
	for i := range cells {
		if c := &cells[i]; allBelowZero(c.box.Lo.X-p.X, p.X-c.box.Hi.X, c.box.Lo.Y-p.Y, p.Y-c.box.Hi.Y) == 1 {
			if depth := c.depth(p); depth > w.fuzz {
				sum += depth + w.touch
			}
			w.effort += 5
		}
	}
	w.effort += 4 + len(cells)/2
	return sum
}

// ray is a line through a place, with the inverses of its direction's parts.
type ray struct{ along, inverse geometry.Point }

func rayOf(along geometry.Point) ray {
	return ray{along, geometry.Point{X: 1 / along.X, Y: 1 / along.Y}}
}

// span is the stretch of a line that is in a cell, and the faces at its ends, or -1 for sides of the box.
type span struct {
	from, to float64
	faces    [2]int32
	cell     *cell
	origin   geometry.Point // of the line, in the cell's coordinates
	weight   float64
}

// within narrows a stretch of the line through p to a box.
func (r ray) within(b *geometry.Box, p geometry.Point, from, to float64) (float64, float64) {
	if r.along.X != 0 {
		s, t := (b.Lo.X-p.X)*r.inverse.X, (b.Hi.X-p.X)*r.inverse.X
		from, to = -lesser(-from, -lesser(s, t)), lesser(to, -lesser(-s, -t))
	}
	if r.along.Y != 0 {
		s, t := (b.Lo.Y-p.Y)*r.inverse.Y, (b.Hi.Y-p.Y)*r.inverse.Y
		from, to = -lesser(-from, -lesser(s, t)), lesser(to, -lesser(-s, -t))
	}
	return from, to
}

// cross sets a span to the stretch of the line through p that is in the cell, and reports whether there is
// one. The line must meet the cell's box. A line along a face is not in the cell.
func (c *cell) cross(s *span, r ray, p geometry.Point, fuzz float64) bool {
	s.from, s.to = r.within(&c.box, p, math.Inf(-1), math.Inf(1))
	s.faces = [2]int32{-1, -1}
	for i := 0; i < len(c.faces) && s.from < s.to; i++ {
		room, rate := -c.faces[i].Beyond(p), c.faces[i].Normal.Dot(r.along)
		switch {
		case rate > 1e-12:
			if room < s.to*rate {
				s.to, s.faces[1] = room/rate, int32(i)
			}
		case rate < -1e-12:
			if room < s.from*rate {
				s.from, s.faces[0] = room/rate, int32(i)
			}
		case room <= fuzz:
			return false
		}
	}
	return s.to-s.from > 2*fuzz
}
