package formats

import (
	"encoding/binary"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/contour"
)

func box(tags string, x, y, width, height int) string {
	return fmt.Sprintf("0 LWPOLYLINE %s 70 1 10 %d 20 %d 10 %d 20 %[3]d 10 %[4]d 20 %d 10 %[2]d 20 %[5]d", tags, x, y, x+width, y+height)
}

// section returns one to put before the entities of a drawing.
func section(tags ...string) string {
	return strings.Join(strings.Fields("0 SECTION 2 "+strings.Join(tags, " ")+" 0 ENDSEC"), "\n") + "\n"
}

func page(attributes, body string) string {
	return `<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="i" xmlns:xlink="x" ` + attributes + ">" + body + "</svg>"
}

// inMM returns an SVG drawing in which a user unit is a millimetre, and shapes have a black line.
func inMM(body string) string {
	return page(`width="500mm" height="500mm" viewBox="0 0 500 500" fill="none" stroke="black"`, body)
}

// shapes puts the items in words, as "2 of 100 x 40, 1 holes, 3 marks". Sizes are to a millimetre.
func shapes(c Contents) string {
	var parts []string
	for _, it := range c.Job.Items {
		width, height := it.Extent()
		words := fmt.Sprintf("%d of %.0f x %.0f", max(it.Quantity, 1), width.Float(), height.Float())
		if len(it.Holes) > 0 {
			words += fmt.Sprintf(", %d holes", len(it.Holes))
		}
		if marks := slices.DeleteFunc(slices.Clone(it.Curves), func(c domain.Curve) bool { return !c.Mark }); len(marks) > 0 {
			words += fmt.Sprintf(", %d marks", len(marks))
		}
		parts = append(parts, strings.TrimSpace(words+" "+it.Label))
	}
	return strings.Join(parts, "; ")
}

var (
	plate  = box("", 0, 0, 100, 50)
	blocks = section("BLOCKS 0 BLOCK 2 Tab 10 10 20 0", tab, "0 ENDBLK 0 BLOCK 2 Pair 0 INSERT 2 TAB 0 INSERT 2 Tab 20 100 0 ENDBLK")
	sides  = lineOf(0, 0, 100, 0) + " " + lineOf(100, 0, 100, 50) + " " + lineOf(0, 50, 100, 50)
)

