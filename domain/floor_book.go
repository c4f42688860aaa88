package domain

import (
	"maps"
	"slices"
)

// inBook is embedded in the events that start or finish a unit. A book has one such event for each sheet, in a row in the log.
type inBook struct {
	// Book holds all the units of the book. It is left out for a unit that is cut by itself.
	Book []StockID `json:"book,omitempty"`
}

func bookOf(units []StockID) inBook {
	if len(units) == 1 {
		return inBook{}
	}
	return inBook{units}
}

func (b inBook) first() StockID {
	if b.Book == nil {
		return ""
	}
	return b.Book[0]
}

// bookAt returns so many units of a queue, from id on. It fails unless they all have the same pattern.
func (s *State) bookAt(queue []StockID, id StockID, sheets int) ([]StockID, error) {
	if sheets < 1 {
		return nil, Errorf(Invalid, "book: must be at least 1")
	}
	book := s.equalFrom(queue, id, sheets)
	if len(book) < sheets {
		return nil, Errorf(Conflict, "%s and the equal layouts behind it make a book of only %d, not %d", id, len(book), sheets)
	}
	return book, nil
}

// equalFrom returns a unit of a queue and the units right behind it with the same pattern and machine, up to a number in all.
func (s *State) equalFrom(queue []StockID, id StockID, most int) []StockID {
	queue = queue[slices.Index(queue, id):]
	n, pattern := 1, func(id StockID) string { return s.units[id].Pattern(*s.units[id].Layout) }
	for n < min(most, len(queue)) && s.machineOf(s.units[queue[n]]) == s.machineOf(s.units[id]) && pattern(queue[n]) == pattern(id) {
		n++
	}
	return slices.Clone(queue[:n])
}

// Book returns a unit and the units behind it that can be started together with it, or that were.
// It is empty if the unit is neither planned nor started.
func (s *State) Book(id StockID) []StockID {
	switch u := s.units[id]; {
	case u == nil || u.Layout == nil:
	case u.Status == StatusStarted:
		book := s.startedWith(u)
		return book[slices.Index(book, id):]
	case u.Status == StatusAvailable:
		book := s.equalFrom(s.plan.Planned, id, max(s.line.Rules.Book, 1))
		faults := maps.Collect(s.faults(s.upTo(book[len(book)-1])))
		if i := slices.IndexFunc(book[1:], func(id StockID) bool { return faults[id] != nil }); i >= 0 {
			return book[:1+i]
		}
		return book
	}
	return nil
}

// startedWith returns the units of a started unit's book that are still under way.
func (s *State) startedWith(u *unit) []StockID {
	return slices.DeleteFunc(slices.Clone(s.plan.Started), func(id StockID) bool { return id != u.ID && (u.Book == "" || s.units[id].Book != u.Book) })
}

// upTo returns the planned units up to and including id.
func (s *State) upTo(id StockID) []StockID {
	return s.plan.Planned[:slices.Index(s.plan.Planned, id)+1]
}
