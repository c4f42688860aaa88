package domain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
)

// Story gathers what happened to one piece or stock unit, from a replay.
type Story struct {
	Episodes []Episode `json:"story"`

	// tell returns the words for an event, or "" if it is no part of the story.
	tell func(Event, *State) string
}

// Episode is one event, as it bears on the subject of a story.
type Episode struct {
	Position int64     `json:"position"`
	Type     string    `json:"type"`
	At       time.Time `json:"at"`
	Actor    string    `json:"actor"`
	Text     string    `json:"text"`
}

// Note takes the line's next event, and the state after it.
func (st *Story) Note(r Record, s *State) {
	if text := st.tell(r.Event, s); text != "" {
		st.Episodes = append(st.Episodes, Episode{r.Position, r.Type, r.At, r.Actor, text})
	}
}

// memory is what a story knew of its piece before an event.
type memory struct {
	piece
	place place
	part  PieceProgress // of an item that is ordered by area
}

// told is the part of a piece whose changes make its story.
type told struct {
	status                          Status
	stock                           StockID
	item, sequence, breakages, made int
}

func (p *piece) told() told { return told{p.Status, p.Stock, p.Item, p.Sequence, p.Breakages, p.Made} }

// PieceStory returns an empty story of a piece, or of a whole item that is ordered by area.
func PieceStory(id PieceID) *Story {
	var was memory
	return &Story{Episodes: []Episode{}, tell: func(event Event, s *State) string {
		is := s.holder(id)
		if is == nil {
			return ""
		}
		defer func() { was.piece = *is }()
		text := s.demand().tell(id, event, &was)
		if e, ok := event.(*orderChanged); ok && e.Order == is.order.ID && is.ID == id {
			return "its order was changed"
		}
		if was.ID == id && was.Item != is.Item && is.Status != StatusRemoved {
			if changes := itemChanges(is.order.Items[was.Item], is.order.Items[is.Item]); len(changes) > 0 {
				return "its item was changed: " + inWords(changes)
			}
		}
		return text
	}}
}

func (s byPiece) tell(id PieceID, event Event, was *memory) string {
	is, from := s.pieces[id], was.place
	was.place = s.placeOf(id)
	if was.told() == is.told() && from == was.place {
		return ""
	}
	return s.tellPiece(event, is, from, was.place)
}

func (s *State) tellPiece(event Event, is *piece, from, to place) string {
	switch e := event.(type) {
	case *orderPlaced:
		return "ordered in " + string(e.ID)
	case *itemsAdded:
		return "added to order " + string(e.Order)
	case *itemsChanged:
		if is != nil && is.Status == StatusRemoved {
			return "removed, since its item's quantity was lowered"
		}
		return "ordered, since its item was changed"
	case *itemsResequenced:
		return "given a new place in its stack"
	case *cancellationUndone:
		return "its cancellation was undone"
	case *finishUndone:
		return "the finish of " + string(e.Stock) + " was undone"
	case *scrapUndone:
		return "the scrapping of " + string(e.Stock) + " was undone"
	case *breakageUndone:
		return "its breakage was undone"
	case *stockRemoved:
		return "stock " + string(e.Stock) + ", which it was on, was removed"
	case *removalUndone:
		return "the removal of stock " + string(e.Stock) + " was undone"
	case *orderCancelled, *itemsCancelled:
		return "cancelled"
	case *stackReordered:
		return "given a new place in stack " + e.Stack
	case *unitStarted:
		return "started on " + string(e.Stock)
	case *unitReleased:
		return "its start on " + string(e.Stock) + " was taken back"
	case *unitFinished:
		return cmp.Or(s.process().finished, "cut from") + " " + string(e.Stock)
	case *unitScrapped:
		return string(e.Stock) + ", which it was on, was scrapped"
	case *pieceBroken:
		if e.Unwanted {
			return "reported broken, and not made again, since it is cancelled"
		}
		return "reported broken" + e.inWords()
	case *planPublished:
		return s.tellPlanning(e, is, from, to)
	}
	return ""
}

func (s *State) tellPlanning(e *planPublished, is *piece, from, to place) string {
	what := fmt.Sprintf("moved from %s to %s", from.Stock, to.Stock)
	switch {
	case to.Stock == "":
		what = "left unplaced"
		for _, u := range s.plan.Unplaced {
			if u.Piece == is.ID {
				what += " (" + u.Detail + ")"
			}
		}
	case from.Stock == "" && to.Remake:
		what = "its remake was planned on " + string(to.Stock)
	case from.Stock == "":
		what = "planned on " + string(to.Stock)
	case from.Stock == to.Stock:
		what = "moved within " + string(to.Stock)
	}
	return fmt.Sprintf("%s in version %d, because %s", what, e.Version, e.Cause)
}

// UnitStory returns an empty story of a stock unit.
func UnitStory(id StockID) *Story {
	var was unit
	return &Story{Episodes: []Episode{}, tell: func(event Event, s *State) string {
		is := s.units[id]
		if is == nil {
			if e, ok := event.(*unitScrapped); ok && e.Stock == id {
				return "scrapped" // the state has already dropped it
			}
			return ""
		}
		defer func() { was = *is }()
		text := tellUnit(event, &was, is)
		switch {
		case was.ID != "":
			return text
		case text != "":
			return "received, and " + text
		case is.Remnant:
			return "received as a remnant"
		}
		return "received"
	}}
}

func tellUnit(event Event, was, is *unit) string {
	switch e := event.(type) {
	case *defectReported:
		if e.Stock == is.ID {
			return fmt.Sprintf("defect %s was reported at %s, %s", e.ID, e.X, e.Y)
		}
	case *defectWithdrawn:
		if e.Stock == is.ID {
			return fmt.Sprintf("defect %s was withdrawn", e.ID)
		}
	case *stockRescheduled:
		if e.Stock == is.ID {
			return "made available from " + string(cmp.Or(e.Available, "now"))
		}
	case *pieceBroken:
		if e.Stock == is.ID {
			return "piece " + string(e.Piece) + " was reported broken"
		}
	case *breakageUndone:
		if e.Stock == is.ID {
			return "the breakage of " + string(e.Piece) + " was undone"
		}
	case *stockCorrected:
		if slices.Contains(e.Units, is.ID) {
			return "corrected: " + strings.Join(e.Fields, ", ")
		}
	case *layoutPinned, *layoutUnpinned:
		if is.Pinned != was.Pinned {
			return map[bool]string{true: "pinned", false: "unpinned"}[is.Pinned]
		}
	case *planPublished:
		if is.Layout != was.Layout && is.Layout == nil {
			return fmt.Sprintf("left the plan in version %d, because %s", e.Version, e.Cause)
		} else if is.Layout != was.Layout {
			return fmt.Sprintf("laid out with %s in version %d, because %s", counted(len(is.Layout.Placements), "piece"), e.Version, e.Cause)
		}
	}
	switch {
	case was.Status == is.Status, was.ID == "":
		return ""
	case was.Status == StatusCut:
		return "its finish was undone"
	case was.Status == StatusScrapped:
		return "its scrapping was undone"
	case was.Status == StatusRemoved && was.Position == is.Position:
		return "its removal was undone"
	case is.Status == StatusAvailable && was.Position == is.Position:
		return "its start was taken back"
	case is.Status == StatusAvailable:
		return "received"
	case is.Status == StatusStarted && is.StartedBy != "":
		return "started; machine " + is.StartedBy
	case is.Status == StatusStarted && is.AheadOf != "":
		return "started out of turn"
	}
	return string(is.Status)
}
