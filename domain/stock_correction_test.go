package domain

import (
	"fmt"
	"testing"
	"time"
)

// undo takes back the event at a position.
func (b *bench) undo(position int64) ([]Event, error) { return b.Undo(b.log[position-1]) }

// at returns the position of the event that a command records.
func (b *bench) at(events []Event, err error) int64 {
	b.Helper()
	b.do(events, err)
	return b.Position() - int64(len(events)) + 1
}

func (b *bench) queue() []PieceID {
	queue, _ := b.Stack("trolley")
	return queue
}

func TestAChangedItemKeepsItsPlaceInItsStack(t *testing.T) {
	b := newBench(t)
	b.do(b.ChangeItem("A", "3", Patch[Item]{[]string{"quantity", "width"}, Item{Quantity: 3, Width: 900 * One}}))
	same(t, b.queue(), "A:1", "A:2", "A:3", "A:3~2", "A:3~3", "A:4", "A:5", "A:6")
	b.do(b.ChangeItem("A", "3", Patch[Item]{[]string{"quantity"}, Item{Quantity: 2}}))
	if got := b.Progress("A"); got.Total != 7 || b.pieces["A:3~2"].item().Width != 900*One {
		t.Errorf("the order is %+v", got)
	}
	b.cut("P1")
	b.refused(Conflict, "awaits repair: A:3 is placed as 1000 x 3000, but measures 900 x 3000")(b.Start("P2", 0))
	b.refused(Conflict, "every piece of item 1 is started")(b.ChangeItem("A", "1", Patch[Item]{[]string{"width"}, Item{Width: One}}))
	b.refused(Invalid, "id: cannot be changed")(b.ChangeItem("A", "4", Patch[Item]{[]string{"id"}, Item{ID: "9"}}))
	b.do(b.ChangeItem("A", "6", Patch[Item]{[]string{"sequence"}, Item{Sequence: new(0)}}))
	same(t, b.queue(), "A:6", "A:3", "A:3~2", "A:4", "A:5")
}

func TestAQuantityCannotFallBelowWhatIsStarted(t *testing.T) {
	b := newBench(t)
	b.do(b.ChangeItem("A", "1", Patch[Item]{[]string{"quantity"}, Item{Quantity: 3}}))
	b.publish(paneRow("P1", "A:1", "A:1~2"))
	b.cut("P1")
	b.refused(Conflict, "2 pieces started")(b.ChangeItem("A", "1", Patch[Item]{[]string{"quantity"}, Item{Quantity: 1}}))
	b.do(b.ChangeItem("A", "1", Patch[Item]{[]string{"height"}, Item{Height: One}}))
	if cut, next := b.pieces["A:1"].item(), b.pieces["A:1~3"].item(); cut.Height != 3000*One || next.Height != One {
		t.Errorf("the cut piece is %s high, and the next %s", cut.Height, next.Height)
	}
}

func TestACancelledItemIsNotMadeAgainUntilThatIsUndone(t *testing.T) {
	b := newBench(t)
	b.do(b.Start("P1", 0))
	cancelled := b.at(b.CancelItems("A", []PieceID{"2", "3"}))
	b.do(b.ReportBreakage("A:2"))
	same(t, b.queue(), "A:4", "A:5", "A:6")
	b.do(b.undo(cancelled))
	same(t, b.queue(), "A:2", "A:3", "A:4", "A:5", "A:6")
}

func TestACancellationCannotBeUndoneOnceItsStackHasGoneOn(t *testing.T) {
	b := newBench(t)
	cancelled := b.at(b.CancelItems("A", []PieceID{"1"}))
	b.publish(paneRow("P1", "A:2"))
	started := b.at(b.Start("P1", 0))
	b.refused(Conflict, fmt.Sprintf("because of event %d: A:2 was started", started))(b.undo(cancelled))
}

func TestUndoingAFinishTakesBackItsRemnants(t *testing.T) {
	b := newBench(t)
	b.do(b.Start("P1", 0))
	finished := b.at(b.Finish("P1"))
	b.defect("P1.r1", rect(10, 20, 2, 2))
	b.do(b.undo(finished))
	same(t, b.stockIDs(), "P1", "P2", "P3", "P4")
	same(t, b.units["P1"].Defects, rect(2010, 20, 2, 2))

	finished = b.at(b.Finish("P1"))
	same(t, b.units["P1.r1"].Defects, rect(10, 20, 2, 2))
	b.publish(paneRow("P1.r1", "A:3"))
	started := b.at(b.Start("P1.r1", 0))
	b.refused(Conflict, fmt.Sprintf("because of event %d: its remnant P1.r1 is started", started))(b.undo(finished))
	b.refused(Invalid, "can be undone")(b.undo(1))
}

func TestATerminalUndoesOnlyTheFloorsRecentEvents(t *testing.T) {
	b := newBench(t)
	started, cancelled := b.at(b.Start("P1", 0)), b.at(b.CancelOrder("A"))
	may := func(role Role, position int64, after time.Duration) bool {
		return role.MayUndo(b.log[position-1], b.log[position-1].At.Add(after))
	}
	got := []bool{may(Terminal, started, 15*time.Minute), may(Terminal, started, 16*time.Minute), may(Terminal, cancelled, 0), may(Planner, started, 1000*time.Hour), may(Auditor, started, 0)}
	same(t, got, true, false, false, true, false)
}

