package http

import (
	"bufio"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/service/audit"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner/verify"
)

// TestADayThroughEveryRoute uses ids that need escaping throughout.
func TestADayThroughEveryRoute(t *testing.T) {
	s := newShop(t, Config{})
	const line, order, piece = "/api/v1/lines/saw%201", "/orders/2027%2F114", "/pieces/2027%2F114:50%25"
	for _, step := range []struct {
		request, body string
		status        int
		want          string
	}{
		{"PUT ", `{"auto_repair": false, "rules": {"kerf": 3, "trim": 10}}`, 201, `"time_limit":"60s"`},
		{"PUT ", `{"lock_ahead": 1}`, 200, `"kerf":3`},
		{"GET ", "", 200, `"lock_ahead":1`},
		{"GET /api/v1/lines?limit=1", "", 200, `"next":"L"`},
		{"GET /plan", "", 404, "no plan yet"},
		{"GET /next", "", 204, ""},
		{"POST /stock", `{"stock": [{"id": "S", "width": 2800, "height": 2070, "quantity": 5}]}`, 201, `"S~5"`},
		{"PATCH /stock/S~5", `{"available": "2099-01-01"}`, 200, `"available":"2099-01-01"`},
		{"POST /stock/S~4/scrap", "", 200, `"state":"scrapped"`},
		{"POST /stock/S~3/defects", `{"x": 1, "y": 1, "width": 2, "height": 2}`, 201, `"id":"1"`},
		{"DELETE /stock/S~3/defects/1", "", 204, ""},
		{"GET /stock?state=scrapped", "", 200, `"S~4"`},
		{"GET /stock/S~3", "", 200, `"defects":[]`},
		{"POST /orders", `{"id": "2027/114", "items": [{"id": "50%", "width": 2000, "height": 2000, "stack": "a/b"},
			{"id": "2", "width": 2000, "height": 2000, "stack": "a/b"}, {"id": "3", "width": 9000, "height": 1}]}`, 201, `"total":3`},
		{"PATCH " + order, `{"due": "2027-03-04"}`, 200, `"due":"2027-03-04"`},
		{"PUT /stacks/a%2Fb", `{"pieces": ["2027/114:50%", "2027/114:2"]}`, 200, ""},
		{"GET /stacks/a%2Fb", "", 200, `["2027/114:50%","2027/114:2"]`},
		{"POST /runs?wait=true", `{"mode": "full"}`, 200, `"state":"done"`},
		{"GET /runs/1", "", 200, `"version":1`},
		{"GET /plan", "", 200, `"reason":"too_large"`},
		{"GET /next", "", 200, `"startable":true`},
		{"POST /stock/S~2/pin", `{"version": 2}`, 409, "no version 2"},
		{"POST /stock/S~2/pin", `{"version": 1}`, 200, ""},
		{"GET /plan", "", 200, `"pinned":true`},
		{"DELETE /stock/S~2/pin", "", 204, ""},
		{"GET /stock/S~2/story", "", 200, `"text":"unpinned"`},
		{"POST /pins", `{"version": 1}`, 200, `"stock":["S~1","S~2"]`},
		{"PATCH ?dry_run=true", `{"rules": {"trim": {"left": 900}}}`, 200, `"pins_lost":["S~1","S~2"]`},
		{"PATCH ", `{"rules": {"stages": 4, "kerf": null}, "lock_ahead": null}`, 200, `"lock_ahead":0`},
		{"PATCH ", `{"rules": {"stages": null, "kerf": 3}, "lock_ahead": 1}`, 200, `"top":10},"kerf":3}`},
		{"GET /log?topic=settings", "", 200, `"text":"saved the settings; lock_ahead from 0 to 1; rules.kerf from none to 3; rules.stages from 4 to none"`},
		{"DELETE /pins", "", 204, ""},
		{"GET /labels?stock=S~3", "", 200, "%PDF"},
		{"POST /stock/S~1/start", `{"version": 1}`, 200, `"state":"started"`},
		{"POST /stock/S~1/release", "", 200, `"state":"available"`},
		{"POST /stock/S~1/start", `{"version": 1}`, 200, ""},
		{"POST /stock/S~1/finish", "", 200, `"state":"cut"`},
		{"POST " + piece + "/breakage", "", 200, `"breakages":1`},
		{"GET /next", "", 200, "awaits repair"},
		{"POST /runs?wait=true", "", 200, `"version":2`},
		{"GET /plan", "", 200, `"remake":true`},
		{"GET /job?version=2", "", 200, `"broken":1`},
		{"GET /plans", "", 200, `piece 2027/114:50% broke"`},
		{"GET /plans/1/diff/2", "", 200, "because it broke"},
		{"GET " + piece, "", 200, `"state":"planned"`},
		{"GET " + piece + "/story", "", 200, "reported broken"},
		{"GET /stock/S~1/story", "", 200, `"actor":"http:local"`},
		{"GET " + order, "", 200, `"unplaced":1`},
		{"POST " + order + "/cancel", "", 200, `"state":"cancelled"`},
		{"GET /orders?state=open", "", 200, `"orders":[]`},
		{"POST /imports?name=list.csv&dry_run=true", "Width;Height\n600;400", 200, "order list: 1 item"},
		{"POST /imports?name=list.csv", "Width;Height\n600;400", 201, "order list: 1 item"},
		{"POST /imports?name=list.csv", "Width;Height\n600;400", 409, "already has order list"},
		{"POST /imports?name=list.csv&replace=true&dry_run=true", "Width;Height;Qty\n600;400;120", 200, "item 1: quantity from 1 to 120"},
		{"POST /imports?name=list.csv&replace=true", "Width;Height;Qty\n600;400;120", 201, ""},
		{"PATCH /orders/list/items/1", `{"quantity": 12, "label": null}`, 200, `"total":12`},
		{"POST /orders/list/items", `{"items": [{"id": "2", "width": 500, "height": 500}]}`, 201, `"total":13`},
		{"POST /orders/list/cancel", `{"items": ["2"]}`, 200, `"progress":{"cancelled":1,"waiting":12}`},
		{"GET /orders/list/items", "", 200, `"cancelled":true`},
		{"POST /previews?name=more.csv", "Width;Height\n9000;400", 200, `"kind":"too_large"`},
		{"POST /quotes", `{"items": [{"id": "1", "width": 2000, "height": 2000, "quantity": 9}]}`, 200, `"stock_used":9`},
		{"PATCH ", `{"rules": {"layout_time": 60}}`, 200, ""},
		{"GET /forecast", "", 200, `"id":"list"`},
		{"GET /timing", "", 200, `"layouts":1`},
		{"GET /needs", "", 200, `"needs":[]`},
		{"PUT /stock/S~2/layout", `{"pieces": ["list:1~3"]}`, 200, `"pinned":true`},
		{"PUT /stock/S~3/layout", `{"pieces": ["list:1~2"]}`, 200, `"new_stock":2`},
		{"POST /stock/S~3/move", `{"before": "S~2"}`, 200, ""},
		{"GET /report?by=order", "", 200, `"broken_area":4000000`},
		{"GET /log?topic=floor", "", 200, `"text":"scrapped S~4"`},
		{"GET /search?q=7%2F11", "", 200, `"id":"2027/114"`},
		{"GET /pieces/list:1~13/story", "", 200, "quantity was lowered"},
		{"PATCH /stock/S", `{"width": 2440}`, 200, `"units":["S~2","S~3","S~5"]`},
		{"DELETE /stock/S~3", "", 204, ""},
		{"GET /stock?state=removed", "", 200, `"S~3"`},
		{"POST /events/LAST/undo", "", 200, `"type":"StockRemoved"`},
		{"GET /stock/S~3/story", "", 200, "its removal was undone"},
		{"POST /api/v1/lines/Saw1/imports?name=list.csv&dry_run=true", "Width;Height\n600;400", 200, "did you mean saw 1?"},
		{"PUT ", `{"schedule": "off"}`, 200, ""},
		{"DELETE ", "", 204, ""},
		{"GET /api/v1/lines?archived=true", "", 200, `{"lines":[{"id":"saw 1"`},
		{"GET /api/v1/lines?after=L", "", 200, `{"lines":[]}`},
		{"POST /runs", "", 409, "is archived"},
		{"PUT ", "{}", 200, `"schedule":"off"`},
		{"GET /runs?state=done", "", 200, `"mode":"full"`},
		{"GET /api/v1/events?line=saw+1&limit=1", "", 200, `"type":"LineDefined"`},
		{"GET /healthz", "", 200, "ok"},
		{"GET /metrics", "", 200, `cutplan_plan_version{line="saw 1"} 5`},
		{"GET /openapi.json", "", 200, `"openapi"`},
	} {
		head, _ := s.line.Store.Head(t.Context())
		method, path, _ := strings.Cut(strings.Replace(step.request, "LAST", fmt.Sprint(head), 1), " ")
		if !slices.ContainsFunc([]string{"/api", "/healthz", "/metrics", "/openapi"}, func(root string) bool { return strings.HasPrefix(path, root) }) {
			path = line + path
		}
		s.wantBody(s.Expect(step.status, method, path, step.body), step.want)
	}
	s.line.Do(func(state *domain.State) ([]domain.Event, error) { // no server takes this run up
		events, _, err := state.StartOutsideRun(domain.Full, 0)
		return events, err
	})
	s.wantBody(s.Expect(200, "POST", lineL+"/runs/2/cancel", ""), `"state":"cancelled"`)
	s.follow("", "")
	s.Expect(204, "POST", "/api/v1/demo", "")
	planner := s.as(domain.Planner)
	planner.Expect(201, "POST", "/api/v1/tokens", `{"name": "saw/1", "role": "terminal"}`)
	planner.Expect(204, "DELETE", "/api/v1/tokens/saw%2F1", "")
	s.wantBody(planner.Expect(200, "GET", "/api/v1/tokens", ""), `"revoked"`)

	doc, _ := description()
	for path, item := range doc.Paths.Map() {
		for method, operation := range item.Operations() {
			if _, ok := s.described.Load(operation); !ok {
				t.Errorf("%s %s was never tried", method, path)
			}
		}
	}
}

