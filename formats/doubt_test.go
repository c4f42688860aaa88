package formats

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/internal/view/grid"
)

var (
	adviceFlag = regexp.MustCompile(`--column '(.*?)=(\w+)'|--row ([\d,]+)=(\w+)`)
	adviceEnd  = regexp.MustCompile(`, or confirm it with | or --`)
)

// heeding returns a reader with the flags that some advice names.
func heeding(advice string) Reader {
	r, rows := Reader{Columns: map[string]string{}}, map[int]bool{}
	for _, m := range adviceFlag.FindAllStringSubmatch(advice, -1) {
		if m[1] != "" {
			r.Columns[strings.ReplaceAll(m[1], `'\''`, "'")] = m[2]
		}
		for number := range strings.SplitSeq(m[3], ",") {
			n, _ := strconv.Atoi(number)
			rows[n] = m[4] == "keep"
		}
	}
	return r.Advised(grid.Advice{Rows: rows})
}

// Each list has one doubt. Its first advice changes the reading, its last confirms it, and either ends the warning.
func TestADoubtIsSettledByItsOwnAdvice(t *testing.T) {
	for _, c := range []struct{ text, words, read, changed string }{
		{"W,H,Zwo\n6,4,2x\n5,3,1x", `looks like a quantity; it holds "2x" "1x"`, "1 of 6 x 4; 1 of 5 x 3", "2 of 6 x 4; 1 of 5 x 3"},
		{"W,H,Nb d'ex\n6,4,2\n5,3,1\n2,1,", `'Nb d'\''ex=quantity'`, "", ""},
		{"No,W,H\n2,6,4\n1,5,3\n2,2,1", "looks like a quantity", "1 of 6 x 4; 1 of 5 x 3; 1 of 2 x 1", "2 of 6 x 4; 1 of 5 x 3; 2 of 2 x 1"},
		{"No,W,H\n2,6,4\n2,5,3", "looks like a quantity", "1 of 6 x 4; 1 of 5 x 3", "2 of 6 x 4; 2 of 5 x 3"},
		{"W,H,Zwo\n6,4,K1\n5,3,U7\n2,1,K1", `looks like a material; it holds "K1" "U7"`, "1 of 6 x 4; 1 of 5 x 3; 1 of 2 x 1", "1 of 6 x 4 K1; 1 of 5 x 3 U7; 1 of 2 x 1 K1"},
		{"W,H,Zwo\n6,4,roble\n5,3,pino", "is taken for the material", "1 of 6 x 4 roble; 1 of 5 x 3 pino", "1 of 6 x 4; 1 of 5 x 3"},
		{"W,H,Qty,Zwo\n6,4,1,18\n5,3,1,6\n2,1,1,18", "looks like a thickness", "1 of 6 x 4; 1 of 5 x 3; 1 of 2 x 1", "1 of 6 x 4 18; 1 of 5 x 3 6; 1 of 2 x 1 18"},
		{"Length,Width,Qty,Ein,Zwo\n600,400,1,610,410", `"Ein" "Zwo" could be the size to cut`, "1 of 600 x 400", "1 of 610 x 410"},
		{"Louvre length,Width,Total length\n600,400,2000", "is taken for the length", "1 of 600 x 400", ""},
		{"W,H,Zwo\n6,4,ja\n5,3,nein", "only yes and no", "1 of 6 x 4; 1 of 5 x 3", "1 of 6 x 4"},
		{"Type,W,H\nstock,2500,1250\npart,6,4", `whose "Type" is "stock": 2`, "1 of 6 x 4", "1 of 2500 x 1250; 1 of 6 x 4"},
		{"Tyyppi,Type,W,H,Material\n,levy,2440,1220,ash\n,osa,6,4,ash", `is "levy"`, "1 of 6 x 4 ash", "1 of 2440 x 1220 ash; 1 of 6 x 4 ash"},
		{"Name,W,H\nFull stock sheet,2440,1220\nlid,6,4", "look like stock: 2", "1 of 6 x 4", "1 of 2440 x 1220; 1 of 6 x 4"},
		{"Name,Length,Qty,Material\na,90,2,ash\nb,65,2,ash\nKokku,310,4,\nc,42,1,elm", "sum of those above: 4", "2 of 90 x 1 ash; 2 of 65 x 1 ash; 1 of 42 x 1 elm",
			"2 of 90 x 1 ash; 2 of 65 x 1 ash; 4 of 310 x 1; 1 of 42 x 1 elm"},
		{"Description,Length\nTUBE 40 X 40 X 3,900\nTUBE 20 X 20 X 2,500", "is taken for the material", "1 of 900 x 1 TUBE 40 X 40 X 3; 1 of 500 x 1 TUBE 20 X 20 X 2", "1 of 900 x 1; 1 of 500 x 1"},
		{"Length,Width,Can Rotate (https://example.org),Include in Optimization\n6,4,AllowIfNoGrain,True\n5,3,AllowRotation,True\n9,8,NoRotation,True\n2,1,NoRotation,False",
			"only if their material has no grain", "1 of 6 x 4; 1 of 5 x 3; 1 of 9 x 8 fixed", "1 of 6 x 4 fixed; 1 of 5 x 3; 1 of 9 x 8 fixed"},
	} {
		got, err := readList(Reader{}, c.text)
		if c.read == "" {
			c.read = summary(got)
		}
		wantRead(t, c.text, got, err, summary(got), c.read, c.words)
		advice := adviceEnd.Split(warnings(got), -1)
		confirmed, err := readList(heeding(advice[len(advice)-1]), c.text)
		wantRead(t, c.text+" confirmed", confirmed, err, summary(confirmed), c.read, "")
		if c.changed != "" {
			changed, err := readList(heeding(advice[0]), c.text)
			if err != nil || summary(changed) != c.changed || strings.Contains(warnings(changed), "confirm") {
				t.Errorf("%s changed: got %q, %v, %q; want %q", c.text, summary(changed), err, warnings(changed), c.changed)
			}
		}
	}
}

