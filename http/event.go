package http

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/http/internal/request"
)

const (
	// heartbeat is how soon each side learns that the other has gone, and a revoked token's stream ends.
	heartbeat = 5 * time.Second
	// streamPause gathers the events of a busy moment into one read.
	streamPause = 20 * time.Millisecond
	// streamSpread, times the streams that are open, spreads their reads, which would otherwise all come at once and hold up terminals.
	streamSpread = time.Millisecond
	streamPage   = 200
)

func (s *Server) listEvents(c echo.Context) error {
	q := request.QueryOf(c)
	after, limit := q.Whole("after", 0, 0, math.MaxInt64), q.Limit()
	if err := q.Err(); err != nil {
		return err
	}
	events, err := s.store.Entries(c.Request().Context(), domain.LineID(q.Get("line")), after, limit)
	page := struct {
		Events []eventstore.Entry `json:"events"`
		Next   int64              `json:"next,omitzero"`
	}{Events: events}
	if len(events) > 0 {
		page.Next = events[len(events)-1].Position
	}
	return send(c, page, err)
}

// stream reads the log for one client, from its own position. Writers never wait for it.
type stream struct {
	*Server
	c     echo.Context
	line  domain.LineID
	after int64
	brief bool // without the events' data, and with a heartbeat that scripts can see
}

func (s *Server) streamEvents(c echo.Context) error {
	q := request.QueryOf(c)
	q.Set("Last-Event-ID", c.Request().Header.Get("Last-Event-ID"))
	after := q.Whole("Last-Event-ID", q.Whole("after", 0, 0, math.MaxInt64), 0, math.MaxInt64)
	st := stream{s, c, domain.LineID(q.Get("line")), after, q.Flag("brief")}
	if err := q.Err(); err != nil {
		return err
	}
	if head, err := s.store.Head(c.Request().Context()); err != nil {
		return err
	} else if after > head {
		return domain.Errorf(domain.Conflict, "the log ends at position %d, before %d; it was restored from a backup, so read everything again", head, after)
	}
	return s.holdOpen(c, func(ctx context.Context) error {
		c.Response().Header().Set(echo.HeaderContentType, "text/event-stream")
		c.Response().Header().Set("X-Accel-Buffering", "no") // for a proxy in front
		c.Response().WriteHeader(http.StatusOK)
		if ctx.Value(headKey{}) != nil {
			return nil
		}
		return st.follow(ctx)
	})
}

func (st *stream) follow(ctx context.Context) error {
	beats := time.NewTicker(heartbeat)
	defer beats.Stop()
	for open := st.send([]byte("retry: 1000\n\n")); open; {
		changed := st.store.Changed()
		events, err := st.store.Entries(ctx, st.line, st.after, streamPage)
		if err != nil {
			return err
		}
		if len(events) > 0 {
			open = st.mayRead() && st.send(st.frames(events))
			continue
		}
		select {
		case <-ctx.Done():
			return nil
		case <-changed:
			time.Sleep(streamPause + rand.N(time.Duration(st.streams.Load())*streamSpread+1))
		case <-beats.C:
			beat := ": alive\n\n"
			if st.brief {
				beat = "event: alive\ndata:\n\n"
			}
			open = st.mayRead() && st.send([]byte(beat))
		}
	}
	return nil
}

func (st *stream) frames(events []eventstore.Entry) (frames []byte) {
	for _, e := range events {
		if st.after = e.Position; st.brief {
			e.Data = json.RawMessage("{}")
		}
		data, _ := json.Marshal(e) // fails only for data that is not JSON, which an audit reports
		frames = fmt.Appendf(frames, "id: %d\ndata: %s\n\n", e.Position, data)
	}
	return frames
}

func (st *stream) mayRead() bool {
	_, err := st.authenticate(st.c, secretOf(st.c.Request()))
	return err == nil
}

// send reports whether the client is still there.
func (st *stream) send(data []byte) bool {
	st.allowWrite(st.c)
	_, err := st.c.Response().Write(data)
	return err == nil && http.NewResponseController(st.c.Response().Writer).Flush() == nil
}
