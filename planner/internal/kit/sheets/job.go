package sheets

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// Job is a problem with its stacks and its stock numbered.
type Job struct {
	search.Problem
	Parts    []Part      // one for each of the problem's pieces
	Stacks   [][][]int32 // the pieces of each stack that has an order, rank by rank
	Supplies []Supply
	Tiers    int

	Area, MeanArea float64 // of the parts
	Cheapest       float64 // the least cost of a sheet
	started        []int   // the supply of each layout of the start
}

// Part is what matters of a piece, whatever its shape.
type Part struct {
	Area, Bulk   float64 // Area is what it takes up on a sheet, and Bulk its own area
	Material     string
	Tier         int
	Stack, Level int // in Job.Stacks; Stack is -1 if its order does not matter
}

// Supply is a group of sheets that are alike.
type Supply struct {
	search.Pool
	Area     float64 // that parts can take up
	Material string
	Cost     float64
}

// NewJob numbers a problem, given the area that a piece takes up and the area that a unit has for pieces.
func NewJob(p search.Problem, areaOf func(search.Piece) float64, roomOf func(job.Stock) float64) *Job {
	j := &Job{Problem: p, Cheapest: math.Inf(1)}
	var tiers []int
	tiers, j.Tiers = p.Tiers()
	for i, pc := range p.Pieces {
		j.Parts = append(j.Parts, Part{Area: areaOf(pc), Bulk: pc.Bulk, Material: pc.Material, Tier: tiers[i], Stack: -1})
		j.Area += j.Parts[i].Area
	}
	j.MeanArea = j.Area / float64(len(j.Parts))
	j.addStacks()
	var pools []search.Pool
	pools, j.started = p.Pools()
	for _, pool := range pools {
		j.Supplies, j.Cheapest = append(j.Supplies, Supply{pool, roomOf(pool[0]), pool[0].Material, pool[0].Price()}), min(j.Cheapest, pool[0].Price())
	}
	return j
}

func (j *Job) addStacks() {
	var order []int32
	for i, pc := range j.Pieces {
		if pc.Stack != "" {
			order = append(order, int32(i))
		}
	}
	slices.SortStableFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(j.Pieces[a].Stack, j.Pieces[b].Stack), j.Pieces[a].Rank-j.Pieces[b].Rank)
	})
	var levels [][]int32
	for k, i := range order {
		if levels == nil || j.Pieces[order[k-1]].Rank != j.Pieces[i].Rank {
			levels = append(levels, nil)
		}
		levels[len(levels)-1] = append(levels[len(levels)-1], i)
		if k+1 == len(order) || j.Pieces[order[k+1]].Stack != j.Pieces[i].Stack {
			if len(levels) > 1 {
				j.Stacks = append(j.Stacks, levels)
			}
			levels = nil
		}
	}
	for stack, levels := range j.Stacks {
		for level, pieces := range levels {
			for _, i := range pieces {
				j.Parts[i].Stack, j.Parts[i].Level = stack, level
			}
		}
	}
}

// Starts yields each layout of the start that is this job's, with its supply and its pieces.
func (j *Job) Starts(yield func(l job.Layout, supply int, pieces []int32)) {
	indexOf := map[job.PieceID]int32{}
	for i := 0; i < len(j.Pieces) && len(j.Start) > 0; i++ {
		indexOf[j.Pieces[i].ID] = int32(i)
	}
	for i, l := range j.Start {
		var pieces []int32
		for _, p := range l.Placements {
			if piece, ok := indexOf[p.Piece]; ok {
				pieces = append(pieces, piece)
			}
		}
		if j.started[i] >= 0 && len(pieces) == len(l.Placements) {
			yield(l, j.started[i], pieces)
		}
	}
}

// ByRate returns the supplies from the cheapest for their area, and of equal ones the largest.
func (j *Job) ByRate() []int {
	order := make([]int, 0, len(j.Supplies))
	for i, r := range j.Supplies {
		if r.Area > 0 {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int {
		ra, rb := &j.Supplies[a], &j.Supplies[b]
		return cmp.Or(search.Compare(ra.Cost/ra.Area, rb.Cost/rb.Area), cmp.Compare(rb.Area, ra.Area), len(ra.Pool[0].Defects)-len(rb.Pool[0].Defects))
	})
	return order
}

// AreaBound returns the least cost of enough area for all the parts.
func (j *Job) AreaBound() (cost float64) {
	if len(j.Supplies) == 0 {
		return 0
	}
	if first := j.Supplies[0]; !slices.ContainsFunc(j.Supplies, func(r Supply) bool { return r.Area != first.Area }) {
		return math.Ceil(j.Area/first.Area*(1-1e-6)) * j.Cheapest
	}
	left := j.Area * (1 - 1e-6) // outlines may share a millionth
	for _, i := range j.ByRate() {
		r := j.Supplies[i]
		area := min(left, r.Area*float64(r.Size()))
		cost, left = cost+r.Cost*area/r.Area, left-area
	}
	return max(cost, j.Cheapest)
}

// mayAllFit reports whether the stock has the area for all the parts.
func (j *Job) mayAllFit() bool {
	room := 0.0
	for _, r := range j.Supplies {
		room += r.Area * float64(r.Size())
	}
	return j.Area <= room*(1+search.Rounding)
}

// Span returns the first and last turns at which a piece's stack allows it to be cut. Turns holds the turn of each piece's sheet, or 0 if it is unplaced.
func (j *Job) Span(piece int32, turns []int64) (first, last int64) {
	pc := &j.Parts[piece]
	if last = math.MaxInt64; pc.Stack < 0 {
		return 0, last
	}
	levels := j.Stacks[pc.Stack]
	for l := pc.Level - 1; l >= 0 && first == 0; l-- {
		for _, i := range levels[l] {
			first = max(first, turns[i])
		}
	}
	for l := pc.Level + 1; l < len(levels) && last == math.MaxInt64; l++ {
		for _, i := range levels[l] {
			if turns[i] > 0 {
				last = min(last, turns[i])
			}
		}
	}
	return first, last
}

// Waits reports whether a piece that is directly ahead of this one in its stack has no turn.
func (j *Job) Waits(piece int32, turns []int64) bool {
	pc := &j.Parts[piece]
	return pc.Level > 0 && slices.ContainsFunc(j.Stacks[pc.Stack][pc.Level-1], func(i int32) bool { return turns[i] == 0 })
}

// InTurn reorders the things on a sheet so that each stack is in order. Each stack keeps the places in the list that it had.
func InTurn[T any](j *Job, things []T, pieceOf func(T) int32) {
	queues := map[int][]T{}
	for _, t := range things {
		stack := j.Parts[pieceOf(t)].Stack
		queues[stack] = append(queues[stack], t)
	}
	for _, queue := range queues {
		slices.SortStableFunc(queue, func(a, b T) int { return j.Parts[pieceOf(a)].Level - j.Parts[pieceOf(b)].Level })
	}
	for i, t := range things {
		stack := j.Parts[pieceOf(t)].Stack
		things[i], queues[stack] = queues[stack][0], queues[stack][1:]
	}
}

// KeepsRemnants reports whether a sheet's remnants are kept.
func (j *Job) KeepsRemnants(last bool) bool {
	return j.Rules.MinRemnant != job.Size{} || last && !j.Window
}

// IsRemnant reports whether a free rectangle is large enough to keep.
func (j *Job) IsRemnant(r job.Rect) bool {
	least, short, long := j.Rules.MinRemnant, min(r.Width, r.Height), max(r.Width, r.Height)
	return short > 0 && short >= min(least[0], least[1]) && long >= max(least[0], least[1])
}