func TestProblemsNameTheCause(t *testing.T) {
	s := newShop(t, Config{})
	before, _ := s.line.Store.Head(t.Context())
	for _, c := range []struct {
		request, body string
		status        int
		want          []string
	}{
		{"POST /orders", `{"id": "B",`, 400, []string{"line 1, column"}},
		{"POST /orders", `{"id": "B", "colour": 1, "items": [{"id": "1", "width": "12O0"}]}`, 422, []string{`"field":"colour"`, `"field":"items[0].width"`}},
		{"POST /orders", `{"id": "B~", "items": [{"id": "1", "width": 1}]}`, 422, []string{`"field":"id"`, `"field":"items[0].height"`}},
		{"POST /orders", `{"id": "B", "items": [{"id": "1", "width": 1, "height": 1, "quantity": 1e9}]}`, 422, []string{"200000"}},
		{"POST /orders", strings.Repeat(" ", maxBodyBytes+1), 413, []string{"16 MB"}},
		{"PUT ", `{"schedule": "nightly"}`, 422, []string{`"field":"schedule"`}},
		{"PUT ", `{"rules": {"kref": 3}}`, 422, []string{`"field":"rules.kref"`}},
		{"PUT ", `{"unit": "in"}`, 409, []string{"stays a guillotine line in mm"}},
		{"POST /runs", `{"mode": "quick"}`, 422, []string{"repair, full"}},
		{"POST /runs", `{"time_limit": "100h"}`, 422, []string{`"field":"time_limit"`}},
		{"POST /stock/P2/start", `{"version": 1}`, 409, []string{"P1 comes before P2"}},
		{"POST /stock/P1/defects", `{"x": 7000, "y": 1, "width": 1, "height": 1}`, 422, []string{"outside P1"}},
		{"POST /imports?name=a.csv", "Width,Height\n1,x\ny,2", 422, []string{`a.csv row 2, \"Height\"`, `a.csv row 3, \"Width\"`}},
		{"GET /plan?version=9", "", 404, []string{"its latest is 1"}},
		{"GET /plan?at=noon", "", 422, []string{`"field":"at"`}},
		{"GET /plan?format=gif", "", 422, []string{"svg, pdf"}},
		{"GET /plan?stock=nowhere", "", 404, []string{"no layout on nowhere"}},
		{"GET /plan?format=pdf&since=1", "", 422, []string{"format=labels"}},
		{"POST /stock/P1/scrap", `{"dry_run": true}`, 422, []string{`"field":"dry_run"`}},
		{"POST /stock/P1/scrap?dry_run=true", "", 422, []string{`"field":"dry_run"`}},
		{"POST /orders/A/cancel", `{"items": []}`, 422, []string{`"field":"items"`}},
		{"POST /orders/A/cancel", `{"items": null}`, 422, []string{`"field":"items"`}},
		{"POST /orders/A/cancel", `{"items": ["1", "none"]}`, 404, []string{"no item none"}},
		{"PATCH /orders/A/items/1", `{"width": -1}`, 422, []string{`"field":"width"`}},
		{"PATCH /stock/P1", "{}", 422, []string{"no field to change"}},
		{"POST /events/1/undo", "", 422, []string{"LineDefined"}},
		{"POST /events/999/undo", "", 404, []string{"position 999"}},
		{"GET /orders?stat=open", "", 422, []string{"after, limit, state"}},
		{"GET /orders?limit=0", "", 422, []string{`"field":"limit"`}},
		{"GET 2/next", "", 404, []string{"no line L2"}},
	} {
		method, path, _ := strings.Cut(c.request, " ")
		answer := s.Expect(c.status, method, lineL+path, c.body)
		if s.wantBody(answer, c.want...); answer.Header.Get("Content-Type") != "application/problem+json" {
			t.Errorf("%s: the type is %s", c.request, answer.Header.Get("Content-Type"))
		}
	}
	if events, _ := s.line.Store.Entries(t.Context(), "", before, 10); len(events) > 1 { // the first run may just have ended
		t.Errorf("refused requests left %+v", events)
	}
}

