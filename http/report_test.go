package http

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

// board is a line of three boards of 1000 x 1000 at 10 each, with a plan for six pieces of 1000 x 400.
func (s *shop) board() string {
	const line = "/api/v1/lines/saw"
	s.Expect(201, "PUT", line, `{"auto_repair": false, "rules": {"min_remnant": [1000, 200]}}`)
	s.Expect(201, "POST", line+"/stock", `{"stock": [{"id": "S", "material": "=oak", "width": 1000, "height": 1000, "quantity": 3, "cost": 10}]}`)
	s.Expect(201, "POST", line+"/orders", `{"id": "B", "items": [{"id": "1", "label": "Shelf", "material": "=oak", "width": 1000, "height": 400, "quantity": 6}]}`)
	s.Expect(200, "POST", line+"/runs?wait=true", "")
	return line
}

func TestBreakageAndScrapLowerTheYieldUntilTheyAreUndone(t *testing.T) {
	s := newShop(t, Config{})
	line := s.board()
	want := func(row domain.ReportRow) {
		t.Helper()
		row.Key, row.Cost = "=oak", new((row.StockArea-row.RemnantArea)/1e5)
		if got := shoptest.Get[struct{ Rows []domain.ReportRow }](s.Client, line+"/report?by=material").Rows; !cmp.Equal(got, []domain.ReportRow{row}, cmpopts.EquateApprox(1e-9, 0)) {
			t.Errorf("got %+v, want %+v", got, row)
		}
	}
	piece := shoptest.Get[domain.Plan](s.Client, line+"/plan").Layouts[0].Placements[0].Piece
	s.Expect(200, "POST", line+"/stock/S~1/start", "")
	s.Expect(200, "POST", line+"/stock/S~1/finish", "")
	want(domain.ReportRow{StockArea: 1e6, GoodArea: 8e5, RemnantArea: 2e5, Yield: 100})
	s.Expect(200, "POST", line+"/pieces/"+string(piece)+"/breakage", "")
	broken := domain.ReportRow{StockArea: 1e6, GoodArea: 4e5, RemnantArea: 2e5, BrokenArea: 4e5, Yield: 50, Breakages: 1}
	want(broken)
	s.Expect(200, "POST", line+"/stock/S~3/scrap", "")
	want(domain.ReportRow{StockArea: 2e6, GoodArea: 4e5, RemnantArea: 2e5, BrokenArea: 4e5, ScrappedArea: 1e6, Yield: 100 * 4e5 / 18e5, Breakages: 1})

	scrap := shoptest.Get[request.LogPage](s.Client, line+"/log?topic=floor&limit=1").Entries[0]
	s.Expect(200, "POST", fmt.Sprint(line, "/events/", scrap.Position, "/undo"), "")
	want(broken)
	s.wantBody(s.Expect(200, "GET", line+"/report?by=material&format=csv", ""), "good (m²)", "'=oak,1000000,400000,200000,400000,0,50,1,0.4,0.2,0,0.4,0,8,1")
	s.wantBody(s.Expect(200, "GET", line+"/report?to=2001-01-01", ""), `"rows":[]`)
	s.wantBody(s.Expect(422, "GET", line+"/report?by=year&from=May", ""), `"field":"by"`, `"field":"from"`)
}

func TestQuotesAndNeedsGoBeyondTheStockAndAddNoEvent(t *testing.T) {
	s := newShop(t, Config{})
	line := s.board()
	const items = `"items": [{"id": "1", "material": "=oak", "width": 1000, "height": 400, "quantity": 9}]}`
	s.Expect(201, "POST", line+"/orders", `{"id": "C", `+items)
	s.Expect(200, "POST", line+"/runs?wait=true", "")
	before := s.Expect(200, "GET", line+"/log", "").Body
	s.wantBody(s.Expect(200, "POST", line+"/quotes", "{"+items), `"materials":[{"material":"=oak","stock_used":5,"cost":50,"money":{"amount":50,"priced":5,`, `"unplaced":[]`)
	s.wantBody(s.Expect(200, "GET", line+"/needs", ""), `{"needs":[{"material":"=oak","width":1000,"height":1000,"quantity":5,"size":"1000 × 1000 mm"}]`)
	if after := s.Expect(200, "GET", line+"/log", "").Body; after != before {
		t.Errorf("the log is now %s", after)
	}
}

func TestSearchFindsPartsOfIdsAndLabelsAsPlainText(t *testing.T) {
	s := newShop(t, Config{})
	line := s.board()
	s.wantBody(s.Expect(200, "GET", line+"/search?q=HELF", ""), `"B:1~6"`)
	s.wantBody(s.Expect(200, "GET", line+"/search?q=S~2", ""), `"S~2"`)
	s.wantBody(s.Expect(200, "GET", line+"/search?q=%25", ""), `"orders":[]`, `"pieces":[]`, `"stock":[]`)
}

