package model

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/planner/internal/kit/packing"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// Unbounded stands for no limit on a length, and leaves room to add to it.
const Unbounded = math.MaxInt64 / 4

// Job is a problem with its lengths scaled and its kerf folded in.
type Job struct {
	Rules
	Pieces   []Piece
	Sheets   []Sheet
	Supplies []Supply
	Tiers    int  // the number of distinct priorities
	Window   bool // as in [search.Problem]

	PieceArea float64 // of all the pieces, kerf included
	StockArea float64 // of all the supplies likewise; it may be infinite
	Cheapest  float64 // the least cost of a sheet
	Uniform   bool    // all sheets have one size and one cost
	Materials int

	problem search.Problem
	grain   job.Length // one step of a scaled length
	byID    map[job.PieceID]int
}

// Piece is the piece of the problem with the same index.
type Piece struct {
	Size     [2]int64
	Turns    bool // the piece may turn, and is not square
	Material int
	Stack    int // -1 if its order does not matter
	Rank     int
	Tier     int // 0 for the highest priority
}

// Area returns the area that the piece takes up, kerf included.
func (p *Piece) Area() float64 { return Area(p.Size) }

// Shapes returns the sizes that the piece can have in a frame, and how many there are.
func (p *Piece) Shapes(f *Frame) ([2][2]int64, int) {
	upright, turned := p.Size, [2]int64{p.Size[1], p.Size[0]}
	switch {
	case p.Turns:
		return [2][2]int64{upright, turned}, 2
	case f.Turned:
		return [2][2]int64{turned}, 1
	}
	return [2][2]int64{upright}, 1
}

// Area returns the area of a size. It is a float, since the product may overflow.
func Area(size [2]int64) float64 { return float64(size[0]) * float64(size[1]) }

// New scales a problem.
func New(p search.Problem) *Job {
	j := &Job{Window: p.Window, problem: p, grain: grainOf(p), byID: make(map[job.PieceID]int, len(p.Pieces))}
	j.Rules = j.scaleRules(p.Rules)
	materials := numbering{}
	j.addPieces(materials)
	j.addSheets(materials)
	j.surveySupplies()
	j.Materials = len(materials)
	return j
}

// numbering numbers names from 0, in the order in which it meets them.
type numbering map[string]int

func (n numbering) of(name string) int {
	if _, ok := n[name]; !ok {
		n[name] = len(n)
	}
	return n[name]
}

func (j *Job) addPieces(materials numbering) {
	firstRank, ordered := map[string]int{}, map[string]bool{}
	for _, p := range j.problem.Pieces {
		if rank, ok := firstRank[p.Stack]; !ok {
			firstRank[p.Stack] = p.Rank
		} else if rank != p.Rank && p.Stack != "" {
			ordered[p.Stack] = true
		}
	}
	var tiers []int
	tiers, j.Tiers = j.problem.Tiers()

	stacks := numbering{}
	j.Pieces = make([]Piece, len(j.problem.Pieces))
	for i, p := range j.problem.Pieces {
		piece := Piece{
			Size:     [2]int64{j.scale(p.Width) + j.Kerf, j.scale(p.Height) + j.Kerf},
			Turns:    p.MayTurn() && p.Width != p.Height,
			Material: materials.of(p.Material),
			Stack:    -1,
			Tier:     tiers[i],
		}
		if ordered[p.Stack] {
			piece.Stack, piece.Rank = stacks.of(p.Stack), p.Rank
		}
		j.Pieces[i], j.byID[p.ID] = piece, i
		j.PieceArea += piece.Area()
	}
}

// PieceOf returns the index of the piece with an id.
func (j *Job) PieceOf(id job.PieceID) (int, bool) {
	i, ok := j.byID[id]
	return i, ok
}

// AnyOrder reports whether the sheets may be cut in any order: the pieces are of one material, and none must come off before another.
func (j *Job) AnyOrder() bool {
	return j.Materials == 1 && !slices.ContainsFunc(j.Pieces, func(p Piece) bool { return p.Stack >= 0 })
}

// MayAllFit reports whether the stock has the area for all the pieces.
func (j *Job) MayAllFit() bool { return j.PieceArea <= j.StockArea }

// Kinds returns the distinct shapes of the pieces.
func (j *Job) Kinds() []packing.Kind {
	pieces := make([]packing.Piece, len(j.Pieces))
	for i, p := range j.Pieces {
		pieces[i] = packing.Piece{Size: p.Size, Turns: p.Turns}
	}
	return packing.KindsOf(pieces)
}

// Weight returns what a unit of area counts for in a tier.
func (j *Job) Weight(tier int) float64 { return search.TierWeight(tier, j.Tiers) }

// NetArea returns the area of a size without its kerf.
func (j *Job) NetArea(size [2]int64) float64 {
	return Area([2]int64{size[0] - j.Kerf, size[1] - j.Kerf})
}

func (j *Job) scale(l job.Length) int64 { return int64(l / j.grain) }

// grainOf returns the greatest length that divides every length of a problem,
// and is no more than one unit, so that a sliver of waste can be that thin.
func grainOf(p search.Problem) job.Length {
	grain := job.One
	divide := func(lengths ...job.Length) {
		for _, l := range lengths {
			for l != 0 {
				grain, l = l, grain%l
			}
		}
	}
	r := p.Rules
	divide(r.Kerf, r.MinStage1, r.MaxStage1, r.MinStage2, r.MinWaste, r.MinRemnant[0], r.MinRemnant[1])
	divide(r.Trim.Left, r.Trim.Right, r.Trim.Bottom, r.Trim.Top)
	for _, piece := range p.Pieces {
		divide(piece.Width, piece.Height)
	}
	for _, s := range p.Stock {
		divide(s.Width, s.Height)
		for _, d := range s.Defects {
			divide(d.X, d.Y, d.Width, d.Height)
		}
	}
	return grain
}
