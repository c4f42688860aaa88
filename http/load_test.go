package http

import (
	"context"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/cutplan/cutplan/internal/test/shoptest"
)

// occupy takes all the server's room for work, until the result is called.
func (s *shop) occupy() (free func()) {
	all := s.server.load.share + 2*lightWork
	if err := s.server.load.work.Acquire(s.Context(), all); err != nil {
		s.Fatal(err)
	}
	return func() { s.server.load.work.Release(all) }
}

func (s *shop) awaitWaiting(n int64) {
	s.Helper()
	shoptest.Eventually(s, fmt.Sprint(n, " requests to be waiting"), func() bool { return s.server.load.waiting.Load() == n })
}

func TestHeavyRequestsTakeTurnsAndTerminalsDoNot(t *testing.T) {
	s := newShop(t, Config{})
	free, statuses := s.occupy(), make(chan int)
	heavy := []string{lineL + "/plan?format=labels", lineL + "/plan?format=pdf", lineL + "/report", lineL + "/job", "/lines/L", "/api/v1/events"}
	for _, path := range heavy {
		go func() {
			answer, _ := s.Send("GET", path, "")
			statuses <- answer.Status
		}()
	}
	s.awaitWaiting(int64(len(heavy)))

	ctx, leave := context.WithCancel(t.Context())
	impatient, _ := http.NewRequestWithContext(ctx, http.MethodGet, s.URL+heavy[0], nil)
	go s.Transport.RoundTrip(impatient) //nolint:errcheck,bodyclose // it is cancelled
	s.awaitWaiting(int64(len(heavy)) + 1)
	leave()
	s.awaitWaiting(int64(len(heavy)))

	s.Expect(200, "GET", lineL+"/next", "")
	s.Expect(200, "GET", "/lines/L/terminal", "")
	s.Expect(200, "POST", lineL+"/stock/P1/start", "")
	s.Expect(200, "POST", lineL+"/stock/P1/finish", "")
	s.wantBody(s.Expect(200, "GET", "/metrics", ""), fmt.Sprint("cutplan_waiting_requests ", len(heavy)))
	free()
	for range heavy {
		if status := <-statuses; status != http.StatusOK {
			t.Errorf("a request that waited gets %d", status)
		}
	}
	s.occupy() // all of it has come back
}

func TestARequestThatWaitsTooLongIsToldToComeBack(t *testing.T) {
	s := newShop(t, Config{})
	s.stop()
	s.server = New(s.line.Store, s.server.runner, Config{})
	s.server.load.maxWait = time.Millisecond
	s.serve("127.0.0.1:0")
	free := s.occupy()
	if s.Expect(429, "GET", lineL+"/plan?format=labels", "").Header.Get("Retry-After") == "" {
		t.Error("there is no Retry-After")
	}
	free()

	large := `{"id": "B", "items": [{"id": "1", "width": 300, "height": 300}]}` + strings.Repeat(" ", smallBody)
	if err := s.server.load.bytes.Acquire(t.Context(), maxCarried); err != nil {
		t.Fatal(err)
	}
	s.Expect(429, "POST", lineL+"/orders", large)
	s.server.load.bytes.Release(maxCarried)
	s.Expect(201, "POST", lineL+"/orders", large)
}
