package job

import (
	"cmp"
	"encoding/json"
	"slices"

	quickjson "github.com/segmentio/encoding/json"

	"github.com/cutplan/cutplan/internal/base/fault"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// Shape is an outline, and the holes in it.
type Shape struct {
	Outline []Point   `json:"outline,omitempty"`
	Holes   [][]Point `json:"holes,omitempty"`
}

func (s Shape) equal(other Shape) bool {
	return slices.Equal(s.Outline, other.Outline) && slices.EqualFunc(s.Holes, other.Holes, slices.Equal)
}

// IsOdd reports whether the unit is something other than its whole [Stock.Face].
func (s Stock) IsOdd() bool { return s.Outline != nil || len(s.Holes) > 0 }

func (s Stock) shape() geometry.Shape { return geometry.ShapeOf(s.Width, s.Height, s.Outline, s.Holes) }

// box returns the far corner of the box from the origin that holds the outline.
func (s Stock) box() (width, height Length) {
	for _, p := range s.Outline {
		width, height = max(width, p[0]), max(height, p[1])
	}
	return width, height
}

// boxed fills in the sides that stock with an outline may leave out.
func (s Stock) boxed() Stock {
	width, height := s.box()
	s.Width, s.Height = cmp.Or(s.Width, width), cmp.Or(s.Height, height)
	return s
}

func validateOddStock(f *fault.Faults, at string, s Stock) {
	points, holePoints := len(s.Outline), len(slices.Concat(s.Holes...))
	width, height := s.box()
	switch {
	case points+holePoints > maxCorners:
		f.Addf(at+"outline", "%.40q has %d points, over the limit of %d", s.ID, points+holePoints, maxCorners)
	case s.Outline == nil && (s.Width <= 0 || s.Height <= 0):
		f.Addf(at+"outline", "is required, or else a width and a height")
	case slices.ContainsFunc(s.Outline, func(p Point) bool { return min(p[0], p[1]) < 0 }):
		f.Addf(at+"outline", "%.40q has a point below 0", s.ID)
	case points > 0 && (s.Width != width || s.Height != height):
		f.Addf(at+"outline", "%.40q reaches to %s x %s; give that as its width and height, or leave them out", s.ID, width, height)
	default:
		if field, fault := faultOf(s.shape()); fault != "" {
			f.Addf(at+field, "%.40q %s", s.ID, fault)
		}
	}
}

// Remnant returns the ith remnant by itself: its size, and any outline, from the corner of its own box.
func (l Layout) Remnant(i int) Stock {
	r := l.Remnants[i]
	moved := func(ring []Point) (own []Point) {
		for _, p := range ring {
			own = append(own, Point{p[0] - r.X, p[1] - r.Y})
		}
		return own
	}
	s := Stock{Width: r.Width, Height: r.Height, Outline: moved(l.shape(i).Outline), Remnant: true}
	for _, hole := range l.shape(i).Holes {
		s.Holes = append(s.Holes, moved(hole))
	}
	return s
}

// RemnantArea returns the area of all the remnants. The rest of a roll has none.
func (l Layout) RemnantArea() (sum float64) {
	for i := range l.Remnants {
		sum += l.Remnant(i).Area()
	}
	return sum
}

func (l Layout) shape(remnant int) Shape {
	if remnant < len(l.Shapes) {
		return l.Shapes[remnant]
	}
	return Shape{}
}

func (l Layout) sameRemnants(other Layout) bool {
	same := slices.Equal(l.Remnants, other.Remnants)
	for i := 0; same && i < len(l.Remnants); i++ {
		same = l.shape(i).equal(other.shape(i))
	}
	return same
}

// layoutJSON has each remnant's shape beside its box.
type layoutJSON struct {
	plainLayout
	Remnants []remnantJSON `json:"remnants"`
}

type plainLayout Layout

type remnantJSON struct {
	Rect
	Shape
}

// MarshalJSON writes each remnant's shape beside its box.
func (l Layout) MarshalJSON() ([]byte, error) {
	out := layoutJSON{plainLayout: plainLayout(l)}
	if l.Remnants != nil {
		out.Remnants = make([]remnantJSON, len(l.Remnants))
	}
	for i, r := range l.Remnants {
		out.Remnants[i] = remnantJSON{r, l.shape(i)}
	}
	return json.Marshal(out)
}

// UnmarshalJSON undoes [Layout.MarshalJSON]. It uses the log's quick reader, since layouts are most of what a replay reads.
func (l *Layout) UnmarshalJSON(data []byte) error {
	var in layoutJSON
	if err := quickjson.Unmarshal(data, &in); err != nil {
		return err
	}
	if *l = Layout(in.plainLayout); in.Remnants != nil {
		l.Remnants = make([]Rect, len(in.Remnants))
	}
	for i, r := range in.Remnants {
		if l.Remnants[i] = r.Rect; !r.equal(Shape{}) {
			l.Shapes = append(append(l.Shapes, make([]Shape, i-len(l.Shapes))...), r.Shape)
		}
	}
	return nil
}
