package drawing

import (
	"fmt"
	"hash/fnv"
	"html"
	"math"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
)

// Colour is red, green and blue.
type Colour [3]int

func (c Colour) String() string { return fmt.Sprintf("#%02x%02x%02x", c[0], c[1], c[2]) }

// The colours of a drawing. Each thing also has a caption or an outline of its own, so none is told by colour alone.
var (
	Waste   = Colour{0xb9, 0xbe, 0xc4}
	Remnant = Colour{0xf4, 0xf8, 0xf0}
	Defect  = Colour{0xc6, 0x14, 0x14}
	Mark    = Colour{0x00, 0x78, 0x8c}
	Band    = Colour{0xa8, 0x4b, 0x00}
	Block   = Colour{0x1f, 0x3f, 0xc8}
	Ink     = Colour{0x14, 0x1c, 0x26}

	tints = []Colour{
		{0xcf, 0xe6, 0xfa}, {0xfd, 0xe7, 0xc0}, {0xd3, 0xf0, 0xd8}, {0xf6, 0xd9, 0xe6},
		{0xe2, 0xdc, 0xf8}, {0xfb, 0xf5, 0xbd}, {0xc9, 0xf0, 0xef}, {0xf8, 0xd8, 0xcb},
	}
)

// tinter chooses the light colour of each piece. The pieces of a stack share a colour on every
// layout. On one layout, so do the pieces of an item that has an outline or is ordered by area.
type tinter map[domain.PieceID]int

func (t tinter) tint(p Piece) Colour {
	item := domain.ItemOf(p.Piece)
	if _, seen := t[item]; !seen && (p.Item.ID != p.Piece || p.Item.Outline != nil) {
		t[item] = len(t)
	}
	if p.Item.Stack == "" {
		return tints[t[item]%len(tints)]
	}
	return tintOf(p.Item.Stack)
}

// Tint returns the nth light colour. Past the first few they are darker, and each hue lies far from the last.
func Tint(n int) (c Colour) {
	if n < len(tints) {
		return tints[n]
	}
	const goldenTurn = 0.381966
	for i := range c {
		c[i] = 195 - 12*(n%3) + int(48*math.Cos(2*math.Pi*(float64(n)*goldenTurn-float64(i)/3)))
	}
	return c
}

func tintOf(name string) Colour {
	h := fnv.New32a()
	h.Write([]byte(name))
	return tints[h.Sum32()%uint32(len(tints))]
}

// SVG returns the drawing as one svg element, with the given attributes added.
// The classes and data attributes are for the pages' scripts.
func (d Drawing) SVG(attributes string) string {
	c := canvas{height: d.Height}
	stroke := d.Scale() / 900
	c.printf(`<svg viewBox="0 0 %s %s" role="img" aria-label="%s" overflow="visible" font-family="DejaVu Sans, Verdana, sans-serif" text-anchor="middle" %s>`,
		number(d.Width), number(d.Height), html.EscapeString(d.Title), attributes)
	c.printf(`<g stroke="%s" stroke-width="%s">`, Ink, number(stroke))
	figures := d.Figures()
	for _, f := range figures {
		piece := ""
		if f.Kind == "piece" {
			piece = fmt.Sprintf(` data-piece="%s"`, html.EscapeString(string(f.Piece.Piece)))
			if f.Piece.block > 0 {
				piece += fmt.Sprintf(` data-block="%d"`, f.Piece.block)
			}
		}
		c.polygon(f.Shape, fmt.Sprintf(`class="%s"%s fill="%s"`, f.Kind, piece, f.Fill))
	}
	c.laying(d, stroke)
	for _, mark := range d.Marks() {
		c.printf(`<polyline class="mark" fill="none" stroke="%s" points="%s"/>`+"\n", Mark, c.points(mark))
	}
	for _, band := range d.Bands() {
		c.printf(`<polyline class="band" stroke="%s" stroke-width="%s" points="%s"/>`+"\n", Band, number(3*stroke), c.points(band))
	}
	for _, cut := range d.Cuts {
		c.printf(`<line class="cut" x1="%s" y1="%s" x2="%s" y2="%s"/>`+"\n",
			number(cut.Ends[0].X), number(c.height-cut.Ends[0].Y), number(cut.Ends[1].X), number(c.height-cut.Ends[1].Y))
	}
	for _, frame := range d.Blocks {
		c.printf(`<polyline class="block" fill="none" stroke="%s" stroke-width="%s" points="%s"/>`+"\n", Block, number(4*stroke), c.points(frame))
	}
	for _, p := range d.Pieces {
		if p.Broken {
			c.polygon(p.Shape, fmt.Sprintf(`class="broken" fill="%s" fill-opacity="0.3" stroke="%[1]s" stroke-width="%s"`, Defect, number(4*stroke)))
			low, high := p.Bounds()
			for _, ends := range [][]Point{{low, high}, {{X: low.X, Y: high.Y}, {X: high.X, Y: low.Y}}} {
				c.printf(`<polyline stroke="%s" stroke-width="%s" points="%s"/>`+"\n", Defect, number(3*stroke), c.points(ends))
			}
		}
		if p.Marked {
			c.polygon(p.Shape, fmt.Sprintf(`class="marked" fill="none" stroke="#d4007a" stroke-width="%s" stroke-dasharray="%s"`, number(5*stroke), number(10*stroke)))
		}
	}
	c.printf(`</g><g fill="%s">`, Ink)
	for _, f := range figures {
		c.caption(f.Caption)
	}
	for _, note := range d.Notes {
		c.caption(note)
	}
	c.printf(`</g><g stroke="%s" stroke-width="%s">`, Defect, number(2.5*stroke))
	for _, defect := range d.Defects {
		c.polygon(defect, fmt.Sprintf(`class="defect" fill="%s"`, Defect))
		if centre, radius, needed := d.Ring(defect); needed {
			c.printf(`<circle cx="%s" cy="%s" r="%s" fill="none"/>`+"\n", number(centre.X), number(c.height-centre.Y), number(radius))
		}
	}
	c.path(d, stroke)
	c.printf("</g></svg>\n")
	return c.String()
}

