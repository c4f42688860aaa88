package planner

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner/verify"
)

func outlineOf(id domain.PieceID, angles []float64, xy ...int) domain.Item {
	return domain.Item{ID: id, Angles: angles, Outline: shoptest.Points(xy...)}
}

func TestNestingFindsExactFits(t *testing.T) {
	t.Parallel()
	fixed, halves := []float64{0}, []float64{0, 180}
	frame := outlineOf("frame", fixed, 0, 0, 30, 0, 30, 30, 0, 30)
	frame.Holes = [][]domain.Point{shoptest.Points(5, 5, 25, 5, 25, 25, 5, 25)}
	wedge, square := outlineOf("wedge", fixed, 0, 0, 40, 0, 0, 30), outlineOf("square", fixed, 0, 0, 20, 0, 20, 20, 0, 20)
	flipped := outlineOf("flipped", fixed, 0, 0, 40, 30, 0, 30)
	flipped.Mirror = true
	for name, c := range map[string]struct {
		items  []domain.Item
		gap    int
		length float64
	}{
		"a piece that just fills a hole": {[]domain.Item{frame, square}, 0, 30},
		"a gap keeps it out":             {[]domain.Item{frame, square}, 1, 51},
		"two wedges, one turned":         {[]domain.Item{times(2, outlineOf("wedge", halves, 0, 0, 40, 0, 0, 30))}, 0, 40},
		"two wedges, one mirrored":       {[]domain.Item{wedge, flipped}, 0, 40},
		"a peg in a slot":                {[]domain.Item{outlineOf("C", fixed, 0, 0, 30, 0, 30, 10, 10, 10, 10, 20, 30, 20, 30, 30, 0, 30), outlineOf("peg", fixed, 0, 0, 25, 0, 25, 10, 0, 10)}, 0, 35},
		"any angle":                      {[]domain.Item{times(2, outlineOf("tilted", nil, 0, 0, 24, 18, 21, 22, -3, 4))}, 0, 10},
	} {
		job := domain.Job{Process: domain.Nesting, Rules: domain.Rules{Gap: shoptest.MM(c.gap)}, Stock: []domain.Stock{sheetOf("roll", 0, 30)}, Items: c.items}
		if plan := solveWith(t, job, 300_000); math.Abs(plan.Totals.Length-c.length) > 1e-3 || plan.Totals.Unplaced > 0 {
			t.Errorf("%s: got %+v, want a length of %g", name, plan.Totals, c.length)
		}
	}
}

// Rectangles with whole sides have a shortest layout on whole places, which trying them all finds.
func TestAProvedLengthIsThatOfBruteForce(t *testing.T) {
	t.Parallel()
	const height = 6
	var fits func(left []domain.Item, placed []domain.Rect, length int) bool
	fits = func(left []domain.Item, placed []domain.Rect, length int) bool {
		if len(left) == 0 {
			return true
		}
	places:
		for at := range length * height {
			r := domain.Rect{X: shoptest.MM(at / height), Y: shoptest.MM(at % height), Width: left[0].Width, Height: left[0].Height}
			for _, other := range placed {
				if r.X < other.Right() && other.X < r.Right() && r.Y < other.Top() && other.Y < r.Top() {
					continue places
				}
			}
			if r.Right() <= shoptest.MM(length) && r.Top() <= shoptest.MM(height) && fits(left[1:], append(placed, r), length) {
				return true
			}
		}
		return false
	}
	for seed := range uint64(25) {
		random := rand.New(rand.NewPCG(seed, 0))
		job := domain.Job{Process: domain.Nesting, Stock: []domain.Stock{sheetOf("roll", 0, height)}}
		for i := range 3 + random.IntN(3) {
			job.Items = append(job.Items, shoptest.Item(domain.PieceID(fmt.Sprint(i)), 1+random.IntN(4), 2+random.IntN(3)))
			job.Items[i].Angles = []float64{0}
		}
		shortest := 1
		for !fits(job.Items, nil, shortest) {
			shortest++
		}
		if plan := solveWith(t, job, 200_000); !plan.Optimal || math.Abs(plan.Totals.Length-float64(shortest)) > 1e-3 {
			t.Errorf("seed %d: the length is %g, proved: %t; want %d", seed, plan.Totals.Length, plan.Optimal, shortest)
		}
	}
}

func TestShapedPiecesPairUp(t *testing.T) {
	t.Parallel()
	sheets := sheetOf("S", 80, 30)
	sheets.Unlimited = true
	job := domain.Job{Process: domain.Shaped, Stock: []domain.Stock{sheets}, Items: []domain.Item{times(8, outlineOf("wedge", nil, 0, 0, 40, 0, 0, 30))}}
	if plan := solveWith(t, job, 300_000); plan.Totals.StockUsed != 2 || plan.Totals.Waste > 1e-3 || len(plan.Layouts[0].Cuts) != 3 {
		t.Errorf("got %+v", plan)
	}
}

