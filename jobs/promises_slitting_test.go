package jobs

import (
	"fmt"
	"maps"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

// coilDay is a day on a slitting line, where the shop knows what it has ordered and rejected.
type coilDay struct {
	*day
	items    map[domain.PieceID]domain.Item
	rejected map[domain.StockID][]domain.PieceID
}

func (d *day) beginSlitting() {
	c := &coilDay{d, map[domain.PieceID]domain.Item{}, map[domain.StockID][]domain.PieceID{}}
	d.checkDemand, d.commands = c.checkAreas, []func(){
		c.order, c.deliver, c.start, c.start, c.start, c.start, d.finish, d.finish, d.finish, c.reject, c.reject,
		c.scrap, c.release, d.cancel, d.change, c.settings, d.reschedule, d.pin,
	}
	d.runner.config.Work = 30_000
	c.settings()
	c.deliver()
	c.order()
	c.order()
}

func (d *coilDay) settings() {
	d.Set(func(l *domain.Line) {
		l.Process, l.Rules.MaxPartitions = domain.Slitting, pick(d.day, 0, 3, 8, 8)
		l.LockAhead, l.MaxStarted, l.HorizonDays = pick(d.day, 0, 0, 1, 2), pick(d.day, 1, 3), pick(d.day, nil, nil, new(7))
	})
}

func (d *coilDay) deliver() {
	d.counter++
	stock := shoptest.Slitting(d.rand.Uint64(), 2).Stock
	for i := range stock {
		stock[i].ID, stock[i].Available = domain.StockID(fmt.Sprint("C", d.counter, "-", i)), d.date()
		stock[i].Material, stock[i].Unlimited = pick(d.day, "", "", "", "grey"), d.rand.IntN(40) == 0
	}
	d.Do(func(s *domain.State) ([]domain.Event, error) { return s.ReceiveStock(stock) })
}

func (d *coilDay) order() {
	o := domain.Order{ID: domain.OrderID(fmt.Sprint("O", len(d.orders))), Due: d.date(), Rush: d.rand.IntN(6) == 0}
	var ids []domain.PieceID
	for _, item := range shoptest.Slitting(d.rand.Uint64(), 1+d.rand.IntN(3)).Items {
		item.Due, item.Material = "", pick(d.day, "", "", "", "", "grey")
		item.Width += pick(d.day, 0, 0, 0, 0, domain.One/4, shoptest.MM(40))
		if d.rand.IntN(3) == 0 {
			item.Area, item.Tolerance, item.MinArea, item.MaxArea = item.MinArea, pick(d.day, 0, 2.5, 10), 0, 0
		}
		id := domain.PieceID(o.ID) + ":" + item.ID
		o.Items, ids, d.items[id] = append(o.Items, item), append(ids, id), item
	}
	d.Order(o)
	d.orders = append(d.orders, ids)
}

func (d *coilDay) start() {
	l := d.layout(domain.StatusPlanned)
	if !d.try(func(s *domain.State) ([]domain.Event, error) { return s.Start(l.Stock, 0) }) {
		return
	}
	for _, p := range l.Placements {
		if d.cancelled[domain.ItemOf(p.Piece)] {
			d.Fatalf("%s was started, though it is cancelled", p.Piece)
		}
	}
	d.frozen[l.Stock] = l
}

func (d *coilDay) reject() {
	l := d.frozen[pick(d.day, slices.Sorted(maps.Keys(d.frozen))...)]
	id := pick(d.day, l.Placements...).Piece
	if d.try(func(s *domain.State) ([]domain.Event, error) { return s.ReportBreakage(id) }) {
		d.rejected[l.Stock] = append(d.rejected[l.Stock], id)
	}
}

func (d *coilDay) scrap() {
	id := d.anyLayout().Stock
	if d.try(func(s *domain.State) ([]domain.Event, error) { return s.Scrap(id) }) {
		delete(d.frozen, id)
	}
}

func (d *coilDay) release() {
	id := d.layout(domain.StatusStarted).Stock
	if d.try(func(s *domain.State) ([]domain.Event, error) { return s.Release(id) }) {
		delete(d.frozen, id)
	}
}

// checkAreas holds that each item gets a sound area in its range, or is unplaced with a reason and has nothing planned.
func (d *coilDay) checkAreas(plan domain.Plan) {
	d.Helper()
	delivered, planned := map[domain.PieceID]float64{}, map[domain.PieceID]float64{}
	for id, l := range d.frozen {
		for _, p := range l.Placements {
			if !slices.Contains(d.rejected[id], p.Piece) {
				delivered[domain.ItemOf(p.Piece)] += p.Area()
			}
		}
	}
	for _, l := range slices.DeleteFunc(slices.Clone(plan.Layouts), domain.Layout.Frozen) {
		for _, p := range l.Placements {
			planned[domain.ItemOf(p.Piece)] += p.Area()
		}
	}
	for id, item := range d.items {
		least, most := item.AreaRange()
		area := delivered[id] + planned[id]
		unplaced := slices.ContainsFunc(plan.Unplaced, func(u domain.Unplaced) bool { return u.Piece == id && u.Detail != "" })
		isShort := area < least-1e-6
		if area > most+1e-6 || unplaced != (isShort && !d.cancelled[id]) || planned[id] > 0 && (isShort || d.cancelled[id]) {
			d.Fatalf("%s of %v to %v has %v delivered and %v planned; unplaced: %t, cancelled: %t", id, least, most, delivered[id], planned[id], unplaced, d.cancelled[id])
		}
	}
}
