// Package cuttree carries out a layout's guillotine cuts, and returns the parts
// that they make. The verifier, the drawings and the terminal read layouts
// through it. No solver makes cuts with it, though the solver for shaped glass uses it to read old layouts.
package cuttree

import (
	"fmt"
	"iter"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
)

// maxStage bounds the depth of a tree, which a plan from elsewhere could set at will.
const maxStage = 10_000

// Tree is a sheet and the parts that it is cut into.
type Tree struct {
	Root *Part
	// Upright says that the cuts of odd stages are vertical.
	Upright bool
	// Steps holds the cuts past stage 0, in order.
	Steps []Step
}

// Part is a rectangle made by the cuts of one stage. Where a stage is skipped,
// a part has one child as large as itself.
type Part struct {
	job.Rect
	Stage    int
	Children []*Part // left to right, or bottom to top
}

// Step is one cut, with what lies on the table when it is made.
type Step struct {
	Index    int // in the layout's cuts
	Of       job.Rect
	Vertical bool
	// Distance is from the left or bottom edge of Of.
	Distance job.Length
}

// Usable returns what the trims leave of a unit.
func Usable(unit job.Stock, t job.Trim) job.Rect {
	return job.Rect{X: t.Left, Y: t.Bottom, Width: unit.Face().Width - t.Left - t.Right, Height: unit.Face().Height - t.Bottom - t.Top}
}

// half is a node of the binary tree of cuts, in which each cut divides one part in two.
type half struct {
	job.Rect
	stage int // of the cut that divides it, or 0
	parts []*half
}

// Build makes the cuts in their order. It fails if one does not run from edge
// to edge when its turn comes, or if the stages do not nest and alternate.
func Build(unit job.Stock, rules job.Rules, cuts []job.Cut) (Tree, error) {
	whole := &half{Rect: Usable(unit, rules.Trim)}
	tree := Tree{Upright: rules.FirstCut != job.Horizontal}
	table := []*half{whole} // the last is the next to be cut
	for i, cut := range cuts {
		if cut.Stage == 0 {
			continue
		}
		if cut.Stage < 0 || cut.Stage > maxStage {
			return Tree{}, fmt.Errorf("cut %d has stage %d", i+1, cut.Stage)
		}
		vertical := cut.X1 == cut.X2
		if upright := vertical == (cut.Stage%2 == 1); len(tree.Steps) == 0 {
			tree.Upright = upright
		} else if upright != tree.Upright {
			return Tree{}, fmt.Errorf("cut %d runs the wrong way for stage %d", i+1, cut.Stage)
		}
		var h *half
		for h == nil || !spans(cut, h.Rect) {
			if len(table) == 0 {
				return Tree{}, fmt.Errorf("cut %d, from %s, %s to %s, %s, does not run from edge to edge when its turn comes",
					i+1, cut.X1, cut.Y1, cut.X2, cut.Y2)
			}
			h, table = table[len(table)-1], table[:len(table)-1]
		}
		step := Step{Index: i, Of: h.Rect, Vertical: vertical, Distance: cut.Y1 - h.Y}
		if vertical {
			step.Distance = cut.X1 - h.X
		}
		tree.Steps = append(tree.Steps, step)
		h.divide(step, cut.Stage, rules.Kerf)
		for _, part := range slices.Backward(h.parts) {
			table = append(table, part)
		}
	}
	var err error
	tree.Root, err = whole.group(0)
	return tree, err
}

// spans reports whether a cut runs across r from one edge to the other.
func spans(c job.Cut, r job.Rect) bool {
	if c.X1 == c.X2 {
		return r.X <= c.X1 && c.X1 < r.Right() && min(c.Y1, c.Y2) == r.Y && max(c.Y1, c.Y2) == r.Top()
	}
	return c.Y1 == c.Y2 && r.Y <= c.Y1 && c.Y1 < r.Top() && min(c.X1, c.X2) == r.X && max(c.X1, c.X2) == r.Right()
}

func (h *half) divide(s Step, stage int, kerf job.Length) {
	low, high, gone := h.Rect, h.Rect, s.Distance+kerf
	if s.Vertical {
		low.Width, high.X, high.Width = s.Distance, h.X+gone, h.Width-gone
	} else {
		low.Height, high.Y, high.Height = s.Distance, h.Y+gone, h.Height-gone
	}
	h.stage = stage
	for _, r := range []job.Rect{low, high} {
		if r.Width > 0 && r.Height > 0 {
			h.parts = append(h.parts, &half{Rect: r})
		}
	}
}

// group turns the binary tree under h into a part of the given stage.
func (h *half) group(stage int) (*Part, error) {
	if h.stage != 0 && h.stage <= stage {
		return nil, fmt.Errorf("a stage %d cut divides the part at %s, %s, which is of stage %d", h.stage, h.X, h.Y, stage)
	}
	part := &Part{Rect: h.Rect, Stage: stage}
	if h.stage == 0 {
		return part, nil
	}
	part.Children = []*Part{} // cut, even if the blade leaves nothing
	for _, child := range h.siblings(stage+1, nil) {
		grouped, err := child.group(stage + 1)
		if err != nil {
			return nil, err
		}
		part.Children = append(part.Children, grouped)
	}
	return part, nil
}

// siblings appends the parts that the cuts of one stage make of h.
func (h *half) siblings(stage int, list []*half) []*half {
	if h.stage != stage {
		return append(list, h)
	}
	for _, part := range h.parts {
		list = part.siblings(stage, list)
	}
	return list
}

// IsLeaf reports whether the part comes off the machine whole.
func (p *Part) IsLeaf() bool { return p.Children == nil }

// Leaves yields the parts that are cut no further, in the order in which they come off.
func (p *Part) Leaves() iter.Seq[*Part] {
	return func(yield func(*Part) bool) { p.leaves(yield) }
}

func (p *Part) leaves(yield func(*Part) bool) bool {
	if p.IsLeaf() {
		return yield(p)
	}
	for _, child := range p.Children {
		if !child.leaves(yield) {
			return false
		}
	}
	return true
}
