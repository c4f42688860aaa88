package http

import (
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

func TestARemakeOrCancellingTheRestCompletesAnOrderAgain(t *testing.T) {
	s := newStory(t, "{}", sixSheets, onePiece)
	cutNext := func() {
		s.repair()
		unit := shoptest.Get[domain.Next](s.Client, s.path("/next")).Layout.Stock
		s.on(unit, "start", "")
		s.on(unit, "finish", "")
	}
	cutNext()
	s.do("POST /pieces/A:1/breakage", "")
	cutNext()
	s.do("POST /orders/A/items", `{"items": [{"id": "2", "width": 900, "height": 900, "quantity": 2}]}`)
	cutNext()
	s.do("POST /orders/A/cancel", "")

	var got []string
	const query = "/api/v1/events?line=M&type=UnitFinished,PieceBroken,OrderCancelled,OrderCompleted"
	for _, e := range shoptest.Get[struct{ Events []eventstore.Entry }](s.Client, query).Events {
		got = append(got, e.Type)
	}
	const want = "UnitFinished OrderCompleted PieceBroken UnitFinished OrderCompleted UnitFinished OrderCancelled OrderCompleted"
	if got := strings.Join(got, " "); got != want {
		t.Errorf("the log has\n%s\nwant\n%s", got, want)
	}
}
