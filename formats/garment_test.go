package formats

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
)

// texts returns a text for each fact. They have _ for their spaces, until garmentOf puts the file together.
func texts(facts ...string) (tags string) {
	for _, fact := range facts {
		tags += " 0 TEXT 8 1 1 " + strings.ReplaceAll(fact, " ", "_")
	}
	return tags
}

// garmentOf returns a file that has each piece in a block, and inserts them all at one place.
func garmentOf(units string, pieces ...string) string {
	blocks, inserts := "BLOCKS", texts("Style Name: coat", "Sample Size: M", "Units: "+units)
	for i, piece := range pieces {
		blocks, inserts = fmt.Sprintf("%s 0 BLOCK 2 B%d %s 0 ENDBLK", blocks, i, piece), fmt.Sprintf("%s 0 INSERT 8 1 2 B%d", inserts, i)
	}
	return strings.ReplaceAll(section("HEADER 9 $INSUNITS 70 6")+section(blocks)+drawn(inserts), "_", " ")
}

var (
	back     = box("8 1", 0, 0, 600, 400) + texts("Piece Name: BACK", "Size: M")
	smallOne = box("8 1", 20, 20, 560, 360) + texts("PIECE NAME:BACK", "SIZE:S")
	wedge    = "0 LWPOLYLINE 8 1 70 1 10 0 20 0 10 500 20 0 10 0 20 200" + texts("Piece Name: GORE")
	mirror   = " 0 LINE 8 6 10 0 20 0 11 600 21 0"
)

func TestGarmentsAsProgramsSaveThem(t *testing.T) {
	for name, c := range map[string]struct {
		text, want, warning string
		layers              []string
	}{
		"a quantity":      {text: garmentOf("METRIC", back+texts("Quantity: 3")), want: "3 of 600 x 400 BACK M"},
		"a pair":          {text: garmentOf("METRIC", back+texts("Quantity: 2,1")), want: "2 of 600 x 400 BACK M; 1 of 600 x 400 BACK M mirrored"},
		"sizes":           {text: garmentOf("METRIC", smallOne, back+texts("Quantity: 2")), want: "2 of 560 x 360 BACK S; 2 of 600 x 400 BACK M"},
		"one size":        {text: garmentOf("METRIC", smallOne, back), want: "1 of 560 x 360 BACK S", layers: []string{"size S=cut"}},
		"a size left out": {text: garmentOf("METRIC", smallOne, back), want: "1 of 600 x 400 BACK M", layers: []string{"size S=ignore"}},
		"none wanted":     {text: garmentOf("METRIC", back+texts("Quantity: 0,0"), wedge), want: "1 of 500 x 200 GORE", warning: "is left out"},
		"none counted":    {text: garmentOf("METRIC", back+texts("Quantity: 0")), want: "1 of 600 x 400 BACK M", warning: "is cut once"},
		"inches":          {text: garmentOf("ENGLISH", box("8 1", 0, 0, 20, 10)), want: "1 of 508 x 254 B0"},
		"centimetres":     {text: garmentOf("METRIC", box("8 1", 0, 0, 60, 40)), want: "1 of 60 x 40 B0", warning: "--drawn-in"},
		"layers": {
			text: garmentOf("METRIC", strings.Join([]string{back, box("8 14", 10, 10, 580, 380), box("8 8", 99, 99, 99, 99), box("8 11", 300, 99, 99, 99), box("8 84", -1, 0, 601, 400)}, " ")),
			want: "1 of 600 x 400, 1 holes, 2 marks BACK M",
		},
		"a grain":       {text: garmentOf("METRIC", back+" 0 LINE 8 7 10 9 20 9 11 9 21 99"), want: "1 of 400 x 600 BACK M"},
		"a half":        {text: garmentOf("METRIC", back+mirror+" "+box("8 8", 9, 9, 9, 9)+" "+box("8 8", 99, 9, 9, 9)+" 0 TEXT 8 8 1 NM"), want: "1 of 600 x 800, 3 marks BACK M"},
		"a whole":       {text: garmentOf("METRIC", back+" 0 LINE 8 6 10 0 20 200 11 600 21 200"), want: "1 of 600 x 400 BACK M"},
		"never placed":  {text: strings.ReplaceAll(garmentOf("METRIC", back), "INSERT", "POINT"), want: "1 of 600 x 400 BACK M"},
		"with no block": {text: strings.ReplaceAll(drawn(back, texts("Quantity: 2"), box("8 14", 10, 10, 580, 380)), "_", " "), want: "2 of 600 x 400, 1 marks BACK M"},
	} {
		got, err := readDrawn(Reader{Unit: "mm", Layers: c.layers}, c.text)
		wantRead(t, name, got, err, shapes(got), c.want, c.warning)
	}
}

func TestAGarmentsPiecesKeepTheirHandGrainAndCloth(t *testing.T) {
	text := garmentOf("METRIC", wedge+texts("Quantity: 1,1", "Material: shell")+" 0 LINE 8 7 10 9 20 9 11 99 21 9", back+texts("Fabric: lining"))
	for _, angles := range [][]float64{nil, {0}} {
		c, err := readDrawn(Reader{Angles: angles}, text)
		if err != nil || len(c.Job.Items) != 3 {
			t.Fatal(shapes(c), err)
		}
		right, left, lining := c.Job.Items[0], c.Job.Items[1], c.Job.Items[2]
		if tip := (domain.Point{500 * domain.One, 0}); !slices.Contains(right.Outline, tip) || !slices.Contains(left.Outline, domain.Point{tip[0], 200 * domain.One}) {
			t.Errorf("%v and %v are no pair", right.Outline, left.Outline)
		}
		want := map[bool]string{true: "shell [0 180] lining []", false: "shell [0] lining [0]"}[angles == nil]
		if got := fmt.Sprintf("%s %v %s %v", left.Material, left.Angles, lining.Material, lining.Angles); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAGarmentsFaultIsNamedWhereTheFileHasIt(t *testing.T) {
	_, err := readDrawn(Reader{}, garmentOf("METRIC", back+texts("Quantity: two")))
	wantError(t, "a quantity", err, `"BACK M" the quantity "two"`)
	_, err = readDrawn(Reader{}, garmentOf("METRIC", back, "0 LWPOLYLINE 8 1 10 7 20 9 10 500 20 0 10 0 20 200 10 7 20 10 0 LINE 8 7 10 9 20 9 11 20 21 99"))
	wantError(t, "a gap", err, "open at 7, 10")
}
