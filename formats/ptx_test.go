package formats

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

const twoParts = "HEADER,1,hall,0,0,1\nPARTS_REQ,1,1,side,1,720,560,2\nPARTS_REQ,1,2,deck,2,600,500,1\n"

func TestPTXMaterialsAreToldApartByTheirIndex(t *testing.T) {
	for materials, want := range map[[2]string][2]string{
		{",Oak,16", ",White,16"}:         {"Oak", "White"},
		{",,16", ",,16"}:                 {"#1", "#2"},
		{",Oak,16", ",oak,16"}:           {"Oak #1", "Oak #2"},
		{",Oak,16", ",Oak,8"}:            {"Oak 16", "Oak 8"},
		{"MFC,Oak,16", "MFC,White,16"}:   {"MFC #1", "MFC #2"},
		{"MFC,White,16", "MFC,White,16"}: {"MFC", "MFC"},
	} {
		c, err := readList(Reader{}, twoParts+"BOARDS,1,1,,2,2750,1830,10\nMATERIALS,1,1,"+materials[0]+"\nMATERIALS,1,2,"+materials[1])
		wantRead(t, fmt.Sprint(materials), c, err, summary(c), fmt.Sprintf("2 of 720 x 560 %s; 1 of 600 x 500 %s", want[0], want[1]), "")
		if err == nil && c.Job.Stock[0].Material != want[1] {
			t.Errorf("%v: the board is of %q", materials, c.Job.Stock[0].Material)
		}
	}
}

func TestPTXBoardsHaveTheirStockAndPrice(t *testing.T) {
	for _, unit := range []string{"", "mm"} {
		c, err := readList(Reader{Unit: unit}, "HEADER,1,hall,1\nBOARDS,1,1,none,1,96,48,0,0,1\nBOARDS,1,2,some,1,96,48,3,0,2\nBOARDS,1,3,any,1,48,48,,,2\n")
		var got []string
		for _, s := range c.Job.Stock {
			got = append(got, fmt.Sprintf("%s %d %t %g", s.ID, s.Quantity, s.Unlimited, *s.Cost))
		}
		wantRead(t, unit, c, err, strings.Join(got, "; "), "some 3 false 64; any 0 true 32", "")
		if !strings.Contains(strings.Join(c.Notes, "\n"), "0 in stock are left out: none") {
			t.Error(c.Notes)
		}
	}
}

func TestPTXMaterialsSetTheSawsRules(t *testing.T) {
	kerf := shoptest.MM(4)
	for settings, want := range map[[2]string]domain.Rules{
		{"5,4,4,0,0,0,0,0,0,0,4,0,1,1", "3,4,4,0,0,0,0,0,10,6,3,0,0,1"}: {Kerf: kerf, Book: 3, Stages: 3, FirstCut: domain.Horizontal, MinWaste: shoptest.MM(12)},
		{"5,4,4,,,,,,,,2", ",4,4"}:                                      {Kerf: kerf, Book: 5, Stages: 2},
		{"1,4,4,0,0,0,0,0,0,0,1,1,1", "5,4"}:                            {Kerf: kerf},
	} {
		c, err := readList(Reader{}, twoParts+"MATERIALS,1,1,a,,19,"+settings[0]+"\nMATERIALS,1,2,b,,19,"+settings[1])
		if diff := cmp.Diff(want, c.Job.Rules); err != nil || diff != "" {
			t.Error(settings, err, diff)
		}
	}
	_, err := readList(Reader{}, twoParts+"MATERIALS,1,1,a,,19,1,4,4,,,,,,,,12")
	wantError(t, "too deep", err, `row 4, "deepest cut": must be at most 9`)
}

// wholeBoards returns a plan in which each name is that of a material, a board, and a part that takes all of it.
func wholeBoards(length int, names ...string) (job domain.Job, plan domain.Plan) {
	job = domain.Job{Process: domain.Guillotine, Unit: "mm"}
	for _, name := range names {
		it := shoptest.Item(domain.PieceID(name), length, 500)
		it.Material = name
		job.Items, job.Stock = append(job.Items, it), append(job.Stock, domain.Stock{ID: domain.StockID(name), Width: it.Width, Height: it.Height, Material: name})
		plan.Layouts = append(plan.Layouts, domain.Layout{Stock: domain.StockID(name), Placements: []domain.Placement{{Piece: it.ID, Rect: shoptest.Rect(0, 0, length, 500)}}})
	}
	return job, plan
}

func TestCodesForAMachineStayDistinctAndShort(t *testing.T) {
	long := strings.Repeat("wardrobe ", 6)
	names := []string{"Дуб", "Бук", "???", "Dąb", "Dab", "Świerk", `3"`, "3''", long + "left", long + "right", strings.Repeat("板", 60)}
	job, plan := wholeBoards(1000, names...)
	_, data := save(t, "plan.ptx", "", job, plan)
	for _, kind := range []string{"PARTS_REQ", "BOARDS", "MATERIALS"} {
		codes := map[string]bool{}
		for line := range strings.Lines(string(data)) {
			if fields := strings.Split(line, `"`); strings.HasPrefix(line, kind) && len(fields[1]) <= 50 {
				codes[fields[1]] = true
			}
		}
		if len(codes) != len(names) || !codes["Dab"] || !codes["Swierk"] {
			t.Errorf("%s: %v", kind, codes)
		}
	}
	for _, file := range []string{"one.ptx", "one.otd"} { // as the outbox writes them
		job, plan = wholeBoards(1000, names[0])
		_, oak := save(t, file, "", job, plan)
		job, plan = wholeBoards(1000, names[1])
		if _, beech := save(t, file, "", job, plan); string(oak) == string(beech) {
			t.Errorf("%s is the same for two materials", file)
		}
	}
}

func TestAPlanPastTheLimitsOfPTXIsRefusedWhole(t *testing.T) {
	var names []string
	for i := range 5001 {
		names = append(names, fmt.Sprint(i))
	}
	format, _ := Named("ptx")
	for words, c := range map[string]struct{ length, boards int }{"5000 records of BOARDS": {1000, 5001}, "up to 9999.9 mm": {10_000, 1}} {
		var out strings.Builder
		job, plan := wholeBoards(c.length, names[:c.boards]...)
		if wantError(t, words, format.Write(&out, job, plan), words); out.Len() > 0 {
			t.Errorf("%s: a part of the file was written", words)
		}
	}
	job, plan := wholeBoards(9999, names[:5000]...)
	if _, data := save(t, "plan.ptx", "", job, plan); strings.Count(string(data), "\nCUTS") != 5000 {
		t.Error("a plan at the limits is cut short")
	}
}

func TestAWrittenDXFNamesItsUnit(t *testing.T) {
	for unit, code := range map[string]string{"": "4", "mm": "4", "in": "1", "cm": "5"} {
		job, plan := wholeBoards(1000, "A")
		job.Unit = unit
		if _, data := save(t, "plan.dxf", "", job, plan); !strings.Contains(string(data), "$INSUNITS\r\n 70\r\n"+code+"\r\n") {
			t.Errorf("%q is not named", unit)
		}
	}
}
