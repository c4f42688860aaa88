// Package http serves the API and the pages. Its handlers only translate:
// package domain decides, and package eventstore records.
package http

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/go-playground/validator/v10"
	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/base/trouble"
	"github.com/cutplan/cutplan/jobs"
)

const (
	headerTimeout = 10 * time.Second
	// ioTimeout bounds the reading of a request, and each write of its answer.
	ioTimeout       = time.Minute
	idleTimeout     = 2 * time.Minute
	shutdownTimeout = 5 * time.Second
	maxHeaderBytes  = 64 << 10

	// DefaultRate is the number of requests a second that one client may keep up.
	DefaultRate = 5000
)

// Config tunes a [Server]. The zero value is ready to use.
type Config struct {
	Logger *slog.Logger
	// Rate is the number of requests a second that one token, or one address with none, may keep up.
	Rate int
	// Font prints the letters that the font of the PDFs lacks.
	Font formats.Font
	// TrustProxy serves what a proxy passes on though the database has no token, because the proxy signs people in.
	TrustProxy bool
	// Troubles, if set, holds what is failing in the background, for the pages and the metrics.
	Troubles *trouble.Board
}

// Server is the API and the pages over one store.
type Server struct {
	store      *eventstore.Store
	runner     *jobs.Runner
	log        *slog.Logger
	echo       *echo.Echo
	validate   *validator.Validate
	metrics    *metrics
	limits     limits
	load       *load
	troubles   *trouble.Board
	font       formats.Font
	ioTimeout  time.Duration
	trustProxy bool

	guarded atomic.Bool   // the database has had a token; it then always needs one
	streams atomic.Int64  // requests that stay open
	closing chan struct{} // ends the open requests, which a shutdown would otherwise wait for
}

// New returns a server. The runner must be serving, for runs to be made.
func New(store *eventstore.Store, runner *jobs.Runner, config Config) *Server {
	s := &Server{
		store: store, runner: runner, log: config.Logger, echo: echo.New(), validate: newValidator(),
		limits: newLimits(config.Rate), load: newLoad(), troubles: config.Troubles,
		font: config.Font, ioTimeout: ioTimeout, trustProxy: config.TrustProxy, closing: make(chan struct{}),
	}
	if s.log == nil {
		s.log = slog.New(slog.DiscardHandler)
	}
	s.metrics = newMetrics(s)
	s.echo.HTTPErrorHandler = s.sendError
	s.echo.IPExtractor = echo.ExtractIPDirect()
	s.echo.Pre(keepEscapes)
	s.echo.Use(s.observe, s.load.carry, secureHeaders, s.refuseForeign)
	s.route()
	return s
}

// ServeHTTP answers one request.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	// A HEAD is routed like a GET. net/http goes by the original request, and so still sends no body.
	if r.Method == http.MethodHead {
		r = r.Clone(context.WithValue(r.Context(), headKey{}, true))
		r.Method = http.MethodGet
	}
	s.echo.ServeHTTP(w, r)
}

type headKey struct{}

// Serve answers requests until ctx ends, and then lets those under way finish.
// While the database has never had a token, it refuses any address but loopback.
func (s *Server) Serve(ctx context.Context, l net.Listener) error {
	defer l.Close()
	if err := s.CheckAddress(ctx, l.Addr()); err != nil {
		return err
	}
	server := &http.Server{
		Handler: s, ReadHeaderTimeout: headerTimeout, ReadTimeout: s.ioTimeout, WriteTimeout: s.ioTimeout,
		IdleTimeout: idleTimeout, MaxHeaderBytes: maxHeaderBytes, ErrorLog: slog.NewLogLogger(s.log.Handler(), slog.LevelWarn),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(l) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	close(s.closing)
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownTimeout)
	defer cancel()
	if err := server.Shutdown(grace); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close()
}

func (s *Server) health(c echo.Context) error {
	if err := s.store.Check(c.Request().Context()); err != nil {
		return err
	}
	return c.JSON(http.StatusOK, map[string]string{"status": "ok"})
}
