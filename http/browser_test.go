package http

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/shoptest"
)

// browser is headless Chromium, showing one page of a shop.
type browser struct {
	*shop
	tab context.Context
}

func newBrowser(t *testing.T, path string) browser {
	var program string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if found, err := exec.LookPath(name); err == nil {
			program = found
			break
		}
	}
	if program == "" {
		t.Skip("there is no chromium on the PATH")
	}
	s := newShop(t, Config{})
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program), chromedp.WindowSize(1400, 900),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.WSURLReadTimeout(time.Minute))
	ctx, stop := context.WithTimeout(context.WithoutCancel(t.Context()), 3*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)

	b := browser{s, ctx}
	b.do(chromedp.Navigate(s.URL+path), chromedp.Evaluate[chromedp.Void](`window.neverReloaded = true`))
	b.sees("#connection", "Live")
	t.Cleanup(func() { b.until(`window.neverReloaded`) })
	return b
}

func (b browser) do(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.tab, actions...); err != nil {
		b.Fatal(err)
	}
}

func evaluate[T any](b browser, script string) T {
	b.Helper()
	value, err := chromedp.Run(b.tab, chromedp.Evaluate[T](script))
	if err != nil {
		b.Fatal(err)
	}
	return value
}

func (b browser) until(condition string) {
	b.Helper()
	shoptest.Eventually(b.TB, condition, func() bool { return evaluate[bool](b, "Boolean("+condition+")") })
}

func (b browser) sees(selector, text string) {
	b.Helper()
	b.until(fmt.Sprintf(`[...document.querySelectorAll(%q)].some((e) => e.checkVisibility() && e.textContent.includes(%q))`, selector, text))
}

// tap waits out the pause in which the terminal takes a tap for the second half of a double one.
func (b browser) tap(selector string, times int) {
	b.Helper()
	b.sees(selector, "")
	time.Sleep(700 * time.Millisecond)
	at := evaluate[[2]float64](b, fmt.Sprintf(`(() => {
		const r = document.querySelector(%q).getBoundingClientRect();
		return [r.x + r.width / 2, r.y + r.height / 2];
	})()`, selector))
	for range times {
		b.do(chromedp.MouseClickXY(at[0], at[1]))
	}
}

func TestTheTerminalCutsAPlateAndReportsTrouble(t *testing.T) {
	b := newBrowser(t, "/lines/L/terminal")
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

	var story []string
	events, _ := b.line.Store.Entries(t.Context(), "", 0, 100)
	for _, e := range events {
		if e.Actor == local.Name {
			story = append(story, e.Type)
		}
	}
	if got := strings.Join(story, " "); got != "UnitStarted UnitFinished PieceBroken DefectReported" {
		t.Errorf("the terminal recorded %s", got)
	}
}

func TestTheTerminalTakesKeysAndScansAndSaysWhenItIsOffline(t *testing.T) {
	b := newBrowser(t, "/lines/L/terminal")
	b.do(chromedp.KeyEvent(kb.F2))
	b.sees(".heading", "Cutting")

	piece := b.line.Plan().Layouts[0].Placements[1].Piece
	// Real keys would come too slowly for a scanner on a busy machine.
	evaluate[chromedp.Void](b, fmt.Sprintf(`[...%q, "Enter"].forEach((key) => document.body.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true})))`, piece))
	b.sees("#piece-name", string(piece))
	b.sees("#piece-facts", "started, on P1")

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
	b := newBrowser(t, "/lines/L/terminal")
	line := shoptest.Line{TB: t, Store: b.line.Store, ID: domain.LineID(id)}
	line.Do(func(s *domain.State) ([]domain.Event, error) {
		return s.Import(job, []domain.Order{{ID: "A", Items: job.Items}}, nil)
	})
	b.Expect(200, "POST", "/api/v1/lines/"+id+"/runs?wait=true", "")
	b.do(chromedp.Navigate(b.URL+"/lines/"+id+"/terminal"), chromedp.Evaluate[chromedp.Void](`window.neverReloaded = true`))
	b.sees("#connection", "Live")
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

func TestThePlannerImportsAListAndReplans(t *testing.T) {
	b := newBrowser(t, "/lines/L")
	list := filepath.Join(t.TempDir(), "extra.csv")
	if err := os.WriteFile(list, []byte("Breite;Höhe;Anzahl;Notiz\n600;400;2;x\n9000;400;1;y\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#drop input"), []string{list}))
	b.sees("#receipt", `ignored "Notiz"`)
	if _, err := eventstore.Get[domain.OrderProgress](t.Context(), b.line.Store, "L", "extra"); err == nil {
		t.Error("the order was recorded before it was confirmed")
	}
	b.tap("#confirm", 1)
	b.sees("#plan", "too_large")
	b.tap("#replan [value=full]", 1)
	b.sees("#runs", "full: done")
}
