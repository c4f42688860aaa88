package planner

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/internal/view/contour"
)

func TestPiecesFindTheirWayIntoOddStock(t *testing.T) {
	t.Parallel()
	points, fixed := shoptest.Points, []float64{0}
	angle := domain.Stock{Outline: points(0, 0, 100, 0, 100, 40, 40, 40, 40, 100, 0, 100)}
	for name, c := range map[string]struct {
		unit         domain.Stock
		item         domain.Item
		trim, placed int
	}{
		"both arms of an angle":     {angle, times(5, outlineOf("A", fixed, 0, 0, 40, 0, 40, 40, 0, 40)), 0, 3},
		"the trim at inner edges":   {angle, times(5, outlineOf("A", fixed, 0, 0, 39, 0, 39, 39, 0, 39)), 1, 0},
		"only the box would do":     {angle, outlineOf("A", fixed, 0, 0, 60, 0, 60, 60, 0, 60), 0, 0},
		"an arm at half height":     {domain.Stock{Outline: points(0, 0, 9, 0, 9, 33, 90, 33, 90, 53, 9, 53, 9, 100, 0, 100)}, outlineOf("A", fixed, 0, 0, 90, 0, 90, 20, 0, 20), 0, 1},
		"a triangle in a triangle":  {domain.Stock{Outline: points(100, 0, 100, 50, 0, 50)}, outlineOf("A", []float64{0, 180}, 0, 0, 100, 0, 0, 50), 0, 1},
		"a tip in the box's corner": {domain.Stock{Outline: points(0, 0, 100, 0, 100, 100)}, times(4, outlineOf("A", fixed, 0, 0, 50, 0, 50, 50, 0, 50)), 0, 1},
		"round a hole": {
			domain.Stock{Width: shoptest.MM(90), Height: shoptest.MM(90), Holes: [][]domain.Point{points(30, 30, 60, 30, 60, 60, 30, 60)}},
			times(9, outlineOf("A", fixed, 0, 0, 30, 0, 30, 30, 0, 30)), 0, 8,
		},
	} {
		trim := shoptest.MM(c.trim)
		c.unit.ID = "S"
		job := domain.Job{Process: domain.Nesting, Rules: domain.Rules{Trim: domain.Trim{Left: trim, Right: trim, Bottom: trim, Top: trim}}, Stock: []domain.Stock{c.unit}, Items: []domain.Item{c.item}}
		plan := solveWith(t, job, 30_000)
		if plan.Totals.Placed != c.placed || slices.ContainsFunc(plan.Unplaced, func(u domain.Unplaced) bool { return u.Reason == domain.ReasonNotFound }) {
			t.Errorf("%s: %d placed, want %d; %v", name, plan.Totals.Placed, c.placed, plan.Unplaced)
		}
		if whole := plan.Totals.Waste + plan.Totals.Area; c.placed > 0 && math.Abs(whole+plan.Layouts[0].RemnantArea()-c.unit.Area()) > 1e-6 {
			t.Errorf("%s: pieces and waste come to %g, on a unit of %g", name, whole, c.unit.Area())
		}
	}
}

func TestWhatIsLeftKeepsItsOutline(t *testing.T) {
	t.Parallel()
	mm := shoptest.MM
	job := domain.Job{
		Process: domain.Nesting, Rules: domain.Rules{Gap: mm(10), OddRemnants: true, MinRemnant: domain.Size{mm(300), mm(900)}},
		Stock: []domain.Stock{sheetOf("S", 1000, 1000)}, Items: []domain.Item{outlineOf("A", []float64{0}, 0, 0, 690, 0, 690, 690, 0, 690)},
	}
	plan := solveWith(t, job, 10_000)
	if l := plan.Layouts[0]; len(l.Remnants) != 1 || len(l.Shapes[0].Outline) != 6 || l.RemnantArea() != 1000*1000-700*700 {
		t.Fatalf("got %+v, want an angle", l)
	}
	var read domain.Plan
	if data, _ := json.Marshal(plan); json.Unmarshal(data, &read) != nil || !reflect.DeepEqual(read.Layouts, plan.Layouts) {
		t.Errorf("%s was read as %+v", data, read.Layouts)
	}
	job.Rules.MinRemnant[0] += domain.One
	if l := solveWith(t, job, 10_000).Layouts[0]; len(l.Remnants) > 0 {
		t.Errorf("%+v holds no rectangle of min_remnant", l.Shapes)
	}
}

