package list

import (
	"slices"

	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/view/grid"
)

// keepRows copies all the rows for a view, before any is left out or has its cells swapped.
func (l *list) keepRows() {
	l.shown = make([]grid.Row, len(l.Rows))
	for i, r := range l.Rows {
		l.shown[i] = grid.Row{Number: r.Number, Cells: slices.Clone(r.Cells)}
	}
}

// view returns the table for a preview.
func (l *list) view() grid.View {
	v := grid.View{
		Sheet: l.Sheet, Unused: !l.isUsed, Kind: string(l.kind), Header: append([]string{}, l.Header...), Fields: make([]string, len(l.Header)),
		Guessed: l.guessed != nil, Rows: l.shown, Faults: append([]grid.Spot{}, l.Spots...), Questions: l.questions,
	}
	for i, f := range l.fields() {
		// A side is shown under the name of its own header, so that sending the shown fields back gives the same reading.
		if v.Fields[i] = string(f); isSide(f) {
			v.Fields[i] = string(l.understood[i].field)
		}
	}
	for i, f := range l.guessed {
		v.Fields[i] = string(f)
	}
	for i, r := range v.Rows {
		_, isKept := slices.BinarySearchFunc(l.Rows, r.Number, func(r table.Row, number int) int { return r.Number - number })
		v.Rows[i].Item, v.Rows[i].Left = l.itemOfRow[r.Number], !isKept && l.points == nil
	}
	return v
}
