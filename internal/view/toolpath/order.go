// Package toolpath finds the way of a laser, a plasma torch or a water jet over a layout.
//
// The order of cutting follows from the layout alone, so that a drawing and a program have the same order. Each then chooses
// its own starting points: a drawing among its corners, and a program among the places that have room for a lead.
package toolpath

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/base/tour"
	"github.com/cutplan/cutplan/internal/base/track"
	"github.com/cutplan/cutplan/internal/base/units"
	"github.com/cutplan/cutplan/internal/view/contour"
	"github.com/cutplan/cutplan/internal/view/trait"
)

// The search for an order makes roundsEach rounds for each figure, and at most maxRounds for a layout.
const roundsEach, maxRounds = 20, 100_000

// maxPoints is enough for some kilometres of different curves.
const maxPoints = 10_000_000

// Time returns about how long it takes to find the paths of all a job's pieces.
// It stops at two seconds, since a larger job mostly repeats its patterns.
func Time(job domain.Job) (total time.Duration) {
	const eachFigure = 400 * time.Microsecond
	if !trait.Of(job.Process).HasCutter {
		return 0
	}
	for _, it := range job.Items {
		total += eachFigure * time.Duration(max(int(it.Quantity), 1)*(1+len(it.Holes)))
	}
	return min(total, 2*time.Second)
}

// Router finds the paths of a job's layouts. It works out each shape, and the order of each pattern, only once.
type Router struct {
	job    domain.Job
	index  domain.Index
	cutter domain.Cutter
	mm     float64 // the millimetres in one of the job's units
	shapes map[string]shape
	orders map[string][]int
	// pointsLeft bounds the work on all shapes together.
	pointsLeft int
}

// New returns a router for a job that it [Serves]. A unit that it does not know is taken for mm.
func New(job domain.Job, cutter domain.Cutter) *Router {
	return &Router{job, job.Index(), cutter, cmp.Or(1000*units.Metres(job.Unit), 1), map[string]shape{}, map[string][]int{}, maxPoints}
}

// placed is a figure of one piece, where it lies on the sheet.
type placed struct {
	*figure
	piece int
	pose  geometry.Pose // in mm
	after []int         // the figures that must be cut before this one
	// holdsPiece says that the figure is a hole in which another piece lies.
	holdsPiece bool
}

// moved returns one of the figure's tracks on the sheet, with its waste still on the left.
func (p placed) moved(t track.Track) track.Track {
	if p.pose.Mirrored {
		t = t.Reversed()
	}
	return t.Posed(p.pose)
}

// ordered returns the figures of a layout in the order of cutting.
func (r *Router) ordered(l domain.Layout) (list []placed) {
	figures, pattern := r.placedOn(l)
	if r.orders[pattern] == nil {
		r.orders[pattern] = tour.Order(r.stops(figures), min(roundsEach*len(figures), maxRounds))
	}
	for _, i := range r.orders[pattern] {
		list = append(list, figures[i])
	}
	return list
}

// placedOn returns the figures of a layout, and a key that two layouts share only if they can be cut in the same order.
func (r *Router) placedOn(l domain.Layout) (figures []placed, pattern string) {
	const maxPairs = 10_000
	var key []byte
	var stacked [][2]int
	lastOf := map[string]int{}
	for k, p := range l.Placements {
		item, _ := r.index.Piece(p.Piece)
		if !trait.Of(r.job.Process).Outlines {
			item = domain.Item{Width: p.Width, Height: p.Height, Stack: item.Stack}
		}
		shape, pose := r.shapeOf(item), contour.Pose(p)
		pose.At = pose.At.Times(r.mm)
		var marks, all []int
		for _, f := range shape {
			own := placed{figure: f, piece: k, pose: pose}
			switch {
			case f.role == mark:
				marks = append(marks, len(figures))
			case f.role == outline:
				own.after = all
			case f.role == slit || len(marks)*len(shape) > maxPairs: // later figures follow this one, and so need not list every mark
				own.after, marks = marks, []int{len(figures)}
			default:
				own.after = marks
			}
			figures, all = append(figures, own), append(all, len(figures))
		}
		if before, ok := lastOf[item.Stack]; ok && item.Stack != "" {
			stacked = append(stacked, [2]int{before, len(figures) - 1})
		}
		lastOf[item.Stack], key = len(figures)-1, fmt.Appendf(key, "%p%v", shape, pose)
	}
	if !followContents(figures) {
		stacked = nil // the order of the stacks could contradict that of the holes
	}
	for _, pair := range stacked {
		figures[pair[1]].follow(pair[0])
	}
	return figures, string(fmt.Append(key, stacked))
}