func TestARepeatGetsTheFirstAnswer(t *testing.T) {
	s := newShop(t, Config{})
	keyed, defect := s.With("Idempotency-Key", "k1"), `{"x": 1, "y": 1, "width": 1, "height": 1}`
	first, again := keyed.Expect(201, "POST", lineL+"/stock/P9/defects", defect), keyed.Expect(201, "POST", lineL+"/stock/P9/defects", defect)
	unit := shoptest.Get[domain.UnitProgress](s.Client, lineL+"/stock/P9")
	if first.Body != again.Body || first.Header.Get("Location") != again.Header.Get("Location") || len(unit.Defects) != 2 {
		t.Errorf("got %s and %s, and the unit has %+v", first.Body, again.Body, unit.Defects)
	}
	keyed.Expect(422, "POST", lineL+"/stock/P8/defects", defect)
}

func TestAPlanOfAnyMomentAnswersItsJob(t *testing.T) {
	s := newShop(t, Config{})
	tag := s.Expect(200, "GET", lineL+"/plan", "").Header.Get("ETag")
	s.With("If-None-Match", tag).Expect(304, "GET", lineL+"/plan", "")
	s.line.Cut("P1")
	s.With("If-None-Match", tag).Expect(200, "GET", lineL+"/plan", "")

	then := time.Now()
	time.Sleep(time.Millisecond)
	s.line.Defect("P2", shoptest.Inside(s.line.Plan().Layouts[1].Placements[0]))
	s.Expect(200, "POST", lineL+"/runs?wait=true", "")
	for query, want := range map[string]string{
		"?version=1": "1 planned", "?at=" + url.QueryEscape(then.Format(time.RFC3339Nano)): "1 cut", "": "2 cut",
	} {
		job, plan := shoptest.Get[domain.Job](s.Client, lineL+"/job"+query), shoptest.Get[domain.Plan](s.Client, lineL+"/plan"+query)
		if err := verify.Check(job, plan); err != nil || fmt.Sprint(plan.Version, " ", plan.Layouts[0].State) != want {
			t.Errorf("%q: version %d begins with a %s layout: %v", query, plan.Version, plan.Layouts[0].State, err)
		}
	}
	for format, beginning := range map[string]string{"svg": "<svg", "pdf": "%PDF", "labels": "%PDF", "dxf": "  0\r\nSECTION", "csv": "\ufefflayout", "cuts": "\ufefflayout"} {
		if body := s.Expect(200, "GET", lineL+"/plan?format="+format, "").Body; !strings.HasPrefix(body, beginning) {
			t.Errorf("%s begins with %.20q", format, body)
		}
	}
}

