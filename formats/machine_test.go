package formats

import (
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner"
)

var machineJobs = flag.Int("machine-jobs", 15, "the random jobs whose machine files are carried out")

// sawJob mixes every rule. A third of them have no kerf, and so suit a glass table.
func sawJob(dice *rand.Rand) domain.Job {
	some := func(most int) domain.Length { return shoptest.MM(dice.IntN(2) * dice.IntN(most+1)) }
	job := domain.Job{Process: domain.Guillotine, Unit: "mm", Today: "2027-03-04", Rules: domain.Rules{
		Kerf: shoptest.MM(dice.IntN(3) * 2), Stages: []int{0, 2, 3, 4}[dice.IntN(4)], TrimCut: dice.IntN(2) == 0,
		FirstCut: []domain.Direction{"", domain.Vertical, domain.Horizontal}[dice.IntN(3)], MinWaste: some(30), MinStage1: some(100), MinStage2: some(100),
		Trim: domain.Trim{Left: some(15), Right: some(15), Bottom: some(15), Top: some(15)}, MinRemnant: domain.Size{some(300), some(300)},
	}}
	if dice.IntN(3) == 0 {
		job.Rules.StockOrder = domain.Fixed
	}
	texts := []string{"oak", `a "b", c`, "[Pattern] X=9 Info=1", "Ωμέγα… Tür"}
	for i := range 40 {
		s := domain.Stock{ID: domain.StockID(fmt.Sprint(texts[i%4], i)), Width: shoptest.MM(1000 + 200*(i%3)), Height: shoptest.MM(800), Material: texts[1+i%2]}
		if dice.IntN(3) == 0 {
			s.Defects = []domain.Rect{shoptest.Rect(dice.IntN(990), dice.IntN(790), 1+dice.IntN(5), 3)}
		}
		job.Stock = append(job.Stock, s)
	}
	for i := range 3 + dice.IntN(12) {
		it := shoptest.Item(domain.PieceID(fmt.Sprint(texts[i%4], i)), 60+dice.IntN(700), 60+dice.IntN(500))
		it.Label, it.Material, it.Quantity, it.Rotate = texts[dice.IntN(4)], texts[1+i%2], domain.Count(1+dice.IntN(4)), new(dice.IntN(3) > 0)
		if t := job.Rules.Trim; dice.IntN(8) == 0 { // it takes no cut across, or none at all
			it.Height = shoptest.MM(800) - t.Bottom - t.Top
			it.Width = []domain.Length{it.Width + domain.One/2, shoptest.MM(1000) - t.Left - t.Right}[dice.IntN(2)]
		}
		if dice.IntN(3) == 0 {
			it.Edges = domain.Edges{Left: domain.Edge{Name: texts[dice.IntN(4)], Allowance: -2 * domain.One}, Top: domain.Edge{Allowance: some(3)}}
		}
		if dice.IntN(4) == 0 {
			it.Stack = texts[dice.IntN(4)]
		}
		job.Items = append(job.Items, it)
	}
	return job
}

