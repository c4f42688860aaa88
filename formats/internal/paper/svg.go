package paper

import (
	"fmt"
	"html"
	"io"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/drawing"
)

// The measures of the SVG page, in pixels.
const (
	svgWidth   = 1000.0
	svgMargin  = 20.0
	svgHeading = 40.0
	svgLine    = 22.0
)

// WriteSVG draws the layouts one below the other, all to one scale.
func WriteSVG(w io.Writer, job domain.Job, plan domain.Plan) error {
	drawings, widest := drawing.Of(job, plan.Layouts), 0.0
	for _, d := range drawings {
		widest = max(widest, d.Scale())
	}
	var body strings.Builder
	y := svgMargin
	text := func(size int, line string) {
		fmt.Fprintf(&body, `<text x="%g" y="%.1f" font-size="%d">%s</text>`+"\n", svgMargin, y, size, html.EscapeString(line))
	}
	y += svgLine
	heading := Heading(job, plan)
	text(20, heading[0])
	for _, line := range heading[1:] {
		y += svgLine
		text(14, line)
	}
	for i, d := range drawings {
		y += svgHeading
		text(16, strings.TrimSuffix(fmt.Sprintf("%d. %s, %s", i+1, d.Title, d.Layout.State), ", "))
		y += svgLine / 2
		width, height := d.Width*svgWidth/widest, d.Height*svgWidth/widest
		body.WriteString(d.SVG(fmt.Sprintf(`x="%g" y="%.1f" width="%.1f" height="%.1f"`, svgMargin, y, width, height)))
		y += height
	}
	_, err := fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]g" height="%.0[2]f" viewBox="0 0 %[1]g %.0[2]f" font-family="DejaVu Sans, Verdana, sans-serif">
<rect width="100%%" height="100%%" fill="#fff"/>
%[3]s</svg>
`, svgWidth+2*svgMargin, y+svgMargin, body.String())
	return err
}

// Heading returns a line that sums a plan up, and one for each piece that it leaves out.
func Heading(job domain.Job, plan domain.Plan) []string {
	lines := []string{headline(job, plan)}
	for _, u := range plan.Unplaced {
		lines = append(lines, fmt.Sprintf("Unplaced: %s, %s", u.Piece, u.Detail))
	}
	return lines
}

// headline sums a plan up in one line.
func headline(job domain.Job, plan domain.Plan) string {
	t := plan.Totals
	line := fmt.Sprintf("Pieces placed: %d of %d. Stock used: %d. %s: %.2f%%. Sizes in %s.",
		t.Placed, t.Placed+t.Unplaced, t.StockUsed, capital(drawing.WordsOf(job).Waste), t.WastePercent(), job.Unit)
	if name, amount := drawing.Balance(t.Cost); t.Costs != nil {
		line += fmt.Sprintf(" %s: %s.", name, amount)
	} else if slices.ContainsFunc(job.Stock, func(s domain.Stock) bool { return s.Cost != nil }) {
		line += fmt.Sprintf(" Cost: %s.", drawing.Amount(t.Cost))
	}
	if t.Length > 0 {
		line += fmt.Sprintf(" Length: %s.", drawing.Long(drawing.Rounded(t.Length), job.Unit))
	}
	if plan.Answer != "" {
		line += fmt.Sprintf(" All fit: %s.", plan.Answer)
	}
	if plan.Version > 0 {
		line = fmt.Sprintf("Line %s, version %d. %s", job.Line, plan.Version, line)
	}
	return line
}

func capital(words string) string { return strings.ToUpper(words[:1]) + words[1:] }