func TestTwoTerminalsAndARunRace(t *testing.T) {
	s := newShop(t, Config{})
	var frozen []domain.Layout
	for len(frozen) < 4 {
		next := shoptest.Get[domain.Next](s.Client, lineL+"/next")
		unit := lineL + "/stock/" + string(next.Layout.Stock)
		var racers sync.WaitGroup
		var statuses [2]int
		racers.Go(func() { s.Expect(200, "POST", lineL+"/runs?wait=true", `{"mode": "full"}`) })
		for i := range statuses {
			racers.Go(func() {
				answer, _ := s.Send("POST", unit+"/start", fmt.Sprintf(`{"version": %d}`, next.Version))
				statuses[i] = answer.Status
			})
		}
		racers.Wait()
		switch slices.Sort(statuses[:]); {
		case statuses == [2]int{200, 409}:
			frozen = append(frozen, next.Layout)
			s.Expect(200, "POST", unit+"/finish", "")
		case statuses != [2]int{409, 409} || s.line.Plan().Layouts[len(frozen)].Equal(next.Layout): // unless the run changed it first
			t.Fatalf("the terminals got %v", statuses)
		}
		if !slices.EqualFunc(frozen, s.line.Plan().Layouts[:len(frozen)], domain.Layout.Equal) {
			t.Fatal("a frozen layout changed")
		}
	}
	// A race seldom has the run change the layout between the read and the start, so here it is made to.
	next := shoptest.Get[domain.Next](s.Client, lineL+"/next")
	start := lineL + "/stock/" + string(next.Layout.Stock) + "/start"
	s.line.Defect(next.Layout.Stock, shoptest.Inside(next.Layout.Placements[0]))
	s.Expect(200, "POST", lineL+"/runs?wait=true", "")
	s.wantBody(s.Expect(409, "POST", start, fmt.Sprintf(`{"version": %d}`, next.Version)), "has changed since")
	s.Expect(200, "POST", start, fmt.Sprintf(`{"version": %d}`, s.line.Plan().Version))
	if _, err := audit.Run(t.Context(), s.line.Store, "", nil); err != nil {
		t.Error(err)
	}
}

