package intake

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/view/grid"
)

const partList = "Part,Drawing,Quantity,Material,Thickness\nLid,TÜR,3,steel,2\nPair,C:\\Jobs\\Łuk.dwg,2,steel,2\n"

// listed is what partList comes to.
const listed = "Lid 3 50 steel, Pair-1 2 60 steel, Pair-2 4 70 steel"

func zipped(t *testing.T, files ...File) File {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, f := range files {
		w, err := archive.Create(f.Name)
		if err == nil && f.Data != nil {
			_, err = w.Write(f.Data)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return File{Name: "job.zip", Data: data.Bytes()}
}

// outcome returns the items of some files in words, or else their fault, and the warnings.
func outcome(t *testing.T, files ...File) (result, warnings string) {
	r, err := Request{Files: files}.Job(t.Context())
	if err == nil {
		err = r.Err()
	}
	if err != nil {
		return err.Error(), ""
	}
	var items []string
	for _, it := range r.Job.Items {
		width, _ := it.Extent()
		items = append(items, fmt.Sprint(it.ID, " ", max(it.Quantity, 1), " ", width, " ", it.Material))
	}
	isNote := func(note string) bool { return !strings.HasPrefix(note, "warning: ") }
	return strings.Join(items, ", "), strings.Join(slices.DeleteFunc(r.Notes, isNote), "\n")
}

func TestAListFindsItsDrawingsHoweverTheyCome(t *testing.T) {
	t.Parallel()
	named := func(folder, door, arch string) []File {
		return []File{drawn(folder+door, 50), drawn(folder+"spare.svg", 20), file(folder+"parts.csv", partList), drawn(folder+arch, 60, 70, 70)}
	}
	clean, dir := named("", "tür.svg", "łuk.SVG"), t.TempDir()
	for _, f := range clean {
		if err := os.WriteFile(filepath.Join(dir, f.Name), f.Data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	inPage := func(page *charmap.Charmap, name string) string { raw, _ := page.NewEncoder().String(name); return raw }
	litter := []File{{Name: "job/"}, file("__MACOSX/job/._parts.csv", "\x00\x05"), file("job/.DS_Store", "x"), file("job/~$parts.xlsx", "x"), file("job/offer.pdf", "x")}
	apart := named("dxf/", "tür.svg", "łuk.svg")
	apart[2].Name = "parts.csv"
	for name, files := range map[string][]File{
		"beside it":     Named(filepath.Join(dir, "parts.csv")),
		"named with it": Named(filepath.Join(dir, "tür.svg"), filepath.Join(dir, "parts.csv")),
		"uploaded":      clean,
		"zipped":        {zipped(t, clean...)},
		"partly zipped": {clean[2], zipped(t, clean[0], clean[1], clean[3])},
		"in a folder":   {zipped(t, apart...)},
		"by macOS":      {zipped(t, append(litter, named("job/", "tu\u0308r.svg", "łuk.svg")...)...)},
		"by Windows":    {zipped(t, named(`job\`, inPage(charmap.CodePage850, "tür.svg"), inPage(charmap.CodePage852, "łuk.svg"))...)},
	} {
		got, warnings := outcome(t, files...)
		if _, unnamed, _ := strings.Cut(warnings, "no row names"); got != listed || !strings.HasSuffix(unnamed, "spare.svg") || strings.Count(unnamed, ".svg") != 1 {
			t.Errorf("%s: got %s\n%s", name, got, warnings)
		}
	}
	if c, err := (formats.Reader{}).Read(filepath.Join(dir, "parts.csv")); err != nil || c.Job.Size() != 9 || c.Job.Process != domain.Nesting {
		t.Errorf("with no intake: %d pieces, %v", c.Job.Size(), err)
	}
}

func TestANameReachesNothingOutsideItsFolder(t *testing.T) {
	t.Parallel()
	outside := t.TempDir()
	dir, secret := filepath.Join(outside, "job"), filepath.Join(outside, "secret.svg")
	for _, err := range []error{
		os.MkdirAll(filepath.Join(dir, "Sub"), 0o700), os.WriteFile(secret, drawn("", 50).Data, 0o600), os.WriteFile(filepath.Join(dir, "Sub", "own.svg"), drawn("", 40).Data, 0o600),
		os.Symlink(secret, filepath.Join(dir, "link.svg")), os.Symlink("..", filepath.Join(dir, "up")),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	for name, want := range map[string]string{
		"../secret.svg": "leads out", `..\secret`: "leads out", secret: "is missing", "link": "not a plain file within", "up/secret.svg": "is missing",
		"own.svg": "is missing", `sub\OWN`: "A 1 40",
	} {
		list := file(filepath.Join(dir, "parts.csv"), "Part,Drawing\nA,"+name+"\n")
		if err := os.WriteFile(list.Name, list.Data, 0o600); err != nil {
			t.Fatal(err)
		}
		if got, _ := outcome(t, Named(list.Name)...); !strings.Contains(got, want) || want != "A 1 40" && !strings.Contains(got, "row 2") {
			t.Errorf("%s on disk: got %s, want %q", name, got, want)
		}
		if got, _ := outcome(t, list); !strings.Contains(got, "row 2") {
			t.Errorf("%s, uploaded: got %s", name, got)
		}
	}
}

func TestWhatAColumnOfDrawingsMeans(t *testing.T) {
	t.Parallel()
	for list, want := range map[string]string{
		"File\na.svg\nB.svg\n":                                      "a.svg 1 50 , B.svg 1 60 ",
		"Part,Drawing,Qty\nPanel,b,2\n":                             "Panel 2 60 ",
		"Part,Drawing,File,Qty\nA,D-100,a.svg,2\nTotal,,,2\n":       "A 2 50 ",
		"Part,Drawing,Length,Width\nA,a,,\nB,,300,200\n":            "A 1 50 , B 1 300 ",
		"Part,Drawing,Length,Width\nA,D-100,400,100\nB,D-7,30,20\n": "parts:A 1 400 , parts:B 1 30 , a:1 1 50 , b:1 1 60 , c:1 1 70 , c (2):1 1 80 ",
		"Part,Drawing,Qty\nA,a,1\nB,gone,1\n":                       `parts.csv row 3, "Drawing": the drawing "gone" is missing`,
		"Part,Drawing,Qty\nA,a,1\nB,,1\n":                           `parts.csv row 3, "Drawing": the cell is empty`,
		"Part,Drawing\nA,c\n":                                       `"c" could be x/c.svg or y/c.svg`,
		"Part,Drawing\nA,y/c\n":                                     "A 1 80 ",
	} {
		if got, _ := outcome(t, file("parts.csv", list), drawn("a.svg", 50), drawn("b.svg", 60), drawn("x/c.svg", 70), drawn("y/c.svg", 80)); !strings.Contains(got, want) {
			t.Errorf("%q: got %q, want %q", list, got, want)
		}
	}
}

func TestAZipIsHeldToItsLimits(t *testing.T) {
	t.Parallel()
	stating := func(name string, size uint64, flags uint16, copies int) File {
		var data bytes.Buffer
		archive := zip.NewWriter(&data)
		for i := range copies {
			w, _ := archive.CreateRaw(&zip.FileHeader{Name: fmt.Sprint(i, name), Flags: flags, UncompressedSize64: size, CompressedSize64: 9})
			_, _ = w.Write([]byte("123456789")) // into memory
		}
		_ = archive.Close()
		return File{Name: "job.zip", Data: data.Bytes()}
	}
	for want, f := range map[string]File{
		"larger than the limit of 64 MB":    stating("a.dxf", 65<<20, 0, 1),
		"more than the limit of 128 MB":     stating("a.dxf", 60<<20, 0, 3),
		"at most 2000 files":                stating("a.dxf", 9, 0, 2001),
		"more than the limit of 20000 entr": stating("a.pdf", 9, 0, 20_001),
		"is damaged":                        stating("a.dxf", 3, 0, 1),
		"has a password":                    stating("a.dxf", 9, 1, 1),
		"holds no list and no drawing":      stating("a.zip", 9, 0, 1),
		"is not a zip":                      file("job.zip", "PK\x03\x04"),
	} {
		if got, _ := outcome(t, f); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAZipIsOneFileOfAPreview(t *testing.T) {
	l := newLine(t, domain.Nesting)
	job := zipped(t, drawn("a.svg", 50), drawn("b.svg", 60), file("parts.csv", "Part,Drawing,Qty\nA,a,2\nB,c,1\n"))
	if p := l.preview(job); len(p.Files) != 1 || len(p.Files[0].Tables) != 1 || len(p.Files[0].Tables[0].Faults) != 1 || len(p.Files[0].Drawings) != 2 {
		t.Fatalf("got %+v", p.Files)
	}
	job.Edits = []grid.Edit{{Cells: map[int]map[int]string{3: {1: "b"}}}}
	if p := l.preview(job); p.Problem != "" || p.Files[0].Pieces != 3 {
		t.Errorf("with its row corrected: %s, %+v", p.Problem, p.Files)
	}
}

func TestStockFromADrawingHasNoMoreThanWasDrawn(t *testing.T) {
	l := newLine(t, domain.Nesting)
	const page = `<svg xmlns="http://www.w3.org/2000/svg" width="900mm" height="900mm" viewBox="0 0 900 900" fill="none" stroke="black">`
	disc := file("disc.svg", page+`<circle cx="400" cy="400" r="400"/><circle cx="400" cy="400" r="100"/></svg>`, grid.Edit{Cells: map[int]map[int]string{1: {materialColumn: "brass"}}})
	for name, q := range map[string]Request{
		"by itself": {Reader: formats.Reader{As: "stock"}, Files: []File{disc}},
		"in a list": {Files: []File{file("stock.csv", "ID,Drawing,Material,Remnant\ndisc,disc,brass,yes\n"), disc}},
	} {
		r := l.read(q)
		if len(r.Job.Stock) != 1 || len(r.Job.Items) > 0 {
			t.Fatalf("%s: %+v, %v", name, r.Job, r.Err())
		}
		const area = 3.14159265 * (400*400 - 100*100)
		if s := r.Job.Stock[0]; s.ID != "disc" || s.Material != "brass" || !s.Remnant || s.Width > 800*domain.One || s.Area() > area || s.Area() < 0.999*area {
			t.Errorf("%s: %s of %q has %g, on %s", name, s.ID, s.Material, s.Area(), s.Width)
		}
	}
}
