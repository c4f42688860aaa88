package http

import (
	"cmp"
	"maps"
	"net/http"
	"slices"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/view/drawing"
	"github.com/cutplan/cutplan/internal/view/notation"
)

type quoteView struct {
	Materials []materialQuote   `json:"materials"`
	Unplaced  []domain.Unplaced `json:"unplaced"`
	Plan      domain.Plan       `json:"plan"`
	// Priced says that all the stock has prices, so that each cost is a sum of money.
	Priced bool      `json:"priced"`
	Money  moneyView `json:"money"`
	// Ready is the earliest day on which the items could be cut. It is null on a line with no times, or if some cannot be.
	Ready *domain.Date `json:"ready"`
}

type materialQuote struct {
	Material  string    `json:"material"`
	StockUsed int       `json:"stock_used"`
	Cost      float64   `json:"cost"`
	Money     moneyView `json:"money"`
	// ToBuy is how many of the units used the line lacks, if its own plan keeps the units that it has.
	ToBuy int `json:"to_buy"`
}

// moneyView is a sum of money, with the figure and any caveat as a page shows them.
type moneyView struct {
	drawing.Money
	Figure string `json:"figure,omitzero"`
	Caveat string `json:"caveat,omitzero"`
}

func (s *Server) quote(c echo.Context) error {
	asked, err := decode[struct {
		Items []domain.Item  `json:"items"`
		Stock []domain.Stock `json:"stock"`
	}](s, c)
	format, unknown := s.formatOf(c, "json")
	if err := cmp.Or(err, unknown); err != nil {
		return err
	} else if format.Name == "gcode" {
		return request.Invalid("format", "gcode is only for a line's plan")
	}
	var job domain.Job
	err = request.Read(c, s.store, func(state *domain.State) (err error) {
		job, err = state.Quote(asked.Items, asked.Stock, state.Today(time.Now()))
		return err
	})
	if err != nil {
		return err
	}
	plan, err := s.runner.Estimate(c.Request().Context(), job)
	if err != nil {
		return err
	}
	if format.Name == "json" {
		v, tell := quoteOf(job, plan, request.Notation(c, s.store)), request.Teller(c, s.store)
		for i, u := range v.Unplaced {
			v.Unplaced[i].Detail = tell(u.Detail)
		}
		err := request.Read(c, s.store, func(state *domain.State) error {
			supplies := state.Supplies(job, plan)
			for i, m := range v.Materials {
				v.Materials[i].ToBuy = supplies[m.Material].Short
			}
			if day := state.ReadyDate(job, plan, time.Now()); day != "" {
				v.Ready = &day
			}
			return nil
		})
		return send(c, v, err)
	}
	files, err := format.Files(c.Request().Context(), "", job, plan)
	if err != nil {
		return err
	}
	return c.Blob(http.StatusOK, format.ContentType, files[0].Data)
}

// quoteOf adds a plan up by material. A coil's cost is that of its stock alone, without what the strips earn.
func quoteOf(job domain.Job, plan domain.Plan, n notation.Notation) quoteView {
	index, layouts := job.Index(), map[string][]domain.Layout{}
	money := func(layouts []domain.Layout) moneyView {
		m := drawing.MoneyOf(job.Rules, index, layouts)
		return moneyView{m, m.Figure(n), m.Caveat(n)}
	}
	for _, l := range plan.Layouts {
		unit, _ := index.Unit(l.Stock)
		layouts[unit.Material] = append(layouts[unit.Material], l)
	}
	v := quoteView{Materials: []materialQuote{}, Unplaced: plan.Unplaced, Plan: plan, Money: money(plan.Layouts)}
	v.Priced = v.Money.IsWhole()
	for _, material := range slices.Sorted(maps.Keys(layouts)) {
		t := index.Totals(layouts[material], 0)
		if t.Costs != nil {
			t.Cost = t.StockCost
		}
		v.Materials = append(v.Materials, materialQuote{material, t.StockUsed, t.Cost, money(layouts[material]), 0})
	}
	return v
}
