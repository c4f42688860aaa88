package benchmarks

import (
	"context"
	"fmt"
	"math/rand/v2"
	nethttp "net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http"
	"github.com/cutplan/cutplan/internal/service/audit"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/jobs"
)

// boardLine returns a line with as many boards as are needed, and no order.
func boardLine(b *testing.B) shoptest.Line {
	store, _ := shoptest.Open(b)
	line := shoptest.Line{TB: b, Store: store, ID: "L"}
	line.Do(func(s *domain.State) ([]domain.Event, error) {
		return s.Import(domain.Job{Stock: []domain.Stock{{ID: "board", Width: shoptest.MM(2800), Height: shoptest.MM(2070), Unlimited: true}}}, nil, nil)
	})
	return line
}

// repair makes a repair with its usual second, and returns how long the whole run took.
func repair(line shoptest.Line, config jobs.Config) time.Duration {
	started := time.Now()
	if err := jobs.New(line.Store, config).RunNow(line.Context(), jobs.Request{Line: line.ID, Actor: "benchmark", Mode: domain.Repair}); err != nil {
		line.Fatal(err)
	}
	return time.Since(started).Round(time.Millisecond)
}

// BenchmarkLargePlan times another line's writes while a first plan is published, and then local repairs of that plan.
func BenchmarkLargePlan(b *testing.B) {
	largePlans(b, domain.Rules{}, func(int) domain.Date { return "" })
}

// BenchmarkLargePlanInTime does the same under a limit, with orders that each take half a day, and are due one a day.
func BenchmarkLargePlanInTime(b *testing.B) {
	largePlans(b, domain.Rules{MaxOpenOrders: 3, LayoutTime: 700}, func(n int) domain.Date { return domain.DateOf(time.Now()).PlusDays(2 + n) })
}

func largePlans(b *testing.B, rules domain.Rules, due func(order int) domain.Date) {
	for _, pieces := range []int{20_000, 50_000, 100_000, 200_000} {
		b.Run(fmt.Sprint(pieces), func(b *testing.B) {
			line, r := boardLine(b), rand.New(rand.NewPCG(1, 0))
			line.Set(func(l *domain.Line) { l.Rules = rules })
			for n := range pieces / 1000 {
				order := domain.Order{ID: domain.OrderID(fmt.Sprint("A", n)), Due: due(n)}
				for i := range 50 {
					order.Items = append(order.Items, shoptest.Item(domain.PieceID(fmt.Sprint(i)), 200+r.IntN(900), 200+r.IntN(600)))
					order.Items[i].Quantity = 20
				}
				if n == pieces/1000-1 {
					order.Items = order.Items[1:] // leaves room under the line's limit
				}
				line.Order(order)
			}
			other := shoptest.Line{TB: b, Store: line.Store, ID: "M"}
			other.Set(func(*domain.Line) {})
			var first time.Duration
			held := longestWrite(b.Context(), orders(other), func() { first = repair(line, jobs.Config{}) })
			plan := line.Plan()
			b.Logf("first plan: %s, %d boards, %d pieces unplaced; the longest write on another line: %s", first, len(plan.Layouts), len(plan.Unplaced), held)

			middle := plan.Layouts[len(plan.Layouts)/2]
			line.Defect(middle.Stock, shoptest.Inside(middle.Placements[0]))
			defect := repair(line, jobs.Config{})
			line.Cut(plan.Layouts[0].Stock)
			line.Do(func(s *domain.State) ([]domain.Event, error) {
				return s.ReportBreakage(plan.Layouts[0].Placements[0].Piece)
			})
			breakage := repair(line, jobs.Config{})
			line.Order(domain.Order{ID: "B", Due: due(3), Items: []domain.Item{shoptest.Item("1", 800, 600)}})
			order := repair(line, jobs.Config{})
			widen := func(order domain.OrderID, width int) time.Duration {
				line.Do(func(s *domain.State) ([]domain.Event, error) {
					return s.ChangeItem(order, "1", domain.Patch[domain.Item]{Fields: []string{"width"}, To: domain.Item{Width: shoptest.MM(width)}})
				})
				return repair(line, jobs.Config{})
			}
			b.Logf("a repair: %s after a defect, %s after a breakage, %s after an order, %s after a changed item of one piece, %s after one of twenty",
				defect, breakage, order, widen("B", 900), widen("A0", 1150))
			if rules.LayoutTime > 0 {
				b.Logf("the forecast: %s; a quote with its date: %s", answerTime(line, "GET", "/api/v1/lines/L/forecast", ""),
					answerTime(line, "POST", "/api/v1/lines/L/quotes", `{"items": [{"id": "1", "width": 700, "height": 450, "quantity": 40}, {"id": "2", "width": 1150, "height": 610, "quantity": 25}]}`))
			}
		})
	}
}

