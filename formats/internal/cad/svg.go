package cad

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// svg is an SVG file, split up.
type svg struct {
	*drawing
	byID  map[string]*element
	sheet sheet
	page  geometry.Point // its size in user units, or zero
	drawn int            // elements so far
}

// context is what an element has from those around it.
type context struct {
	to     curve.Transform
	style  properties
	layer  string
	hidden bool
	within []*element
}

var oldInkscape = regexp.MustCompile(`inkscape:version="0\.(4|91)`)

func parseSVG(d *drawing, data []byte) error {
	text, _, err := table.Decode(d.name, data, d.options.Encoding)
	if err != nil {
		return err
	}
	root, err := parseElements(text)
	if err != nil {
		return err
	}
	f := &svg{drawing: d, byID: map[string]*element{}, sheet: sheet{}}
	root.visit(func(e *element) {
		if id := e.attributes["id"]; id != "" && f.byID[id] == nil {
			f.byID[id] = e
		}
		if e.name == "style" {
			f.sheet.read(e.content())
		}
	})
	d.yDown = true
	scale := f.measure(root, text)
	return f.draw(root, context{to: curve.Scaling(scale, -scale), style: properties{"fill": "black"}})
}

// measure settles the drawing's unit, and returns how many of it make one of the file's user units.
func (f *svg) measure(root *element, text string) float64 {
	width, unit := splitLength(root.attributes["width"])
	height, heightUnit := splitLength(root.attributes["height"])
	f.page = geometry.Point{X: pixels(root.attributes["width"], 0), Y: pixels(root.attributes["height"], 0)}
	perPixel, program := 96.0, "" // pixels to the inch
	switch {
	case strings.Contains(text, "Adobe Illustrator"), strings.Contains(text, `data-name="`):
		perPixel, program = 72, ", as Illustrator has them"
	case oldInkscape.MatchString(text):
		perPixel, program = 90, ", as Inkscape had them before 0.92"
	case strings.Contains(text, "inkscape:version"):
		program = ", as Inkscape has them"
	case unit == "" && width != math.Round(width) && math.Abs(math.Remainder(width*25.4/96, 1)) < 1e-3:
		program = ", since that makes its page a whole number of mm"
	}
	inMillimetres := func(n float64, unit string) float64 {
		if unit == "px" || unit == "" {
			return n * 25.4 / perPixel
		}
		return n * millimetresIn(unit)
	}
	scale, isReal := inMillimetres(1, "px"), unit != "px" && millimetresIn(unit) > 0
	box, hasBox := viewBox(root)
	if hasBox {
		f.page = box.Size()
		if across, down := inMillimetres(width, unit)/f.page.X, inMillimetres(height, heightUnit)/f.page.Y; across > 0 || down > 0 {
			scale = min(cmp.Or(across, down), cmp.Or(down, across))
		}
	}
	switch {
	case f.options.DrawnIn != "" || unit != "px" && !isReal && program == "":
		return 1
	case isReal && hasBox:
		f.unitWhy = fmt.Sprintf("real units, on a page %g %s wide", width, unit)
	default:
		f.unitWhy = fmt.Sprintf("pixels, %g to the inch%s", perPixel, program)
	}
	f.unit = "mm"
	return scale
}

func viewBox(e *element) (geometry.Box, bool) {
	v, _ := numbersIn(e.attributes["viewBox"])
	if len(v) != 4 || v[2] <= 0 || v[3] <= 0 {
		return geometry.Box{}, false
	}
	return geometry.Box{Hi: geometry.Point{X: v[2], Y: v[3]}}.Add(geometry.Point{X: v[0], Y: v[1]}), true
}

func splitLength(text string) (n float64, unit string) {
	s := scanner{rest: text}
	return s.number(), strings.TrimSpace(s.rest)
}

