package paper

import (
	"strconv"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/drawing"
)

// summary prints what to fetch, what is left out, what is made, and on which layouts.
func (r report) summary(plan domain.Plan, patterns []drawing.Pattern) {
	body := r.page(false, r.words.Plan, r.footer)
	if caveat := drawing.MoneyOf(r.job.Rules, r.job.Index(), plan.Layouts).Caveat(r.n); caveat != "" {
		r.write(margin, body.top+1, style{size: 9, width: body.right - body.left}, caveat)
		body.top += rowHeight
	}
	r.sections(r.words.Plan, body,
		section{r.Say("Stock [used]"), r.stock(plan)}, section{r.Say("Edges"), r.edges(plan)}, section{r.Say("Unplaced pieces"), r.unplaced(plan)},
		section{r.Say("Parts"), r.parts(plan)}, section{r.Say("Layouts"), r.layouts(patterns)})
}

type section struct {
	title string
	listing
}

// sections prints tables one below another, on as many pages as they take.
func (r report) sections(title string, body frame, sections ...section) {
	const headingHeight = 7
	for _, section := range sections {
		for rest := []listing{section.listing}; len(rest) > 0 && len(rest[0].rows) > 0 && !r.cancelled(); {
			if body.top+headingHeight+4*rowHeight > body.bottom {
				body = r.page(false, title, r.Say("Continued."))
			}
			r.write(margin, body.top+5, style{size: 11, bold: true}, section.title)
			body.top += headingHeight
			var blocks []block
			blocks, rest = flow(rest, []frame{body}, rowHeight)
			r.print(blocks)
			body.top = blocks[0].bottom() + gutter
		}
	}
}

func (r report) stock(plan domain.Plan) listing {
	l := listing{header: []string{r.Say("Material"), r.Say("Size"), r.Say("Count"), r.Say("Pieces"), r.words.Waste, ""}, widths: []float64{66, 40, 18, 18, 22, 26}}
	totals, money := drawing.StockTotals(r.job, plan.Layouts, r.Language), drawing.MoneyOf(r.job.Rules, r.job.Index(), plan.Layouts)
	if len(totals) > 1 {
		totals = append(totals, drawing.StockTotal{Material: r.Say("Total"), Totals: plan.Totals, Money: money})
	}
	for _, t := range totals {
		l.rows = append(l.rows, []string{t.Material, t.Size, strconv.Itoa(t.StockUsed), strconv.Itoa(t.Placed), r.n.Percent(t.WastePercent(), 1), t.Money.Figure(r.n)})
	}
	if money.Priced > 0 {
		l.header[len(l.header)-1] = r.Say("Cost")
	}
	return l
}

func (r report) edges(plan domain.Plan) listing {
	l := listing{header: []string{r.Say("Name"), r.Say("Finished length")}, widths: []float64{70, 120}}
	for _, e := range drawing.EdgeTotals(r.job, plan.Layouts, r.Language) {
		l.rows = append(l.rows, []string{e.Name, e.Length})
	}
	return l
}

// unplaced has one row for the pieces of an item that share a reason.
func (r report) unplaced(plan domain.Plan) listing {
	l := listing{header: []string{r.Say("Piece"), r.Say("Count"), r.Say("Reason"), ""}, widths: []float64{36, 14, 34, 106}}
	count := 0
	for i, u := range plan.Unplaced {
		if count++; i+1 < len(plan.Unplaced) && plan.Unplaced[i+1].Reason == u.Reason && domain.ItemOf(plan.Unplaced[i+1].Piece) == domain.ItemOf(u.Piece) {
			continue
		}
		if count > 1 {
			u.Piece = domain.ItemOf(u.Piece)
		}
		l.rows, count = append(l.rows, []string{string(u.Piece), strconv.Itoa(count), r.Say(drawing.Reasons[u.Reason]), r.n.Retell(u.Detail)}), 0
	}
	return l
}

func (r report) parts(plan domain.Plan) listing {
	l := listing{header: []string{r.Say("Piece"), r.Say("Name"), r.Say("Size"), r.Say("Count"), r.Say("Material"), ""}, widths: []float64{34, 36, 32, 14, 34, 40}}
	for _, p := range drawing.Parts(r.job, plan.Layouts, r.Language) {
		if l.rows = append(l.rows, []string{string(p.ID), p.Label, p.Size, strconv.Itoa(p.Count), p.Material, p.Edges}); p.Edges != "" {
			l.header[len(l.header)-1] = r.Say("Edges")
		}
	}
	return l
}

func (r report) layouts(patterns []drawing.Pattern) listing {
	l := listing{
		header: []string{r.Say("Layouts"), r.Say("Count"), r.Say("Stock [one unit]"), r.Say("Size"), r.Say("Material"), r.Say("Pieces"), r.words.Waste, ""},
		widths: []float64{18, 14, 48, 30, 30, 14, 19, 17},
	}
	for _, p := range patterns {
		l.rows = append(l.rows, []string{
			p.Spans(), strconv.Itoa(len(p.Layouts)), p.Stock(), p.Size(), p.MaterialName(), strconv.Itoa(len(p.Pieces)), r.n.Percent(p.WastePercent, 1), r.Say(string(p.Layout.State)),
		})
	}
	return l
}
