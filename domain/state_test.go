package domain

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

const today = Date("2027-03-04")

func rect(x, y, width, height Length) Rect {
	return Rect{X: x * One, Y: y * One, Width: width * One, Height: height * One}
}
func plate(id StockID) Stock { return Stock{ID: id, Width: 6000 * One, Height: 3000 * One} }
func pane(id PieceID, stack string) Item {
	return Item{ID: id, Width: 1000 * One, Height: 3000 * One, Stack: stack}
}

// bench folds the events that commands decide, as the store does.
type bench struct {
	*testing.T
	*State
	stories []*Story
	log     []Record
}

// newBench returns a line with plates P1 to P4, and order A with pieces 1 to 6 in one stack, planned two to a plate.
func newBench(t *testing.T) *bench {
	b := &bench{T: t, State: NewState("L"), stories: []*Story{PieceStory("A:1"), UnitStory("P1")}}
	order := Order{ID: "A"}
	for i := range 6 {
		order.Items = append(order.Items, pane(PieceID(fmt.Sprint(i+1)), "trolley"))
	}
	b.do(b.Import(Job{Rules: Rules{MinRemnant: Size{1000 * One, 1000 * One}}, Stock: []Stock{plate("P1"), plate("P2"), plate("P3"), plate("P4")}}, []Order{order}, nil))
	b.publish(paneRow("P1", "A:1", "A:2"), paneRow("P2", "A:3", "A:4"), paneRow("P3", "A:5", "A:6"))
	return b
}

// paneRow lays panes side by side, and leaves the rest of the plate as a remnant.
func paneRow(on StockID, pieces ...PieceID) Layout {
	n := Length(len(pieces))
	l := Layout{Stock: on, Remnants: []Rect{rect(1000*n, 0, 6000-1000*n, 3000)}}
	for i, id := range pieces {
		l.Placements = append(l.Placements, Placement{Piece: id, Rect: rect(1000*Length(i), 0, 1000, 3000)})
		if x := 1000 * Length(i+1) * One; i < 5 {
			l.Cuts = append(l.Cuts, Cut{Stage: 1, X1: x, X2: x, Y2: 3000 * One})
		}
	}
	if n == 6 {
		l.Remnants = nil
	}
	return l
}

func (b *bench) do(events []Event, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
	for _, e := range events {
		stored, _ := json.Marshal(e)
		read, _ := NewEvent(TypeOf(e))
		if err := json.Unmarshal(stored, read); err != nil {
			b.Fatal(err)
		}
		r := Record{Position: b.Position() + 1, Type: TypeOf(e), At: time.Unix(b.Position(), 0).UTC(), Event: read}
		b.Apply(r)
		b.log = append(b.log, r)
		for _, story := range b.stories {
			story.Note(r, b.State)
		}
	}
}

// refused returns a check that a command is refused with a code, and a message that holds some words.
func (b *bench) refused(code Code, words string) func([]Event, error) {
	return func(events []Event, err error) {
		b.Helper()
		if len(events) > 0 || CodeOf(err) != code || !strings.Contains(err.Error(), words) {
			b.Errorf("got %d events and %v, want %s: %q", len(events), err, code, words)
		}
	}
}

func (b *bench) publish(planned ...Layout) {
	b.Helper()
	events, run, err := b.StartOutsideRun(Repair, 0)
	b.do(events, err)
	b.do(b.Publish(Plan{Layouts: planned}, Provenance{Run: run.ID, Cause: b.Disturbances(), BasedOn: b.Position(), Today: today}))
	b.do(b.EndRun(run.ID, RunDone, ""))
}

func (b *bench) cut(id StockID) {
	b.Helper()
	b.do(b.Start(id, 0))
	b.do(b.Finish(id))
}

func (b *bench) defect(id StockID, r Rect) {
	b.Helper()
	events, _, err := b.ReportDefect(id, r)
	b.do(events, err)
}

func (b *bench) stockIDs() (ids []StockID) {
	for _, s := range b.Situation(today).Job.Stock {
		ids = append(ids, s.ID)
	}
	return ids
}

