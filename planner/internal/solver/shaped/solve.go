package shaped

import (
	"context"
	"math"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/geometry"
	"github.com/cutplan/cutplan/planner/internal/kit/outline"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/kit/sheets"
)

// Tuned on jobs of 40 to 150 pieces, with about seven to a sheet.
const (
	// cheaperShare goes to saving a sheet at a stroke. Shortening the last one may yet save it too.
	cheaperShare = 0.5
	// A ruin works within a part that holds at most maxRecut pieces, and takes up to maxRemoved of them.
	maxRecut, maxRemoved = 9, 4
	// partWeight is what a piece loses for the rest of its part, beside what one cut leaves with it.
	partWeight = 0.3
	// cutNoise lets a cut go ahead of one that frees up to this share more.
	cutNoise = 0.5
	// lossNoise does the same for places.
	lossNoise = 0.2
	// maxBases bounds the edges of a piece that are laid along those of a part. The longest are taken.
	maxBases = 6
)

// Solve returns the best answer that it finds within the effort and the deadline of ctx.
func Solve(ctx context.Context, p search.Problem, e search.Effort) search.Result {
	return search.InParts(ctx, p, e, func(part search.Problem, budget *search.Budget) search.Solver {
		j := newJob(part)
		return solver{sheets.NewSolver(j.Job, func() sheets.Sheet { return &sheet{job: j} }, j.sizes, e, budget)}
	})
}

type solver struct{ *sheets.Solver }

func (s solver) Improve(budget *search.Budget, improved func()) {
	if s.Improved = improved; s.PlaceMost(budget) {
		s.Bound = s.AreaBound()
		s.Save(budget, cheaperShare)
	}
}

// job is a problem with the ways in which its pieces can lie.
type job struct {
	*sheets.Job
	forms []*form // by piece
	sizes int     // how many differ
	// The least area of a piece, and the least breadth. A part with less is of no use.
	leastArea, leastBreadth float64
	usable                  []geometry.Box // by rack
}

func newJob(p search.Problem) *job {
	j := &job{leastArea: math.Inf(1), leastBreadth: math.Inf(1)}
	j.Job = sheets.NewJob(p, func(pc search.Piece) float64 { return pc.Bulk }, func(s domain.Stock) float64 { return outline.Usable(p.Rules, s).Ring().Area() })
	for _, r := range j.Racks {
		j.usable = append(j.usable, outline.Usable(p.Rules, r.Pool[0]))
	}
	known := map[string]*form{}
	for _, pc := range p.Pieces {
		key := outline.Key(pc.Item)
		if known[key] == nil {
			known[key] = newForm(pc.Item, j.usable)
		}
		f := known[key]
		j.forms, j.leastArea, j.leastBreadth = append(j.forms, f), min(j.leastArea, f.area), min(j.leastBreadth, f.breadth)
	}
	j.sizes = len(known)
	return j
}
