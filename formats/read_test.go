package formats

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/cutplan/cutplan/domain"
)

// files stands in for the disk.
type files map[string]string

func (f files) read(r Reader, name string) (Contents, error) {
	r.Open = func(name string) ([]byte, error) {
		if text, ok := f[name]; ok {
			return []byte(text), nil
		}
		return nil, fs.ErrNotExist
	}
	return r.Read(name)
}

func readList(r Reader, text string) (Contents, error) {
	return files{"list.csv": text}.read(r, "list.csv")
}

func encoded(e encoding.Encoding, text string) string {
	saved, _ := e.NewEncoder().String(text)
	return saved
}

func workbook(t testing.TB, rows ...[]any) string {
	book := excelize.NewFile()
	for i, row := range rows {
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row); err != nil {
			t.Fatal(err)
		}
	}
	file, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func wantError(t *testing.T, name string, err error, words ...string) {
	t.Helper()
	for _, w := range words {
		if err == nil || domain.CodeOf(err) == "" || !strings.Contains(err.Error(), w) {
			t.Errorf("%s: got %v, want %q", name, err, w)
		}
	}
}

const cleanList = "Name,Width,Height,Qty,Rotate,Due\nTür,1200,600.5,2,yes,2027-03-04\nSide,800,450,1,no,2027-03-25\n"

func TestEveryWayOfSavingAListGivesTheSameJob(t *testing.T) {
	want, err := readList(Reader{}, cleanList)
	if door := (domain.Item{
		ID: "Tür", Label: "Tür", Width: 1200 * domain.One, Height: 600*domain.One + domain.One/2, Quantity: 2, Rotate: new(true), Due: "2027-03-04",
	}); err != nil || len(want.Job.Items) != 2 || !cmp.Equal(want.Job.Items[0], door) {
		t.Fatalf("got %+v, %v", want.Job.Items, err)
	}
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(cleanList) }
	header := func(h string) string { return with("Name,Width,Height,Qty,Rotate,Due", h) }
	day := func(n int) time.Time { return time.Date(2027, 3, n, 0, 0, 0, 0, time.UTC) }
	for kind, text := range map[string]string{
		"a byte-order mark":    "\ufeff" + cleanList,
		"UTF-16 with tabs":     encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), with(",", "\t", "\n", "\r\n")),
		"UTF-16 with no mark":  encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), cleanList),
		"Windows-1252":         encoded(charmap.Windows1252, cleanList),
		"a combining accent":   with("ü", "u\u0308"),
		"CR":                   with("\n", "\r"),
		"no last line ending":  strings.TrimSpace(cleanList),
		"semicolons":           with(",", ";"),
		"a sep= line":          "sep=|\r\n" + with(",", "|"),
		"decimal commas":       with(",", ";", "600.5", "600,5", "1200", "1.200"),
		"quoted commas":        with("600.5", `"600,5"`),
		"thousands marks":      with("1200", `"1,200"`),
		"thousands spaces":     with("1200", "1\u00a0200"),
		"a title":              "Cut list, week 9\n,,,\n" + cleanList,
		"empty rows and cells": with("\n", ",,\n,,,,,,,\n\n"),
		"a totals row":         cleanList + "Total,,,3,,\n",
		"a bare sum":           cleanList + ",,,3,,\n",
		"unlabelled sums":      cleanList + ",2000,1050.5,3,,\n",
		"a longer header":      with("Qty", "Qty required"),
		"a repeated header":    with("Side", "Name,Width,Height,Qty,Rotate,Due\nSide"),
		"stray spaces":         with(",", " ,\u00a0"),
		"numbers as text":      with("1200", "'1200", "800", `"=""800"""`, ",2,", ",2.0,"),
		"units in cells":       with("1200", "1.2 m", "800", "80cm", "450", "450 mm", ",2,", ",2 pcs,"),
		"units in the header":  with("Width", "Width (cm)", "1200", "120", "800", "80", "Height", "height_mm"),
		"a row of units":       with("Tür", ",cm,[mm],pcs\nTür", "1200", "120", "800", "80"),
		"exponents":            with("1200", "1.200E+03", "600.5", "6.005e2"),
		"one column of sizes":  with("Width,Height", "Size", "1200,", "1200 x ", "800,", "800×"),
		"another order":        "DUE,qty,Note,HEIGHT,rotate,width,name\n2027-03-04,2,x,600.5,yes,1200,Tür\n2027-03-25,1,,450,no,800,Side",
		"length and width":     header("Part,Length,Width,Count,Can rotate,Due date"),
		"German":               header("Bezeichnung,Breite [mm],Höhe [mm],Anzahl,Drehbar,Liefertermin"),
		"French":               header("Désignation,Longueur,Largeur,Nombre,Rotation,Échéance"),
		"Spanish":              header("Nombre,Ancho,Alto,Cantidad,Girar,Fecha de entrega"),
		"Italian":              header("Descrizione,Lunghezza,Larghezza,Quantità,Ruota,Scadenza"),
		"grain for rotate":     with("Due", "Due,Grain", "no,2027-03-25", ",2027-03-25,JA"),
		"TRUE and FALSE":       with("yes", "TRUE", "no", "0"),
		"the day first":        with("2027-03-04", "04/03/2027", "2027-03-25", "25/03/2027"),
		"the month first":      with("2027-03-04", "3/4/27", "2027-03-25", "3/25/27"),
		"dots and times":       with("2027-03-04", "4.3.2027", "2027-03-25", "2027-03-25 00:00:00"),
		"months by name":       with("2027-03-04", "4 März 2027", "2027-03-25", `"Mar 25, 2027"`),
		"a workbook": workbook(t, []any{"Cut list"}, nil, []any{"Name", "Width", "Height", "Qty", "Rotate", "Due"},
			[]any{"Tür", 1200, 600.5, 2, true, day(4)}, []any{"Side", "800", 450.00000000000006, "1", false, day(25)}, []any{"Total", nil, nil, 3}),
	} {
		if got, err := readList(Reader{}, text); err != nil || !cmp.Equal(want.Job, got.Job) {
			t.Errorf("%s: %v %s", kind, err, cmp.Diff(want.Job, got.Job))
		}
	}
}

