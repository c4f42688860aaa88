package formats

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

// unitColumn returns the column that names a stock unit, or -1.
func (l *list) unitColumn() int {
	if l.has(stockField) && (l.kind == defectList || !l.has(idField, labelField)) {
		return l.at(stockField)
	}
	return l.at(idField)
}

func (l *list) stock() (c Contents) {
	available, ids := l.Dates(l.at(availableField)), l.ids(l.Rows, l.unitColumn(), l.at(labelField))
	material := l.materials()
	for i, r := range l.Rows {
		s := dialects[l.process].measureUnit(l, r)
		s.ID, s.Material, s.Available = domain.StockID(ids[i]), material(r), available(r)
		s.Reserve = *cmp.Or(l.YesNo(r, l.at(reserveField)), new(false))
		s.Remnant, s.Unlimited = *cmp.Or(l.YesNo(r, l.at(remnantField)), new(false)), *cmp.Or(l.YesNo(r, l.at(unlimitedField)), &s.Unlimited)
		quantity := r.Cell(l.at(quantityField))
		if quantity == "∞" || slices.Contains(strings.Fields(synonyms[unlimitedField]), table.Fold(quantity)) {
			s.Unlimited = true
		} else {
			s.Quantity = l.quantity(r)
		}
		if r.Cell(l.at(costField)) != "" {
			s.Cost = new(l.Number(r, l.at(costField)))
		}
		c.Job.Stock = append(c.Job.Stock, s)
	}
	judge(l.Table, domain.Job{Process: l.process, Stock: c.Job.Stock}, l.Rows, l.columnOf)
	return c
}

func (l *list) measureSheet(r table.Row) (s domain.Stock) {
	s.Width, s.Height = l.sidesOrOne(r)
	return s
}

func (l *list) defects() (c Contents) {
	for _, r := range l.Rows {
		d := domain.UnitDefect{Stock: domain.StockID(r.Cell(l.unitColumn()))}
		x, y := l.columns[xField], l.columns[yField]
		d.X, _ = l.Length(r, x.index, r.Cell(x.index), l.unitOf(r, x), l.unit)
		d.Y, _ = l.Length(r, y.index, r.Cell(y.index), l.unitOf(r, y), l.unit)
		d.Width, d.Height = l.sidesOrOne(r)
		if d.Stock == "" {
			l.Faultf(r, l.unitColumn(), "the cell is empty")
		}
		if min(d.X, d.Y) < 0 || min(d.Width, d.Height) <= 0 {
			l.Faultf(r, -1, "a defect needs a size above 0, and a place that is not negative")
		}
		c.Defects = append(c.Defects, d)
	}
	return c
}
