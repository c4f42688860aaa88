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

var (
	inkscapeVersion = regexp.MustCompile(`inkscape:version\s*=\s*["']([^"']*)`)
	// Illustrator names itself in a comment or a namespace, and not in the name of a layer or in a text.
	illustratorMark = regexp.MustCompile(`<!--\s*Generator: Adobe Illustrator|ns\.adobe\.com/AdobeIllustrator`)
	// Inkscape and Illustrator keep each other's marks, but only Inkscape declares a file "standalone". So this start means that
	// Illustrator saved the file last.
	illustratorStart = regexp.MustCompile(`^<\?xml version="1.0" encoding="[^"]*"\?>\s*<!-- Generator: Adobe Illustrator`)
)

// pixelsToTheInch goes by the program that last saved a file. isGuess says that the clues are weak, or contradict one another.
func pixelsToTheInch(root *element, text string) (n float64, why string, isGuess bool) {
	// Illustrator's Export leaves no mark. But where it must change a name to make an id of it, it keeps the name in data-name.
	hasNames, hasRenamed := false, false
	root.visit(func(e *element) {
		name, id := e.attributes["data-name"], e.attributes["id"]
		hasNames, hasRenamed = hasNames || name != "", hasRenamed || name != "" && id != "" && id != name
	})
	width, unit := splitLength(root.attributes["width"])
	switch version := inkscapeVersion.FindStringSubmatch(text); {
	case illustratorStart.MatchString(text), version == nil && illustratorMark.MatchString(text):
		return 72, ", as Illustrator has them", false
	case version != nil && (strings.HasPrefix(version[1], "0.4") || strings.HasPrefix(version[1], "0.91")):
		return 90, ", as Inkscape had them before 0.92", illustratorMark.MatchString(text)
	case version != nil:
		return 96, ", as Inkscape has them", illustratorMark.MatchString(text)
	case hasRenamed:
		return 72, ", as Illustrator has them", true
	case unit == "" && width != math.Round(width) && math.Abs(math.Remainder(width*25.4/96, 1)) < 1e-3:
		return 96, ", since that makes its page a whole number of mm", false
	}
	return 96, "", hasNames
}

// measure settles the drawing's unit and its page, and returns the context of its root.
func (f *svg) measure(root *element, text string) context {
	c := context{style: properties{"fill": "black"}, fontSize: 16}
	perInch, why, isGuess := pixelsToTheInch(root, text)
	side := func(name string) (mm float64, unit string) {
		length := root.attributes[name]
		if length == "" || strings.HasSuffix(length, "%") {
			length = cmp.Or(f.declaredFor(root)[name], length)
		}
		n, unit := splitLength(length)
		if unit == "px" || unit == "" {
			return max(n, 0) * 25.4 / perInch, unit
		}
		return max(n, 0) * millimetresIn(unit), unit
	}
	width, unit := side("width")
	height, heightUnit := side("height")
	if width == 0 {
		unit = heightUnit
	}
	pixel, isReal := 25.4/perInch, unit != "px" && millimetresIn(unit) > 0
	room := geometry.Point{X: width, Y: height}
	c.to, c.viewport = curve.Scaling(pixel, pixel), room.Times(1/pixel)
	box, hasBox := viewBox(root)
	if size := box.Size(); hasBox { // a side that is not given follows the other
		scale := cmp.Or(width/size.X, height/size.Y, pixel)
		room = geometry.Point{X: cmp.Or(width, scale*size.X), Y: cmp.Or(height, scale*size.Y)}
		fit := fitted(root, box, room)
		room, c.to, c.viewport = room.Sub(fit.At), curve.Scaling(fit.X.X, fit.Y.Y), size
		f.page = geometry.Box{Lo: fit.At.Times(-1), Hi: room}
	} else if width > 0 && height > 0 {
		f.page = geometry.Box{Hi: room}
	}
	isUnitless := unit != "px" && !isReal && why == "" && !isGuess // neither the page's size nor the program tells the unit
	switch f.unit = "mm"; {
	case f.options.DrawnIn != "" || isUnitless:
		f.page = geometry.Box{Lo: f.page.Lo.Times(1 / c.to.X.X), Hi: f.page.Hi.Times(1 / c.to.X.X)}
		f.unit, c.to = "", curve.Scaling(1, c.to.Y.Y/c.to.X.X)
	case isReal && hasBox:
		f.unitWhy = fmt.Sprintf("real units, on a page %.6g %s wide", cmp.Or(width, f.page.Size().X)/millimetresIn(unit), unit)
	default:
		f.unitWhy, f.unitInDoubt = fmt.Sprintf("pixels, %g to the inch%s", perInch, why), isGuess
	}
	f.page.Lo.Y, f.page.Hi.Y = -f.page.Hi.Y, -f.page.Lo.Y
	c.to, c.viewport = c.to.Then(curve.Scaling(1, -1)), geometry.Point{X: cmp.Or(c.viewport.X, 300), Y: cmp.Or(c.viewport.Y, 150)} // as in a browser
	return c
}

