package http

import (
	"fmt"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// drag moves a finger from the middle of one element to that of another.
func (b browser) drag(from, to string) {
	b.Helper()
	b.until(`document.readyState === "complete" && !document.body.ariaBusy && ` + shown(from, "") + " && " + shown(to, ""))
	evaluate[chromedp.Void](b, shown(from, "")+`.scrollIntoView({block: "center"})`)
	touch := func(kind input.DispatchTouchEventType, selector string) {
		points := []*input.TouchPoint{}
		if selector != "" {
			at := evaluate[[2]float64](b, fmt.Sprintf(`((r) => [r.x + r.width / 2, r.y + r.height / 2])(%s.getBoundingClientRect())`, shown(selector, "")))
			points = append(points, &input.TouchPoint{X: at[0], Y: at[1]})
		}
		if _, err := chromedp.Call(b.tab, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: points}); err != nil {
			b.Fatal(err)
		}
	}
	touch(input.DispatchTouchEventTypeTouchStart, from)
	touch(input.DispatchTouchEventTypeTouchMove, "#outcome")
	b.sees(".dragged", "") // the tray has now put the likely targets first
	touch(input.DispatchTouchEventTypeTouchMove, to)
	touch(input.DispatchTouchEventTypeTouchEnd, "")
}

func TestAKitchenFromItsListToItsCost(t *testing.T) {
	b := newBrowser(t)
	const line = "/api/v1/lines/saw"
	b.Expect(201, "PUT", line, `{"rules": {"kerf": 4, "min_remnant": [400, 300]}}`)
	b.Expect(201, "POST", line+"/stock", `{"stock": [{"id": "oak", "width": 2800, "height": 2070, "quantity": 5, "cost": 90}]}`)
	b.open("/lines/saw/enter/order")
	b.paste("Part\tLength\tWidth\tQty\tRoom\tProgramme\nSide\t2000\t600\t5\tKitchen\tP7\nShelf\t560\t500\t1\tPantry\tP8\n")
	b.sees("#verdict", "2 items, 6 pieces")
	b.choose("[aria-label='Meaning of Programme']", "field")
	b.click("#accept", "")
	b.sees(".figures", "6 pieces")
	b.Expect(201, "POST", line+"/stock", `{"stock": [{"id": "offcut", "width": 600, "height": 600, "remnant": true, "location": "bay 3"}]}`)
	b.Expect(200, "POST", line+"/runs?wait=true", "")

	b.click("#edit", "")
	const shelf, side = `[data-piece="1:Shelf"]`, `[data-piece="1:Side~1"]`
	b.drag(side, `#spares [data-stock="offcut"]`)
	b.sees("#outcome", "does not go on offcut")
	b.drag(shelf, `#spares [data-stock="offcut"]`)
	b.sees("#outcome", "Remnants used 0 → 1")
	b.sees(`[data-stock="offcut"]`, "pinned")
	b.click("#undo-edit", "")
	b.sees("#spares", "offcut")
	b.until(`!document.body.ariaBusy && ((e) => (e.focus(), document.activeElement === e))(` + shown(shelf, "") + ")")
	b.do(chromedp.KeyEvent(kb.Enter))
	b.click("#targets button", "offcut")
	b.sees(`[data-stock="offcut"]`, "pinned")
	if evaluate[string](b, `document.querySelector("figure").dataset.stock`) != "offcut" {
		b.drag(`[data-stock="offcut"] .handle`, "figure")
	}
	b.until(`document.querySelector("figure").dataset.stock === "offcut"`)

	b.open("/lines/saw/settings")
	b.click("#label summary", "")
	b.fill("[name=label]", "{label} for the {room}"+kb.Enter+"{Rom}")
	b.sees(".label", "for the Pantry")
	b.sees("#label .notice", "{Rom}")
	b.click(".accept button", "Save")
	b.sees("#message", "Saved")
	b.wantBody(b.Expect(200, "GET", line+"/plan?format=zpl", ""), "Shelf for the Pantry", "Side for the Kitchen")

	b.open("/lines/saw/terminal")
	b.sees("#fetch", "bay 3")
	b.sees("#pieces", "Programme: P8, Room: Pantry")
	b.sees("#connection", "●") // a terminal that is not yet online records nothing
	b.tap("#start", 1)
	b.tap("#finish:enabled", 1)
	b.tap("#broken", 1)
	b.tap("#choices button", 1)
	b.fill("[name=reason]", "Chipped")
	b.click("[name=waits]", "")
	b.tap("#piece-broke", 1)
	b.recorded("PieceBroken")
	b.Expect(200, "POST", line+"/runs?wait=true", "")
	for !evaluate[bool](b, "Boolean("+shown("#finish-dialog", "")+")") {
		b.tap("#start:enabled", 1)
		b.tap("#finish:enabled", 1)
		b.until(shown("#finish-dialog", "") + ` || document.querySelector("#finish:disabled")`)
	}
	b.fill("#finish-dialog [name=location]", "rack 2")
	b.tap("#finish-dialog [value=finish]", 1)
	b.sees("#message", "is finished")

	b.open("/lines/saw/stock")
	b.click(".finder summary", "")
	b.fill("#finder [name=location]", "rack"+kb.Enter)
	b.sees("#stock h2", "1 remnant")
	b.open("/lines/saw/report?by=order")
	b.sees("#report", "Cost")
	b.open("/lines/saw/report?by=reason")
	b.sees("#report", "Chipped1")
}
