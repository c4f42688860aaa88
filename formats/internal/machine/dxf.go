package machine

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/view/contour"
	"github.com/cutplan/cutplan/internal/view/drawing"
	"github.com/cutplan/cutplan/internal/view/trait"
)

// dxf writes release 12, which every CAD program and machine reads, or else release 2000.
type dxf struct {
	*bufio.Writer
	modern  bool    // release 2000
	handles int     // given out so far
	model   string  // the handle of the model space
	origin  float64 // the y of the sheet being drawn
}

// WriteDXF draws the layouts to scale. A piece that has curves is drawn by its curves. Where a tool runs round each piece, the lines
// are in the order of cutting.
func WriteDXF(w io.Writer, job domain.Job, plan domain.Plan) error {
	layers := layersOf(job)
	f := &dxf{Writer: bufio.NewWriter(w), modern: needsRelease2000(job, layers)}
	f.begin(job, layers)
	router, isRouted := routerOf(job, domain.Cutter{}), trait.Of(job.Process).HasCutter
	for d, origin := range sheets(job, plan) {
		if err := f.Flush(); err != nil { // so that no more is drawn for a writer that has failed
			return err
		}
		f.origin = origin
		f.caption(title(d))
		var lines []contour.Line
		if isRouted {
			lines = router.Lines(d.Layout)
		}
		for _, figure := range d.Figures() {
			if figure.Piece == nil || !isRouted && figure.Piece.Item.Curves == nil {
				f.shape(layerOfKind[figure.Kind], figure.Shape)
			} else if f.caption(figure.Caption); !isRouted {
				lines = append(lines, figure.Piece.Lines()...)
			}
		}
		for _, line := range lines {
			f.curve(layerOf(line.Layer, line.Mark), line.Curve)
		}
		for _, note := range d.Notes {
			f.caption(note)
		}
		for _, defect := range d.Defects {
			f.shape(defectLayer, defect)
		}
		for _, c := range d.Cuts {
			f.curve(cutLayer, curve.Line(c.Ends[:]...))
		}
	}
	f.end()
	return f.Flush()
}

var oldLayerName = regexp.MustCompile(`^[\w$-]{1,31}$`)

// needsRelease2000 reports whether the job has a spline, an ellipse or a layer's name that release 12 cannot hold.
func needsRelease2000(job domain.Job, layers []layer) bool {
	return slices.ContainsFunc(layers, func(l layer) bool { return !oldLayerName.MatchString(l.name) }) ||
		slices.ContainsFunc(job.Items, func(it domain.Item) bool {
			return slices.ContainsFunc(contour.Lines(it, curve.Scaling(1, 1)), func(l contour.Line) bool {
				return l.Kind == curve.Spline || l.Kind == curve.Arc && l.Axes().Ratio != 1
			})
		})
}

// tags writes pairs, each given as a group code, a space and a value. Flush reports any error.
func (f *dxf) tags(tags ...string) {
	for _, tag := range tags {
		code, value, _ := strings.Cut(tag, " ")
		fmt.Fprintf(f, "%3s\r\n%s\r\n", code, value)
	}
}

// modernTags writes tags only in release 2000.
func (f *dxf) modernTags(tags ...string) {
	if f.modern {
		f.tags(tags...)
	}
}

func (f *dxf) numbers(code string, numbers ...float64) {
	for _, n := range numbers {
		f.tags(code + " " + strconv.FormatFloat(n, 'f', -1, 64))
	}
}

// point writes an entity's nth point.
func (f *dxf) point(n int, p drawing.Point) { f.vector(n, drawing.Point{X: p.X, Y: f.origin + p.Y}) }

func (f *dxf) vector(n int, p drawing.Point) {
	f.tags(fmt.Sprintf("1%d %s", n, curve.Decimal(p.X)), fmt.Sprintf("2%d %s", n, curve.Decimal(p.Y)), fmt.Sprintf("3%d 0", n))
}

func (f *dxf) entity(kind, layer, class string) {
	f.object(kind, f.model, "AcDbEntity")
	f.tags("8 " + dxfText(layer))
	f.modernTags("100 " + class)
}

func (f *dxf) shape(layer string, s drawing.Shape) {
	for _, ring := range s.Rings() {
		f.polyline(layer, curve.Curve{Kind: curve.Polyline, Points: ring, Closed: true})
	}
	f.caption(s.Caption)
}

func (f *dxf) curve(layer string, c curve.Curve) {
	switch {
	case c.Kind == curve.Arc:
		f.arc(layer, c)
	case c.Kind == curve.Spline:
		f.spline(layer, c.Clamped())
	case c.Kind == curve.Text:
		f.text(layer, c)
	case c.IsStraight() && len(c.Points) == 2:
		f.entity("LINE", layer, "AcDbLine")
		f.point(0, c.Points[0])
		f.point(1, c.Points[1])
	default:
		f.polyline(layer, c)
	}
}

