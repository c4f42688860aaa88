package http

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/service/audit"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner"
)

// story is a line that is driven over HTTP. It repairs only when told to.
type story struct {
	*shop
	id domain.LineID
}

const (
	oneSheet   = `{"id": "S", "width": 1000, "height": 1000}`
	sixSheets  = `{"id": "S", "width": 1000, "height": 1000, "quantity": 6}`
	onePiece   = `{"id": "1", "width": 900, "height": 900}`
	fourPieces = `{"id": "1", "width": 900, "height": 900, "quantity": 4}`
)

// newStory begins on a new line that has planned its items, as order A.
func newStory(t *testing.T, settings, stock, items string) story {
	s := storyOn(t, "M", settings)
	s.do("POST /stock", `{"stock": [`+stock+`]}`)
	s.do("POST /orders", `{"id": "A", "items": [`+items+`]}`)
	s.repair()
	return s
}

func storyOn(t *testing.T, id domain.LineID, settings string) story {
	s := story{newShop(t, Config{}), id}
	s.do("PUT ", `{"auto_repair": false}`)
	s.do("PUT ", settings)
	return s
}

func (s story) path(rest string) string { return "/api/v1/lines/" + string(s.id) + rest }

// do makes a request that must succeed, and returns the position of the log's last event.
func (s story) do(request, body string) int64 {
	s.Helper()
	method, path, _ := strings.Cut(request, " ")
	if answer, err := s.Send(method, s.path(path), body); err != nil || answer.Status >= 300 {
		s.Fatalf("%s: got %d: %s %v", request, answer.Status, answer.Body, err)
	}
	head, err := s.line.Store.Head(s.Context())
	if err != nil {
		s.Fatal(err)
	}
	return head
}

func (s story) on(id domain.StockID, action, body string) int64 {
	s.Helper()
	return s.do(fmt.Sprintf("POST /stock/%s/%s", id, action), body)
}

func (s story) undo(position int64) {
	s.Helper()
	s.do(fmt.Sprintf("POST /events/%d/undo", position), "")
}

// repair makes a run, and returns the plan. The whole log must then pass an audit.
func (s story) repair() domain.Plan {
	s.Helper()
	s.wantBody(s.Expect(200, "POST", s.path("/runs?wait=true"), `{"mode": "repair"}`), `"state":"done"`)
	if _, err := audit.Run(s.Context(), s.line.Store, "", nil); err != nil {
		s.Fatal(err)
	}
	return s.plan()
}

func (s story) plan() domain.Plan { return shoptest.Get[domain.Plan](s.Client, s.path("/plan")) }

func (s story) wantLayouts(want []domain.Layout) {
	s.Helper()
	if diff := cmp.Diff(want, s.plan().Layouts, shoptest.WholeLayouts); diff != "" {
		s.Errorf("the layouts differ (-want +got):\n%s", diff)
	}
}

func (s story) awaitPiece(id domain.PieceID, want domain.Status) {
	s.Helper()
	shoptest.Eventually(s, fmt.Sprintf("%s to be %s", id, want), func() bool {
		return shoptest.Get[struct{ State domain.Status }](s.Client, s.path("/pieces/"+string(id))).State == want
	})
}

func TestAPieceBroughtBackIsNotStartedOnASheetThatCannotHoldIt(t *testing.T) {
	for name, c := range map[string]struct{ request, body string }{
		"the sheet is narrower": {"PATCH /stock/S", `{"width": 500}`},
		"the trim is wider":     {"PUT ", `{"rules": {"trim": 100}}`},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStory(t, "{}", oneSheet, onePiece)
			cancellation := s.do("POST /orders/A/cancel", "")
			s.do(c.request, c.body)
			s.undo(cancellation)
			s.wantBody(s.Expect(409, "POST", s.path("/stock/S/start"), ""), "awaits repair")
			s.do("PUT ", `{"auto_repair": true}`)
			s.awaitPiece("A:1", domain.StatusUnplaced)
		})
	}
}

func TestALinePlansAfterAScrapIsUndoneUnderNewRules(t *testing.T) {
	s := newStory(t, "{}", sixSheets, fourPieces)
	first := s.plan().Layouts[0]
	s.on(first.Stock, "start", "")
	scrap := s.on(first.Stock, "scrap", "")
	s.do("PUT ", `{"rules": {"trim": 20}}`)
	s.undo(scrap)
	if plan := s.repair(); plan.Totals.Placed != 4 || !plan.Layouts[0].Frozen() || !plan.Layouts[0].Equal(first) {
		t.Errorf("the plan is %+v", plan)
	}
}

