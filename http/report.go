package http

import (
	"strconv"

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
	unit, per := request.Notation(c, s.store).BulkUnit()
	table := [][]string{{"key", "stock_area", "good_area", "remnant_area", "broken_area", "scrapped_area", "yield"}}
	for _, name := range []string{"stock", "good", "remnant", "waste", "broken", "scrapped"} {
		table[0] = append(table[0], name+" ("+unit+")")
	}
	table[0] = append(table[0], "cost", "breakages")
	for _, r := range rows {
		row := []string{spreadsheet.Inert(r.Key), decimal(r.StockArea), decimal(r.GoodArea), decimal(r.RemnantArea), decimal(r.BrokenArea), decimal(r.ScrappedArea), decimal(r.Yield)}
		for _, area := range []float64{r.StockArea, r.GoodArea, r.RemnantArea, request.Waste(r), r.BrokenArea, r.ScrappedArea} {
			row = append(row, decimal(area/per))
		}
		cost := ""
		if r.Cost != nil {
			cost = decimal(*r.Cost)
		}
		table = append(table, append(row, cost, strconv.Itoa(r.Breakages)))
	}
	return sendCSV(c, "report", table)
}
