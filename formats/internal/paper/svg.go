package paper

import (
	"bufio"
	"fmt"
	"html"
	"io"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/drawing"
	"github.com/cutplan/cutplan/internal/view/notation"
)

// The measures of the SVG page, in pixels.
const (
	svgWidth   = 1000.0
	svgMargin  = 20.0
	svgHeading = 40.0
	svgLine    = 22.0
)

// WriteSVG draws the layouts one below the other, all to one scale. It makes each
// drawing twice, to learn the size of the page and then to write it, so that it holds only one at a time.
func (o Options) WriteSVG(w io.Writer, job domain.Job, plan domain.Plan) error {
	drawings, heading := drawing.Each(job, plan.Layouts, o.Language), o.Heading(job, plan)
	var widest, heights float64
	for _, d := range drawings {
		if err := o.Cancel.Err(); err != nil {
			return err
		}
		widest, heights = max(widest, d.Scale()), heights+d.Height
	}
	pageHeight := 2*svgMargin + svgLine*float64(len(heading))
	if widest > 0 {
		pageHeight += (svgHeading+svgLine/2)*float64(len(plan.Layouts)) + heights*svgWidth/widest
	}
	out, y := bufio.NewWriter(w), svgMargin+svgLine
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]g" height="%.0[2]f" viewBox="0 0 %[1]g %.0[2]f" font-family="DejaVu Sans, Verdana, sans-serif">
<rect width="100%%" height="100%%" fill="#fff"/>
`, svgWidth+2*svgMargin, pageHeight)
	text := func(size int, line string) {
		fmt.Fprintf(out, `<text x="%g" y="%.1f" font-size="%d">%s</text>`+"\n", svgMargin, y, size, html.EscapeString(line))
	}
	text(20, heading[0])
	for _, line := range heading[1:] {
		y += svgLine
		text(14, line)
	}
	for i, d := range drawings {
		y += svgHeading
		text(16, strings.TrimSuffix(fmt.Sprintf("%d. %s, %s", i+1, d.Title, o.Say(string(d.Layout.State))), ", "))
		y += svgLine / 2
		width, height := d.Width*svgWidth/widest, d.Height*svgWidth/widest
		if _, err := out.WriteString(d.SVG(fmt.Sprintf(`x="%g" y="%.1f" width="%.1f" height="%.1f"`, svgMargin, y, width, height))); err != nil {
			return err
		}
		y += height
	}
	fmt.Fprintln(out, "</svg>")
	return out.Flush()
}

// Heading returns a line that sums a plan up, any caveat on its cost, and a line for each piece that is not placed.
func (o Options) Heading(job domain.Job, plan domain.Plan) []string {
	lines := []string{o.headline(job, plan)}
	n := notation.For(job, o.Language)
	if caveat := drawing.MoneyOf(job.Rules, job.Index(), plan.Layouts).Caveat(n); caveat != "" {
		lines = append(lines, caveat)
	}
	for _, u := range plan.Unplaced {
		lines = append(lines, fmt.Sprintf("%s: %s, %s", o.Say(drawing.Reasons[u.Reason]), u.Piece, n.Retell(u.Detail)))
	}
	return lines
}

// headline sums a plan up in one line.
func (o Options) headline(job domain.Job, plan domain.Plan) string {
	var parts []string
	if plan.Version > 0 {
		parts = append(parts, o.Say("Line %s, version %d.", job.Line, plan.Version))
	}
	unit := job.Unit
	if unit == "in" {
		unit = o.Say("inches")
	}
	t, n, money := plan.Totals, notation.For(job, o.Language), drawing.MoneyOf(job.Rules, job.Index(), plan.Layouts)
	parts = append(parts, o.Say("Pieces placed: %d of %d. Stock used: %d.", t.Placed, t.Placed+t.Unplaced, t.StockUsed),
		fmt.Sprintf("%s: %s.", drawing.WordsOf(job, o.Language).Waste, n.Percent(t.WastePercent(), 2)), o.Say("Sizes in %s.", unit))
	if job.Rules.Book > 1 {
		parts = append(parts, o.Say("Patterns: %d. Cycles: %d.", t.Patterns, t.Cycles))
	}
	if money.Priced > 0 {
		parts = append(parts, fmt.Sprintf("%s: %s.", o.Say("Cost"), money.Figure(n)))
	}
	if balance := drawing.BalanceOf(job.Rules, t, money, n); balance != nil {
		parts = append(parts, fmt.Sprintf("%s: %s.", balance.Name, balance.Figure))
	}
	if t.Length > 0 {
		parts = append(parts, fmt.Sprintf("%s: %s.", o.Say("Length"), n.Long(n.Rounded(t.Length))))
	}
	if answers := map[domain.Answer]string{domain.AnswerYes: o.Say("yes"), domain.AnswerNo: o.Say("no"), domain.AnswerUnknown: o.Say("unknown")}; plan.Answer != "" {
		parts = append(parts, o.Say("All fit: %s.", answers[plan.Answer]))
	}
	return strings.Join(parts, " ")
}
