package formats

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/drawing"
)

// dxfLayers holds each layer with its AutoCAD colour number.
var dxfLayers = []struct {
	name   string
	colour int
}{{"0", 7}, {"SHEET", 8}, {"PIECES", 5}, {"CUTS", 6}, {"REMNANTS", 3}, {"DEFECTS", 1}, {"TEXT", 7}}

var layerOf = map[string]string{"sheet": "SHEET", "remnant": "REMNANTS", "pile": "PIECES", "piece": "PIECES"}

// dxf writes release 12, which every CAD program and machine reads.
type dxf struct {
	*bufio.Writer
	origin float64 // the y of the sheet being drawn
}

// writeDXF draws the first layout at the origin, and each of the others below the one before.
func writeDXF(w io.Writer, job domain.Job, plan domain.Plan) error {
	f := &dxf{Writer: bufio.NewWriter(w)}
	f.tags("0 SECTION", "2 HEADER", "9 $ACADVER", "1 AC1009", "9 $DWGCODEPAGE", "3 ANSI_1252", "0 ENDSEC")
	f.tags("0 SECTION", "2 TABLES", "0 TABLE", "2 LTYPE", "70 1", "0 LTYPE", "2 CONTINUOUS", "70 0", "3 Solid", "72 65", "73 0", "40 0", "0 ENDTAB")
	f.tags("0 TABLE", "2 LAYER", "70 "+strconv.Itoa(len(dxfLayers)))
	for _, layer := range dxfLayers {
		f.tags("0 LAYER", "2 "+layer.name, "70 0", "62 "+strconv.Itoa(layer.colour), "6 CONTINUOUS")
	}
	f.tags("0 ENDTAB", "0 ENDSEC", "0 SECTION", "2 ENTITIES")
	for i, d := range drawing.ToScale(job, plan.Layouts) {
		width, height := d.Width, d.Height
		if i > 0 {
			f.origin -= height + math.Ceil(d.Scale()/10)
		}
		f.caption(drawing.Caption{
			At: drawing.Point{X: width / 2, Y: height + d.Scale()/40}, Size: d.Scale() / 50,
			Lines: []string{fmt.Sprintf("%d. %s (%s)", i+1, d.Title, job.Unit)},
		})
		for _, figure := range d.Figures() {
			f.shape(layerOf[figure.Kind], figure.Shape)
		}
		for _, note := range d.Notes {
			f.caption(note)
		}
		for _, defect := range d.Defects {
			f.shape("DEFECTS", defect)
		}
		for _, c := range d.Cuts {
			f.tags("0 LINE", "8 CUTS")
			f.point(0, c.Ends[0])
			f.point(1, c.Ends[1])
		}
	}
	f.tags("0 ENDSEC", "0 EOF")
	return f.Flush()
}

// tags writes pairs, each given as a group code, a space and a value. Flush reports any error.
func (f *dxf) tags(tags ...string) {
	for _, tag := range tags {
		code, value, _ := strings.Cut(tag, " ")
		fmt.Fprintf(f, "%3s\r\n%s\r\n", code, value)
	}
}

// point writes an entity's nth point.
func (f *dxf) point(n int, p drawing.Point) {
	f.tags(fmt.Sprintf("1%d %s", n, decimal(p.X)), fmt.Sprintf("2%d %s", n, decimal(f.origin+p.Y)), fmt.Sprintf("3%d 0", n))
}

func decimal(x float64) string {
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', 9, 64), "0"), ".")
}

func (f *dxf) shape(layer string, s drawing.Shape) {
	for _, ring := range s.Rings() {
		f.tags("0 POLYLINE", "8 "+layer, "66 1", "10 0", "20 0", "30 0", "70 1")
		for _, p := range ring {
			f.tags("0 VERTEX", "8 "+layer)
			f.point(0, p)
		}
		f.tags("0 SEQEND", "8 "+layer)
	}
	f.caption(s.Caption)
}

func (f *dxf) caption(c drawing.Caption) {
	const capitals = 0.65 // DXF gives the height of these, and its stock font is wide
	for i, line := range c.Lines {
		f.tags("0 TEXT", "8 TEXT")
		f.point(0, c.Line(i))
		f.tags("40 "+decimal(capitals*c.Size), "1 "+dxfText(line))
		if c.Turned {
			f.tags("50 90")
		}
		f.tags("72 1")
		f.point(1, c.Line(i))
		f.tags("73 2")
	}
}

// dxfText escapes all that is not ASCII, and what a CAD program would take for a control code.
func dxfText(text string) string {
	var out strings.Builder
	for _, u := range utf16.Encode([]rune(text)) {
		if u > '~' || u == '\\' || u == '^' || u == '%' && strings.Contains(text, "%%") {
			fmt.Fprintf(&out, `\U+%04X`, u)
		} else {
			out.WriteByte(byte(u))
		}
	}
	return out.String()
}
