package toolpath

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/base/tour"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/internal/view/contour"
)

// plates returns a sheet with so many figures: rows of plates of random sizes, each with up to some holes, and a third of those with a mark.
func plates(figures, holes int) (domain.Job, domain.Layout) {
	random, side := rand.New(rand.NewPCG(uint64(figures), 1)), int(90*math.Sqrt(float64(figures/(1+holes/2))))
	job := domain.Job{Process: domain.Nesting, Stock: []domain.Stock{{ID: "S", Width: shoptest.MM(3 * side), Height: shoptest.MM(side + 150)}}}
	l := domain.Layout{Stock: "S"}
	for x, y, column := 5, 5, 80; figures > 0; {
		width, height := column-random.IntN(20), 40+random.IntN(100)
		it := domain.Item{ID: domain.PieceID(fmt.Sprint(figures)), Outline: shoptest.Points(0, 0, width, 0, width, height, 0, height)}
		cells := random.Perm(width / 12 * (height / 12))
		for _, cell := range cells[:min(random.IntN(holes+1), len(cells), figures-1)] {
			cx, cy := 6+cell%(width/12)*12, 6+cell/(width/12)*12
			it.Curves = append(it.Curves, domain.Curve{Kind: "arc", Points: shoptest.Points(cx, cy, cx+4, cy, cx, cy+4), Sweep: 360})
		}
		if len(it.Curves) > 0 && random.IntN(3) == 0 {
			it.Curves[0] = domain.Curve{Kind: "polyline", Mark: true, Points: shoptest.Points(1, 12, width-1, 12)}
		}
		it.Curves = append(it.Curves, domain.Curve{Kind: "polyline", Closed: true, Points: it.Outline})
		job.Items, figures = append(job.Items, it), figures-len(it.Curves)
		l.Placements = append(l.Placements, domain.Placement{Piece: it.ID, Rect: domain.Rect{X: shoptest.MM(x), Y: shoptest.MM(y)}})
		if y += height + 4; y > side {
			x, y, column = x+column+4, 5, 60+random.IntN(80)
		}
	}
	return job, l
}

var laser = domain.Cutter{Kerf: domain.One / 5, Lead: 2 * domain.One}

// travelAfter returns the metres that a program travels. Given some rounds for each figure, its order is that of
// a search of that length, which also tries more starting points.
func travelAfter(tb testing.TB, job domain.Job, l domain.Layout, rounds int) float64 {
	r := New(job, laser)
	if rounds > 0 {
		figures, pattern := r.placedOn(l)
		stops := r.stops(figures)
		for i, f := range figures {
			if f.role == outline {
				for _, s := range spots(f.edge, 12) {
					stops[i].Ways = append(stops[i].Ways, waysAt(f.pose.Apply(s.At))...)
				}
			}
		}
		r.orders[pattern] = tour.Order(stops, rounds*len(figures))
	}
	path, err := r.Path(l)
	if err != nil {
		tb.Fatal(err)
	}
	return Travel(path).Len() / 1000
}

func TestTheTravelIsNearThatOfALongSearch(t *testing.T) {
	job, l := plates(80, 6)
	if usual, long := travelAfter(t, job, l, 0), travelAfter(t, job, l, 200); usual > 1.1*long {
		t.Errorf("it travels %g m, and after a long search %g m", usual, long)
	}
}

func TestAStackIsCutInItsOrder(t *testing.T) {
	job, l := plates(40, 2)
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(l.Placements), func(a, b int) { l.Placements[a], l.Placements[b] = l.Placements[b], l.Placements[a] })
	for i := range job.Items {
		job.Items[i].Stack = "one"
	}
	var freed []int
	for _, f := range New(job, laser).ordered(l) {
		if f.role == outline {
			freed = append(freed, f.piece)
		}
	}
	if !slices.IsSorted(freed) || len(freed) != len(l.Placements) {
		t.Errorf("the pieces are freed as %v", freed)
	}
}

func TestADrawingHasTheOrderOfTheProgram(t *testing.T) {
	job, l := plates(80, 4)
	path, err := New(job, laser).Path(l)
	lines := New(job, domain.Cutter{}).Lines(l)
	if !slices.EqualFunc(path, lines, func(s Stroke, line contour.Line) bool {
		return s.Mark == line.Mark && s.Points(0.1).Bounds().Grow(0.3).Holds(geometry.Ring(line.Points).Bounds())
	}) {
		t.Errorf("%d strokes are not along %d lines: %v", len(path), len(lines), err)
	}
}

func BenchmarkPath(b *testing.B) {
	for _, c := range [][2]int{{100, 6}, {1000, 0}, {1000, 6}, {1000, 40}, {10_000, 6}} {
		b.Run(fmt.Sprintf("figures=%d/holes=%d", c[0], c[1]), func(b *testing.B) {
			job, l := plates(c[0], c[1])
			var travel float64
			for b.Loop() {
				travel = travelAfter(b, job, l, 0)
			}
			b.ReportMetric(travel, "m")
			b.ReportMetric(travelAfter(b, job, l, min(600, 1_000_000/c[0])), "long-m")
		})
	}
}
