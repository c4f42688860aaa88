package draft

import (
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/domain"
)

// Unplaced lists the pieces that the draft leaves out, each with its reason.
func (d *Draft) Unplaced() []domain.Unplaced {
	if !slices.Contains(d.Placed, false) {
		return nil
	}
	first := map[string]*Piece{} // the first unplaced piece of each stack
	for name, stack := range d.Stacks {
		if i := slices.IndexFunc(stack, func(pc *Piece) bool { return !d.Placed[pc.N] }); i >= 0 {
			first[name] = stack[i]
		}
	}
	spare, ordinary, reserve := d.Spare(), d.KindsOf(d.Stock), d.KindsOf(d.SpareReserve())
	flawless := slices.DeleteFunc(slices.Clone(spare), func(s domain.Stock) bool { return len(s.Defects) > 0 })
	known, free, flawless := d.KindsOf(slices.Concat(d.Job.Stock, d.absent)), d.KindsOf(spare), d.KindsOf(flawless)

	var list []domain.Unplaced
	var before *Piece
	for _, pc := range d.Todo {
		if d.Placed[pc.N] {
			continue
		}
		u, ahead := domain.Unplaced{Piece: pc.ID, Remake: pc.Remake}, first[pc.Stack]
		isSame := before != nil && pc.isLike(before) && pc.Rank == before.Rank && pc.Stack == before.Stack && pc.Due == before.Due && pc.opensReserve() == before.opensReserve()
		before = pc
		isOther := func(s domain.Stock) bool { return s.Material != pc.Material }
		switch {
		case isSame:
			u.Reason, u.Detail = list[len(list)-1].Reason, list[len(list)-1].Detail
		case !d.FitsAny(pc, known) && slices.ContainsFunc(known, func(s domain.Stock) bool { return !isOther(s) }):
			u.Reason, u.Detail = domain.ReasonTooLarge, d.Process.Misfit(*pc.Item, slices.DeleteFunc(slices.Clone(known), isOther))
		case pc.Filler && !pc.Barred && (len(d.reserve) == 0 || d.FitsAny(pc, ordinary)):
			u.Reason, u.Detail = domain.ReasonNotDue, fmt.Sprintf("due on %s, after the horizon of %s", pc.Due, d.Job.Horizon)
		case ahead != nil && ahead.Rank < pc.Rank:
			u.Reason, u.Detail = domain.ReasonBlocked, fmt.Sprintf("behind %s in stack %s", ahead.ID, pc.Stack)
		case !d.FitsAny(pc, free) && !pc.opensReserve() && d.FitsAny(pc, reserve):
			u.Reason, u.Detail = domain.ReasonOutOfStock, "only reserve stock is left for it, which is kept for remakes and rush pieces"
		case !d.FitsAny(pc, free):
			u.Reason, u.Detail = domain.ReasonOutOfStock, shortage(pc.Material, d.Process.Size(*pc.Item))
		case !d.FitsAny(pc, flawless):
			u.Reason, u.Detail = domain.ReasonInfeasible, "defects leave no room for it on the stock that is left"
		default:
			u.Reason, u.Detail = domain.ReasonNotFound, "time ran out before a place was found"
		}
		list = append(list, u)
	}
	return list
}

func shortage(material, size string) string {
	if material == "" {
		return "no stock is left, or available yet, for " + size
	}
	return fmt.Sprintf("no stock of %s is left, or available yet, for %s", material, size)
}
