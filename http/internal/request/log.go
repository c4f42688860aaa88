package request

import (
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
)

// topics sorts the types of event, for the log's filter.
var topics = map[string][]string{
	"orders":   strings.Fields("OrderPlaced OrderChanged OrderCancelled OrderCompleted ItemsAdded ItemsChanged ItemsResequenced ItemsCancelled CancellationUndone StackReordered"),
	"stock":    strings.Fields("StockReceived StockRescheduled StockCorrected StockRemoved RemovalUndone"),
	"floor":    strings.Fields("UnitStarted UnitReleased UnitFinished FinishUndone UnitScrapped ScrapUndone PieceBroken BreakageUndone DefectReported DefectWithdrawn"),
	"plans":    strings.Fields("PlanPublished PlanEdited EditUndone LayoutPinned LayoutUnpinned"),
	"settings": strings.Fields("LineDefined ColumnsMapped LineArchived LineRestored"),
	"runs":     strings.Fields("RunRequested RunStarted RunEnded PlanConfirmed"),
}

// LogEntry is an event in words.
type LogEntry struct {
	domain.Episode
	// Undoable says that the request's token could take it back now.
	Undoable bool `json:"undoable"`
	// Changes holds the values that the event overwrote. Text is Summary followed by these changes.
	Changes []domain.FieldChange `json:"changes,omitempty"`
	Summary string               `json:"-"`
}

// LogPage is a part of a line's log, with the cursor of the next.
type LogPage struct {
	Entries []LogEntry `json:"entries"`
	Next    int64      `json:"next,omitzero"`
}

// LogQuery reads the log's filters. With no topic, it leaves out only the runs.
func LogQuery(c echo.Context, limit int64) (eventstore.LogQuery, error) {
	q := QueryOf(c)
	lq := eventstore.LogQuery{
		Line: Line(c), Before: q.Whole("after", 0, 0, math.MaxInt64), Limit: int(q.Whole("limit", limit, 1, maxLimit)),
		Actor: q.Get("actor"), Order: domain.OrderID(q.Get("order")), Text: q.Get("text"),
	}
	for topic, types := range topics {
		if topic == q.Get("topic") || q.Get("topic") == "" && topic != "runs" {
			lq.Types = append(lq.Types, types...)
		}
	}
	if lq.Types == nil {
		q.Addf("topic", "%.40q is not one of %s", q.Get("topic"), strings.Join(slices.Sorted(maps.Keys(topics)), ", "))
	}
	return lq, q.Err()
}

// Log returns the entries that a query asks for.
func Log(c echo.Context, store *eventstore.Store, q eventstore.LogQuery) (v LogPage, err error) {
	records, next, err := store.Log(c.Request().Context(), q)
	if err != nil {
		return v, err
	}
	v = LogPage{make([]LogEntry, len(records)), next}
	return v, Read(c, store, func(state *domain.State) error {
		for i, r := range records {
			entry := LogEntry{Episode: domain.Episode{Position: r.Position, Type: r.Type, At: r.At, Actor: r.Actor, Text: r.Summary()}, Undoable: MayUndo(c, state, r)}
			entry.Summary, entry.Changes = entry.Text, r.FieldChanges()
			for _, change := range entry.Changes {
				entry.Text += "; " + change.String()
			}
			v.Entries[i] = entry
		}
		return nil
	})
}

// MayUndo reports whether the request's token could take an event back now.
func MayUndo(c echo.Context, state *domain.State, r domain.Record) bool {
	if !Token(c).Role.MayUndo(r, time.Now()) || state.Archived() {
		return false
	}
	_, err := state.Undo(r)
	return err == nil
}