// randomOddJob returns a job of one odd sheet and no items, and a function that gives lengths to its scale.
func randomOddJob(random *rand.Rand) (domain.Job, func(int) domain.Length) {
	scale := oneOf(random, domain.One, domain.One/64, domain.One/1000, 100*domain.One)
	length := func(n int) domain.Length { return domain.Length(n) * scale }
	first := domain.Item{Width: length(300 + random.IntN(100)), Height: length(200)}
	if shoptest.Reshape(random, &first, true); random.IntN(5) == 0 {
		first = flower("", length(150).Float(), 3, 90)
	}
	return domain.Job{Process: domain.Nesting, Stock: []domain.Stock{shoptest.OddSheet("S", first)}, Rules: domain.Rules{
		OddRemnants: true, Gap: oneOf(random, 0, length(2)), MinRemnant: oneOf(random, domain.Size{}, domain.Size{length(20), length(30)}, domain.Size{length(9), length(9)}),
		Trim: oneOf(random, domain.Trim{}, domain.Trim{Left: length(3), Right: length(1), Bottom: length(1), Top: length(2)}),
	}}, length
}

// Each round nests into what the last has left. All the pieces are then held against the first sheet, and against one another.
func TestRemnantsOfRemnantsHoldOnlyWhatIsThere(t *testing.T) {
	t.Parallel()
	deepest := 0
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		job, length := randomOddJob(random)
		sheet := job.Stock[0]
		corners, cut := map[domain.StockID]geometry.Point{}, []geometry.Shape{}
		for round := 0; round < 5 && len(job.Stock) > 0; round++ {
			item := domain.Item{ID: "A", Width: length(10 + random.IntN(60)), Height: length(10 + random.IntN(40))}
			shoptest.Reshape(random, &item, true)
			item = oneOf(random, item, item, item, flower("A", length(20).Float(), 5, 60))
			job.Items = []domain.Item{times(domain.Count(1+random.IntN(5)), item)}
			for _, l := range solveWith(t, job, 4000).Layouts {
				for _, p := range l.Placements {
					pose := contour.Pose(p)
					pose.At = pose.At.Add(corners[l.Stock])
					piece := contour.Of(item).Posed(pose)
					isTooNear := func(other geometry.Shape) bool {
						return piece.Shared(other) > 1e-5*piece.Area() || piece.Clearance(other) < 0.999*job.Rules.Gap.Float()
					}
					if piece.Shared(contour.OfStock(sheet)) < (1-1e-5)*piece.Area() || slices.ContainsFunc(cut, isTooNear) {
						t.Fatalf("seed %d, round %d: %+v lies where there is no material", seed, round, p)
					}
					cut, deepest = append(cut, piece), max(deepest, round)
				}
				job.Stock = slices.DeleteFunc(job.Stock, func(s domain.Stock) bool { return s.ID == l.Stock })
				for i, r := range l.Remnants {
					remnant := l.Remnant(i)
					if remnant.ID = domain.StockID(fmt.Sprint(l.Stock, ".", i)); len(remnant.Outline) > 32+4*len(remnant.Holes) {
						t.Errorf("seed %d: %s has %d corners", seed, remnant.ID, len(remnant.Outline))
					}
					job.Stock, corners[remnant.ID] = append(job.Stock, remnant), corners[l.Stock].Add(geometry.Point{X: r.X.Float(), Y: r.Y.Float()})
				}
			}
		}
	}
	if deepest < 4 {
		t.Errorf("nothing was placed after round %d", deepest)
	}
}

func TestFillGivesUpALargePieceForSmallOnesThatCoverMore(t *testing.T) {
	t.Parallel()
	halves := []float64{0, 180}
	job := domain.Job{Process: domain.Nesting, Rules: domain.Rules{Objective: domain.Fill}, Stock: []domain.Stock{sheetOf("S", 100, 50)}, Items: []domain.Item{
		outlineOf("large", halves, 0, 0, 80, 0, 80, 45, 0, 45), times(3, outlineOf("wedge", halves, 0, 0, 100, 0, 0, 50)),
	}}
	if plan := solveWith(t, job, 100_000); plan.Totals.Area != 5000 || len(plan.Unplaced) != 2 {
		t.Errorf("got %+v, want two wedges", plan.Totals)
	}
}
