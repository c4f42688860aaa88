package model

import "slices"

// flatten returns the pattern with its cuts at the earliest stages, if the rules
// allow that. A search may reach the same placements by stages that cut nothing,
// and each such stage would have the operator turn the part for no reason.
func (j *Job) flatten(p Pattern) Pattern {
	if flat := (Pattern{p.Frame, hoist(nil, p.Parts, p.Frame.Box(), 0)}); len(flat.Parts) < len(p.Parts) && j.Valid(flat) {
		p = flat
	}
	if !idle(p.Parts, p.Frame.Box()) {
		return p
	}
	// Stage 1 cuts nothing, so stage 2 can be the first of the other frame.
	turned := Pattern{p.Frame.Other(), slices.Clone(p.Parts[1:])}
	for i := range turned.Parts {
		turned.Parts[i].Stage--
	}
	if j.Valid(turned) {
		return turned
	}
	return p
}

// hoist appends the parts that divide b to flat, with their stages lowered by so many. Where a
// part's next stage cuts nothing, the parts of the stage after that take the part's place.
func hoist(flat, parts []Part, b Box, stages int32) []Part {
	for len(parts) > 0 {
		end := End(parts, 0)
		part, within := parts[0], parts[1:end]
		inner := b.Slice(Axis(int(part.Stage)), part.Lo, part.Hi)
		if part.Stage -= stages; idle(within, inner) {
			flat = hoist(flat, within[1:], inner, stages+2)
		} else {
			flat = hoist(append(flat, part), within, inner, stages)
		}
		parts = parts[end:]
	}
	return flat
}

// idle reports whether the stage that divides b makes no cut, and passes b whole to the next stage.
func idle(parts []Part, b Box) bool {
	if len(parts) == 0 || parts[0].Piece != Branch {
		return false
	}
	axis := Axis(int(parts[0].Stage))
	return parts[0].Lo == b.Lo[axis] && parts[0].Hi == b.Hi[axis]
}
