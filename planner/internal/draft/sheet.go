package draft

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/flow"
)

// Sheet is a layout with the figures that the score needs of it. Money is in the job's own costs.
type Sheet struct {
	domain.Layout
	Unit   domain.Stock
	Pieces []*Piece
	Cost   float64
	Kept   float64 // the part of the cost that its remnants stand for
	Bulk   float64
	Wave   Wave    // that of its most urgent piece
	Change float64 // from 0, if the old plan has it, to 1
	// PinWeight is as [Replanning.PinWeight] gives it.
	PinWeight int

	step     *flow.Step // set only if the planning Flows
	waves    [AtOnce + 1]bool
	waste    float64 // as an area
	lost     float64 // the part of the cost that goes to waste
	fillers  float64 // the part of the cost that its fillers stand for
	residual bool    // its remnant is kept only if it ends the plan
	cycle    float64 // what the saw charges for a book of it
	pattern  string  // set only if there are books
}

// StepsOf is like [Planning.Steps], for sheets.
func (p *Planning) StepsOf(sheets []*Sheet) []*flow.Step {
	steps := slices.Grow(slices.Clone(p.frozenSteps), len(sheets))
	for _, sheet := range sheets {
		steps = append(steps, sheet.step)
	}
	return steps
}

// SheetOf works out the figures of a layout.
func (r *Replanning) SheetOf(l domain.Layout) *Sheet {
	s := &Sheet{Layout: l, Change: r.ChangeIn(l), PinWeight: r.PinWeight(l)}
	worth, known := 0.0, false // of a unit of bulk
	if s.Unit, known = r.Index.Unit(l.Stock); known {
		t := r.Index.Totals([]domain.Layout{l}, 0)
		rate := t.Cost / cmp.Or(s.Unit.Area(), t.Waste+t.Area, 1)
		if worth = t.Cost / r.Process.Room(s.Unit); s.Unit.IsRoll() {
			worth = rate
		}
		s.Cost, s.Kept, s.waste, s.lost, s.residual, s.cycle = t.Cost, rate*l.RemnantArea(), t.Waste, rate*t.Waste, !r.KeepsRemnants(s.Unit), t.SawCost
	}
	if r.Flows {
		s.step = r.stepOf(l)
	}
	if r.Job.Rules.Book > 1 {
		s.pattern = s.Unit.Pattern(l)
	}
	for _, placement := range l.Placements {
		if pc := r.ByID[placement.Piece]; pc != nil {
			s.Pieces, s.waves[pc.Wave] = append(s.Pieces, pc), true
			if s.Bulk, s.Wave = s.Bulk+pc.Bulk, max(s.Wave, pc.Wave); pc.Filler {
				s.fillers += worth * pc.Bulk
			}
		}
	}
	return s
}