func (p *placed) follow(other int) { p.after = append(slices.Clip(p.after), other) }

// mayEnclose reports whether f is a smaller loop of the same piece, or the smaller outline of another piece.
func (p *placed) mayEnclose(f placed) bool {
	return f.area < p.area && (f.role == outline || f.role == hole && f.piece == p.piece)
}

// followContents puts each hole after the loops that lie in it. It reports whether the layout, too, lists each piece in a hole before the piece that has the hole.
func followContents(figures []placed) (isListedSo bool) {
	const depth = 0.05 // of a point inside a loop, since the loop may touch the hole
	inner := make([]geometry.Box, len(figures))
	for i, f := range figures {
		if f.role >= hole {
			s := slices.MaxFunc(f.edge, func(a, b track.Segment) int { return cmp.Compare(a.Len(), b.Len()) })
			inward := s.Left(s.At(0.5)).Times(depth)
			if f.role == outline {
				inward = inward.Times(-1)
			}
			p := f.pose.Apply(s.At(0.5).Add(inward))
			inner[i] = geometry.Box{Lo: p, Hi: p}
		}
	}
	tree, isListedSo := geometry.TreeOf(inner), true
	for i := range figures {
		h := &figures[i]
		if h.role != hole {
			continue
		}
		ring := h.edge.Points(depth/2).Posed(nil, h.pose)
		h.after = slices.Clip(h.after)
		tree.Near(ring.Bounds(), 0, func(k int) float64 {
			if f := figures[k]; h.mayEnclose(f) && ring.Contains(inner[k].Lo) {
				h.after, h.holdsPiece, isListedSo = append(h.after, k), h.holdsPiece || f.piece != h.piece, isListedSo && f.piece <= h.piece
			}
			return 0
		})
	}
	return isListedSo
}

// stops returns the figures with a few ways to make each, which is enough to find their order.
func (r *Router) stops(figures []placed) []tour.Stop {
	stops := make([]tour.Stop, len(figures))
	for i, f := range figures {
		stops[i].After = f.after
		switch {
		case len(f.edge) == 0:
			stops[i].Ways = waysAt(f.pose.Apply(f.lines[0].Points[0].Times(r.mm)))
		case isLoop(f.edge):
			stops[i].Ways = waysAt(samples(f.edge).Posed(nil, f.pose)...)
		default:
			stops[i].Ways = waysBetween(f.pose.Apply(f.edge[0].From), f.pose.Apply(f.edge[len(f.edge)-1].To))
		}
	}
	return stops
}

// samples returns the points at which a loop reaches farthest in four directions and, unless it is small, some all round it.
func samples(loop track.Track) (points geometry.Ring) {
	const small = 60 // mm round
	ring := loop.Points(loop.Len() / 500)
	for degrees := 45.0; degrees < 360; degrees += 90 {
		way := geometry.Direction(degrees)
		points = append(points, slices.MaxFunc(ring, func(p, q geometry.Point) int { return cmp.Compare(p.Dot(way), q.Dot(way)) }))
	}
	if loop.Len() > small {
		for _, s := range spots(loop, 8) {
			points = append(points, s.At)
		}
	}
	return points
}

func waysAt(points ...geometry.Point) (ways []tour.Way) {
	for _, p := range points {
		ways = append(ways, tour.Way{In: p, Out: p})
	}
	return ways
}

func waysBetween(from, to geometry.Point) []tour.Way {
	return []tour.Way{{In: from, Out: to}, {In: to, Out: from}}
}