// answerTime returns how long a new server takes over a request that must succeed.
func answerTime(line shoptest.Line, method, path, body string) time.Duration {
	server, answer := http.New(line.Store, jobs.New(line.Store, jobs.Config{}), http.Config{}), httptest.NewRecorder()
	started := time.Now()
	if server.ServeHTTP(answer, httptest.NewRequest(method, "http://localhost"+path, strings.NewReader(body))); answer.Code != nethttp.StatusOK {
		line.Fatal(answer)
	}
	return time.Since(started).Round(time.Millisecond)
}

// longestWrite returns the longest that a write took, of those made every few milliseconds during some work.
func longestWrite(ctx context.Context, write, work func()) (longest time.Duration) {
	ctx, stop := context.WithCancel(ctx)
	var writing sync.WaitGroup
	writing.Go(func() {
		for ; ctx.Err() == nil; time.Sleep(5 * time.Millisecond) {
			started := time.Now()
			write()
			longest = max(longest, time.Since(started))
		}
	})
	work()
	stop()
	writing.Wait()
	return longest.Round(time.Millisecond)
}

// playOrders places orders of six pieces, ten to a plan, and cuts all that is planned.
func playOrders(line shoptest.Line, orders int, extra ...domain.Item) {
	r := rand.New(rand.NewPCG(1, 0))
	for n := range orders {
		item := shoptest.Item("1", 600+r.IntN(300), 800+r.IntN(200))
		item.Quantity = 6
		if line.Order(domain.Order{ID: domain.OrderID(fmt.Sprint("A", n)), Items: append(extra, item)}); n%10 < 9 {
			continue
		}
		repair(line, jobs.Config{Work: 1, Threads: 1})
		for _, l := range line.Plan().Layouts {
			if !l.Frozen() {
				line.Cut(l.Stock)
			}
		}
	}
}

// BenchmarkHeldOrders times a repair that has nothing to do, after 300 orders were cut but for one piece each that is too large.
func BenchmarkHeldOrders(b *testing.B) {
	done, held := boardLine(b), boardLine(b)
	playOrders(done, 300)
	playOrders(held, 300, shoptest.Item("2", 9000, 9000))
	var took [2]time.Duration
	for range 20 {
		took[0], took[1] = took[0]+repair(done, jobs.Config{}), took[1]+repair(held, jobs.Config{})
	}
	b.Logf("an idle repair: %s with the orders closed, %s with them held open", took[0]/20, took[1]/20)
}

// BenchmarkManyOrders times the audit and the history page of a line that has cut its orders.
func BenchmarkManyOrders(b *testing.B) {
	for _, orders := range []int{3000, 15_000} {
		b.Run(fmt.Sprint(orders), func(b *testing.B) {
			line := boardLine(b)
			playOrders(line, orders)
			started := time.Now()
			if _, err := audit.Run(b.Context(), line.Store, "", nil); err != nil {
				b.Fatal(err)
			}
			audited := time.Since(started)
			b.Logf("%d orders: the audit takes %s, the history page %s", orders, audited.Round(time.Millisecond), answerTime(line, "GET", "/lines/L/history", ""))
		})
	}
}
