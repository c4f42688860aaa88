package edit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/verify"
)

// These are shares of the time that is left: for the edited unit, and for all the units that lose pieces to it.
const shareOwn, shareOthers = 0.7, 0.4

// fill gives a unit exactly some pieces, and takes them off the other layouts.
func (e *editing) fill(ctx context.Context, id domain.StockID, ids []domain.PieceID) error {
	chosen, err := e.Chosen(ids)
	if err != nil {
		return refuse("%v", err)
	}
	unit, _ := e.Index.Unit(id)
	pieces := map[*draft.Piece]bool{}
	for _, pc := range chosen {
		pieces[pc] = true
	}
	old, turn := e.takeOut(id)
	sources, err := e.sourcesOf(pieces)
	if err == nil {
		err = e.misfit(id, unit, chosen, len(ids))
	}
	if err != nil {
		return err
	}
	turns := e.turnsFor(pieces)
	if e.at = turn; turn < 0 && (len(sources) == 0 || e.OnRack(unit)) {
		e.at = min(len(e.layouts), turns.last)
	} else if turn < 0 { // it goes where its pieces were, but not ahead of what is held
		e.at = min(max(sources[0], len(e.Front), turns.first), turns.last)
	}
	if err := turns.admit(e.at); err != nil {
		return err
	}
	l, found := domain.Layout{}, false
	e.Budget.Within(shareOwn, func() { l, found = e.layOut(ctx, unit, pieces, old, e.at == len(e.layouts)) })
	if !found {
		return refuse("no layout was found that fits these %d pieces on %s", len(ids), id)
	} else if err := verify.Layout(e.Job, e.Index, l); err != nil {
		return refuse("%v", err)
	}
	l.State, l.Machine = domain.StatusPlanned, old.Machine
	e.Budget.Within(shareOthers, func() { e.tidy(ctx, sources, pieces) })
	e.layouts = slices.Insert(e.layouts, e.at, l)
	return e.breaksRackOrLimit()
}

// sourcesOf returns the turns of the layouts that hold some of the pieces, none of which may be held.
func (e *editing) sourcesOf(pieces map[*draft.Piece]bool) (turns []int, _ error) {
	for turn, l := range e.layouts {
		i := slices.IndexFunc(l.Placements, func(p domain.Placement) bool { return pieces[e.ByID[p.Piece]] })
		if i >= 0 && e.IsPinned(l) {
			return nil, refuse("%s is on %s, which is pinned or locked", e.ByID[l.Placements[i].Piece].Name(), l.Stock)
		} else if i >= 0 {
			turns = append(turns, turn)
		}
	}
	return turns, nil
}

// misfit says why some pieces cannot go on a unit, if that takes no search.
func (e *editing) misfit(id domain.StockID, unit domain.Stock, chosen []*draft.Piece, count int) error {
	if !e.IsAvailable(id) {
		return refuse("%s is not available yet", id)
	}
	bulk := 0.0
	for _, pc := range chosen {
		switch {
		case pc.Material != unit.Material:
			return refuse("%s is of material %q, but the stock of %q", pc.Name(), pc.Material, unit.Material)
		case !e.Process.Fits(e.Job.Rules, unit, *pc.Item):
			return refuse("%s does not go on %s even by itself", pc.Name(), id)
		case pc.Barred:
			return refuse("%s waits in its stack for a piece that fits no stock", pc.Name())
		default:
			bulk += pc.Bulk
		}
	}
	if room := e.Process.Room(unit); bulk > room && !unit.IsRoll() {
		return refuse("these %d pieces need %d percent of %s", count, int(math.Ceil(100*bulk/room)), id)
	}
	return nil
}

// layOut places all of some pieces on a unit. It first searches from nothing, which leaves the best remnants, and then from the unit's
// old layout. If the edit only takes pieces off the unit, the others stay where they are unless a new layout is better.
func (e *editing) layOut(ctx context.Context, unit domain.Stock, pieces map[*draft.Piece]bool, old domain.Layout, isLast bool) (domain.Layout, bool) {
	problem := search.Problem{Stock: []domain.Stock{unit}, Window: !isLast && !e.KeepsRemnants(unit)}
	problem.Pieces = e.Draft(nil).Left(func(pc *draft.Piece) bool { return pieces[pc] })
	for i := range problem.Pieces {
		problem.Pieces[i].Priority = 0
	}
	old.Placements = slices.DeleteFunc(slices.Clone(old.Placements), func(p domain.Placement) bool { return !pieces[e.ByID[p.Piece]] })
	if !e.KeepsRemnants(unit) {
		old.Remnants = nil
	}
	stands := len(old.Placements) > 0 && e.Valid(old)
	for _, share := range []float64{0.4, 1} {
		found := e.Solve(ctx, share, problem, search.Effort{}).Layouts
		isWhole := len(found) == 1 && len(found[0].Placements) == len(pieces)
		if stands && len(old.Placements) == len(pieces) && (!isWhole || !isBetter(found[0], old)) {
			return e.Marked(old), true
		} else if isWhole {
			return e.Marked(found[0]), true
		}
		if problem.Window = true; stands {
			problem.Start = []domain.Layout{old}
		}
	}
	return domain.Layout{}, false
}

// isBetter reports whether one layout of some pieces leaves more in remnants than another, or as much with fewer cuts.
func isBetter(l, other domain.Layout) bool {
	return cmp.Or(cmp.Compare(l.RemnantArea(), other.RemnantArea()), len(other.Cuts)-len(l.Cuts)) > 0
}

// tidy lays out again what is left on the layouts that lose some pieces. Where that fails, the layout is left to the repair.
func (e *editing) tidy(ctx context.Context, turns []int, taken map[*draft.Piece]bool) {
	for n, turn := range turns {
		old := e.layouts[turn]
		left := e.Draft(nil).PiecesOn(old)
		for pc := range taken {
			delete(left, pc)
		}
		unit, _ := e.Index.Unit(old.Stock)
		e.Budget.Within(1/float64(len(turns)-n), func() {
			if l, found := e.layOut(ctx, unit, left, old, turn == len(e.layouts)-1); found {
				e.layouts[turn] = l
			}
		})
	}
}
