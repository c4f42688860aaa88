package domain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Diff is what moved between two versions of a plan.
type Diff struct {
	From    Version `json:"from"`
	To      Version `json:"to"`
	Summary string  `json:"summary"`
	// Causes holds those of the versions in between, the later of the two included.
	Causes []string `json:"causes"`
	// Changed holds the units whose layouts are new, different or gone.
	Changed []StockID `json:"changed"`
	Moves   []Move    `json:"moves"`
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
	if p := s.pieces[id]; p != nil && s.units[p.Stock] != nil {
		placements := s.units[p.Stock].Layout.Placements
		return place{p.Stock, placements[slices.IndexFunc(placements, func(pl Placement) bool { return pl.Piece == id })]}
	}
	return place{}
}

// Compare says what moved between two states of a line, given the causes of the versions between them.
func Compare(before, after *State, causes []string) Diff {
	d := Diff{From: before.plan.Version, To: after.plan.Version, Causes: orEmpty(causes), Changed: []StockID{}, Moves: []Move{}}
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
			pieces = append(pieces, placement.Piece)
		}
	}
	for _, u := range slices.Concat(after.plan.Unplaced, before.plan.Unplaced) {
		pieces = append(pieces, u.Piece)
	}
	told := map[PieceID]bool{}
	for _, id := range pieces {
		if m, moved := moveOf(id, before, after, strings.Join(causes, "; ")); moved && !told[id] {
			told[id], d.Moves = true, append(d.Moves, m)
		}
	}
	d.Summary = fmt.Sprintf("%s changed, and %s moved.", counted(len(d.Changed), "layout"), counted(len(d.Moves), "piece"))
	return d
}

func (s *State) layoutOn(id StockID) Layout {
	if u := s.units[id]; u != nil && u.Layout != nil {
		return *u.Layout
	}
	return Layout{}
}

func moveOf(id PieceID, before, after *State, cause string) (Move, bool) {
	from, to := before.placeOf(id), after.placeOf(id)
	was, is := before.pieces[id], after.pieces[id]
	if from == to && was != nil && is != nil && (to.Stock != "" || was.Status == is.Status) {
		return Move{}, false
	}
	var what string
	switch {
	case is != nil && is.Status == StatusUnplaced:
		i := slices.IndexFunc(after.plan.Unplaced, func(u Unplaced) bool { return u.Piece == id })
		return Move{id, from.Stock, "", fmt.Sprintf("%s is unplaced: %s.", id, after.plan.Unplaced[i].Detail)}, true
	case to.Stock == "":
		what = "left the plan"
	case from.Stock == "", to.Remake && !was.toStart():
		what = "is planned on " + string(to.Stock)
	case from.Stock == to.Stock:
		what = "moved within " + string(to.Stock)
	default:
		what = fmt.Sprintf("moved from %s to %s", from.Stock, to.Stock)
	}
	why := cmp.Or(ownReason(was, is, before.units[from.Stock], after.units[from.Stock]), cause)
	return Move{id, from.Stock, to.Stock, fmt.Sprintf("%s %s, because %s.", id, what, why)}, true
}

// ownReason returns what befell the piece itself, or its unit, if anything did.
func ownReason(was, is *piece, wasOn, isOn *unit) string {
	switch {
	case is == nil:
		return ""
	case was == nil:
		return "order " + string(is.order.ID) + " was placed"
	case is.Status == StatusCancelled:
		return "its order was cancelled"
	case is.Breakages > was.Breakages:
		return "it broke"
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
