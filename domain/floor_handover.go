package domain

import "cmp"

// Handover is a layout that a machine may take: one that is started, pinned or locked.
type Handover struct {
	// Number is its place in all the line's work, from 1. It holds for as long as the plan does.
	Number int
	// Format names the kind of file that the line's machine reads.
	Format string
	Layout Layout
	// Job holds just its unit and pieces.
	Job Job
}

// Handovers returns the layouts that a machine may take, in the order of work. A planned layout that is spoiled is not among them.
func (s *State) Handovers() (list []Handover) {
	if s.archived || s.revision == 0 {
		return nil
	}
	format := cmp.Or(s.line.MachineFormat, s.process().machineFormats()[0])
	add := func(u *unit, number int) {
		job := s.jobOf(u)
		job.Today = cmp.Or(u.StartedOn, s.plan.Today)
		list = append(list, Handover{number, format, u.layout(), job})
	}
	for i, id := range s.plan.Started {
		add(s.units[id], max(s.plan.Starts-len(s.plan.Started), 0)+i+1)
	}
	for i, id := range s.plan.Planned {
		if u := s.units[id]; (u.Pinned || i < s.line.LockAhead) && u.Spoiled == "" {
			add(u, s.plan.Starts+i+1)
		}
	}
	return list
}
