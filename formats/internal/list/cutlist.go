package list

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/base/ids"
)

func (l *list) items() (c Contents) {
	due, material := l.Dates(l.at(dueField)), l.materials()
	addEdges, warnOfBands := l.edges()
	orders, rows := l.byOrder()
	for i := range orders {
		o, own := &orders[i], l.ids(rows[i], l.at(idField), l.nameColumn())
		o.Items = make([]domain.Item, len(own))
		for k, r := range rows[i] {
			if l.Cancelled() {
				return c
			}
			o.Items[k] = l.item(r, addEdges)
			o.Items[k].ID, o.Items[k].Due = domain.PieceID(own[k]), due(r)
			o.Items[k].Material, o.Items[k].Thickness = material(r)
			o.Customer = cmp.Or(o.Customer, l.cell(r, customerField))
		}
		l.match(o.Items, rows[i], len(c.Job.Items))
		if o.Items, rows[i] = l.withDrawings(o.Items, rows[i]); len(o.Items) == 0 {
			return c
		}
		validate(l.Table, domain.Job{Process: l.process, Items: o.Items}, rows[i], l.columnOf)
		prefix := domain.PieceID("")
		if len(orders) > 1 && o.ID != "" {
			prefix = domain.PieceID(o.ID) + ":"
		}
		names := ids.Namer[domain.PieceID]{IsTaken: func(id domain.PieceID) bool { return l.taken[prefix+id] }}
		for k, item := range o.Items {
			o.Items[k].ID = names.Free(item.ID)
			item.ID, item.Order = prefix+o.Items[k].ID, o.ID
			c.Job.Items, l.itemOfRow[rows[i][k].Number], l.taken[item.ID] = append(c.Job.Items, item), item.ID, true
		}
		liftDefaults(o)
	}
	if i := slices.IndexFunc(l.Rows, func(r table.Row) bool { return l.cell(r, quantityField) == "" }); i >= 0 && l.has(quantityField) && l.points == nil {
		l.Warnf("a row with no quantity, such as row %d, is cut once", l.Rows[i].Number)
	}
	l.warnOfMitres()
	l.doubtGrain()
	warnOfBands()
	c.Orders = orders
	return c
}

// byOrder groups the rows by their order column. The orders keep the sequence in which they first appear.
func (l *list) byOrder() (orders []domain.Order, rows [][]table.Row) {
	index := map[string]int{}
	for _, r := range l.Rows {
		id := l.cell(r, orderField)
		i, seen := index[id]
		if !seen {
			i, index[id] = len(orders), len(orders)
			orders, rows = append(orders, domain.Order{ID: domain.OrderID(id)}), append(rows, nil)
		}
		if strings.ContainsAny(id, "~:") {
			l.Faultf(r, l.at(orderField), "%.40q cannot contain ~ or :", id)
		}
		rows[i] = append(rows[i], r)
	}
	// Merged cells that are saved as CSV leave all rows but the first empty. Those rows must not become an order of their own.
	if i, blank := index[""]; blank && len(orders) > 1 {
		for _, r := range rows[i] {
			l.Faultf(r, l.at(orderField), "the cell is empty, though other rows name their order")
		}
	}
	return orders, rows
}

func (l *list) item(r table.Row, addEdges func(table.Row, *domain.Item)) domain.Item {
	item := domain.Item{
		Label: l.cell(r, labelField), Stack: l.cell(r, stackField), Set: l.cell(r, setField), Fields: l.ownFields(r),
		Quantity: l.quantity(r), Rotate: l.mayTurn(r), Rush: l.YesNo(r, l.at(rushField)),
	}
	l.dialect.measure(l, r, &item)
	addEdges(r, &item)
	if l.cell(r, sequenceField) != "" {
		sequence, _ := l.Whole(r, l.at(sequenceField))
		item.Sequence = &sequence
	}
	if g := l.grain(r); g != noGrain {
		g.fix(&item)
	} else if l.saysYes(r, fixedField) {
		item.Rotate = new(false)
	}
	return item
}

func (l *list) ownFields(r table.Row) (fields job.Fields) {
	for _, i := range l.all(ownField) {
		if text := r.Cell(i); text != "" {
			fields = job.Fields{l.name(i): text}.Over(fields)
		}
	}
	return fields
}

func (l *list) measureRectangle(r table.Row, item *domain.Item) {
	item.Width, item.Height = l.sidesOr(r, domain.One)
}

// quantity returns 0 for a quantity of 1, as a job has it.
func (l *list) quantity(r table.Row) domain.Count {
	if l.cell(r, quantityField) == "" {
		return 0
	}
	n, ok := l.Whole(r, l.at(quantityField))
	if ok && n == 0 {
		l.Faultf(r, l.at(quantityField), "must be at least 1; delete the row if none is wanted")
	}
	if n <= 1 {
		return 0
	}
	return domain.Count(n)
}

// liftDefaults moves a due date or a rush that all the items share to their order, where one change applies to all.
func liftDefaults(o *domain.Order) {
	first := o.Items[0]
	sameDue := !slices.ContainsFunc(o.Items, func(it domain.Item) bool { return it.Due != first.Due })
	sameRush := !slices.ContainsFunc(o.Items, func(it domain.Item) bool { return it.IsRush() != first.IsRush() })
	for i := range o.Items {
		if sameDue {
			o.Due, o.Items[i].Due = first.Due, ""
		}
		if sameRush {
			o.Rush, o.Items[i].Rush = first.IsRush(), nil
		}
	}
}
