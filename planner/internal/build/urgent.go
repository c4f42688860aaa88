package build

import (
	"context"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// placeUrgent puts the urgent pieces on as few layouts as they need, and then fills those up.
func placeUrgent(ctx context.Context, d *draft.Draft) {
	for _, w := range []draft.Wave{draft.AtOnce, draft.BehindOthers} {
		// Under a limit, the ordinary pieces that urgent ones wait for need room, so they are left to the timetable.
		isUrgent := func(pc *draft.Piece) bool {
			return pc.Wave >= w && (!d.Limited || pc.Wave == draft.AtOnce && pc.IsUrgent())
		}
		useReserve(ctx, d, isUrgent)
		urgent := d.WithoutReserved(d.Left(isUrgent))
		if len(urgent) == 0 {
			continue
		}
		share := max(float64(len(urgent))/float64(d.Count(draft.Wanted)), shareUrgent)
		d.Budget.Within(share, func() {
			fillUp(ctx, d, d.Solve(ctx, share, search.Problem{Stock: d.Spare(), Pieces: urgent}, search.Effort{}).Layouts)
		})
	}
}

// fillUp adds layouts to the draft, each with as many more pieces as will go.
func fillUp(ctx context.Context, d *draft.Draft, bare []domain.Layout) {
	for i, l := range bare {
		unit, _ := d.Index.Unit(l.Stock)
		isAdmitted := d.Admitted(func(pc *draft.Piece) bool { return pc.Material == unit.Material || !d.Limited })
		d.Add(d.AddPieces(ctx, 1/float64(len(bare)-i), l, bare[i+1:], func(pc *draft.Piece) draft.Claim {
			switch {
			case !isAdmitted(pc):
			case pc.Wave > draft.Unhurried:
				return draft.Pressing
			case draft.Wanted(pc):
				return draft.Welcome
			}
			return draft.Unwelcome
		}))
	}
}

// useReserve opens reserve stock for the urgent pieces of a material whose other stock is short, or too small for them.
func useReserve(ctx context.Context, d *draft.Draft, isUrgent func(*draft.Piece) bool) {
	reserve := d.SpareReserve()
	if len(reserve) == 0 {
		return
	}
	spare, room := d.Spare(), map[string]float64{}
	for _, unit := range spare {
		if room[unit.Material] += usualYield * d.Process.Room(unit); unit.Unlimited {
			room[unit.Material] = math.Inf(1)
		}
	}
	kinds := d.KindsOf(spare)
	for _, pc := range d.Left(draft.Wanted) {
		if room[pc.Material] -= pc.Bulk; isUrgent(d.ByID[pc.ID]) && !d.FitsAny(d.ByID[pc.ID], kinds) {
			room[pc.Material] = -1
		}
	}
	reserve = slices.DeleteFunc(reserve, func(unit domain.Stock) bool { return room[unit.Material] >= 0 })
	d.Budget.Within(shareUrgent, func() {
		bare := d.Solve(ctx, shareUrgent, search.Problem{Stock: reserve, Pieces: d.Fitting(d.Left(isUrgent), reserve)}, search.Effort{}).Layouts
		fillUp(ctx, d, bare[:d.Prefix(len(d.Layouts)).Keep(bare)])
	})
}
