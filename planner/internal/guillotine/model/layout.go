package model

import (
	"slices"

	"github.com/cutplan/cutplan/domain"
)

// Layouts turns patterns into layouts. Unless they end the plan, they leave no residual.
func (j *Job) Layouts(patterns []Pattern, endPlan bool) []domain.Layout {
	layouts, taken := make([]domain.Layout, len(patterns)), map[*Sheet]int{}
	for i, p := range patterns {
		stock := j.problem.Stock[p.Frame.Sheet.Index]
		if stock.Unlimited {
			taken[p.Frame.Sheet]++
			stock = stock.Unit(taken[p.Frame.Sheet])
		}
		layouts[i] = j.layout(p, stock, endPlan && i == len(patterns)-1)
	}
	return layouts
}

func (j *Job) layout(p Pattern, stock domain.Stock, last bool) domain.Layout {
	l := domain.Layout{Stock: stock.ID}
	p.Walk(&Visitor{
		Cut: func(stage int, of Box, at int64) bool {
			r := j.rect(p.Frame, of.Slice(Axis(stage), at-j.Kerf, at))
			l.Cuts = append(l.Cuts, domain.Cut{Stage: stage, X1: r.X, Y1: r.Y, X2: r.Right(), Y2: r.Top()})
			return true
		},
		Piece: func(piece int, b Box) bool {
			l.Placements = append(l.Placements, domain.Placement{Piece: j.problem.Pieces[piece].ID, Rect: j.rect(p.Frame, b)})
			return true
		},
		Waste: func(stage int, b Box) bool {
			if j.IsRemnant(p.Frame, stage, b, last) {
				l.Remnants = append(l.Remnants, j.rect(p.Frame, b))
			}
			return true
		},
	})
	if len(l.Placements)+len(l.Remnants) > 0 {
		l.Cuts = append(trimCuts(j.problem.Rules, stock), l.Cuts...)
	}
	return l
}

// rect returns the place of a box on its unit, without its kerf.
func (j *Job) rect(f *Frame, b Box) domain.Rect {
	x, y, trim, size := 0, 1, j.problem.Rules.Trim, b.Size()
	if f.Turned {
		x, y = y, x
	}
	return domain.Rect{
		X: trim.Left + domain.Length(b.Lo[x])*j.grain, Width: domain.Length(size[x]-j.Kerf) * j.grain,
		Y: trim.Bottom + domain.Length(b.Lo[y])*j.grain, Height: domain.Length(size[y]-j.Kerf) * j.grain,
	}
}

// trimCuts returns the stage 0 cuts: the sides first, then the bottom and top of what is left.
func trimCuts(rules domain.Rules, stock domain.Stock) []domain.Cut {
	var cuts []domain.Cut
	trim := rules.Trim
	left, right := trim.Left, stock.Width-trim.Right
	vertical := func(x domain.Length) { cuts = append(cuts, domain.Cut{X1: x, X2: x, Y2: stock.Height}) }
	horizontal := func(y domain.Length) { cuts = append(cuts, domain.Cut{X1: left, Y1: y, X2: right, Y2: y}) }
	if trim.Left > 0 {
		vertical(max(left-rules.Kerf, 0))
	}
	if trim.Right > 0 {
		vertical(right)
	}
	if trim.Bottom > 0 {
		horizontal(max(trim.Bottom-rules.Kerf, 0))
	}
	if trim.Top > 0 {
		horizontal(stock.Height - trim.Top)
	}
	return cuts
}

// Patterns reads valid layouts back into patterns, passing over those of other
// materials. It reports false for a layout that no pattern can stand for.
func (j *Job) Patterns(layouts []domain.Layout) ([]Pattern, bool) {
	if len(layouts) == 0 {
		return nil, true
	}
	sheets := make(map[domain.StockID]*Sheet, len(j.Sheets))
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
				return nil, false
			}
			patterns = append(patterns, p)
		}
	}
	return patterns, true
}

// pattern rebuilds the tree of a layout from the cuts that bound each piece.
func (j *Job) pattern(s *Sheet, l domain.Layout) (Pattern, bool) {
	r := reader{job: j, placements: l.Placements}
	r.cuts = slices.DeleteFunc(slices.Clone(l.Cuts), func(c domain.Cut) bool { return c.Stage == 0 })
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
	cuts       []domain.Cut
	placements []domain.Placement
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
