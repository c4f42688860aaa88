package http

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/cutplan/cutplan/domain"
)

func TestFromAPastedListToDrawingsAndLabels(t *testing.T) {
	b := newBrowser(t)
	b.open("/")
	b.click("[data-preset]", "Panel saw")
	b.fill("[name=kerf]", "4,4"+kb.Enter)
	b.paste("Part\tLength\tWidth\tQty\tMaterial\r\nSide\t720\t560\t8\tOak\r\nDoor\t715\t39b\t8\tOak\r\nTop\t3600\t600\t1\tOak\r\n")
	b.sees(".faulty", `"39b" is not a number`)
	b.click("#verdict button", "Show")
	b.do(chromedp.KeyEvent("396"))
	b.sees(".doubtful", "Too large")
	b.sees("#verdict", "3 items, 17 pieces")
	b.recorded("LineDefined")

	b.click("#accept", "")
	b.sees(".cause", "1 piece is not in the plan")
	b.sees(".figures", "16 pieces")
	for _, link := range []string{"#print-drawings", "#print-labels"} {
		b.wantBody(b.Expect(200, "GET", evaluate[string](b, shown(link, "")+`.getAttribute("href")`), ""), "%PDF")
	}
	b.wantBody(b.Expect(200, "GET", "/api/v1/lines/saw", ""), `"kerf":4.4`)
}

func TestAListWithNoHeaderIsTypedOrGivenItsMeanings(t *testing.T) {
	b := newBrowser(t)
	b.open("/lines/L/enter/order")
	b.paste("3\t600\t400\n2\t500\t300\n")
	b.sees("#verdict", "Confirm what the columns mean")
	b.click("#guessed button", "")
	b.sees("#verdict", "2 items, 5 pieces")
	b.fill("[aria-label$='row 2']", kb.ArrowDown+"1\t200\t100")
	b.sees("#verdict", "3 items, 6 pieces")
	b.click("#accept", "")
	b.recorded("OrderPlaced")
}

func TestDatesThatReadTwoWaysOpenTheChoiceThatSettlesThem(t *testing.T) {
	b := newBrowser(t)
	b.open("/lines/L/enter/order")
	b.paste("Length\tWidth\tDue\n600\t400\t04/01/2027\n")
	b.sees(".faulty", "the day or the month first")
	b.sees("#options[open]", "Dates are written")
	b.choose("[name=dates]", "dmy")
	b.sees("#verdict", "1 item, 1 piece")
}

func TestADrawingIsShownWithItsLayers(t *testing.T) {
	b := newBrowser(t)
	b.Expect(201, "PUT", "/api/v1/lines/laser", `{"process": "nesting"}`)
	b.open("/lines/laser/enter/order")
	b.upload("../examples/brackets.dxf")
	b.sees("#drawings label", "Cut")
	b.sees("#verdict", "17 pieces")
	b.click("#accept", "")
	b.sees(".figures", "17 pieces")
}

func TestEveryCorrectionOfAnOrder(t *testing.T) {
	b := newBrowser(t)
	b.Expect(201, "POST", lineL+"/orders", `{"id": "B", "items": [
		{"id": "1", "width": 600, "height": 400, "stack": "s"}, {"id": "2", "width": 500, "height": 300, "stack": "s"}]}`)
	const page = "/lines/L/orders/B"
	b.open(page)
	b.click("#change-order", "")
	b.click("[name=rush]", "")
	b.click("#order-dialog button", "Save")
	b.sees(".title", "rush")

	b.click("#items button", "Change")
	b.fill("#item-dialog [name=width]", "6x0"+kb.Enter)
	b.sees("#item-dialog .fault", "not a number")
	b.fill("#item-dialog [name=width]", "650"+kb.Enter)
	b.sees("#items", "650 × 400")

	b.click("[data-stack]", "s")
	b.click("[data-move]", "Later")
	b.click("#stack-dialog button", "Save")
	b.recorded("StackReordered")
	b.wantBody(b.Expect(200, "GET", lineL+"/stacks/s", ""), `["B:2","B:1"]`)

	for _, cancel := range []struct{ button, event string }{{"#items .danger", "ItemsCancelled"}, {"#cancel-order", "OrderCancelled"}} {
		b.click(cancel.button, "")
		b.click("#confirm [value=yes]", "")
		b.recorded(cancel.event)
		b.click("#changes button", "Undo")
		b.recorded(cancel.event + " CancellationUndone")
	}

	b.click("a", "Add items")
	b.paste("Id\tWidth\tHeight\n1\t300\t200\n")
	b.click("#accept", "")
	b.sees("#items tr:nth-child(4)", "300 × 200")

	b.click("a", "Corrected list")
	b.paste("Id\tWidth\tHeight\tQty\tStack\n1\t650\t400\t5\ts\n")
	b.sees("#differences tr", "Quantity15")
	b.click("#accept", "")
	b.sees("#items", "0 of 5")
}

