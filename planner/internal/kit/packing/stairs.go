package packing

import (
	"encoding/binary"
	"slices"
)

// maxFailures bounds the memory of a search to some tens of megabytes.
const maxFailures = 1 << 19

// stairs tries every layout, after Martello, Pisinger and Vigo. The pieces of any
// layout can be put in an order in which none lies left of and below an earlier
// one. So all that lies left of and below the pieces so far can be given up, and
// the next goes in a corner of the staircase that remains, or just past a defect.
//
//	o......
//	+---+  o corners
//	| B o.....
//	+---+--+
//	|  A   o..
//	+------+--
type stairs struct {
	*puzzle
	meter   *meter
	boxes   []Box
	corners [][]corner // by depth; each from the top left down
	// failures holds each staircase, with its remaining pieces, that was searched in vain. The keys
	// are whole and not hashed, since a collision could turn a yes into a no.
	failures map[string]bool
	key      []byte
}

type corner = [2]int64

func newStairs(p *puzzle, m *meter) *stairs {
	n := len(p.pieces)
	return &stairs{puzzle: p, meter: m, boxes: make([]Box, n), corners: make([][]corner, n+1), failures: map[string]bool{}}
}

// search returns a box for each piece, or nil. It skips what an earlier call finished.
func (s *stairs) search() []Box {
	s.corners[0] = append(s.corners[0][:0], corner{})
	if s.fill(0, s.all()) {
		return s.boxes
	}
	return nil
}

func (s *stairs) fill(depth int, left set) bool {
	if depth == len(s.pieces) {
		return true
	}
	if s.meter.spent(1) || !s.prune(depth, left) || s.failures[string(s.keyOf(depth, left))] {
		return false
	}
	for i := range left.each {
		if !s.isNext(i, &left) {
			continue
		}
		for _, c := range slices.Backward(s.corners[depth]) {
			for _, size := range s.pieces[i].ways {
				if found := s.try(depth, left, i, At(c[0], c[1], size)); found || s.meter.cutShort {
					return found
				}
			}
		}
	}
	if len(s.failures) < maxFailures {
		s.failures[string(s.keyOf(depth, left))] = true
	}
	return false
}

// try goes on with the ith piece in a box or, if that meets a defect, to the right of the defect or above it.
func (s *stairs) try(depth int, left set, i int, b Box) bool {
	if !Size(b.Hi).Within(s.floor) {
		return false
	}
	if k := slices.IndexFunc(s.defects, b.Overlaps); k >= 0 {
		d := s.defects[k]
		return !s.meter.spent(1) && (s.try(depth, left, i, At(d.Hi[0], b.Lo[1], b.Size())) || s.try(depth, left, i, At(b.Lo[0], d.Hi[1], b.Size())))
	}
	s.boxes[i], s.corners[depth+1] = b, cover(s.corners[depth+1][:0], s.corners[depth], b.Hi)
	return s.fill(depth+1, left.without(i))
}

// cover appends to next the corners that remain once all is gone that is left of and below a point.
func cover(next, corners []corner, point corner) []corner {
	add := func(c corner) {
		switch last := len(next) - 1; {
		case last >= 0 && next[last][1] <= c[1]:
		case last >= 0 && next[last][0] >= c[0]:
			next[last] = c
		default:
			next = append(next, c)
		}
	}
	for _, c := range corners {
		if c[0] < point[0] {
			add(corner{c[0], max(c[1], point[1])})
		}
	}
	for _, c := range corners {
		if c[0] >= point[0] || c[1] < point[1] {
			add(corner{max(c[0], point[0]), c[1]})
		}
	}
	return next
}

// prune drops the corners where no piece fits. It reports false if the pieces left cannot all go in the others.
func (s *stairs) prune(depth int, left set) bool {
	corners := s.corners[depth]
	var useful uint64 // there is at most one corner more than there are pieces
	need := 0.0
	for i := range left.each {
		var fits uint64
		for k, c := range corners {
			if s.pieces[i].Fits(Size{s.floor[0] - c[0], s.floor[1] - c[1]}) {
				fits |= 1 << k
			}
		}
		if useful, need = useful|fits, need+s.pieces[i].area; fits == 0 {
			return false
		}
	}
	kept, top, room := corners[:0], s.floor[1], 0.0
	for k, c := range corners {
		if useful>>k&1 != 0 {
			kept, top, room = append(kept, c), c[1], room+Size{s.floor[0] - c[0], top - c[1]}.Area()
		}
	}
	s.corners[depth] = kept
	return need <= room*(1+rounding)
}

func (s *stairs) keyOf(depth int, left set) []byte {
	s.key = s.key[:0]
	for _, word := range left {
		s.key = binary.AppendUvarint(s.key, word)
	}
	for _, c := range s.corners[depth] {
		s.key = binary.AppendVarint(binary.AppendVarint(s.key, c[0]), c[1])
	}
	s.meter.used++
	return s.key
}
