package draft

import (
	"context"
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/flow"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// mayTake returns a test of whether a piece fits some of the stock that it may take.
func (p *Planning) mayTake(ordinary, reserve []domain.Stock) func(*Piece) bool {
	ordinary, reserve = p.KindsOf(ordinary), p.KindsOf(reserve)
	return func(pc *Piece) bool { return p.FitsAny(pc, ordinary) || pc.opensReserve() && p.FitsAny(pc, reserve) }
}

// HasStockLeft reports whether a wanted piece is left out, though it fits spare stock that it may take.
func (d *Draft) HasStockLeft() bool {
	if d.Count(Wanted) == 0 {
		return false
	}
	hasStock := d.mayTake(d.Spare(), d.SpareReserve())
	return d.Count(func(pc *Piece) bool { return Wanted(pc) && hasStock(pc) }) > 0
}

// leftoverWork bounds the search for each piece that is left over. Most such pieces have no place at all.
const leftoverWork = 5000

// Conclude is the last step of every plan. Each piece that is left over gets spare stock that it
// may take, if any holds it, and otherwise its reason. It returns the verified plan.
func (d *Draft) Conclude(ctx context.Context) (domain.Plan, error) {
	d = d.withinLimits()
	// A piece that gets a place may free those behind it in its stack, which may need the other kind of stock.
	for placed := true; placed && d.HasStockLeft(); {
		placed = d.placeOn(ctx, d.Spare, Wanted) || d.placeOn(ctx, d.SpareReserve, (*Piece).opensReserve)
	}
	return d.Plan(d)
}

// placeOn adds layouts on some stock for the pieces that pass a test, and reports whether any got a place.
// Under a limit it takes one order or stack at a time, and passes over those that would break it.
func (d *Draft) placeOn(ctx context.Context, spare func(...domain.Layout) []domain.Stock, test func(*Piece) bool) (placed bool) {
	groupsOf := func(pc *Piece) (groups [2]flow.Group) {
		if d.Limited {
			groups = [2]flow.Group{pc.Flow.Order, pc.Flow.Stack}
		}
		return groups
	}
	hasStock, barrier, tried := d.mayTake(spare(), nil), d.barriers(), map[[2]flow.Group]bool{}
	for _, first := range d.Todo {
		isCandidate := d.needsPlace(first) && test(first) && !tried[groupsOf(first)]
		if !isCandidate || !hasStock(first) || barrier(first) != "" {
			continue
		}
		tried[groupsOf(first)] = true
		next := d.Prefix(len(d.Layouts))
		next.Keep(d.solveLeftovers(ctx, spare(), func(pc *Piece) bool { return test(pc) && groupsOf(pc) == groupsOf(first) }))
		if added := next.Layouts[len(d.Layouts):]; len(d.PiecesOn(added...)) > 0 && next.withinLimits() == next {
			*d, placed = *next, true
		}
	}
	return placed
}

func (d *Draft) solveLeftovers(ctx context.Context, stock []domain.Stock, test func(*Piece) bool) (layouts []domain.Layout) {
	pieces := d.Fitting(d.OfferByPriority(Pressing, test), stock)
	d.Budget.Briefly(leftoverWork*int64(len(pieces)), func() {
		layouts = d.Solve(ctx, 1, search.Problem{Stock: stock, Pieces: pieces}, search.Effort{}).Layouts
	})
	return layouts
}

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
	known, ordinary := d.KindsOf(slices.Concat(d.Job.Stock, d.absent)), d.KindsOf(d.Stock)
	spare, reserve := d.Spare(), d.SpareReserve()
	hasStock, hasFlawless, reserved := d.mayTake(spare, reserve), d.mayTake(flawless(spare), flawless(reserve)), d.KindsOf(reserve)

	barrier := d.barriers()
	var list []domain.Unplaced
	var before *Piece
	for _, pc := range d.Todo {
		if d.Placed[pc.N] {
			continue
		}
		u, ahead := domain.Unplaced{Piece: pc.ID, Remake: pc.Remake}, first[pc.Stack]
		isSame := before != nil && pc.isLike(before) && pc.circumstances() == before.circumstances()
		before = pc
		isOther := func(s domain.Stock) bool { return s.Material != pc.Material }
		switch {
		case pc.fault != nil:
			u.Reason, u.Detail, before = domain.ReasonInfeasible, pc.fault.Error(), nil
		case isSame:
			u.Reason, u.Detail = list[len(list)-1].Reason, list[len(list)-1].Detail
		case !d.FitsAny(pc, known) && slices.ContainsFunc(known, func(s domain.Stock) bool { return !isOther(s) }):
			u.Reason, u.Detail = domain.ReasonTooLarge, d.Process.Misfit(*pc.Item, slices.DeleteFunc(slices.Clone(known), isOther))
		case pc.Filler && !pc.Barred && (len(d.reserve) == 0 || d.FitsAny(pc, ordinary)):
			u.Reason, u.Detail = domain.ReasonNotDue, fmt.Sprintf("due on %s, after the horizon of %s", pc.Due, d.Job.Horizon)
		case ahead != nil && ahead.Rank < pc.Rank:
			u.Reason, u.Detail = domain.ReasonBlocked, fmt.Sprintf("behind %s in stack %s", ahead.Name(), pc.Stack)
		case !hasStock(pc) && d.FitsAny(pc, reserved):
			u.Reason, u.Detail = domain.ReasonOutOfStock, "only reserve stock is left for it, which is kept for remakes and rush pieces"
		case !hasStock(pc):
			u.Reason, u.Detail = domain.ReasonOutOfStock, shortage(pc.Material, d.Process.Size(*pc.Item))
		case barrier(pc) != "":
			u.Reason, u.Detail = domain.ReasonBlocked, "no order of work was found that keeps "+d.Shop.Limits.Describe(barrier(pc))
		case !hasFlawless(pc) && slices.ContainsFunc(spare, func(s domain.Stock) bool { return s.IsOdd() && !isOther(s) }):
			u.Reason, u.Detail = domain.ReasonInfeasible, "no room was found for it within the outlines of the stock that is left"
		case !hasFlawless(pc):
			u.Reason, u.Detail = domain.ReasonInfeasible, "defects leave no room for it on the stock that is left"
		default:
			u.Reason, u.Detail = domain.ReasonNotFound, "time ran out before a place was found"
		}
		list = append(list, u)
	}
	return d.unfoldedReasons(list)
}

// circumstances is all, beside its shape, that decides why a piece is left out.
type circumstances struct {
	stack        string
	rank         int
	due          domain.Date
	order        flow.Group
	opensReserve bool
}

func (pc *Piece) circumstances() circumstances {
	return circumstances{pc.Stack, pc.Rank, pc.Due, pc.Flow.Order, pc.opensReserve()}
}

func shortage(material, size string) string {
	if material == "" {
		return "no stock is left, or available yet, for " + size
	}
	return fmt.Sprintf("no stock of %s is left, or available yet, for %s", material, size)
}

func flawless(stock []domain.Stock) []domain.Stock {
	return slices.DeleteFunc(slices.Clone(stock), func(s domain.Stock) bool { return len(s.Defects) > 0 || s.IsOdd() })
}