// follow opens the stream of events, and returns a function that gives the next one's id.
func (s *shop) follow(query, lastID string) func() string {
	resp, err := s.With("Last-Event-ID", lastID).Open("GET", "/api/v1/events/stream"+query, "")
	if err != nil {
		s.Fatal(err)
	}
	s.Cleanup(func() { resp.Body.Close() })
	lines := bufio.NewScanner(resp.Body)
	lines.Buffer(nil, maxBodyBytes)
	return func() string {
		for lines.Scan() {
			if id, ok := strings.CutPrefix(lines.Text(), "id: "); ok {
				return id
			}
		}
		return "the end"
	}
}

func TestAStreamResumesWithNoGapAndNoRepeat(t *testing.T) {
	s := newShop(t, Config{})
	s.line.Set(func(l *domain.Line) { l.AutoRepair = false })
	s.follow("", "") // never read, and sent far more than a socket holds
	var writing sync.WaitGroup
	defer writing.Wait()
	writing.Go(func() {
		o := domain.Order{Items: shoptest.Glass(1, 300).Items}
		for i := range o.Items {
			o.Items[i].Label = strings.Repeat("𝄞", 200)
		}
		for n := range 40 {
			o.ID = domain.OrderID(fmt.Sprint("W", n))
			s.line.Order(o)
		}
	})
	var next func() string
	for position := 1; position <= 45; position++ {
		if position%10 == 1 {
			next = s.follow("?after=0", fmt.Sprint(position-1)) // the header wins
		}
		if got := next(); got != fmt.Sprint(position) {
			t.Fatalf("got %s, want %d", got, position)
		}
	}
}

func TestNoRouteIgnoresAFieldOrAParameter(t *testing.T) {
	s := newShop(t, Config{})
	for _, r := range s.server.echo.Routes() {
		if !strings.HasPrefix(r.Path, "/api/") {
			continue
		}
		path := placeholder.ReplaceAllString(strings.Replace(r.Path, ":line", "L", 1), "1")
		s.wantBody(s.Expect(422, r.Method, path+"?unheard=1", ""), `"field":"unheard"`)
		if !strings.HasSuffix(path, "/imports") && !strings.HasSuffix(path, "/previews") { // its body is a file
			s.wantBody(s.Expect(422, r.Method, path, `{"unheard": 1}`), `"field":"unheard"`)
		}
	}
}
