package domain

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cutplan/cutplan/internal/view/trait"
)

// Handover is a layout that a machine may take: one that is started, pinned or locked.
type Handover struct {
	// Number counts the line's layouts in the order of work, from 1. It changes only if a run puts other layouts ahead.
	Number int
	// Format names the kind of file that the line's machine reads.
	Format string
	Layout Layout
	// Job holds just its unit and pieces.
	Job Job
}

// Handovers returns the layouts that a machine may take, in the order of work: those that are
// started, and those that are held and can be cut without waiting for a layout that is not held.
func (s *State) Handovers() (list []Handover) {
	if s.archived || s.revision == 0 {
		return nil
	}
	var held []StockID
	for turn, id := range s.plan.Planned {
		if s.line.holds(turn, s.units[id].Pinned) {
			held = append(held, id)
		}
	}
	format, faults := cmp.Or(s.line.MachineFormat, trait.Of(s.line.Process).Formats[0]), maps.Collect(s.faults(held))
	for _, id := range slices.Concat(s.plan.Started, held) {
		if u := s.units[id]; faults[id] == nil {
			job := s.jobOf(u)
			job.Today = cmp.Or(u.StartedOn, s.plan.Today)
			list = append(list, Handover{u.Number, format, s.shown(u), job})
		}
	}
	return list
}
