package formats

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner"
	"github.com/cutplan/cutplan/planner/verify"
)

var update = flag.Bool("update", false, "write the golden files again")

const longID = "Überlänge 2027/114 with a very long name"

// sample returns a plan of two equal layouts, and one with a defect and a remnant.
func sample(t *testing.T) (domain.Job, domain.Plan) {
	mm, rect := shoptest.MM, shoptest.Rect
	job := domain.Job{
		Process: domain.Guillotine, Unit: "mm", Rules: domain.Rules{Kerf: mm(4)},
		Stock: []domain.Stock{
			{ID: "S", Width: mm(2000), Height: mm(1000), Quantity: 2},
			{ID: "flawed", Width: mm(2000), Height: mm(1000), Defects: []domain.Rect{rect(300, 800, 5, 5)}},
		},
		Items: []domain.Item{
			{ID: "A", Label: "Café Ωμέγα Полка", Width: mm(1900), Height: mm(1000), Quantity: 2},
			{ID: longID, Label: "=1+1 <b>", Width: mm(600), Height: mm(900)},
			{ID: "huge", Width: mm(9000), Height: mm(1)},
		},
	}
	var layouts []domain.Layout
	for _, n := range []string{"~1", "~2"} {
		layouts = append(layouts, domain.Layout{
			Stock: domain.StockID("S" + n), Placements: []domain.Placement{{Piece: domain.PieceID("A" + n), Rect: rect(0, 0, 1900, 1000)}},
			Cuts: []domain.Cut{{Stage: 1, X1: mm(1900), X2: mm(1900), Y2: mm(1000)}},
		})
	}
	layouts = append(layouts, domain.Layout{
		Stock: "flawed", Placements: []domain.Placement{{Piece: longID, Rect: rect(0, 0, 900, 600)}}, Remnants: []domain.Rect{rect(904, 0, 1096, 1000)},
		Cuts: []domain.Cut{{Stage: 1, X1: mm(900), X2: mm(900), Y2: mm(1000)}, {Stage: 2, Y1: mm(600), X2: mm(900), Y2: mm(600)}},
	})
	plan := domain.NewPlan(job.Process, layouts, []domain.Unplaced{{Piece: "huge", Reason: domain.ReasonTooLarge, Detail: "it fits no stock"}})
	plan.Totals = job.Index().Totals(layouts, 1)
	if err := verify.Check(job, plan); err != nil {
		t.Fatal(err)
	}
	return job, plan
}

// save writes a plan to a new file, in the format that its name asks for.
func save(t testing.TB, name, labels string, job domain.Job, plan domain.Plan) (path string, data []byte) {
	t.Helper()
	format, err := ForFile(name)
	if err == nil {
		format, err = format.OnLabelSheet(labels)
	}
	var file bytes.Buffer
	if path = filepath.Join(t.TempDir(), name); err != nil || format.Write(&file, job, plan) != nil || os.WriteFile(path, file.Bytes(), 0o600) != nil {
		t.Fatalf("%s cannot be written: %v", name, err)
	}
	return path, file.Bytes()
}

// outside runs a program that is not ours, or skips the test if it is not installed.
func outside(t *testing.T, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(err)
	}
	out, err := exec.CommandContext(t.Context(), program, args...).Output()
	if err != nil {
		t.Fatalf("%s: %v: %s", program, err, out)
	}
	return string(out)
}

func TestGoldenFiles(t *testing.T) {
	job, plan := sample(t)
	for _, name := range []string{"plan.json", "plan.svg", "plan.csv", "plan_cuts.csv"} {
		_, got := save(t, name, "", job, plan)
		golden := filepath.Join("testdata", name)
		if *update && os.WriteFile(golden, got, 0o644) != nil {
			t.Fatal(golden, " cannot be written")
		}
		if want, _ := os.ReadFile(golden); !bytes.Equal(got, want) {
			t.Errorf("%s: %s", name, cmp.Diff(string(want), string(got)))
		}
	}
}

func TestThePDFGroupsEqualLayoutsAndPrintsEveryAlphabet(t *testing.T) {
	job, plan := sample(t)
	path, _ := save(t, "plan.pdf", "", job, plan)
	pages := strings.Split(outside(t, "pdftotext", "-layout", "-enc", "UTF-8", path, "-"), "\f")
	for i, want := range [][]string{
		{"Pieces placed: 3 of 4", "2000 × 1000", "Parts", "huge", "it fits no stock"}, {"Layouts 1–2: cut 2×", "Café Ωμέγα Полка", "1900 × 1000"}, {"Layout 3", "remnant", "Defects, in red: 1"},
	} {
		for _, text := range want {
			if len(pages) != 4 || !strings.Contains(pages[i], text) {
				t.Fatalf("page %d lacks %q: %q", i+1, text, pages)
			}
		}
	}
}

func TestBarcodesScanOnEverySheet(t *testing.T) {
	job, plan := sample(t)
	for _, sheet := range []string{"l7160", "l7163", "3474", "5160", "5163", "100x50", "76x32"} {
		t.Run(sheet, func(t *testing.T) {
			t.Parallel()
			path, _ := save(t, "plan_labels.pdf", sheet, job, plan)
			outside(t, "pdftoppm", "-r", "300", "-gray", "-H", "1400", path, path)
			pages, _ := filepath.Glob(path + "-*")
			got := strings.Split(strings.TrimSpace(outside(t, "zbarimg", append([]string{"--quiet", "--raw", "--nodbus"}, pages...)...)), "\n")
			if slices.Sort(got); !slices.Equal(got, []string{"%C3%9Cberl%C3%A4nge 2027/114 with a very long name", "A~1", "A~2", "flawed.r1"}) {
				t.Errorf("the scanner read %q", got)
			}
		})
	}
}

