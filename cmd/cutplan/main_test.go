package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/jobs"
)

// byWork bounds the search of the command plan, which has no --work.
var byWork = jobs.Config{Threads: 1, Work: shoptest.Work}

// desk is a folder to run commands in.
type desk struct{ testing.TB }

func newDesk(t *testing.T) desk {
	examples, _ := filepath.Abs("../../examples")
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS(examples)); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	return desk{t}
}

func (d desk) write(name, text string) {
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		d.Fatal(err)
	}
}

// run runs a command line that must end with a status and print some words, and returns its standard output.
func (d desk) run(status int, line string, words ...string) string {
	d.Helper()
	return d.runArgs(status, strings.Fields(line), words...)
}

func (d desk) runArgs(status int, args []string, words ...string) string {
	d.Helper()
	line := strings.Join(args, " ")
	var stdout, stderr bytes.Buffer
	if got := run(d.Context(), byWork, args, &stdout, &stderr); got != status {
		d.Fatalf("cutplan %s: status %d, want %d\n%s%s", line, got, status, &stdout, &stderr)
	}
	for _, w := range words {
		if !strings.Contains(stdout.String()+stderr.String(), w) {
			d.Errorf("cutplan %s does not say %q:\n%s%s", line, w, &stdout, &stderr)
		}
	}
	return stdout.String()
}

func TestSolveAndCheck(t *testing.T) {
	d := newDesk(t)
	outs := []string{"p.json", "p.svg", "p.pdf", "p_labels.pdf", "p.dxf", "p.csv", "p_cuts.csv"}
	d.run(0, "solve examples/glass.json --work 20000 --out "+strings.Join(outs, " --out "), "Waste")
	for _, name := range outs {
		if info, err := os.Stat(name); err != nil || info.Size() == 0 {
			t.Errorf("%s was not written: %v", name, err)
		}
	}
	d.run(0, "check examples/glass.json p.json", "p.json is valid")
	d.run(1, "check examples/glass.json p.json --rule max_stage1=600", "over max_stage1")

	d.run(0, "solve examples/kitchen.csv --stock 280x207cm --rule kerf=3 --work 20000", "105 of 105")
	d.run(0, "solve examples/strips.csv --stock examples/coils.csv --work 20000 --out s.pdf --out s.dxf --out s_labels.pdf", "tardiness")
	const kitchen = "examples/kitchen.csv --stock examples/stock.csv --defects examples/defects.csv --rule kerf=3 --rule min_remnant=600x300 "
	d.write("k.json", d.run(0, "solve "+kitchen+"--work 20000 --out -", `"Length" as width`, "Cost"))
	d.run(0, "check "+kitchen+"k.json")
}

func TestSolveReadsSeveralFilesAndSaysWhatItAssumed(t *testing.T) {
	d := newDesk(t)
	d.write("plates.csv", "Name,Length,Width,Qty\nside,30,20,2\n")
	d.write("more.csv", "Name,Length,Width,Material,Thickness\nside,300,200,mdf,25\n")
	d.write("stock.csv", "ID,Length,Width,Material,Thickness\nA,2000,1000,MDF,6\nB,2000,1000,,\n")
	d.run(3, "solve plates.csv more.csv stock.csv --as items --stock stock.csv --work 100", "Unplaced    more:side")
	d.run(3, "solve more.csv stock.csv --work 100", `warning: there is no stock of "mdf 25"; the nearest is stock of "MDF 6"`)
	d.run(0, "solve plates.csv stock.csv --work 100", "2 of 2", "its longest side is taken for 30 mm")
	d.run(0, "solve plates.csv --stock 8x4ft --work 100", "is taken to be in the stock's, in;")
	d.run(0, "solve examples/brackets.dxf examples/brackets.dxf plates.csv --as items --stock 2000x1000 --work 100 --out -", `"brackets (2):1`)
	d.write("mm.csv", "Length,Width\n300,200\n")
	d.run(0, "solve mm.csv --stock 96x48in --work 100", "in mm")
	d.run(2, "solve examples/brackets.dxf --stock 900x900 --layer etch=burn --join wide --drawn-in furlong", "NAME=mark", "--join", "furlong")
}

