package http

import (
	"context"
	"net/http"
	"runtime"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/labstack/echo/v4"
	"golang.org/x/sync/semaphore"

	"github.com/cutplan/cutplan/formats"
)

// Work is counted in quarters of a core. A search that ends by the clock counts as light, since several such can share a core.
const (
	lightWork, heavyWork = 1, 4
	// maxCores bounds the requests that work at once, and so their memory, on a large machine.
	maxCores = 4

	maxWaiting = 1000
	maxWait    = 30 * time.Second

	// maxCarried bounds the bodies of all the requests and answers that are on their way. Small ones do not count.
	maxCarried, smallBody = 192 << 20, 64 << 10
)

var errBusy = echo.NewHTTPError(http.StatusTooManyRequests, "the server is busy with other large requests; try again in a moment")

// load bounds the work and the memory of all requests together. What a terminal needs is small, and so never waits here.
type load struct {
	work, bytes *semaphore.Weighted
	// kinds holds a semaphore for each kind of request. It admits only share of the work, so that a flood of one kind leaves room for the others.
	kinds   sync.Map
	share   int64
	waiting atomic.Int64
	maxWait time.Duration
}

func newLoad() *load {
	work := int64(heavyWork * min(max(runtime.NumCPU(), 2), maxCores))
	return &load{work: semaphore.NewWeighted(work), bytes: semaphore.NewWeighted(maxCarried), share: work - 2*lightWork, maxWait: maxWait}
}

// burden is the part of the load that one request holds.
type burden struct {
	http.ResponseWriter
	*load
	carried int64
	// endWork is set while the request has a turn to work.
	endWork func()
}

const burdenKey = "burden"

func burdenOf(c echo.Context) *burden { return c.Get(burdenKey).(*burden) }

// carry frees whatever a request still holds when it ends.
func (l *load) carry(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		b := &burden{ResponseWriter: c.Response().Writer, load: l}
		c.Set(burdenKey, b)
		defer b.free()
		return next(c)
	}
}

func (b *burden) free() {
	b.bytes.Release(b.carried)
	b.carried = 0
	b.endTurn()
}

func (b *burden) endTurn() {
	if b.endWork != nil {
		b.endWork()
		b.endWork = nil
	}
}

// wait takes from each of some semaphores in turn, all or none.
func (l *load) wait(ctx context.Context, n int64, from ...*semaphore.Weighted) error {
	defer l.waiting.Add(-1)
	if l.waiting.Add(1) > maxWaiting {
		return errBusy
	}
	patience, cancel := context.WithTimeoutCause(ctx, l.maxWait, errBusy)
	defer cancel()
	for i, room := range from {
		if room.Acquire(patience, n) != nil {
			for _, taken := range from[:i] {
				taken.Release(n)
			}
			return context.Cause(patience)
		}
	}
	return nil
}

// take waits for room for a request's body.
func (b *burden) take(ctx context.Context, size int64) error {
	err := b.wait(ctx, size, b.bytes)
	if err == nil {
		b.carried += size
	}
	return err
}

// begin waits for a turn to work.
func (b *burden) begin(ctx context.Context, kind string, weight int64) error {
	found, _ := b.kinds.LoadOrStore(kind, semaphore.NewWeighted(b.share))
	own := found.(*semaphore.Weighted)
	err := b.wait(ctx, weight, own, b.work)
	if err == nil {
		b.endWork = func() { b.work.Release(weight); own.Release(weight) }
	}
	return err
}

// Write ends the request's turn once its answer is made, so that a slow client holds up no work. A large
// answer must first find room among the bytes that are carried, and otherwise keeps the turn.
func (b *burden) Write(data []byte) (int, error) {
	size, _ := strconv.ParseInt(b.Header().Get(echo.HeaderContentLength), 10, 64)
	if size = max(size, int64(len(data))); size <= smallBody {
		b.endTurn()
	} else if b.endWork != nil && b.bytes.TryAcquire(size) {
		b.carried += size
		b.endTurn()
	}
	return b.ResponseWriter.Write(data)
}

// Unwrap lets [http.ResponseController] reach the connection.
func (b *burden) Unwrap() http.ResponseWriter { return b.ResponseWriter }

// bounded makes a route's requests take turns with all other work. A body is read first, since that may be slow.
func (s *Server) bounded(weight int64, bodyLimit int64) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			data, err := bodyUpTo(c, bodyLimit)
			if err != nil {
				return err
			}
			b, own := burdenOf(c), weight
			if len(data) > smallBody {
				own = heavyWork
			}
			s.allowTime(c, maxWait)
			kind := c.Path()
			if _, err := formats.Named(c.QueryParam("format")); err == nil {
				kind += c.QueryParam("format")
			}
			if err := b.begin(c.Request().Context(), kind, own); err != nil {
				return err
			}
			s.allowTime(c, 0)
			c.Response().Writer = b
			return next(c)
		}
	}
}
