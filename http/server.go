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

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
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
}

// Server is the API and the pages over one store.
type Server struct {
	store    *eventstore.Store
	runner   *jobs.Runner
	log      *slog.Logger
	echo     *echo.Echo
	validate *validator.Validate
	metrics  *metrics
	limits   limits

	guarded atomic.Bool   // the database has had a token, which is for ever
	streams atomic.Int64  // requests that stay open
	closing chan struct{} // ends those, which a shutdown would otherwise wait for
}

// New returns a server. The runner must be serving, for runs to be made.
func New(store *eventstore.Store, runner *jobs.Runner, config Config) *Server {
	s := &Server{
		store: store, runner: runner, log: config.Logger, echo: echo.New(), validate: newValidator(),
		limits: newLimits(config.Rate), closing: make(chan struct{}),
	}
	if s.log == nil {
		s.log = slog.New(slog.DiscardHandler)
	}
	s.metrics = newMetrics(s)
	s.echo.HTTPErrorHandler = s.sendError
	s.echo.IPExtractor = echo.ExtractIPDirect()
	s.echo.Pre(keepEscapes)
	s.echo.Use(s.observe, secureHeaders, s.refuseForeign)
	s.route()
	return s
}

func (s *Server) route() {
	auditor, terminal, planner := s.allow(domain.Auditor), s.allow(domain.Terminal), s.allow(domain.Planner)
	const api, line = "/api/v1", "/api/v1/lines/:line"
	e := s.echo

	e.GET(api+"/lines", s.listLines, auditor)
	e.GET(line, s.getLine, auditor)
	e.PUT(line, s.putLine, planner)
	e.DELETE(line, s.archiveLine, planner)
	e.POST(line+"/events/:position/undo", s.undoEvent, terminal)
	e.POST(line+"/imports", s.importFiles, planner)

	e.GET(line+"/orders", s.listOrders, auditor)
	e.POST(line+"/orders", s.placeOrder, planner)
	e.GET(line+"/orders/:id", s.getOrder, auditor)
	e.PATCH(line+"/orders/:id", s.changeOrder, planner)
	e.POST(line+"/orders/:id/cancel", s.cancelOrder, planner)
	e.POST(line+"/orders/:id/items", s.addItems, planner)
	e.PATCH(line+"/orders/:id/items/:item", s.changeItem, planner)
	e.GET(line+"/stacks/:id", s.getStack, auditor)
	e.PUT(line+"/stacks/:id", s.reorderStack, planner)
	e.GET(line+"/pieces/:id", s.getPiece, auditor)
	e.GET(line+"/pieces/:id/story", s.getPieceStory, auditor)
	e.POST(line+"/pieces/:id/breakage", s.reportBreakage, terminal)

	e.GET(line+"/stock", s.listStock, auditor)
	e.POST(line+"/stock", s.receiveStock, planner)
	e.GET(line+"/stock/:id", s.getUnit, auditor)
	e.PATCH(line+"/stock/:id", s.correctStock, planner)
	e.DELETE(line+"/stock/:id", s.removeStock, planner)
	e.GET(line+"/stock/:id/story", s.getUnitStory, auditor)
	e.POST(line+"/stock/:id/defects", s.reportDefect, terminal)
	e.DELETE(line+"/stock/:id/defects/:defect", s.withdrawDefect, terminal)
	e.POST(line+"/stock/:id/pin", s.pinLayout, planner)
	e.DELETE(line+"/stock/:id/pin", s.unpinLayout, planner)
	e.POST(line+"/stock/:id/start", s.startUnit, terminal)
	e.POST(line+"/stock/:id/release", s.onUnit((*domain.State).Release), planner)
	e.POST(line+"/stock/:id/finish", s.finishUnit, terminal)
	e.POST(line+"/stock/:id/scrap", s.onUnit((*domain.State).Scrap), terminal)

	e.GET(line+"/runs", s.listRuns, auditor)
	e.POST(line+"/runs", s.requestRun, planner)
	e.GET(line+"/runs/:id", s.getRun, auditor)
	e.POST(line+"/runs/:id/cancel", s.cancelRun, planner)

	e.GET(line+"/job", s.getJob, auditor)
	e.GET(line+"/plan", s.getPlan, auditor)
	e.GET(line+"/next", s.getNext, auditor)
	e.GET(line+"/plans", s.listPlans, auditor)
	e.GET(line+"/plans/:a/diff/:b", s.getDiff, auditor)
	e.GET(api+"/events", s.listEvents, auditor)
	e.GET(api+"/events/stream", s.streamEvents, auditor)

	e.GET("/healthz", s.health)
	e.GET("/openapi.json", serveOpenAPI)
	e.GET("/metrics", s.metrics.serve, auditor)

	e.GET("/", s.linesPage, auditor)
	e.GET("/lines/:line", s.plannerPage, auditor)
	e.GET("/lines/:line/terminal", s.terminalPage, auditor)
	e.GET("/lines/:line/history", s.historyPage, auditor)
	e.GET("/signin", signInPage)
	e.POST("/signin", s.signIn)
	e.POST("/signout", signOut)
	e.GET("/static/:name", serveStatic)
}

// ServeHTTP answers one request.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.echo.ServeHTTP(w, r) }

// Serve answers requests until ctx ends, and then lets those under way finish.
// While the database has never had a token, it refuses any address but loopback.
func (s *Server) Serve(ctx context.Context, l net.Listener) error {
	defer l.Close()
	if err := s.CheckAddress(ctx, l.Addr()); err != nil {
		return err
	}
	server := &http.Server{
		Handler: s, ReadHeaderTimeout: headerTimeout, ReadTimeout: ioTimeout, WriteTimeout: ioTimeout,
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
	if _, err := s.store.Head(c.Request().Context()); err != nil {
		return err
	}
	return c.JSON(http.StatusOK, map[string]string{"status": "ok"})
}
