package model

import "slices"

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
	Piece  int32 // the piece that it is, or Branch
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

// walk visits the parts that divide b at a stage, and returns those that follow them.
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
