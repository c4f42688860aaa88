package domain

// delta is one step in making a new list from an old one: keep so many old entries, from an index on, and then add new ones.
type delta[T comparable] struct {
	From int `json:"from,omitzero"`
	Keep int `json:"keep,omitzero"`
	Add  []T `json:"add,omitempty"`
}

// minDeltaLength is the length from which a list is stored as its differences from the list before. A shorter one is easier to read whole.
const minDeltaLength = 100

// deltaBetween returns the steps that make a list out of an old one, or nil if the list is better stored whole.
func deltaBetween[T comparable](old, list []T) (steps []delta[T]) {
	if len(list) < minDeltaLength {
		return nil
	}
	at, added := make(map[T]int, len(old)), 0
	for i, entry := range old {
		at[entry] = i
	}
	steps = []delta[T]{{}}
	for _, entry := range list {
		last := &steps[len(steps)-1]
		switch i, known := at[entry]; {
		case !known:
			last.Add, added = append(last.Add, entry), added+1
		case i == last.From+last.Keep && last.Add == nil:
			last.Keep++
		default:
			steps = append(steps, delta[T]{From: i, Keep: 1})
		}
	}
	if added+2*len(steps) >= len(list) {
		return nil
	}
	return steps
}

// applyDelta returns the list that some steps make of an old one. With no steps, it returns the list that was stored whole.
func applyDelta[T comparable](old []T, steps []delta[T], whole []T) (list []T) {
	if steps == nil {
		return whole
	}
	for _, e := range steps {
		list = append(append(list, old[e.From:e.From+e.Keep]...), e.Add...)
	}
	return list
}
