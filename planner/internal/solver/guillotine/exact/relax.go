package exact

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// set holds pieces, one bit for each.
type set uint16

func (s set) first() int { return bits.TrailingZeros16(uint16(s)) }
func (s set) size() int  { return bits.OnesCount16(uint16(s)) }

// leading yields the subsets of s, itself too, that may come off before the rest of it.
func (x *Search) leading(s set) iter.Seq[set] {
	return func(yield func(set) bool) {
		for a := s; a > 0; a = (a - 1) & s {
			if x.before[a]&s&^a == 0 && !yield(a) {
				return
			}
		}
	}
}

// relaxation knows the least boxes that hold each set of pieces in one frame,
// were there no defects, and no limits on the sizes of strips or of waste.
type relaxation struct {
	*Search
	frame *model.Frame   // only its orientation counts
	boxes [][][][2]int64 // by stage and set: in order of growing width, and so of shrinking height
	sums  [2][][]int64   // by axis and set
}

func (x *Search) newRelaxation(f *model.Frame) *relaxation {
	r := &relaxation{Search: x, frame: f, boxes: make([][][][2]int64, x.stages+2)}
	for stage := range r.boxes {
		r.boxes[stage] = make([][][2]int64, x.all+1)
	}
	r.sums = [2][][]int64{make([][]int64, x.all+1), make([][]int64, x.all+1)}
	return r
}

// least returns how long a box of some breadth must be along an axis, for the cuts
// from a stage on to free a set. It returns [model.Unbounded] if no length will do.
func (r *relaxation) least(s set, stage, axis int, breadth int64) int64 {
	least := int64(model.Unbounded)
	if s == 0 {
		return 0
	}
	for _, size := range r.leastBoxes(s, stage) {
		if size[1-axis] <= breadth {
			least = min(least, size[axis])
		}
	}
	return least
}

// maxBoxes is how long a list may grow before it is thinned. Short lists sort fastest.
const maxBoxes = 64

func (r *relaxation) leastBoxes(s set, stage int) [][2]int64 {
	if s.size() == 1 {
		stage = 0 // the same at every stage
	}
	if r.boxes[stage][s] != nil {
		return r.boxes[stage][s]
	}
	boxes, axis := [][2]int64{}, model.Axis(stage)
	switch {
	case s.size() == 1, stage == r.stages && !r.job.TrimCut, stage > r.stages && s.size() == 2 && r.job.TrimCut:
		boxes = r.abreast(boxes, s, axis)
	case stage <= r.stages:
		thinAt := maxBoxes
		for a := range r.leading(s) {
			if a == s {
				boxes = append(boxes, r.leastBoxes(a, stage+1)...)
			} else {
				boxes = join(boxes, r.leastBoxes(a, stage+1), r.leastBoxes(s&^a, stage), axis)
			}
			if r.work++; r.spent() {
				return nil // a dozen pieces take seconds; the list is cut short, so it is not kept
			}
			if len(boxes) > thinAt {
				r.work += int64(len(boxes)) / 4
				boxes = pareto(boxes)
				thinAt = max(thinAt, 2*len(boxes))
			}
		}
	}
	r.boxes[stage][s] = pareto(boxes)
	return r.boxes[stage][s]
}

// abreast appends the boxes of a set's pieces side by side, all equally broad.
func (r *relaxation) abreast(boxes [][2]int64, s set, axis int) [][2]int64 {
	shapes, n := r.job.Pieces[s.first()].Shapes(r.frame)
	for _, box := range shapes[:n] {
		rest := s & (s - 1)
		for ; rest > 0; rest &= rest - 1 {
			shapes, n := r.job.Pieces[rest.first()].Shapes(r.frame)
			i := slices.IndexFunc(shapes[:n], func(size [2]int64) bool { return size[1-axis] == box[1-axis] })
			if i < 0 {
				break
			}
			box[axis] += shapes[i][axis]
		}
		if rest == 0 {
			boxes = append(boxes, box)
		}
	}
	return boxes
}

// join appends the least boxes that hold a box of a beside a box of b. It starts with the
// broadest of both lists, and always replaces the broader of the two by the next in its list.
func join(boxes, a, b [][2]int64, axis int) [][2]int64 {
	i, k, step := 0, 0, 1
	if axis == 1 {
		i, k, step = len(a)-1, len(b)-1, -1
	}
	for 0 <= i && i < len(a) && 0 <= k && k < len(b) {
		var box [2]int64
		box[axis], box[1-axis] = a[i][axis]+b[k][axis], max(a[i][1-axis], b[k][1-axis])
		boxes = append(boxes, box)
		if a[i][1-axis] > b[k][1-axis] {
			i += step
		} else {
			k += step
		}
	}
	return boxes
}

// pareto sorts boxes by width, and drops each box that could contain another.
func pareto(boxes [][2]int64) [][2]int64 {
	slices.SortFunc(boxes, func(a, b [2]int64) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	kept := boxes[:0]
	for _, box := range boxes {
		if len(kept) == 0 || box[1] < kept[len(kept)-1][1] {
			kept = append(kept, box)
		}
	}
	return kept
}

// lengths returns, in order, what some of a set's pieces can measure end to end along an axis.
func (r *relaxation) lengths(s set, axis int) []int64 {
	if s == 0 {
		return []int64{0}
	}
	if r.sums[axis][s] == nil {
		rest := r.lengths(s&(s-1), axis)
		sums := slices.Clone(rest)
		shapes, n := r.job.Pieces[s.first()].Shapes(r.frame)
		for _, size := range shapes[:n] {
			for _, sum := range rest {
				sums = append(sums, sum+size[axis])
			}
		}
		slices.Sort(sums)
		r.work += int64(len(sums)) / 4
		r.sums[axis][s] = slices.Compact(sums)
	}
	return r.sums[axis][s]
}
