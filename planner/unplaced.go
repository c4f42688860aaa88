package planner

import (
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/domain"
)

// unplaced lists the pieces that the draft leaves out, each with its reason.
func (d *draft) unplaced() []domain.Unplaced {
	if !slices.Contains(d.placed, false) {
		return nil
	}
	first := map[string]*piece{} // the first unplaced piece of each stack
	for name, stack := range d.stacks {
		if i := slices.IndexFunc(stack, func(pc *piece) bool { return !d.placed[pc.n] }); i >= 0 {
			first[name] = stack[i]
		}
	}
	spare := d.spare()
	flawless := slices.DeleteFunc(slices.Clone(spare), func(s domain.Stock) bool { return len(s.Defects) > 0 })
	known, free, flawless := kindsOf(d.job.Stock), kindsOf(spare), kindsOf(flawless)

	var list []domain.Unplaced
	for _, pc := range d.todo {
		if d.placed[pc.n] {
			continue
		}
		u, ahead := domain.Unplaced{Piece: pc.ID, Remake: pc.remake}, first[pc.Stack]
		isOther := func(s domain.Stock) bool { return s.Material != pc.Material }
		switch {
		case !d.fitsAny(pc, known) && slices.ContainsFunc(known, func(s domain.Stock) bool { return !isOther(s) }):
			u.Reason, u.Detail = domain.ReasonTooLarge, d.solver.misfit(pc.Item, slices.DeleteFunc(slices.Clone(known), isOther))
		case pc.filler && !pc.barred:
			u.Reason, u.Detail = domain.ReasonNotDue, fmt.Sprintf("due on %s, after the horizon of %s", pc.Due, d.job.Horizon)
		case ahead != nil && ahead.Rank < pc.Rank:
			u.Reason, u.Detail = domain.ReasonBlocked, fmt.Sprintf("behind %s in stack %s", ahead.ID, pc.Stack)
		case !d.fitsAny(pc, free):
			u.Reason, u.Detail = domain.ReasonOutOfStock, shortage(pc.Item)
		case !d.fitsAny(pc, flawless):
			u.Reason, u.Detail = domain.ReasonInfeasible, "defects leave no room for it on the stock that is left"
		default:
			u.Reason, u.Detail = domain.ReasonNotFound, "time ran out before a place was found"
		}
		list = append(list, u)
	}
	return list
}

func sheetMisfit(item domain.Item, stock []domain.Stock) string {
	largest := stock[0]
	detail := fmt.Sprintf("%s x %s fits no stock; the largest is %s x %s", item.Width, item.Height, largest.Width, largest.Height)
	upright := item.Width <= largest.Width && item.Height <= largest.Height
	turned := item.Height <= largest.Width && item.Width <= largest.Height
	switch {
	case upright || turned && item.MayTurn():
		return detail + ", but the rules on trims, strips and waste leave too little of it"
	case turned:
		return detail + ", and the piece may not turn"
	}
	return detail
}

func shortage(item domain.Item) string {
	width, height := item.Extent()
	size := fmt.Sprintf("%s x %s", width, height)
	if item.Length > 0 {
		size = fmt.Sprintf("%s x %s", item.Length, size)
	}
	if item.Material == "" {
		return "no stock is left, or available yet, for " + size
	}
	return fmt.Sprintf("no stock of %s is left, or available yet, for %s", item.Material, size)
}
