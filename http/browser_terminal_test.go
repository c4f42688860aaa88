package http

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

func newTerminal(t *testing.T) browser {
	b := newBrowser(t)
	b.watch("/lines/L/terminal")
	return b
}

func TestTheTerminalCutsAPlateAndReportsTrouble(t *testing.T) {
	b := newTerminal(t)
	first := b.line.Plan().Layouts[0]
	b.sees("#cuts li", first.Cuts[0].X1.String())
	b.do(chromedp.KeyEvent(kb.ArrowRight))
	b.sees("#cuts li", "Cut 2 of")

	b.tap("#start", 2)
	b.sees(".heading", "Cutting")
	b.tap("#finish", 2)
	b.sees("h1", "P2")

	b.tap("#broken", 1)
	b.tap("#choices button", 1)
	b.tap("#piece-broke", 1)
	b.sees("#pieces", "remake")
	b.sees(".heading", "Version 2")

	b.tap("#plate .piece", 1)
	b.tap("#defect-dialog [value=report]", 1)
	b.sees(".heading", "Version 3")
	b.until(`document.querySelectorAll("#plate .defect").length === 2`)

	b.recorded("UnitStarted UnitFinished PieceBroken DefectReported")
}

func TestTheTerminalTakesKeysAndScansAndSaysWhenItIsOffline(t *testing.T) {
	b := newTerminal(t)
	b.do(chromedp.KeyEvent(kb.F2))
	b.sees(".heading", "Cutting")

	piece := b.line.Plan().Layouts[0].Placements[1].Piece
	// Real keys would come too slowly for a scanner on a busy machine.
	evaluate[chromedp.Void](b, fmt.Sprintf(`[...%q, "Enter"].forEach((key) => document.body.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true})))`, piece))
	b.sees("#piece-name", string(piece))
	b.sees("#piece-facts", "started, P1")

	b.stop()
	b.sees("#offline", "Offline")
	b.line.Do(func(s *domain.State) ([]domain.Event, error) { return s.Finish("P1") })
	b.server = New(b.line.Store, b.server.runner, Config{})
	b.serve(strings.TrimPrefix(b.URL, "http://"))
	b.sees("h1", "P2")
	b.sees("#connection", "Live")
}

// terminalFor plans a job as order A of a new line, and opens that line's terminal.
func terminalFor(t *testing.T, id string, job domain.Job) (browser, shoptest.Line) {
	b := newBrowser(t)
	line := shoptest.Line{TB: t, Store: b.line.Store, ID: domain.LineID(id)}
	line.Do(func(s *domain.State) ([]domain.Event, error) {
		return s.Import(job, []domain.Order{{ID: "A", Items: job.Items}}, nil)
	})
	b.Expect(200, "POST", "/api/v1/lines/"+id+"/runs?wait=true", "")
	b.watch("/lines/" + id + "/terminal")
	return b, line
}

func TestTheTerminalStepsThroughAVehiclesPiles(t *testing.T) {
	crates := shoptest.Crate("c", 1200, 800, 900, 50)
	crates.Quantity, crates.Orientation = 6, domain.Lengthwise
	b, _ := terminalFor(t, "dock", domain.Job{
		Process: domain.Loading, Unit: "mm", Stock: []domain.Stock{shoptest.Vehicle("van", 2400, 1600, 1900, 70)}, Items: []domain.Item{crates},
	})
	b.sees("#plate", "From above")
	b.sees("#plate", "From the left side")
	b.tap("#forward", 1)
	b.sees("#cuts li:not([hidden])", "Pile 2 of 3")
	b.sees("#cuts li:not([hidden])", "800 from the left")
	b.until(`[...document.querySelectorAll("#pieces .due strong")].map((e) => e.textContent).join() === "3,4" && document.querySelectorAll("#plate .due").length === 2`)
	b.tap("#start", 1)
	b.sees(".heading", "Loading")
	api := "/api/v1/lines/dock"
	b.wantBody(b.Expect(200, "GET", api+"/plan", ""), `"x":0,"y":0,"z":0,"angle":0}`)
	b.wantBody(b.Expect(200, "GET", api+"/job", ""), `"pile_code"`)
	b.Expect(409, "POST", api+"/stock/van~1/defects", `{"x": 1, "y": 1, "width": 1, "height": 1}`)
}

