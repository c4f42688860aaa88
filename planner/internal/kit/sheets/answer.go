package sheets

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// answer is sheets in the order of work. They are never changed.
type answer struct {
	search.Standing
	sheets []*sheet
	// used is the share of the last sheet that is in use. It ranks answers whose ends are too small to be remnants.
	used float64
}

func (a answer) better(b answer) bool {
	return cmp.Or(a.Compare(b.Standing), search.Compare(a.used, b.used)) < 0
}

func (j *Job) complete(a answer) bool { return a.Pieces == len(j.Parts) }

// score works out the figures of sheets. If no stack forbids it, the one with the most room goes last.
func (j *Job) score(sheets []*sheet) answer {
	sheets = slices.DeleteFunc(sheets, func(t *sheet) bool { return t.pieces == 0 })
	a := answer{Standing: search.Standing{Placed: make([]float64, j.Tiers)}, sheets: sheets}
	roomiest, most := 0, -1.0
	var pieces []int32
	for i, t := range sheets {
		free := j.Supplies[t.supply].Pool[0].Area()
		pieces = t.Pieces(pieces[:0])
		for _, piece := range pieces {
			a.Placed[j.Parts[piece].Tier] += j.Parts[piece].Bulk
			free -= j.Parts[piece].Bulk
		}
		a.Pieces, a.Cost, a.Waste = a.Pieces+len(pieces), a.Cost+j.Supplies[t.supply].Cost, a.Waste+free
		if free >= most {
			roomiest, most = i, free
		}
	}
	if len(sheets) == 0 {
		return a
	}
	last := len(sheets) - 1
	if len(j.Stacks) == 0 && !j.Window {
		sheets[roomiest], sheets[last] = sheets[last], sheets[roomiest]
	}
	for i, t := range sheets {
		if j.KeepsRemnants(i == last) {
			for _, r := range t.Remnants() {
				a.Waste -= r.Area()
			}
		}
	}
	a.used = sheets[last].Used()
	return a
}

func (j *Job) layouts(a answer) []job.Layout {
	layouts, taken := make([]job.Layout, len(a.sheets)), make([]int, len(j.Supplies))
	for i, t := range a.sheets {
		layouts[i] = t.Layout(j.KeepsRemnants(i == len(layouts)-1))
		layouts[i].Stock = j.Supplies[t.supply].Unit(taken[t.supply]).ID
		taken[t.supply]++
	}
	return layouts
}