func TestAPieceThatBrokeWhileCancelledIsPlannedAfterTheUndo(t *testing.T) {
	s := newStory(t, "{}", sixSheets, onePiece)
	s.on("S~1", "start", "")
	cancellation := s.do("POST /orders/A/cancel", "")
	s.do("POST /pieces/A:1/breakage", "")
	s.do("PUT ", `{"auto_repair": true}`)
	s.undo(cancellation)
	s.awaitPiece("A:1", domain.StatusPlanned)
}

func TestAnUnplacedPieceCancelledDuringAFullRunIsListedAfterTheUndo(t *testing.T) {
	s := newStory(t, "{}", oneSheet, onePiece+`, {"id": "2", "width": 800, "height": 800}`)
	// The run is made by hand, so that the cancellation comes between its reading and its publishing.
	line := shoptest.Line{TB: t, Store: s.line.Store, ID: s.id}
	var from domain.Provenance
	line.Do(func(state *domain.State) ([]domain.Event, error) {
		events, run, err := state.StartOutsideRun(domain.Full, 0)
		from.Run = run.ID
		return events, err
	})
	line.Read(func(state *domain.State) { from.BasedOn, from.Today = state.Position(), state.Today(time.Now()) })
	proposal := s.plan()
	cancellation := s.do("POST /orders/A/cancel", `{"items": ["2"]}`)
	line.Do(func(state *domain.State) ([]domain.Event, error) {
		plan, err := planner.Adopt(planner.Task{Situation: state.Situation(from.Today), Mode: domain.Full}, proposal, true)
		if err != nil {
			return nil, err
		}
		return state.Publish(plan, from)
	})
	line.Do(func(state *domain.State) ([]domain.Event, error) { return state.EndRun(from.Run, domain.RunDone, "") })
	s.undo(cancellation)
	s.do("PUT ", `{"auto_repair": true}`)
	s.awaitPiece("A:2", domain.StatusUnplaced)
}

func TestAnUndoBringsBackThePlanFromBeforeARepair(t *testing.T) {
	for name, mistake := range map[string]func(story, domain.Layout) int64{
		"a scrap": func(s story, l domain.Layout) int64 { return s.on(l.Stock, "scrap", "") },
		"a defect": func(s story, l domain.Layout) int64 {
			at := shoptest.Inside(l.Placements[0])
			return s.on(l.Stock, "defects", fmt.Sprintf(`{"x": %s, "y": %s, "width": 2, "height": 2}`, at.X, at.Y))
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := storyOn(t, "L", "{}")
			before := s.plan().Layouts
			position := mistake(s, before[1])
			if slices.EqualFunc(s.repair().Layouts, before, domain.Layout.Equal) {
				t.Fatal("the repair changed nothing")
			}
			s.undo(position)
			s.repair()
			s.wantLayouts(before)
		})
	}
}

func TestAPieceOfAScrappedUnitGetsItsItemsNewSize(t *testing.T) {
	s := newStory(t, "{}", sixSheets, fourPieces)
	first := s.plan().Layouts[0]
	s.on(first.Stock, "start", "")
	s.do(fmt.Sprintf("POST /pieces/%s/breakage", first.Placements[0].Piece), "")
	s.do("PATCH /orders/A/items/1", `{"width": 800}`)
	s.on(first.Stock, "scrap", "")
	if totals := s.repair().Totals; totals.Placed != 4 || totals.Area != 4*800*900 {
		t.Errorf("the plan has %d pieces, with an area of %v", totals.Placed, totals.Area)
	}
}

func TestNoMachineFileCutsThroughADefect(t *testing.T) {
	s := newStory(t, "{}", sixSheets, fourPieces)
	s.do("POST /orders", `{"id": "B", "items": [`+onePiece+`]}`)
	s.repair() // version 2
	s.on("S~2", "defects", `{"x": 500, "y": 500, "width": 2, "height": 2}`)
	for _, query := range []string{"&stock=S~2", "", "&version=2"} {
		s.wantBody(s.Expect(409, "GET", s.path("/plan?format=ptx"+query), ""), "the layout of S~2")
	}
	s.Expect(200, "GET", s.path("/plan?format=ptx&stock=S~1"), "")
	s.Expect(200, "GET", s.path("/plan?format=ptx&stock=S~2&version=1"), "") // history stays
	s.repair()
	s.Expect(200, "GET", s.path("/plan?format=ptx"), "")
}

func TestUndoingStartsOutOfTurnRestoresTheOrder(t *testing.T) {
	for name, order := range map[string][]int{"the earlier first": {0, 1}, "the later first": {1, 0}} {
		t.Run(name, func(t *testing.T) {
			s := newStory(t, `{"max_started": 2}`, sixSheets, fourPieces)
			before := s.plan().Layouts
			starts := []int64{s.on(before[1].Stock, "start", `{"ahead": true}`), s.on(before[2].Stock, "start", `{"ahead": true}`)}
			for _, i := range order {
				s.undo(starts[i])
			}
			s.wantLayouts(before)
		})
	}
}

