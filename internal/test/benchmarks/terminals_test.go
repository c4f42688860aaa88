package benchmarks

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cutplan/cutplan/internal/test/shoptest"
)

// BenchmarkTerminals times GET next for 200 terminals, each of which follows the
// log and asks four times a second, while a full run uses every core.
func BenchmarkTerminals(b *testing.B) {
	const terminals, period, span = 200, 250 * time.Millisecond, 10 * time.Second
	store, path := shoptest.Open(b)
	shoptest.NewLine(b, store, shoptest.Glass(1, 500))
	server := shoptest.Build(b).Serve("--db", path)
	const line = "/api/v1/lines/L"
	server.Expect(200, "POST", line+"/runs?wait=true", `{}`)
	server.Expect(202, "POST", line+"/runs", `{"mode": "full", "time_limit": "60s"}`)

	var mu sync.Mutex
	var took []time.Duration
	var running sync.WaitGroup
	end := time.Now().Add(span)
	for range terminals {
		stream, err := server.Open("GET", "/api/v1/events/stream?line=L", "")
		if err != nil {
			b.Fatal(err)
		}
		defer stream.Body.Close()
		go io.Copy(io.Discard, stream.Body) //nolint:errcheck // it ends when the stream is closed
		running.Go(func() {
			// Timing from when a request was due counts the wait of those that a stall holds back.
			for due := time.Now().Add(rand.N(period)); due.Before(end); due = due.Add(period) {
				time.Sleep(time.Until(due))
				server.Expect(200, "GET", line+"/next", "")
				mu.Lock()
				took = append(took, time.Since(due))
				mu.Unlock()
			}
		})
	}
	for n := 0; time.Now().Before(end); n++ { // events, for the streams to carry
		server.Expect(201, "POST", line+"/stock/P80/defects", fmt.Sprintf(`{"x": %d, "y": 1, "width": 1, "height": 1}`, n))
		time.Sleep(time.Second / 2)
	}
	running.Wait()
	if runs := server.Expect(200, "GET", line+"/runs?state=running", ""); !strings.Contains(runs.Body, `"full"`) {
		b.Fatal("the run ended early")
	}
	slices.Sort(took)
	b.Logf("%d requests: median %s, 99th percentile %s, longest %s", len(took), took[len(took)/2], took[len(took)*99/100], took[len(took)-1])
}
