package strips

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// Search runs passes over one job, and learns from each.
type Search struct {
	_      search.Apart
	job    *model.Job
	like   model.Likeness // of the sheets that it fills
	lots   []model.Lot
	lotOf  []int32 // by piece
	tables []*table
	random *rand.Rand

	prices []float32 // by lot
	passes int
	left   stock

	effort int64 // not yet charged
	stripSearch
	sheetSearch
}

// Suits reports whether strips can keep a job's rules, on sheets like the given one.
func Suits(job *model.Job, like *model.Sheet) bool {
	frame, least := &like.Frames[0], max(job.Gap, job.Min[1], job.Min[2])
	isOther := func(s *model.Sheet) bool { return s.Likeness() != like.Likeness() }
	switch {
	case !job.AnyOrder():
	case job.Stages < 2, job.Stages == 2 && !job.TrimCut:
	case len(frame.Defects) > 0, max(frame.Size[0], frame.Size[1]) > math.MaxInt32/2:
	case slices.ContainsFunc(job.Pieces, func(p model.Piece) bool { return min(p.Size[0], p.Size[1]) < least }):
	default: // to save one sheet of a mixed rack would leave a gap in it
		return !slices.ContainsFunc(job.Supplies, func(r model.Supply) bool { return r.Fixed && slices.ContainsFunc(r.Sheets, isOther) })
	}
	return false
}

// New prepares to fill sheets like the given one, for which [Suits] must hold.
func New(job *model.Job, like *model.Sheet, seed uint64) *Search {
	s := &Search{job: job, like: like.Likeness(), random: search.NewRandom(seed, 0)}
	s.lots, s.lotOf = job.Lots()
	s.prices, s.left = firstPrices(s.lots, like.Frames[0].Size), make(stock, len(s.lots))
	for i := range like.Frames {
		if frame := &like.Frames[i]; frame.Allowed {
			s.tables = append(s.tables, s.newTable(frame))
		}
	}
	return s
}

// Pass is the result of one pass.
type Pass struct {
	kept   []model.Pattern
	sheets []sheet
	// Length counts the sheets filled, and the emptiest only by the share of its length in use. It is infinite if a piece is left.
	Length float64
}

// Run makes one pass. It keeps the given patterns that lie on other kinds of sheet, and places the
// remaining pieces. Unless finish is set, it gives up when the time is over.
func (s *Search) Run(budget *search.Budget, patterns []model.Pattern, finish bool) Pass {
	pass := Pass{kept: slices.DeleteFunc(slices.Clone(patterns), s.isOwn), Length: math.Inf(1)}
	pieces := s.restock(pass.kept)
	budget.Charge(int64(len(s.job.Pieces)))
	for listed := math.MaxInt; pieces > 0; {
		if float64(pieces) <= relistShare*float64(listed) {
			listed = pieces
			s.relist()
		}
		next := s.bestSheet(len(pass.sheets)%sheetsPerEstimate == 0)
		budget.Charge(s.effort / effortPerStep)
		s.effort %= effortPerStep
		switch {
		case !finish && budget.Late(), next.value == 0 && listed == pieces:
			return pass
		case next.value == 0:
			listed = math.MaxInt
			continue
		}
		for u := range next.uses {
			s.left[u.lot()] -= u.count
			pieces -= int(u.count)
		}
		pass.sheets = append(pass.sheets, next)
	}
	pass.Length = lengthOf(pass.sheets)
	s.learn(pass)
	return pass
}

func (s *Search) isOwn(p model.Pattern) bool { return p.Frame.Sheet.Likeness() == s.like }

// restock makes available the pieces that are on none of the kept patterns, and returns their number.
func (s *Search) restock(kept []model.Pattern) (pieces int) {
	for i, lot := range s.lots {
		s.left[i] = int32(len(lot.Pieces))
	}
	pieces = len(s.job.Pieces)
	for _, p := range kept {
		for piece := range p.Pieces {
			s.left[s.lotOf[piece]]--
			pieces--
		}
	}
	return pieces
}

func lengthOf(sheets []sheet) float64 {
	shortest := 1.0
	for _, h := range sheets {
		shortest = min(shortest, h.reach())
	}
	return float64(len(sheets)-1) + shortest
}
