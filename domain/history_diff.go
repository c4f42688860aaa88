package domain

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// Diff is what moved between two versions of a plan.
type Diff struct {
	From    Version `json:"from"`
	To      Version `json:"to"`
	Summary string  `json:"summary"`
	// Causes holds the causes of the versions after the earlier of the two, up to the later.
	Causes []string `json:"causes"`
	// Changed holds the units whose layouts are new, different or gone.
	Changed []StockID `json:"changed"`
	Moves   []Move    `json:"moves"`
	// Reprint holds the pieces, not yet cut, whose labels are new or out of date.
	Reprint []PieceID `json:"reprint"`
}

// Move is one piece that is not where it was. From or To is empty if it had, or has, no place.
type Move struct {
	Piece PieceID `json:"piece"`
	From  StockID `json:"from,omitzero"`
	To    StockID `json:"to,omitzero"`
	Text  string  `json:"text"`
}

// place is where a piece is, or is to be, made.
type place struct {
	Stock StockID
	Placement
}

func (s *State) placeOf(id PieceID) place {
	if p := s.pieces[id]; p != nil {
		for _, placement := range s.layoutOn(p.Stock).Placements {
			if placement.Piece == id {
				return place{p.Stock, placement}
			}
		}
	}
	return place{}
}

// Compare says what moved between two states of a line, given the causes of the versions between them.
func Compare(before, after *State, causes []string) Diff {
	d := Diff{From: before.plan.Version, To: after.plan.Version, Causes: append([]string{}, causes...), Changed: []StockID{}, Moves: []Move{}}
	var pieces []PieceID
	seen := map[StockID]bool{}
	for _, id := range slices.Concat(after.plan.Planned, before.plan.Planned) {
		was, is := before.layoutOn(id), after.layoutOn(id)
		forgotten := after.units[id] == nil && before.units[id] != nil && d.To > d.From
		if seen[id] || was.Equal(is) || forgotten {
			continue
		}
		seen[id], d.Changed = true, append(d.Changed, id)
		for _, placement := range slices.Concat(is.Placements, was.Placements) {
			pieces = append(pieces, cmp.Or(after.holder(placement.Piece), before.holder(placement.Piece)).ID)
		}
	}
	for _, u := range slices.Concat(after.plan.Unplaced, before.plan.Unplaced) {
		pieces = append(pieces, u.Piece)
	}
	told, noun := map[PieceID]bool{}, cmp.Or(after.process().ordered, "piece")
	for _, id := range pieces {
		if !told[id] {
			if m, moved := after.demand().moved(id, before, strings.Join(causes, "; ")); moved {
				d.Moves = append(d.Moves, m)
			}
		}
		told[id] = true
	}
	d.Reprint = after.staleLabelsSince(before)
	d.Summary = fmt.Sprintf("%s changed, and %s moved.", counted(len(d.Changed), "layout"), counted(len(d.Moves), noun))
	return d
}

func (s *State) staleLabelsSince(before *State) []PieceID {
	uncut := func(s *State) []Layout {
		return slices.DeleteFunc(s.Plan().Layouts, func(l Layout) bool { return l.State == StatusCut })
	}
	return staleLabels(uncut(before), uncut(s), func(id PieceID) bool {
		printed := func(it Item) Item {
			it.Due, it.Rush, it.Sequence, it.Rejected, it.Broken = "", nil, nil, nil, 0
			it.Area, it.Tolerance, it.MinArea, it.MaxArea = 0, 0, 0, 0
			return it
		}
		return before.holder(id).order.Place != s.holder(id).order.Place || !reflect.DeepEqual(printed(before.holder(id).item()), printed(s.holder(id).item()))
	})
}

func (s *State) layoutOn(id StockID) Layout {
	if u := s.units[id]; u != nil && u.Layout != nil {
		return *u.Layout
	}
	return Layout{}
}

func (s byPiece) moved(id PieceID, before *State, cause string) (Move, bool) {
	from, to := before.placeOf(id), s.placeOf(id)
	was, is := before.pieces[id], s.pieces[id]
	sameStatus := was != nil && is != nil && was.Status == is.Status
	if from == to && (to.Stock != "" || sameStatus) {
		return Move{}, false
	}
	var what string
	switch {
	case is != nil && is.Status == StatusUnplaced:
		return s.unplacing(id, from.Stock), true
	case to.Stock == "":
		what = "left the plan"
	case from.Stock == "", to.Remake && !was.toStart():
		what = "is planned on " + string(to.Stock)
	case from.Stock == to.Stock:
		what = "moved within " + string(to.Stock)
	default:
		what = fmt.Sprintf("moved from %s to %s", from.Stock, to.Stock)
	}
	why := cmp.Or(ownReason(was, is, before.units[from.Stock], s.units[from.Stock], "it broke"), cause)
	return Move{id, from.Stock, to.Stock, fmt.Sprintf("%s %s, because %s.", id, what, why)}, true
}

func (s *State) unplacing(id PieceID, from StockID) Move {
	i := slices.IndexFunc(s.plan.Unplaced, func(u Unplaced) bool { return u.Piece == id })
	return Move{id, from, "", fmt.Sprintf("%s is unplaced: %s.", id, s.plan.Unplaced[i].Detail)}
}

// ownReason says what happened to the piece itself or to its unit, or returns "" if nothing did.
func ownReason(was, is *piece, wasOn, isOn *unit, broke string) string {
	switch {
	case is == nil:
		return ""
	case was == nil && is.Rank > is.order.Rank+int64(len(is.order.Pieces)):
		return "it was added to order " + string(is.order.ID)
	case was == nil:
		return "order " + string(is.order.ID) + " was placed"
	case is.Status == StatusCancelled && !is.order.Cancelled:
		return "its item was cancelled"
	case is.Status == StatusCancelled:
		return "its order was cancelled"
	case is.Item != was.Item:
		return "its item was changed"
	case was.Status == StatusCancelled:
		return "its cancellation was undone"
	case is.Breakages < was.Breakages:
		return "its breakage was undone"
	case isOn != nil && isOn.Status == StatusRemoved:
		return string(isOn.ID) + " was removed"
	case isOn != nil && !alike(isOn.Stock, wasOn.Stock):
		return string(isOn.ID) + " was corrected"
	case is.Breakages > was.Breakages:
		return broke
	case isOn != nil && isOn.Status == StatusScrapped:
		return string(isOn.ID) + " was scrapped"
	case isOn != nil && isOn.Reported > wasOn.Reported:
		return "a defect was found on " + string(isOn.ID)
	case is.item().IsRush() && !was.item().IsRush():
		return "its order became a rush order"
	case is.Sequence != was.Sequence:
		return "stack " + is.stack() + " was reordered"
	}
	return ""
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