func TestShapedGlassLeavesNoSliverAndCutsNoDefect(t *testing.T) {
	t.Parallel()
	glass := sheetOf("S", 300, 200)
	glass.Quantity, glass.Defects = 9, []domain.Rect{shoptest.Rect(140, 0, 4, 60), shoptest.Rect(200, 150, 30, 3)}
	loose := domain.Job{Process: domain.Shaped, Rules: domain.Rules{CutThroughDefects: true}, Stock: []domain.Stock{glass}, Items: []domain.Item{
		times(9, outlineOf("gable", nil, 0, 0, 90, 0, 90, 60, 0, 57)), times(9, outlineOf("hip", nil, 0, 0, 110, 0, 52, 70)),
	}}
	plan := solveWith(t, loose, 100_000)
	for words, rules := range map[string]domain.Rules{
		"under min_waste": {MinWaste: shoptest.MM(5), CutThroughDefects: true}, "crosses the defect": {},
	} {
		strict := loose
		strict.Rules = rules
		if err := verify.Check(strict, plan); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("the plan with no such rule: got %v, want %q", err, words)
		}
		if own := solveWith(t, strict, 100_000); len(own.Unplaced) > 0 || own.Totals.StockUsed > plan.Totals.StockUsed+1 {
			t.Errorf("with %+v: %+v", rules, own.Totals)
		}
	}
	nearly := domain.Job{Process: domain.Shaped, Rules: domain.Rules{MinWaste: shoptest.MM(5)}, Stock: []domain.Stock{sheetOf("S", 100, 50)}, Items: []domain.Item{shoptest.Item("pane", 98, 50)}}
	if got := reasons(solveWith(t, nearly, 1000))["pane"]; got != domain.ReasonTooLarge {
		t.Errorf("a pane that would leave a strip of 2 is %q", got)
	}
}

func TestOutlinesUnderAnyMixOfRules(t *testing.T) {
	t.Parallel()
	for seed := range uint64(160) {
		job, plenty := randomOutlines(rand.New(rand.NewPCG(seed, 0)), []domain.Process{domain.Nesting, domain.Shaped}[seed%2])
		plan := solveWith(t, job, 8000)
		// No order of cuts frees a thin, many-sided piece without a sliver.
		isTooThin := job.Rules.MinWaste > 0 && slices.ContainsFunc(plan.Unplaced, func(u domain.Unplaced) bool { return u.Reason == domain.ReasonTooLarge })
		if plenty && len(plan.Unplaced) > 0 && !isTooThin {
			t.Fatalf("seed %d: with stock to spare, %+v", seed, plan.Unplaced[0])
		}
		if seed%11 == 0 && !reflect.DeepEqual(plan, solveWith(t, job, 8000)) {
			t.Fatalf("seed %d: the same work gave another plan", seed)
		}
	}
}

func randomOutlines(random *rand.Rand, process domain.Process) (job domain.Job, plenty bool) {
	scale, isNesting := oneOf(random, domain.One, domain.One, domain.One/1000, 1000*domain.One), process == domain.Nesting
	length := func(n int) domain.Length { return domain.Length(n) * scale }
	job = domain.Job{Process: process, Rules: domain.Rules{
		Trim: oneOf(random, domain.Trim{}, domain.Trim{Left: length(3), Top: length(2)}), MinRemnant: oneOf(random, domain.Size{}, domain.Size{length(30), length(20)}),
	}}
	if plenty = random.IntN(2) == 0; isNesting {
		job.Rules.Gap = oneOf(random, 0, length(2))
	} else {
		job.Rules.MinWaste, job.Rules.CutThroughDefects = oneOf(random, 0, length(1), length(3)), random.IntN(3) == 0
	}
	for i := range 2 + random.IntN(3) {
		s := domain.Stock{ID: domain.StockID(fmt.Sprint("S", i)), Width: length(100 + random.IntN(60)), Height: length(100), Material: []string{"", "grey"}[i%2]}
		if isNesting && random.IntN(4) == 0 {
			s.Width = 0
		}
		if s.Unlimited = plenty && i < 2; !s.Unlimited && random.IntN(2) == 0 {
			s.Defects = []domain.Rect{{X: length(random.IntN(90)), Y: length(random.IntN(90)), Width: length(1 + random.IntN(9)), Height: length(1)}}
		}
		job.Stock = append(job.Stock, s)
	}
	for i := range 1 + random.IntN(10) {
		item := domain.Item{ID: domain.PieceID(fmt.Sprint(i)), Width: length(5 + random.IntN(55)), Height: length(1 + random.IntN(55))}
		shoptest.Reshape(random, &item, isNesting)
		item.Quantity, item.Stack, item.Material = domain.Count(1+random.IntN(3)), oneOf(random, "", "", "a", "b"), oneOf(random, "", "", "grey")
		item.Due, item.Rush = oneOf(random, "", shoptest.March(1), shoptest.March(9)), new(random.IntN(30) == 0)
		job.Items = append(job.Items, item)
	}
	return job, plenty
}

