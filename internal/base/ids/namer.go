package ids

import (
	"fmt"
	"strconv"
)

// Namer gives out ids, each of them once. The zero value is ready to use.
type Namer[ID ~string] struct {
	// IsTaken, if set, rules out more.
	IsTaken func(ID) bool

	given map[ID]bool
	// tried holds the last number that was put behind each name. That of the empty name is for ids that are numbers.
	tried map[ID]int
}

// Free returns the wanted id if that is free. Otherwise a number becomes the next free one, and "door" becomes "door 2".
func (n *Namer[ID]) Free(wanted ID) ID {
	if n.given == nil {
		n.given, n.tried = map[ID]bool{}, map[ID]int{}
	}
	id, stem := wanted, wanted
	if _, err := strconv.ParseUint(string(wanted), 10, 31); err == nil {
		stem = ""
	}
	for n.given[id] || n.IsTaken != nil && n.IsTaken(id) {
		n.tried[stem] = max(n.tried[stem], 1) + 1
		if id = ID(strconv.Itoa(n.tried[stem])); stem != "" {
			id = ID(fmt.Sprintf("%.190s %s", stem, id))
		}
	}
	n.given[id] = true
	return id
}
