package domain

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/internal/base/fault"
)

// Machine is a line as one of its machines sees it. It is valid only until the state changes.
type Machine struct {
	// Name is empty on a line that names no machines.
	Name  string
	state *State
	names []string
}

// Machine returns the machine with a name or, if that is empty, the first.
func (s *State) Machine(name string) (Machine, error) {
	var f Faults
	names := s.line.Rules.Machines.Names()
	if name != "" && names == nil {
		f.Addf("machine", "line %s names no machines", s.id)
	} else {
		fault.OneOf(&f, "machine", name, names...)
	}
	return Machine{cmp.Or(name, append(names, "")[0]), s, names}, f.Err()
}

// machineOf returns the machine that started a unit's layout, or is to cut it. A layout that has none falls to the first machine.
func (s *State) machineOf(u *unit) string {
	switch machines := s.line.Rules.Machines; {
	case machines == "":
		return ""
	case u.Status != StatusAvailable && u.StartedBy != "":
		return u.StartedBy
	case u.Status == StatusAvailable && slices.Contains(machines.Names(), u.Machine):
		return u.Machine
	default:
		return machines.Names()[0]
	}
}

// Has reports whether a layout is the machine's. The first machine also has the layouts of machines that the rules no longer name, so that they can be finished.
func (m Machine) Has(l Layout) bool {
	return l.Machine == m.Name || m.names == nil || m.Name == m.names[0] && !slices.Contains(m.names, l.Machine)
}

func (m Machine) has(u *unit) bool { return m.Has(Layout{Machine: m.state.machineOf(u)}) }

// first returns the first unit of a queue that is the machine's, or "".
func (m Machine) first(queue []StockID) StockID {
	for _, id := range queue {
		if m.has(m.state.units[id]) {
			return id
		}
	}
	return ""
}

// Next returns the machine's started layout, or else its next, if it has either.
func (m Machine) Next() (Next, bool) {
	s := m.state
	id := m.first(s.plan.Started)
	if id == "" {
		id = m.first(s.plan.Planned)
	}
	if id == "" {
		return Next{}, false
	}
	next := Next{Version: s.plan.Version, Layout: s.shown(s.units[id]), Startable: true}
	if book := s.Book(id); len(book) > 1 {
		next.Book = len(book)
	}
	if _, err := m.StartBook(id, 0, 1, false); err != nil {
		next.Startable, next.Reason = false, err.Error()
	}
	return next, true
}

// refuseBusy returns an error if the machine has as many starts under way as it may, or another machine is still cutting pieces of the book's stacks.
func (m Machine) refuseBusy(book []StockID) error {
	s, own := m.state, map[StockID]bool{}
	for _, id := range s.plan.Started {
		u := s.units[id]
		if m.has(u) {
			own[cmp.Or(u.Book, id)] = true
		} else if slices.ContainsFunc(book, func(id StockID) bool { return s.shareStack(u.Layout, s.units[id].Layout) }) {
			return Errorf(Conflict, "%s waits for %s, which is under way for the same stack", book[0], id)
		}
	}
	if len(own) >= s.line.MaxStarted {
		return Errorf(Conflict, "%s is still under way; finish it first", m.first(s.plan.Started))
	}
	return nil
}
