package http

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
)

// watched is a request's context. When the server has asked it so often whether it has ended, the client leaves.
type watched struct {
	context.Context
	asked   atomic.Int64
	leaveAt int64
	leave   func()
}

func (w *watched) Err() error {
	if w.asked.Add(1) == w.leaveAt {
		w.leave()
		<-w.Done() // until the server finds the connection closed
	}
	return w.Context.Err()
}

// leaving makes a request from which the client leaves, unless that is at 0. It returns how often the server asked whether it had.
func (s *shop) leaving(at int64, method, path, body string) (asked int64, status int) {
	client, leave := context.WithCancel(s.Context())
	defer leave()
	seen, answer := &watched{leaveAt: at, leave: leave}, httptest.NewRecorder()
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		seen.Context = r.Context()
		s.server.ServeHTTP(answer, r.WithContext(seen))
	}))
	request, _ := http.NewRequestWithContext(client, method, server.URL+path, strings.NewReader(body))
	if response, err := server.Client().Do(request); err == nil {
		response.Body.Close()
	}
	server.Close() // which waits for the handler
	return seen.asked.Load(), answer.Code
}

func TestWorkStopsWhenItsClientLeaves(t *testing.T) {
	s := newShop(t, Config{})
	list, drawing := "Width,Height\n", `<svg xmlns="http://www.w3.org/2000/svg">`
	for i := range 3000 {
		list, drawing = list+"500,400\n", drawing+fmt.Sprintf(`<circle cx="%d" r="40"/>`, 100*i)
	}
	for _, c := range []struct{ method, path, body string }{
		{"GET", lineL + "/plan?format=labels", ""},
		{"POST", lineL + "/previews?name=a.csv", list},
		{"POST", lineL + "/imports?name=a.csv&dry_run=true", list},
		{"POST", "/api/v1/lines/laser/previews?name=a.svg", drawing + "</svg>"},
	} {
		whole, status := s.leaving(0, c.method, c.path, c.body)
		if whole < 50 || status == http.StatusServiceUnavailable {
			t.Fatalf("%s asks %d times for its client, and gives %d", c.path, whole, status)
		}
		if asked, status := s.leaving(whole/3, c.method, c.path, c.body); asked > whole/3+25 || status != http.StatusServiceUnavailable {
			t.Errorf("%s, left at %d of %d, goes on to %d, and gives %d", c.path, whole/3, whole, asked, status)
		}
	}
}
