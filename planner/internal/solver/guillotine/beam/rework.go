package beam

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// state is a partial answer between two sheets.
type state struct {
	at     []int32 // its positions, as a node's
	hash   uint64
	placed float64
	// cost is the area lost so far, plus the prices of changes and of waiting. score adds the cost that is expected to follow.
	cost, score float64

	parent *state
	// The last sheet got an old layout, or these moves. If the moves are empty but not nil, it was spent unused.
	kept  *oldLayout
	moves []move
}

// rework is a beam of states, which goes on one sheet at a time.
type rework struct {
	*forecast
	problem search.Rework
	fillers []*filler
	crew    *search.Crew
	threads int
	best    *state // the cheapest state that has placed every piece
	sheets  int    // the number of sheets that best has gone through

	// Running sums of the budget spent and of each filler's steps, which forget old sheets.
	spent, steps float64
}

// Rework returns layouts for all the pieces, on the sheets in their order, or nil if it
// finds none. Each layout that is not an old one costs the price of a change.
func Rework(job *model.Job, p search.Rework, e search.Effort, budget *search.Budget) []job.Layout {
	r := &rework{forecast: newForecast(job, p, e.Seed), problem: p}
	guide := newGuide(r.space)
	for _, ahead := range aims {
		r.fillers = append(r.fillers, newFiller(r.forecast, guide, ahead))
	}
	r.threads = min(max(e.Threads, 1), len(r.fillers))
	r.crew = search.NewCrew(r.threads)
	defer r.crew.Close()

	// A narrow trial of the first sheet measures the pace.
	states := []*state{{at: r.origin}}
	r.fill(budget, states, 0, 0)
	for sheet := 0; sheet < len(job.Sheets) && len(states) > 0; sheet++ {
		next, width := r.fill(budget, states, sheet, r.affordable(budget, states[0]))
		states = r.selected(append(next, r.withoutSearch(states, sheet, len(next) == 0)...), sheet+1, width)
	}
	return r.layouts()
}

// fill has each filler take about so many steps on a sheet. It returns their states, and the greatest of their widths.
func (r *rework) fill(budget *search.Budget, states []*state, sheet int, steps float64) (next []*state, width int) {
	before, budgets := budget.Spent(), budget.Split(len(r.fillers))
	found := make([][]*state, len(r.fillers))
	r.crew.Do(func(member int) {
		for i := member; i < len(r.fillers); i += r.threads {
			found[i] = r.fillers[i].fill(budgets[i], states, sheet, steps)
		}
	})
	r.spent, r.steps = reworkMemory*r.spent+budget.Spent()-before, reworkMemory*r.steps
	for i, x := range r.fillers {
		r.steps, width = r.steps+float64(budgets[i].Used())/float64(len(budgets)), max(width, x.width)
	}
	return slices.Concat(found...), width
}

// affordable returns the steps that each filler can take on the next sheet, at the pace of the last few.
func (r *rework) affordable(budget *search.Budget, best *state) float64 {
	sheetsLeft := min(math.Ceil((r.area-best.placed)*(1+restRate)/r.sheetArea), maxPacedSheets)
	return max((paceAim-budget.Spent())/max(sheetsLeft-lastSheetShare, 1)*r.steps/max(r.spent, 1e-9), 1)
}

// withoutSearch returns the states that follow from keeping an old layout on a sheet, or from passing over it.
func (r *rework) withoutSearch(states []*state, sheet int, nothingFits bool) (next []*state) {
	stock := &r.job.Sheets[sheet]
	for _, s := range states {
		for _, old := range r.suiting[sheet] {
			if at := slices.Clone(s.at); r.keep(at, old) {
				next = append(next, &state{at: at, hash: s.hash + old.key, placed: s.placed + old.area, cost: s.cost + r.costOf(old, sheet, s.placed), parent: s, kept: old})
			}
		}
		if needed := r.needs(s.at, stock.Material); nothingFits || !needed {
			passed := &state{at: s.at, hash: s.hash, placed: s.placed, cost: s.cost, parent: s}
			if needed && r.job.Fixed(stock) {
				passed.cost, passed.moves = s.cost+stock.Area, []move{}
			}
			next = append(next, passed)
		}
	}
	return next
}

// needs reports whether a piece of some material is left.
func (r *rework) needs(at []int32, material int) bool {
	for _, position := range at[:len(r.siblings)] {
		for ; r.links[position].material >= 0; position++ {
			if int(r.links[position].material) == material {
				return true
			}
		}
	}
	return false
}

// selected notes the best complete state, and returns the most promising incomplete ones. Sheet is the next to be filled.
func (r *rework) selected(states []*state, sheet, width int) []*state {
	cheapest := make(map[uint64]*state, len(states))
	for _, s := range states {
		if other := cheapest[s.hash]; other == nil || s.cost < other.cost {
			cheapest[s.hash] = s
		}
	}
	states = slices.DeleteFunc(states, func(s *state) bool { return cheapest[s.hash] != s })
	for _, s := range states {
		s.cost += r.waiting(s.at)
		if s.score = s.cost + r.expected(s, sheet, true); r.complete(s.placed) && (r.best == nil || s.cost < r.best.cost) {
			r.best, r.sheets = s, sheet
		}
	}
	slices.SortStableFunc(states, func(a, b *state) int { return cmp.Compare(a.score, b.score) })
	limit := math.Inf(1)
	if len(states) > 0 {
		limit = states[0].score + scoreMargin*r.sheetArea
	}
	states = slices.DeleteFunc(states, func(s *state) bool {
		return r.complete(s.placed) || s.score > limit || r.best != nil && s.cost >= r.best.cost
	})
	return states[:min(len(states), max(int(float64(width)*statesPerNode), minStates))]
}

// layouts follows the best state back to the first sheet.
func (r *rework) layouts() (layouts []job.Layout) {
	space := *r.space
	for s, sheet := r.best, r.sheets-1; sheet >= 0; s, sheet = s.parent, sheet-1 {
		stock := &r.job.Sheets[sheet]
		switch {
		case s.kept != nil:
			l := s.kept.Layout
			l.Stock = r.problem.Stock[sheet].ID
			layouts = append(layouts, l)
		case len(s.moves) > 0:
			space.supplies = []model.Supply{{Sheets: []*model.Sheet{stock}}}
			layouts = append(layouts, r.job.Layout(space.patternsOf(s.parent.at, s.moves)[0], s == r.best))
		case s.moves != nil:
			layouts = append(layouts, r.job.Layout(model.Pattern{Frame: &stock.Frames[0]}, false))
		}
	}
	slices.Reverse(layouts)
	return layouts
}
