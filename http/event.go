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

// interestOf reads which events a request wants.
func interestOf(q *request.Query) eventstore.Interest {
	types, err := domain.EventTypes(q.Get("type"))
	if err != nil {
		q.Addf("type", "%v", err)
	}
	return eventstore.Interest{Line: domain.LineID(q.Get("line")), Types: types, Brief: q.Flag("brief")}
}

func (s *Server) listEvents(c echo.Context) error {
	q := request.QueryOf(c)
	after, limit, interest := q.Whole("after", 0, 0, math.MaxInt64), q.Limit(), interestOf(q)
	if err := q.Err(); err != nil {
		return err
	}
	events, err := s.store.Follower(after, interest).Events(c.Request().Context(), limit)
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
	log   *eventstore.Follower
	brief bool // without the events' data, and with a heartbeat that scripts can see
}

func (s *Server) streamEvents(c echo.Context) error {
	q := request.QueryOf(c)
	q.Set("Last-Event-ID", c.Request().Header.Get("Last-Event-ID"))
	after := q.Whole("Last-Event-ID", q.Whole("after", 0, 0, math.MaxInt64), 0, math.MaxInt64)
	interest := interestOf(q)
	st := stream{s, c, s.store.Follower(after, interest), interest.Brief}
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
		frames, err := st.frames(ctx)
		if err != nil {
			return err
		}
		if frames != nil {
			open = st.mayRead() && st.send(frames)
			continue
		}
		select {
		case <-ctx.Done():
			return nil
		case <-st.log.News():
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

// frames returns the next events as they are sent. Their data can be large, so it counts toward the server's load until the next call.
func (st *stream) frames(ctx context.Context) (frames []byte, err error) {
	b := burdenOf(st.c)
	if b.free(); !st.brief {
		if err := b.begin(ctx, st.c.Path(), lightWork); err != nil {
			return nil, err
		}
		defer b.endTurn()
	}
	events, err := st.log.Events(ctx, streamPage)
	for _, e := range events {
		data, _ := json.Marshal(e) // fails only for data that is not JSON, which an audit reports
		frames = fmt.Appendf(frames, "id: %d\ndata: %s\n\n", e.Position, data)
	}
	if err == nil && len(frames) > smallBody {
		err = b.take(ctx, min(int64(len(frames)), maxCarried))
	}
	return frames, err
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