var drawings = map[string]struct {
	text, want, warning string
	options             Reader
}{
	"an ellipse": {text: drawn("0 ELLIPSE 10 5 20 5 11 0 21 50 40 0.4 41 0 42 6.283185307"), want: "1 of 40 x 100"},
	"a spline":   {text: drawn(sides, "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 0 20 0 10 -40 20 25 10 0 20 50"), want: "1 of 120 x 50"},
	"fit points": {text: drawn("0 SPLINE 70 1 11 50 21 0 11 0 21 50 11 -50 21 0 11 0 21 -50"), want: "1 of 100 x 100"},
	"blocks":     {text: blocks + drawn("0 INSERT 2 Pair 50 90", "0 INSERT 2 Tab 10 900 41 -2 42 0.5"), want: "2 of 40 x 120; 1 of 240 x 20"},
	"an array":   {text: blocks + drawn("0 INSERT 2 Tab 70 3 71 2 44 200 45 50"), want: "6 of 120 x 40"},
	"copies far apart": {
		text: section("BLOCKS 0 BLOCK 2 H 0 CIRCLE 40 1.5 0 ENDBLK 0 BLOCK 2 P", plate, "0 INSERT 2 H 10 9 20 9 70 9 44 7.1 0 ENDBLK") + drawn("0 INSERT 2 P 70 50 44 987.6"),
		want: "50 of 100 x 50, 9 holes",
	},
	"a code page":      {text: section("HEADER 9 $DWGCODEPAGE 3 ANSI_1251") + drawn(plate, "0 TEXT 10 5 20 5 40 2 1 \xcf\xee\xeb\xea\xe0"), want: "1 of 100 x 50 Полка"},
	"text from behind": {text: drawn(plate, box("", -100, 0, 90, 50), "0 TEXT 10 -50 20 5 40 2 230 -1 1 A"), want: "1 of 100 x 50 A; 1 of 90 x 50"},
	"unseen":           {text: section("TABLES 0 LAYER 2 A 290 0") + drawn(plate, box("60 1", -9, -9, 200, 200), box("8 A", 5, 5, 9, 9)), want: "1 of 100 x 50"},
	"a small gap":      {text: drawn(sides, lineOf(0, 50, 0, 0.09)), want: "1 of 100 x 50"},
	"a wide gap":       {text: drawn(sides, lineOf(0, 50, 0, 0.9)), want: "1 of 100 x 50", options: Reader{Join: "1"}},
	"lines overlap":    {text: drawn(sides, lineOf(0, 50, 0, 10), lineOf(0, 30, 0, 0)), want: "1 of 100 x 50"},
	"a fold":           {text: drawn(sides, lineOf(0, 50, 0, 0), lineOf(40, 0, 40, 50)), want: "1 of 100 x 50, 1 marks", warning: "runs across"},
	"a centre line":    {text: drawn(plate, lineOf(-5, 25, 105, 25)), want: "1 of 100 x 50, 1 marks"},
	"a stray line":     {text: drawn(plate, lineOf(0, 70, 100, 70)), want: "1 of 100 x 50", warning: "is left out"},
	"an open hole":     {text: drawn(plate, "0 ARC 10 50 20 25 40 10 50 0 51 358"), want: "1 of 100 x 50, 1 marks", warning: "--join 0.4"},
	"engraving":        {text: drawn(plate, box("8 LaserEtch", 5, 5, 30, 30), box("8 Gravur", 9, 9, 9, 9), box("8 DIM", 200, 0, 9, 9)), want: "1 of 100 x 50, 2 marks"},
	"overruled": {
		text: drawn(plate, box("8 Etch", 5, 5, 30, 30), box("62 5", 50, 5, 9, 9)), want: "1 of 100 x 50, 1 holes, 1 marks",
		options: Reader{Layers: []string{"etch=cut", "Blue=mark"}},
	},
	"red and blue":     {text: drawn(box("62 1", 0, 0, 100, 50), box("62 5", 5, 5, 9, 9)), want: "1 of 100 x 50, 1 marks"},
	"odd layers":       {text: drawn(plate, box("8 L2", 5, 5, 9, 9)), want: "1 of 100 x 50, 1 holes", warning: "--layer NAME=mark"},
	"a named frame":    {text: drawn(box("8 Border", -9, -9, 300, 300), plate), want: "1 of 100 x 50"},
	"a picture frame":  {text: drawn(box("8 Frame", 0, 0, 100, 50), "0 CIRCLE 8 Holes 10 20 20 20 40 5"), want: "1 of 100 x 50, 1 holes"},
	"a bare frame":     {text: drawn(box("", -9, -9, 300, 300), tab, tabHole, box("8 cut", 0, 99, 20, 20)), want: "1 of 120 x 40, 1 holes; 1 of 20 x 20", warning: "frame=cut"},
	"perhaps a frame":  {text: drawn(box("", -9, -9, 300, 200), plate), want: "1 of 300 x 200, 1 holes", warning: "frame=ignore"},
	"a frame, as told": {text: drawn(box("", -9, -9, 300, 200), plate), want: "1 of 100 x 50", warning: "frame=cut", options: Reader{Layers: []string{"frame=ignore"}}},
	"a counterbore":    {text: drawn(plate, "0 CIRCLE 10 20 20 20 40 5 0 CIRCLE 10 20 20 20 40 2"), want: "1 of 100 x 50"},
	"lettering":        {text: drawn(plate, box("", 0, 60, 1, 5)), want: "1 of 100 x 50", warning: "as thin as lettering"},
	"a notch":          {text: drawn(plate, "0 CIRCLE 10 100 20 25 40 4"), want: "1 of 104 x 50", warning: "overlaps the edge"},
	"an overlap":       {text: drawn(plate, box("", 50, 20, 90, 50)), want: "1 of 100 x 50; 1 of 90 x 50", warning: "overlaps another"},
	"a wrong unit":     {text: section("HEADER 9 $INSUNITS 70 6") + drawn(plate), want: "1 of 100 x 50", options: Reader{DrawnIn: "mm"}},
	"inches":           {text: drawn(box("", 0, 0, 10, 5)), want: "1 of 254 x 127", options: Reader{DrawnIn: "in", Unit: "mm"}},

	"a wide counterbore": {text: drawn(box("", 0, 0, 200, 140), "0 CIRCLE 10 40 20 40 40 20 0 CIRCLE 10 40 20 40 40 6"), want: "1 of 200 x 140", warning: "counterbore"},
	"a disc in a hole":   {text: drawn(tab, "0 CIRCLE 10 50 20 20 40 16 0 CIRCLE 10 50 20 20 40 15"), want: "1 of 120 x 40, 1 holes; 1 of 30 x 30", warning: "a piece of its own"},
	"perhaps a sheet":    {text: drawn(box("", -9, -9, 600, 400), plate, box("", 0, 99, 60, 60), "0 CIRCLE 10 300 20 200 40 30"), want: "1 of 600 x 400, 3 holes", warning: "frame=ignore"},
	"raised":             {text: drawn(strings.ReplaceAll(sides+" "+lineOf(0, 0, 0, 50), "8 cut", "30 18 31 18")), want: "1 of 100 x 50"},
	"a stray height":     {text: drawn(sides, lineOf(0, 0, 0, 50)+" 31 70"), want: "1 of 100 x 50", warning: "as seen from above"},

	"a path":       {text: inMM(`<path d="m10-5h80q20 0 20 20v10c0 11-9 20-20 20H10zM30 20a5 5 0 1010 0 5 5 0 10-10 0"/>`), want: "1 of 100 x 50, 1 holes"},
	"arcs":         {text: inMM(`<path d="M0 0h100a25 25 0 0 1 0 50H0A30 30 0 1 1 0 0"/>`), want: "1 of 172 x 60"},
	"shapes":       {text: inMM(`<rect width="60" height="30" rx="5"/><ellipse cx="200" cy="50" rx="20" ry="10"/><polygon points="0,99 40,99 0,129"/>`), want: "1 of 60 x 30; 1 of 40 x 20; 1 of 40 x 30"},
	"transforms":   {text: inMM(`<g transform="translate(99) rotate(90)"><rect transform="matrix(2 0 0 1 0 0)" width="30" height="10"/></g>`), want: "1 of 10 x 60"},
	"used again":   {text: inMM(`<defs><symbol id="a" viewBox="0 0 2 1"><rect width="2" height="1"/></symbol></defs><use href="#a" width="40" height="20"/><use xlink:href="#a" y="50" width="40" height="20"/>`), want: "2 of 40 x 20"},
	"inch pages":   {text: page(`width="4in" height="2in" viewBox="0 0 40 20"`, `<rect width="20" height="10"/>`), want: "1 of 51 x 25"},
	"Illustrator":  {text: `<!-- Generator: Adobe Illustrator --><!DOCTYPE svg [<!ENTITY s "fill:none;stroke:#f00">]>` + page(`viewBox="0 0 300 300"`, `<style>.a{display:none}</style><rect style="&s;" width="144" height="72"/><rect class="a" width="200" height="200"/>`), want: "1 of 51 x 25"},
	"layers":       {text: inMM(`<rect width="100" height="50"/><g inkscape:groupmode="layer" inkscape:label="Score"><circle cx="20" cy="20" r="9"/></g><text x="50" y="30" fill="red">Lid</text>`), want: "1 of 100 x 50, 1 marks Lid"},
	"filled":       {text: inMM(`<rect width="500" height="500" stroke="none" fill="#fff"/><rect width="100" height="50"/><path stroke="none" fill="black" d="M9 9h20v20"/>`), want: "1 of 100 x 50, 1 marks"},
	"corner loops": {text: inMM(`<path d="M0 0H100V20H49.9C50 20 50 20 50 19.9V50H0Z"/>`), want: "1 of 100 x 50"},
	"outer loops":  {text: inMM(`<path d="M0 0H20.6V-0.6H20V10H0Z"/>`), want: "1 of 21 x 11"},
	"the sheet": {
		text: inMM(`<rect width="500" height="500"/><rect x="9" y="9" width="150" height="90"/><path d="M220 20h120l-60 100z"/><circle cx="120" cy="250" r="70"/>`),
		want: "1 of 150 x 90; 1 of 120 x 100; 1 of 140 x 140", warning: "frame=cut",
	},
	"a plate that fills its page": {text: inMM(`<rect width="500" height="500"/><rect x="99" y="99" width="150" height="90"/><circle cx="20" cy="20" r="4"/><circle cx="480" cy="20" r="4"/>`), want: "1 of 500 x 500, 3 holes"},
	"a CSS transform":             {text: inMM(`<style>g > .a { transform: scale(2) }</style><g><rect class="a" transform="scale(3)" style="width:50px" height="25"/></g>`), want: "1 of 100 x 50"},
	"an inner svg":                {text: inMM(`<svg viewBox="0 0 250 250"><rect width="50" height="25"/><rect x="300" width="9" height="9"/></svg>`), want: "1 of 100 x 50"},
	"a switch":                    {text: inMM(`<switch><foreignObject requiredExtensions="x"/><rect width="100" height="50"/><circle r="9"/></switch><inkscape:rect width="9" height="9"/>`), want: "1 of 100 x 50"},
	"clipped":                     {text: inMM(`<clipPath id="c"><circle r="60"/></clipPath><rect clip-path="url(#c)" width="50" height="50"/>`), want: "1 of 50 x 50", warning: "clipping"},
	"off the page":                {text: inMM(`<rect width="100" height="50"/><circle cx="600" r="9"/>`), want: "1 of 100 x 50", warning: "off-page=cut"},
	"off it, as told":             {text: inMM(`<rect width="100" height="50"/><circle cx="600" r="9"/>`), want: "1 of 100 x 50; 1 of 18 x 18", options: Reader{Layers: []string{"off-page=cut"}}},
	"a line of no width":          {text: inMM(`<rect width="100" height="50"/><circle cx="200" r="9" stroke-width="0"/>`), want: "1 of 100 x 50", warning: "no line that shows"},
	"only hairlines":              {text: inMM(`<rect width="100" height="50" stroke-width="0"/>`), want: "1 of 100 x 50"},
	"an odd selector":             {text: inMM(`<style>:odd(a){display:none}</style><rect width="100" height="50"/>`), want: "1 of 100 x 50", warning: ":odd"},
	"a layer's name":              {text: page(`inkscape:version="1.3" width="400" height="300"`, `<g id="a" data-name="Adobe Illustrator"><rect width="96" height="48"/></g>`), want: "1 of 25 x 13"},
	"Illustrator's export":        {text: page(`id="Layer_1" data-name="Layer 1" viewBox="0 0 300 300"`, `<rect width="144" height="72"/>`), want: "1 of 51 x 25", warning: "--drawn-in"},
	"Illustrator last":            {text: `<?xml version="1.0" encoding="utf-8"?><!-- Generator: Adobe Illustrator -->` + page(`inkscape:version="1.3"`, `<rect width="144" height="72"/>`), want: "1 of 51 x 25"},
	"a size in a style":           {text: page(`style="width:200mm;height:100mm" viewBox="0 0 20 10"`, `<rect width="10" height="5"/>`), want: "1 of 100 x 50"},
	"no size":                     {text: page("", `<rect width="100" height="50"/>`), want: "1 of 100 x 50", warning: "--drawn-in"},
}