func TestTheTerminalStepsThroughSlantedCuts(t *testing.T) {
	wedges := domain.Item{ID: "w", Quantity: 2, Outline: shoptest.Points(0, 0, 400, 0, 0, 300)}
	b, _ := terminalFor(t, "shapes", domain.Job{
		Process: domain.Shaped, Unit: "mm", Stock: []domain.Stock{{ID: "S", Width: shoptest.MM(400), Height: shoptest.MM(300)}}, Items: []domain.Item{wedges},
	})
	b.sees("#cuts li", "Cut 1 of 1")
	b.sees("#cuts li strong", "500")
	b.until(`document.querySelectorAll("#plate .now").length === 1`)
	b.tap("#pieces [data-piece]", 1)
	b.sees("#piece-facts", "400 × 300")
	b.wantBody(b.Expect(200, "GET", "/api/v1/lines/shapes/plan", ""), `"mirrored":false`)
	b.wantBody(b.Expect(200, "GET", "/api/v1/lines/shapes/job", ""), `"outline":[[0,0],[400,0],[0,300]]`)
}

func TestTheTerminalShowsARollWithAPieceInAHole(t *testing.T) {
	frame := shoptest.Item("frame", 300, 300)
	frame.Holes = [][]domain.Point{shoptest.Points(50, 50, 250, 50, 250, 250, 50, 250)}
	b, _ := terminalFor(t, "laser", domain.Job{
		Process: domain.Nesting, Unit: "mm", Stock: []domain.Stock{{ID: "R", Height: shoptest.MM(300)}}, Items: []domain.Item{frame, shoptest.Item("tile", 150, 150)},
	})
	b.sees(".heading", "roll × 300, 300 used")
	b.until(`document.querySelectorAll("#plate path.piece").length === 1`)
	api := "/api/v1/lines/laser"
	b.wantBody(b.Expect(200, "GET", api+"/plan", ""), `"length":300`)
	b.Expect(200, "POST", api+"/stock/R/start", `{}`)
	b.Expect(200, "POST", api+"/stock/R/finish", "")
	b.wantBody(b.Expect(200, "GET", api+"/stock", ""), `"id":"R.r1","height":300`)
}

func TestTheTerminalStepsThroughACoilsLevels(t *testing.T) {
	b, line := terminalFor(t, "slitter", shoptest.Slitting(1, 6))
	first := line.Plan().Layouts[0].Placements[0]
	b.sees("#cuts li", "Level 1 of")
	b.sees("#cuts li strong", first.Height.String())
	b.sees("#cuts li b", first.Width.String())

	b.tap("#start", 1)
	b.sees(".heading", "Cutting")
	b.tap("#pieces [data-piece]", 1)
	b.tap("#piece-broke", 1)
	b.sees("#message", "recorded as broken")
	api := "/api/v1/lines/slitter"
	b.wantBody(b.Expect(200, "GET", api+"/pieces/"+string(first.Piece)+"/story", ""), "was rejected")
	b.wantBody(b.Expect(200, "GET", api+"/orders/A", ""), `"delivered_area"`)
	b.wantBody(b.Expect(200, "GET", api+"/plan", ""), `"tardiness_cost"`)
	b.wantBody(b.Expect(200, "GET", api+"/job", ""), `"min_length"`)
	b.wantBody(b.Expect(200, "GET", api+"/stock", ""), `"length"`)
}

func TestTheTerminalUndoesEachOfItsActions(t *testing.T) {
	b := newTerminal(t)
	for _, c := range []struct{ buttons, events string }{
		{"#start", "UnitStarted UnitReleased"},
		{"#start|#finish:enabled", "UnitFinished FinishUndone"},
		{"#broken|#choices button|#piece-broke", "PieceBroken BreakageUndone"},
		{"#scrap|[value=scrap]", "UnitScrapped ScrapUndone"},
		{"#plate .piece|[data-key='5']|[value=report]", "DefectReported DefectWithdrawn"},
	} {
		for button := range strings.SplitSeq(c.buttons, "|") {
			b.tap(button, 1)
		}
		b.recorded(strings.Fields(c.events)[0])
		b.tap("#undo:enabled", 1)
		b.recorded(c.events)
	}
}

func TestTheTerminalMarksABrokenPieceAndKeepsItsPlace(t *testing.T) {
	b := newBrowser(t)
	b.Expect(200, "POST", lineL+"/stock/P1/start", "")
	b.Expect(200, "POST", lineL+"/pieces/"+string(b.line.Plan().Layouts[0].Placements[0].Piece)+"/breakage", "")
	b.open("/lines/L/terminal")
	b.sees("#pieces .broken", "broken")
	b.click("#forward", "")
	b.click("#forward", "")
	b.open("/lines/L/terminal?lang=de")
	b.sees("#cuts li", "Schnitt 3 von")
}

