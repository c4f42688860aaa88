package model

import (
	"math"

	"github.com/cutplan/cutplan/domain/job"
)

// anyStages stands for no limit on the stages.
const anyStages = math.MaxInt16

// Rules are a problem's rules, scaled, with the kerf folded into each size.
type Rules struct {
	Kerf    int64
	Stages  int
	TrimCut bool
	// Gap is the least side of a waste piece, or 0 if any will do.
	Gap int64
	// Lead is the least side of waste that comes before a part, where a sliver
	// cannot be sawn away whole.
	Lead int64
	// Min and Max bound the size of a part that holds a piece, at stages 1 and 2.
	Min, Max [3]int64
	// Through says that cuts may cross defects.
	Through bool
	// Remnant is the short and the long side of the least remnant, or zero.
	Remnant [2]int64
	// Book is the most sheets in a cycle. CycleCost and CutCost are shares of a sheet's cost.
	Book               int
	CycleCost, CutCost float64
	// Trims counts the cuts of stage 0.
	Trims int
}

// Cycles returns how many cycles a run of equal sheets takes.
func (r *Rules) Cycles(sheets int) int { return (sheets + r.Book - 1) / r.Book }

// CycleShare returns what a cycle with so many cuts past the trims costs, as a share of one sheet's cost.
func (r *Rules) CycleShare(cuts int) float64 { return r.CycleCost + r.CutCost*float64(cuts+r.Trims) }

// PricesSaw reports whether a plan may be worth more stock, for fewer cycles or cuts.
func (r *Rules) PricesSaw() bool { return r.CutCost > 0 || r.CycleCost > 0 && r.Book > 1 }

func (j *Job) scaleRules(r job.Rules) Rules {
	kerf := j.scale(r.Kerf)
	withKerf := func(l job.Length, unset int64) int64 {
		if l == 0 {
			return unset
		}
		return j.scale(l) + kerf
	}
	rules := Rules{
		Kerf:    kerf,
		Stages:  r.Stages,
		TrimCut: r.TrimCut,
		Gap:     withKerf(r.MinWaste, 0),
		Lead:    withKerf(r.MinWaste, kerf+1),
		Min:     [3]int64{1: withKerf(r.MinStage1, 0), 2: withKerf(r.MinStage2, 0)},
		Max:     [3]int64{Unbounded, withKerf(r.MaxStage1, Unbounded), Unbounded},
		Through: r.CutThroughDefects,
		Book:    max(r.Book, 1), CycleCost: r.CycleCost / 100, CutCost: r.CutCost / 100,
		Trims:   len(trimCuts(r, job.Stock{})),
		Remnant: [2]int64{withKerf(min(r.MinRemnant[0], r.MinRemnant[1]), 0), withKerf(max(r.MinRemnant[0], r.MinRemnant[1]), 0)},
	}
	if r.Stages == 0 || r.Stages > anyStages {
		rules.Stages = anyStages
	}
	if !rules.PricesSaw() {
		rules.CycleCost = 0 // it only scales the cost of every sheet
	}
	return rules
}

// Leaves reports whether a rest of this length may be left after a part:
// the rest must either be sawn away whole, or be large enough for waste.
func (r *Rules) Leaves(rest int64) bool { return rest >= r.Gap || rest <= r.Kerf }

// Bounds returns the least and the greatest size of a part that holds a piece.
func (r *Rules) Bounds(stage int) (least, greatest int64) {
	if stage < len(r.Min) {
		return r.Min[stage], r.Max[stage]
	}
	return 0, Unbounded
}

// Box is a rectangle, from Lo to Hi along each axis of a frame.
type Box struct{ Lo, Hi [2]int64 }

// Size returns the sides of the box.
func (b Box) Size() [2]int64 { return [2]int64{b.Hi[0] - b.Lo[0], b.Hi[1] - b.Lo[1]} }

// Slice returns the part of the box from lo to hi along an axis.
func (b Box) Slice(axis int, lo, hi int64) Box {
	b.Lo[axis], b.Hi[axis] = lo, hi
	return b
}

// Axis returns the axis that the cuts of a stage divide.
func Axis(stage int) int { return (stage + 1) & 1 }

// Defect is a flaw in a frame. A span from a to b along an axis meets the defect
// if Lo < b and a < Hi. Lo is moved on by one kerf, since b includes one.
type Defect struct {
	Box
	// A line cuts through the defect if it lies strictly between From and Past.
	// Past is the first place behind the defect where a part may begin.
	From, Past [2]int64
}

// Meets reports whether the span from lo to hi along an axis meets the defect.
func (d *Defect) Meets(axis int, lo, hi int64) bool { return d.Lo[axis] < hi && lo < d.Hi[axis] }

// Bars reports whether a cut at this place along an axis would cross the defect, if the cut reached that far.
func (d *Defect) Bars(axis int, at int64) bool { return d.From[axis] < at && at < d.Past[axis] }

// Covered reports whether a piece in this box would cover a defect.
func (f *Frame) Covered(b Box) bool {
	for i := range f.Defects {
		if d := &f.Defects[i]; d.Meets(0, b.Lo[0], b.Hi[0]) && d.Meets(1, b.Lo[1], b.Hi[1]) {
			return true
		}
	}
	return false
}

// Barred reports whether a defect forbids the cut of a box at a place along an axis.
func (f *Frame) Barred(b Box, axis int, at int64) bool {
	for i := range f.Defects {
		if d := &f.Defects[i]; d.Bars(axis, at) && d.Meets(1-axis, b.Lo[1-axis], b.Hi[1-axis]) {
			return true
		}
	}
	return false
}
