package http

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"github.com/cutplan/cutplan/domain"
)

// edit makes one that must succeed.
func (s story) edit(method, path, body string) (answer editView) {
	s.Helper()
	if err := json.Unmarshal([]byte(s.Expect(200, method, s.path(path), body).Body), &answer); err != nil {
		s.Fatal(err)
	}
	return answer
}

// refused makes a request that must be refused for a cause, and change nothing.
func (s story) refused(method, path, body, cause string) {
	s.Helper()
	before := s.plan()
	s.wantBody(s.Expect(409, method, s.path(path), body), cause)
	if s.wantLayouts(before.Layouts); s.plan().Version != before.Version {
		s.Error("there is a new version")
	}
}

func piecesOn(plan domain.Plan, id domain.StockID) (pieces []domain.PieceID) {
	for _, l := range plan.Layouts {
		for _, p := range l.Placements {
			if l.Stock == id {
				pieces = append(pieces, p.Piece)
			}
		}
	}
	slices.Sort(pieces)
	return pieces
}

func TestAPieceIsMovedByHandAndThatIsUndone(t *testing.T) {
	for _, process := range []string{"guillotine", "rectangles", "nesting", "shaped"} {
		t.Run(process, func(t *testing.T) {
			s := newStory(t, fmt.Sprintf(`{"process": %q}`, process), `{"id": "S", "width": 1000, "height": 1000, "unlimited": true, "cost": 50}`,
				`{"id": "door", "width": 900, "height": 600}, {"id": "shelf", "width": 900, "height": 300}, {"id": "top", "width": 950, "height": 950}`)
			s.do("POST /stock", `{"stock": [{"id": "offcut", "width": 920, "height": 320, "remnant": true}]}`)
			first := s.plan()
			s.refused("PUT", "/stock/offcut/layout", `{"pieces": ["A:door"]}`, "A:door does not go on offcut even by itself")
			s.refused("PUT", "/stock/S~1/layout", `{"pieces": ["A:door", "A:top"]}`, "need 145 percent of S~1")

			moved := s.edit("PUT", "/stock/offcut/layout", `{"pieces": ["A:shelf"]}`)
			second := s.plan()
			if got := piecesOn(second, "offcut"); fmt.Sprint(got) != "[A:shelf]" || second.Totals.Placed != 3 || moved.After.Remnants != 1 || moved.After.Money.Amount != 100 {
				t.Fatalf("the offcut holds %v, and the answer is %+v", got, moved)
			}
			s.do("POST /runs?wait=true", `{"mode": "full"}`)
			s.refused("PUT", "/stock/S~3/layout", `{"pieces": ["A:shelf"]}`, "A:shelf is on offcut, which is pinned")

			second = s.plan()
			last := s.edit("POST", fmt.Sprint("/stock/", second.Layouts[2].Stock, "/move"), fmt.Sprintf(`{"before": %q}`, second.Layouts[0].Stock))
			if front := s.plan().Layouts[0]; front.Stock != second.Layouts[2].Stock || !front.Pinned {
				t.Fatalf("the front is %+v", front)
			}
			s.Expect(409, "POST", s.path(fmt.Sprint("/events/", moved.Position, "/undo")), "")
			s.undo(last.Position)
			s.repair()
			s.wantLayouts(second.Layouts)
			if second.Version == moved.Version { // the full run left the plan alone
				s.undo(moved.Position)
				if s.repair(); fmt.Sprint(piecesOn(s.plan(), "offcut")) != "[]" {
					t.Errorf("the plan is %+v, and was %+v", s.plan(), first)
				}
			}
		})
	}
}

func TestAnEditThatBreaksAStackARackOrALimitSaysWhich(t *testing.T) {
	const stacked = `{"id": "1", "width": 900, "height": 900, "stack": "s"}, {"id": "2", "width": 900, "height": 900, "stack": "s"}, {"id": "3", "width": 50, "height": 50, "stack": "s"}`
	t.Run("stack", func(t *testing.T) {
		s := newStory(t, `{}`, sixSheets, stacked)
		s.refused("POST", "/stock/S~2/move", `{"before": "S~1"}`, "A:1 comes before A:3 in stack s")
		s.refused("PUT", "/stock/S~1/layout", `{"pieces": ["A:1", "A:3"]}`, "A:2 comes between A:1 and A:3 in stack s")
		s.edit("PUT", "/stock/S~2/layout", `{"pieces": ["A:3"]}`) // the piece that is taken off must get a sheet ahead of it
		if plan := s.plan(); len(plan.Layouts) != 3 || plan.Layouts[2].Stock != "S~2" {
			t.Errorf("the plan is %+v", plan)
		}
	})
	t.Run("rack", func(t *testing.T) {
		s := newStory(t, `{"rules": {"stock_order": "fixed"}}`, sixSheets, fourPieces)
		s.refused("POST", "/stock/S~3/move", `{"before": "S~2"}`, "the rack has S~2 at that turn, and not S~3")
		s.refused("PUT", "/stock/S~6/layout", `{"pieces": ["A:1~1"]}`, "the rack has")
	})
	t.Run("limit", func(t *testing.T) {
		s := newStory(t, `{"rules": {"max_open_orders": 1}}`, sixSheets, `{"id": "1", "width": 900, "height": 900, "quantity": 2}`)
		s.do("POST /orders", `{"id": "B", "items": [{"id": "1", "width": 900, "height": 900, "quantity": 2}]}`)
		layouts := s.repair().Layouts
		s.refused("POST", fmt.Sprint("/stock/", layouts[2].Stock, "/move"), fmt.Sprintf(`{"before": %q}`, layouts[1].Stock), "max_open_orders")
	})
}

func TestAnEditThatIsSentTwiceCountsOnce(t *testing.T) {
	s := newStory(t, `{}`, sixSheets, `{"id": "1", "width": 400, "height": 400, "quantity": 2}`)
	send := func(key string, status int) string {
		return s.With("Idempotency-Key", key).Expect(status, "PUT", s.path("/stock/S~1/layout"), `{"version": 1, "pieces": ["A:1~1"]}`).Body
	}
	if first, again := send("a", 200), send("a", 200); first != again || s.plan().Version != 2 {
		t.Errorf("the answers are %s and %s", first, again)
	}
	send("b", 409) // the layout has changed since version 1
}
