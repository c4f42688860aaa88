package formats

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/internal/view/contour"
)

// drawn returns a DXF file from entities, each written as its codes and values with spaces between.
func drawn(entities ...string) string {
	return strings.Join(strings.Fields("0 SECTION 2 ENTITIES "+strings.Join(entities, " ")+" 0 ENDSEC 0 EOF"), "\n") + "\n"
}

func lineOf(x1, y1, x2, y2 float64) string {
	return fmt.Sprintf("0 LINE 8 cut 10 %g 20 %g 11 %g 21 %g", x1, y1, x2, y2)
}

// A tab is 100 x 40, with a half circle on its right end, and a round hole.
const (
	tab     = "0 LWPOLYLINE 8 cut 70 1 10 0 20 0 10 100 20 0 42 1 10 100 20 40 10 0 20 40"
	tabHole = "0 CIRCLE 8 cut 10 100 20 20 40 8"
	tabEnd  = "0 ARC 8 cut 10 100 20 20 40 20 50 270 51 90"
)

func readDrawn(r Reader, text string) (Contents, error) { return files{"a.dxf": text}.read(r, "a.dxf") }

func TestEveryWayOfDrawingAPieceCoversItClosely(t *testing.T) {
	header := func(tags string) string { return strings.ReplaceAll("0 SECTION "+tags+" 0 ENDSEC ", " ", "\n") }
	sides := lineOf(100, 0, 0, 0) + " " + lineOf(0, 40, 0, 0.001) + " " + lineOf(0, 40, 100, 40)
	for way, text := range map[string]string{
		"a polyline":         drawn(tab, tabHole),
		"clockwise":          drawn(tabHole, "0 LWPOLYLINE 70 1 10 0 20 0 10 0 20 40 10 100 20 40 42 -1 10 100 20 0 10 50 20 0"),
		"a closing point":    drawn(strings.Replace(tab, "70 1", "70 0", 1)+" 10 0 20 0", tabHole),
		"an old polyline":    drawn("0 POLYLINE 70 1 0 VERTEX 10 0 20 0 0 VERTEX 10 100 20 0 42 1 0 VERTEX 10 100 20 40 0 VERTEX 10 0 20 40 0 SEQEND", tabHole),
		"lines and arcs":     drawn(tabEnd, sides, "0 ARC 10 100 20 20 40 8 50 0 51 180", "0 ARC 10 100 20 20 40 8 50 180 51 360"),
		"all drawn twice":    drawn(tabEnd, sides, lineOf(0, 0, 100, 0), tabEnd, tabHole, tabHole, lineOf(7, 7, 7, 7)),
		"seen from behind":   drawn(sides, "0 ARC 10 -100 20 20 40 20 50 90 51 270 230 -1", tabHole),
		"among other things": header("2 TABLES 0 LAYER 2 Guides 62 -7") + drawn(tab, tabHole, "0 DIMENSION", "0 SPLINE 8 GUIDES", lineOf(0, 0, 9, 9)+" 67 1"),
		"in centimetres":     header("2 HEADER 9 $INSUNITS 70 5") + drawn("0 LWPOLYLINE 70 1 10 0 20 0 10 10 20 0 42 1 10 10 20 4 10 0 20 4", "0 CIRCLE 10 10 20 2 40 0,8"),
		"saved on Windows":   "\ufeff" + strings.ReplaceAll(drawn(tab, tabHole), "\n", "\r\n  "),
	} {
		c, err := readDrawn(Reader{}, text)
		if err != nil || len(c.Job.Items) != 1 || len(c.Job.Items[0].Holes) != 1 || c.Job.Items[0].Quantity > 1 || c.Job.Process != domain.Nesting {
			t.Errorf("%s: got %+v, %v", way, c.Job, err)
			continue
		}
		shape := contour.Of(c.Job.Items[0])
		for degrees := -89.5; degrees < 90; degrees++ {
			at := func(radius float64) geometry.Point {
				return geometry.Point{X: 100, Y: 20}.Add(geometry.Direction(degrees).Times(radius))
			}
			if !shape.Contains(at(19.998)) || shape.Contains(at(20.102)) || !shape.Contains(at(8.002)) || shape.Contains(at(7.898)) {
				t.Fatalf("%s: at %g degrees, the edge is not within 0.1 outside the curve", way, degrees)
			}
		}
	}
}

