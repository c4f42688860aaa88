package http

import (
	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/base/spreadsheet"
)

func (s *Server) getReport(c echo.Context) error {
	q := request.QueryOf(c)
	asCSV := wantsCSV(q)
	rows, err := request.Report(c, s.store, q)
	if err != nil || !asCSV {
		return send(c, struct {
			Rows []domain.ReportRow `json:"rows"`
		}{rows}, err)
	}
	table := [][]string{{"key", "stock_area", "good_area", "remnant_area", "broken_area", "scrapped_area", "yield"}}
	for _, r := range rows {
		table = append(table, []string{
			spreadsheet.Inert(r.Key), decimal(r.StockArea), decimal(r.GoodArea), decimal(r.RemnantArea), decimal(r.BrokenArea), decimal(r.ScrappedArea), decimal(r.Yield),
		})
	}
	return sendCSV(c, "report", table)
}