func TestEveryCorrectionOfStock(t *testing.T) {
	b := newBrowser(t)
	b.Expect(201, "PUT", "/api/v1/lines/saw", "{}")
	b.open("/lines/saw/enter/stock")
	b.paste("Id\tLength\tWidth\tQuantity\nS\t2800\t2070\t4\n")
	b.click("#accept", "")
	b.sees(".entry", "4 plates")
	b.click(".entry button", "Correct")
	b.fill("#stock-dialog [name=width]", "2440"+kb.Enter)
	b.sees(".entry", "2440 × 2070")

	b.click("summary", "One by one")
	b.click("td button", "Defect")
	b.fill("#defect-dialog [name=x]", "100\t200\t5\t5"+kb.Enter)
	b.click("td button", "Withdraw")
	b.recorded("DefectReported DefectWithdrawn")
	for i, button := range []string{"Scrap", "Remove"} {
		b.click("td button", button)
		b.click("#confirm [value=yes]", "")
		b.sees(".entry", fmt.Sprint(3-i, " plates"))
	}
	b.open("/lines/saw/log")
	b.click("#log tr:nth-child(2) button", "Undo")
	b.recorded("UnitScrapped StockRemoved RemovalUndone")
}

func TestAPatternIsPinnedAndARunIsStopped(t *testing.T) {
	b := newBrowser(t)
	b.watch("/lines/L")
	b.click(".pattern button", "Pin")
	b.sees(".pattern .tag", "pinned")
	b.click(".pattern button", "Unpin")
	b.recorded("LayoutPinned LayoutUnpinned")

	b.line.Do(func(state *domain.State) ([]domain.Event, error) { // no server takes this run up, so it lasts
		events, _, err := state.StartOutsideRun(domain.Full, 0)
		return events, err
	})
	b.click("[data-run] button", "Stop")
	b.click("#improve", "")
	b.sees("#gain", "search")
}

func TestSettingsAreSavedAndALineIsArchived(t *testing.T) {
	b := newBrowser(t)
	b.open("/lines/L/settings")
	b.fill("[name='rules.trim.left']", "12,5")
	b.choose("#often", "1-5")
	b.fill("[name='calendar.week.mon']", "06:00-14:00, 13:00-22:00")
	b.click(".accept button", "Save")
	b.sees(".fault", "overlaps")
	b.fill("[name='calendar.week.mon']", "6:00-14:00, 14:30 – 22:00")
	b.fill("[name='calendar.closed']", "3.5.2027")
	b.fill("[name='rules.max_open_orders']", "8")
	b.click(".accept button", "Save")
	b.sees("#message", "Saved")
	b.wantBody(b.Expect(200, "GET", lineL, ""), `"left":12.5`, `"schedule":"0 2 * * 1-5"`, `"stock_order":"fixed"`,
		`"max_open_orders":8`, `"week":{"mon":["06:00-14:00","14:30-22:00"]},"closed":["2027-05-03"]`)

	b.fill("[name='calendar.week.mon']", " ")
	b.click(".accept button", "Save")
	b.recorded("LineDefined LineDefined")

	b.click("#archive", "")
	b.click("#confirm [value=yes]", "")
	b.click("li button", "Bring it back")
	b.recorded("LineArchived LineDefined")
}

func TestAQuoteRecordsNothing(t *testing.T) {
	b := newBrowser(t)
	b.open("/lines/L/enter/quote")
	b.paste("Width\tHeight\tQty\n3400\t3000\t7\n")
	b.click("#accept", "")
	b.sees("#quote tr:last-child", "7")
	if orders := b.Expect(200, "GET", lineL+"/orders", "").Body; strings.Count(orders, `"id"`) != 1 {
		t.Errorf("the orders are %s", orders)
	}
}

func TestTheFirstTokenSignsItsBrowserIn(t *testing.T) {
	b := newBrowser(t)
	b.open("/tokens")
	b.fill("[name=name]", "office"+kb.Enter)
	b.click("#secret a", "Done")
	b.sees("header", "Sign out office")
	b.Expect(401, "GET", lineL, "")
}

func (b browser) upload(names ...string) {
	for i, name := range names {
		names[i], _ = filepath.Abs(name)
	}
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), names))
}

