package model

import (
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// Pattern is the cut tree of one sheet. It is not changed once it is shared.
type Pattern struct {
	Frame *Frame
	// Parts lists the tree depth first. What no part covers is waste.
	Parts []Part
}

// Part is a slice of its parent, which is the last part before it of a lower stage.
type Part struct {
	Lo, Hi int64 // along the axis of its stage
	Stage  int32
	Piece  int32 // the index of the piece that fills the part, or Branch
}

// Branch marks a part that is cut further.
const Branch = -1

// Visitor is told what a pattern yields, in the order of work. Each function
// returns whether to go on, and may be nil.
type Visitor struct {
	Cut   func(stage int, of Box, at int64) bool
	Piece func(piece int, b Box) bool
	Waste func(stage int, b Box) bool // slivers too
}

func (v *Visitor) cut(stage int, of Box, at int64) bool { return v.Cut == nil || v.Cut(stage, of, at) }
func (v *Visitor) piece(piece int, b Box) bool          { return v.Piece == nil || v.Piece(piece, b) }
func (v *Visitor) waste(stage int, b Box) bool          { return v.Waste == nil || v.Waste(stage, b) }

// Walk visits the pattern, and reports whether it reached the end.
func (p Pattern) Walk(v *Visitor) bool {
	_, ok := v.walk(p.Parts, 1, p.Frame.Box())
	return ok
}

// walk visits the parts that divide b at a stage, and returns the rest of the list.
func (v *Visitor) walk(parts []Part, stage int, b Box) (rest []Part, ok bool) {
	axis := Axis(stage)
	edge := b.Lo[axis]
	for len(parts) > 0 && int(parts[0].Stage) == stage {
		part := parts[0]
		if part.Lo > edge && (!v.cut(stage, b, part.Lo) || !v.waste(stage, b.Slice(axis, edge, part.Lo))) {
			return nil, false
		}
		if part.Hi < b.Hi[axis] && !v.cut(stage, b, part.Hi) {
			return nil, false
		}
		if inner := b.Slice(axis, part.Lo, part.Hi); part.Piece == Branch {
			parts, ok = v.walk(parts[1:], stage+1, inner)
		} else {
			parts, ok = parts[1:], v.piece(int(part.Piece), inner)
		}
		if !ok {
			return nil, false
		}
		edge = part.Hi
	}
	return parts, edge == b.Hi[axis] || v.waste(stage, b.Slice(axis, edge, b.Hi[axis]))
}

// End returns the index that follows the part at i and everything within it.
func End(parts []Part, i int) int {
	end := i + 1
	for end < len(parts) && parts[end].Stage > parts[i].Stage {
		end++
	}
	return end
}

// Reach returns where the last strip that holds a piece ends.
func (p Pattern) Reach() int64 {
	for _, part := range slices.Backward(p.Parts) {
		if part.Stage == 1 {
			return part.Hi
		}
	}
	return 0
}

// Pieces yields the pieces of the pattern, in the order in which they come off.
func (p Pattern) Pieces(yield func(int) bool) {
	for _, part := range p.Parts {
		if part.Piece != Branch && !yield(int(part.Piece)) {
			return
		}
	}
}

// Count returns the number of the pattern's pieces.
func (p Pattern) Count() (pieces int) {
	for range p.Pieces {
		pieces++
	}
	return pieces
}

// Same reports whether two patterns make the same cuts in sheets of one size, with pieces in the same places.
func (p Pattern) Same(q Pattern) bool {
	return p.Frame.Size == q.Frame.Size && p.Frame.Turned == q.Frame.Turned && p.Frame.Sheet.Material == q.Frame.Sheet.Material &&
		slices.EqualFunc(p.Parts, q.Parts, func(a, b Part) bool {
			return a.Lo == b.Lo && a.Hi == b.Hi && a.Stage == b.Stage && (a.Piece == Branch) == (b.Piece == Branch)
		})
}

// hash is equal for patterns that are the same.
func (p Pattern) hash() uint64 {
	h := search.Mix(uint64(p.Frame.Size[0])) + uint64(p.Frame.Size[1])
	for _, part := range p.Parts {
		h = search.Mix(h) + uint64(part.Hi)<<4 + uint64(part.Stage)
	}
	return h
}

// On returns the pattern on another sheet, which must be alike.
func (p Pattern) On(s *Sheet) Pattern { return Pattern{s.frame(p.Frame.Turned), p.Parts} }

// With returns a copy of the pattern in which each piece is replaced, in the order in which they come off.
func (p Pattern) With(replace func(piece int32) int32) Pattern {
	p.Parts = slices.Clone(p.Parts)
	for i, part := range p.Parts {
		if part.Piece != Branch {
			p.Parts[i].Piece = replace(part.Piece)
		}
	}
	return p
}
