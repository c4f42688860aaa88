package batch

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// Plan is runs of patterns, with their figures.
type Plan struct {
	runs  []run   // the longest first, and then the fullest
	short float64 // the area of the pieces that it leaves out
	cost  float64 // of the stock and the sawing, in sheets of the dearest shelf
	// Cost is that of the stock alone, as the job counts it.
	Cost float64
	// tieBreak is lower for fewer patterns, fewer cycles and more room on the emptiest sheet.
	tieBreak float64
}

// newPlan joins the runs that make the same pieces, and works out their figures.
func (j *Job) newPlan(runs []run) Plan {
	p, at, n := Plan{}, map[uint64]int{}, j.wholeNeed()
	for _, r := range runs {
		n.take(r.column, r.sheets)
		if i, known := at[r.key]; known && slices.Equal(p.runs[i].uses, r.uses) && p.runs[i].shelf == r.shelf {
			if p.runs[i].sheets += r.sheets; r.cuts < p.runs[i].cuts {
				p.runs[i].column = r.column
			}
		} else {
			at[r.key], p.runs = len(p.runs), append(p.runs, r)
		}
	}
	slices.SortStableFunc(p.runs, func(a, b run) int { return cmp.Or(b.sheets-a.sheets, cmp.Compare(j.room(a), j.room(b))) })
	room := 0.0
	for _, r := range p.runs {
		p.cost, p.Cost = p.cost+j.cost(r.column, r.sheets), p.Cost+float64(r.sheets)*r.Frame.Sheet.Cost
		p.tieBreak, room = p.tieBreak+model.RunWorth*float64(1+j.Cycles(r.sheets)-r.sheets), max(room, j.room(r))
	}
	p.tieBreak -= room
	for k, count := range n.pieces {
		p.short += float64(count) * j.kinds[k].Area()
	}
	return p
}

// room returns the share of a run's sheets that is free.
func (j *Job) room(r run) float64 { return 1 - r.filled/j.shelves[r.shelf].area }

// Better reports whether p is a better plan than another.
func (p Plan) Better(other Plan) bool {
	return cmp.Or(search.Compare(p.short, other.short), search.Compare(p.cost, other.cost), search.Compare(p.tieBreak, other.tieBreak)) < 0
}

// Patterns deals out the job's own sheets and pieces to the runs of a plan.
func (j *Job) Patterns(p Plan) (patterns []model.Pattern) {
	sheets, pieces := make([]int, len(j.shelves)), make([]int, len(j.kinds))
	next := func(kind int32) int32 {
		pieces[kind]++
		return j.kinds[kind].Pieces[pieces[kind]-1]
	}
	for _, r := range p.runs {
		for range r.sheets {
			patterns = append(patterns, r.On(j.shelves[r.shelf].At(sheets[r.shelf])).With(next))
			sheets[r.shelf]++
		}
	}
	return patterns
}

// PlanOf is the reverse of [Job.Patterns]. It leaves out the patterns on sheets that are on no shelf.
func (j *Job) PlanOf(patterns []model.Pattern) Plan {
	var runs []run
	left := j.wholeNeed().sheets
	for _, p := range patterns {
		shelf := slices.IndexFunc(j.shelves, func(s shelf) bool { return s.Sheets[0].Likeness() == p.Frame.Sheet.Likeness() })
		if shelf < 0 || left[shelf] == 0 {
			continue
		}
		left[shelf]--
		p = p.On(j.shelves[shelf].Sheets[0]).With(func(piece int32) int32 { return j.kindOf[piece] })
		if last := len(runs) - 1; last >= 0 && runs[last].Frame == p.Frame && slices.Equal(runs[last].Parts, p.Parts) {
			runs[last].sheets++
		} else if c := j.newColumn(shelf, p); c != nil {
			runs = append(runs, run{c, 1})
		}
	}
	return j.newPlan(runs)
}
