package http

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"
	"github.com/labstack/echo/v4/middleware"
	"golang.org/x/time/rate"
)

const (
	maxBodyBytes   = 16 << 20
	maxUploadBytes = 64 << 20
	maxKeyBytes    = 200
	maxStreams     = 1000
	// burstSeconds is how much of its rate a client may spend at once.
	burstSeconds = 10
	// strangerRate is the failed sign-ins a second that one address may make.
	strangerRate = 10
)

type limits struct {
	rate               int
	clients, strangers *middleware.RateLimiterMemoryStore
}

func newLimits(perSecond int) limits {
	store := func(perSecond int) *middleware.RateLimiterMemoryStore {
		return middleware.NewRateLimiterMemoryStoreWithConfig(middleware.RateLimiterMemoryStoreConfig{Rate: rate.Limit(perSecond), Burst: burstSeconds * perSecond})
	}
	perSecond = cmp.Or(perSecond, DefaultRate)
	return limits{perSecond, store(perSecond), store(strangerRate)}
}

func (l limits) admit(client string) error {
	if ok, _ := l.clients.Allow(client); !ok {
		return echo.NewHTTPError(http.StatusTooManyRequests, fmt.Sprintf("the limit is %d requests a second", l.rate))
	}
	return nil
}

func (l limits) noteStranger(address string) error {
	if ok, _ := l.strangers.Allow(address); !ok {
		return echo.NewHTTPError(http.StatusTooManyRequests, "too many requests have come with no valid token")
	}
	return nil
}

// holdOpen runs a handler that may take any time. Its context ends when the server shuts down.
func (s *Server) holdOpen(c echo.Context, handle func(context.Context) error) error {
	defer s.streams.Add(-1)
	if s.streams.Add(1) > maxStreams {
		return echo.NewHTTPError(http.StatusTooManyRequests, fmt.Sprintf("the limit of %d open streams and waiting requests is reached", maxStreams))
	}
	ctx, cancel := context.WithCancel(c.Request().Context())
	defer cancel()
	go func() {
		select {
		case <-s.closing:
			cancel()
		case <-ctx.Done():
		}
	}()
	// A deadline that passes would end the request's context or, over HTTP/2, reset its stream.
	control := http.NewResponseController(c.Response().Writer)
	_, _ = control.SetReadDeadline(time.Time{}), control.SetWriteDeadline(time.Time{})
	defer s.allowWrite(c)
	return handle(ctx)
}

// allowWrite gives the next write its full time. Where deadlines are not supported, none is set.
func (s *Server) allowWrite(c echo.Context) {
	_ = http.NewResponseController(c.Response().Writer).SetWriteDeadline(time.Now().Add(s.ioTimeout))
}

// allowTime gives a request its full time again, and some more. A deadline that passes would end its context.
func (s *Server) allowTime(c echo.Context, more time.Duration) {
	control, deadline := http.NewResponseController(c.Response().Writer), time.Now().Add(s.ioTimeout+more)
	_, _ = control.SetReadDeadline(deadline), control.SetWriteDeadline(deadline)
}
