package beam

import "github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"

// column is a piece, or two of one width, that a node could place next.
type column struct {
	shape
	lower, upper pick
	area, value  float64
	gain         float64
	key          uint64
	stride       int64
	sameWidth    int32 // the index of the last earlier column of one piece that is as wide, or -1
}

// lister lists the columns of one node after another.
type lister struct {
	columns []column
	// By class of width: the last column of one piece. An entry from an earlier round, which is one call of list, is stale.
	last   []struct{ round, column int32 }
	round  int32
	height int64 // of the frame
}

func (l *lister) reset(classes int) {
	l.last, l.round = withRoom(l.last, classes)[:classes], 0
	clear(l.last)
}

// list returns the columns that the next pieces of the chains can form in a frame.
func (l *lister) list(s *space, at []int32, on *model.Frame) []column {
	l.columns = l.columns[:0]
	l.round, l.height = l.round+1, on.Size[1]
	material := int32(on.Sheet.Material)
	for chain, position := range at[:len(s.siblings)] {
		piece := &s.links[position]
		if piece.material != material || !s.free(at, chain, 0) {
			continue
		}
		next := &s.links[position+1]
		pairs := s.trims && next.material == material && s.free(at, chain, 1)
		for side := range 2 {
			if !s.lies(piece, side, on) {
				continue
			}
			i := l.addSingle(s, piece, pick(2*chain+side))
			for nextSide := 0; pairs && nextSide < 2; nextSide++ {
				if next.class[nextSide] == piece.class[side] && s.lies(next, nextSide, on) {
					l.addPair(s, i, next, pick(2*chain+nextSide))
				}
			}
			other := l.columns[i].sameWidth
			for n := 0; s.trims && other >= 0 && n < maxPartners; n++ {
				if partner := l.columns[other].lower; partner.chain() != chain {
					l.addPair(s, i, &s.links[at[partner.chain()]], partner)
				}
				other = l.columns[other].sameWidth
			}
		}
	}
	return l.columns
}

// lies reports whether a piece may lie in a frame with the given side along axis 0.
func (s *space) lies(piece *link, side int, on *model.Frame) bool {
	if !piece.turns && on.Turned != (side == 1) {
		return false
	}
	if s.whole == 0 {
		return true
	}
	w, h := piece.size[side], piece.size[1-side]
	return s.least[2] <= w && w <= s.greatest[2] && (s.whole == 1 || h >= s.Min[2])
}

func (l *lister) addSingle(s *space, piece *link, p pick) int32 {
	i, last := int32(len(l.columns)), &l.last[piece.class[p.side()]]
	if last.round != l.round {
		last.round, last.column = l.round, -1
	}
	l.columns = append(l.columns, column{})
	c := &l.columns[i]
	c.shape, c.lower, c.upper = s.shapeOf(piece.size[p.side()], piece.size[1-p.side()], false), p, noPick
	c.area, c.value, c.key, c.stride = piece.area, piece.value, piece.key, piece.stride
	c.gain = piece.gain
	c.sameWidth, last.column = last.column, i
	return i
}

func (l *lister) addPair(s *space, lower int32, piece *link, p pick) {
	if l.columns[lower].h+piece.size[1-p.side()] > l.height {
		return
	}
	l.columns = append(l.columns, l.columns[lower])
	c := &l.columns[len(l.columns)-1]
	c.shape, c.upper = s.shapeOf(c.w, c.h+piece.size[1-p.side()], true), p
	c.area += piece.area
	c.value += piece.value
	c.gain += piece.gain
	c.key += piece.key
	c.stride += piece.stride
}