func TestDrawingsAsProgramsSaveThem(t *testing.T) {
	for name, c := range drawings {
		got, err := readList(c.options, c.text)
		wantRead(t, name, got, err, shapes(got), c.want, c.warning)
	}
}

func TestABinaryDXFIsReadLikeText(t *testing.T) {
	for _, codeBytes := range []int{1, 2} {
		data, words := []byte("AutoCAD Binary DXF\r\n\x1a\x00"), strings.Fields(drawn(tab, tabHole+" 62 -1"))
		for i := 0; i < len(words); i += 2 {
			code, _ := strconv.Atoi(words[i])
			n, _ := strconv.ParseFloat(words[i+1], 64)
			switch data = append(data, []byte{byte(code), 0}[:codeBytes]...); {
			case code < 10:
				data = append(data, words[i+1]+"\x00"...)
			case code < 60:
				data = binary.LittleEndian.AppendUint64(data, math.Float64bits(n))
			default:
				data = binary.LittleEndian.AppendUint16(data, uint16(int16(n)))
			}
		}
		got, err := readList(Reader{}, string(data))
		want, _ := readList(Reader{}, drawn(tab, tabHole+" 62 -1"))
		if diff := cmp.Diff(want.Job, got.Job); err != nil || diff != "" || len(got.Job.Items) != 1 {
			t.Error(err, diff)
		}
		_, err = readList(Reader{}, string(data[:100]))
		wantError(t, "cut short", err, "ends in the middle")
	}
}