func TestReleaseTakesBackAWholeBookAsAnUndoDoes(t *testing.T) {
	for name, takeBack := range map[string]func(story, int64){
		"release": func(s story, _ int64) { s.on("S~1", "release", "") },
		"undo":    story.undo,
	} {
		t.Run(name, func(t *testing.T) {
			s := newStory(t, `{"rules": {"book": 2}}`, sixSheets, fourPieces)
			before := s.plan().Layouts
			takeBack(s, s.on("S~1", "start", `{"book": 2}`))
			s.wantLayouts(before)
		})
	}
}

func TestUndoingAFinishLeavesEveryDefectOnItsUnit(t *testing.T) {
	s := newStory(t, `{"rules": {"min_remnant": [300, 300]}}`,
		`{"id": "S", "width": 1000, "height": 1000, "defects": [{"x": 900, "y": 100, "width": 2, "height": 2}]}`,
		`{"id": "1", "width": 600, "height": 1000, "rotate": false}`)
	s.on("S", "start", "")
	finish := s.on("S", "finish", "")
	s.on("S.r1", "defects", `{"x": 100, "y": 200, "width": 2, "height": 2}`)
	s.do("PATCH /stock/S.r1", `{"width": 700}`)
	s.on("S.r1", "defects", `{"x": 600, "y": 300, "width": 2, "height": 2}`) // beyond the remnant as it was cut
	s.undo(finish)
	want := []domain.Rect{shoptest.Rect(900, 100, 2, 2), shoptest.Rect(700, 200, 2, 2)}
	if got := shoptest.Get[struct{ Defects []domain.Rect }](s.Client, s.path("/stock/S")).Defects; !slices.Equal(got, want) {
		t.Errorf("the defects are %v, want %v", got, want)
	}
}

func TestRemakesKeepTheirStackOrderAfterAScrap(t *testing.T) {
	var items []string
	for n := 1; n <= 3; n++ { // one to a sheet
		items = append(items, fmt.Sprintf(`{"id": "%d", "width": %d, "height": 900, "stack": "trolley"}`, n, 600+100*n))
	}
	s := newStory(t, `{"max_started": 3}`, `{"id": "S", "width": 1000, "height": 1000, "unlimited": true}`, strings.Join(items, ","))
	next := func() domain.Layout {
		layouts := s.plan().Layouts
		return layouts[slices.IndexFunc(layouts, func(l domain.Layout) bool { return !l.Frozen() })]
	}
	for range 3 {
		s.on(next().Stock, "start", "")
	}
	s.on("S~1", "scrap", "")
	s.repair()
	s.on(next().Stock, "start", "") // A:1 now comes off after the two that are behind it
	for _, id := range []string{"A:3", "A:1", "A:2"} {
		s.do("POST /pieces/"+id+"/breakage", "")
	}
	var remakes []domain.PieceID
	for _, l := range s.repair().Layouts[3:] {
		remakes = append(remakes, l.Placements[0].Piece)
	}
	if want := []domain.PieceID{"A:1", "A:2", "A:3"}; !slices.Equal(remakes, want) {
		t.Errorf("the remakes come off as %v, want %v", remakes, want)
	}
}

func TestARushPieceGetsReserveStockThatHoldsIt(t *testing.T) {
	// By area, both pieces would go on the ordinary sheet.
	s := newStory(t, "{}", oneSheet+`, {"id": "R", "width": 1000, "height": 1000, "reserve": true}`,
		`{"id": "1", "width": 600, "height": 600, "stack": "trolley"}, {"id": "2", "width": 600, "height": 600, "stack": "trolley", "rush": true}`)
	if unplaced := s.plan().Unplaced; len(unplaced) > 0 {
		t.Errorf("unplaced: %+v", unplaced)
	}
}

func TestAPieceThatFitsOnlyBehindAnUnlimitedEntryIsOutOfStock(t *testing.T) {
	s := newStory(t, `{"rules": {"stock_order": "fixed"}}`,
		`{"id": "U", "width": 1000, "height": 1000, "unlimited": true}, {"id": "W", "width": 2000, "height": 1000}`,
		onePiece+`, {"id": "2", "width": 1500, "height": 900}`)
	if unplaced := s.plan().Unplaced; len(unplaced) != 1 || unplaced[0].Reason != domain.ReasonOutOfStock {
		t.Errorf("unplaced: %+v", unplaced)
	}
}
