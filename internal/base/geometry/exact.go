package geometry

// Grain is the distance within which two given points count as the same.
const Grain = 2e-9

// exact is a length in fixed point.
type exact interface{ Float() float64 }

// RingOf returns points as a ring, unchanged.
func RingOf[L exact, P ~[2]L](points []P) Ring {
	ring := make(Ring, len(points))
	for i, p := range points {
		ring[i] = Point{p[0].Float(), p[1].Float()}
	}
	return ring
}

// ShapeOf returns an outline, or with none a rectangle, and then its holes.
// Each runs counter-clockwise, with no point that is not a corner.
func ShapeOf[L exact, P ~[2]L](width, height L, outline []P, holes [][]P) Shape {
	ring := Box{Hi: Point{width.Float(), height.Float()}}.Ring()
	if outline != nil {
		ring = RingOf(outline)
	}
	shape := Shape{ring.Tidy(Grain)}
	for _, hole := range holes {
		shape = append(shape, RingOf(hole).Tidy(Grain))
	}
	return shape
}

// PoseOf returns the pose with a place, and an angle in degrees.
func PoseOf[L exact](x, y L, degrees float64, mirrored bool) Pose {
	return Pose{Point{x.Float(), y.Float()}, Direction(degrees), mirrored}
}