func TestTheTerminalCutsABookAndALayoutOutOfTurn(t *testing.T) {
	door, top := shoptest.Item("door", 1000, 1000), shoptest.Item("top", 900, 900)
	door.Quantity = 4
	b, _ := terminalFor(t, "saw", domain.Job{
		Process: domain.Guillotine, Unit: "mm", Rules: domain.Rules{Book: 4}, Items: []domain.Item{door, top},
		Stock: []domain.Stock{{ID: "S", Width: shoptest.MM(1000), Height: shoptest.MM(1000), Quantity: 5}},
	})
	b.sees("#sheets", "4")
	b.tap("#fewer", 1)
	b.tap("#start", 1)
	b.sees(".book", "× 3")
	b.tap("#finish:enabled", 1)
	b.sees("h1", "S~4")
	b.tap("#choose", 1)
	b.tap(".layouts [data-show='S~5']", 1)
	b.sees(".heading", "Out of turn")
	b.tap("#start", 1)
	b.sees(".heading", "Cutting")
	b.wantBody(b.Expect(200, "GET", "/api/v1/lines/saw/stock?state=started", ""), `"S~5"`)
}

func TestTheTerminalFitsAPhoneInEveryLanguage(t *testing.T) {
	b := newBrowser(t)
	b.do(chromedp.EmulateViewport(390, 664))
	for lang := range strings.FieldsSeq("en de fr es it pl") {
		b.open("/lines/L/terminal?lang=" + lang)
		b.until(`document.documentElement.scrollWidth <= 390 && document.documentElement.scrollHeight <= 664 &&
			document.querySelector("#plate svg").getBoundingClientRect().width > 360 &&
			[...document.querySelectorAll("#work button")].every((e) => e.scrollWidth <= e.clientWidth && e.scrollHeight <= e.clientHeight)`)
	}
	b.sees("#connection", "●")
	at := evaluate[[2]float64](b, `((r) => [r.x + r.width / 2, r.y + r.height / 2])(document.querySelector("#start").getBoundingClientRect())`)
	b.tap("#start", 1)
	b.sees("#finish:enabled", "")
	if under := evaluate[string](b, fmt.Sprintf(`document.elementFromPoint(%f, %f).closest("button").id`, at[0], at[1])); under != "start" {
		t.Errorf("a second tap would meet %s", under)
	}
}

// beside returns another tab of the same browser.
func (b browser) beside() browser {
	tab, stop := chromedp.NewContext(b.tab, chromedp.WithNewBrowserContext())
	b.Cleanup(stop)
	return browser{b.shop, tab}
}

func TestTwoTerminalsAtOneMachineKeepToTheirOwnSheets(t *testing.T) {
	one := newBrowser(t)
	one.Expect(200, "PUT", one.board(), `{"max_started": 2}`)
	one.watch("/lines/saw/terminal")
	other := one.beside()
	other.watch("/lines/saw/terminal")
	one.tap("#start", 1)
	other.sees("h1", "S~2")
	other.tap("#start", 1)
	other.sees("#undo", "Start S~2")
	one.sees("[data-show]", "S~2")
	one.sees("#undo", "Start S~1")
	other.tap("#finish", 1)
	other.tap("#finish-dialog [value=finish]", 1)
	other.sees("#undo", "Finish S~2")
	one.sees("#undo", "Start S~1")
	one.sees("#work:has(#finish:enabled) h1", "S~1")
}

func TestATerminalChoosesItsMachineOnceAndShowsTheTrolleys(t *testing.T) {
	b := newBrowser(t)
	line := b.tables(2)
	b.open("/lines/tables/terminal")
	b.click("[data-machine]", "b")
	b.sees("h1", "S~2")
	b.open("/lines/tables/terminal")
	b.sees("#connection", "●")
	b.sees("#pieces strong", "1/")
	b.tap("#start:enabled", 1)
	b.sees(".trolleys .filling", "0/2")
	b.Expect(200, "POST", line+"/stock/S~1/start", "")
	b.Expect(200, "POST", line+"/stock/S~1/finish", "")
	b.tap("#finish:enabled", 1)
	b.sees(".trolleys .complete", "roll away")

	b.watch("/lines/tables/forecast")
	b.click("[data-open=shift]", "")
	b.click("#shift .primary", "")
	b.sees("#papers", "Pinned layouts: 1.")
	b.sees(".gantt a", "O1")
}

func TestTheTerminalShowsBothSidesOfAStripOneInchWide(t *testing.T) {
	b, _ := terminalFor(t, "saw", domain.Job{
		Process: domain.Guillotine, Unit: "in", Stock: []domain.Stock{{ID: "S", Width: shoptest.MM(96), Height: shoptest.MM(48)}},
		Items: []domain.Item{{ID: "strip", Quantity: 1, Width: shoptest.MM(24), Height: shoptest.MM(1)}},
	})
	b.tap("#pieces [data-piece]", 1)
	b.sees("#piece-facts", "24 × 1")
}
