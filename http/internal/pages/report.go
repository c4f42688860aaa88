package pages

import (
	"cmp"
	"fmt"
	"math"
	"net/url"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
)

// reportDays is how far back the report's page looks, unless a date is given.
const reportDays = 30

type reportView struct {
	Query    url.Values
	CSV      string // the query that gives the same as CSV
	Groups   []option
	Rows     []reportLine
	Window   window
	Total    domain.ReportRow
	HasCosts bool
	// Trend is the yield over time, if the rows are days or weeks and there are several.
	Trend *trend
}

// reportLine is a row with its bar, whose parts are in percent of the largest row.
type reportLine struct {
	domain.ReportRow
	Waste float64
	Parts []barPart
}

type barPart struct {
	Kind     string
	X, Width float64
}

func (s *site) reportPage(c echo.Context) error {
	q := &request.Query{Values: c.Request().URL.Query()}
	v := reportView{Query: q.Values, Groups: []option{{"day", "Day"}, {"week", "Week"}, {"material", "Material"}, {"order", "Order"}, {"customer", "Customer"}, {"reason", "Reason for breakage"}}}
	p, err := s.linePage(c, "report", "Report [noun]", func(state *domain.State) {
		if !q.Has("from") {
			q.Set("from", string(state.Today(time.Now().AddDate(0, 0, -reportDays))))
		}
	})
	if err != nil {
		return err
	}
	rows, err := request.Report(c, s.store, q)
	if by := q.Get("by"); by == "" || by == "day" || by == "week" {
		for i, r := range rows {
			rows[i].Key = p.Date(domain.Date(r.Key))
		}
		v.Trend = trendOf(rows)
	}
	largest := 0.0
	for _, r := range rows {
		v.Total.Add(r)
		v.HasCosts = v.HasCosts || r.Cost != nil && *r.Cost > 0
		largest = max(largest, r.StockArea)
	}
	rows, v.Window = windowOf(c, "row", rows, maxShownRows)
	for _, r := range rows {
		line, x := reportLine{ReportRow: r, Waste: request.Waste(r)}, 0.0
		for i, area := range []float64{r.GoodArea, r.RemnantArea, line.Waste, r.BrokenArea, r.ScrappedArea} {
			width := 100 * area / cmp.Or(largest, 1)
			line.Parts, x = append(line.Parts, barPart{[]string{"good", "remnant", "waste", "broken", "scrapped"}[i], x, width}), x+width
		}
		v.Rows = append(v.Rows, line)
	}
	v.CSV = "?" + url.Values{"from": {q.Get("from")}, "to": {q.Get("to")}, "by": {q.Get("by")}, "format": {"csv"}}.Encode()
	p.Script = "needs"
	return show(c, p, v, err)
}

// trend is a line chart, in a view box of 900 by 200.
type trend struct {
	Line   string // its points, as SVG lists them
	Points []trendPoint
	Ticks  []trendTick
}

type trendPoint struct {
	domain.ReportRow
	X, Y     float64
	Labelled bool
}

type trendTick struct{ Y, Percent float64 }

func trendOf(rows []domain.ReportRow) *trend {
	const left, width, bottom, height, labels, ticks = 90.0, 760.0, 172.0, 160.0, 7, 4
	if len(rows) < 2 {
		return nil
	}
	lowest := 100.0
	for _, r := range rows {
		lowest = min(lowest, r.Yield)
	}
	step := max(math.Ceil((100-lowest)/ticks), 1)
	yOf := func(percent float64) float64 { return bottom - height*(1-(100-percent)/(step*ticks)) }
	t := &trend{}
	for i := range ticks + 1 {
		t.Ticks = append(t.Ticks, trendTick{yOf(100 - step*float64(i)), 100 - step*float64(i)})
	}
	for i, r := range rows {
		p := trendPoint{r, left + width*float64(i)/float64(len(rows)-1), yOf(r.Yield), i%(len(rows)/labels+1) == 0}
		t.Points, t.Line = append(t.Points, p), t.Line+fmt.Sprintf("%.1f,%.1f ", p.X, p.Y)
	}
	return t
}
