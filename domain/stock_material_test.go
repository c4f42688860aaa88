package domain

import (
	"slices"
	"strings"
	"testing"
)

func TestALineMatchesMaterialsAcrossImports(t *testing.T) {
	b := newBench(t)
	board := func(id StockID, name string, thickness Length) Job {
		return Job{Stock: []Stock{{ID: id, Width: One, Height: One, Material: name, Thickness: thickness * One}}}
	}
	order := func(id OrderID, name string, thickness Length) Order {
		return Order{ID: id, Items: []Item{{ID: "1", Width: One, Height: One, Material: name, Thickness: thickness * One}}}
	}
	want := func(id OrderID, name string) {
		t.Helper()
		if items := b.orders[id].Items; items[len(items)-1].Material != name {
			t.Errorf("order %s is of %q, want %q", id, items[len(items)-1].Material, name)
		}
	}
	b.do(b.Import(board("thin", "Maple", 6), nil, nil))
	b.do(b.PlaceOrder(order("B", "MAPLE", 0)))
	want("B", "Maple")

	events, err := b.Import(Job{}, []Order{order("C", "maple", 25)}, nil)
	if lines := b.Receipt(events).Lines(); !slices.Contains(lines, `warning: there is no stock of "maple 25"; the nearest is stock of "Maple"`) {
		t.Errorf("the receipt says %q", lines)
	}
	b.do(events, err)
	b.do(b.ReceiveStock(board("thick", "Maple 25 mm", 0).Stock))
	if got := b.units["thick"].Material; got != "maple 25" {
		t.Errorf("the stock is of %q", got)
	}
	if events, err := b.Replace(Job{}, []Order{order("C", "MAPLE", 25)}, nil); err != nil || len(events) > 0 {
		t.Errorf("the same order in other letters gives %v, %v", events, err)
	}

	b.do(b.ChangeItem("B", "1", Patch[Item]{[]string{"thickness"}, Item{Thickness: 25 * One}}))
	want("B", "maple 25")
	b.do(b.ChangeItem("C", "1", Patch[Item]{[]string{"thickness"}, Item{Thickness: 6 * One}}))
	want("C", "Maple")
	b.do(b.CorrectStock("thin", Patch[Stock]{[]string{"thickness"}, Stock{Thickness: 25 * One}}))
	if got := b.units["thin"].Material; got != "maple 25" {
		t.Errorf("the corrected stock is of %q", got)
	}
}

func TestStockThatWasUsedUpComesAgainUnderItsName(t *testing.T) {
	b := newBench(t)
	board := Stock{ID: "oak", Width: One, Height: One, Material: "oak 18 mm"}
	b.do(b.ReceiveStock([]Stock{board}))
	b.do(b.Scrap("oak"))
	board.Material, board.Thickness = "Oak", 18*One
	b.do(b.ReceiveStock([]Stock{board}))
}

func TestCurvesMustAgreeWithTheOutline(t *testing.T) {
	hole := Curve{Kind: "arc", Sweep: 360, Points: []Point{{5 * One, 5 * One}, {9 * One, 5 * One}, {5 * One, 9 * One}}}
	it := Item{ID: "1", Width: 10 * One, Height: 10 * One, Curves: []Curve{hole}}
	if err := (Job{Process: Nesting, Items: []Item{it}}).Validate(); err != nil {
		t.Error(err)
	}
	if got := patched(it, Patch[Item]{[]string{"width"}, Item{Width: 8 * One}}); got.Curves != nil {
		t.Error("the curves outlive the shape")
	}
	it.Width = 8 * One
	if err := (Job{Process: Nesting, Items: []Item{it}}).Validate(); err == nil || !strings.Contains(err.Error(), "curves[0]: reaches past") {
		t.Error(err)
	}
}
