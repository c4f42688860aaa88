package main

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"sync"

	standard "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

// receiver keeps the orders that it is told of, as a program must: once for each id, and only if the signature holds.
type receiver struct {
	sync.Mutex
	isDown bool
	ids    map[string]bool
	orders []string
}

const webhookSecret = "whsec_Y3V0cGxhbiB0ZXN0cyBzaWduIHdpdGggdGhpcw=="

func (r *receiver) ServeHTTP(w http.ResponseWriter, req *http.Request) {
	r.Lock()
	defer r.Unlock()
	body, _ := io.ReadAll(req.Body)
	verifier, _ := standard.NewWebhook(webhookSecret)
	var event eventstore.Entry
	var order struct{ ID string }
	switch id := req.Header.Get(standard.HeaderWebhookID); {
	case r.isDown:
		w.WriteHeader(http.StatusBadGateway)
	case verifier.Verify(body, req.Header) != nil || json.Unmarshal(body, &event) != nil || json.Unmarshal(event.Data, &order) != nil:
		w.WriteHeader(http.StatusUnauthorized)
	case !r.ids[id]:
		r.ids[id], r.orders = true, append(r.orders, order.ID)
	}
}

func (r *receiver) setDown(isDown bool) {
	r.Lock()
	defer r.Unlock()
	r.isDown = isDown
}

func postWebhooks(p shoptest.Program, db string) {
	erp := &receiver{ids: map[string]bool{}}
	prompt := httptest.NewServer(erp)
	p.Cleanup(prompt.Close)
	stuck := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		<-r.Context().Done()
	}))
	p.Cleanup(stuck.Close)
	args := []string{"--db", db, "--webhook", stuck.URL, "--webhook", prompt.URL + "/a-password", "--webhook-types", "OrderPlaced"}
	p.Run(2, append([]string{"serve", "--listen", "127.0.0.1:0"}, args...)...) // with no secret
	p.Setenv("CUTPLAN_WEBHOOK_SECRET", webhookSecret)

	server := p.Serve(args...)
	server.Expect(201, "PUT", lineL, `{"auto_repair": false}`)
	var placed []string
	place := func(n int) {
		for range n {
			placed = append(placed, fmt.Sprint("O", len(placed)))
			server.Expect(201, "POST", lineL+"/orders", fmt.Sprintf(`{"id": %q, "items": [{"id": "1", "width": 300, "height": 300}]}`, placed[len(placed)-1]))
		}
	}
	awaitAll := func() {
		shoptest.Eventually(p, "all the orders, in their order", func() bool {
			erp.Lock()
			defer erp.Unlock()
			return slices.Equal(erp.orders, placed)
		})
	}
	place(70)
	server.Kill()
	server = p.Serve(args...)
	awaitAll()

	erp.setDown(true)
	place(120)
	awaitTrouble(server, "webhook", "the receiver answers 502")
	server.Stop()
	server = p.Serve(args...)
	place(1)
	erp.setDown(false)
	awaitAll()
	if server.Stop(); strings.Contains(server.Log(), "a-password") {
		p.Errorf("the log shows the address: %s", server.Log())
	}
}

// awaitTrouble waits until the metrics and the line's page say that a task is failing, and why.
func awaitTrouble(server *shoptest.Server, task, cause string) {
	metric := regexp.MustCompile(`cutplan_task_failing\{cause=".*` + regexp.QuoteMeta(strings.ReplaceAll(cause, `\`, `\\`)) + `.*task="` + task + `.*\} 1`)
	shoptest.Eventually(server.TB, "the failure of the "+task, func() bool {
		return metric.MatchString(server.Expect(200, "GET", "/metrics", "").Body) && strings.Contains(server.Expect(200, "GET", "/lines/L", "").Body, cause)
	})
}
