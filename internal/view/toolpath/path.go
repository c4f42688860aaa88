package toolpath

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/base/tour"
	"github.com/cutplan/cutplan/internal/base/track"
)

// Stroke is what the centre of the tool follows from being switched on to being switched off, in mm.
type Stroke struct {
	track.Track
	Piece domain.PieceID
	Mark  bool
}

// Path returns the strokes that make a layout. It refuses a layout that the cutter cannot make without harm to a piece.
func (r *Router) Path(l domain.Layout) (path []Stroke, err error) {
	figures := slices.DeleteFunc(r.ordered(l), func(f placed) bool {
		return f.role == mark && r.cutter.MarkPower.Set && r.cutter.MarkPower.Value == 0
	})
	if r.pointsLeft < 0 {
		return nil, domain.Errorf(domain.TooLarge, "the curves of the pieces need more than the limit of %d points", maxPoints)
	} else if err := r.prepare(l, figures); err != nil {
		return nil, err
	}
	figures = slices.DeleteFunc(figures, func(f placed) bool { return len(f.cut) == 0 })
	s, err := r.sheetOf(l, figures)
	if err != nil {
		return nil, err
	}
	stops, strokes := make([]tour.Stop, len(figures)), make([]func(way int) []track.Track, len(figures))
	for i, f := range figures {
		if f.role == mark {
			stops[i].Ways, strokes[i] = markWays(f)
		} else if stops[i].Ways, strokes[i] = s.cutWays(f); stops[i].Ways == nil {
			return nil, r.noRoom(l, f)
		}
	}
	chosen, _ := tour.Choose(stops)
	for i, f := range figures {
		for _, t := range strokes[i](chosen[i]) {
			path = append(path, Stroke{t, l.Placements[f.piece].Piece, f.role == mark})
		}
	}
	return path, nil
}

// prepare works out the cut of each figure that has none yet.
func (r *Router) prepare(l domain.Layout, figures []placed) error {
	loops := map[int][]*figure{}
	for _, f := range figures {
		if f.role >= hole {
			loops[f.piece] = append(loops[f.piece], f.figure)
		}
	}
	clippers := map[int]func(track.Track) []track.Track{}
	for _, f := range figures {
		piece := l.Placements[f.piece].Piece
		place := func(p geometry.Point) (x, y domain.Length) {
			return r.length(f.pose.Apply(p).X), r.length(f.pose.Apply(p).Y)
		}
		switch {
		case f.cut != nil:
		case f.role == slit:
			x, y := place(f.lines[0].Points[0].Times(r.mm))
			return domain.Errorf(domain.Invalid, "%s on %s has an edge that does not close, near %s, %s", piece, l.Stock, x, y)
		case f.role == mark:
			if clippers[f.piece] == nil {
				clippers[f.piece] = clipper(loops[f.piece])
			}
			f.cut = clippers[f.piece](f.edge)
		default:
			loop, narrow := f.edge.Offset(r.cutter.Kerf.Float() * r.mm / 2)
			if x, y := place(narrow); loop == nil {
				return domain.Errorf(domain.Invalid, "%s on %s has a hole or a slot that is narrower than the kerf of %s, near %s, %s", piece, l.Stock, r.cutter.Kerf, x, y)
			}
			f.cut = []track.Track{loop}
		}
	}
	return nil
}

// length returns millimetres in the job's unit, rounded up for a message.
func (r *Router) length(mm float64) domain.Length {
	steps := math.Pow(10, 2+math.Floor(math.Log10(r.mm)))
	return domain.LengthOf(math.Ceil(mm/r.mm*steps-1e-6) / steps)
}

// clipper returns a function that clips a mark to the piece with these loops. The rest of the mark could run over another piece.
func clipper(loops []*figure) func(track.Track) []track.Track {
	var segments []track.Segment
	var rings []geometry.Ring
	var boxes []geometry.Box
	for _, f := range loops {
		segments, rings = append(segments, f.edge...), append(rings, f.edge.Points(track.Fine))
		boxes = append(boxes, rings[len(rings)-1].Bounds())
	}
	edges, tree := track.EdgesOf(segments), geometry.TreeOf(boxes)
	isOnPiece := func(p geometry.Point) bool {
		var inside [outline + 1]bool
		tree.Near(geometry.Box{Lo: p, Hi: p}, 0, func(i int) float64 {
			inside[loops[i].role] = inside[loops[i].role] || rings[i].Contains(p)
			return 0
		})
		return inside[outline] && !inside[hole]
	}
	return func(t track.Track) (parts []track.Track) {
		wasOn := false
		for _, whole := range t {
			for _, s := range edges.Split(whole) {
				isOn := isOnPiece(s.At(0.5))
				if isOn && wasOn {
					parts[len(parts)-1] = append(parts[len(parts)-1], s)
				} else if isOn {
					parts = append(parts, track.Track{s})
				}
				wasOn = isOn
			}
		}
		return parts
	}
}

// markWays returns the ways to make a mark, and a function that gives the strokes of one.
func markWays(f placed) ([]tour.Way, func(int) []track.Track) {
	var parts []track.Track
	for _, t := range f.cut {
		parts = append(parts, t.Posed(f.pose))
	}
	last := parts[len(parts)-1]
	from, to := parts[0][0].From, last[len(last)-1].To
	if len(parts) == 1 && from.Sub(to).Len() < track.Fine {
		var ways []tour.Way
		starts := spots(last, 8)
		for _, s := range starts {
			ways = append(ways, waysAt(s.At)...)
		}
		return ways, func(k int) []track.Track {
			return []track.Track{last.Between(starts[k].Along, starts[k].Along+last.Len())}
		}
	}
	return waysBetween(from, to), func(k int) []track.Track {
		if k == 1 {
			for i, t := range parts {
				parts[i] = t.Reversed()
			}
			slices.Reverse(parts)
		}
		return parts
	}
}

// Travel returns the moves between strokes, from the origin on.
func Travel(path []Stroke) (moves track.Track) {
	var at geometry.Point
	for _, s := range path {
		moves, at = append(moves, track.Line(at, s.Track[0].From)), s.Track[len(s.Track)-1].To
	}
	return moves
}

// InUnit returns millimetres in the job's unit.
func (r *Router) InUnit(mm float64) float64 { return mm / r.mm }

// Points returns a track in the job's unit, finely enough for the eye.
func (r *Router) Points(t track.Track) []geometry.Point {
	points := t.Points(0.05)
	for i, p := range points {
		points[i] = p.Times(1 / r.mm)
	}
	return points
}
