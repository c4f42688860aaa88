package formats

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/cutplan/cutplan/domain"
)

// summary puts the items in words, as "2 of 600 x 400 oak fixed".
func summary(c Contents) string {
	var parts []string
	for _, it := range c.Job.Items {
		words := fmt.Sprintf("%d of %s x %s %s", max(it.Quantity, 1), it.Width, it.Height, it.Material)
		if !it.MayTurn() {
			words += " fixed"
		}
		parts = append(parts, strings.Join(strings.Fields(words), " "))
	}
	return strings.Join(parts, "; ")
}

func warnings(c Contents) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(c.Notes), func(note string) bool { return !strings.HasPrefix(note, "warning: ") }), "\n")
}

// wantRead checks what a file holds, and that it has one warning with some words, or else none.
func wantRead(t *testing.T, name string, c Contents, err error, got, want, warning string) {
	t.Helper()
	if w := warnings(c); err != nil || got != want || !strings.Contains(w, warning) || warning == "" && w != "" {
		t.Errorf("%s: got %q, %v, with warnings %q; want %q, with %q", name, got, err, w, want, warning)
	}
}

func TestListsAsProgramsExportThem(t *testing.T) {
	for _, c := range []struct{ text, want, warning string }{
		{"Part Width,Part Height,No. of pieces,Board type\n600,400,3,ash", "3 of 600 x 400 ash", ""},
		{"L,W,Total Qty,Material type,Material name\n600,400,3,Sheet,ash", "3 of 600 x 400 ash", ""},
		{"Teilelänge;Teilebreite;Gesamtmenge;Dekor\n600;400;3;U708", "3 of 600 x 400 U708", ""},
		{"Длина, мм;Ширина, мм;Кол-во\n600;400;3", "3 of 600 x 400", ""},
		{"Length - raw;Width - raw;Length;Width\n~ 610 mm;410 mm;600 mm;400 mm", "1 of 610 x 410", ""},
		{"Length,Width,Cut length\n600,400,2000", "1 of 600 x 400", `"Cut length" is not used`},
		{"Width,Depth\n600,400", "1 of 600 x 400", ""},
		{"Length,Width,Height,Material\n600,400,18,ash\n500,30,4,ash", "1 of 600 x 400 ash 18; 1 of 500 x 30 ash 4", ""},
		{"Width,Height,Depth\n18,720,560\n564,18,560", "1 of 560 x 720; 1 of 560 x 564", "smallest of each row"},
		{"Size,Material\n600 x 400 x 18,ash\n500x300x4,ash", "1 of 600 x 400 ash 18; 1 of 500 x 300 ash 4", ""},
		{"W,H,Material,Thickness\n6,4,Ash,18\n5,3,ASH,18.0 mm\n2,1,ash 18,", "1 of 6 x 4 Ash; 1 of 5 x 3 Ash; 1 of 2 x 1 Ash", ""},
		{"W,H,Material,Gauge\n6,4,steel,16 ga\n5,3,steel,20 ga", "1 of 6 x 4 steel 16 ga; 1 of 5 x 3 steel 20 ga", ""},
		{"W,H,Active\n6,4,yes\n5,3,no\n2,1,", "1 of 6 x 4; 1 of 2 x 1", ""},
		{"W,H,Include\n6,4,x\n5,3,", "1 of 6 x 4", ""},
		{"W,H,Exclude\n6,4,\n5,3,x", "1 of 6 x 4", ""},
		{"W,H,No rotation\n6,4,1\n5,3,0", "1 of 6 x 4 fixed; 1 of 5 x 3", ""},
		{"Length,Width,Grain\n6,4,With grain\n5,3,N/A\n2,1,along the width\n8,7,h", "1 of 6 x 4 fixed; 1 of 5 x 3; 1 of 1 x 2 fixed; 1 of 7 x 8 fixed", ""},
		{"Width,Height,Orientation\n6,4,vertical\n5,3,horizontal\n2,1,any", "1 of 4 x 6 fixed; 1 of 5 x 3 fixed; 1 of 2 x 1", ""},
		{"Pos,W,H\n1,6,4\n1,5,3\n1-2,2,1", "1 of 6 x 4; 1 of 5 x 3; 1 of 2 x 1", ""},
		{"Name,Width,Height,Area\n,in cm,[cm],m2\na,60,40,0.24", "1 of 600 x 400", ""},
		{"W,H\n6,4\nn/a,n/a", "1 of 6 x 4", "have no size: 3"},
		{"W,H\n6,4\n\nPlaced\nH,W\n1,6", "1 of 6 x 4", "another table begins at row 4"},
		{"W,H,Qty\n6,4,\n5,3,2", "1 of 6 x 4; 2 of 5 x 3", "no quantity"},
		{"W,H,Times\n6,4,2\n5,3,8", "1 of 6 x 4; 1 of 5 x 3", "--column 'Times=quantity'"},
		{"W,H,Qty,Total quantity\n6,4,2,8", "2 of 6 x 4", "--column 'Total quantity=quantity'"},
		{"W,H,Made of\n6,4,oak\n5,3,MDF", "1 of 6 x 4 oak; 1 of 5 x 3 MDF", "--column 'Made of=ignore'"},
		{"Name,Size,,Qty\n,Length,Width\na,6,4,3", "3 of 6 x 4", ""},
		{"W,H,\n6,4,3\n5,2,9", "1 of 6 x 4; 1 of 5 x 2", "--column 'Column 3=quantity'"},
		{"W,H,Grade\n6,4,A\n5,3,B", "1 of 6 x 4; 1 of 5 x 3", "--column 'Grade=material'"},
		{"W,H,Material,Colour\n6,4,MFC,red\n5,3,MFC,blue", "1 of 6 x 4 MFC; 1 of 5 x 3 MFC", "--column 'Colour=material'"},
		{"W,H,Done\n6,4,yes\n5,3,no", "1 of 6 x 4; 1 of 5 x 3", "only yes and no"},
		{"W,H,Price\n600,400,9.50", "1 of 600 x 400", "--as stock"},
	} {
		got, err := readList(Reader{}, c.text)
		wantRead(t, c.text, got, err, summary(got), c.want, c.warning)
	}
	c, err := readList(Reader{Columns: map[string]string{"Material": "material", "Colour": "material", "Done": "ignore"}}, "W,H,Material,Colour,Done\n6,4,MFC,red,no")
	wantRead(t, "settled", c, err, summary(c), "1 of 6 x 4 MFC red", "")
	for text, words := range map[string]string{
		"W,H,Material\n6,4,#REF!":                 `row 2, "Material": #REF!`,
		"W,H,Grain\n6,4,diagonal":                 `"diagonal" is not length, width or none`,
		"W,H,Units needed qty,Pcs total\n6,4,2,8": "could be the quantity",
	} {
		_, err := readList(Reader{}, text)
		wantError(t, text, err, words)
	}
}