func viewBox(e *element) (geometry.Box, bool) {
	v, _ := numbersIn(e.attributes["viewBox"])
	if len(v) != 4 || v[2] <= 0 || v[3] <= 0 {
		return geometry.Box{}, false
	}
	return geometry.Box{Hi: geometry.Point{X: v[2], Y: v[3]}}.Add(geometry.Point{X: v[0], Y: v[1]}), true
}

// fitted returns the transform that fits an element's viewBox into a viewport, as its preserveAspectRatio says.
func fitted(e *element, box geometry.Box, room geometry.Point) curve.Transform {
	how, size := e.attributes["preserveAspectRatio"], box.Size()
	x, y := room.X/size.X, room.Y/size.Y
	switch {
	case strings.Contains(how, "none"):
	case strings.Contains(how, "slice"):
		x, y = max(x, y), max(x, y)
	default:
		x, y = min(x, y), min(x, y)
	}
	share := func(axis string) float64 { // of the spare room, that lies before the box
		return []float64{0.5, 0, 1}[1+slices.IndexFunc([]string{"Min", "Max"}, func(end string) bool { return strings.Contains(how, axis+end) })]
	}
	spare := geometry.Point{X: share("x") * (room.X - x*size.X), Y: share("Y") * (room.Y - y*size.Y)}
	return curve.Moving(box.Lo.Times(-1)).Then(curve.Scaling(x, y)).Then(curve.Moving(spare))
}

// inside returns the context within a symbol or an inner svg, and whether its viewport has an area. A use element may give that size.
func (c context) inside(e *element) (context, bool) {
	size := map[string]string{}
	for _, name := range []string{"width", "height"} {
		if size[name] = cmp.Or(e.attributes[name], "100%"); c.within[len(c.within)-2].name == "use" {
			size[name] = cmp.Or(c.within[len(c.within)-2].attributes[name], size[name])
		}
		size[name] = strings.Replace(size[name], "auto", "100%", 1)
	}
	room := c.pair(size, "width", "height")
	if c.to, c.viewport = curve.Moving(c.pair(e.attributes, "x", "y")).Then(c.to), room; room.X <= 0 || room.Y <= 0 {
		return c, false
	}
	if overflow := c.style["overflow"]; overflow != "visible" && overflow != "auto" {
		c.clipTo(geometry.Box{Hi: room})
	}
	if box, ok := viewBox(e); ok {
		c.to, c.viewport = fitted(e, box, room).Then(c.to), box.Size()
	}
	return c, true
}

func splitLength(text string) (n float64, unit string) {
	s := scanner{rest: text}
	return s.number(), strings.ToLower(strings.TrimSpace(s.rest))
}

// pixelsIn returns the size of a unit in user units, or 0 if the unit is not known. Percentages are of whole.
func (c context) pixelsIn(unit string, whole float64) float64 {
	switch unit {
	case "":
		return 1
	case "%":
		return whole / 100
	case "em":
		return c.fontSize
	case "ex":
		return c.fontSize / 2
	}
	return millimetresIn(unit) / millimetresIn("px")
}

func (c context) pixels(text string, whole float64) float64 {
	n, unit := splitLength(text)
	return n * cmp.Or(c.pixelsIn(unit, whole), 1)
}

// pair returns two attributes as a point.
func (c context) pair(attributes map[string]string, x, y string) geometry.Point {
	return geometry.Point{X: c.pixels(attributes[x], c.viewport.X), Y: c.pixels(attributes[y], c.viewport.Y)}
}