func TestADrawingThatCannotBeReadRightlyIsRefused(t *testing.T) {
	doubling := `<rect id="n0" width="9" height="9"/>`
	for i := range 40 {
		doubling += fmt.Sprintf(`<g id="n%d"><use href="#n%d"/><use href="#n%[2]d"/></g>`, i+1, i)
	}
	for words, text := range map[string]string{
		`"A" includes itself`:        section("BLOCKS 0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK") + drawn("0 INSERT 2 A"),
		"as often as it is":          blocks + drawn("0 INSERT 2 Tab 70 32000 71 32000"),
		`needs the block "Lost"`:     drawn(plate, "0 INSERT 2 Lost"),
		"--join 0.6":                 drawn(sides, lineOf(0, 50, 0, 0.5), "0 CIRCLE 10 20 20 20 40 5"),
		"leaves its outline open":    drawn(sides, "0 CIRCLE 10 20 20 20 40 5"),
		"--drawn-in mm":              section("HEADER 9 $INSUNITS 70 6") + drawn(plate),
		"flat in the XY plane":       drawn(plate, "0 CIRCLE 40 5 210 1 230 0"),
		"give --join 0.9":            drawn(sides, lineOf(0, 50, 0, 0.25), "0 ARC 10 200 40 20 50 0 51 357.6"),
		`"cut" does not lie flat`:    drawn(lineOf(0, 0, 100, 0), lineOf(100, 0, 100, 30)+" 31 40", lineOf(100, 30, 0, 30)+" 30 40 31 40", lineOf(0, 30, 0, 0)+" 30 40"),
		`"0" does not lie flat`:      drawn("0 POLYLINE 70 9 0 VERTEX 10 0 20 0 30 0 0 VERTEX 10 100 20 0 30 0 0 VERTEX 10 0 20 0 30 50 0 SEQEND"),
		`transform "rotatex(30deg)"`: inMM(`<rect style="transform:rotateX(30deg)" width="9" height="9"/>`),
		`transform "rotate(30)"`:     inMM(`<rect style="transform:rotate(30)" width="9" height="9"/>`),
		"is past the limit":          inMM("<style>a " + strings.Repeat("g ", 30) + "{fill:red}</style>" + strings.Repeat("<g>", 99) + strings.Repeat("</g>", 99)),
		"the g includes itself":      inMM(`<g id="a"><use href="#a"/></g>`),
		"past the limit":             inMM(doubling),
		`cannot be read from "x 9"`:  inMM(`<path d="M0 0L9 x 9"/>`),
		"line 1: element <g>":        inMM(`<g>`),
	} {
		_, err := readList(Reader{}, text)
		wantError(t, words, err, words)
	}
}