func TestStockListsAsSuppliersWriteThem(t *testing.T) {
	disk := files{
		"items.csv":  "W,H,Material,Thickness\n600,400,mdf,25\n500,300,MDF,6 mm",
		"boards.csv": "ID,Length,Width,Material,Thickness,Grain,Price\nA,2000,1000,MDF,6,width,40\nB,2000,2000,MDF,6,,",
		"flaws.csv":  "ID,Bin,X,Y,Width,Height\nB,A,100,200,30,40",
	}
	var all Contents
	for _, name := range []string{"items.csv", "boards.csv", "flaws.csv"} {
		c, err := disk.read(Reader{}, name)
		if err != nil {
			t.Fatal(err)
		}
		all.Add(c)
	}
	const one = domain.One
	wantRead(t, "items", all, nil, summary(all), "1 of 600 x 400 mdf 25; 1 of 500 x 300 MDF 6", "row 3 has no price")
	if diff := cmp.Diff([]domain.Stock{
		{
			ID: "A", Width: 1000 * one, Height: 2000 * one, Material: "MDF 6", Thickness: 6 * one, Cost: new(40.0),
			Defects: []domain.Rect{{X: 760 * one, Y: 100 * one, Width: 40 * one, Height: 30 * one}},
		},
		{ID: "B", Width: 2000 * one, Height: 2000 * one, Material: "MDF 6", Thickness: 6 * one, Cost: new(80.0), Estimated: true},
	}, all.Job.Stock); diff != "" || all.Orders[0].Items[1].Material != "MDF 6" {
		t.Error(diff, all.Orders)
	}
}

