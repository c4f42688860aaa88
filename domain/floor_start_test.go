package domain

import "testing"

func TestStart(t *testing.T) {
	b := newBench(t)
	b.refused(NotFound, "no stock unit P9")(b.Start("P9", 1))
	b.refused(Conflict, "not in the plan")(b.Start("P4", 1))
	b.refused(Conflict, "P1 comes before P2")(b.Start("P2", 1))
	b.refused(Conflict, "no version 2")(b.Start("P1", 2))
	b.do(b.Start("P1", 1))
	b.refused(Conflict, "P1 is started")(b.Start("P1", 1))
	b.refused(Conflict, "still under way")(b.Start("P2", 1))

	line := b.Line()
	line.MaxStarted = 2
	b.do(b.Define(line))
	b.do(b.Start("P2", 1))
}

func TestALayoutThatChangedSinceItWasReadCannotBeStarted(t *testing.T) {
	b := newBench(t)
	b.publish(paneRow("P1", "A:1", "A:2"), paneRow("P2", "A:3"), paneRow("P3", "A:4", "A:5", "A:6"))
	b.do(b.Start("P1", 1)) // version 2 left it alone
	b.do(b.Finish("P1"))
	b.refused(Conflict, "has changed since version 1")(b.Start("P2", 1))
	b.do(b.Start("P2", 2))
}

func TestASpoiledLayoutWaitsForARun(t *testing.T) {
	for _, c := range []struct {
		cause, fault string
		spoil        func(*bench)
	}{
		{"a defect was found on P1", "A:1 covers the defect at 10, 10", func(b *bench) { b.defect("P1", rect(10, 10, 1, 1)) }},
		{"order A was cancelled", "A:1 is cancelled", func(b *bench) { b.do(b.CancelOrder("A")) }},
		{"the date of P1 changed", "P1 is not available before 2030-01-01", func(b *bench) { b.do(b.RescheduleStock("P1", "2030-01-01")) }},
		{"stack trolley was reordered", "A:3 comes before A:1 in stack trolley", func(b *bench) {
			b.do(b.ReorderStack("trolley", []PieceID{"A:3", "A:1", "A:2", "A:4", "A:5", "A:6"}))
		}},
		{"the rules changed", "the cuts do not free A:2", func(b *bench) {
			line := b.Line()
			line.Rules.Kerf = One
			b.do(b.Define(line))
		}},
	} {
		b := newBench(t)
		c.spoil(b)
		b.refused(Conflict, "awaits repair: "+c.fault)(b.Start("P1", 1))
		if next, _ := b.Next(); next.Startable || next.Layout.Stock != "P1" || b.Disturbances() != c.cause {
			t.Errorf("%s: next is %+v, and the cause %q", c.cause, next, b.Disturbances())
		}
	}
}

func TestAReleaseSpoilsALayoutWithTheRemakeOfACancelledOrder(t *testing.T) {
	b := newBench(t)
	b.do(b.Start("P1", 0))
	b.do(b.Finish("P1"))
	b.do(b.CancelOrder("A"))
	b.do([]Event{&pieceBroken{Piece: "A:1", Stock: "P1"}}, nil) // as format 1 has it, with a remake
	b.publish(paneRow("P2", "A:1"))
	b.do(b.Start("P2", 0))
	b.do(b.Release("P2"))
	b.refused(Conflict, "awaits repair: A:1 is cancelled")(b.Start("P2", 0))
}

func TestARunThatChangesNothingMakesNoVersion(t *testing.T) {
	b := newBench(t)
	b.defect("P1", rect(5000, 10, 1, 1))
	b.publish(b.Plan().Layouts...)
	if b.Version() != 1 || b.NeedsRepair() {
		t.Errorf("the plan is at version %d, and awaits %q", b.Version(), b.Disturbances())
	}
	b.do(b.Start("P1", 1))
}

func TestAFrozenLayoutCannotBePublishedOver(t *testing.T) {
	b := newBench(t)
	b.do(b.Start("P1", 1))
	events, run, err := b.StartOutsideRun(Full, 0)
	b.do(events, err)
	b.refused(Conflict, "no plan can change it")(b.Publish(Plan{Layouts: []Layout{paneRow("P1", "A:1")}}, Provenance{Run: run.ID}))
}

func TestRelease(t *testing.T) {
	b := newBench(t)
	b.do(b.Start("P1", 1))
	b.do(b.Release("P1"))
	b.do(b.Start("P1", 1))
	b.do(b.ReportBreakage("A:1"))
	b.refused(Conflict, "its cutting has begun")(b.Release("P1"))
}

func TestARemnantBecomesStockWithItsDefects(t *testing.T) {
	b := newBench(t)
	b.do(b.Start("P1", 1))
	b.defect("P1", rect(1990, 500, 30, 5))
	b.do(b.Finish("P1"))
	b.defect("P1", rect(3000, 100, 2, 2)) // found after the cut
	remnant, ok := b.Situation(today).Job.Index().Unit("P1.r1")
	if !ok || !remnant.Remnant || remnant.Width != 4000*One || remnant.Price() != 0 {
		t.Fatalf("the remnant is %+v", remnant)
	}
	same(t, remnant.Defects, rect(0, 500, 20, 5), rect(1000, 100, 2, 2))
}

func TestScrappingReturnsPiecesToDemand(t *testing.T) {
	b := newBench(t)
	b.do(b.Start("P1", 1))
	b.do(b.Scrap("P1"))
	queue, _ := b.Stack("trolley")
	same(t, queue, "A:1", "A:2", "A:3", "A:4", "A:5", "A:6")
	same(t, b.stockIDs(), "P2", "P3", "P4")
	b.refused(Conflict, "awaits repair")(b.Start("P2", 1))
}

func TestABrokenPieceGoesToTheFrontOfItsStack(t *testing.T) {
	b := newBench(t)
	b.refused(Conflict, "only a started or cut piece")(b.ReportBreakage("A:1"))
	b.cut("P1")
	b.do(b.ReportBreakage("A:2"))
	b.refused(Conflict, "already reported broken")(b.ReportBreakage("A:2"))
	b.refused(Conflict, "awaits repair: A:2 comes before A:3")(b.Start("P2", 1))
	b.do(b.ReorderStack("trolley", []PieceID{"A:6", "A:5", "A:4", "A:3", "A:2"}))
	queue, _ := b.Stack("trolley")
	same(t, queue, "A:2", "A:6", "A:5", "A:4", "A:3")
}

func TestACutLayoutLeavesThePlanWithItsOrder(t *testing.T) {
	b := newBench(t)
	b.cut("P1")
	b.cut("P2")
	if n := len(b.Plan().Layouts); n != 3 {
		t.Errorf("the plan of an open order has %d layouts", n)
	}
	b.cut("P3")
	if _, hasWork := b.Next(); hasWork || len(b.Plan().Layouts) > 0 {
		t.Errorf("the plan still has %+v", b.Plan().Layouts)
	}
}
