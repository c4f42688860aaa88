package domain

// edit is one step in making a new list from an old one: keep some entries of the old, from a place on, and then add new ones.
type edit[T comparable] struct {
	From int `json:"from,omitzero"`
	Keep int `json:"keep,omitzero"`
	Add  []T `json:"add,omitempty"`
}

// leastEdited is the length from which a list is stored as edits. A shorter one is easier to read whole.
const leastEdited = 100

// editsBetween returns the edits that make one list of another, or nil if the list is better stored whole.
func editsBetween[T comparable](old, list []T) (edits []edit[T]) {
	if len(list) < leastEdited {
		return nil
	}
	at, added := make(map[T]int, len(old)), 0
	for i, entry := range old {
		at[entry] = i
	}
	edits = []edit[T]{{}}
	for _, entry := range list {
		last := &edits[len(edits)-1]
		switch i, known := at[entry]; {
		case !known:
			last.Add, added = append(last.Add, entry), added+1
		case i == last.From+last.Keep && last.Add == nil:
			last.Keep++
		default:
			edits = append(edits, edit[T]{From: i, Keep: 1})
		}
	}
	if added+2*len(edits) >= len(list) {
		return nil
	}
	return edits
}

// edited returns the list that some edits make of an old one or, if there are none, the one that was stored whole.
func edited[T comparable](old []T, edits []edit[T], whole []T) (list []T) {
	if edits == nil {
		return whole
	}
	for _, e := range edits {
		list = append(append(list, old[e.From:e.From+e.Keep]...), e.Add...)
	}
	return list
}
