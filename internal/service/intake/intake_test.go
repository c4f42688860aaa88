package intake

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/internal/view/grid"
)

type line struct{ shoptest.Line }

func newLine(t *testing.T, process domain.Process) line {
	t.Parallel()
	store, _ := shoptest.Open(t)
	return line{shoptest.NewLine(t, store, domain.Job{Process: process})}
}

func file(name, text string, edits ...grid.Edit) File {
	return File{Name: name, Data: []byte(text), Edits: edits}
}

// drawn returns a drawing of squares.
func drawn(name string, sides ...int) File {
	text := `<svg xmlns="http://www.w3.org/2000/svg" width="900mm" height="900mm" viewBox="0 0 900 900">`
	for i, side := range sides {
		text += fmt.Sprintf(`<rect x="%d" width="%d" height="%[2]d"/>`, 200*i, side)
	}
	return file(name, text+"</svg>")
}

func (l line) read(q Request) *Reading {
	l.Helper()
	l.Read(q.ForLine)
	r, err := q.Orders(l.Context())
	if err != nil {
		l.Fatal(err)
	}
	return r
}

func (l line) preview(files ...File) (p Preview) {
	l.Helper()
	r := l.read(Request{Files: files, Order: domain.Order{ID: "N"}, Shown: true})
	l.Read(func(s *domain.State) { p = r.Preview(s, "2027-01-04", true) })
	return p
}

// record returns the items of the order N afterwards, in words.
func (l line) record(q Request) string {
	l.Helper()
	q.Order.ID = "N"
	r := l.read(q)
	l.Do(func(s *domain.State) ([]domain.Event, error) {
		events, _, err := r.Decide(s)
		return events, err
	})
	var words []string
	l.Read(func(s *domain.State) {
		items, _ := s.Items("N")
		for _, it := range items {
			width, height := it.Extent()
			words = append(words, fmt.Sprintf("%s: %d of %s x %s", it.ID, max(it.Quantity, 1), width, height))
		}
	})
	return strings.Join(words, "; ")
}

func (l line) kinds() (words string) {
	l.Read(func(s *domain.State) {
		for _, k := range s.Kinds() {
			words += fmt.Sprintf("%s: %s x %s at %g; ", k.ID, k.Width, k.Height, k.Price())
		}
	})
	return words
}

