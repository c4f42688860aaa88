package intake

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/ids"
)

// gatherOrders joins the files, and makes one order of all that have one id. The job's items are then those of the orders.
func (r *Reading) gatherOrders() {
	listed, parts := map[*source][]domain.Order{}, map[domain.OrderID]int{}
	for _, s := range r.sources {
		if s.err == nil && len(s.Tables) == 0 && (r.request.Shown || s.Edits != nil) {
			s.edit()
		}
		listed[s] = slices.Clone(s.Orders)
		s.NameOrders(s.given, r.request.Order.ID)
		for _, o := range s.Orders {
			parts[o.ID]++
		}
	}
	names := map[domain.OrderID]*ids.Namer[domain.PieceID]{}
	for _, s := range r.sources {
		renamed := map[domain.PieceID]domain.PieceID{}
		for i, o := range s.Orders {
			names[o.ID] = cmp.Or(names[o.ID], &ids.Namer[domain.PieceID]{})
			// Parts are named after their drawing. But a drawing that makes an order by itself keeps the plain numbers that earlier releases gave, unless it was edited in a preview.
			isNamed := s.isDrawing() && (parts[o.ID] > 1 || r.request.Mode == Add || s.Edits != nil)
			for k, it := range o.Items {
				if isNamed {
					o.Items[k].ID = s.partName(it.ID)
				}
				if isNamed || parts[o.ID] > 1 {
					o.Items[k].ID = names[o.ID].Free(o.Items[k].ID)
				}
				renamed[jobID(listed[s][i], it, len(s.Orders) > 1)] = jobID(o, o.Items[k], len(parts) > 1)
			}
		}
		for _, table := range s.Tables {
			for i, row := range table.Rows {
				table.Rows[i].Item = renamed[row.Item]
			}
		}
	}
	r.join()
	r.mergeOrders()
}

// jobID returns the id that an item has among those of its file.
func jobID(o domain.Order, it domain.Item, amongOthers bool) domain.PieceID {
	if amongOthers && o.ID != "" {
		return domain.PieceID(o.ID) + ":" + it.ID
	}
	return it.ID
}

// partName names a part after its drawing, with its number if the drawing has several.
func (s *source) partName(number domain.PieceID) domain.PieceID {
	if len(s.Job.Items) == 1 {
		return domain.PieceID(fmt.Sprintf("%.180s", s.stem()))
	}
	return domain.PieceID(fmt.Sprintf("%.180s-%s", s.stem(), number))
}

func (r *Reading) mergeOrders() {
	var order []domain.OrderID
	parts, given := map[domain.OrderID][]domain.Order{}, r.request.Order
	for _, o := range r.Orders {
		if len(o.Items) == 0 {
			continue
		}
		o.Customer, o.Due, o.Rush = cmp.Or(o.Customer, given.Customer), cmp.Or(o.Due, given.Due), o.Rush || given.Rush
		if parts[o.ID] = append(parts[o.ID], o); len(parts[o.ID]) == 1 {
			order = append(order, o.ID)
		}
	}
	r.Orders, r.Job.Items = nil, nil
	for _, id := range order {
		o := merged(parts[id])
		for _, it := range o.Items {
			it.ID, it.Due = jobID(o, it, len(order) > 1), cmp.Or(it.Due, o.Due)
			r.Job.Items = append(r.Job.Items, urgent(it, o.Rush))
		}
		r.Orders = append(r.Orders, o)
	}
}

// merged makes one order of its parts. A date or a rush that they do not share goes to their items.
func merged(parts []domain.Order) domain.Order {
	whole := parts[0]
	whole.Items = nil
	for _, o := range parts {
		if whole.Customer, whole.Rush = cmp.Or(whole.Customer, o.Customer), whole.Rush && o.Rush; o.Due != whole.Due {
			whole.Due = ""
		}
	}
	for _, o := range parts {
		for _, it := range o.Items {
			if whole.Due == "" {
				it.Due = cmp.Or(it.Due, o.Due)
			}
			whole.Items = append(whole.Items, urgent(it, o.Rush && !whole.Rush))
		}
	}
	return whole
}

func urgent(it domain.Item, rush bool) domain.Item {
	if rush && it.Rush == nil {
		it.Rush = new(true)
	}
	return it
}

// Decide returns the events that record all that was read, and a receipt for them.
func (r *Reading) Decide(state *domain.State) ([]domain.Event, domain.Receipt, error) {
	return r.decide(state, r.stockFor(state))
}

func (r *Reading) decide(state *domain.State, stock []domain.Stock) ([]domain.Event, domain.Receipt, error) {
	if err := r.Err(); err != nil {
		return nil, domain.Receipt{}, err
	}
	record := map[Mode]func(domain.Job, []domain.Order, []domain.UnitDefect) ([]domain.Event, error){Place: state.Import, Replace: state.Replace, Add: state.Extend}
	job := r.Job
	job.Stock = stock
	events, err := record[r.request.Mode](job, r.Orders, r.Defects)
	if err != nil {
		return nil, domain.Receipt{}, err
	}
	return append(events, state.RememberMappings(r.Answers())...), state.Receipt(events), nil
}