func TestADrawingOfSeveralPieces(t *testing.T) {
	square := func(x, side int) string {
		return fmt.Sprintf("0 LWPOLYLINE 70 1 10 %[1]d 20 %[1]d 10 %[2]d 20 %[1]d 10 %[2]d 20 %[2]d 10 %[1]d 20 %[2]d", x, x+side)
	}
	c, err := readDrawn(Reader{Angles: []float64{90}, Mirror: true}, drawn(square(0, 100), square(10, 80), square(20, 5), square(200, 5), `0 MTEXT 10 2 20 2 1 {\fArial;T\U+00FCr}`))
	want := []domain.Item{
		{ID: "1", Label: "Tür", Outline: shoptest.Points(0, 0, 100, 0, 100, 100, 0, 100), Holes: [][]domain.Point{shoptest.Points(10, 90, 90, 90, 90, 10, 10, 10)}},
		{ID: "2", Quantity: 2, Outline: shoptest.Points(0, 0, 5, 0, 5, 5, 0, 5)},
	}
	for i := range want {
		want[i].Angles, want[i].Mirror = []float64{90}, true
	}
	if diff := cmp.Diff(want, c.Job.Items); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

const (
	pointTable = "polyNo;pointNo;X;Y;Qty\nA;1;0;0;2\nA;2;40;0\nA;3;0;30\n"
	nestingXML = `<?xml version="1.0" encoding="ISO-8859-1"?>
<nesting xmlns="http://www.fe.up.pt/~esicup/nesting.xsd"><problem>
<boards><piece id="board" quantity="1"><component idPolygon="b"/></piece></boards>
<lot><piece id="A" quantity="2"><orientation><enumeration angle="180"/></orientation><component idPolygon="a" xOffset="1" yOffset="0"/></piece></lot></problem>
<polygons><polygon id="a"><lines><segment x0=" -1.0" y0="0" x1="39" y1="0"/><segment x0="39" y0="0" x1="-1" y1="30"/><segment x0="-1" y0="30" x1="-1" y1="0"/></lines></polygon>
<polygon id="b"><lines><segment x0="0" y0="0" x1="99" y1="0"/><segment x0="99" y0="0" x1="99" y1="50"/><segment x0="99" y0="50" x1="0" y1="50"/><segment x0="0" y0="50" x1="0" y1="0"/></lines></polygon>
</polygons></nesting>`
)

func TestEveryWayOfListingPointsGivesTheSameShape(t *testing.T) {
	want := contour.Of(domain.Item{Outline: shoptest.Points(0, 0, 40, 0, 0, 30)})
	for way, text := range map[string]string{
		"a table":                     pointTable,
		"ESICUP":                      nestingXML,
		"CR, and a stray point":       strings.ReplaceAll(pointTable+"B;1;0;0", "\n", "\r"),
		"a typeset minus":             strings.Replace(pointTable, ";0;0", ";−0;0", 1),
		"sorted otherwise":            "Shape,Vertex,X,Y,Qty\nA,3,0,30,2\nA,1,0,0,2\nA,2,40,0,2\n",
		"named once, and closed":      "Name,Qty,x,y\nA,2,0,0\n,,0,30\n,,20,15\n,,40,0\n,,0,0\n",
		"in centimetres, with commas": "id;X [cm];Y [cm];Anzahl\nA;0,0;0;2\nA;4,0;0\nA;0;3\n",
	} {
		c, err := readList(Reader{}, text)
		if err != nil || len(c.Job.Items) != 1 {
			t.Errorf("%s: got %+v, %v", way, c.Job.Items, err)
			continue
		}
		it := c.Job.Items[0]
		if it.ID != "A" || it.Quantity != 2 || c.Job.Process != domain.Nesting || math.Abs(contour.Of(it).Shared(want)-600)+math.Abs(contour.Of(it).Area()-600) > 1e-9 {
			t.Errorf("%s: got %+v", way, it)
		}
	}
	stray, err := readList(Reader{}, pointTable+"B;1;0;0")
	wantRead(t, "a stray point", stray, err, summary(stray), "2 of 0 x 0", `list.csv: skipped row 5, since the outline "B" has only that one point`)
	c, _ := readList(Reader{}, nestingXML)
	if diff := cmp.Diff([]domain.Stock{{ID: "board", Height: 50 * domain.One}}, c.Job.Stock); diff != "" || c.Job.Items[0].Angles[0] != 180 {
		t.Error(diff, c.Job.Items)
	}
	c, err = readList(Reader{}, "id,hole,x,y,angles,mirror\nA,,0,0,0 90,yes\nA,,90,0\nA,,0,90\nA,1,5,5\nA,1,9,5\nA,1,5,9\n")
	if err != nil || contour.Of(c.Job.Items[0]).Area() != 4042 || len(c.Job.Items[0].Angles) != 2 || !c.Job.Items[0].Mirror {
		t.Errorf("got %+v, %v", c.Job.Items, err)
	}
}

func TestABadOutlineIsRefusedWithItsNameAndPlace(t *testing.T) {
	xml := func(from, to string) string { return strings.Replace(nestingXML, from, to, 1) }
	for _, c := range []struct {
		process domain.Process
		text    string
		words   []string
	}{
		{"", drawn(tabEnd, lineOf(100, 40, 0, 40)), []string{`the LINE on layer "cut"`, "open at 0, 40"}},
		{"", drawn("0 LWPOLYLINE 8 tie 70 1 10 50 20 50 10 60 20 60 10 60 20 50 10 50 20 60"), []string{`line 6: the LWPOLYLINE on layer "tie"`, "crosses", "55, 55"}},
		{"", drawn("0 LWPOLYLINE 70 1 10 0 20 0 10 5 20 0"), []string{"open at 5, 0"}},
		{"", drawn(tab, "0 SPLINE 8 cut"), []string{"SPLINE", "more points"}},
		{"", drawn(tab, "0 REGION 8 cut"), []string{"REGION", "--layer 'cut=ignore'"}},
		{"", drawn("0 CIRCLE 40 9e11"), []string{"past the limit"}},
		{"", drawn("0 CIRCLE 40 NaN"), []string{"line 8", "not a number"}},
		{"", drawn(), []string{"no closed outline"}},
		{"", drawn(tab)[:70], []string{"ends in the middle"}},
		{domain.Guillotine, drawn(tab), []string{"for nesting or shaped"}},
		{domain.Guillotine, pointTable, []string{"for nesting or shaped"}},
		{"", xml(`x1="39"`, `x1="38"`), []string{`piece "A"`, "open at 38, 0"}},
		{"", xml(`idPolygon="a"`, `idPolygon="z"`), []string{`piece "A"`, `"z" is missing`}},
		{"", xml(`quantity="2"`, `quantity="0"`), []string{`piece "A"`, "quantity"}},
		{"", xml(`</lot>`, ``), []string{"line 4"}},
		{"", "<html></html>", []string{"not an ESICUP"}},
		{"", pointTable + "B;1;0;0\nB;2;5;5\n", []string{"row 5", `"B" encloses nothing`}},
		{"", pointTable + "a;4;-5;10\n", []string{"row 5", `"a" encloses nothing`}},
		{"", pointTable + "A;4;40;30\n", []string{"row 2", `"A" crosses`, "20, 15"}},
		{"", pointTable + "A;4;0;1O\n", []string{`row 5, "Y"`}},
		{"", pointTable + "A;4;0;10;3\n", []string{"row 5", "differs from row 2"}},
		{domain.Shaped, pointTable + "A;4;5;10\n", []string{`"A" is concave at 5, 10`}},
	} {
		_, err := readList(Reader{Process: c.process}, c.text)
		wantError(t, c.words[0], err, c.words...)
	}
}

// The tests above cover these formats with files of their own. This one adds public files, where they are at hand.
func TestSamplesAsTheirAuthorsSavedThem(t *testing.T) {
	for name, pieces := range map[string]int{"dighe1.xml": 16, "shapes0.xml": 43, "jotika40.csv": 40} {
		path := "../../shared/data/samples/" + name
		if _, err := os.Stat(path); err != nil {
			t.Skip(err)
		}
		if job, err := ReadJob(path); err != nil || job.Size() != pieces || job.Validate() != nil {
			t.Errorf("%s: %d pieces, %v", name, job.Size(), err)
		}
	}
}