func TestTinyHolesDoNotCountAgainstTheLimitOnPoints(t *testing.T) {
	c, err := readList(Reader{}, section("BLOCKS 0 BLOCK 2 H 0 CIRCLE 40 2 0 ENDBLK")+drawn(box("", 0, 0, 500, 500), "0 INSERT 2 H 10 5 20 5 70 49 71 49 44 10 45 10"))
	wantRead(t, "the plate", c, err, shapes(c), "1 of 500 x 500, 2401 holes", "")
}

// nested returns a job with one piece that has every kind of curve, and a plan that has it turned and mirrored.
func nested(t *testing.T, extra string) (domain.Job, domain.Plan) {
	c, err := readList(Reader{Mirror: true}, drawn(tab, tabHole, "0 ARC 8 etch 10 20 20 20 40 5 50 0 51 90", "0 TEXT 8 etch 10 5 20 30 40 3 1 A7", extra))
	if err != nil {
		t.Fatal(err)
	}
	c.Job.Stock = []domain.Stock{{ID: "S", Width: 400 * domain.One, Height: 400 * domain.One}}
	at := domain.Placement{Piece: "1", Rect: domain.Rect{X: 200 * domain.One, Y: 300 * domain.One}, Angle: domain.Given(90.0), Mirrored: domain.Given(true)}
	return c.Job, domain.Plan{Process: domain.Nesting, Layouts: []domain.Layout{{Stock: "S", Placements: []domain.Placement{at}}}}
}

