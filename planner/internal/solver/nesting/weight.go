package nesting

import "slices"

// weights says how much an overlap of each two pieces counts. That is 1, unless they have been in conflict lately.
type weights struct {
	links [][]link // by piece
	// scale multiplies the weights of all links, so that they can all decay in one step.
	scale float64
	row   []float32 // of one piece
	shown []link    // the entries of the row that are not 1
}

type link struct {
	other  int32
	weight float64
}

func newWeights(pieces int) weights {
	return weights{links: make([][]link, pieces), scale: 1, row: slices.Repeat([]float32{1}, pieces)}
}

func (t *weights) reset() {
	for i := range t.links {
		t.links[i] = t.links[i][:0]
	}
	t.scale = 1
}

// of returns the weights of a piece with each other piece, and 0 with itself. The list lasts until the next call.
func (t *weights) of(piece int32) []float32 {
	for _, l := range t.shown {
		t.row[l.other] = 1
	}
	t.links[piece] = slices.DeleteFunc(t.links[piece], func(l link) bool { return l.weight*t.scale <= 1 })
	t.shown = append(t.shown[:0], t.links[piece]...)
	for _, l := range t.shown {
		t.row[l.other] = float32(l.weight * t.scale)
	}
	t.row[piece], t.shown = 0, append(t.shown, link{other: piece})
	return t.row
}

func (t *weights) grow(p pair, by float64) {
	const ceiling = 1e20
	for _, p := range [2]pair{p, {p.b, p.a}} {
		i := slices.IndexFunc(t.links[p.a], func(l link) bool { return l.other == p.b })
		if i < 0 {
			i, t.links[p.a] = len(t.links[p.a]), append(t.links[p.a], link{other: p.b})
		}
		l := &t.links[p.a][i]
		l.weight = min(max(l.weight*t.scale, 1)*by, ceiling) / t.scale
	}
}

func (t *weights) decay(by float64) {
	if t.scale *= by; t.scale > 1e-100 {
		return
	}
	for _, links := range t.links {
		for i := range links {
			links[i].weight *= t.scale
		}
	}
	t.scale = 1
}
