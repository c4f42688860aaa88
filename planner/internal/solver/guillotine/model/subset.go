package model

import "slices"

// Subset is a job for some of the pieces and sheets of another. It shares the sheets of the
// whole job, and numbers its pieces from 0. It cannot read or write layouts.
type Subset struct {
	*Job
	whole []int32 // by piece: its index in the whole job
}

// Placed reports, by piece, whether it is on one of the patterns.
func (j *Job) Placed(patterns []Pattern) []bool {
	placed := make([]bool, len(j.Pieces))
	for _, p := range patterns {
		for piece := range p.Pieces {
			placed[piece] = true
		}
	}
	return placed
}

// After returns the job of cutting the pieces that the patterns leave, from the sheets that they leave.
func (j *Job) After(patterns []Pattern) Subset {
	var pieces []int32
	for i, placed := range j.Placed(patterns) {
		if !placed {
			pieces = append(pieces, int32(i))
		}
	}
	return j.subset(pieces, j.SuppliesAfter(patterns))
}

// SuppliesAfter returns the supplies without the sheets of some patterns.
func (j *Job) SuppliesAfter(patterns []Pattern) (supplies []Supply) {
	taken := map[*Sheet]bool{}
	for _, p := range patterns {
		taken[p.Frame.Sheet] = !p.Frame.Sheet.Unlimited
	}
	for _, supply := range j.Supplies {
		if supply.Sheets = slices.DeleteFunc(slices.Clone(supply.Sheets), func(s *Sheet) bool { return taken[s] }); len(supply.Sheets) > 0 {
			supplies = append(supplies, supply)
		}
	}
	return supplies
}

// Only returns the job of cutting a pattern's pieces from its sheet.
func (j *Job) Only(p Pattern) Subset {
	return j.subset(piecesOn(p), []Supply{{Sheets: []*Sheet{p.Frame.Sheet}}})
}

// Instead returns the job of cutting the pieces of some patterns from other sheets. The job is a
// window: any answer that places all its pieces will do.
func (j *Job) Instead(patterns []Pattern, supplies []Supply) Subset {
	s := j.subset(piecesOn(patterns...), supplies)
	s.Window = true
	return s
}

func piecesOn(patterns ...Pattern) (pieces []int32) {
	for _, p := range patterns {
		for piece := range p.Pieces {
			pieces = append(pieces, int32(piece))
		}
	}
	return pieces
}

func (j *Job) subset(pieces []int32, supplies []Supply) Subset {
	job := *j
	job.Pieces, job.Supplies, job.PieceArea, job.StockArea = make([]Piece, len(pieces)), supplies, 0, 0
	for i, piece := range pieces {
		job.Pieces[i] = j.Pieces[piece]
		job.PieceArea += job.Pieces[i].Area()
	}
	job.surveySupplies()
	return Subset{&job, pieces}
}

// FromWhole returns patterns of the whole job with the subset's numbers for their pieces.
func (s Subset) FromWhole(patterns []Pattern) []Pattern {
	own := make(map[int32]int32, len(s.whole))
	for i, piece := range s.whole {
		own[piece] = int32(i)
	}
	return renumbered(patterns, func(piece int32) int32 { return own[piece] })
}

// ToWhole is the reverse of [Subset.FromWhole].
func (s Subset) ToWhole(patterns []Pattern) []Pattern {
	return renumbered(patterns, func(piece int32) int32 { return s.whole[piece] })
}

func renumbered(patterns []Pattern, number func(int32) int32) []Pattern {
	out := make([]Pattern, len(patterns))
	for i, p := range patterns {
		out[i] = p.With(number)
	}
	return out
}

// WithStages returns the job under a lower limit on its stages, and with no trimming cut beyond them.
func (j *Job) WithStages(stages int) *Job {
	job := *j
	job.Stages, job.TrimCut = stages, false
	return &job
}
