package domain

import (
	"testing"

	"github.com/cutplan/cutplan/internal/base/ids"
)

func TestABookIsStartedFinishedAndTakenBackAsOne(t *testing.T) {
	b := newBench(t)
	b.refused(Conflict, "at most 1 sheet at once")(b.StartBook("P1", 0, 2, false))
	line := b.Line()
	line.Rules.Book = 3
	b.do(b.Define(line))
	b.publish(paneRow("P1", "A:1"), paneRow("P2", "A:2"), paneRow("P3", "A:3", "A:4", "A:5", "A:6"))
	if next, _ := b.Next(); next.Book != 2 {
		t.Errorf("the next book has %d sheets", next.Book)
	}
	b.refused(Conflict, "a book of only 2, not 3")(b.StartBook("P1", 0, 3, false))
	undo := func(events []Event, which int) ([]Event, error) {
		return b.Undo(Record{Position: b.Position() - int64(len(events)-1-which), Event: events[which]})
	}

	started, err := b.StartBook("P1", 0, 2, false)
	b.do(started, err)
	b.refused(Conflict, "still under way")(b.Start("P3", 0))
	b.do(undo(started, 0))
	same(t, b.plan.Planned, "P1", "P2", "P3")

	b.do(b.StartBook("P1", 0, 2, false))
	b.do(b.Release("P2")) // one sheet at a time
	b.do(b.Release("P1"))
	b.do(b.StartBook("P1", 0, 2, false))
	b.do(b.Release("P1")) // or all at once
	same(t, b.plan.Planned, "P1", "P2", "P3")

	b.do(b.StartBook("P1", 0, 2, false))
	same(t, b.Book("P1"), "P1", "P2")
	finished, err := b.FinishBook("P1", 2)
	b.do(finished, err)
	same(t, b.plan.Started)
	b.do(undo(finished, 1))
	same(t, b.plan.Started, "P1", "P2")
}

func TestTotalsCountPatternsCyclesAndCuts(t *testing.T) {
	job := Job{Process: Guillotine, Rules: Rules{Book: 2, CycleCost: 10, CutCost: 1}, Stock: []Stock{{ID: "S", Width: 10 * One, Height: 10 * One, Unlimited: true}}}
	var layouts []Layout
	for i, width := range []Length{4, 4, 4, 6, 4} {
		layouts = append(layouts, Layout{
			Stock: ids.Numbered[StockID]("S", i+1), Placements: []Placement{{Rect: rect(0, 0, width, 10)}}, Cuts: []Cut{{Stage: 1, X1: width * One, X2: width * One, Y2: 10 * One}},
		})
	}
	got := job.Index().Totals(layouts, 0)
	if got.Patterns != 2 || got.Cycles != 4 || got.Cuts != 4 || got.CutLength != 40 || got.Yield != 44 || got.SawCost != 44 || got.Cost != 500 {
		t.Errorf("got %+v", got)
	}
}