func BenchmarkAThousandOutlines(b *testing.B) {
	for _, process := range []domain.Process{domain.Nesting, domain.Shaped} {
		random, sheets := rand.New(rand.NewPCG(1, 0)), sheetOf("S", 3000, 1500)
		sheets.Unlimited = true
		job := domain.Job{Process: process, Stock: []domain.Stock{sheets}}
		for i := range 1000 {
			job.Items = append(job.Items, shoptest.Item(domain.PieceID(fmt.Sprint(i)), 100+random.IntN(500), 100+random.IntN(400)))
			shoptest.Reshape(random, &job.Items[i], process == domain.Nesting)
		}
		b.Run(string(process), func(b *testing.B) {
			for b.Loop() {
				plan, err := Solve(b.Context(), job, Options{Time: 2 * time.Second})
				if err != nil || len(plan.Unplaced) > 0 {
					b.Fatal(err, plan.Unplaced)
				}
				b.ReportMetric(plan.Totals.WastePercent(), "waste%")
			}
		})
	}
}

func TestAPieceInAHoleComesOffBeforeThePieceAroundIt(t *testing.T) {
	square := func(from, to int) []domain.Point {
		a, b := shoptest.MM(from), shoptest.MM(to)
		return []domain.Point{{a, a}, {b, a}, {b, b}, {a, b}}
	}
	frame := domain.Item{ID: "frame", Outline: square(0, 100), Holes: [][]domain.Point{square(20, 80)}, Angles: []float64{0}}
	pane := domain.Item{ID: "pane", Outline: square(0, 50), Angles: []float64{0}}
	job := domain.Job{Process: domain.Nesting, Stock: []domain.Stock{sheet("S", 100, 100)}, Items: []domain.Item{frame, pane}}
	job.Stock[0].Unlimited = true
	for _, stack := range []string{"", "s"} {
		inStack(stack, job.Items...)
		plan, err := Solve(t.Context(), job, quick)
		// If the stack wants the frame first, the pane cannot lie in it.
		if want := map[string]domain.PieceID{"": "pane", "s": "frame"}[stack]; err != nil || plan.Layouts[0].Placements[0].Piece != want || len(plan.Layouts) != 1+len(stack) {
			t.Errorf("in stack %q: %+v, %v", stack, plan.Layouts, err)
		}
	}
}

// flower returns a curved outline with so many corners.
func flower(id domain.PieceID, radius float64, petals, corners int) domain.Item {
	item := domain.Item{ID: id}
	for i := range corners {
		angle := 2 * math.Pi * float64(i) / float64(corners)
		r := radius * (1 + 0.35*math.Cos(float64(petals)*angle))
		item.Outline = append(item.Outline, domain.Point{domain.LengthOf(r * math.Cos(angle)), domain.LengthOf(r * math.Sin(angle))})
	}
	return item
}

func TestCurvedPiecesUnderAnyMixOfRules(t *testing.T) {
	t.Parallel()
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 2))
		job, plenty := randomOutlines(random, domain.Nesting)
		for i, item := range job.Items {
			curved := flower(item.ID, job.Stock[0].Height.Float()*(0.03+0.2*random.Float64()), 2+random.IntN(5), 30+random.IntN(200))
			job.Items[i].Width, job.Items[i].Height, job.Items[i].Outline, job.Items[i].Holes = 0, 0, curved.Outline, nil
		}
		plan := solveWith(t, job, 30_000)
		if plenty && len(plan.Unplaced) > 0 {
			t.Fatalf("seed %d: with stock to spare, %+v", seed, plan.Unplaced[0])
		}
		if seed%11 == 0 && !reflect.DeepEqual(plan, solveWith(t, job, 30_000)) {
			t.Fatalf("seed %d: the same work gave another plan", seed)
		}
	}
}

func TestDiscsNestInRowsWithNoPlayLeft(t *testing.T) {
	t.Parallel()
	// Two staggered rows of discs of radius 10 just fit a roll of 20 + 10√3, and four in each take 90.
	disc, roll := times(8, flower("disc", 10/1.35, 0, 360)), sheetOf("roll", 0, 0)
	roll.Height = domain.LengthOf(37.33)
	job := domain.Job{Process: domain.Nesting, Stock: []domain.Stock{roll}, Items: []domain.Item{disc}}
	if length := solveWith(t, job, 2_000_000).Totals.Length; length > 90.1 {
		t.Errorf("the length is %g", length)
	}
}

func TestAGapIsRoundAtACorner(t *testing.T) {
	t.Parallel()
	// In opposite corners the two are 30.1 and 40.1 apart, which makes just over 50.
	tile, stock := times(2, shoptest.Item("tile", 100, 60)), domain.Stock{ID: "S", Width: domain.LengthOf(230.1), Height: domain.LengthOf(160.1), Quantity: 2}
	tile.Angles = []float64{0}
	job := domain.Job{Process: domain.Nesting, Rules: domain.Rules{Gap: shoptest.MM(50)}, Stock: []domain.Stock{stock}, Items: []domain.Item{tile}}
	if used := solveWith(t, job, 1_000_000).Totals.StockUsed; used != 1 {
		t.Errorf("they take %d sheets", used)
	}
}