func TestInchesAreExact(t *testing.T) {
	const list = "Width,Height\n23 5/8\",11-1/64\"\n2' 3\",7½ in\n"
	for unit, want := range map[string]string{"": "in 23.625 11.015625 27 7.5", "mm": "mm 600.075 279.796875 685.8 190.5"} {
		c, err := readList(Reader{Unit: unit}, list)
		if err != nil {
			t.Fatal(err)
		}
		a, b := c.Job.Items[0], c.Job.Items[1]
		if got := fmt.Sprintf("%s %s %s %s %s", c.Job.Unit, a.Width, a.Height, b.Width, b.Height); got != want || a.ID != "1" || b.ID != "2" {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestWhatIsAmbiguousIsRefusedUntilAnOptionSettlesIt(t *testing.T) {
	for name, c := range map[string]struct {
		text    string
		words   []string
		settled Reader
		want    string
	}{
		"a comma":                  {"Width;Height\n1,200;600", []string{`row 2, "Width"`, "--decimal"}, Reader{Decimal: "point"}, "1200 600"},
		"a point":                  {"Width;Height\n1.200;600", []string{`row 2, "Width"`, "--decimal"}, Reader{Decimal: "comma"}, "1200 600"},
		"a date":                   {"Width,Height,Due\n1,2,03/04/2027", []string{`row 2, "Due"`, "--dates"}, Reader{Dates: "mdy"}, "1 2 2027-03-04"},
		"a unit":                   {"Width,Height\n24\",30", []string{"row 2", "--unit"}, Reader{Unit: "in"}, "24 30"},
		"three sides":              {"Length,Width,Height\n9,8,7", []string{"Height=thickness"}, Reader{Columns: map[string]string{"Height": "ignore"}}, "9 8"},
		"odd headers":              {"Cut A,Cut B\n9,8", []string{"--column"}, Reader{Columns: map[string]string{"Cut A": "width", "cut b": "height"}}, "9 8"},
		"a number":                 {"W,H,Number\n9,8,3", []string{"Number=quantity"}, Reader{Columns: map[string]string{"Number": "quantity"}}, "9 8"},
		"two counts":               {"W,H,Qty,Count\n9,8,1,2", []string{`"Qty" and "Count"`}, Reader{Columns: map[string]string{"Count": "ignore"}}, "9 8"},
		"a code page of two bytes": {"Name,W,H\n\xba\xc5\xb7\xd8,9,8", []string{"row 2", "--encoding"}, Reader{Encoding: "gbk"}, "9 8  号坟"},
		"a code page":              {encoded(charmap.Windows1251, "Name,W,H\nПолка,9,8"), []string{"row 2", "--encoding"}, Reader{Encoding: "cp1251"}, "9 8  Полка"},
	} {
		_, err := readList(Reader{}, c.text)
		wantError(t, name, err, c.words...)
		got, err := readList(c.settled, c.text)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if it := got.Job.Items[0]; strings.TrimSpace(fmt.Sprintf("%s %s %s %s", it.Width, it.Height, it.Due, it.Label)) != c.want {
			t.Errorf("%s: got %+v", name, it)
		}
	}
}

func TestABadFileListsAllItsBadRows(t *testing.T) {
	c, err := readList(Reader{}, "ID,Width,Height,Qty\na,12O0,600,1\nb,800,,1\nc,800,600,1.5\na,800,600,1\nd,800,5,600,1\ne,-1,5,1\n")
	wantError(t, "the list", err, `list.csv row 2, "Width": "12O0" is not a number`, `row 3, "Height": the cell is empty`,
		`row 4, "Qty": "1.5" is not a whole`, `row 5, "ID": "a" is already the id of row 2`, "row 6: it has 5 cells", `row 7, "Width"`)
	if len(c.Job.Items) > 0 {
		t.Error("some of it was read")
	}
	_, err = readList(Reader{}, "W,H,Qty\n1,1,150000\n2,2,150000\n")
	wantError(t, "a fault of a whole row", err, "list.csv row 3: this makes more than the limit")
}

func TestNotesSayWhichColumnsWereUsed(t *testing.T) {
	c, _ := readList(Reader{}, "Order,Länge,Breite,Edge band\nA,9,8,x\nB,9,8,x\nA,7,6,x\n")
	c.NameOrders("list.csv", "")
	want := []string{`list.csv: read as items, in mm; used "Order" as order, "Länge" as width, "Breite" as height`, `list.csv: ignored "Edge band"`}
	if !cmp.Equal(c.Notes, want) || len(c.Orders) != 2 || c.Orders[0].ID != "A" || len(c.Orders[0].Items) != 2 {
		t.Errorf("got %q and %+v", c.Notes, c.Orders)
	}
}

func TestThicknessesDoNotShareASheet(t *testing.T) {
	c, err := readList(Reader{}, "W,H,Material,Thickness\n9,8,oak,18\n7,6,oak,8\n5,3,ash,18\n")
	if items := c.Job.Items; err != nil || items[0].Material != "oak 18" || items[1].Material != "oak 8" || items[2].Material != "ash" {
		t.Errorf("got %+v, %v", items, err)
	}
}

func TestStockAndDefectLists(t *testing.T) {
	disk := files{
		"rack.csv":  "Platte;Länge;Breite;Anzahl;Preis;Rest\nP;2800;2070;unbegrenzt;46,50 €;nein\nR;900;600;1;;ja\n",
		"flaws.csv": "Plate,X,Y,Width,Height\nR,10,20,3,4\nelsewhere,1,1,1,1\n",
	}
	var all Contents
	for _, name := range []string{"rack.csv", "flaws.csv"} {
		c, err := disk.read(Reader{}, name)
		if err != nil {
			t.Fatal(err)
		}
		all.Add(c)
	}
	const one = domain.One
	if diff := cmp.Diff([]domain.Stock{
		{ID: "P", Width: 2800 * one, Height: 2070 * one, Unlimited: true, Cost: new(46.5)},
		{ID: "R", Width: 900 * one, Height: 600 * one, Remnant: true, Defects: []domain.Rect{{X: 10 * one, Y: 20 * one, Width: 3 * one, Height: 4 * one}}},
	}, all.Job.Stock); diff != "" || len(all.Defects) != 1 {
		t.Error(diff, all.Defects)
	}
}

func TestSlittingLists(t *testing.T) {
	want := domain.Job{Process: domain.Slitting, Unit: "mm", Items: []domain.Item{
		{ID: "1", Width: 142*domain.One + domain.One/2, MinLength: 200_000 * domain.One, MaxLength: 300_000 * domain.One, Area: 610.5e6, Tolerance: 8, Treatment: "zinc"},
	}}
	book := excelize.NewFile()
	percent, _ := book.NewStyle(&excelize.Style{NumFmt: 9})
	_ = book.SetSheetRow("Sheet1", "A1", &[]string{"Width", "Min length", "Max length", "Area", "Tolerance", "Finish"})
	_ = book.SetSheetRow("Sheet1", "A2", &[]any{142.5, 200_000, 300_000, 610.5e6, 0.08, "zinc"})
	_ = book.SetCellStyle("Sheet1", "E2", "E2", percent)
	saved, _ := book.WriteToBuffer()
	for kind, text := range map[string]string{
		"units in the header": "Width,Min length (m),Max length (m),Area (m²),Tolerance (%),Treatment\n142.5,200,300,610.5,8,zinc",
		"units in the cells":  "Breite;Länge min;Länge max;Fläche;Toleranz;Behandlung\n142,5;200 m;300 m;610,5 qm;±8 %;zinc",
		"a workbook":          saved.String(),
	} {
		if got, err := readList(Reader{}, text); err != nil || !cmp.Equal(want, got.Job) {
			t.Errorf("%s: %v %s", kind, err, cmp.Diff(want, got.Job))
		}
	}
	coils, err := readList(Reader{}, "Coil,Length (m),Width,Available\nK,640,1250,2027-03-01")
	if coil := (domain.Stock{ID: "K", Width: 1250 * domain.One, Length: 640_000 * domain.One, Available: "2027-03-01"}); err != nil || !cmp.Equal(coils.Job.Stock, []domain.Stock{coil}) {
		t.Errorf("got %+v, %v", coils.Job.Stock, err)
	}
	_, err = readList(Reader{}, "Width,Min length (m),Max length (m),Area\n333,180,260,900")
	wantError(t, "a bare area", err, "could be in m² or mm²")
	_, err = readList(Reader{}, "Width,Min length,Max length,Area,Tolerance (mm)\n333,180,260,900,1")
	wantError(t, "a tolerance of width", err, "a percentage of the area")
	_, err = readList(Reader{}, "Width,Min length,Max length,Min area,Max area\n5,90,80,1,2\n5,70,80,9,x\n5,70,80,,\n")
	wantError(t, "bad rows", err, `row 2, "Max length": 80 is less than`, `row 3, "Max area": "x" is not a number`, `row 4, "Min area": is required`)
}

const (
	batch      = "ITEM_ID;LENGTH_ITEM;WIDTH_ITEM;STACK;SEQUENCE\n0;1500;700;0;1\n1;800;1500;0;2\n"
	defectRows = "DEFECT_ID;PLATE_ID;X;Y;WIDTH;HEIGHT\n0;1;2000.0;1000.0;3.0;2.0\n"
)

func TestChallengeFiles(t *testing.T) {
	want, err := files{"T_batch.csv": batch, "T_defects.csv": defectRows}.read(Reader{}, "T_batch.csv")
	if j := want.Job; err != nil || len(j.Stock) != 100 || len(j.Stock[1].Defects) != 1 || j.Items[1].Stack != "0" || j.Rules.MaxStage1 != 3500*domain.One {
		t.Fatalf("got %+v, %v", j.Items, err)
	}
	resaved := strings.NewReplacer(";", ",", "\n", "\r\n", "ITEM_ID", "\ufeffitem_id")
	disk := files{"T_batch.csv": resaved.Replace(batch), "T_defects.csv": strings.ReplaceAll(defectRows, ".", ",")}
	if got, err := disk.read(Reader{}, "T_batch.csv"); err != nil || !cmp.Equal(want.Job, got.Job) {
		t.Error(err, cmp.Diff(want.Job, got.Job))
	}
	disk["global_param.csv"] = "NAME;VALUE\nnPlates;2\nminWaste;5\n"
	if got, err := disk.read(Reader{}, "T_batch.csv"); err != nil || len(got.Job.Stock) != 2 || got.Job.Rules.MinWaste != 5*domain.One {
		t.Error(err, got.Job.Rules)
	}
	delete(disk, "T_defects.csv")
	_, err = disk.read(Reader{}, "T_batch.csv")
	wantError(t, "no defects", err, "T_defects.csv must be beside")
}

const cleanJob = `{"rules": {"kerf": 3}, "items": [{"id": "1", "label": "Tür", "width": 1200, "height": 600.5, "quantity": 2}]}`

func TestJobFiles(t *testing.T) {
	want, _ := readList(Reader{}, cleanJob)
	for kind, text := range map[string]string{
		"a byte-order mark": "\ufeff" + cleanJob,
		"UTF-16":            encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), cleanJob),
		"Windows-1252":      encoded(charmap.Windows1252, cleanJob),
		"loose types":       strings.NewReplacer(`"1"`, "1", "1200", `"1200"`, ": 2}", `: 2.0, "due": null}`).Replace(cleanJob),
	} {
		if got, err := readList(Reader{}, text); err != nil || len(got.Job.Items) != 1 || !cmp.Equal(want.Job, got.Job) {
			t.Errorf("%s: %v %s", kind, err, cmp.Diff(want.Job, got.Job))
		}
	}
	_, err := readList(Reader{}, `{"rules": {"kref": 3}, "items": [{"Width": 1, "height": 1, "height": 2, "rotate": "maybe"}]}`)
	wantError(t, "bad fields", err, "rules.kref", "items[0].Width", "items[0].height: is given twice", "items[0].rotate: must be true or false")
	_, err = files{"job.json": "// a comment\n{}"}.read(Reader{}, "job.json")
	wantError(t, "a comment", err, "not JSON: line 1")
	_, err = readList(Reader{}, "\n")
	wantError(t, "nothing", err, "list.csv is empty")
	_, err = readList(Reader{}, "{\n\"items\": [,]}")
	wantError(t, "bad syntax", err, "line 2, column 11")
}

func TestOversizedFilesAreRefused(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	if _, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", UncompressedSize64: 1 << 40}); err != nil || archive.Close() != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"rows":     "W,H\n" + strings.Repeat("1,1\n", 2*domain.MaxPieces),
		"columns":  "W,H" + strings.Repeat(",x", 1000),
		"one row":  strings.Repeat("x", 1<<20),
		"a list":   `{"items": [{}` + strings.Repeat(",{}", domain.MaxPieces) + "]}",
		"unpacked": bomb.String(),
	} {
		if _, err := readList(Reader{}, text); domain.CodeOf(err) != domain.TooLarge {
			t.Errorf("%s: got %.200v", name, err)
		}
	}
}

func BenchmarkReadList(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		text, rows := []byte("Name;Breite;Höhe;Anzahl;Maserung;Termin\n"), [][]any{{"Name", "Width", "Height", "Qty", "Grain", "Due"}}
		for i := range n {
			text = fmt.Appendf(text, "Teil %d;%d,5;%d;1;ja;%d.3.2027\n", i, 100+i%2000, 100+i%900, 1+i%28)
			rows = append(rows, []any{fmt.Sprint("Part ", i), 100.5 + float64(i%2000), 100 + i%900, 1, "yes", 46450 + i%28})
		}
		for _, file := range [][2]string{{"csv", string(text)}, {"xlsx", workbook(b, rows...)}} {
			b.Run(fmt.Sprint(file[0], "/", n), func(b *testing.B) {
				for b.Loop() {
					if c, err := readList(Reader{}, file[1]); len(c.Job.Items) != n {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
