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
	drawn int // elements so far
	// takesFaint says to draw the lines that a browser would not show, for want of a width or a colour.
	takesFaint     bool
	clipped, faint tally
}

// context is what an element inherits from the elements around it.
type context struct {
	to       curve.Transform
	viewport geometry.Point // the size that percentages are of
	style    properties
	fontSize float64
	layer    string
	hidden   bool
	within   []*element
	// Nothing is shown beyond the lines of clip, which are in the drawing's coordinates. There may be other clipping too.
	clip         []geometry.Line
	mayBeClipped bool
	// measuring says that shapes are drawn only to learn their bounds.
	measuring bool
}

func parseSVG(d *drawing, data []byte) error {
	text, _, err := table.Decode(d.name, data, d.options.Encoding)
	if err != nil {
		return err
	}
	root, err := d.parseElements(text)
	if err != nil {
		return err
	}
	f := &svg{drawing: d, byID: map[string]*element{}}
	root.visit(func(e *element) {
		if id := e.attributes["id"]; id != "" && f.byID[id] == nil {
			f.byID[id] = e
		}
	})
	f.readSheet(root)
	d.yDown = true
	c := f.measure(root, text)
	err = f.draw(root, c)
	// Some programs give a hairline no width. If nothing else is drawn, such lines must be what is meant.
	if err == nil && f.faint.count > 0 && !slices.ContainsFunc(f.strokes, func(s stroke) bool { return s.Kind != curve.Text }) {
		f.takesFaint, f.faint, f.strokes, f.unread = true, tally{}, nil, nil
		err = f.draw(root, c)
	}
	f.clipped.tell(d.warnf)
	f.faint.tell(d.warnf)
	return err
}

func (f *svg) draw(e *element, c context) error {
	if f.drawn++; f.drawn > maxElements {
		return errTooMany
	} else if !f.spend(2*elementPrice + 30*e.size) {
		return f.exhausted
	}
	if len(c.within) > 4*maxDepth || slices.Contains(c.within, e) {
		return fmt.Errorf("line %d: the %.20s includes itself, or lies in more than %d others", e.line, e.name, 4*maxDepth)
	}
	c.style, c.within = f.styleOf(e, c.style), append(c.within, e)
	for _, value := range c.style {
		f.spend(50 + 30*len(value))
	}
	if size := c.pixels(c.style["font-size"], c.fontSize); size > 0 {
		c.fontSize = size
	}
	isLayer := f.nameLayer(e, &c)
	if c.style["display"] == "none" || c.style.isZero("opacity") && !c.measuring {
		if c.hidden = true; !isLayer || c.measuring {
			return nil
		}
	}
	own, err := f.transformOf(e, c)
	if err != nil {
		return fmt.Errorf("line %d: the %.20s %w", e.line, e.name, err)
	}
	if e.name == "use" {
		own = curve.Moving(c.pair(e.attributes, "x", "y")).Then(own)
	}
	if c.to = own.Then(c.to); c.to.X.Cross(c.to.Y) == 0 {
		return nil
	}
	f.clipByPaths(&c)
	return f.drawContent(e, c)
}

