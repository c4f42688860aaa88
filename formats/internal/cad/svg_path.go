package cad

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// scanner reads the numbers of an attribute, which need no space between them, as in "1-2.5.5".
type scanner struct {
	rest string
	err  error
}

// more reports whether anything is left.
func (s *scanner) more() bool {
	s.rest = strings.TrimLeft(s.rest, " ,\t\r\n")
	return s.rest != "" && s.err == nil
}

func (s *scanner) fail() {
	s.err = cmp.Or(s.err, fmt.Errorf("cannot be read from %.20q on; correct it", s.rest))
}

func (s *scanner) number() float64 {
	s.more()
	end := 0
	skip := func(set string, most int) (skipped bool) {
		for ; most > 0 && end < len(s.rest) && strings.IndexByte(set, s.rest[end]) >= 0; most-- {
			end, skipped = end+1, true
		}
		return skipped
	}
	const digits = "0123456789"
	skip("+-", 1)
	skip(digits, len(s.rest))
	skip(".", 1)
	skip(digits, len(s.rest))
	if before := end; skip("eE", 1) {
		if skip("+-", 1); !skip(digits, len(s.rest)) {
			end = before // a unit, such as em
		}
	}
	n, err := strconv.ParseFloat(s.rest[:end], 64)
	if err != nil || math.Abs(n) > maxNumber {
		s.fail()
		return 0
	}
	s.rest = s.rest[end:]
	return n
}

func (s *scanner) point() geometry.Point { return geometry.Point{X: s.number(), Y: s.number()} }

// flag reads one digit, since the next number may follow at once.
func (s *scanner) flag() bool {
	if !s.more() || s.rest[0] != '0' && s.rest[0] != '1' {
		s.fail()
		return false
	}
	isSet := s.rest[0] == '1'
	s.rest = s.rest[1:]
	return isSet
}

// numbersIn returns the numbers in a list.
func numbersIn(text string) (numbers []float64, err error) {
	s := scanner{rest: text}
	for s.more() {
		numbers = append(numbers, s.number())
	}
	return numbers, s.err
}

// pen draws the data of a path.
type pen struct {
	scanner
	fills     bool // so that every part of the path is closed
	curves    []curve.Curve
	first     int // of the curves of the part being drawn
	start, at geometry.Point
	// control is the last control point, and degree that of its curve, or 0 after anything else.
	control geometry.Point
	degree  int
}

// parsePath returns the curves of a path. A part that is all straight becomes one polyline, and a part that is all cubic one spline.
func parsePath(data string, fills bool) ([]curve.Curve, error) {
	p := pen{scanner: scanner{rest: data}, fills: fills}
	var command byte
	for p.more() && len(p.curves) < maxPoints {
		if letter := p.rest[0]; unicode.IsLetter(rune(letter)) {
			command, p.rest = letter, p.rest[1:]
		} else if command == 0 || command|0x20 == 'z' {
			p.fail()
		}
		if p.draw(command); command|0x20 == 'm' {
			command-- // further points are lines
		}
	}
	if len(p.curves) >= maxPoints {
		return nil, errTooMany
	}
	p.finish(p.fills)
	return p.curves, p.err
}

func (p *pen) draw(command byte) {
	var origin geometry.Point
	if command >= 'a' {
		origin = p.at
	}
	next := func() geometry.Point { return p.point().Add(origin) }
	degree := p.degree
	mirrored := func(of int) geometry.Point {
		if degree != of {
			return p.at
		}
		return p.at.Times(2).Sub(p.control)
	}
	switch p.degree = 0; command | 0x20 {
	case 'm':
		to := next()
		p.finish(p.fills)
		p.start, p.at = to, to
	case 'z':
		p.finish(true)
	case 'l':
		p.line(next())
	case 'h':
		p.line(geometry.Point{X: origin.X + p.number(), Y: p.at.Y})
	case 'v':
		p.line(geometry.Point{X: p.at.X, Y: origin.Y + p.number()})
	case 'c':
		p.bezier(p.at, next(), next(), next())
	case 's':
		p.bezier(p.at, mirrored(3), next(), next())
	case 'q':
		p.bezier(p.at, next(), next())
	case 't':
		p.bezier(p.at, mirrored(2), next())
	case 'a':
		p.arc(p.point(), p.number(), p.flag(), p.flag(), next())
	default:
		p.rest = string(command) + p.rest
		p.fail()
	}
}

