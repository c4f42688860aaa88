package domain

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/internal/base/material"
)

// matchMaterials gives stock and items the names that the line has for their materials. It changes the lists.
func (s *State) matchMaterials(stock []Stock, lists ...[]Item) {
	var uses []material.Use
	for i := range stock {
		uses = append(uses, material.Use{Name: &stock[i].Material, Thickness: stock[i].Thickness.Float()})
	}
	for _, items := range lists {
		for i := range items {
			uses = append(uses, material.Use{Name: &items[i].Material, Thickness: items[i].Thickness.Float()})
		}
	}
	if !s.stocksExactly(uses) {
		material.Match(s.materials(), uses)
	}
}

// stocksExactly reports whether materials need no matching. That is the usual case, and is found without going through the whole line.
func (s *State) stocksExactly(uses []material.Use) bool {
	sought := map[material.Kind]bool{}
	for _, u := range uses {
		sought[material.Kind{Name: *u.Name, Thickness: u.Thickness}] = true
	}
	delete(sought, material.Kind{})
	for u := range s.available {
		if len(sought) == 0 {
			break
		}
		delete(sought, material.Kind{Name: u.Material})
		delete(sought, material.Kind{Name: u.Material, Thickness: u.Thickness.Float()})
	}
	return len(sought) == 0
}

// materials returns the line's materials: of the stock that is left, of the pieces still
// to be cut, and then of the stock that may be delivered again.
func (s *State) materials() []material.Kind {
	stocked, ordered := map[material.Kind]bool{}, map[material.Kind]bool{}
	for _, u := range s.units {
		if u.Status == StatusAvailable || u.Status == StatusStarted {
			stocked[material.Kind{Name: u.Material, Thickness: u.Thickness.Float()}] = true
		}
	}
	for _, o := range s.orders {
		last := -1
		for _, p := range o.Pieces {
			if p.Item != last && p.isOpen() {
				last, ordered[material.Kind{Name: o.Items[p.Item].Material, Thickness: o.Items[p.Item].Thickness.Float()}] = p.Item, true
			}
		}
	}
	delivered := map[material.Kind]bool{}
	for _, e := range s.entries {
		if !e.Closed {
			delivered[material.Kind{Name: e.Material}] = true
		}
	}
	byName := func(a, b material.Kind) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Thickness, b.Thickness))
	}
	return slices.Concat(slices.SortedFunc(maps.Keys(stocked), byName), slices.SortedFunc(maps.Keys(ordered), byName), slices.SortedFunc(maps.Keys(delivered), byName))
}

// correctedMaterial returns the line's name for a material after a correction.
func (s *State) correctedMaterial(wasNamed string, wasThick Length, name string, thickness Length) string {
	if name == wasNamed && thickness == wasThick {
		return name
	}
	if name == wasNamed && wasThick > 0 && thickness > 0 {
		name = material.Kind{Name: name, Thickness: wasThick.Float()}.Bare()
	}
	material.Match(s.materials(), []material.Use{{Name: &name, Thickness: thickness.Float()}})
	return name
}

// matchedImport returns copies of an import's stock and orders, with their materials matched.
func (s *State) matchedImport(given []Stock, orders []Order) ([]Stock, []Order) {
	stock, orders := slices.Clone(given), slices.Clone(orders)
	lists := make([][]Item, len(orders))
	for i := range orders {
		orders[i].Items = slices.Clone(orders[i].Items)
		lists[i] = orders[i].Items
	}
	s.matchMaterials(stock, lists...)
	// The id of sheets that were given by a size alone ends in their material, so it changes with the material's name.
	for i, st := range stock {
		was := given[i].Material
		stem, endsSo := strings.CutSuffix(string(st.ID), was)
		isNamedSo := endsSo && strings.HasSuffix(stem, " ") || was == "" && s.entries[st.ID] != nil
		if st.Unlimited && st.Material != was && isNamedSo {
			stock[i].ID = StockID(strings.TrimSpace(stem) + " " + strings.ReplaceAll(st.Material, "~", "-"))
		}
	}
	return stock, orders
}

// lacking names the materials that some events order and that will have no stock.
func (s *State) lacking(events []Event) []string {
	wanted, stocked := map[string]bool{}, map[string]bool{}
	for u := range s.available {
		stocked[u.Material] = true
	}
	for _, event := range events {
		var items []Item
		switch e := event.(type) {
		case *orderPlaced:
			items = e.Items
		case *itemsAdded:
			items = e.Items
		case *itemsChanged:
			items = e.Items
		case *stockReceived:
			for _, st := range e.Stock {
				stocked[st.Material] = true
			}
		}
		for _, it := range items {
			wanted[it.Material] = true
		}
	}
	return material.Lacking(wanted, stocked)
}
