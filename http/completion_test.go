package http

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

func TestAnOrderIsCompletedEachTimeItHasAPieceCutAndNoneToCome(t *testing.T) {
	s := newStory(t, "{}", sixSheets, onePiece)
	s.do("POST /stock/S~1/start", "")
	finish := s.do("POST /stock/S~1/finish", "") - 1 // OrderCompleted comes last
	s.do(fmt.Sprintf("POST /events/%d/undo", finish), "")
	s.wantBody(s.Expect(200, "GET", s.path("/orders/A"), ""), `"state":"open"`)
	s.do("POST /stock/S~1/finish", "")
	cutNext := func() {
		s.repair()
		unit := string(shoptest.Get[domain.Next](s.Client, s.path("/next")).Layout.Stock)
		s.do("POST /stock/"+unit+"/start", "")
		s.do("POST /stock/"+unit+"/finish", "")
	}
	s.do("POST /pieces/A:1/breakage", "")
	cutNext()
	s.do("POST /orders/A/items", `{"items": [{"id": "2", "width": 900, "height": 900, "quantity": 2}]}`)
	cutNext()
	s.do("POST /orders/A/cancel", "")
	s.do("POST /orders", `{"id": "B", "items": [`+onePiece+`]}`)
	s.do("POST /orders/B/cancel", "") // with nothing cut, it is not complete

	var got []string
	const query = "/api/v1/events?line=M&type=UnitFinished,FinishUndone,PieceBroken,OrderCancelled,OrderCompleted"
	for _, e := range shoptest.Get[struct{ Events []eventstore.Entry }](s.Client, query).Events {
		got = append(got, e.Type)
	}
	const want = "UnitFinished OrderCompleted FinishUndone UnitFinished OrderCompleted PieceBroken UnitFinished OrderCompleted " +
		"UnitFinished OrderCancelled OrderCompleted OrderCancelled"
	if got := strings.Join(got, " "); got != want {
		t.Errorf("the log has\n%s\nwant\n%s", got, want)
	}
}
