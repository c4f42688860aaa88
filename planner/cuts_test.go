package planner

import (
	"bytes"
	"encoding/csv"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

// part is what lies on the saw. It knows only its size, and the stage that made it.
type part struct {
	sides [2]domain.Length
	stage int
}

// printedCut is a row of the list of cuts.
type printedCut struct {
	stage, axis int
	distance    domain.Length
	length      domain.Length // which tells the operator what part to take
}

func printedCuts(t *testing.T, job domain.Job, plan domain.Plan) map[string][]printedCut {
	var file bytes.Buffer
	format, _ := formats.Named("cuts")
	if err := format.Write(&file, job, plan); err != nil {
		t.Fatal(err)
	}
	rows, _ := csv.NewReader(&file).ReadAll()
	cuts := map[string][]printedCut{}
	for _, row := range rows[1:] {
		n := func(i int) domain.Length { l, _ := domain.ParseLength(row[i]); return l }
		stage, _ := strconv.Atoi(row[3])
		c := printedCut{stage, 0, n(5), n(9) - n(7)}
		if row[4] == "horizontal" {
			c.axis, c.length = 1, n(8)-n(6)
		}
		cuts[row[1]] = append(cuts[row[1]], c)
	}
	return cuts
}

// saw makes the cuts by their distances from the left or bottom edge, and returns all the parts.
func saw(sheet part, cuts []printedCut, kerf domain.Length) (done [][2]domain.Length) {
	table := []part{sheet}
	for _, c := range cuts {
		on := table[len(table)-1]
		for table = table[:len(table)-1]; c.stage > 0 && (on.sides[1-c.axis] != c.length || on.sides[c.axis] <= c.distance || on.stage > c.stage); {
			done, on, table = append(done, on.sides), table[len(table)-1], table[:len(table)-1]
		}
		low, high := part{on.sides, c.stage + 1}, part{on.sides, c.stage}
		low.sides[c.axis], high.sides[c.axis] = c.distance, on.sides[c.axis]-c.distance-kerf
		switch {
		case c.stage > 0:
			table = append(table, high, low)
		case low.sides[c.axis] > high.sides[c.axis]: // of a trim, the larger part is kept
			table = append(table, part{sides: low.sides})
		default:
			table = append(table, high)
		}
	}
	for _, p := range table {
		done = append(done, p.sides)
	}
	return done
}

func TestThePrintedDistancesAloneGiveThePieces(t *testing.T) {
	mm := shoptest.MM
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 0))
		trim := func() domain.Length { return mm([]int{0, 2, 10, 15}[r.IntN(4)]) }
		job := domain.Job{Process: domain.Guillotine, Stock: []domain.Stock{sheet("S", 2440, 1220)}, Rules: domain.Rules{
			Kerf: mm(r.IntN(5)), Stages: 2, Trim: domain.Trim{Left: trim(), Right: trim(), Bottom: trim(), Top: trim()},
		}}
		job.Stock[0].Unlimited, job.Rules.TrimCut = true, true
		for i := range 12 {
			job.Items = append(job.Items, shoptest.Item(domain.PieceID(strconv.Itoa(i)), 200+r.IntN(900), 200+r.IntN(600)))
		}
		// One piece takes all that the trims leave, so that any error in them shows.
		whole := domain.Item{ID: "whole", Width: mm(2440) - job.Rules.Trim.Left - job.Rules.Trim.Right, Height: mm(1220) - job.Rules.Trim.Bottom - job.Rules.Trim.Top}
		job.Items = append(job.Items, whole)
		plan := solve(t, job)
		cuts := printedCuts(t, job, plan)
		for _, l := range plan.Layouts {
			parts := saw(part{sides: [2]domain.Length{mm(2440), mm(1220)}}, cuts[string(l.Stock)], job.Rules.Kerf)
			for _, p := range l.Placements {
				i := slices.Index(parts, [2]domain.Length{p.Width, p.Height})
				if i < 0 {
					t.Fatalf("seed %d: the cuts of %s give %v, and not %s", seed, l.Stock, parts, p.Piece)
				}
				parts = slices.Delete(parts, i, i+1)
			}
		}
	}
}

func TestAFarTrimIsMeasuredFromTheSawnEdge(t *testing.T) {
	ten := shoptest.MM(10)
	job := domain.Job{
		Process: domain.Guillotine, Rules: domain.Rules{Trim: domain.Trim{Left: ten, Right: ten, Bottom: ten, Top: ten}},
		Stock: []domain.Stock{sheet("S", 2440, 1220)}, Items: []domain.Item{shoptest.Item("1", 600, 400)},
	}
	if cuts := printedCuts(t, job, solve(t, job))["S"]; cuts[1].distance != shoptest.MM(2420) || cuts[3].distance != shoptest.MM(1200) {
		t.Errorf("the cuts are %+v", cuts)
	}
}