// path draws the tool's strokes, each with a dot where it begins, and its travel.
func (c *canvas) path(d Drawing, stroke float64) {
	for i, points := range d.Strokes {
		c.printf(`<polyline class="stroke" fill="none" stroke="%s" stroke-width="%s" points="%s"/>`, Band, number(stroke), c.points(points))
		c.printf(`<polyline class="travel" stroke="#0b4fd6" stroke-width="%s" stroke-dasharray="%s" points="%s"/>`, number(1.2*stroke), number(3*stroke), c.points(d.Travel[i]))
		c.printf(`<circle cx="%s" cy="%s" r="%s" stroke="none" fill="#0b4fd6"/>`+"\n", number(points[0].X), number(c.height-points[0].Y), number(1.6*stroke))
	}
}

// canvas writes SVG. It flips y, which runs up in a drawing and down in SVG.
type canvas struct {
	strings.Builder
	height float64
}

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(c, format, args...) }

// Points returns a shape's outline as the SVG of this drawing has it.
func (d Drawing) Points(s Shape) string { return (&canvas{height: d.Height}).points(s.Outline) }

func (c *canvas) polygon(s Shape, attributes string) {
	if len(s.Holes) == 0 {
		c.printf(`<polygon %s points="%s"/>`+"\n", attributes, c.points(s.Outline))
		return
	}
	c.printf(`<path %s fill-rule="evenodd" d="`, attributes)
	for _, ring := range s.Rings() {
		c.printf("M%sZ", c.points(ring))
	}
	c.printf(`"/>` + "\n")
}

func (c *canvas) points(ring []Point) string {
	points := make([]string, len(ring))
	for i, p := range ring {
		points[i] = number(p.X) + "," + number(c.height-p.Y)
	}
	return strings.Join(points, " ")
}

// caption writes text at a fixed font size and scales it, since browsers round font sizes and enforce a minimum.
func (c *canvas) caption(caption Caption) {
	turn := ""
	if caption.Turned {
		turn = " rotate(-90)"
	}
	for i, line := range caption.Lines {
		at, weight := caption.Line(i), ""
		if i == 0 {
			weight = ` font-weight="bold"`
		}
		c.printf(`<text transform="translate(%s %s)%s scale(%s)" y="35" font-size="100"%s>%s</text>`+"\n",
			number(at.X), number(c.height-at.Y), turn, number(caption.Size/100), weight, html.EscapeString(line))
	}
}

func number(x float64) string { return strconv.FormatFloat(x, 'f', -1, 32) }
