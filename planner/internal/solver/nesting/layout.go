package nesting

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/planner/internal/kit/outline"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/kit/sheets"
)

// layout is a place for each piece. They may overlap.
type layout struct {
	spots []spot // by piece
	bins  []bin  // in the order of work
}

// bin is a sheet or a roll, as far along x as it may be used.
type bin struct {
	supply int
	end    float64
}

type spot struct {
	at   geometry.Point
	pose *pose
	bin  int32 // or unplaced
}

const unplaced = -1

func (s spot) cover() geometry.Box    { return s.pose.cover.Add(s.at) }
func (s spot) centre() geometry.Point { return s.at.Add(s.pose.size.Times(0.5)) }

// distance returns about how far the points of a piece are between two spots.
func (s spot) distance(other spot) float64 {
	if other.pose == nil || s.bin != other.bin || s.pose.turn.Mirrored != other.pose.turn.Mirrored {
		return math.Inf(1)
	}
	return s.centre().Sub(other.centre()).Len() + s.pose.frame.X.Sub(other.pose.frame.X).Len()*s.pose.form.size
}

// centredOn returns the spot with its middle at a place.
func (s spot) centredOn(p geometry.Point) spot {
	s.at = p.Sub(s.pose.size.Times(0.5))
	return s
}

func (l *layout) copyFrom(other *layout) {
	l.spots, l.bins = append(l.spots[:0], other.spots...), append(l.bins[:0], other.bins...)
}

func (l *layout) uses(supply int) bool {
	return slices.ContainsFunc(l.bins, func(b bin) bool { return b.supply == supply })
}

func (j *instance) emptyLayout() layout {
	return layout{spots: slices.Repeat([]spot{{bin: unplaced}}, len(j.Parts))}
}

// reaches returns how far along x the pieces go in each bin.
func (j *instance) reaches(l *layout) []float64 {
	reach := make([]float64, len(l.bins))
	for _, s := range l.spots {
		if s.bin != unplaced {
			reach[s.bin] = max(reach[s.bin], s.at.X+s.pose.size.X)
		}
	}
	return reach
}

// answer is a layout with no overlap and no empty bin. Its rolls end where their pieces do. It is never changed.
type answer struct {
	search.Standing
	layout
	reach float64 // in the last bin
}

func (a *answer) better(b *answer) bool {
	// Gains within rounding must not count, or a search would never be given up.
	return cmp.Or(slices.CompareFunc(b.Placed, a.Placed, search.Compare), roughly(a.Cost, b.Cost), roughly(a.Waste, b.Waste)) < 0
}

func roughly(a, b float64) int {
	if a > b*(1-1e-8) && b > a*(1-1e-8) {
		return 0
	}
	return cmp.Compare(a, b)
}

// score makes an answer of a layout with no overlap. Its waste is the area used, since the pieces' is the same for all.
func (j *instance) score(l *layout) *answer {
	a := &answer{Standing: search.Standing{Placed: make([]float64, j.Tiers)}, layout: layout{spots: slices.Clone(l.spots)}}
	renumbered := make([]int32, len(l.bins))
	for i, reach := range j.reaches(l) {
		if reach == 0 {
			continue
		}
		b, cost := bin{l.bins[i].supply, j.usable[l.bins[i].supply].Hi.X}, j.Supplies[l.bins[i].supply].Cost
		if j.isRoll(b.supply) {
			b.end, cost = reach, cost*reach
		}
		renumbered[i], a.bins = int32(len(a.bins)), append(a.bins, b)
		a.Cost, a.Waste, a.reach = a.Cost+cost, a.Waste+b.end*j.usable[b.supply].Hi.Y, reach
	}
	if last := len(a.bins) - 1; last >= 0 {
		a.Waste -= (a.bins[last].end - a.reach) * j.usable[a.bins[last].supply].Hi.Y
	}
	for i, s := range a.spots {
		if s.bin != unplaced {
			a.spots[i].bin = renumbered[s.bin]
			a.Placed[j.Parts[i].Tier] += j.Parts[i].Bulk
			a.Pieces++
		}
	}
	return a
}

func (j *instance) complete(a *answer) bool { return a.Pieces == len(j.Parts) }

// layouts lists each bin's pieces from left to right, as far as their stacks allow.
func (j *instance) layouts(a *answer) []job.Layout {
	pieces := make([][]int32, len(a.bins))
	for i, s := range a.spots {
		if s.bin != unplaced {
			pieces[s.bin] = append(pieces[s.bin], int32(i))
		}
	}
	layouts, taken := make([]job.Layout, len(a.bins)), make([]int, len(j.Supplies))
	for i, reach := range j.reaches(&a.layout) {
		unit, l := j.Supplies[a.bins[i].supply].Unit(taken[a.bins[i].supply]), &layouts[i]
		taken[a.bins[i].supply]++
		slices.SortFunc(pieces[i], func(p, q int32) int {
			return cmp.Or(cmp.Compare(a.spots[p].at.X, a.spots[q].at.X), cmp.Compare(a.spots[p].at.Y, a.spots[q].at.Y))
		})
		sheets.InTurn(j.Job, pieces[i], func(piece int32) int32 { return piece })
		for _, piece := range pieces[i] {
			s := a.spots[piece]
			l.Placements = append(l.Placements, s.pose.turn.Placement(j.Pieces[piece].ID, s.at.Add(s.pose.frame.Origin)))
		}
		l.Stock, l.Placements = unit.ID, j.innerFirst(l.Placements, pieces[i])
		if rest := outline.Rest(j.Rules, unit, 0, reach+j.gap); unit.IsRoll() || j.KeepsRemnants(i == len(layouts)-1) && j.IsRemnant(rest) && outline.IsOn(rest, unit) {
			l.Remnants = []job.Rect{rest}
		}
	}
	return layouts
}

// start returns the layout of the problem's start, for this instance's material. It may add poses, so it comes before any search.
func (j *instance) start() layout {
	l := j.emptyLayout()
	j.Starts(func(old job.Layout, supply int, pieces []int32) {
		for i, p := range old.Placements {
			turn, at := outline.Of(p)
			pose := j.poseOf(j.forms[pieces[i]], turn)
			l.spots[pieces[i]] = spot{at.Sub(pose.frame.Origin), pose, int32(len(l.bins))}
		}
		l.bins = append(l.bins, bin{supply, j.usable[supply].Hi.X})
	})
	return l
}