func TestAnEntryIsCorrectedRemovedAndUsedAgain(t *testing.T) {
	b := newBench(t)
	board := Stock{ID: "B", Width: 28000 * One, Height: 2070 * One, Quantity: 120}
	b.do(b.ReceiveStock([]Stock{board}))
	b.do(b.CorrectStock("B", Patch[Stock]{[]string{"width", "quantity"}, Stock{Width: 2800 * One, Quantity: 2}}))
	same(t, b.stockIDs(), "P1", "P2", "P3", "P4", "B~1", "B~2")
	if b.units["B~2"].Width != 2800*One {
		t.Errorf("B~2 is %s wide", b.units["B~2"].Width)
	}
	b.refused(Invalid, "width")(b.CorrectStock("B~1", Patch[Stock]{Fields: []string{"width"}}))
	removed := b.at(b.RemoveStock("B"))
	board.Height, board.Quantity = 1220*One, 3
	again := b.at(b.ReceiveStock([]Stock{board}))
	same(t, b.stockIDs(), "P1", "P2", "P3", "P4", "B~1", "B~2", "B~3")
	b.refused(Conflict, fmt.Sprint("because of event ", again))(b.undo(removed))
}

func TestScrappingAnUnlimitedEntryTakesItsUnitsOutOfThePlan(t *testing.T) {
	b := newBench(t)
	endless := plate("U")
	endless.Unlimited = true
	b.do(b.ReceiveStock([]Stock{endless}))
	b.publish(paneRow("U~1", "A:1"), paneRow("U~2", "A:2"))
	b.do(b.Scrap("U"))
	b.refused(Conflict, "U~1 is removed")(b.Start("U~1", 0))
	if n := len(b.Plan().Layouts); n > 0 {
		t.Errorf("the plan has %d layouts", n)
	}
}

func TestALayoutStartsOutOfTurnOnlyIfNothingHoldsItBack(t *testing.T) {
	b := newBench(t)
	b.do(b.PlaceOrder(Order{ID: "B", Items: []Item{pane("1", "")}}))
	b.publish(append(b.Plan().Layouts, paneRow("P4", "B:1"))...)
	b.refused(Conflict, "A:1 comes before A:3 in stack trolley")(b.StartAhead("P2", 0))
	b.do(b.undo(b.at(b.StartAhead("P4", 0))))
	same(t, b.plan.Planned, "P1", "P2", "P3", "P4")

	line := b.Line()
	line.Rules.StockOrder = Fixed
	b.do(b.Define(line))
	b.publish(b.Plan().Layouts...)
	b.refused(Conflict, "P1 is ahead of P4 on the rack")(b.StartAhead("P4", 0))
}

func TestTheIDsOfRemnantsStayShort(t *testing.T) {
	for rest, longest := range map[Rect]StockID{{X: One, Height: One}: "P4.r150", rect(0, 0, 1, 1): "P4.r50.r1.r1"} {
		b, on := newBench(t), StockID("P4")
		for i := range 150 {
			b.do(b.PlaceOrder(Order{ID: OrderID(fmt.Sprint("O", i)), Items: []Item{pane("1", "")}}))
			b.publish(Layout{Stock: on, Placements: []Placement{{Piece: PieceID(fmt.Sprint("O", i, ":1"))}}, Remnants: []Rect{rest}})
			b.cut(on)
			on = b.units[on].Remnants[0]
		}
		if on != longest {
			t.Errorf("the last remnant is %s", on)
		}
	}
}

func TestReplacingMatchesRowsWithNoIDsByWhatTheyAre(t *testing.T) {
	b, rows := newBench(t), []Item{pane("1", "s"), pane("2", "s"), pane("3", "s")}
	for i := range rows {
		rows[i].Width += Length(i) * One
	}
	b.do(b.PlaceOrder(Order{ID: "B", Items: rows}))
	// The first row is taken out, the third has another quantity, and a new one comes ahead of it.
	corrected := []Item{rows[1], pane("2", "s"), rows[2]}
	corrected[0].ID, corrected[1].Height, corrected[2].Quantity = "1", One, 2
	events, err := b.Replace(Job{Stock: []Stock{plate("P1")}}, []Order{{ID: "B", Items: corrected}}, nil)
	same(t, b.Receipt(events).Lines(), "order B: item 1 is cancelled", "order B: item 3: quantity from 1 to 2",
		"order B: item 4 is added, with 1 piece", "order B: its pieces change places in their stacks")
	b.do(events, err)
	queue, _ := b.Stack("s")
	same(t, queue, "B:2", "B:4", "B:3", "B:3~2")
	if events, err := b.Replace(Job{}, []Order{{ID: "B", Items: corrected}}, nil); len(events) > 0 || err != nil {
		t.Errorf("the same file again gives %v, %v", b.Receipt(events).Lines(), err)
	}
}
