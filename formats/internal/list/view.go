package list

import (
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

// View is a table as it was read, for a person to check and correct.
type View struct {
	Kind string `json:"kind"`
	// Header is empty if no row looked like one. Fields holds what each of its columns was taken for, or "".
	Header []string     `json:"header"`
	Fields []string     `json:"fields"`
	Rows   []ViewRow    `json:"rows"`
	Faults []table.Spot `json:"faults"`
}

// ViewRow is a row of a [View].
type ViewRow struct {
	Number int      `json:"number"`
	Cells  []string `json:"cells"`
	// Item is the id, in the job, of the item that was made of it.
	Item domain.PieceID `json:"item,omitzero"`
}

// view returns the table for a preview, with all its rows, even those that were left out.
func (l *list) view(rows []table.Row) View {
	v := View{
		Kind: string(l.kind), Header: append([]string{}, l.Header...), Fields: make([]string, len(l.Header)),
		Rows: make([]ViewRow, len(rows)), Faults: append([]table.Spot{}, l.Spots...),
	}
	for f, c := range l.columns {
		// A side is shown under the name of its own header, so that sending the shown fields back gives the same reading.
		if v.Fields[c.index] = string(f); isSide(f) {
			v.Fields[c.index] = string(l.understood[c.index].field)
		}
	}
	for _, i := range l.moreMaterial {
		v.Fields[i] = string(materialField)
	}
	for i, r := range rows {
		v.Rows[i] = ViewRow{r.Number, slices.Clone(r.Cells), l.itemOfRow[r.Number]}
	}
	return v
}
