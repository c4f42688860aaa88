package http

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

func (s story) costs(by string) string {
	var texts []string
	for _, r := range shoptest.Get[struct{ Rows []domain.ReportRow }](s.Client, s.path("/report?by="+by)).Rows {
		if texts = append(texts, r.Key+" none"); r.Cost != nil {
			texts[len(texts)-1] = fmt.Sprint(r.Key, " ", math.Round(*r.Cost*100)/100)
		}
	}
	return strings.Join(texts, ", ")
}

func (s story) wantCosts(by, want string) {
	s.Helper()
	if got := s.costs(by); got != want {
		s.Errorf("by %s the costs are %q, want %q", by, got, want)
	}
}

func TestARemnantIsPutAwayFoundAgainAndPaidForByWhoeverUsesIt(t *testing.T) {
	s := newStory(t, `{"rules": {"min_remnant": [200, 200]}}`, `{"id": "S", "width": 1000, "height": 1000, "quantity": 3, "cost": 100}`, `{"id": "1", "width": 600, "height": 1000}`)
	s.on("S~1", "start", "")
	s.wantBody(s.Expect(422, "POST", s.path("/stock/S~1/finish"), `{"remnants": [{"id": "S~1.r2"}]}`), "is not one of S~1.r1")
	wasted := s.on("S~1", "finish", `{"remnants": [{"id": "S~1.r1", "keep": false}]}`)
	s.Expect(404, "GET", s.path("/stock/S~1.r1"), "")
	s.wantCosts("order", "A 100")

	s.undo(wasted)
	s.on("S~1", "finish", `{"remnants": [{"id": "S~1.r1", "location": "bay ^3"}]}`)
	s.wantCosts("order", "A 60")
	s.wantBody(s.Expect(200, "GET", s.path("/labels?stock=S~1.r1&format=zpl"), ""), "^FDbay _5E3^FS", "^FD>:S>=1.r1^FS")
	for query, found := range map[string]bool{"length=1000&width=400&location=BAY": true, "length=1000&width=401": false, "location=yard": false} {
		if page := s.Expect(200, "GET", "/lines/M/stock?material=&"+query, "").Body; strings.Contains(page, `id="unit-S~1.r1"`) != found {
			t.Errorf("%s finds it: %t", query, !found)
		}
	}

	s.do("POST /orders", `{"id": "B", "customer": "Hall", "items": [{"id": "1", "width": 400, "height": 500, "quantity": 2}]}`)
	s.repair()
	s.wantBody(s.Expect(200, "GET", "/lines/M/terminal", ""), "Fetch it from bay ^3")
	s.on("S~1.r1", "start", "")
	s.do("POST /pieces/B:1~1/breakage", `{"reason": "Tear out"}`)
	s.on("S~1.r1", "finish", "")
	s.do("POST /pieces/B:1~2/breakage", `{"reason": " tear  OUT"}`)
	s.wantCosts("order", "A 60, B 40")
	s.wantCosts("customer", " 60, Hall 40")
	s.wantCosts("material", " 100")
	s.wantCosts("reason", "Tear out 40")

	s.do("PATCH /stock/S", `{"cost": null}`)
	unit := s.repair().Layouts[1].Stock
	s.on(unit, "start", "")
	s.on(unit, "finish", "")
	s.wantCosts("order", "A 60, B none")
}

func TestARemakeThatIsNoRushWaitsForAGoodPlace(t *testing.T) {
	for body, wantSheets := range map[string]int{`{}`: 5, `{"rush": false}`: 4} {
		t.Run(body, func(t *testing.T) {
			s := newStory(t, `{}`, sixSheets, `{"id": "small", "width": 1000, "height": 500, "quantity": 2}`)
			s.on("S~1", "start", "")
			s.do("POST /orders", `{"id": "B", "items": [{"id": "large", "width": 1000, "height": 950, "quantity": 2}, {"id": "half", "width": 1000, "height": 500}]}`)
			s.repair()
			s.do("POST /pieces/A:small~1/breakage", body)
			plan := s.repair()
			isRemake := func(l domain.Layout) bool { return l.Placements[0].Remake || l.Placements[len(l.Placements)-1].Remake }
			if isFirst := isRemake(plan.Layouts[1]); len(plan.Layouts) > wantSheets || isFirst != (body == `{}`) {
				t.Errorf("the remake is first: %t, of %d layouts", isFirst, len(plan.Layouts))
			}
		})
	}
}

func TestAnOddRemnantKeepsTheZeroOfItsSheet(t *testing.T) {
	s := newStory(t, `{"process": "nesting", "rules": {"odd_remnants": true, "min_remnant": [100, 100]}}`,
		`{"id": "S", "width": 1000, "height": 500, "defects": [{"x": 800, "y": 200, "width": 5, "height": 5}]}`,
		`{"id": "1", "outline": [[0, 0], [400, 0], [200, 500], [0, 500]], "angles": [0]}`)
	cut := s.plan().Layouts[0]
	s.on("S", "start", "")
	s.on("S", "finish", "")
	rest := shoptest.Get[domain.UnitProgress](s.Client, s.path("/stock/S.r1"))
	if cut.Remnants[0].X == 0 || !slices.Equal(rest.Outline, cut.Shapes[0].Outline) || rest.Width != shoptest.MM(1000) || rest.Defects[0].X != shoptest.MM(800) {
		t.Fatalf("%+v has left %+v", cut, rest)
	}
	s.do("POST /orders", `{"id": "B", "items": [{"id": "1", "width": 300, "height": 300}]}`)
	s.repair()
	s.wantBody(s.Expect(200, "GET", "/lines/M/terminal", ""), "Its zero is the same", "along x = 1000")
}

func TestAStartedRemakeKeepsItsTrolley(t *testing.T) {
	s := newStory(t, `{"rules": {"max_open_orders": 1}}`, `{"id": "S", "width": 1000, "height": 1000, "quantity": 3}`, `{"id": "1", "width": 900, "height": 900, "quantity": 2}`)
	s.on("S~1", "start", "")
	s.on("S~1", "finish", "")
	s.do("POST /pieces/"+string(s.plan().Layouts[0].Placements[0].Piece)+"/breakage", "")
	layouts := s.repair().Layouts
	s.on(layouts[1].Stock, "start", "")
	s.on(layouts[2].Stock, "scrap", "") // so the order has no later layout
	if remake := s.repair().Layouts[1].Placements[0]; !remake.Remake || remake.Place != 1 {
		t.Errorf("it is now %+v", remake)
	}
}
