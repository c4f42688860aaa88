package http

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

func TestAnOrderIsCompletedEachTimeThatNothingIsLeftToCome(t *testing.T) {
	s := newStory(t, `{}`, `{"id": "S", "width": 1000, "height": 1000, "quantity": 3}`, `{"id": "1", "width": 900, "height": 900}, {"id": "2", "width": 800, "height": 800}`)
	want := func(types ...string) {
		t.Helper()
		var got []string
		for _, e := range shoptest.Get[struct{ Events []eventstore.Entry }](s.Client, "/api/v1/events?type=OrderCompleted,UnitFinished,FinishUndone,ItemsCancelled&line="+string(s.id)).Events {
			got = append(got, e.Type)
		}
		if fmt.Sprint(got) != fmt.Sprint(types) {
			t.Fatalf("the log has %v, want %v", got, types)
		}
	}
	plan := s.repair()
	first, second := plan.Layouts[0].Stock, plan.Layouts[1].Stock
	s.on(first, "start", "")
	s.on(first, "finish", "")
	want("UnitFinished")
	s.on(second, "start", "")
	s.on(second, "finish", "")
	want("UnitFinished", "UnitFinished", "OrderCompleted")

	finishes := shoptest.Get[struct{ Events []eventstore.Entry }](s.Client, "/api/v1/events?type=UnitFinished").Events
	s.undo(finishes[1].Position)
	s.on(second, "finish", "")
	want("UnitFinished", "UnitFinished", "OrderCompleted", "FinishUndone", "UnitFinished", "OrderCompleted")

	s.do("POST /orders", `{"id": "B", "items": [{"id": "1", "width": 10, "height": 10}]}`)
	s.do("POST /orders/B/cancel", "") // with nothing cut, it is not completed
	if log := s.Expect(200, "GET", "/api/v1/events?type=OrderCompleted", "").Body; strings.Count(log, `"order":"A"`) != 2 || strings.Contains(log, `"B"`) {
		t.Errorf("the completions are %s", log)
	}
	s.wantBody(s.Expect(422, "GET", "/api/v1/events?type=OrderDone", ""), "OrderDone", "OrderCompleted")
}

func TestAPutThatWantsANewLineLeavesAnOldOneAlone(t *testing.T) {
	s := newShop(t, Config{})
	onlyNew := s.With("If-None-Match", "*")
	onlyNew.Expect(412, "PUT", lineL, `{"lock_ahead": 3}`)
	s.wantBody(s.Expect(200, "GET", lineL, ""), `"lock_ahead":0`)
	onlyNew.Expect(201, "PUT", "/api/v1/lines/M", `{}`)
}
