package job

import (
	"slices"

	"github.com/cutplan/cutplan/internal/base/ids"
)

// Index finds a job's pieces and stock units by their ids. It holds each entry once, whatever its quantity.
type Index struct {
	process process
	rules   Rules
	items   map[PieceID]*Item
	stock   map[StockID]*Stock
}

// Index returns an index of the job as it is now.
func (j Job) Index() Index {
	x := Index{processes[j.Process], j.Rules, make(map[PieceID]*Item, len(j.Items)), make(map[StockID]*Stock, len(j.Stock))}
	items, stock := make([]Item, len(j.Items)), slices.Clone(j.Stock)
	for i, it := range j.Items {
		items[i] = it.piece(it.ID, i)
		items[i].Quantity, x.items[it.ID] = it.Quantity, &items[i]
	}
	if j.Line == "" {
		x.number(j.Items)
	}
	for i := range stock {
		stock[i], x.stock[stock[i].ID] = stock[i].boxed(), &stock[i]
	}
	return x
}

// Piece returns the piece with the given id or, for one of an item that is ordered by area, that item.
func (x Index) Piece(id PieceID) (Item, bool) {
	if x.process.byArea {
		id = ItemOf(id)
	}
	if it := x.items[id]; it != nil && it.Quantity <= 1 {
		return it.piece(id, 0), true
	}
	entry, n := ids.Split(id)
	if it := x.items[entry]; it != nil && it.Quantity > 1 && 0 < n && n <= int(it.Quantity) {
		return it.piece(id, 0), true
	}
	return Item{}, false
}

// Unit returns the stock unit with the given id, which may be one of an unlimited entry.
func (x Index) Unit(id StockID) (Stock, bool) {
	if s := x.stock[id]; s != nil && !s.Unlimited && s.Quantity <= 1 {
		return *s, true
	}
	entry, n := ids.Split(id)
	if s := x.stock[entry]; s != nil && s.givesOut(n) {
		unit := *s
		unit.ID, unit.Quantity, unit.Unlimited, unit.Taken = id, 0, false, 0
		return unit, true
	}
	return Stock{}, false
}

// givesOut reports whether the entry stands for several units, one of which has the number n.
func (s *Stock) givesOut(n int) bool {
	return n > s.Taken && (s.Unlimited || s.Quantity > 1 && n-s.Taken <= int(s.Quantity))
}
