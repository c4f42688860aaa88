package judge

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/view/block"
	"github.com/cutplan/cutplan/internal/view/cuttree"
)

// checkGuillotine makes the cuts, and compares what falls out with the placements.
// Pieces that the cuts free cannot overlap or leave the sheet.
func checkGuillotine(s sheet) error {
	if err := s.checkRectangles(); err != nil {
		return err
	}
	tree, err := cuttree.Build(s.unit, s.rules, s.Cuts)
	if err != nil {
		return err
	}
	if want := s.rules.FirstCut; want == job.Vertical && !tree.Upright || want == job.Horizontal && tree.Upright {
		return fmt.Errorf("stage 1 must be %s", want)
	}
	if err := s.checkCuts(tree); err != nil {
		return err
	}
	scraps, err := s.scraps(tree)
	if err != nil {
		return err
	}
	if err := s.checkStrips(tree); err != nil {
		return err
	}
	return s.checkRemnants(tree, scraps)
}

func lineOf(c job.Cut) job.Rect {
	x, y := min(c.X1, c.X2), min(c.Y1, c.Y2)
	return job.Rect{X: x, Y: y, Width: max(c.X1, c.X2) - x, Height: max(c.Y1, c.Y2) - y}
}

func (s sheet) checkCuts(tree cuttree.Tree) error {
	for i, c := range s.Cuts {
		if c.Stage == 0 && overlap(lineOf(c), tree.Root.Rect) {
			return fmt.Errorf("cut %d is a trim, yet runs inside the trimmed edges", i+1)
		}
	}
	for _, step := range tree.Steps {
		groove := lineOf(s.Cuts[step.Index])
		if step.Vertical {
			groove.Width = s.rules.Kerf
		} else {
			groove.Height = s.rules.Kerf
		}
		if d, hit := s.defectIn(groove); hit && !s.rules.CutThroughDefects {
			return fmt.Errorf("cut %d crosses the defect at %s, %s", step.Index+1, d.X, d.Y)
		}
	}
	return s.checkStages(tree.Steps)
}

// checkStages holds the cuts to the limit on stages, past which trim_cut allows one cut in a part. It remembers only
// the last part that was trimmed, since a second cut in a part directly follows the first. Cuts inside a block do not count.
func (s sheet) checkStages(steps []cuttree.Step) error {
	limit := s.rules.Stages
	var trimmed job.Rect
	for _, step := range steps {
		stage := s.Cuts[step.Index].Stage
		if limit == 0 || stage <= limit || slices.ContainsFunc(s.blocks, func(b *block.Block) bool { return b.Holds(s.Cuts[step.Index]) }) {
			continue
		}
		if !s.rules.TrimCut || stage > limit+1 {
			return fmt.Errorf("cut %d is of stage %d, but there are only %d", step.Index+1, stage, limit)
		}
		if overlap(step.Of, trimmed) {
			return fmt.Errorf("cut %d is a second trimming cut in one part", step.Index+1)
		}
		trimmed = step.Of
	}
	return nil
}

// scraps returns the parts that come off and are not pieces.
func (s sheet) scraps(tree cuttree.Tree) ([]job.Rect, error) {
	var scraps []job.Rect
	next := s.Placements
	for leaf := range tree.Root.Leaves() {
		if len(next) > 0 && next[0].Rect == leaf.Rect {
			next = next[1:]
		} else {
			scraps = append(scraps, leaf.Rect)
		}
	}
	if len(next) > 0 {
		if slices.Contains(scraps, next[0].Rect) {
			return nil, fmt.Errorf("%s is not listed in the order in which it comes off", next[0].Piece)
		}
		return nil, fmt.Errorf("the cuts do not free %s", next[0].Piece)
	}
	for _, r := range scraps {
		if min(r.Width, r.Height) < s.rules.MinWaste {
			return nil, fmt.Errorf("the waste at %s, %s measures %s x %s, under min_waste", r.X, r.Y, r.Width, r.Height)
		}
	}
	return scraps, nil
}

func (s sheet) checkStrips(tree cuttree.Tree) error {
	pieces := make(map[job.Rect]bool, len(s.Placements))
	for _, p := range s.Placements {
		pieces[p.Rect] = true
	}
	for _, strip := range holders(tree.Root, pieces) {
		size, _ := sides(strip.Rect, tree.Upright)
		if size < s.rules.MinStage1 {
			return fmt.Errorf("a stage 1 strip measures %s, under min_stage1", size)
		}
		if s.rules.MaxStage1 > 0 && size > s.rules.MaxStage1 {
			return fmt.Errorf("a stage 1 strip measures %s, over max_stage1", size)
		}
		for _, row := range holders(strip, pieces) {
			if _, size := sides(row.Rect, tree.Upright); size < s.rules.MinStage2 {
				return fmt.Errorf("a stage 2 strip measures %s, under min_stage2", size)
			}
		}
	}
	return nil
}

// holders returns the parts of the next stage that hold a piece. A part that is
// cut no further counts as its own strip.
func holders(p *cuttree.Part, pieces map[job.Rect]bool) []*cuttree.Part {
	parts := p.Children
	if p.IsLeaf() {
		parts = []*cuttree.Part{p}
	}
	var holding []*cuttree.Part
	for _, part := range parts {
		for leaf := range part.Leaves() {
			if pieces[leaf.Rect] {
				holding = append(holding, part)
				break
			}
		}
	}
	return holding
}

// sides returns r's size across the cuts of stage 1, and along them.
func sides(r job.Rect, upright bool) (across, along job.Length) {
	if upright {
		return r.Width, r.Height
	}
	return r.Height, r.Width
}

func (s sheet) checkRemnants(tree cuttree.Tree, scraps []job.Rect) error {
	least := s.rules.MinRemnant
	for i, r := range s.Remnants {
		if !slices.Contains(scraps, r) || slices.Contains(s.Remnants[:i], r) {
			return fmt.Errorf("the remnant at %s, %s is not a free part", r.X, r.Y)
		}
		if err := s.checkRemnantSize(r); err != nil {
			return err
		}
	}
	if least != (job.Size{}) || len(s.Remnants) == 0 {
		return nil
	}
	var final job.Rect
	for leaf := range tree.Root.Leaves() {
		final = leaf.Rect
	}
	_, length := sides(final, tree.Upright)
	_, full := sides(tree.Root.Rect, tree.Upright)
	if !s.last || len(s.Remnants) > 1 || s.Remnants[0] != final || length != full {
		return errors.New("without min_remnant, only the last strip of the last sheet is a remnant")
	}
	return nil
}
