package model

// Valid reports whether a pattern keeps the rules for one sheet. Its parts must
// already lie in order within their parents, and its pieces fill their parts.
func (j *Job) Valid(p Pattern) bool {
	f := p.Frame
	return j.keepsStages(p) && p.Walk(&Visitor{
		Cut:   func(stage int, of Box, at int64) bool { return !f.Barred(of, Axis(stage), at) },
		Piece: func(_ int, b Box) bool { return !f.Covered(b) },
		Waste: func(stage int, b Box) bool { return j.MayWaste(b, Axis(stage)) },
	})
}

// MayWaste reports whether b, cut off along an axis, may be left as waste.
func (r *Rules) MayWaste(b Box, axis int) bool {
	size := b.Size()
	return size[axis] <= r.Kerf || min(size[0], size[1]) >= r.Gap
}

// keepsStages checks the depth of the tree, the sizes of its strips, and that
// no sliver comes before a part.
func (j *Job) keepsStages(p Pattern) bool {
	_, ok := j.stagesOf(p.Parts, 1, p.Frame.Box())
	return ok && (len(p.Parts) == 0 || p.Frame.Allowed && j.showsFrame(p))
}

// showsFrame reports whether the pattern's cuts show which frame it has. A pattern with no cuts is
// judged as if its first cuts were vertical, where the rules allow that.
func (j *Job) showsFrame(p Pattern) bool {
	if !p.Frame.Turned || !p.Frame.Other().Allowed {
		return true
	}
	return !p.Walk(&Visitor{Cut: func(int, Box, int64) bool { return false }})
}

func (j *Job) stagesOf(parts []Part, stage int, b Box) (rest []Part, ok bool) {
	axis, cuts := Axis(stage), 0
	edge := b.Lo[axis]
	for len(parts) > 0 && int(parts[0].Stage) == stage {
		part, inner := parts[0], b.Slice(axis, parts[0].Lo, parts[0].Hi)
		if part.Lo > edge {
			cuts++
		}
		if part.Hi < b.Hi[axis] {
			cuts++
		}
		if part.Lo > edge && part.Lo-edge < j.Lead || !j.Holds(inner, stage) {
			return nil, false
		}
		if part.Piece == Branch {
			parts, ok = j.stagesOf(parts[1:], stage+1, inner)
		} else {
			parts, ok = parts[1:], j.Holds(inner, stage+1)
		}
		if !ok {
			return nil, false
		}
		edge = part.Hi
	}
	return parts, j.allowsCuts(stage, cuts)
}

// allowsCuts reports whether a stage may cut a part so many times. Past the last stage, only one trimming cut may follow.
func (r *Rules) allowsCuts(stage, cuts int) bool {
	if cuts == 0 || stage <= r.Stages {
		return true
	}
	return r.TrimCut && stage == r.Stages+1 && cuts == 1
}

// Holds reports whether b is of a size to hold a piece, as a part of a stage.
func (r *Rules) Holds(b Box, stage int) bool {
	least, greatest := r.Bounds(stage)
	size := b.Size()[Axis(stage)]
	return least <= size && size <= greatest
}
