package domain

import (
	"cmp"
	"slices"
)

// inBook is embedded in the events that start or finish a book, one for each sheet. They follow one another in the log.
type inBook struct {
	// Book holds all its units. It is left out for a unit by itself.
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

// member is a unit of a book, with the position of its own event.
type member struct {
	id       StockID
	position int64
}

// members returns the units of an event's book, the last first. It leaves out a unit to which something else has happened since.
func (b inBook) members(s *State, own member) []member {
	if b.Book == nil {
		return []member{own}
	}
	var list []member
	for i, id := range slices.Backward(b.Book) {
		m := member{id, own.position + int64(i-slices.Index(b.Book, own.id))}
		if u := s.units[id]; m == own || u != nil && u.StatusAt == m.position || u != nil && u.Status == StatusStarted && u.StartedAt == m.position {
			list = append(list, m)
		}
	}
	return list
}

// bookAt returns a number of units from a queue, beginning at one, if they all have the same pattern.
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

// equalFrom returns a unit of a queue and the units right behind it with the same pattern, up to a number in all.
func (s *State) equalFrom(queue []StockID, id StockID, most int) []StockID {
	queue = queue[slices.Index(queue, id):]
	n, pattern := 1, func(id StockID) string { return s.units[id].Pattern(*s.units[id].Layout) }
	for n < min(most, len(queue)) && pattern(queue[n]) == pattern(id) {
		n++
	}
	return slices.Clone(queue[:n])
}

// Book returns the units that are cut together with one, from that one on: those that can be
// started with it, or that were. It is empty if the unit is neither planned nor started.
func (s *State) Book(id StockID) []StockID {
	u := s.units[id]
	if u == nil || u.Layout == nil || u.Status != StatusAvailable && u.Status != StatusStarted {
		return nil
	}
	queue := s.plan.Planned
	if u.Status == StatusStarted {
		queue = s.plan.Started
	}
	book := s.equalFrom(queue, id, max(cmp.Or(u.Rules, &s.line.Rules).Book, 1))
	apart := slices.IndexFunc(book[1:], func(other StockID) bool {
		o := s.units[other]
		return u.Status == StatusStarted && (u.Book == "" || o.Book != u.Book) || u.Status == StatusAvailable && o.Spoiled != ""
	})
	if apart >= 0 {
		book = book[:apart+1]
	}
	return book
}

func (s *State) booksUnderWay() int {
	books := map[StockID]bool{}
	for _, id := range s.plan.Started {
		books[cmp.Or(s.units[id].Book, id)] = true
	}
	return len(books)
}