const moreCurves = "0 ELLIPSE 8 cut 10 50 20 20 11 10 21 0 40 0.5 0 SPLINE 8 etch 71 2 10 60 20 30 10 70 20 38 10 80 20 30"

func TestANestIsWrittenWithItsTrueCurves(t *testing.T) {
	const python = "/usr/bin/python3"
	if exec.CommandContext(t.Context(), python, "-c", "import ezdxf").Run() != nil {
		t.Skip("ezdxf is not installed")
	}
	const common = "ARC etch 175 275 180 280\nCIRCLE PIECES 172 192 188 208\n"
	for extra, want := range map[string]string{
		"":         "AC1009 0\n" + common + "POLYLINE PIECES 160 180 200 300\n",
		moreCurves: "AC1015 0\n" + common + "ELLIPSE PIECES 175 240 185 260\nLWPOLYLINE PIECES 160 180 200 300\nSPLINE etch 166 220 170 240\n",
	} {
		job, plan := nested(t, extra)
		path, _ := save(t, "nest.dxf", "", job, plan)
		if got := outside(t, python, "-c", `
import sys, ezdxf.recover, ezdxf.path
doc, audit = ezdxf.recover.readfile(sys.argv[1])
print(doc.dxfversion, len(audit.errors) + len(audit.fixes))
for e in sorted(doc.modelspace().query('* !TEXT[layer!="SHEET"]'), key=lambda e: e.dxftype()):
    xs, ys, _ = zip(*ezdxf.path.make_path(e).flattening(0.001))
    print(e.dxftype(), e.dxf.layer, *[round(v) for v in (min(xs), min(ys), max(xs), max(ys))])`, path); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}

func TestANestReadsBackAsThePiecesThatWereDrawn(t *testing.T) {
	job, plan := nested(t, moreCurves)
	for _, name := range []string{"nest.dxf", "nest.svg"} {
		_, data := save(t, name, "", job, plan)
		c, err := files{name: string(data)}.read(Reader{Layers: []string{"TEXT=ignore"}}, name)
		wantRead(t, name, c, err, shapes(c), "1 of 40 x 120, 2 holes, 3 marks A7", "")
		if err == nil && math.Abs(contour.Of(c.Job.Items[0]).Area()/contour.Of(job.Items[0]).Area()-1) > 1e-3 {
			t.Errorf("%s: its area is %g", name, contour.Of(c.Job.Items[0]).Area())
		}
	}
}

func BenchmarkReadDrawing(b *testing.B) {
	for _, plates := range []int{10, 100} {
		text := section("BLOCKS 0 BLOCK 2 H 0 CIRCLE 40 2 0 ENDBLK 0 BLOCK 2 P", box("", 0, 0, 210, 160), "0 INSERT 2 H 10 9 20 9 70 20 71 15 44 10 45 10 0 ENDBLK") +
			drawn(fmt.Sprintf("0 INSERT 2 P 70 %d 44 300", plates))
		b.Run(fmt.Sprint(300*plates, " holes"), func(b *testing.B) {
			for b.Loop() {
				if _, err := readList(Reader{}, text); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
