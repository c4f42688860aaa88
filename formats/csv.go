package formats

import (
	"cmp"
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/drawing"
)

func writePieces(w io.Writer, job domain.Job, plan domain.Plan) error {
	rows := [][]string{{"layout", "stock", "number", "piece", "label", "x", "y", "width", "height", "turned", "material", "stack", "remake", "state", "reason", "treatment"}}
	for i, d := range drawing.Of(job, plan.Layouts) {
		for _, p := range d.Pieces {
			rows = append(rows, []string{
				strconv.Itoa(i + 1), inert(d.Unit.ID), strconv.Itoa(p.Number), inert(p.Piece), inert(p.Item.Label),
				p.X.String(), p.Y.String(), p.Width.String(), p.Height.String(), yesNo(p.Width != p.Item.Width),
				inert(p.Item.Material), inert(p.Item.Stack), yesNo(p.Remake), string(cmp.Or(d.Layout.State, domain.StatusPlanned)), "", inert(p.Item.Treatment),
			})
		}
	}
	index := job.Index()
	for _, u := range plan.Unplaced {
		item, _ := index.Piece(u.Piece)
		rows = append(rows, []string{
			"", "", "", inert(u.Piece), inert(item.Label), "", "", item.Width.String(), cmp.Or(item.Height, item.MaxLength).String(), "",
			inert(item.Material), inert(item.Stack), yesNo(u.Remake), string(domain.StatusUnplaced), string(u.Reason), inert(item.Treatment),
		})
	}
	return writeCSV(w, rows)
}

func writeCuts(w io.Writer, job domain.Job, plan domain.Plan) error {
	rows := [][]string{{"layout", "stock", "cut", "stage", "direction", "distance", "x1", "y1", "x2", "y2"}}
	for i, d := range drawing.Of(job, plan.Layouts) {
		for _, c := range d.Cuts {
			rows = append(rows, []string{
				strconv.Itoa(i + 1), inert(d.Unit.ID), strconv.Itoa(c.Number), strconv.Itoa(c.Stage), string(c.Direction),
				c.Distance.String(), c.X1.String(), c.Y1.String(), c.X2.String(), c.Y2.String(),
			})
		}
	}
	return writeCSV(w, rows)
}

// writeCSV begins with a byte-order mark, without which Excel does not read UTF-8.
func writeCSV(w io.Writer, rows [][]string) error {
	if _, err := io.WriteString(w, "\ufeff"); err != nil {
		return err
	}
	out := csv.NewWriter(w)
	out.UseCRLF = true
	return out.WriteAll(rows)
}

// inert keeps a spreadsheet from running a user's text as a formula.
func inert[T ~string](text T) string {
	if trimmed := strings.TrimSpace(string(text)); trimmed != "" && strings.ContainsRune("=+-@", rune(trimmed[0])) {
		return "'" + string(text)
	}
	return string(text)
}

func yesNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}