func want[T comparable](t *testing.T, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEveryFileIsShownWithItsPartsOrItsFault(t *testing.T) {
	p := newLine(t, domain.Nesting).preview(drawn("a.svg", 50), file("b.dxf", "0\nSECTION\n2\nENTITIES\n0\nENDSEC\n0\nEOF\n"), drawn("c.svg", 50, 60, 60))
	want(t, fmt.Sprint(p.Files[0].Pieces, p.Files[1].Pieces, p.Files[2].Pieces), "1 0 3")
	want(t, p.Problem, p.Files[1].Problem)
	want(t, strings.HasPrefix(p.Problem, "b.dxf"), true)
}

func TestDrawingsMakeOneOrderAndKeepWhatWasTyped(t *testing.T) {
	l := newLine(t, domain.Nesting)
	lid, base := drawn("lid.svg", 50), drawn("base.svg", 60, 70, 80)
	base.Edits = []grid.Edit{{Cells: map[int]map[int]string{1: {quantityColumn: ""}}, Deleted: []int{2}}}
	want(t, l.preview(lid, base).Files[1].Tables[0].Faults[0].Column, quantityColumn)
	base.Edits[0].Cells[1][quantityColumn] = "4"
	want(t, l.record(Request{Files: []File{lid, base}}), "lid: 1 of 50 x 50; base-1: 4 of 60 x 60; base-3: 1 of 80 x 80")
	want(t, strings.HasSuffix(l.record(Request{Files: []File{lid}, Mode: Add}), "; lid 2: 1 of 50 x 50"), true)
}

func TestTwoThousandFilesAreReadAndNoMore(t *testing.T) {
	l, files := newLine(t, domain.Nesting), make([]File, MaxFiles+1)
	for i := range files {
		files[i] = drawn(fmt.Sprint(i%900, ".svg"), 20+i%97)
	}
	want(t, l.preview(files[1:]...).Receipt.Orders[0].Items, MaxFiles)
	_, err := Request{Files: files}.Orders(t.Context())
	want(t, domain.CodeOf(err), domain.TooLarge)
}

func TestDeliveriesWithNoIDsAreAllReceived(t *testing.T) {
	l := newLine(t, domain.Guillotine)
	for _, list := range []string{"2800,2070,5,80", "2440,1220,5,40", "2800,2070,2,90"} {
		l.record(Request{Files: []File{file("stock.csv", "Length,Width,Qty,Price\n"+list)}})
	}
	want(t, l.kinds(), "2: 2440 x 1220 at 40; 1: 2800 x 2070 at 90; ")
}

func TestAWarningOutlivesTheFaultOfACellAndItsCorrection(t *testing.T) {
	l := newLine(t, domain.Guillotine)
	list := file("a.csv", "Length,Width,Menga\n600,4oo,2\n500,300,5", grid.Edit{})
	for _, isMended := range []bool{false, true} {
		if isMended {
			list.Edits[0].Cells = map[int]map[int]string{2: {1: "400"}}
		}
		p := l.preview(list)
		want(t, p.Problem == "", isMended)
		want(t, slices.ContainsFunc(p.Notes, func(note string) bool { return strings.Contains(note, "looks like a quantity") }), true)
	}
}

func TestAListWithNoHeaderIsGuessedAndAskedAbout(t *testing.T) {
	l := newLine(t, domain.Guillotine)
	for list, fields := range map[string]string{
		"3\t600\t400\n2\t500\t300":                            "quantity length width",
		"600\t400\t1\n500\t300\t2\n400\t300\t3":               "length width quantity",
		"1\t600\t400\t18\t4\n2\t500\t300\t18\t2":              " length width  quantity",
		"Panel\t23 5/8\t12\t2\toak\nSide\t30\t11 1/4\t1\toak": "label length width quantity material",
		"Osa\tPikkus\tLaius\nBok\t600\t400":                   "label length width",
	} {
		p := l.preview(file("list.tsv", list, grid.Edit{}))
		table := p.Files[0].Tables[0]
		want(t, fmt.Sprint(strings.Join(table.Fields, " "), table.Guessed, p.Problem != ""), fields+"true true")
	}
	confirmed := file("list.tsv", "3\t600\t400\n2\t500\t300", grid.Edit{Fields: map[int]string{0: "quantity", 1: "length", 2: "width"}})
	want(t, l.record(Request{Files: []File{confirmed}}), "1: 3 of 600 x 400; 2: 2 of 500 x 300")
}

func TestFractionsOnALineInMillimetresAreInches(t *testing.T) {
	l, list := newLine(t, domain.Guillotine), file("a.csv", "Length,Width\n23 5/8,12")
	want(t, strings.Contains(strings.Join(l.preview(list).Notes, ""), "warning: a.csv: its sizes are taken for inches"), true)
	want(t, l.record(Request{Files: []File{list}}), "1: 1 of 600.075 x 304.8")
}

func TestEverySheetOfAWorkbookIsListedAndCanBeTicked(t *testing.T) {
	l, book := newLine(t, domain.Guillotine), excelize.NewFile()
	for i, sheet := range []string{"Sheet1", "Doors", "Notes", "Stock"} {
		_, _ = book.NewSheet(sheet)
		if sheet != "Notes" {
			_, _ = book.SetSheetRow(sheet, "A1", &[]string{"Length", "Width"}), book.SetSheetRow(sheet, "A2", &[]int{600 * (i + 1), 400})
		}
	}
	data, _ := book.WriteToBuffer()
	f, listed := file("b.xlsx", data.String(), grid.Edit{Sheet: "Sheet1", Cells: map[int]map[int]string{2: {1: "450"}}}), ""
	for _, table := range l.preview(f).Files[0].Tables {
		listed += fmt.Sprintf("%s %t; ", table.Sheet, !table.Unused)
	}
	want(t, listed, "Sheet1 true; Doors false; Notes false; Stock true; ")
	f.Edits = append(f.Edits, grid.Edit{Sheet: "Doors", Use: new(true)})
	want(t, l.record(Request{Files: []File{f}}), "1: 1 of 600 x 450; 2: 1 of 1200 x 400")
	want(t, l.kinds(), "1: 2400 x 400 at 960000; ")
}

func TestACorrectedListKeepsTheThicknessOfItsBands(t *testing.T) {
	l := newLine(t, domain.Guillotine)
	first := Request{Files: []File{file("a.csv", "Length,Width,Edge top\n600,400,ABS")}}
	first.Reader.Bands = []string{"ABS=2"}
	l.record(first)
	r := l.read(Request{Files: []File{file("a.csv", "Length,Width,Edge top\n650,400,ABS")}, Order: domain.Order{ID: "N"}, Mode: Replace})
	l.Read(func(s *domain.State) {
		_, receipt, err := r.Decide(s)
		want(t, fmt.Sprint(receipt.Fields, err), "[width from 600 to 650] <nil>")
	})
}

func TestASupplyGoesToEachMaterialWithNoStock(t *testing.T) {
	l := newLine(t, domain.Guillotine)
	l.record(Request{Files: []File{file("stock.csv", "ID,Length,Width,Material,Price\nS,2000,1000,Oak,9")}})
	list, supply := file("a.csv", "Length,Width,Material\n600,400,oak\n600,400,MDF"), file("s.csv", "width,height,cost\n2800mm,,45", grid.Edit{})
	supply.Supply = true
	p := l.preview(list, supply)
	want(t, fmt.Sprint(p.Unstocked, p.Files[1].Tables[0].Faults[0].Column), "[{MDF MDF}] 1")
	supply.Edits[0].Cells = map[int]map[int]string{2: {1: "2,07 m"}}
	l.record(Request{Files: []File{list, supply}})
	want(t, l.kinds(), "S: 2000 x 1000 at 9; MDF: 2800 x 2070 at 45; ")
}

func TestSuppliedStockKeepsItsThicknessAndItsOwnPrice(t *testing.T) {
	l := newLine(t, domain.Guillotine)
	supply := file("s.csv", "width,height,cost,material\n2000,1000,30,birch\n2500,1250,,oak", grid.Edit{})
	supply.Supply = true
	l.record(Request{Files: []File{file("a.csv", "Length,Width,Material,Thickness\n600,400,birch,6\n600,400,oak,18"), supply}})
	want(t, l.kinds(), "birch: 2000 x 1000 at 30; oak: 2500 x 1250 at 3.125e+06; ")
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.CancelOrder("N") })
	want(t, fmt.Sprint(l.preview(file("b.csv", "Length,Width,Material,Thickness\n600,400,birch,18")).Unstocked), "[{birch 18 birch 18 mm}]")
}
