package model

import (
	"slices"

	"github.com/cutplan/cutplan/domain/job"
)

// Patterns reads valid layouts back into patterns, and skips layouts of other
// materials. It returns nil if some layout cannot be written as a pattern.
func (j *Job) Patterns(layouts []job.Layout) []Pattern {
	if len(layouts) == 0 {
		return nil
	}
	sheets := make(map[job.StockID]*Sheet, len(j.Sheets))
	for i, stock := range j.problem.Stock {
		if !stock.Unlimited {
			sheets[stock.ID] = &j.Sheets[i]
			continue
		}
		for n := range layouts {
			sheets[stock.Unit(n+1).ID] = &j.Sheets[i]
		}
	}
	var patterns []Pattern
	for _, l := range layouts {
		if s := sheets[l.Stock]; s != nil && s.Material >= 0 {
			p, ok := j.pattern(s, l)
			if !ok {
				return nil
			}
			patterns = append(patterns, p)
		}
	}
	for len(patterns) > 0 && len(patterns[len(patterns)-1].Parts) == 0 {
		patterns = patterns[:len(patterns)-1] // an empty sheet at the end need not be taken
	}
	return patterns
}

// pattern rebuilds the tree of a layout from the cuts that bound each piece.
func (j *Job) pattern(s *Sheet, l job.Layout) (Pattern, bool) {
	r := reader{job: j, placements: l.Placements}
	r.cuts = slices.DeleteFunc(slices.Clone(l.Cuts), func(c job.Cut) bool { return c.Stage == 0 })
	r.Frame = &s.Frames[0]
	if len(r.cuts) > 0 {
		if c := r.cuts[0]; (c.X1 == c.X2) != (Axis(c.Stage) == 0) {
			r.Frame = r.Frame.Other()
		}
	} else if !r.Frame.Allowed {
		r.Frame = r.Frame.Other()
	}
	r.read(1, r.Frame.Box())
	return r.Pattern, len(r.placements) == 0 && len(r.cuts) == 0 && j.Valid(r.Pattern)
}

// reader consumes the cuts and the placements of a layout, depth first.
type reader struct {
	Pattern
	job        *Job
	cuts       []job.Cut
	placements []job.Placement
}

// read adds the parts that divide b at a stage.
func (r *reader) read(stage int, b Box) {
	axis := Axis(stage)
	for rest := b; rest.Lo[axis] < b.Hi[axis]; {
		part := rest
		if at, ok := r.nextCut(rest); ok && r.cuts[0].Stage == stage {
			part.Hi[axis], r.cuts = at, r.cuts[1:]
			// The cuts of one stage may come in any order: what is cut off may be cut again.
			if _, again := r.nextCut(part); again && r.cuts[0].Stage == stage {
				r.read(stage, part)
				rest.Lo[axis] = at
				continue
			}
		}
		r.readPart(stage, part)
		rest.Lo[axis] = part.Hi[axis]
	}
}

func (r *reader) readPart(stage int, b Box) {
	part, n := Part{b.Lo[Axis(stage)], b.Hi[Axis(stage)], int32(stage), Branch}, len(r.Parts)
	if _, ok := r.nextCut(b); ok && r.cuts[0].Stage > stage {
		r.Parts = append(r.Parts, part)
		if r.read(stage+1, b); len(r.Parts) == n+1 {
			r.Parts = r.Parts[:n] // all of it is waste
		}
	} else if len(r.placements) > 0 && r.placements[0].Rect == r.job.rect(r.Frame, b) {
		if piece, ok := r.job.byID[r.placements[0].Piece]; ok {
			part.Piece = int32(piece)
			r.Parts, r.placements = append(r.Parts, part), r.placements[1:]
		}
	}
}

// nextCut returns the line of the next cut, if that lies within b.
func (r *reader) nextCut(b Box) (at int64, ok bool) {
	if len(r.cuts) == 0 {
		return 0, false
	}
	c, in, j := r.cuts[0], r.job.rect(r.Frame, b), r.job
	x, y := min(c.X1, c.X2), min(c.Y1, c.Y2)
	if x < in.X || x >= in.Right() || y < in.Y || y >= in.Top() {
		return 0, false
	}
	offset := y - in.Y
	if c.X1 == c.X2 {
		offset = x - in.X
	}
	return b.Lo[Axis(c.Stage)] + j.scale(offset) + j.Kerf, true
}