// changed returns a small workbook after a change to it.
func changed(t *testing.T, change func(*excelize.File) error) string {
	book, err := excelize.OpenReader(strings.NewReader(workbook(t, []any{"Width", "Height", "Qty", "Material"}, []any{60, 40, 2, 7}, []any{50, 30, 1})))
	if err != nil {
		t.Fatal(err)
	}
	if err := change(book); err != nil {
		t.Fatal(err)
	}
	file, _ := book.WriteToBuffer()
	return file.String()
}

// rewritten returns a workbook with some text of its sheet replaced.
func rewritten(t *testing.T, book, from, to string) string {
	archive, _ := zip.NewReader(strings.NewReader(book), int64(len(book)))
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, f := range archive.File {
		data, _ := fs.ReadFile(archive, f.Name)
		if strings.HasSuffix(f.Name, "sheet1.xml") {
			if !bytes.Contains(data, []byte(from)) {
				t.Fatalf("%s has no %s", data, from)
			}
			data = bytes.Replace(data, []byte(from), []byte(to), 1)
		}
		part, _ := w.Create(f.Name)
		_, _ = part.Write(data)
	}
	_ = w.Close()
	return out.String()
}

func TestAWorkbookIsReadAsExcelShowsIt(t *testing.T) {
	const sheet = "Sheet1"
	formatted := func(code, from, to string) string {
		return changed(t, func(f *excelize.File) error {
			style, _ := f.NewStyle(&excelize.Style{CustomNumFmt: &code})
			return f.SetCellStyle(sheet, from, to, style)
		})
	}
	plain := changed(t, func(*excelize.File) error { return nil })
	formula := func(text string) string { return rewritten(t, plain, "<v>30</v>", "<f>"+text+"</f><v></v>") }
	for name, c := range map[string]struct{ book, want, warning string }{
		"merged":         {changed(t, func(f *excelize.File) error { return f.MergeCell(sheet, "D2", "D4") }), "2 of 60 x 40 7; 1 of 50 x 30 7", ""},
		"hidden":         {changed(t, func(f *excelize.File) error { return f.SetRowVisible(sheet, 2, false) }), "1 of 50 x 30", "hidden rows, as Excel does: 2"},
		"a unit":         {formatted(`0.0\ "cm"`, "A2", "B3"), "2 of 600 x 400 7; 1 of 500 x 300", ""},
		"leading zeros":  {formatted("000", "A2", "D2"), "2 of 60 x 40 007; 1 of 50 x 30", ""},
		"17 digits":      {rewritten(t, plain, "<v>7</v>", "<v>8.8000000000000007</v>"), "2 of 60 x 40 8.8; 1 of 50 x 30", ""},
		"a saved 0":      {rewritten(t, rewritten(t, plain, "<v>30</v>", "<f>B2-10</f><v>30</v>"), `"C2"><v>2</v>`, `"C2"><f>1+1</f><v>0</v>`), "1 of 50 x 30", "quantity is 0"},
		"all saved as 0": {rewritten(t, plain, "<v>30</v>", "<f>B2-10</f><v>0</v>"), "2 of 60 x 40 7; 1 of 50 x 30", ""},
		"one piece in two rows": {changed(t, func(f *excelize.File) error {
			return errors.Join(f.MergeCell(sheet, "A2", "A3"), f.MergeCell(sheet, "B2", "B3"), f.MergeCell(sheet, "C2", "C3"), f.SetCellValue(sheet, "F3", "drill"))
		}), "2 of 60 x 40 7", ""},
		"a formula": {formula("SUM($B$2:C2)/2"), "2 of 60 x 40 7; 1 of 50 x 21", ""},
	} {
		got, err := readList(Reader{}, c.book)
		wantRead(t, name, got, err, summary(got), c.want, c.warning)
	}
	for words, book := range map[string]string{
		`row 3, "Height": its formula`: formula("SUM(A1:XFD1048576)"),
		"damaged: after row 3":         rewritten(t, plain, "<v>30</v>", "<v>3 & 0</v>"),
		"damaged":                      rewritten(t, plain, "</sheetData>", ""),
	} {
		_, err := readList(Reader{}, book)
		wantError(t, words, err, words)
	}
}