func (f *dxf) polyline(layer string, c curve.Curve) {
	flags := "70 0"
	if c.Closed {
		flags = "70 1"
	}
	if f.modern {
		f.entity("LWPOLYLINE", layer, "AcDbPolyline")
		f.tags("90 "+strconv.Itoa(len(c.Points)), flags)
	} else {
		f.entity("POLYLINE", layer, "")
		f.tags("66 1", "10 0", "20 0", "30 0", flags)
	}
	for i, p := range c.Points {
		if f.modern {
			f.tags("10 "+curve.Decimal(p.X), "20 "+curve.Decimal(f.origin+p.Y))
		} else {
			f.entity("VERTEX", layer, "")
			f.point(0, p)
		}
		if c.Bulge(i) != 0 {
			f.numbers("42", c.Bulge(i))
		}
	}
	if !f.modern {
		f.entity("SEQEND", layer, "")
	}
}

func (f *dxf) arc(layer string, c curve.Curve) {
	axes := c.Axes()
	if axes.Ratio != 1 {
		from, to := axes.From, math.Mod(axes.From+c.Sweep, 360)
		if c.IsClosed() {
			from, to = 0, 360
		}
		f.entity("ELLIPSE", layer, "AcDbEllipse")
		f.point(0, c.Points[0])
		f.vector(1, axes.Major)
		f.numbers("40", max(axes.Ratio, 1e-6))
		f.numbers("41", from*math.Pi/180)
		f.numbers("42", to*math.Pi/180)
		return
	}
	if c.IsClosed() {
		f.entity("CIRCLE", layer, "AcDbCircle")
	} else {
		f.entity("ARC", layer, "AcDbCircle")
	}
	f.point(0, c.Points[0])
	if f.tags("40 " + curve.Decimal(axes.Major.X)); !c.IsClosed() {
		f.modernTags("100 AcDbArc")
		f.tags("50 "+curve.Decimal(axes.From), "51 "+curve.Decimal(math.Mod(axes.From+c.Sweep, 360)))
	}
}

func (f *dxf) spline(layer string, c curve.Curve) {
	const planar, rational = 8, 4
	flags := planar
	if len(c.Weights) > 0 {
		flags |= rational
	}
	f.entity("SPLINE", layer, "AcDbSpline")
	f.tags("210 0", "220 0", "230 1", "70 "+strconv.Itoa(flags), "71 "+strconv.Itoa(c.Degree), "72 "+strconv.Itoa(len(c.Knots)), "73 "+strconv.Itoa(len(c.Points)), "74 0")
	f.numbers("40", c.Knots...)
	f.numbers("41", c.Weights...)
	for _, p := range c.Points {
		f.point(0, p)
	}
}

// text writes what is marked on a piece. On a mirrored piece it is mirrored too.
func (f *dxf) text(layer string, c curve.Curve) {
	along, up := c.Points[1].Sub(c.Points[0]), c.Points[2].Sub(c.Points[0])
	f.entity("TEXT", layer, "AcDbText")
	f.point(0, c.Points[0])
	f.tags("40 "+curve.Decimal(up.Len()), "1 "+dxfText(c.Text), "50 "+curve.Decimal(along.Degrees()))
	if along.Cross(up) < 0 {
		f.tags("71 4") // upside down
	}
	f.modernTags("100 AcDbText")
}

func (f *dxf) caption(c drawing.Caption) {
	const capitals = 0.65 // DXF gives the height of capitals, and its standard font is wide
	for i, line := range c.Lines {
		f.entity("TEXT", textLayer, "AcDbText")
		f.point(0, c.Line(i))
		f.tags("40 "+curve.Decimal(capitals*c.Size), "1 "+dxfText(line))
		if c.Turned {
			f.tags("50 90")
		}
		f.tags("72 1")
		f.point(1, c.Line(i))
		f.modernTags("100 AcDbText")
		f.tags("73 2")
	}
}

// dxfText escapes all that is not ASCII, and what a CAD program would take for a control code.
func dxfText(text string) string {
	var out strings.Builder
	for _, u := range utf16.Encode([]rune(text)) {
		if isControl := u == '\\' || u == '^' || u == '%' && strings.Contains(text, "%%"); isControl || u > '~' {
			fmt.Fprintf(&out, `\U+%04X`, u)
		} else {
			out.WriteByte(byte(u))
		}
	}
	return out.String()
}
