package batch

import (
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/kit/simplex"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// column is a pattern that names kinds in place of single pieces. It is never changed.
type column struct {
	model.Pattern
	shelf  int
	uses   []simplex.Entry // how many it holds of each kind, in the order of the kinds
	key    uint64          // equal for columns that cut the same pieces from the same shelf
	cuts   int
	filled float64
}

// newColumn returns nil if the pattern is empty, or breaks a rule.
func (j *Job) newColumn(shelf int, p model.Pattern) *column {
	if len(p.Parts) == 0 || !j.Valid(p) {
		return nil
	}
	c := &column{Pattern: p, shelf: shelf, key: uint64(shelf), cuts: j.Yield(p, false).Cuts}
	for _, k := range slices.Sorted(p.Pieces) {
		if n := len(c.uses) - 1; n >= 0 && c.uses[n].Row == int32(k) {
			c.uses[n].By++
		} else {
			c.uses = append(c.uses, simplex.Entry{Row: int32(k), By: 1})
		}
		c.filled += j.kinds[k].Area()
	}
	for _, u := range c.uses {
		c.key = mix(c.key, u)
	}
	return c
}

// cost returns the cost of cutting a column from so many sheets, with the cycles and cuts.
func (j *Job) cost(c *column, sheets int) float64 {
	return j.shelves[c.shelf].cost * (float64(sheets) + float64(j.Cycles(sheets))*j.CycleShare(c.cuts))
}

// sheetCost returns the cost of each sheet of a column that is cut in books of some size.
func (j *Job) sheetCost(c *column, book int) float64 { return j.cost(c, book) / float64(book) }

// worth returns the sum of the prices of a column's pieces.
func (c *column) worth(prices []float64) float64 {
	return (&simplex.Column{Entries: c.uses}).Worth(prices)
}

// thinned returns the column without the pieces that are not needed, or nil if no valid one is left.
func (j *Job) thinned(c *column, n need) *column {
	if n.allows(c) > 0 {
		return c
	}
	parts := thin(nil, c.Parts, c.Frame.Box(), slices.Clone(n.pieces))
	return j.newColumn(c.shelf, model.Pattern{Frame: c.Frame, Parts: parts})
}

// thin appends the parts that divide b, pushed together, with no more pieces of each kind than are left.
func thin(out, parts []model.Part, b model.Box, left []int) []model.Part {
	for len(parts) > 0 {
		part, end, before := parts[0], model.End(parts, 0), len(out)
		axis := model.Axis(int(part.Stage))
		part.Lo, part.Hi = b.Lo[axis], b.Lo[axis]+part.Hi-part.Lo
		if part.Piece == model.Branch {
			if out = thin(append(out, part), parts[1:end], b.Slice(axis, part.Lo, part.Hi), left); len(out) == before+1 {
				out = out[:before]
			}
		} else if left[part.Piece] > 0 {
			left[part.Piece]--
			out = append(out, part)
		}
		if parts = parts[end:]; len(out) > before {
			b.Lo[axis] = part.Hi
		}
	}
	return out
}

func mix(key uint64, u simplex.Entry) uint64 {
	return search.Mix(key+1) + uint64(u.Row)<<32 + uint64(u.By)
}
