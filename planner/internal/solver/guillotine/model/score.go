package model

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// trifle is the share of a sheet that a remnant must gain, to be worth one more cut or stage.
// On a board it is a strip of some 10 mm, which costs about as much as the saw's time for a cut.
const trifle = 0.004

// RunWorth is the share of a sheet that a remnant must gain, to be worth setting the saw to one more pattern.
const RunWorth = 0.02

// Answer is patterns in the order of work, with their figures in scaled units.
type Answer struct {
	Patterns []Pattern
	Pieces   int       // the number placed
	Placed   []float64 // their area, by tier
	Cost     float64   // of the stock
	SawCost  float64   // of the cycles and the cuts
	Waste    float64
	Cycles   int
	Cuts     int
	Remnant  float64 // the area of the largest
	// Complexity is the price of the cuts, stages and patterns, as an area of remnant.
	Complexity float64
}

// Score works out the figures of patterns.
func (j *Job) Score(patterns []Pattern) Answer {
	a, inRun := Answer{Patterns: patterns, Placed: make([]float64, j.Tiers)}, 0
	for i, p := range patterns {
		for piece := range p.Pieces {
			area := j.NetArea(j.Pieces[piece].Size)
			a.Pieces++
			a.Placed[j.Pieces[piece].Tier] += area
			a.Waste -= area
		}
		y, sheet := j.Yield(p, i == len(patterns)-1), p.Frame.Sheet
		a.Cost, a.Waste, a.Remnant = a.Cost+sheet.Cost, a.Waste+sheet.Area-y.Kept, max(a.Remnant, y.Largest)
		if inRun++; i == 0 || !p.Same(patterns[i-1]) {
			inRun, a.Complexity = 0, a.Complexity+RunWorth*sheet.Area
		}
		if inRun%j.Book == 0 {
			a.Cycles, a.Cuts, a.SawCost, a.Complexity = a.Cycles+1, a.Cuts+y.Cuts, a.SawCost+sheet.Cost*j.CycleShare(y.Cuts), a.Complexity+y.Complexity
		}
	}
	return a
}

// IsRemnant reports whether a free part is kept. Without min_remnant only the residual is:
// what lies past the last strip of the plan.
func (j *Job) IsRemnant(f *Frame, stage int, b Box, lastSheet bool) bool {
	size := b.Size()
	if j.Remnant[0] > 0 {
		return min(size[0], size[1]) >= j.Remnant[0] && max(size[0], size[1]) >= j.Remnant[1]
	}
	endsPlan := lastSheet && !j.Window
	return endsPlan && stage == 1 && b.Hi[0] == f.Size[0] && size[0] > j.Kerf
}

// Yield is the remnants that a pattern leaves, and the sawing that it takes.
type Yield struct {
	Kept, Largest float64 // the area of its remnants, and of the largest
	Cuts, Stages  int
	Complexity    float64 // as in [Answer]
}

// Yield works out the figures of one pattern, which may be the last of its plan.
func (j *Job) Yield(p Pattern, last bool) (y Yield) {
	first := anyStages // the first stage that cuts
	p.Walk(&Visitor{
		Cut: func(stage int, _ Box, _ int64) bool {
			y.Cuts, y.Stages, first = y.Cuts+1, max(y.Stages, stage), min(first, stage)
			return true
		},
		Waste: func(stage int, b Box) bool {
			if j.IsRemnant(p.Frame, stage, b, last) {
				area := j.NetArea(b.Size())
				y.Kept, y.Largest = y.Kept+area, max(y.Largest, area)
			}
			return true
		},
	})
	y.Stages = max(y.Stages-first+1, 0)
	y.Complexity = Trifle(p.Frame) * float64(y.Cuts+y.Stages)
	return y
}

// AreaOf returns the area of a pattern's pieces, kerf included.
func (j *Job) AreaOf(p Pattern) (area float64) {
	for piece := range p.Pieces {
		area += j.Pieces[piece].Area()
	}
	return area
}

// Fill returns the share of its frame that a pattern's pieces take.
func (j *Job) Fill(p Pattern) float64 { return j.AreaOf(p) / Area(p.Frame.Size) }

// Trifle returns the area of remnant that one more cut or stage must gain on a sheet.
func Trifle(f *Frame) float64 { return trifle * f.Sheet.Area }

// Complete reports whether the answer places every piece.
func (j *Job) Complete(a Answer) bool { return a.Pieces == len(j.Pieces) }

// Better reports whether a is a better answer than b. Searches go by this, so that small gains can add up.
func (a Answer) Better(b Answer) bool { return a.compare(b, a.Waste, b.Waste) < 0 }

// Plainer is like [Answer.Better], except that each cut, stage or pattern must gain a minimum of remnant. It chooses the final answer.
func (a Answer) Plainer(b Answer) bool {
	return a.compare(b, a.Waste+a.Complexity, b.Waste+b.Complexity) < 0
}

func (a Answer) compare(b Answer, lossA, lossB float64) int {
	return cmp.Or(slices.CompareFunc(b.Placed, a.Placed, search.Compare), search.Compare(a.Cost+a.SawCost, b.Cost+b.SawCost),
		search.Compare(lossA, lossB), a.Cycles-b.Cycles, a.Cuts-b.Cuts, search.Compare(b.Remnant, a.Remnant))
}