func TestAFactorysExportIsPlannedWithinALimit(t *testing.T) {
	d := newDesk(t)
	d.write("book.csv", "Order,Length,Width,Due\nA,500,1000,2020-01-31\nB,500,1000,2099-01-31\n")
	d.run(0, "solve book.csv --stock 1000x1000 --work 1000", "Stock used  1", "Open orders 2 at most")
	d.run(0, "solve book.csv --stock 1000x1000 --work 1000 --rule max_open_orders=1 --rule layout_time=90", "Stock used  2", "Open orders 1 at most", "Late orders 1", "3 min")
	d.run(2, "solve book.csv --stock 1000x1000 --rule max_open_orders=0", "max_open_orders")
}

func TestASheetSizeServesEachMaterialOfLaterImports(t *testing.T) {
	d := newDesk(t)
	for i, row := range []string{"Maple,", "MAPLE,18", "maple,6", "Maple,18.0", ",4", ",9"} {
		d.write("list.csv", "Length,Width,Material,Thickness\n600,400,"+row)
		d.run(0, fmt.Sprint("import list.csv --line saw --stock 2800x2070 --order ", i))
	}
	d.run(0, "plan --line saw", "6 of 6", "Stock used  4")
}

func TestALineKeepsTheTrueCurves(t *testing.T) {
	d := newDesk(t)
	d.run(0, "import examples/brackets.dxf --line laser --stock 1000x500")
	d.run(0, "plan --line laser --out nest.dxf")
	if data, _ := os.ReadFile("nest.dxf"); !bytes.Contains(data, []byte("\r\nCIRCLE\r\n")) {
		t.Error("the nest has no circle")
	}
}

func TestExitStatuses(t *testing.T) {
	d := newDesk(t)
	d.write("list.csv", "Width,Height\n600,400\n9000,400\n")
	var plan domain.Plan
	if out := d.run(3, "solve list.csv --stock 2800x2070 --work 100 --out -", "too_large"); json.Unmarshal([]byte(out), &plan) != nil || plan.Totals.Placed != 1 {
		t.Errorf("the plan is %s", out)
	}
	for line, words := range map[string]string{
		"slove":                      "Did you mean",
		"solve":                      "at least 1 arg",
		"solve list.csv":             "--stock WxH",
		"solve list.csv --stock 0x5": "two lengths above 0",
		"solve list.csv --stock 9x9 --rule kref=3":    "kref",
		"solve list.csv --stock 9x9 --out plan.gif":   "must end in one of",
		"solve list.csv --stock 9x9 --time 0s":        "--time",
		"solve list.csv --stock 9x9 --dates ymd":      "dmy, mdy",
		"plan":                                        `"line"`,
		"replay --line L --at noon":                   "is not a time",
		"token create --name a --role chief":          "auditor, terminal, planner",
		"serve --tls-cert cert.pem":                   "go together",
		"replay --line L --version 1 --at 2027-03-04": "at version",
	} {
		d.run(2, line, words)
	}
	d.run(1, "solve missing.csv --stock 9x9", "missing.csv")
	d.run(1, "history --line L", "there is no database")
	d.run(1, "history --line L --db list.csv", "not a cutplan database")
	d.run(1, "serve --listen 0.0.0.0:0", "has no token")
}

func TestImportRecordsAnOrderOnceAndWhole(t *testing.T) {
	d := newDesk(t)
	d.write("bad.csv", "Width,Height\n600,400\nx,400\n")
	d.run(1, "import bad.csv --line saw", "bad.csv row 3")
	d.run(0, "import examples/kitchen.csv --line saw --dry-run", "Would record", "order kitchen: 12 items, 105 pieces")
	if _, err := os.Stat("cutplan.db"); err == nil {
		t.Error("a refused import or a dry run made a database")
	}
	d.run(0, "import examples/kitchen.csv --line saw --rule kerf=3", "a new line")
	d.run(1, "import examples/kitchen.csv --line saw --stock examples/stock.csv", "nothing was imported", "--order")
	d.run(3, "plan --line saw", "out_of_stock")
	d.run(0, "import examples/stock.csv --line saw", "31 stock units")
	d.run(0, "import examples/defects.csv --line saw", "1 defect")
	d.run(0, "import examples/defects.csv --line saw", "nothing that the line did not have")
	d.run(0, "import examples/kitchen.csv --line saw --order again")
	d.run(0, "plan --line saw", "210 of 210")
	d.run(0, "history --line saw", "order kitchen was placed", "order again was placed")
}