func TestFilesAddUpAndWhatWasTypedStays(t *testing.T) {
	b := newBrowser(t)
	b.Expect(201, "PUT", "/api/v1/lines/laser", `{"process": "nesting"}`)
	b.open("/lines/laser/enter/quote")
	b.upload("../examples/brackets.dxf")
	b.sees("#verdict", "17 pieces")
	b.fill("[aria-label='Quantity, row 1']", kb.Backspace)
	b.sees(".faulty", "quantity must be a whole number")
	b.do(chromedp.KeyEvent("40"))
	b.upload("../go.mod", "../examples/wardrobe.csv")
	b.sees("#sources .fault", "No header")
	b.click("#sources tr:has(.fault) [title]", "")
	b.click("#options summary", "")
	b.choose("[name=angles]", "0,180")
	b.click("#sources button", "brackets")
	b.until(shown("[aria-label='Quantity, row 1']", "") + `?.value === "40"`)

	b.fill("[data-field=width]", kb.Backspace)
	b.sees("#lacking .fault", "Fill this in")
	b.do(chromedp.KeyEvent("3000mm" + kb.Enter))
	b.fill("[data-field=cost]", "120"+kb.Enter)
	b.click("#accept", "")
	b.sees("#quote tr:last-child", ".00")
	b.fill("[name=customer]", "Mill"+kb.Enter)
	b.until(`document.querySelector("#quote").hidden`)
	b.recorded("LineDefined")
	b.click("#accept", "")
	b.click("#quote-order", "")
	b.recorded("StockReceived OrderPlaced")
	b.wantBody(b.Expect(200, "GET", "/api/v1/lines/laser/orders/1/items", ""), `"id":"brackets-1"`, `"quantity":40`)
}

func TestAFormInInchesTakesFractionsAndCountsOnce(t *testing.T) {
	b := newBrowser(t)
	b.Expect(201, "PUT", "/api/v1/lines/saw", `{"unit": "in"}`)
	b.Expect(201, "POST", "/api/v1/lines/saw/stock", `{"stock": [{"id": "S", "width": 96.125, "height": 48}]}`)
	b.open("/lines/saw/stock?unit=S")
	b.click("td button", "Defect")
	b.fill("#defect-dialog [name=x]", "23 5/8\t2'\t½\t25.4mm")
	evaluate[chromedp.Void](b, `[1, 2].forEach(() => document.querySelector("#defect-dialog form").requestSubmit())`)
	b.sees("td", "23 5/8; 24")
	b.click(".entry button", "Correct")
	b.until(shown("[name=width]", "") + `.value === "96 1/8"`)
	b.fill("#stock-dialog [name=width]", "97 1/16"+kb.Enter)
	b.recorded("StockReceived DefectReported StockCorrected")
	b.open("/lines/saw/log")
	b.sees(".changes", "Length: 96 1/8 → 97 1/16")
}

func TestADownloadPinsAndSettingsWarnBeforePinsAreLost(t *testing.T) {
	b := newBrowser(t)
	line := b.board()
	b.open("/lines/saw")
	evaluate[chromedp.Void](b, `HTMLAnchorElement.prototype.click = function () { window.saved = this.download }`)
	b.click("[data-open=files]", "")
	b.choose("[name=format]", "ptx")
	b.click("#files .primary", "")
	b.until(`window.saved === "saw-v1.ptx"`)
	b.recorded("LayoutPinned LayoutPinned LayoutPinned")

	b.open("/lines/saw/settings")
	b.Expect(200, "PATCH", line, `{"rules": {"stages": 4}}`)
	b.fill("[name='rules.kerf']", "4"+kb.Enter)
	b.sees("#confirm", "S~1, S~2, S~3")
	b.click("#confirm [value=yes]", "")
	b.sees("#message", "Saved")
	b.wantBody(b.Expect(200, "GET", line, ""), `"kerf":4`, `"stages":4`)
	b.open(line + "/plan?format=otd&version=1")
	b.sees("h1", "That cannot be done")
}

func TestALanguageHoldsEverywhereAndSigningOutHolds(t *testing.T) {
	b := newBrowser(t)
	secret, _ := b.line.Store.CreateToken(t.Context(), "desk", domain.Planner)
	b.open("/lines/L/terminal")
	b.fill("[name=token]", secret+kb.Enter)
	b.sees("#start", "")
	b.choose("#language", "de")
	b.click("header a", "Büro")
	b.click("nav a", "Terminal")
	b.sees("#finish", "Fertig")
	b.click("header button", "desk")
	b.sees("[name=token]", "")
	evaluate[chromedp.Void](b, `window.left = true, history.back()`)
	b.until(`!window.left && document.querySelector("[name=token]")`)
}

func TestADoubtIsAskedOnceAndHoldsUpTheOrder(t *testing.T) {
	b := newBrowser(t)
	b.open("/lines/L/enter/order")
	b.paste("Length\tWidth\tTimes\r\n720\t560\t8\r\n715\t396\t2\r\n")
	b.sees("#questions", `it holds "8" "2"`)
	b.sees("#verdict", "Answer the questions first")
	b.sees("#accept:disabled", "")
	b.click("#questions button", "Quantity")
	b.sees("#verdict", "2 items, 10 pieces")
	b.click("#accept:enabled", "")
	b.sees(".figures", "pieces")
	b.wantBody(b.Expect(200, "GET", lineL, ""), `"mappings":[{"headers":["Length","Width","Times"],"columns":{"Times":"quantity"}}]`)

	b.open("/lines/L/enter/order")
	b.paste("Times\tLength\tWidth\r\n3\t720\t560\r\n")
	b.sees("#verdict", "1 item, 3 pieces")
}