func TestTheDXFPassesAnAudit(t *testing.T) {
	const python = "/usr/bin/python3"
	if exec.CommandContext(t.Context(), python, "-c", "import ezdxf").Run() != nil {
		t.Skip("ezdxf is not installed")
	}
	job, plan := sample(t)
	path, _ := save(t, "plan.dxf", "", job, plan)
	got := outside(t, python, "-X", "utf8", "-c", `
import sys, ezdxf.recover
doc, audit = ezdxf.recover.readfile(sys.argv[1])
layers = doc.modelspace().groupby("layer")
print(len(audit.errors), len(audit.fixes), [len(layers[n]) for n in "SHEET PIECES CUTS REMNANTS DEFECTS".split()])
print(any(ezdxf.decode_dxf_unicode(t.dxf.text) == "Café Ωμέγα Полка" for t in layers["TEXT"]))`, path)
	if got != "0 0 [3, 3, 4, 1, 1]\nTrue\n" {
		t.Error(got)
	}
}

func solved(t testing.TB) (domain.Job, domain.Plan) {
	job := shoptest.Glass(1, 30)
	plan, err := planner.Solve(t.Context(), job, planner.Options{Work: shoptest.Work, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return job, plan
}

func TestPlansReadBackAsTheyWereWritten(t *testing.T) {
	job, plan := solved(t)
	for _, name := range []string{"plan.json", "T_solution.csv"} {
		path, _ := save(t, name, "", job, plan)
		got, err := ReadPlan(path, job)
		if err != nil || verify.Check(job, got) != nil || !slices.EqualFunc(got.Layouts, plan.Layouts, domain.Layout.Equal) {
			t.Errorf("%s: %v %s", name, err, cmp.Diff(plan.Layouts, got.Layouts))
		}
	}
}

// FuzzCheck holds that no plan file, however odd, crashes its reader or the verifier, and that one that is accepted is whole.
func FuzzCheck(f *testing.F) {
	job, plan := solved(f)
	for _, name := range []string{"plan.json", "T_solution.csv"} {
		_, data := save(f, name, "", job, plan)
		f.Add(data)
	}
	path := filepath.Join(f.TempDir(), fmt.Sprint(os.Getpid()))
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
		if got, err := ReadPlan(path, job); err == nil && verify.Check(job, got) == nil && got.Totals.Placed+got.Totals.Unplaced != len(job.Items) {
			t.Errorf("a plan of %+v was accepted", got.Totals)
		}
	})
}

func TestPapersComeInTheirLanguage(t *testing.T) {
	job, plan := sample(t)
	for name, want := range map[string]string{"plan.pdf": "Schnittplan", "plan_labels.pdf": "Rest"} {
		format, _ := ForFile(name)
		if format, _ = format.InLanguage("de"); !strings.Contains(printed(t, format, job, plan), want) {
			t.Errorf("%s does not say %s", name, want)
		}
	}
}

func printed(t *testing.T, format Format, job domain.Job, plan domain.Plan) string {
	var file bytes.Buffer
	path := filepath.Join(t.TempDir(), "paper.pdf")
	if err := format.Write(&file, job, plan); err != nil || os.WriteFile(path, file.Bytes(), 0o600) != nil {
		t.Fatal("the paper cannot be written: ", err)
	}
	return outside(t, "pdftotext", "-enc", "UTF-8", path, "-")
}

func TestALabelNeverCutsOffItsSizeMaterialOrNumber(t *testing.T) {
	job, plan := sample(t)
	const material = "Melamine faced chipboard, white, 18 mm, class E1"
	job.Items[0].Label, job.Items[0].Material, job.Stock[0].Material = strings.Repeat("A long name ", 16), material, material
	for _, sheet := range []string{"l7160", "l7163", "3474", "5160", "5163", "100x50", "76x32"} {
		format, _ := ForFile("labels.pdf")
		format, _ = format.OnLabelSheet(sheet)
		text := strings.Join(strings.Fields(printed(t, format, job, plan)), " ")
		for _, want := range []string{"1900 × 1000", material, "no. 1", "1096 × 1000"} {
			if !strings.Contains(text, want) {
				t.Errorf("on %s, the labels lack %q: %s", sheet, want, text)
			}
		}
	}
}

func TestAFontPrintsTheLettersThatOursLacks(t *testing.T) {
	job, plan := sample(t)
	job.Items[0].Label = "Դուռ"
	if lacks := (Font{}).Lacks(job); len(lacks) != 1 || !strings.Contains(lacks[0], "Armenian") {
		t.Errorf("our own font lacks %q", lacks)
	}
	const file = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
	if _, err := os.Stat(file); err != nil {
		t.Skip(err)
	}
	font, err := ReadFont(file)
	format, _ := ForFile("labels.pdf")
	if err != nil || len(font.Lacks(job)) > 0 || !strings.Contains(printed(t, format.WithFont(font), job, plan), "Դուռ") {
		t.Errorf("the font lacks %q: %v", font.Lacks(job), err)
	}
	if _, err := ReadFont("testdata/plan.json"); err == nil {
		t.Error("a plan was taken for a font")
	}
}
