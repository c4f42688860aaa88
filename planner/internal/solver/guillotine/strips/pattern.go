package strips

import (
	"slices"

	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// Patterns returns the patterns that a pass kept, and then the ones that it made, as far as the stock lasts.
func (s *Search) Patterns(pass Pass) []model.Pattern {
	placed, queues := s.job.Placed(pass.kept), make([][]int32, len(s.lots))
	for i, lot := range s.lots {
		queues[i] = slices.DeleteFunc(slices.Clone(lot.Pieces), func(piece int32) bool { return placed[piece] })
	}
	var own model.Supply
	for _, supply := range s.job.Supplies {
		own.Sheets = append(own.Sheets, slices.DeleteFunc(slices.Clone(supply.Sheets), func(h *model.Sheet) bool { return h.Likeness() != s.like })...)
	}
	patterns := slices.Clone(pass.kept)
	for _, h := range pass.sheets {
		unit := own.At(len(patterns) - len(pass.kept))
		if unit == nil {
			break
		}
		if p := (model.Pattern{Frame: h.frame, Parts: s.partsOf(h, queues)}).On(unit); s.job.Valid(p) {
			patterns = append(patterns, p)
		}
	}
	return patterns
}

// partsOf returns the cut tree of a sheet. It takes the pieces from their lots' queues.
func (s *Search) partsOf(h sheet, queues [][]int32) (parts []model.Part) {
	add := func(stage int32, from *int64, size int64, piece int32) {
		parts = append(parts, model.Part{Lo: *from, Hi: *from + size, Stage: stage, Piece: piece})
		*from += size
	}
	var right int64
	for _, p := range h.cut {
		left, top := right, int64(0)
		add(1, &right, int64(p.w), model.Branch)
		for _, r := range p.rows {
			x, bottom := left, top
			add(2, &top, int64(r.h), model.Branch)
			for _, u := range r.uses {
				shapes, _ := s.lots[u.lot()].Shapes(h.frame)
				size, queue := shapes[u.id&1], queues[u.lot()]
				for _, piece := range queue[:u.count] {
					if y := bottom; size[1] < int64(r.h) {
						add(3, &x, size[0], model.Branch)
						add(4, &y, size[1], piece)
					} else {
						add(3, &x, size[0], piece)
					}
				}
				queues[u.lot()] = queue[u.count:]
			}
		}
	}
	return parts
}