func TestOnlyPricesThatWereGivenAreShownAsMoney(t *testing.T) {
	s := newShop(t, Config{})
	line := s.board()
	s.Expect(201, "POST", line+"/stock", `{"stock": [{"id": "U", "material": "ash", "width": 2800, "height": 2070}, {"id": "O", "material": "elm", "width": 900, "height": 900, "cost": 0}]}`)
	s.Expect(201, "POST", line+"/orders", `{"id": "C", "items": [{"id": "1", "material": "ash", "width": 1000, "height": 400}]}`)
	s.Expect(200, "POST", line+"/runs?wait=true", "")
	page := s.Expect(200, "GET", "/lines/saw", "")
	if s.wantBody(page, "≥ 30.00", "there is no price for 1 of 4"); strings.Contains(page.Body, "5,796,0") {
		t.Error("an area is shown as money")
	}
	s.wantBody(s.Expect(200, "GET", "/lines/saw?lang=de", ""), "≥ 30,00")
	s.wantBody(s.Expect(200, "POST", line+"/quotes", `{"items": [{"id": "1", "material": "elm", "width": 800, "height": 800, "quantity": 9}]}`), `"placed":1,"unplaced":8`)

	s.Expect(201, "POST", line+"/imports?name=stock.csv", "Id,Length,Width,Qty,Material,Price,Available\nS,1000,1000,2,=oak,12,2099-01-05\nT,500,1000,1,=oak,,")
	s.wantBody(s.Expect(200, "GET", "/lines/saw/stock", ""), "3 plates</strong> <span>Price 10.00", "2 plates</strong> <span>Price 12.00</span> <span>Available from 5 Jan 2099", "≈ 6.00 (estimated)")
}

func TestWhatToBuyForALineWithNoStockCanBeReceivedAsItIs(t *testing.T) {
	s := newShop(t, Config{})
	sizes := []string{"96 × 48 in", "3210 × 2250 mm", "144 in", "2800 × 2070 mm", "120 × 60 in", "3210 × 2250 mm", "1250 mm × 500 m", "13600 × 2450 × 2700 mm, 24000 kg"}
	for i, kind := range crawled {
		line := fmt.Sprint("/api/v1/lines/", i)
		s.Expect(201, "PUT", line, `{"auto_repair": false, `+kind.settings+"}")
		s.Expect(201, "POST", line+"/orders", `{"id": "A", "items": [{"id": "1", `+kind.item+"}]}")
		s.Expect(200, "POST", line+"/runs?wait=true", "")
		s.wantBody(s.Expect(200, "GET", line+"/needs", ""), `"size":"`+sizes[i]+`"`, `"assumed":true`)
		s.Expect(201, "POST", line+"/imports?name=needs.csv", s.Expect(200, "GET", line+"/needs?format=csv", "").Body)
		s.Expect(200, "POST", line+"/runs?wait=true", "")
		s.wantBody(s.Expect(200, "GET", line+"/plan", ""), `"unplaced":[]`)
	}
}

func TestOnlyTheLabelsOfARemakeComeAgain(t *testing.T) {
	s := newShop(t, Config{})
	line := s.board()
	s.Expect(201, "POST", line+"/stock", `{"stock": [{"id": "T", "material": "=oak", "width": 1000, "height": 450}]}`)
	piece := shoptest.Get[domain.Plan](s.Client, line+"/plan").Layouts[0].Placements[0].Piece
	s.Expect(200, "POST", line+"/stock/S~1/start", "")
	s.Expect(200, "POST", line+"/pieces/"+string(piece)+"/breakage", "")
	s.Expect(200, "POST", line+"/runs?wait=true", "")
	if text := s.wantText(line + "/plan?format=labels&since=1"); strings.Count(text, string(piece)) != 1 || strings.Contains(text, "S~1") {
		t.Errorf("the labels say %s", text)
	}
}

// wantText returns what a PDF says.
func (s *shop) wantText(path string, parts ...string) string {
	s.Helper()
	if _, err := exec.LookPath("pdftotext"); err != nil {
		s.Skip("there is no pdftotext on the PATH")
	}
	read := exec.CommandContext(s.Context(), "pdftotext", "-", "-")
	read.Stdin = strings.NewReader(s.Expect(200, "GET", path, "").Body)
	text, err := read.Output()
	if err != nil {
		s.Fatal(err)
	}
	s.wantBody(shoptest.Answer{Body: string(text)}, parts...)
	return string(text)
}