func (p *pen) line(to geometry.Point) {
	if last := len(p.curves) - 1; to != p.at && last >= p.first && p.curves[last].Kind == curve.Polyline {
		p.curves[last].Points = append(p.curves[last].Points, to)
	} else if to != p.at {
		p.curves = append(p.curves, curve.Line(p.at, to))
	}
	p.at = to
}

func (p *pen) bezier(points ...geometry.Point) {
	n := len(points) - 1
	isBent := func(c geometry.Point) bool {
		return c.ToSegment(points[0], points[n]) > 1e-9*points[n].Sub(points[0]).Len()
	}
	if slices.ContainsFunc(points[1:n], isBent) {
		p.curves = append(p.curves, curve.Bezier(points...))
	} else {
		p.line(points[n])
	}
	p.at, p.control, p.degree = points[n], points[n-1], n
}

// arc draws an elliptical arc. It finds the centre in coordinates in which the ellipse is a circle of radius 1.
func (p *pen) arc(radii geometry.Point, tilt float64, large, positive bool, to geometry.Point) {
	if radii.X == 0 || radii.Y == 0 || to == p.at {
		p.line(to)
		return
	}
	radii = geometry.Point{X: math.Abs(radii.X), Y: math.Abs(radii.Y)}
	half := curve.Turning(-tilt).Then(curve.Scaling(1/radii.X, 1/radii.Y)).Apply(to.Sub(p.at).Times(0.5))
	if tooSmall := half.Len(); tooSmall > 1 {
		radii, half = radii.Times(tooSmall), half.Unit()
	}
	centre := half.Left().Unit().Times(math.Sqrt(max(1-half.Dot(half), 0)))
	if large == positive {
		centre = centre.Times(-1)
	}
	from, end := half.Times(-1).Sub(centre).Degrees(), half.Sub(centre).Degrees()
	back := curve.Scaling(radii.X, radii.Y).Then(curve.Turning(tilt))
	if !positive {
		from, end = end, from
	}
	c := curve.Ellipse(back.Apply(centre).Add(p.at.Add(to).Times(0.5)), back.X, back.Y, from, max(math.Mod(end-from+360, 360), 1e-9))
	if !positive {
		c = c.Reversed()
	}
	// Circles are drawn as two halves or four quarters.
	if last := len(p.curves) - 1; last >= p.first && continues(p.curves[last], c) {
		if p.curves[last].Sweep += c.Sweep; p.curves[last].Sweep > 360-1e-3 {
			p.curves[last].Sweep = 360
		}
	} else {
		p.curves = append(p.curves, c)
	}
	p.at = to
}

// continues reports whether an arc is on the same ellipse as the curve before it, and runs the same way.
func continues(before, arc curve.Curve) bool {
	near := 1e-6 * arc.Points[1].Sub(arc.Points[0]).Len()
	return before.Kind == curve.Arc && before.Sweep+arc.Sweep < 360+1e-3 &&
		slices.EqualFunc(before.Points, arc.Points, func(a, b geometry.Point) bool { return a.Sub(b).Len() <= near })
}

// finish ends a part of the path.
func (p *pen) finish(closes bool) {
	if len(p.curves) == p.first {
		return
	}
	if size := roughBounds(p.curves[p.first]).Size().Len(); closes && p.at.Sub(p.start).Len() > 1e-6*size {
		p.line(p.start)
	}
	part := p.curves[p.first:]
	if !slices.ContainsFunc(part, func(c curve.Curve) bool { return c.Kind != curve.Spline || c.Degree != part[0].Degree }) {
		p.curves = append(p.curves[:p.first], curve.Joined(part))
	}
	if p.first = len(p.curves); closes {
		p.at = p.start
	}
}
