package domain

import (
	"cmp"
	"slices"
)

// keptPieces is how many pieces of closed orders can still be reported broken:
// some weeks of a busy line. Older ones leave the state, which therefore stays
// small over the years; the log and the projections keep them.
const keptPieces = 20_000

// forget drops the oldest closed orders, and the layouts and units that only
// they needed. It works in batches, so that its cost per event is constant.
func (s *State) forget() {
	if s.spent < keptPieces/4 {
		return
	}
	s.archive()
	needed := map[*order]bool{}
	keep := func(u *unit) {
		u.keptAt = s.position
		for _, o := range s.ordersOn(u) {
			if o.Archived {
				needed[o] = true
			}
		}
	}
	frozen := s.frozenFor(0, func(u *unit) bool {
		return slices.ContainsFunc(s.ordersOn(u), func(o *order) bool { return !o.Archived })
	})
	s.plan.Frozen = make([]StockID, len(frozen))
	for i, u := range frozen {
		s.plan.Frozen[i] = u.ID
		keep(u)
	}
	for _, id := range s.plan.Planned {
		keep(s.units[id])
	}
	for _, u := range s.plan.Unplaced {
		needed[s.pieces[u.Piece].order] = true
	}
	for id, o := range s.orders {
		if o.Archived && !needed[o] {
			delete(s.orders, id)
			for _, p := range o.Pieces {
				delete(s.pieces, p.ID)
			}
		}
	}
	for _, u := range s.units {
		// A unit that has only just ended stays for one more round, so that its end can be undone.
		if u.keptAt != s.position && u.Status != StatusAvailable && (u.End == nil || u.StatusAt <= s.plan.ForgotAt) {
			s.forgetUnit(u)
		}
	}
	s.plan.ForgotAt = s.position
	s.spent = 0
}

// ordersOn returns the orders with pieces on a unit's layout. It keeps the answer, since forget asks about each
// layout many times. That changes the state, so only the fold may call it.
func (s *State) ordersOn(u *unit) []*order {
	if u.ordersOf != u.Layout {
		u.orders, u.ordersOf = nil, u.Layout
		for _, placement := range u.Layout.Placements {
			if o := s.holder(placement.Piece).order; !slices.Contains(u.orders, o) {
				u.orders = append(u.orders, o)
			}
		}
	}
	return u.orders
}

// archive marks the closed orders beyond the latest keptPieces.
func (s *State) archive() {
	var closed []*order
	for _, o := range s.orders {
		if o.Open == 0 && !o.Archived {
			closed = append(closed, o)
		}
	}
	slices.SortFunc(closed, func(a, b *order) int { return cmp.Or(cmp.Compare(a.ClosedAt, b.ClosedAt), cmp.Compare(a.Rank, b.Rank)) })
	for _, o := range closed {
		if s.inClosed-len(o.Pieces) < keptPieces {
			return
		}
		o.Archived = true
		s.inClosed -= len(o.Pieces)
	}
}