func TestTokenCommands(t *testing.T) {
	d := newDesk(t)
	t.Setenv("CUTPLAN_DB", "other.db")
	if out := d.run(0, "token create --name table-1 --role terminal"); len(strings.Fields(out)) != 1 {
		t.Errorf("the token is not alone: %q", out)
	}
	d.run(0, "token revoke --name table-1")
	d.run(0, "token list --db other.db", "table-1", "revoked")
}

func TestAListOfLengthsIsCutFromBars(t *testing.T) {
	d := newDesk(t)
	d.run(0, "solve examples/frames.csv --stock 6000 --rule kerf=3 --rule trim=10 --rule min_remnant=500 --work 200000 --out b.json --out b.pdf --out b.svg --out b_labels.pdf",
		`"Length" as length`, "104 of 104", " m (")
	d.run(0, "check examples/frames.csv b.json --stock 6000 --rule kerf=3 --rule trim=10 --rule min_remnant=500")
	d.write("cuts.csv", "Length,Qty\n2000,3\n1000,2\n")
	d.write("stock.csv", "Length,Qty,Remnant\n6m,5,\n2003,1,yes\n")
	d.run(0, "solve cuts.csv --stock stock.csv --work 9000", "Stock used  2")
	d.run(3, "solve cuts.csv --stock 1500 --work 100", "2000 is longer than any bar allows")
	d.run(2, "solve cuts.csv --stock 2800x2070", "it needs bars", "HEADER=height")
	d.run(1, "solve cuts.csv --stock 6000 --rule min_waste=20", "does not apply to bars")
	d.run(2, "solve examples/kitchen.csv --stock stock.csv", "lists bars")
	d.write("timber.csv", "Length,Width,Qty\n2000,90,1\n2000,140,1\n")
	d.run(0, "solve timber.csv --stock 6000 --work 100", "taken for their section", "Stock used  2")

	d.run(0, "import cuts.csv --line bars --stock 6000 --rule kerf=3")
	d.run(0, "import cuts.csv --line bars --order again")
	d.run(0, "plan --line bars", "10 of 10", "Stock used  4")
	d.run(0, "import examples/glass.json --line glass")
	d.run(1, "import cuts.csv --line glass", "does not cut bars")
	d.run(0, "audit")
}

func TestAnswersAboutColumnsAreKeptInAFileAndOnALine(t *testing.T) {
	d := newDesk(t)
	d.write("a.csv", "Length,Width,Times\n600,400,2\n500,300,5\n900,900,1\n")
	d.write("b.csv", "times,length,width\n3,600,400\n")
	const solve = " --stock 2000x1000 --work 100 --mappings answers.json"
	d.run(0, "solve a.csv"+solve, "3 of 3", "--column 'Times=quantity'")
	d.run(0, "solve a.csv --column Times=quantity --row 4=ignore"+solve, "7 of 7")
	d.run(0, "solve b.csv"+solve, "3 of 3", "earlier answers")
	d.run(0, "import a.csv --line saw --column Times=quantity", "8 pieces")
	d.run(0, "import b.csv --line saw", "3 pieces")
	d.run(0, "import b.csv --line saw --order again --column Times=ignore", "1 piece")
	d.run(2, "solve a.csv --row 4"+solve, "--row")
	d.write("answers.json", `{"mappings": [{"headers": ["a"], "columns": {"a": "quantum"}}]}`)
	d.run(1, "solve a.csv"+solve, "quantum")
}
