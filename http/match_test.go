package http

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
)

const threeFronts = `{"id": "1", "width": 600, "height": 300, "rotate": false, "stack": "s", "match": {"group": "fronts"}},
	{"id": "2", "width": 600, "height": 200, "rotate": false, "stack": "s", "match": {"group": "fronts", "row": 2}},
	{"id": "3", "width": 600, "height": 100, "rotate": false, "stack": "s", "match": {"group": "fronts", "row": 3}},
	{"id": "4", "width": 300, "height": 900, "rotate": false, "stack": "s"}`

// wantToCome repairs the plan, and compares the planned pieces of the group, each with its place from the bottom of the lowest.
func (s story) wantToCome(want string) domain.Plan {
	s.Helper()
	plan := s.repair()
	var got []string
	for _, l := range slices.DeleteFunc(slices.Clone(plan.Layouts), domain.Layout.Frozen) {
		fronts := slices.DeleteFunc(slices.Clone(l.Placements), func(p domain.Placement) bool { return p.Piece == "A:4" })
		for _, p := range fronts {
			got = append(got, fmt.Sprint(p.Piece, "@", p.Y-fronts[0].Y))
		}
	}
	if strings.Join(got, " ") != want {
		s.Fatalf("to come: %v, want %s", got, want)
	}
	return plan
}

func TestABlockFollowsTheChangesToItsItems(t *testing.T) {
	s := newStory(t, `{"rules": {"kerf": 4, "stages": 2, "trim_cut": true}}`, sixSheets, threeFronts)
	s.wantToCome("A:1@0 A:2@304 A:3@508")
	s.wantBody(s.Expect(422, "POST", s.path("/orders"), `{"id": "B", "items": [{"id": "1", "width": 9, "height": 9, "match": {"group": "doors", "row": 2}}]}`), `doors\" does not fill`)
	s.wantBody(s.Expect(409, "PUT", s.path("/stacks/s"), `{"pieces": ["A:1", "A:4", "A:2", "A:3"]}`), "fronts")
	s.wantBody(s.Expect(409, "PUT", s.path("/stock/S~2/layout"), `{"pieces": ["A:1", "A:2"]}`), "fronts")

	cancelled := s.do("POST /orders/A/cancel", `{"items": ["2"]}`)
	s.wantToCome("A:1@0 A:3@304")
	s.undo(cancelled)
	s.wantToCome("A:1@0 A:2@304 A:3@508")

	s.do("PATCH /orders/A/items/1", `{"width": 500}`)
	s.Expect(409, "POST", s.path("/stock/S~1/start"), "{}")
	if u := s.wantToCome("").Unplaced[0]; u.Reason != domain.ReasonInfeasible || !strings.Contains(u.Detail, `group "fronts" has A:1 and A:2 in one column`) {
		t.Errorf("got %+v", u)
	}
	s.do("PATCH /orders/A/items/2", `{"width": 500}`)
	s.do("PATCH /orders/A/items/3", `{"width": 500}`)
	s.wantToCome("A:1@0 A:2@304 A:3@508")
	s.do("PUT /stock/S~3/layout", `{"pieces": ["A:3", "A:1", "A:2"]}`)
	if first := s.wantToCome("A:1@0 A:2@304 A:3@508").Layouts[0]; first.Stock != "S~3" || !first.Pinned {
		t.Errorf("after an edit, the first layout is %+v", first)
	}
}

func TestAPieceOfABlockIsRemadeAloneOrWithIt(t *testing.T) {
	s := newStory(t, `{"rules": {"kerf": 4, "stages": 2, "trim_cut": true}}`, sixSheets, threeFronts)
	s.do("POST /stock/S~1/start", "{}")
	s.Expect(409, "POST", s.path("/pieces/A:4/breakage"), `{"block": true}`)
	s.do("POST /pieces/A:2/breakage", "")
	s.wantToCome("A:2@0")
	whole := s.do("POST /pieces/A:3/breakage", `{"block": true}`)
	s.wantToCome("A:1@0 A:2@304 A:3@508")
	s.undo(whole)
	s.wantToCome("A:2@0")
}

func TestFromMatchedRowsToARemadeBlockInABrowser(t *testing.T) {
	b := newBrowser(t)
	b.Expect(201, "PUT", "/api/v1/lines/saw", `{"rules": {"kerf": 4}}`)
	b.Expect(201, "POST", "/api/v1/lines/saw/stock", `{"stock": [{"id": "S", "width": 2000, "height": 1000, "quantity": 4}]}`)
	b.open("/lines/saw/enter/order")
	b.paste("Part\tLength\tWidth\tGrain\tMatch\nLow\t596\t355\tyes\tfronts\nMiddle\t596\t280\tyes\tfronts\nTop\t596\t140\tyes\tfronts\nSide\t720\t560\t\t\n")
	b.sees("#verdict", "4 items")
	b.click("#accept", "")
	b.sees(".figures", "4 pieces")
	b.click("#edit", "")
	b.until(shown(`.piece[data-block][tabindex]`, "") + `?.dispatchEvent(new MouseEvent("click", {bubbles: true}))`)
	b.sees("#targets h2", "Middle")
	b.click("#targets button", "S~2")
	b.sees("#outcome", "S~2 is changed")
	b.until(`document.querySelectorAll("[data-stock='S~2'] .piece").length === 3`)

	b.watch("/lines/saw/terminal?stock=S~2")
	b.sees("#pieces", "fronts, 2 of 3")
	b.tap("#start", 1)
	b.sees(".heading", "Cutting")
	b.tap("#broken", 1)
	b.tap("#choices button", 1)
	b.tap("#piece-broke", 1)
	b.tap("#block-dialog [value=block]", 1)
	b.until(`document.querySelectorAll("#pieces .broken").length === 3`)
	b.tap("#undo", 1)
	b.recorded("PieceBroken PieceBroken PieceBroken BreakageUndone BreakageUndone BreakageUndone")
}
