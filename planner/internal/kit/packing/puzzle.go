package packing

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"
)

// MaxPieces bounds the pieces of a [Question].
const MaxPieces = 256

// maxSum bounds the lengths whose sums are worked out once, and maxOwnSum those worked out at each node.
const maxSum, maxOwnSum = 1 << 20, 1 << 11

// puzzle is a question in the smallest whole numbers, with its largest pieces first, and like ones together.
type puzzle struct {
	floor   Size
	defects []Box
	pieces  []part
	grain   int64
	turned  bool // x and y are swapped

	sums    [2]sums // that all the pieces make along each axis
	area    float64 // of all the pieces
	spare   float64 // the area that may be lost, with a margin for rounding
	perfect bool    // there is no area to spare
}

type part struct {
	Piece
	index  int // in the question
	ways   []Size
	area   float64
	repeat bool // the piece equals the previous one, and so is placed only after that one
}

// newPuzzle scales a question. Each piece must fit the floor.
func newPuzzle(q Question, turned bool) *puzzle {
	p := &puzzle{turned: turned, grain: grainOf(q)}
	scale := func(s Size) Size {
		if turned {
			s = s.Turned()
		}
		return Size{s[0] / p.grain, s[1] / p.grain}
	}
	p.floor = scale(q.Floor)
	for _, d := range q.Defects {
		p.defects = append(p.defects, Box{scale(d.Lo), scale(d.Hi)})
	}
	for i, piece := range q.Pieces {
		if piece.Size = scale(piece.Size); piece.Turns && piece.Size[0] < piece.Size[1] {
			piece.Size = piece.Size.Turned()
		}
		ways, n := piece.Ways(p.floor)
		p.pieces = append(p.pieces, part{Piece: Piece{ways[0], n == 2}, index: i, ways: ways[:n], area: piece.Size.Area()})
		p.area += piece.Size.Area()
	}
	slices.SortStableFunc(p.pieces, func(a, b part) int {
		return cmp.Or(cmp.Compare(b.area, a.area), cmp.Compare(b.Size[0], a.Size[0]), len(a.ways)-len(b.ways))
	})
	for i := 1; i < len(p.pieces); i++ {
		p.pieces[i].repeat = p.pieces[i].Piece == p.pieces[i-1].Piece
	}
	p.shrinkFloor()
	p.spare, p.perfect = p.floor.Area()*(1+rounding)-p.area, p.isPerfect()
	return p
}

// grainOf returns the greatest length that divides the sides of all the pieces. The floor's need not
// count, since with all pieces pushed left and down, its remainder stays empty.
func grainOf(q Question) (grain int64) {
	divide := func(s Size) {
		for _, l := range s {
			for l = max(l, -l); l != 0; {
				grain, l = l, grain%l
			}
		}
	}
	for _, piece := range q.Pieces {
		divide(piece.Size)
	}
	for _, d := range q.Defects {
		divide(d.Lo)
		divide(d.Hi)
	}
	return max(grain, 1)
}

// shrinkFloor cuts each side down to the longest row of pieces that it holds.
func (p *puzzle) shrinkFloor() {
	for axis, side := range p.floor {
		p.sums[axis] = p.sumsOf(nil, p.all(), axis, min(side, maxSum))
		if len(p.defects) == 0 {
			p.floor[axis] -= p.sums[axis].shortfall(side)
		}
	}
}

// sumsOf returns the lengths up to limit that some of the pieces make along an axis.
func (p *puzzle) sumsOf(buffer sums, pieces set, axis int, limit int64) sums {
	buffer = buffer.reset(limit)
	for i := range pieces.each {
		ways := p.pieces[i].ways
		buffer.add(ways[0][axis], ways[len(ways)-1][axis])
	}
	return buffer
}

func (p *puzzle) isPerfect() bool {
	area := func(s Size) *big.Int { return new(big.Int).Mul(big.NewInt(s[0]), big.NewInt(s[1])) }
	spare := area(p.floor)
	for _, piece := range p.pieces {
		spare.Sub(spare, area(piece.Size))
	}
	return spare.Sign() == 0 && len(p.defects) == 0
}

func (p *puzzle) kinds() []Kind {
	pieces := make([]Piece, len(p.pieces))
	for i, piece := range p.pieces {
		pieces[i] = piece.Piece
	}
	return KindsOf(pieces)
}

func (p *puzzle) all() (s set) {
	for i := range p.pieces {
		s[i>>6] |= 1 << (i & 63)
	}
	return s
}

// isNext reports whether a piece is the first of the identical pieces that are left.
func (p *puzzle) isNext(i int, left *set) bool { return !p.pieces[i].repeat || !left.has(i-1) }

// answer takes a box for each of the puzzle's pieces back to the question's terms.
func (p *puzzle) answer(boxes []Box) Answer {
	a := Answer{Verdict: Yes, Boxes: make([]Box, len(boxes))}
	for i, b := range boxes {
		if p.turned {
			b = b.turned()
		}
		a.Boxes[p.pieces[i].index] = Box{[2]int64{b.Lo[0] * p.grain, b.Lo[1] * p.grain}, [2]int64{b.Hi[0] * p.grain, b.Hi[1] * p.grain}}
	}
	return a
}

// set is some of a puzzle's pieces.
type set [MaxPieces / 64]uint64

func (s *set) has(i int) bool { return s[i>>6]>>(i&63)&1 != 0 }

func (s set) without(i int) set {
	s[i>>6] &^= 1 << (i & 63)
	return s
}

func (s set) each(yield func(int) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(i<<6 + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}
