package domain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/internal/base/fault"
)

// moved says which units an item has left, and which it has come to.
func (s byArea) moved(id PieceID, before *State, cause string) (Move, bool) {
	was, is := before.pieces[id], s.pieces[id]
	var left, joined, changed []StockID
	var wasOn StockID
	for _, p := range []*piece{was, is} {
		for _, on := range cmp.Or(p, &piece{Lot: &noLot}).Lot.On {
			then, now := slices.Collect(partsOf(p, before.layoutOn(on))), slices.Collect(partsOf(p, s.layoutOn(on)))
			switch {
			case len(now) == 0 && s.units[on] != nil:
				left, wasOn = append(left, on), cmp.Or(wasOn, on)
			case len(then) == 0:
				joined = append(joined, on)
			case len(now) > 0 && p == is && !slices.Equal(then, now):
				changed = append(changed, on)
			}
		}
	}
	if is != nil && is.Status == StatusUnplaced {
		return s.unplacing(id, wasOn), was == nil || was.Status != StatusUnplaced
	}
	var what []string
	for i, units := range [][]StockID{left, joined, changed} {
		if len(units) > 0 {
			what = append(what, []string{"left ", "is planned on ", "changed on "}[i]+fault.List(units))
		}
	}
	why := cmp.Or(ownReason(was, is, before.units[wasOn], s.units[wasOn], "a piece of it was rejected"), cause)
	return Move{id, wasOn, cmp.Or(joined...), fmt.Sprintf("%s %s, because %s.", id, strings.Join(what, " and "), why)}, len(what) > 0
}

func (s byArea) tell(id PieceID, event Event, was *memory) string {
	if is := s.pieces[id]; is != nil {
		return s.tellLot(event, &was.piece, is)
	}
	before := was.part
	was.part, _ = s.Partition(id)
	return s.tellPartition(event, before, was.part)
}

// tellPartition words an event for a piece of a slit coil. Such a piece never moves: a plan that changes its coil makes new pieces.
func (s byArea) tellPartition(event Event, was, is PieceProgress) string {
	if was == is {
		return ""
	}
	switch e := event.(type) {
	case *planPublished:
		if is.Stock == "" {
			return fmt.Sprintf("left the plan in version %d, because %s", e.Version, e.Cause)
		}
		return fmt.Sprintf("planned on %s in version %d, because %s", is.Stock, e.Version, e.Cause)
	case *pieceBroken:
		return "was rejected"
	}
	return s.tellPiece(event, nil, place{}, place{})
}

func (s byArea) tellLot(event Event, was, is *piece) string {
	same := was.Lot != nil && was.Status == is.Status && was.Lot.Planned == is.Lot.Planned && was.Lot.Delivered == is.Lot.Delivered
	switch e := event.(type) {
	case *unitFinished:
		if slices.Contains(is.Lot.On, e.Stock) {
			return "cut from " + string(e.Stock)
		}
	case *pieceBroken:
		if ItemOf(e.Piece) == is.ID {
			return "its piece " + string(e.Piece) + " was rejected"
		}
	case *planPublished:
		if is.Status == StatusUnplaced && !same {
			return s.tellPlanning(e, is, place{}, place{})
		} else if !same || !slices.Equal(was.Lot.On, is.Lot.On) {
			return fmt.Sprintf("put on %s in version %d, because %s", cmp.Or(fault.List(is.Lot.On), "no unit"), e.Version, e.Cause)
		}
	}
	if same {
		return ""
	}
	return s.tellPiece(event, is, place{}, place{})
}
