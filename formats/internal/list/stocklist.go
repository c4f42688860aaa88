package list

import (
	"cmp"
	"slices"
	"strconv"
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
	available, ids := l.Dates(l.at(availableField)), l.ids(l.Rows, l.unitColumn(), l.nameColumn())
	material := l.materials()
	for i, r := range l.Rows {
		if l.Cancelled() {
			return c
		}
		s := l.dialect.measureUnit(l, r)
		if s.ID, s.Available = domain.StockID(ids[i]), available(r); r.Cell(l.unitColumn()) == "" {
			c.Unnamed = append(c.Unnamed, s.ID)
		}
		if s.Material, s.Thickness = material(r); l.grain(r) == across && s.IsOdd() {
			l.Faultf(r, l.at(grainField), "draw it with its grain along x")
		} else if l.grain(r) == across && !s.IsRoll() {
			s.Width, s.Height, c.Turned = s.Height, s.Width, append(c.Turned, s.ID)
		}
		s.Location, s.Reserve = l.cell(r, locationField), l.saysYes(r, reserveField)
		s.Remnant, s.Unlimited = l.saysYes(r, remnantField), *cmp.Or(l.YesNo(r, l.at(unlimitedField)), &s.Unlimited)
		quantity := l.cell(r, quantityField)
		if quantity == "∞" || slices.Contains(strings.Fields(synonyms[unlimitedField]), table.Fold(quantity)) {
			s.Unlimited = true
		} else {
			s.Quantity = l.quantity(r)
		}
		if l.cell(r, costField) != "" {
			s.Cost = new(l.Number(r, l.at(costField)))
		}
		c.Job.Stock = append(c.Job.Stock, s)
	}
	if len(c.Turned) > 0 {
		l.Warnf("%.40q, and any other stock with its grain across, is turned to lay that along x; its defects are turned only if they come with it", c.Turned[0])
	}
	estimateCosts(l.Table, c.Job.Stock, l.Rows)
	validate(l.Table, domain.Job{Process: l.process, Stock: c.Job.Stock}, l.Rows, l.columnOf)
	return c
}

// estimateCosts gives a price to the stock that has none, if other stock has prices. Otherwise its cost would be its area, and it would never be used.
func estimateCosts(t *table.Table, stock []domain.Stock, rows []table.Row) {
	rates, highest, first := map[string]float64{}, 0.0, -1
	for _, s := range stock {
		if cost := s.Cost; cost != nil && !s.Remnant {
			s.Cost = nil // so that Price gives the size
			rates[s.Material], highest = max(rates[s.Material], *cost/s.Price()), max(highest, *cost/s.Price())
		}
	}
	for i, s := range slices.Backward(stock) {
		if s.Cost == nil && !s.Remnant && highest > 0 {
			cost, _ := strconv.ParseFloat(strconv.FormatFloat(s.Price()*cmp.Or(rates[s.Material], highest), 'g', 4, 64), 64)
			stock[i].Cost, stock[i].Estimated, first = &cost, true, i
		}
	}
	if first >= 0 {
		t.Warnf("row %d has no price, though others have; such stock is priced by its size, at the dearest rate: this at %g", rows[first].Number, *stock[first].Cost)
	}
}

func (l *list) measureSheet(r table.Row) (s domain.Stock) {
	s.Width, s.Height = l.sidesOr(r, domain.One)
	return s
}

func (l *list) defects() (c Contents) {
	for _, r := range l.Rows {
		d := domain.UnitDefect{Stock: domain.StockID(r.Cell(l.unitColumn()))}
		d.X, d.Y = l.lengthOr(r, xField, 0), l.lengthOr(r, yField, 0)
		d.Width, d.Height = l.sidesOr(r, domain.One)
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
