package cad

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// drawable lists the elements that show something where they stand.
var drawable = strings.Fields("a circle ellipse foreignObject g image line path polygon polyline rect svg switch text use")

// applies reports whether an element's conditions hold in a browser that is set to English.
func (f *svg) applies(e *element) bool {
	extensions, needsSome := e.attributes["requiredExtensions"]
	languages, isForSome := e.attributes["systemLanguage"]
	f.spend(30 * len(languages))
	isEnglish := func(tag string) bool { return strings.HasPrefix(strings.TrimSpace(tag)+"-", "en-") }
	return (!needsSome || extensions == "http://www.w3.org/1999/xhtml") && (!isForSome || slices.ContainsFunc(strings.Split(languages, ","), isEnglish))
}

// pointsOf returns points along all that an element draws, painted or not, in its own coordinates.
func (f *svg) pointsOf(e *element, c context) (points geometry.Ring) {
	strokes, unread, count := len(f.strokes), len(f.unread), f.points
	c.to, c.clip, c.measuring = curve.Scaling(1, 1), nil, true
	_ = f.drawContent(e, c) // any fault comes again when it is drawn
	for _, s := range f.strokes[strokes:] {
		points = append(points, f.roughly(s.Curve)...)
	}
	if f.strokes, f.unread, f.points = f.strokes[:strokes], f.unread[:unread], count; len(points) == 0 {
		return geometry.Ring{{}}
	}
	return points
}

// roughly returns points along a curve, near enough to tell what is shown of it.
func (f *svg) roughly(c curve.Curve) []geometry.Point {
	size := roughBounds(c).Size().Len()
	if c.Kind == curve.Text || size == 0 {
		return c.Points[:1]
	}
	return f.flattenBy((*curve.Flattener).Along, &curve.Flattener{Tolerance: size / 2000, Left: maxFlatPoints}, c)
}

// clipTo hides all that lies outside a box.
func (c *context) clipTo(box geometry.Box) {
	ring := box.Ring()
	for i, p := range ring {
		ring[i] = c.to.Apply(p)
	}
	middle := ring[0].Add(ring[2]).Times(0.5)
	c.clip = slices.Clip(c.clip)
	for a, b := range ring.Edges {
		edge := geometry.Through(a, b)
		if edge.Beyond(middle) > 0 {
			edge = edge.Flip()
		}
		c.clip = append(c.clip, edge)
	}
}

var reference = regexp.MustCompile(`^url\(\s*["']?#([^"')\s]+)`)

// clipByPaths applies an element's clipping path and its mask. Only their bounds are heeded, so any but a rectangle leaves a doubt.
func (f *svg) clipByPaths(c *context) {
	for _, name := range []string{"clip-path", "mask"} {
		if value := c.style[name]; value == "" || value == "none" || c.measuring {
			continue
		}
		id := reference.FindStringSubmatch(c.style[name])
		if id == nil {
			c.mayBeClipped = true
			continue
		}
		path := f.byID[id[1]]
		if path == nil || path.name != "clipPath" && path.name != "mask" || !f.spend(2*regexpPrice*(len(c.style[name])+path.size)) {
			continue
		}
		own, err := c.parseTransform(path.attributes["transform"], c.viewport, false)
		if err != nil || cmp.Or(path.attributes["clipPathUnits"], path.attributes["maskContentUnits"]) == "objectBoundingBox" {
			c.mayBeClipped = true
			continue
		}
		points, to := f.pointsOf(path, *c), c.to
		box := points.Bounds()
		if c.to = own.Then(to); box.Size().X > 0 && box.Size().Y > 0 {
			c.clipTo(box)
		}
		c.to, c.mayBeClipped = to, c.mayBeClipped || math.Abs(points.Area()) < 0.999*box.Size().X*box.Size().Y
	}
}

// isShown reports whether clipping leaves anything of some curves. It warns of curves that are partly hidden, since they are read whole.
func (f *svg) isShown(from *source, c context, curves []curve.Curve) bool {
	if len(c.clip) == 0 && !c.mayBeClipped {
		return true
	}
	var points geometry.Ring
	for _, own := range curves {
		if own.Check() != nil {
			return true // so that it is refused
		}
		for _, p := range f.roughly(own) {
			points = append(points, c.to.Apply(p))
		}
	}
	if len(points) == 0 || !f.spend(5*len(points)*len(c.clip)) {
		return true
	}
	near, isWhole := points.Bounds().Size().Len()/500, !c.mayBeClipped
	for _, edge := range c.clip {
		if !slices.ContainsFunc(points, func(p geometry.Point) bool { return edge.Beyond(p) <= near }) {
			return false
		}
		isWhole = isWhole && !slices.ContainsFunc(points, func(p geometry.Point) bool { return edge.Beyond(p) > near })
	}
	if !isWhole && !c.hidden && curves[0].Kind != curve.Text {
		f.clipped.addf("%v may be partly hidden by clipping, and is read whole", from)
	}
	return true
}

// offPageOption is the name by which --layer keeps the pieces that lie beside an SVG file's page.
const offPageOption = "off-page"

// onPage leaves out the pieces that lie beside the page, unless all do.
func (d *drawing) onPage(pieces []*piece) []*piece {
	isOff := func(p *piece) bool { return !p.bounds.Overlaps(d.page) }
	if d.page.Size().X == 0 || d.given[offPageOption] == cut || !slices.ContainsFunc(pieces, func(p *piece) bool { return !isOff(p) }) {
		return pieces
	}
	var off tally
	for _, p := range pieces {
		if isOff(p) && d.given[offPageOption] == "" {
			off.addf("%v lies beside the page, and is left out; if it is a piece, give --layer off-page=cut", p.first.from)
		}
	}
	off.tell(d.warnf)
	return slices.DeleteFunc(pieces, isOff)
}
