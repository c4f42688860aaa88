package benchmarks

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

const lineL = "/api/v1/lines/L"

// cabinets returns pieces of many sizes, and as many boards as they need.
func cabinets(pieces int) domain.Job {
	r := rand.New(rand.NewPCG(1, 0))
	job := domain.Job{Stock: []domain.Stock{{ID: "board", Width: shoptest.MM(2800), Height: shoptest.MM(2070), Unlimited: true}}}
	for i := range pieces / 5 {
		item := shoptest.Item(domain.PieceID(fmt.Sprint(i)), 300+r.IntN(900), 200+r.IntN(500))
		item.Quantity = 5
		job.Items = append(job.Items, item)
	}
	return job
}

func servePlanned(b *testing.B, program shoptest.Program, job domain.Job) *shoptest.Server {
	store, path := shoptest.Open(b)
	shoptest.NewLine(b, store, job).Set(func(l *domain.Line) { l.Schedule = "off" })
	server := program.Serve("--db", path)
	server.Expect(200, "POST", lineL+"/runs?wait=true", `{}`)
	return server
}

// timed makes a request, again if it is told to, and returns how long that took.
func timed(server *shoptest.Server, method, path, body string) (time.Duration, int) {
	for started := time.Now(); ; time.Sleep(time.Second) {
		if answer, _ := server.Send(method, lineL+path, body); answer.Status != http.StatusTooManyRequests {
			return time.Since(started).Round(time.Millisecond), answer.Status
		}
	}
}

// BenchmarkFloods asks for heavy things many times at once.
func BenchmarkFloods(b *testing.B) {
	program := shoptest.Build(b)
	flood := func(server *shoptest.Server, n int, method, path, body, beside string) {
		var asking sync.WaitGroup
		took := make([]time.Duration, n)
		for i := range n {
			asking.Go(func() {
				var status int
				if took[i], status = timed(server, method, path, body); status != http.StatusOK {
					b.Errorf("%s gives %d", path, status)
				}
			})
		}
		time.Sleep(200 * time.Millisecond)
		other, _ := timed(server, "GET", beside, "")
		asking.Wait()
		b.Logf("%d times %s: the last after %s; %s meanwhile: %s; %d MB", n, path, slices.Max(took), beside, other, peakMegabytes(server.Ended()))
	}
	for _, n := range []int{24, 64} {
		flood(servePlanned(b, program, cabinets(5000)), n, "GET", "/plan?format=labels", "", "/next")
	}
	items, _ := json.Marshal(cabinets(500).Items)
	server := servePlanned(b, program, cabinets(500))
	// The list of needs has to search only for a material that is short.
	if _, status := timed(server, "POST", "/orders", `{"id": "short", "items": [{"id": "a", "material": "walnut", "width": 600, "height": 400, "quantity": 50}]}`); status != http.StatusCreated {
		b.Fatalf("the order gives %d", status)
	}
	flood(server, 6, "POST", "/quotes", fmt.Sprintf(`{"items": %s}`, items), "/needs")
}

// BenchmarkEdits takes a piece off each of some sheets, and then puts it back.
func BenchmarkEdits(b *testing.B) {
	program := shoptest.Build(b)
	for _, pieces := range []int{500, 5000, 20_000} {
		server := servePlanned(b, program, cabinets(pieces))
		var took []time.Duration
		refused := 0
		for i := range 10 {
			l := shoptest.Get[domain.Plan](server.Client, lineL+"/plan").Layouts[2*i]
			var ids []domain.PieceID
			for _, p := range l.Placements {
				ids = append(ids, p.Piece)
			}
			for _, chosen := range [][]domain.PieceID{ids[1:], ids} {
				list, _ := json.Marshal(chosen)
				spent, status := timed(server, "PUT", fmt.Sprint("/stock/", l.Stock, "/layout"), fmt.Sprintf(`{"pieces": %s}`, list))
				if took = append(took, spent); status != http.StatusOK {
					refused++
				}
			}
		}
		slices.Sort(took)
		b.Logf("%d pieces: median %s, longest %s, %d of %d refused", pieces, took[len(took)/2], took[len(took)-1], refused, len(took))
		server.Stop()
	}
}
