package http

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/http/internal/request"
)

var (
	eventsMetric   = prometheus.NewDesc("cutplan_events_total", "Events in the log.", nil, nil)
	streamsMetric  = prometheus.NewDesc("cutplan_open_streams", "Event streams and requests that wait for a run.", nil, nil)
	waitingMetric  = prometheus.NewDesc("cutplan_waiting_requests", "Heavy requests that wait for their turn.", nil, nil)
	failingMetric  = prometheus.NewDesc("cutplan_task_failing", "1 while the outbox, a webhook or the backup is failing, with the cause.", []string{"task", "line", "cause"}, nil)
	workersMetric  = prometheus.NewDesc("cutplan_workers", "Workers that are answering.", nil, nil)
	runsMetric     = prometheus.NewDesc("cutplan_runs_total", "Runs that this server has ended.", []string{"mode", "state"}, nil)
	versionMetric  = prometheus.NewDesc("cutplan_plan_version", "The latest version of a line's plan.", []string{"line"}, nil)
	wasteMetric    = prometheus.NewDesc("cutplan_plan_waste_ratio", "Waste over the material consumed, in that version.", []string{"line"}, nil)
	unplacedMetric = prometheus.NewDesc("cutplan_plan_unplaced_pieces", "Pieces that have no place in that version.", []string{"line"}, nil)
)

// metrics times the requests as they come, and reads all else when it is scraped.
type metrics struct {
	server   *Server
	requests *prometheus.HistogramVec
	serve    echo.HandlerFunc
}

func newMetrics(s *Server) *metrics {
	m := &metrics{server: s, requests: prometheus.NewHistogramVec(prometheus.HistogramOpts{
		Name: "cutplan_http_request_duration_seconds", Help: "Time taken to answer requests.",
	}, []string{"route", "status"})}
	registry := prometheus.NewRegistry()
	registry.MustRegister(m, m.requests, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	m.serve = echo.WrapHandler(promhttp.HandlerFor(registry, promhttp.HandlerOpts{}))
	return m
}

func (m *metrics) Describe(out chan<- *prometheus.Desc) {
	for _, desc := range []*prometheus.Desc{eventsMetric, streamsMetric, waitingMetric, failingMetric, workersMetric, runsMetric, versionMetric, wasteMetric, unplacedMetric} {
		out <- desc
	}
}

func (m *metrics) Collect(out chan<- prometheus.Metric) {
	s, ctx := m.server, context.Background()
	out <- prometheus.MustNewConstMetric(streamsMetric, prometheus.GaugeValue, float64(s.streams.Load()))
	out <- prometheus.MustNewConstMetric(workersMetric, prometheus.GaugeValue, float64(s.runner.Workers()))
	out <- prometheus.MustNewConstMetric(waitingMetric, prometheus.GaugeValue, float64(s.load.waiting.Load()))
	for _, n := range s.troubles.Notices() {
		out <- prometheus.MustNewConstMetric(failingMetric, prometheus.GaugeValue, float64(min(len(n.Cause), 1)), n.Name, n.Line, strings.ToValidUTF8(fmt.Sprintf("%.200s", n.Cause), "?"))
	}
	for outcome, n := range s.runner.Outcomes() {
		out <- prometheus.MustNewConstMetric(runsMetric, prometheus.CounterValue, float64(n), string(outcome.Mode), string(outcome.State))
	}
	head, headErr := s.store.Head(ctx)
	lines, err := request.LineIDs(ctx, s.store, false)
	if err := cmp.Or(headErr, err); err != nil {
		out <- prometheus.NewInvalidMetric(eventsMetric, err)
		return
	}
	out <- prometheus.MustNewConstMetric(eventsMetric, prometheus.CounterValue, float64(head))
	for _, line := range lines {
		latest, _, err := eventstore.List[domain.PlanVersion](ctx, s.store, eventstore.Query{Line: line, Limit: 1, NewestFirst: true})
		if err != nil {
			out <- prometheus.NewInvalidMetric(versionMetric, err)
		}
		for _, v := range latest {
			out <- prometheus.MustNewConstMetric(versionMetric, prometheus.GaugeValue, float64(v.Version), string(line))
			out <- prometheus.MustNewConstMetric(wasteMetric, prometheus.GaugeValue, v.Totals.WastePercent()/100, string(line))
			out <- prometheus.MustNewConstMetric(unplacedMetric, prometheus.GaugeValue, float64(v.Totals.Unplaced), string(line))
		}
	}
}

// observe answers a handler's error or panic, and then times and logs the request.
func (s *Server) observe(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		started, r := time.Now(), c.Request()
		defer func() {
			if failure := recover(); failure != nil {
				c.Error(fmt.Errorf("panic: %v\n%s", failure, debug.Stack()))
			}
			took, status := time.Since(started), c.Response().Status
			// A client chooses the method and path of a request that matches no route, so those must not become labels.
			route := "none"
			if status != http.StatusMethodNotAllowed && c.Path() != "" && request.Token(c).Name != "" {
				route = r.Method + " " + c.Path()
			}
			s.metrics.requests.WithLabelValues(route, strconv.Itoa(status)).Observe(took.Seconds())
			level := slog.LevelDebug // the log of events already holds every write
			if status == http.StatusUnauthorized || status == http.StatusForbidden {
				level = slog.LevelInfo
			}
			if s.log.Enabled(r.Context(), level) {
				s.log.Log(r.Context(), level, "request", "method", r.Method, "path", r.URL.Path, "status", status, "took", took, "actor", request.Token(c).Name, "from", c.RealIP())
			}
		}()
		if err := next(c); err != nil {
			c.Error(err)
		}
		return nil
	}
}
