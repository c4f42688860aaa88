package geometry

import "math"

// Box is an upright rectangle.
type Box struct{ Lo, Hi Point }

// Size returns the width and the height.
func (b Box) Size() Point { return b.Hi.Sub(b.Lo) }

// Add returns the box moved by p.
func (b Box) Add(p Point) Box { return Box{b.Lo.Add(p), b.Hi.Add(p)} }

// Grow returns the box with a margin all round.
func (b Box) Grow(by float64) Box { return Box{b.Lo.Sub(Point{by, by}), b.Hi.Add(Point{by, by})} }

// Overlaps reports whether the boxes do more than touch.
func (b Box) Overlaps(o Box) bool {
	return b.Lo.X < o.Hi.X && o.Lo.X < b.Hi.X && b.Lo.Y < o.Hi.Y && o.Lo.Y < b.Hi.Y
}

// Ring returns the box's corners.
func (b Box) Ring() Ring { return Ring{b.Lo, {b.Hi.X, b.Lo.Y}, b.Hi, {b.Lo.X, b.Hi.Y}} }

// Holds reports whether another box lies within this one.
func (b Box) Holds(o Box) bool {
	return b.Lo.X <= o.Lo.X && b.Lo.Y <= o.Lo.Y && o.Hi.X <= b.Hi.X && o.Hi.Y <= b.Hi.Y
}

// Crosses reports whether the segment from p to q runs through the inside of the box.
func (b Box) Crosses(p, q Point) bool {
	from, to := 0.0, 1.0
	for _, axis := range [][4]float64{{p.X, q.X - p.X, b.Lo.X, b.Hi.X}, {p.Y, q.Y - p.Y, b.Lo.Y, b.Hi.Y}} {
		at, step, lo, hi := axis[0], axis[1], axis[2], axis[3]
		if lo >= hi || step == 0 && (at <= lo || at >= hi) {
			return false
		}
		if step != 0 {
			enters, leaves := (lo-at)/step, (hi-at)/step
			from, to = max(from, min(enters, leaves)), min(to, max(enters, leaves))
		}
	}
	return from < to
}

// With returns the least box that holds both.
func (b Box) With(o Box) Box {
	return Box{Point{min(b.Lo.X, o.Lo.X), min(b.Lo.Y, o.Lo.Y)}, Point{max(b.Hi.X, o.Hi.X), max(b.Hi.Y, o.Hi.Y)}}
}

// apart returns the distance between two boxes.
func (b Box) apart(o Box) float64 {
	x, y := max(b.Lo.X-o.Hi.X, o.Lo.X-b.Hi.X, 0), max(b.Lo.Y-o.Hi.Y, o.Lo.Y-b.Hi.Y, 0)
	return math.Sqrt(x*x + y*y)
}
