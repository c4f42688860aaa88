package shaped

// order is which side of a cut must be finished first.
type order uint8

const (
	inFirst order = 1 << iota
	outFirst
	impossible = inFirst | outFirst
)

// orderOf returns which side of a cut must come first for two pieces: the first in its half plane, and the second outside.
func (t *sheet) orderOf(in, out int32) order {
	switch a, b := &t.Parts[in], &t.Parts[out]; {
	case a.Stack != b.Stack || a.Level == b.Level:
		return 0
	case a.Level < b.Level:
		return inFirst
	}
	return outFirst
}

// orderAt returns which side of the cut at a node must come first. Unless extra is -1, it is a free part in which piece is taken to lie.
func (t *sheet) orderAt(at, extra, piece int32) (o order) {
	in, out := t.children(at)
	pieceAt := func(i int32) int32 {
		switch {
		case i == extra:
			return piece
		case t.nodes[i].spot >= 0:
			return t.spots[t.nodes[i].spot].piece
		}
		return -1
	}
	for a := in; a < out; a++ {
		for b := out; b < at+t.nodes[at].size && pieceAt(a) >= 0; b++ {
			if pieceAt(b) >= 0 {
				o |= t.orderOf(pieceAt(a), pieceAt(b))
			}
		}
	}
	return o
}

// keepsStacks reports whether the cuts could still be made in an order that the stacks allow, with a piece in a free part.
func (t *sheet) keepsStacks(free, piece int32) bool {
	for i := int32(0); i < free && t.Parts[piece].Stack >= 0; i++ {
		if i+t.nodes[i].size > free && t.orderAt(i, free, piece) == impossible {
			return false
		}
	}
	return true
}
