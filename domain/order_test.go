package domain

import "testing"

func TestALaterOrderGoesBehindWhatItsStackHolds(t *testing.T) {
	b := newBench(t)
	first, second := pane("1", "trolley"), pane("2", "trolley")
	first.Sequence, second.Sequence, second.Quantity = new(9), new(1), 2
	b.do(b.PlaceOrder(Order{ID: "2027/114", Items: []Item{first, second}}))
	queue, _ := b.Stack("trolley")
	same(t, queue[5:], "A:6", "2027/114:2~1", "2027/114:2~2", "2027/114:1")
}

func TestOrdersAreRefused(t *testing.T) {
	b, items := newBench(t), []Item{pane("1", "")}
	b.refused(Conflict, "already has order A")(b.PlaceOrder(Order{ID: "A", Items: items}))
	b.refused(Invalid, `cannot contain ":"`)(b.PlaceOrder(Order{ID: "A:1", Items: items}))
	b.refused(Invalid, "at least one")(b.PlaceOrder(Order{ID: "B"}))
	items[0].Quantity = MaxPieces
	b.refused(Conflict, "more than 200000 pieces")(b.PlaceOrder(Order{ID: "B", Items: items}))
}

func TestItemsTakeTheDueDateAndRushOfTheirOrder(t *testing.T) {
	b, own := newBench(t), pane("2", "")
	own.Due, own.Rush = "2027-05-05", new(false)
	b.do(b.PlaceOrder(Order{ID: "B", Items: []Item{pane("1", ""), own}}))
	b.do(b.ChangeOrder("B", new(Date("2027-04-04")), new(true)))
	now := b.Situation(today)
	plain, _ := now.Job.Index().Piece("B:1")
	own, _ = now.Job.Index().Piece("B:2")
	if plain.Due != "2027-04-04" || !plain.IsRush() || own.Due != "2027-05-05" || own.IsRush() || !now.Hurried {
		t.Errorf("the pieces are %+v and %+v", plain, own)
	}
}

func TestCancellingSparesWhatIsStarted(t *testing.T) {
	b := newBench(t)
	b.do(b.Start("P1", 1))
	b.do(b.CancelOrder("A"))
	b.refused(Conflict, "cancelled already")(b.CancelOrder("A"))
	if got := b.orders["A"].progress(); got.Progress[StatusStarted] != 2 || got.Progress[StatusCancelled] != 4 || got.State != StatusOpen {
		t.Errorf("the order is %+v", got)
	}
}

func TestAReorderingListsExactlyWhatIsYetToStart(t *testing.T) {
	b := newBench(t)
	b.do(b.Start("P1", 1))
	b.refused(Conflict, "leaves out A:6")(b.ReorderStack("trolley", []PieceID{"A:3", "A:4", "A:5"}))
	b.refused(Conflict, "A:2 is listed twice, or is not among")(b.ReorderStack("trolley", []PieceID{"A:2", "A:3", "A:4", "A:5", "A:6"}))
	b.refused(NotFound, "no stack")(b.ReorderStack("other", nil))
}

func TestASecondDeliveryContinuesTheNumbering(t *testing.T) {
	b, jumbo := newBench(t), plate("J")
	jumbo.Quantity = 2
	b.do(b.ReceiveStock([]Stock{jumbo}))
	b.do(b.ReceiveStock([]Stock{plate("J")}))
	same(t, b.stockIDs()[4:], "J~1", "J~2", "J~3")
	b.refused(NotFound, "name one, such as J~3")(b.Scrap("J"))
	jumbo.Width = One
	b.refused(Conflict, "another size")(b.ReceiveStock([]Stock{jumbo}))
}

func TestALineWithDataKeepsItsUnit(t *testing.T) {
	b := newBench(t)
	line := b.Line()
	line.Unit = "in"
	b.refused(Conflict, "stays a guillotine line in mm")(b.Define(line))
}

func TestAnImportIsAllOrNothing(t *testing.T) {
	b := newBench(t)
	orders := []Order{{ID: "B", Items: []Item{pane("1", "")}}, {ID: "A", Items: []Item{pane("1", "")}}}
	b.refused(Conflict, "already has order A")(b.Import(Job{Stock: []Stock{plate("P5")}}, orders, nil))
}
