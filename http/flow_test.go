package http

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

func TestACalendarIsASettingThatTheJobGives(t *testing.T) {
	const calendar = `"calendar":{"zone":"Europe/Warsaw","week":{"mon":["06:00-14:00"]}}`
	s := newStory(t, `{"rules": {"layout_time": 60}, `+calendar+`}`, sixSheets, fourPieces)
	s.do("PUT ", `{"lock_ahead": 1}`)
	s.wantBody(s.Expect(200, "GET", s.path("/job"), ""), calendar, `"start":"`)
	s.wantBody(s.Expect(200, "GET", s.path("/plan"), ""), `"open_orders":1`, `"seconds":240`)
	s.wantBody(s.Expect(422, "PUT", s.path(""), `{"rules": {"max_open_orders": 0}}`), "max_open_orders")
	s.wantBody(s.Expect(422, "PUT", s.path(""), `{"calendar": {"zone": "Warsaw"}}`), "calendar.zone")
	s.do("PUT ", `{"calendar": null}`)
	if line := shoptest.Get[domain.Line](s.Client, s.path("")); line.Calendar != nil {
		t.Errorf("the calendar is still %+v", line.Calendar)
	}
}

// A repair sees only the two ends of a plan of this size.
func TestAnOrderFindsItsTurnInTheMiddleOfALargePlan(t *testing.T) {
	for name, rules := range map[string]string{"dates": `{}`, "books": `{"book": 4}`, "a limit": `{"max_open_orders": 1}`, "times": `{"max_open_orders": 1, "layout_time": 3600}`} {
		t.Run(name, func(t *testing.T) {
			s := storyOn(t, "M", `{"time_limit": "1s", "rules": `+rules+`}`)
			s.do("POST /stock", `{"stock": [{"id": "S", "width": 1000, "height": 1000, "unlimited": true}]}`)
			order := func(id string, days, sheets int) {
				due := domain.DateOf(time.Now()).PlusDays(days)
				s.do("POST /orders", fmt.Sprintf(`{"id": %q, "due": %q, "items": [{"id": "1", "width": 900, "height": 900, "quantity": %d}]}`, id, due, sheets))
			}
			for n := range 6 { // each takes two days, and has two to spare
				order(fmt.Sprint("A", n), 4+2*n, 48)
			}
			before := s.repair()
			order("B", 9, 1)
			after := s.repair()
			at := slices.IndexFunc(after.Layouts, func(l domain.Layout) bool { return l.Placements[0].Piece == "B:1" })
			if timing := after.Totals.Timing; timing == nil && at != 3*48 || timing != nil && timing.LateOrders > 0 || after.Totals.OpenOrders > 1 {
				t.Errorf("the order is on layout %d, with %+v and %+v", at, after.Totals.Flow, timing)
			}
			if !slices.EqualFunc(before.Layouts, slices.Delete(after.Layouts, at, at+1), func(a, b domain.Layout) bool { return a.Stock == b.Stock }) {
				t.Error("the other layouts did not keep their turns")
			}
		})
	}
}
