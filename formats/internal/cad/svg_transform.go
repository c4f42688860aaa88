package cad

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// transformOf returns an element's own transform. A transform in a style takes the place of the attribute.
func (f *svg) transformOf(e *element, c context) (curve.Transform, error) {
	list := c.style["transform"]
	for _, name := range []string{"scale", "rotate", "translate"} { // each of these properties applies after those before it
		if value := c.style[name]; value != "" && value != "none" {
			list = name + "(" + value + ")" + list
		}
	}
	attribute := e.attributes["transform"]
	if c.style["transform"] != "" {
		attribute = ""
	}
	if list+attribute == "" || !f.spend(2*regexpPrice*len(list+attribute)) {
		return curve.Scaling(1, 1), nil
	}
	box := geometry.Box{Hi: c.viewport}
	if name := c.style["transform-box"]; name != "" && name != "view-box" {
		box = f.pointsOf(e, c).Bounds()
	}
	inner, err := c.parseTransform(attribute, box.Size(), false)
	outer, styleErr := c.parseTransform(list, box.Size(), true)
	origin := box.Lo.Add(c.originIn(box.Size(), len(c.within) == 1))
	return curve.Moving(origin.Times(-1)).Then(inner).Then(outer).Then(curve.Moving(origin)), cmp.Or(err, styleErr)
}

// originIn returns the point of a box about which an element is transformed. For the root, that is by default the middle.
func (c context) originIn(size geometry.Point, isRoot bool) geometry.Point {
	words := strings.Fields(c.style["transform-origin"])
	if len(words) == 0 && !isRoot {
		return geometry.Point{}
	}
	words = append(words, "center", "center")
	x, y := words[0], words[1]
	if x == "top" || x == "bottom" || y == "left" || y == "right" {
		x, y = y, x
	}
	shares := map[string]string{"left": "0", "top": "0", "center": "50%", "right": "100%", "bottom": "100%"}
	return geometry.Point{X: c.pixels(cmp.Or(shares[x], x), size.X), Y: c.pixels(cmp.Or(shares[y], y), size.Y)}
}

var transformCall = regexp.MustCompile(`(\w+)\s*\(([^)]*)\)`)

// parseTransform reads a list of transforms. In a style their numbers have units, and percentages are of size.
func (c context) parseTransform(text string, size geometry.Point, isStyle bool) (curve.Transform, error) {
	all := curve.Scaling(1, 1)
	for _, call := range transformCall.FindAllStringSubmatch(text, -1) {
		name := strings.ToLower(call[1])
		v, err := numbersIn(call[2])
		ok := err == nil
		if isStyle {
			v, ok = c.argumentsOf(name, call[2], size)
		}
		t, known := transformBy(name, v)
		if !ok || !known {
			return all, fmt.Errorf("has the transform %.40q, which cannot be read", call[0])
		}
		all = t.Then(all)
	}
	return all, nil
}

var degreesIn = map[string]float64{"deg": 1, "grad": 0.9, "rad": 180 / math.Pi, "turn": 360}

// argumentsOf returns the arguments of a transform in a style, in user units and degrees. It refuses a length or an angle with no
// unit, which some programs obey and others ignore.
func (c context) argumentsOf(name, text string, size geometry.Point) (v []float64, ok bool) {
	for i, word := range strings.Fields(strings.ReplaceAll(text, ",", " ")) {
		s := scanner{rest: word}
		n, scale := s.number(), 0.0
		switch unit := s.rest; {
		case strings.HasPrefix(name, "translate"):
			if whole := size.X; unit != "" {
				if i == 1 || name == "translatey" {
					whole = size.Y
				}
				scale = c.pixelsIn(unit, whole)
			}
		case strings.HasPrefix(name, "rotate"), strings.HasPrefix(name, "skew"):
			scale = degreesIn[unit]
		default:
			scale = map[string]float64{"": 1, "%": 0.01}[unit]
		}
		if v = append(v, n*scale); s.err != nil || n != 0 && scale == 0 && s.rest != "%" {
			return nil, false
		}
	}
	return v, true
}

// transformBy returns the transform with a name. known is false if there is no such transform, or if it does not keep a drawing flat.
func transformBy(name string, v []float64) (t curve.Transform, known bool) {
	n := len(v)
	v, t = slices.Concat(v, make([]float64, 6)), curve.Scaling(1, 1)
	if axis := name[:len(name)-1]; name == "translatey" || name == "skewy" {
		name, v[0], v[1] = axis, 0, v[0]
	}
	switch centre := (geometry.Point{X: v[1], Y: v[2]}); name {
	case "matrix":
		return curve.Transform{X: geometry.Point{X: v[0], Y: v[1]}, Y: geometry.Point{X: v[2], Y: v[3]}, At: geometry.Point{X: v[4], Y: v[5]}}, n == 6
	case "translate", "translatex", "translate3d":
		t.At = geometry.Point{X: v[0], Y: v[1]}
	case "scale", "scale3d":
		return curve.Scaling(v[0], v[min(max(n-1, 0), 1)]), n > 0
	case "scalex":
		t.X.X = v[0]
	case "scaley":
		t.Y.Y = v[0]
	case "rotate", "rotatez":
		t = curve.Moving(centre.Times(-1)).Then(curve.Turning(v[0])).Then(curve.Moving(centre))
	case "skew", "skewx":
		t.Y.X, t.X.Y = math.Tan(v[0]*math.Pi/180), math.Tan(v[1]*math.Pi/180)
	default:
		return t, name == "translatez"
	}
	return t, true
}