// drawContent draws an element whose own style and transform are in the context.
func (f *svg) drawContent(e *element, c context) error {
	switch e.name {
	case "use":
		return f.use(e, c)
	case "svg", "g", "a", "switch", "symbol", "clipPath", "mask":
		return f.drawChildren(e, c)
	case "image", "foreignObject":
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
	if name = plainText(name); f.namesAUse(name) || isLayer && !f.namesAUse(c.layer) {
		c.layer = name
		return true
	}
	return false
}

// madeUpName matches the ids that programs give to groups.
var madeUpName = regexp.MustCompile(`^(?i)(g|p|group|surface|svg|XMLID)[-_ ]*[\d_-]+$`)

func (f *svg) drawChildren(e *element, c context) error {
	if (e.name == "svg" || e.name == "symbol") && len(c.within) > 1 {
		var hasRoom bool
		if c, hasRoom = c.inside(e); !hasRoom {
			return nil
		}
	}
	for _, child := range e.children {
		if !f.spend(100) {
			return f.exhausted
		}
		if !slices.Contains(drawable, child.name) || !f.applies(child) {
			continue
		}
		if err := f.draw(child, c); err != nil || e.name == "switch" {
			return err
		}
	}
	return nil
}

func (f *svg) use(e *element, c context) error {
	id, isOwn := strings.CutPrefix(e.attributes["href"], "#")
	used := f.byID[id]
	if !isOwn || used == nil {
		from := &source{style{layer: c.layer, hidden: c.hidden, colour: c.style.paint("stroke")}, e.name, e.line}
		f.unread = append(f.unread, unread{from, fmt.Errorf("needs %.40q, which is not in the file; delete it", e.attributes["href"])})
		return nil
	}
	if used.name != "symbol" && !slices.Contains(drawable, used.name) || !f.applies(used) {
		return nil
	}
	return f.draw(used, c)
}

// sourceOf returns the look of a path, a shape or text, or nil if it is not painted.
func (f *svg) sourceOf(e *element, c context) *source {
	line, fill := c.style.paint("stroke"), c.style.paint("fill")
	from := &source{style{
		layer: c.layer, hidden: c.hidden, colour: cmp.Or(line, fill), ownColour: true,
		filled: line == "" && e.name != "text" && e.name != "line", dashed: line != "" && strings.ContainsAny(c.style["stroke-dasharray"], "123456789"),
	}, e.name, e.line}
	isFaint := (fill == "" || e.name == "line") && (line == "" || c.style.isZero("stroke-width"))
	switch size := c.pair(e.attributes, "width", "height"); {
	case c.measuring:
		return from
	case from.colour == "" || c.style["visibility"] == "hidden" || c.style["visibility"] == "collapse":
		return nil
	case e.name == "rect" && from.filled && fill == "white" && size.Sub(c.viewport).Len() <= c.viewport.Len()/100:
		return nil // the page's background
	case isFaint && !f.takesFaint && !c.hidden && f.given[from.colour] == "":
		f.faint.addf("%v has no line that shows, and is left out; if it is to be cut, give --layer '%.40s=cut'", from, from.colour)
		return nil
	}
	return from
}

// shape adds an element if it is a path, a shape or text.
func (f *svg) shape(e *element, c context) error {
	// A few bytes of a path can make a curve, and a rectangle is drawn as a path.
	if !f.spend(4*elementPrice + regexpPrice*(len(e.attributes["d"])+len(c.style["d"])+len(c.style["stroke"])+len(c.style["fill"])+len(c.style["color"]))) {
		return f.exhausted
	}
	from := f.sourceOf(e, c)
	if from == nil {
		return nil
	}
	curves, err := f.curvesOf(e, c, from.filled)
	if errors.Is(err, errTooMany) {
		return err
	} else if err != nil {
		f.unread, curves = append(f.unread, unread{from, err}), nil
	}
	if !f.isShown(from, c, curves) {
		return nil
	}
	return f.add(from, c.to, curves...)
}

func (f *svg) curvesOf(e *element, c context, fills bool) ([]curve.Curve, error) {
	// A style may give the sizes of a rectangle, a circle or an ellipse, and the data of a path.
	styled := func(x, y string) geometry.Point {
		return c.pair(map[string]string{x: cmp.Or(c.style[x], e.attributes[x]), y: cmp.Or(c.style[y], e.attributes[y])}, x, y)
	}
	switch e.name {
	case "path":
		data := strings.Trim(strings.TrimPrefix(strings.TrimPrefix(c.style["d"], "none"), "path"), `("') `)
		if c.style["d"] == "" {
			data = e.attributes["d"]
		}
		return parsePath(data, fills)
	case "polyline", "polygon":
		if e.attributes["points"] == "" {
			return nil, nil
		}
		return parsePath("M"+e.attributes["points"], fills || e.name == "polygon")
	case "line":
		return []curve.Curve{curve.Line(c.pair(e.attributes, "x1", "y1"), c.pair(e.attributes, "x2", "y2"))}, nil
	case "rect":
		return rectangle(styled("x", "y"), styled("width", "height"), styled("rx", "ry"))
	case "circle":
		radius := c.pixels(cmp.Or(c.style["r"], e.attributes["r"]), c.viewport.Len()/math.Sqrt2)
		return ellipse(styled("cx", "cy"), radius, radius), nil
	case "ellipse":
		radii := styled("rx", "ry")
		if e.attributes["rx"] != "0" && e.attributes["ry"] != "0" { // a radius that is not given equals the other
			radii = geometry.Point{X: cmp.Or(radii.X, radii.Y), Y: cmp.Or(radii.Y, radii.X)}
		}
		return ellipse(styled("cx", "cy"), radii.X, radii.Y), nil
	case "text":
		const capitals = 0.7 // their height, for the font's size
		at, height := c.pair(e.attributes, "x", "y"), capitals*c.fontSize
		if text := plainText(e.content(&f.budget)); text != "" {
			across := map[string]float64{"middle": 0.5, "end": 1}[c.style["text-anchor"]]
			return []curve.Curve{textAt(text, at, geometry.Point{X: height}, geometry.Point{Y: -height}, across, 0)}, nil
		}
	}
	return nil, nil
}

func ellipse(centre geometry.Point, x, y float64) []curve.Curve {
	if x <= 0 || y <= 0 {
		return nil
	}
	return []curve.Curve{curve.Ellipse(centre, geometry.Point{X: x}, geometry.Point{Y: y}, 0, 360)}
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