func same[T comparable](t *testing.T, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSnapshotRestoresTheWholeState(t *testing.T) {
	b := newBench(t)
	b.cut("P1")
	b.do(b.ReportBreakage("A:2"))
	snapshot, _ := b.Snapshot()
	restored, err := Restore("L", snapshot)
	if err != nil {
		t.Fatal(err)
	}
	twin := &bench{T: t, State: restored}
	for _, each := range []*bench{b, twin} {
		each.do(each.CancelOrder("A"))
	}
	want, _ := b.Snapshot()
	if got, _ := twin.Snapshot(); !bytes.Equal(got, want) {
		t.Errorf("the restored state went on to\n%s\nbut the original to\n%s", got, want)
	}
	if _, err := Restore("L", []byte(`{"Format": 9999}`)); err == nil {
		t.Error("a snapshot of another format was read")
	}
}

func TestOldOrdersAreForgottenButTheirIDsAreNot(t *testing.T) {
	b := newBench(t)
	many := pane("1", "")
	many.Quantity = keptPieces / 2
	for i := range 6 {
		id := OrderID(fmt.Sprint("O", i))
		b.do(b.PlaceOrder(Order{ID: id, Items: []Item{many}}))
		b.do(b.CancelOrder(id))
	}
	if len(b.pieces) > keptPieces+6 {
		t.Errorf("the state holds %d pieces", len(b.pieces))
	}
	b.refused(Conflict, "already has order O0")(b.PlaceOrder(Order{ID: "O0", Items: []Item{many}}))
	b.refused(Conflict, "too long ago")(b.ReportBreakage("O0:1~1"))
	b.cut("P1") // the open order is untouched
}

func TestAnOldOrderIsKeptWhileItSharesALayoutWithAnOpenOne(t *testing.T) {
	b := newBench(t)
	b.do(b.PlaceOrder(Order{ID: "alone", Items: []Item{pane("1", "")}}))
	b.do(b.PlaceOrder(Order{ID: "shares", Items: []Item{pane("1", "")}}))
	b.publish(paneRow("P1", "alone:1"), paneRow("P2", "shares:1", "A:1"))
	b.cut("P1")
	b.cut("P2")
	many, placed := pane("1", ""), 0
	many.Quantity = keptPieces / 2
	age := func() {
		for range 4 {
			placed++
			id := OrderID(fmt.Sprint("O", placed))
			b.do(b.PlaceOrder(Order{ID: id, Items: []Item{many}}))
			b.do(b.CancelOrder(id))
		}
	}
	age()
	if same(t, b.plan.Frozen, "P2"); b.orders["alone"] != nil || b.units["P1"] != nil || b.orders["shares"] == nil {
		t.Error("only the order that shares no layout should be forgotten, with its plate")
	}
	b.do(b.CancelOrder("A"))
	age()
	if same(t, b.plan.Frozen); b.orders["shares"] != nil || b.units["P2"] != nil {
		t.Error("the shared layout outlasted both its orders")
	}
}

func TestAnExcerptDoesNotHideAStackThatIsOutOfOrder(t *testing.T) {
	b := newBench(t)
	b.do(b.PlaceOrder(Order{ID: "B", Items: []Item{pane("1", "other"), pane("2", "")}}))
	b.do(b.PlaceOrder(Order{ID: "C", Items: []Item{pane("1", "other"), pane("2", "other"), pane("3", "")}}))
	b.publish(paneRow("P1", "A:1", "A:2", "A:3", "A:4", "A:5", "A:6"), paneRow("P2", "B:1", "B:2"), paneRow("P3", "C:1", "C:2"), paneRow("P4", "C:3"))
	hidesIt := func() bool {
		excerpt, ok := b.Excerpt(today, 0, nil)
		return ok && !slices.ContainsFunc(excerpt.Plan.Layouts, func(l Layout) bool { return l.Stock == "P3" })
	}
	if !hidesIt() {
		t.Fatal("P3 is shown, though it is in order")
	}
	b.do(b.ReorderStack("other", []PieceID{"C:2", "C:1", "B:1"}))
	b.do(b.CancelOrder("B"))
	if hidesIt() {
		t.Error("P3 is hidden, so no repair would put it in order")
	}
}