// pixels returns a length in user units. A percentage is one of a whole.
func pixels(text string, whole float64) float64 {
	n, unit := splitLength(text)
	if unit == "%" {
		return n / 100 * whole
	}
	return n * cmp.Or(millimetresIn(unit)/millimetresIn("px"), 1)
}

// pair returns two attributes as a point.
func (f *svg) pair(e *element, x, y string) geometry.Point {
	return geometry.Point{X: pixels(e.attributes[x], f.page.X), Y: pixels(e.attributes[y], f.page.Y)}
}

func (f *svg) draw(e *element, c context) error {
	if f.drawn++; f.drawn > maxElements || !f.spend(10*(len(e.attributes["d"])+len(e.attributes["points"])+len(e.attributes["style"]))) {
		return errTooMany
	}
	if len(c.within) > 4*maxDepth || slices.Contains(c.within, e) {
		return fmt.Errorf("line %d: the %.20s includes itself, or lies in more than %d others", e.line, e.name, 4*maxDepth)
	}
	own, err := parseTransform(e.attributes["transform"])
	if err != nil {
		return fmt.Errorf("line %d: the %.20s %w", e.line, e.name, err)
	}
	c.to, c.style, c.within = own.Then(c.to), f.sheet.of(e, c.style), append(c.within, e)
	isLayer := f.nameLayer(e, &c)
	if c.style["display"] == "none" || c.style.isZero("opacity") {
		if c.hidden = true; !isLayer {
			return nil
		}
	}
	switch e.name {
	case "use":
		return f.use(e, c)
	case "svg", "g", "a", "switch", "symbol":
		return f.drawChildren(e, c)
	case "image":
		f.skip(e.name)
		return nil
	}
	return f.shape(e, c)
}

// nameLayer takes a group for a layer if it is one in Inkscape, or is at the top as Illustrator's are, or its name tells a use.
func (f *svg) nameLayer(e *element, c *context) bool {
	name := cmp.Or(e.attributes["label"], e.attributes["data-name"], e.attributes["id"])
	if e.name != "g" || name == "" {
		return false
	}
	isLayer := e.attributes["groupmode"] == "layer" || len(c.within) == 2 && !madeUpName.MatchString(name)
	if name = plainText(name); f.spend(20_000) && (f.tells(name) || isLayer && !f.tells(c.layer)) {
		c.layer = name
		return true
	}
	return false
}

// madeUpName matches the ids that programs give to groups.
var madeUpName = regexp.MustCompile(`^(?i)(g|p|group|surface|svg|XMLID)[-_ ]*[\d_-]+$`)

func (f *svg) drawChildren(e *element, c context) error {
	if e.name == "svg" && len(c.within) > 1 {
		c.to = fitted(e, f.pair(e, "width", "height")).Then(curve.Moving(f.pair(e, "x", "y"))).Then(c.to)
	}
	for _, child := range e.children {
		if child.name == "symbol" { // drawn only where it is used
			continue
		}
		if err := f.draw(child, c); err != nil {
			return err
		}
	}
	return nil
}

// fitted returns the transform that sets an element's viewBox in the middle of a room, or fills the room if it says so.
func fitted(e *element, room geometry.Point) curve.Transform {
	box, ok := viewBox(e)
	if !ok {
		return curve.Scaling(1, 1)
	}
	size := box.Size()
	room = geometry.Point{X: cmp.Or(room.X, size.X), Y: cmp.Or(room.Y, size.Y)}
	x, y := room.X/size.X, room.Y/size.Y
	if e.attributes["preserveAspectRatio"] != "none" {
		x, y = min(x, y), min(x, y)
	}
	return curve.Moving(box.Lo.Add(size.Times(0.5)).Times(-1)).Then(curve.Scaling(x, y)).Then(curve.Moving(room.Times(0.5)))
}