// eachMachineFile calls check with the files of random jobs.
func eachMachineFile(t *testing.T, check func(path string, data []byte, job domain.Job, plan domain.Plan)) {
	for seed := range uint64(*machineJobs) {
		job := sawJob(rand.New(rand.NewPCG(seed, 5)))
		plan, err := planner.Solve(t.Context(), job, planner.Options{Work: 2000, Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		for _, ending := range []string{".ptx", ".otd"} {
			if ending == ".ptx" || job.Rules.Kerf == 0 {
				path, data := save(t, fmt.Sprint("seed", seed, ending), "", job, plan)
				check(path, data, job, plan)
			}
		}
	}
}

func TestAMachineGetsThePlansPiecesFromItsFile(t *testing.T) {
	eachMachineFile(t, func(path string, data []byte, _ domain.Job, plan domain.Plan) {
		var want [][]domain.Rect
		for _, l := range plan.Layouts {
			var pieces []domain.Rect
			for _, p := range l.Placements {
				pieces = append(pieces, p.Rect)
			}
			want = append(want, pieces)
		}
		run := runSaw
		if strings.HasSuffix(path, ".otd") {
			run = runTable
		}
		if diff := cmp.Diff(want, run(t, string(data))); diff != "" {
			t.Errorf("%s: %s", path, diff)
		}
	})
}

func TestAnOutsideProgramGetsThemToo(t *testing.T) {
	const checker = "../../shared/tools/machine"
	if _, err := os.Stat(checker); err != nil {
		t.Skip(err)
	}
	// python3 may be a launcher that takes longer than the check, so the interpreter is looked up once.
	python := strings.TrimSpace(outside(t, "python3", "-c", "import sys; print(sys.executable)"))
	eachMachineFile(t, func(path string, _ []byte, job domain.Job, plan domain.Plan) {
		planFile, _ := save(t, "plan.json", "", job, plan)
		if got := outside(t, python, checker, path, planFile); !strings.Contains(got, fmt.Sprintf(`"pieces": %d}`, plan.Totals.Placed)) {
			t.Errorf("%s: %s", path, got)
		}
	})
}

func TestAGlassTablesFile(t *testing.T) {
	mm := shoptest.MM
	job := domain.Job{
		Process: domain.Guillotine, Unit: "mm", Line: "L", Today: "2027-03-04", Rules: domain.Rules{Trim: domain.Trim{Left: mm(10), Top: mm(20)}},
		Stock: []domain.Stock{{ID: "P", Width: mm(2000), Height: mm(1000), Material: "float", Thickness: mm(4)}},
		Items: []domain.Item{{ID: "A7:1", Label: "[door]", Width: mm(600), Height: mm(980), Stack: "3"}},
	}
	layout := domain.Layout{
		Stock: "P", Placements: []domain.Placement{{Piece: "A7:1", Rect: shoptest.Rect(110, 0, 600, 980)}},
		Cuts: []domain.Cut{{Stage: 1, X1: mm(110), X2: mm(110), Y2: mm(980)}, {Stage: 1, X1: mm(710), X2: mm(710), Y2: mm(980)}},
	}
	done := layout
	done.State = domain.StatusCut
	_, data := save(t, "plan.otd", "", job, domain.Plan{Layouts: []domain.Layout{done, layout, layout}})
	const want = "[Header]|OTDCutVersion=2.20|Dimension=mm|Date=2027/03/04, 00:00:00||[Signature]|Creator=cutplan||" +
		"[Pattern]|GlassID=float|GlassThickness=4|Pieces=2|Width=2000|Height=1000|TrimLeft=10|TrimBottom=0|X=100|X=600|  Y=980 Info=1||" +
		"[Info]|Id=1|OrderNo=A7|PosNo=1|Commission=(door)|RackNo=3|SheetWidth=600|SheetHeight=980|"
	if diff := cmp.Diff(want, strings.ReplaceAll(string(data), "\r\n", "|")); diff != "" {
		t.Error(diff)
	}
}

func TestAPlanThatAFormatCannotHoldIsRefused(t *testing.T) {
	for _, c := range []struct {
		format, words string
		change        func(*domain.Job)
	}{
		{"otd", "no kerf", func(*domain.Job) {}},
		{"ptx", "only guillotine", func(j *domain.Job) { j.Process = domain.Rectangles }},
		{"ptx", "mm or inches", func(j *domain.Job) { j.Unit = "px" }},
		{"ptx", "A~1 has changed", func(j *domain.Job) { j.Items[0].Width++ }},
	} {
		job, plan := sample(t)
		c.change(&job)
		format, _ := Named(c.format)
		wantError(t, c.words, format.Write(io.Discard, job, plan), c.words)
	}
}

const partsList = `HEADER,1,"Hall",0,0,1
JOBS,1,"Hall","",,,"Joinery",0
PARTS_REQ,1,1,"door",1,700,400.125,2,0,0,1
PARTS_REQ, 1, 2, "door"  , 2, 500, 90, 1, 0, 0, 0
PARTS_INF,1,2,"Rail, top"
BOARDS,1,1,"big",1,2000,1000,,0,12.5
MATERIALS,1,1,"oak","",19,1,4,3.2,10,11,12,13
MATERIALS,1,2,"oak","",8,1,4,3.2,10,11,12,13
`

func TestAPTXPartsListIsAJob(t *testing.T) {
	c, err := readList(Reader{}, partsList)
	wantRead(t, "the list", c, err, summary(c), "2 of 700 x 400.125 oak 19 fixed; 1 of 500 x 90 oak 8", "")
	mm := shoptest.MM
	if diff := cmp.Diff(domain.Job{
		Process: domain.Guillotine, Unit: "mm", Items: c.Job.Items,
		Rules: domain.Rules{Kerf: mm(4), Trim: domain.Trim{Bottom: mm(10), Top: mm(11), Left: mm(12), Right: mm(13)}},
		Stock: []domain.Stock{{ID: "big", Width: mm(2000), Height: mm(1000), Unlimited: true, Material: "oak 19", Thickness: mm(19), Cost: new(25.0)}},
	}, c.Job); diff != "" || c.Job.Items[1].ID != "door-2" || c.Job.Items[1].Label != "Rail, top" || c.Orders[0].Customer != "Joinery" {
		t.Error(diff, c.Orders)
	}
	_, err = readList(Reader{}, strings.Replace(partsList, "700", "7OO", 1))
	wantError(t, "a bad size", err, `row 3, "length": "7OO" is not a number`)
}

func TestASawsFile(t *testing.T) {
	job, plan := sample(t)
	_, data := save(t, "plan.ptx", "", job, plan)
	want := []string{
		`HEADER,1,"cutplan",0,0,1`, `JOBS,1,"cutplan","",,,"",1`,
		`PARTS_REQ,1,1,"A",1,1900,1000,2,0,0,0,2`, "PARTS_REQ,1,2,\"\xdcberl\xe4nge 2027/114 with a very long name\",1,600,900,1,0,0,0,1",
		"PARTS_INF,1,1,\"Caf\xe9 ????? ?????\",1,1900,1000,\"\"", `PARTS_INF,1,2,"=1+1 <b>",1,600,900,""`,
		`BOARDS,1,1,"S",1,2000,1000,2,2,0,0`, `BOARDS,1,2,"flawed",1,2000,1000,1,1,0,0`,
		`MATERIALS,1,1,"","",0,1,4,4,0,0,0,0,0,0,0,3,0,1,1`, `OFFCUTS,1,1,"X1",1,1096,1000,1`,
		"PATTERNS,1,1,1,1,2,2,1", "CUTS,1,1,1,1,1,1900,1,1,2",
		"PATTERNS,1,2,2,1,1,1,1", "CUTS,1,2,1,1,1,900,1,0,0", "CUTS,1,2,2,3,2,600,1,2,1", "CUTS,1,2,3,2,91,1096,1,X1,1", "",
	}
	if diff := cmp.Diff(want, strings.Split(string(data), "\r\n")); diff != "" {
		t.Error(diff)
	}
	c, err := readList(Reader{}, string(data))
	wantRead(t, "our own", c, err, summary(c), "2 of 1900 x 1000; 1 of 600 x 900", "")
}
