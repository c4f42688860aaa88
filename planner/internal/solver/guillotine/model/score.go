package model

import (
	"cmp"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// Answer is patterns in the order of work, with their figures in scaled units.
type Answer struct {
	Patterns []Pattern
	Pieces   int       // the number placed
	Placed   []float64 // their area, by tier
	Cost     float64
	Waste    float64
	Cuts     int
	Remnant  float64 // the area of the largest
}

// Score works out the figures of patterns.
func (j *Job) Score(patterns []Pattern) Answer {
	a := Answer{Patterns: patterns, Placed: make([]float64, j.Tiers)}
	for i, p := range patterns {
		waste := p.Frame.Sheet.Area
		p.Walk(&Visitor{
			Cut: func(int, Box, int64) bool { a.Cuts++; return true },
			Piece: func(piece int, b Box) bool {
				area := j.NetArea(b.Size())
				a.Pieces++
				a.Placed[j.Pieces[piece].Tier] += area
				waste -= area
				return true
			},
			Waste: func(stage int, b Box) bool {
				if j.IsRemnant(p.Frame, stage, b, i == len(patterns)-1) {
					area := j.NetArea(b.Size())
					a.Remnant = max(a.Remnant, area)
					waste -= area
				}
				return true
			},
		})
		a.Cost += p.Frame.Sheet.Cost
		a.Waste += waste
	}
	return a
}

// IsRemnant reports whether a free piece is kept.
func (j *Job) IsRemnant(f *Frame, stage int, b Box, lastSheet bool) bool {
	size := b.Size()
	if j.Remnant[0] > 0 {
		return min(size[0], size[1]) >= j.Remnant[0] && max(size[0], size[1]) >= j.Remnant[1]
	}
	return lastSheet && !j.Window && stage == 1 && b.Hi[0] == f.Size[0] && size[0] > j.Kerf
}

// Yield returns the area of the remnants of a pattern that does not end the plan, and the number of its cuts.
func (j *Job) Yield(p Pattern) (kept float64, cuts int) {
	p.Walk(&Visitor{
		Cut: func(int, Box, int64) bool { cuts++; return true },
		Waste: func(stage int, b Box) bool {
			if j.IsRemnant(p.Frame, stage, b, false) {
				kept += j.NetArea(b.Size())
			}
			return true
		},
	})
	return kept, cuts
}

// Complete reports whether the answer places every piece.
func (j *Job) Complete(a Answer) bool { return a.Pieces == len(j.Pieces) }

// Better reports whether a is a better answer than b.
func (a Answer) Better(b Answer) bool {
	for tier := range a.Placed {
		if c := search.Compare(a.Placed[tier], b.Placed[tier]); c != 0 {
			return c > 0
		}
	}
	return cmp.Or(search.Compare(a.Cost, b.Cost), search.Compare(a.Waste, b.Waste), a.Cuts-b.Cuts, search.Compare(b.Remnant, a.Remnant)) < 0
}
