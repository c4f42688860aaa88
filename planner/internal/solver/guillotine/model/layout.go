package model

import (
	"slices"

	"github.com/cutplan/cutplan/domain/job"
)

// Layouts turns patterns into layouts. Only the last layout may have a residual.
func (j *Job) Layouts(patterns []Pattern) []job.Layout {
	layouts, taken := make([]job.Layout, len(patterns)), map[*Sheet]int{}
	for i, p := range patterns {
		stock := j.problem.Stock[p.Frame.Sheet.Index]
		if stock.Unlimited {
			taken[p.Frame.Sheet]++
			stock = stock.Unit(taken[p.Frame.Sheet])
		}
		if last := i == len(patterns)-1; i > 0 && !last && sameLayout(p, patterns[i-1]) {
			layouts[i] = j.repeat(layouts[i-1], p, stock)
		} else {
			layouts[i] = j.layout(j.flatten(p), stock, last)
		}
	}
	return layouts
}

// sameLayout reports whether two patterns surely give the same cuts. A defect may keep either from being flattened.
func sameLayout(p, q Pattern) bool {
	return len(p.Frame.Defects)+len(q.Frame.Defects) == 0 && p.Same(q)
}

// repeat returns the layout of a pattern that equals an earlier one. The two layouts share their list of cuts.
func (j *Job) repeat(l job.Layout, p Pattern, stock job.Stock) job.Layout {
	l.Stock, l.Placements = stock.ID, slices.Clone(l.Placements)
	n := 0
	for piece := range p.Pieces {
		l.Placements[n].Piece = j.problem.Pieces[piece].ID
		n++
	}
	return l
}

// Layout turns a pattern on a single unit into a layout.
func (j *Job) Layout(p Pattern, last bool) job.Layout {
	return j.layout(j.flatten(p), j.problem.Stock[p.Frame.Sheet.Index], last)
}

// RemnantArea returns the area of a layout's remnants, in scaled units.
func (j *Job) RemnantArea(l job.Layout) (area float64) {
	for _, r := range l.Remnants {
		area += Area([2]int64{j.scale(r.Width), j.scale(r.Height)})
	}
	return area
}

func (j *Job) layout(p Pattern, stock job.Stock, last bool) job.Layout {
	l := job.Layout{Stock: stock.ID}
	p.Walk(&Visitor{
		Cut: func(stage int, of Box, at int64) bool {
			r := j.rect(p.Frame, of.Slice(Axis(stage), at-j.Kerf, at))
			l.Cuts = append(l.Cuts, job.Cut{Stage: stage, X1: r.X, Y1: r.Y, X2: r.Right(), Y2: r.Top()})
			return true
		},
		Piece: func(piece int, b Box) bool {
			l.Placements = append(l.Placements, job.Placement{Piece: j.problem.Pieces[piece].ID, Rect: j.rect(p.Frame, b)})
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
func (j *Job) rect(f *Frame, b Box) job.Rect {
	x, y, trim, size := 0, 1, j.problem.Rules.Trim, b.Size()
	if f.Turned {
		x, y = y, x
	}
	return job.Rect{
		X: trim.Left + job.Length(b.Lo[x])*j.grain, Width: job.Length(size[x]-j.Kerf) * j.grain,
		Y: trim.Bottom + job.Length(b.Lo[y])*j.grain, Height: job.Length(size[y]-j.Kerf) * j.grain,
	}
}

// trimCuts returns the stage 0 cuts: the sides first, then the bottom and top of what is left.
func trimCuts(rules job.Rules, stock job.Stock) []job.Cut {
	var cuts []job.Cut
	trim := rules.Trim
	left, right := trim.Left, stock.Width-trim.Right
	vertical := func(x job.Length) { cuts = append(cuts, job.Cut{X1: x, X2: x, Y2: stock.Height}) }
	horizontal := func(y job.Length) { cuts = append(cuts, job.Cut{X1: left, Y1: y, X2: right, Y2: y}) }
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
