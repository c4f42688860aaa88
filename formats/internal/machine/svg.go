package machine

import (
	"bufio"
	"cmp"
	"fmt"
	"html"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/view/drawing"
)

// svgColours holds the colour of each AutoCAD number.
var svgColours = []string{1: "#ff0000", 2: "#ffff00", 3: "#00ff00", 4: "#00b0b0", 5: "#0000ff", 6: "#ff00ff", 7: "#000000", 8: "#808080"}

// nest gathers the elements of each layer, by its name in upper case.
type nest struct {
	layers    map[string]*strings.Builder
	tolerance float64
	origin    float64 // the y of the sheet being drawn
	bounds    geometry.Box
}

// WriteSVG draws a nest at its true size, with the layers of the DXF file, so that a laser cutter can take it.
// The captions, which include some lines above the first sheet, are on a layer of their own.
func WriteSVG(w io.Writer, job domain.Job, plan domain.Plan, heading []string) error {
	millimetres, isReal := table.Scale(job.Unit, "mm")
	layers, n := layersOf(job), nest{layers: map[string]*strings.Builder{}, tolerance: 0.001 / millimetres}
	for _, l := range layers {
		n.layers[strings.ToUpper(l.name)] = &strings.Builder{}
	}
	for d, origin := range sheets(job, plan) {
		n.origin = origin
		n.sheet(d)
	}
	scale := cmp.Or(max(n.bounds.Hi.X, 1.6*n.bounds.Hi.Y), 200/millimetres)
	n.origin, n.bounds.Hi.Y = 0, n.bounds.Hi.Y+scale/20
	for _, line := range slices.Backward(heading) {
		n.bounds.Hi.X = max(n.bounds.Hi.X, 0.6*scale/70*float64(utf8.RuneCountInString(line)))
		n.printf(textLayer, `<text transform="translate(0 %s) scale(%s)" font-size="100" text-anchor="start">%s</text>`,
			curve.Decimal(-n.bounds.Hi.Y), curve.Decimal(scale/7000), html.EscapeString(line))
		n.bounds.Hi.Y += scale / 50
	}
	page, unit := n.bounds.Grow(scale/50), ""
	if isReal {
		unit = "mm"
	}
	out, size := bufio.NewWriter(w), page.Size()
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" width="%s" height="%s" viewBox="%s %s %s %s"`+
		` font-family="DejaVu Sans, Verdana, sans-serif" text-anchor="middle" fill="none" stroke-width="%s">`+"\n",
		curve.Decimal(size.X*millimetres)+unit, curve.Decimal(size.Y*millimetres)+unit,
		curve.Decimal(page.Lo.X), curve.Decimal(-page.Hi.Y), curve.Decimal(size.X), curve.Decimal(size.Y), curve.Decimal(scale/2000))
	for _, l := range layers {
		paint := fmt.Sprintf(`stroke="%s" color="%[1]s"`, svgColours[l.colour])
		if l.name == textLayer {
			paint = `fill="#000000"`
		}
		if body := n.layers[strings.ToUpper(l.name)]; body.Len() > 0 {
			fmt.Fprintf(out, `<g inkscape:groupmode="layer" inkscape:label="%s" %s>`+"\n%s</g>\n", html.EscapeString(l.name), paint, body)
		}
	}
	fmt.Fprint(out, "</svg>\n")
	return out.Flush()
}

func (n *nest) printf(layer, format string, args ...any) {
	fmt.Fprintf(n.layers[strings.ToUpper(layer)], format+"\n", args...)
}

// onPage takes a place on the sheet to one on the page, where y runs down.
func (n *nest) onPage() curve.Transform {
	return curve.Moving(geometry.Point{Y: n.origin}).Then(curve.Scaling(1, -1))
}

func (n *nest) sheet(d drawing.Drawing) {
	n.bounds = geometry.Ring{n.bounds.Lo, n.bounds.Hi, {Y: n.origin}, {X: d.Width, Y: n.origin + d.Height}}.Bounds()
	d.Title = strings.TrimSuffix(d.Title+", "+string(d.Layout.State), ", ")
	n.caption(title(d))
	for _, f := range d.Figures() {
		attributes := fmt.Sprintf(`class="%s"`, f.Kind)
		if f.Piece != nil {
			attributes += fmt.Sprintf(` data-piece="%s"`, html.EscapeString(string(f.Piece.Piece)))
		}
		if n.caption(f.Caption); f.Piece != nil && f.Piece.Item.Curves != nil {
			n.piece(*f.Piece, attributes)
		} else {
			n.shape(layerOfKind[f.Kind], f.Shape, attributes)
		}
	}
	for _, defect := range d.Defects {
		n.shape(defectLayer, defect, `class="defect"`)
	}
}

func (n *nest) shape(layer string, s drawing.Shape, attributes string) {
	var rings []curve.Curve
	for _, ring := range s.Rings() {
		rings = append(rings, curve.Curve{Kind: curve.Polyline, Points: ring, Closed: true}.Transformed(n.onPage())...)
	}
	n.printf(layer, `<path %s d="%s"/>`, attributes, curve.PathData(rings, n.tolerance))
}

// piece writes a path for each layer on which a piece has curves. The attributes go to the path with the outline, which is the piece's last curve.
func (n *nest) piece(p drawing.Piece, attributes string) {
	var order []string
	curves := map[string][]curve.Curve{}
	for _, line := range p.Lines() {
		layer, c := layerOf(line.Layer, line.Mark), line.Transformed(n.onPage())[0]
		if c.Kind == curve.Text {
			n.text(layer, c)
			continue
		}
		if len(order) == 0 || order[len(order)-1] != layer {
			order = append(slices.DeleteFunc(order, func(l string) bool { return l == layer }), layer)
		}
		curves[layer] = append(curves[layer], c)
	}
	for _, layer := range slices.Backward(order) {
		n.printf(layer, `<path %s d="%s"/>`, attributes, curve.PathData(curves[layer], n.tolerance))
		attributes = fmt.Sprintf(`data-of="%s"`, html.EscapeString(string(p.Piece)))
	}
}

// text writes what is marked on a piece, in a font whose capitals are 70 high.
func (n *nest) text(layer string, c curve.Curve) {
	along, down := c.Points[1].Sub(c.Points[0]).Times(1.0/70), c.Points[0].Sub(c.Points[2]).Times(1.0/70)
	n.printf(layer, `<text transform="matrix(%g %g %g %g %g %g)" font-size="100" text-anchor="start" stroke="none" fill="currentColor">%s</text>`,
		along.X, along.Y, down.X, down.Y, c.Points[0].X, c.Points[0].Y, html.EscapeString(c.Text))
}

func (n *nest) caption(c drawing.Caption) {
	turn := ""
	if c.Turned {
		turn = " rotate(-90)"
	}
	for i, line := range c.Lines {
		at := n.onPage().Apply(c.Line(i))
		n.printf(textLayer, `<text transform="translate(%s %s)%s scale(%s)" y="35" font-size="100">%s</text>`,
			curve.Decimal(at.X), curve.Decimal(at.Y), turn, curve.Decimal(c.Size/100), html.EscapeString(line))
	}
}
