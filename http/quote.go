package http

import (
	"bytes"
	"cmp"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/view/drawing"
)

type quoteView struct {
	Materials []materialQuote   `json:"materials"`
	Unplaced  []domain.Unplaced `json:"unplaced"`
	Plan      domain.Plan       `json:"plan"`
	// Priced says that the stock has costs of its own. Otherwise a cost is an area.
	Priced bool `json:"priced"`
}

type materialQuote struct {
	Material  string  `json:"material"`
	StockUsed int     `json:"stock_used"`
	Cost      float64 `json:"cost"`
}

func (s *Server) quote(c echo.Context) error {
	asked, err := decode[struct {
		Items []domain.Item  `json:"items"`
		Stock []domain.Stock `json:"stock"`
	}](s, c)
	format, unknown := s.formatOf(c)
	if err := cmp.Or(err, unknown); err != nil {
		return err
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
		return c.JSON(http.StatusOK, quoteView{materialsOf(job, plan), plan.Unplaced, plan, drawing.IsPriced(job)})
	}
	var file bytes.Buffer
	if err := format.Write(&file, job, plan); err != nil {
		return err
	}
	return c.Blob(http.StatusOK, format.ContentType, file.Bytes())
}

// materialsOf adds a plan up by material. A coil's cost is that of its stock alone, without what the strips earn.
func materialsOf(job domain.Job, plan domain.Plan) []materialQuote {
	materials := []materialQuote{}
	for _, t := range drawing.StockTotals(job, plan.Layouts, "") {
		if len(materials) == 0 || materials[len(materials)-1].Material != t.Material {
			materials = append(materials, materialQuote{Material: t.Material})
		}
		if t.Costs != nil {
			t.Cost = t.StockCost
		}
		last := &materials[len(materials)-1]
		last.StockUsed, last.Cost = last.StockUsed+t.StockUsed, last.Cost+t.Cost
	}
	return materials
}
