package shaped

import (
	"context"
	"math"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/planner/internal/kit/outline"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/kit/sheets"
)

// Tuned on jobs of 40 to 150 pieces, with about seven to a sheet.
const (
	// cheaperShare goes to taking a whole sheet away. Shortening the last sheet may save it too.
	cheaperShare = 0.5
	// A ruin works within a part that holds at most maxRecut pieces, and takes up to maxRemoved of them.
	maxRecut, maxRemoved = 9, 4
	// partWeight is how much the rest of its part counts in the loss of a place, beside the waste that one cut leaves with the piece.
	partWeight = 0.3
	// cutNoise lets a cut be chosen over another that frees up to this share more area.
	cutNoise = 0.5
	// lossNoise does the same for places.
	lossNoise = 0.2
	// maxBases bounds the edges of a piece that are laid along those of a part. The longest are taken.
	maxBases = 6
)

// Solve returns the best answer that it finds within the effort and the deadline of ctx.
func Solve(ctx context.Context, p search.Problem, e search.Effort) search.Result {
	result := search.InParts(ctx, p, e, func(part search.Problem, budget *search.Budget) search.Solver {
		j := newInstance(part)
		return solver{sheets.NewSolver(j.Job, func() sheets.Sheet { return &sheet{instance: j} }, j.sizes, e, budget)}
	})
	if placed(result.Layouts) < placed(p.Start) && len(p.Pieces) == placed(p.Start) { // the start's cuts could not all be found again
		result.Layouts = p.Start
	}
	return result
}

func placed(layouts []job.Layout) (n int) {
	for _, l := range layouts {
		n += len(l.Placements)
	}
	return n
}

// Fits reports whether the piece could be cut from such a unit, defects and material aside.
func Fits(rules job.Rules, stock job.Stock, item job.Item) bool {
	if fits := outline.Fits(rules, stock, item); !fits || rules.MinWaste == 0 {
		return fits
	}
	stock.Defects, stock.Material = nil, item.Material
	t, d := sheet{instance: newInstance(search.Problem{Rules: rules, Stock: []job.Stock{stock}, Pieces: []search.Piece{{Item: &item, Bulk: outline.Area(item)}}})}, new(sheets.Dice)
	t.Reset(d, 0)
	return t.Weigh(d, 0, math.MaxFloat64) < math.MaxFloat64
}

// Misfit says why an item fits none of the stock, which has the largest first.
func Misfit(item job.Item, stock []job.Stock) string {
	if outline.Fits(job.Rules{}, stock[0], item) {
		return outline.Misfit(item, stock) + ", and the trims or min_waste leave too little of it"
	}
	return outline.Misfit(item, stock)
}

type solver struct{ *sheets.Solver }

func (s solver) Improve(budget *search.Budget, improved func()) {
	if s.Improved = improved; s.PlaceMost(budget) {
		s.Bound = s.AreaBound()
		s.Save(budget, cheaperShare)
	}
}

// instance is a problem with the ways in which its pieces can lie.
type instance struct {
	*sheets.Job
	forms []*form // by piece
	sizes int     // how many forms differ
	// The least area of a piece, and the least breadth. A part with less is of no use.
	leastArea, leastBreadth float64
	usable                  []geometry.Box // by supply
}

func newInstance(p search.Problem) *instance {
	j := &instance{leastArea: math.Inf(1), leastBreadth: math.Inf(1)}
	j.Job = sheets.NewJob(p, func(pc search.Piece) float64 { return pc.Bulk }, func(s job.Stock) float64 { return outline.Usable(p.Rules, s).Ring().Area() })
	for _, r := range j.Supplies {
		j.usable = append(j.usable, outline.Usable(p.Rules, r.Pool[0]))
	}
	known := map[string]*form{}
	for _, pc := range p.Pieces {
		key := outline.Key(*pc.Item)
		if known[key] == nil {
			known[key] = newForm(*pc.Item, j.usable)
		}
		f := known[key]
		j.forms, j.leastArea, j.leastBreadth = append(j.forms, f), min(j.leastArea, f.area), min(j.leastBreadth, f.breadth)
	}
	j.sizes = len(known)
	return j
}
