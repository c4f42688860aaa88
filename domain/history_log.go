package domain

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/cutplan/cutplan/internal/base/fault"
)

// Summary says in a few words what the event did.
func (r Record) Summary() string {
	return cmp.Or(tellOfOrders(r.Event), tellOfStock(r.Event), tellOfFloor(r.Event), tellOfPlans(r.Event), r.Type)
}

// few lists the first of some ids.
func few[ID ~string](ids []ID) string {
	if len(ids) > maxCauses {
		return fmt.Sprintf("%s and %d more", fault.List(ids[:maxCauses]), len(ids)-maxCauses)
	}
	return fault.List(ids)
}

func fewItems(items []Item) string {
	ids := make([]PieceID, len(items))
	for i, it := range items {
		ids[i] = it.ID
	}
	return few(ids)
}

func tellOfOrders(event Event) string {
	switch e := event.(type) {
	case *orderPlaced:
		return fmt.Sprintf("placed order %s: %s, %s", e.ID, counted(len(e.Items), "item"), counted(e.count(), "piece"))
	case *orderChanged:
		if e.Changes != nil {
			return "changed order " + string(e.Order)
		}
		return fmt.Sprintf("changed order %s: %s, due %s", e.Order, map[bool]string{true: "rush", false: "no rush"}[e.Rush], cmp.Or(e.Due, "at no date"))
	case *orderCompleted:
		return "completed order " + string(e.Order)
	case *orderCancelled:
		return "cancelled order " + string(e.Order)
	case *itemsAdded:
		return fmt.Sprintf("added to order %s: %s", e.Order, fewItems(e.Items))
	case *itemsChanged:
		it := e.Items[0]
		isRectangle := it.Outline == nil && it.Height > BarHeight && it.Length == 0
		if len(e.Items) == 1 && e.Changes == nil && isRectangle { // an event from before format 3, which does not say what changed
			return fmt.Sprintf("changed item %s of order %s: now %d of %s x %s", it.ID, e.Order, piecesOf(it), it.Width, it.Height)
		}
		return fmt.Sprintf("changed in order %s: %s", e.Order, fewItems(e.Items))
	case *itemsResequenced:
		return "gave the items of order " + string(e.Order) + " new places in their stack"
	case *itemsCancelled:
		return fmt.Sprintf("cancelled in order %s: %s", e.Order, few(e.Items))
	case *cancellationUndone:
		return "undid a cancellation in order " + string(e.Order)
	case *stackReordered:
		return "reordered stack " + e.Stack
	}
	return ""
}

func tellOfStock(event Event) string {
	switch e := event.(type) {
	case *stockReceived:
		ids := make([]StockID, len(e.Stock))
		for i, s := range e.Stock {
			ids[i] = s.ID
		}
		return "received stock " + few(ids)
	case *stockRescheduled:
		return fmt.Sprintf("made %s available from %s", e.Stock, cmp.Or(e.Available, "now"))
	case *stockCorrected:
		if e.Changes != nil {
			return "corrected stock " + string(e.Stock)
		}
		return fmt.Sprintf("corrected stock %s: %s", e.Stock, strings.Join(e.Fields, ", "))
	case *stockRemoved:
		return "removed stock " + few(e.Units)
	case *removalUndone:
		return "undid the removal of stock " + string(e.Stock)
	case *defectReported:
		return fmt.Sprintf("reported a defect on %s, at %s, %s", e.Stock, e.X, e.Y)
	case *defectWithdrawn:
		return fmt.Sprintf("withdrew defect %s of %s", e.ID, e.Stock)
	}
	return ""
}

func tellOfFloor(event Event) string {
	inBook := func(b inBook) string {
		if b.Book == nil {
			return ""
		}
		return fmt.Sprintf(", in a book of %d", len(b.Book))
	}
	switch e := event.(type) {
	case *unitStarted:
		if e.Machine != "" {
			return "started " + string(e.Stock) + inBook(e.inBook) + "; machine " + e.Machine
		} else if e.Ahead {
			return "started " + string(e.Stock) + " out of turn" + inBook(e.inBook)
		}
		return "started " + string(e.Stock) + inBook(e.inBook)
	case *unitReleased:
		return "took back the start of " + string(e.Stock)
	case *unitFinished:
		return "finished " + string(e.Stock) + inBook(e.inBook)
	case *finishUndone:
		return "undid the finish of " + string(e.Stock)
	case *unitScrapped:
		return "scrapped " + string(e.Stock)
	case *scrapUndone:
		return "undid the scrapping of " + string(e.Stock)
	case *pieceBroken:
		return fmt.Sprintf("reported %s broken, on %s", e.Piece, e.Stock) + e.inWords()
	case *breakageUndone:
		return "undid the breakage of " + string(e.Piece)
	}
	return ""
}

func tellOfPlans(event Event) string {
	switch e := event.(type) {
	case *lineDefined:
		return "saved the settings"
	case *columnsMapped:
		return "said what the columns of a list mean"
	case *lineArchived:
		return "archived the line"
	case *layoutPinned:
		return "pinned the layout of " + string(e.Stock)
	case *layoutUnpinned:
		return "unpinned the layout of " + string(e.Stock)
	case *planEdited:
		return e.inWords()
	case *editUndone:
		return "undid the edit of " + string(e.Stock)
	case *planPublished:
		return fmt.Sprintf("published version %d, because %s", e.Version, e.Cause)
	case *lineRestored:
		return "restored the database from a backup"
	case *planConfirmed:
		return fmt.Sprintf("found that version %d still stands", e.Version)
	case *runRequested:
		return fmt.Sprintf("asked for run %s, %s", e.Run, e.Mode)
	case *runStarted:
		return "began run " + string(e.Run)
	case *runEnded:
		return strings.TrimSuffix(fmt.Sprintf("ended run %s as %s: %s", e.Run, e.State, e.Error), ": ")
	}
	return ""
}

// Subject returns the id of the piece or the unit that an event of the floor is about, or nothing for any other.
func (r Record) Subject() string {
	switch e := r.Event.(type) {
	case *unitStarted:
		return string(cmp.Or(e.first(), e.Stock))
	case *unitFinished:
		return string(cmp.Or(e.first(), e.Stock))
	case *unitScrapped:
		return string(e.Stock)
	case *defectReported:
		return string(e.Stock)
	case *pieceBroken:
		return string(e.Piece)
	}
	return ""
}