func (f *svg) use(e *element, c context) error {
	id, isOwn := strings.CutPrefix(e.attributes["href"], "#")
	used := f.byID[id]
	if !isOwn || used == nil {
		from := &source{style{layer: c.layer, hidden: c.hidden, colour: c.style.paint("stroke")}, e.name, e.line}
		f.unread = append(f.unread, unread{from, fmt.Errorf("needs %.40q, which is not in the file; delete it", e.attributes["href"])})
		return nil
	}
	if c.to = curve.Moving(f.pair(e, "x", "y")).Then(c.to); used.name == "symbol" {
		c.to = fitted(used, f.pair(e, "width", "height")).Then(c.to)
	}
	return f.draw(used, c)
}

// shape adds an element if it is a path, a shape or text.
func (f *svg) shape(e *element, c context) error {
	line, fill := c.style.paint("stroke"), c.style.paint("fill")
	if line+fill == "" || c.style["visibility"] == "hidden" || c.style["visibility"] == "collapse" {
		return nil
	}
	from := &source{style{
		layer: c.layer, hidden: c.hidden, colour: cmp.Or(line, fill), ownColour: true,
		filled: line == "" && e.name != "text" && e.name != "line", dashed: line != "" && strings.ContainsAny(c.style["stroke-dasharray"], "123456789"),
	}, e.name, e.line}
	if size := f.pair(e, "width", "height"); e.name == "rect" && from.filled && fill == "white" && size.Sub(f.page).Len() <= f.page.Len()/100 {
		return nil // the page's background
	}
	curves, err := f.curvesOf(e, c.style, from.filled)
	if errors.Is(err, errTooMany) {
		return err
	} else if err != nil {
		f.unread, curves = append(f.unread, unread{from, err}), nil
	}
	return f.add(from, c.to, curves...)
}

func (f *svg) curvesOf(e *element, style properties, fills bool) ([]curve.Curve, error) {
	switch e.name {
	case "path":
		return parsePath(e.attributes["d"], fills)
	case "polyline", "polygon":
		if e.attributes["points"] == "" {
			return nil, nil
		}
		return parsePath("M"+e.attributes["points"], fills || e.name == "polygon")
	case "line":
		return []curve.Curve{curve.Line(f.pair(e, "x1", "y1"), f.pair(e, "x2", "y2"))}, nil
	case "rect":
		return rectangle(f.pair(e, "x", "y"), f.pair(e, "width", "height"), f.pair(e, "rx", "ry"))
	case "circle", "ellipse":
		if radii := cmp.Or(f.pair(e, "rx", "ry"), f.pair(e, "r", "r")); radii.X > 0 && radii.Y > 0 {
			return []curve.Curve{curve.Ellipse(f.pair(e, "cx", "cy"), geometry.Point{X: radii.X}, geometry.Point{Y: radii.Y}, 0, 360)}, nil
		}
	case "text":
		const capitals = 0.7 // their height, for the font's size
		at, height := f.pair(e, "x", "y"), capitals*cmp.Or(pixels(style["font-size"], 0), 12)
		if text := plainText(e.content()); text != "" {
			across := map[string]float64{"middle": 0.5, "end": 1}[style["text-anchor"]]
			return []curve.Curve{textAt(text, at, geometry.Point{X: height}, geometry.Point{Y: -height}, across, 0)}, nil
		}
	}
	return nil, nil
}

func rectangle(at, size, round geometry.Point) ([]curve.Curve, error) {
	if size.X <= 0 || size.Y <= 0 {
		return nil, nil
	}
	x, y := min(max(cmp.Or(round.X, round.Y), 0), size.X/2), min(max(cmp.Or(round.Y, round.X), 0), size.Y/2)
	corner := fmt.Sprintf("a%g %g 0 0 1", x, y)
	return parsePath(fmt.Sprintf("M%g %g h%g %s %g %g v%g %s %g %g h%g %s %g %g v%g %s %g %gz", at.X+x, at.Y,
		size.X-2*x, corner, x, y, size.Y-2*y, corner, -x, y, 2*x-size.X, corner, -x, -y, 2*y-size.Y, corner, x, -y), true)
}
