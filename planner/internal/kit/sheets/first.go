package sheets

import (
	"cmp"
	"slices"
)

// filler fills one sheet after another with the largest pieces whose turn has come.
type filler struct {
	*Solver
	dice   *Dice
	byTier bool
	ready  []int32 // the pieces whose turn has come; the last is tried first
	// By stack: the level that is ready, and how many of its pieces are yet to be placed.
	level, left []int
}

// first returns a quick answer. If that leaves pieces out, it tries again with the most urgent pieces first.
func (s *Solver) first(d *Dice) answer {
	f := filler{Solver: s, dice: d}
	a := f.run()
	if !s.complete(a) && s.Tiers > 1 {
		f.byTier = true
		if pressing := f.run(); pressing.better(a) {
			a = pressing
		}
	}
	return a
}

func (f *filler) compare(a, b int32) int {
	pa, pb := &f.Parts[a], &f.Parts[b]
	if f.byTier && pa.Tier != pb.Tier {
		return pb.Tier - pa.Tier
	}
	return cmp.Or(cmp.Compare(pa.Area, pb.Area), cmp.Compare(b, a))
}

func (f *filler) run() answer {
	f.ready, f.level, f.left = nil, make([]int, len(f.Stacks)), make([]int, len(f.Stacks))
	for i, pc := range f.Parts {
		if pc.Level == 0 {
			f.ready = append(f.ready, int32(i))
		}
	}
	for i, levels := range f.Stacks {
		f.left[i] = len(levels[0])
	}
	slices.SortFunc(f.ready, f.compare)

	var sheets []*sheet
	t := &sheet{Sheet: f.newSheet()}
	order, taken := f.ByRate(), make([]int, len(f.Supplies))
	for len(f.ready) > 0 && len(order) > 0 {
		k := slices.IndexFunc(order, func(r int) bool { return f.opens(t, r) })
		if k < 0 { // the piece fits no sheet, so the rest of its stack is never ready
			f.ready = f.ready[:len(f.ready)-1]
			continue
		}
		f.fill(t)
		sheets = append(sheets, f.clone(t))
		if taken[t.supply]++; taken[t.supply] == f.Supplies[t.supply].Size() {
			order = slices.Delete(order, k, k+1)
		}
	}
	return f.score(sheets)
}

// opens makes t an empty sheet of a supply, and reports whether the next piece goes on it.
func (f *filler) opens(t *sheet, r int) bool {
	next := f.ready[len(f.ready)-1]
	if pc := &f.Parts[next]; pc.Material != f.Supplies[r].Material || pc.Area > f.Supplies[r].Area*(1+1e-6) {
		return false
	}
	t.supply, t.pieces = r, 0
	t.Reset(f.dice, r)
	return t.Weigh(f.dice, next, unbeaten) < unbeaten
}

func (f *filler) fill(t *sheet) {
	for i, misses := len(f.ready)-1, 0; i >= 0; i -= 1 + misses/strideAfter {
		piece := f.ready[i]
		if f.Parts[piece].Material != f.Supplies[t.supply].Material || t.Weigh(f.dice, piece, unbeaten) == unbeaten {
			misses++
			continue
		}
		t.Place(f.dice, piece)
		t.pieces++
		if f.ready, misses = slices.Delete(f.ready, i, i+1), 0; f.release(&f.Parts[piece]) {
			i = len(f.ready)
		}
	}
}

// release makes ready the pieces that waited only for the piece just placed, and reports whether there were any.
func (f *filler) release(placed *Part) bool {
	s := placed.Stack
	if s < 0 {
		return false
	}
	if f.left[s]--; f.left[s] > 0 || f.level[s]+1 == len(f.Stacks[s]) {
		return false
	}
	f.level[s]++
	for _, i := range f.Stacks[s][f.level[s]] {
		at, _ := slices.BinarySearchFunc(f.ready, i, f.compare)
		f.ready = slices.Insert(f.ready, at, i)
		f.left[s]++
	}
	return true
}
