package http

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
	"orders":   strings.Fields("OrderPlaced OrderChanged OrderCancelled ItemsAdded ItemsChanged ItemsResequenced ItemsCancelled CancellationUndone StackReordered"),
	"stock":    strings.Fields("StockReceived StockRescheduled StockCorrected StockRemoved RemovalUndone"),
	"floor":    strings.Fields("UnitStarted UnitReleased UnitFinished FinishUndone UnitScrapped ScrapUndone PieceBroken BreakageUndone DefectReported DefectWithdrawn"),
	"plans":    strings.Fields("PlanPublished LayoutPinned LayoutUnpinned"),
	"settings": strings.Fields("LineDefined LineArchived LineRestored"),
	"runs":     strings.Fields("RunRequested RunStarted RunEnded PlanConfirmed"),
}

type logEntry struct {
	domain.Episode
	// Undoable says that the request's token could take it back now.
	Undoable bool `json:"undoable"`

	subject string
}

type logView struct {
	Entries []logEntry `json:"entries"`
	Next    int64      `json:"next,omitzero"`
}

// logQueryOf reads the log's filters. With no topic, it leaves out only the runs.
func logQueryOf(c echo.Context, limit int64) (eventstore.LogQuery, error) {
	q := queryOf(c)
	lq := eventstore.LogQuery{
		Line: lineOf(c), Before: q.whole("after", 0, 0, math.MaxInt64), Limit: int(q.whole("limit", limit, 1, maxPage)),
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

func (s *Server) readLog(c echo.Context, q eventstore.LogQuery) (v logView, err error) {
	records, next, err := s.store.Log(c.Request().Context(), q)
	if err != nil {
		return v, err
	}
	v = logView{make([]logEntry, len(records)), next}
	return v, s.read(c, func(state *domain.State) error {
		for i, r := range records {
			v.Entries[i] = logEntry{Episode: domain.Episode{Position: r.Position, Type: r.Type, At: r.At, Actor: r.Actor, Text: r.Summary()}, subject: r.Subject()}
			if tokenOf(c).Role.MayUndo(r, time.Now()) && !state.Archived() {
				_, err := state.Undo(r)
				v.Entries[i].Undoable = err == nil
			}
		}
		return nil
	})
}

func (s *Server) getLog(c echo.Context) error {
	q, err := logQueryOf(c, defaultPage)
	if err != nil {
		return err
	}
	v, err := s.readLog(c, q)
	return send(c, v, err)
}