func TestWhatIsClearFromTheDataIsRead(t *testing.T) {
	for _, c := range []struct{ text, want, warning string }{
		{"xq_id,xq_num,xq_length,xq_width\n1,3,6,4\n2,1,5,3", "3 of 6 x 4; 1 of 5 x 3", ""},
		{"partLength,partWidth,Units\n6,4,3", "3 of 6 x 4", ""},
		{"Name,Size,,,Qty\nlid,620,x,340,2", "2 of 620 x 340", ""},
		{"Size (cm),,,Material\n1.8,62,34,ash\n0.6,50,30,ash", "1 of 620 x 340 ash 18; 1 of 500 x 300 ash 6", ""},
		{"Length (mm),Width (mm),Length (in),Width (in)\n254,127,10,5", "1 of 254 x 127", ""},
		{"Profil,Material,Length\nIPE 160,S235,900\nHEB 120,S235,500", "1 of 900 x 1 S235 IPE 160; 1 of 500 x 1 S235 HEB 120", ""},
		{"Name,Length,Qty\na,90,2\nb,65,2\nTotal a and b,310,\nTotal station,40,1", "2 of 90 x 1; 2 of 65 x 1; 1 of 40 x 1", ""},
		{"Name,Length,Qty\na,90,2\nTotal,180,\nb,65,3\nTotal,195,\nTotal,530,5", "2 of 90 x 1; 3 of 65 x 1", ""},
		{"No,Name,Length,Qty\n1,a,90,2\n2,,0,0\n3,,,", "2 of 90 x 1", ""},
		{"W,H,Qty\n6,4,0\n5,3,2", "2 of 5 x 3", "quantity is 0: 2"},
		{"Name,W,H\nHall\na,6,4\nBench\nb,5,3", "1 of 6 x 4; 1 of 5 x 3", "a heading or a note: 2, 4"},
		{"18 mm oak\nW,H\n6,4\n\n6 mm MDF\nW,H\n5,3", "1 of 6 x 4 18 mm oak; 1 of 5 x 3 6 mm MDF", `"Heading above" is taken for the material`},
		{"Alle Maße in cm\nW,H\n60,40", "1 of 600 x 400", "taken to be in cm"},
		{"W,H\n60,40\n\nSizes are inches.", "1 of 60 x 40", "taken to be in in"},
	} {
		got, err := readList(Reader{}, c.text)
		wantRead(t, c.text, got, err, summary(got), c.want, c.warning)
	}
	c, err := readList(Reader{}, "Name,Length,Angle 1,Angle 2\nhead,900,45,\"22,5\"\nsill,800,90,90")
	wantRead(t, "mitres", c, err, c.Job.Items[0].Label+"; "+c.Job.Items[1].Label, "head (45°/22,5°); sill", "longest side")
}

func TestNotesPricesAndPositionsAreNoCauseForAWarning(t *testing.T) {
	for _, column := range []string{
		"Notes:glue,glue,dowel,glue", "Zwo:see drawing,,,", "Pos:4,2,7,2", "Zwo:1,2,3,4", "Zwo:10,20,30,40", "Room:hall,hall,den,den", "Cabinet no:1,1,2,2", "Zwo:9.50,9.50,3.20,9.50",
		"Zwo:2027-01-04,2027-01-04,2027-01-05,2027-01-05", "Weight:3,2,2,1", "Zwo:0,0,0,0", "Zwo:1,1,1,1", "Zwo:lid,base,back,side", "Area:24,15,24,15", "Edge type:ABS,ABS,PVC,PVC",
	} {
		header, cells, _ := strings.Cut(column, ":")
		text := "Shelf of 18 mm oak, drawn in May\nW,H," + header
		for cell := range strings.SplitSeq(cells, ",") {
			text += "\n600,400," + cell
		}
		got, err := readList(Reader{}, text)
		wantRead(t, column, got, err, strconv.Itoa(strings.Count(summary(got), "1 of 600 x 400")), "4", "")
	}
}

func TestOpenCutListInEachOfItsLanguages(t *testing.T) {
	languages, err := os.ReadFile("testdata/opencutlist_headers.txt")
	if err != nil {
		t.Fatal(err)
	}
	for headers := range strings.Lines(string(languages)) {
		got, err := readList(Reader{}, headers+
			"A;side;2;~ 810 mm;310 mm;18 mm;800 mm;300 mm;18 mm;0,48 m²;Sheet;ash;good;left;side#1;;ABS;;;PVC;;\n"+
			"B;lid;1;510 mm;210 mm;18 mm;500 mm;200 mm;18 mm;0,1 m²;Sheet;elm;plain;top;lid#1;;;ABS;PVC;;;\n")
		wantRead(t, headers, got, err, summary(got), "2 of 810 x 310 ash; 1 of 510 x 210 elm", "")
		if items := got.Job.Items; err == nil {
			words := fmt.Sprintln(items[0].Label, items[0].Thickness, items[0].Edges.Bottom.Name, items[0].Edges.Right.Name, items[1].Edges.Top.Name, items[1].Edges.Left.Name)
			wantRead(t, headers, got, err, words, "side 18 ABS PVC ABS PVC\n", "")
		}
	}
}
