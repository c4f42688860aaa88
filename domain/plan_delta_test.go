package domain

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestEditsMakeTheNewListOfTheOld(t *testing.T) {
	stored := 0
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 0))
		old := r.Perm(50 + r.IntN(300))
		list := slices.Clone(old)
		for n := range r.IntN(60) {
			i, j := r.IntN(len(list)), r.IntN(len(list))
			list[i], list[j] = list[j], list[i]
			list = slices.Insert(slices.Delete(list, j, j+1), r.IntN(len(list)), -1-n)
		}
		edits := deltaBetween(old, list)
		if edits == nil {
			continue
		}
		if stored++; !slices.Equal(applyDelta(old, edits, nil), list) {
			t.Fatalf("seed %d: the edits are %v", seed, edits)
		}
	}
	if stored < 100 {
		t.Errorf("only %d lists were stored as edits", stored)
	}
}

func TestAVersionStoresOnlyTheUnplacedPiecesThatChanged(t *testing.T) {
	b := newBench(t)
	var plan Plan
	for i, quantity := range []Count{5000, 2} {
		id, item := OrderID(fmt.Sprint("B", i)), pane("1", "")
		item.Quantity = quantity
		b.do(b.PlaceOrder(Order{ID: id, Items: []Item{item}}))
		plan.Layouts = b.Plan().Layouts
		for n := range quantity {
			plan.Unplaced = append(plan.Unplaced, Unplaced{Piece: PieceID(fmt.Sprint(id, ":1~", n+1)), Reason: ReasonNotDue, Detail: "due next year"})
		}
		events, run, err := b.StartOutsideRun(Repair, 0)
		b.do(events, err)
		b.do(b.Publish(plan, Provenance{Run: run.ID, BasedOn: b.Position(), Today: today}))
	}
	data, _ := json.Marshal(b.log[len(b.log)-1].Event)
	if same(t, b.Plan().Unplaced, plan.Unplaced...); len(data) > 1000 {
		t.Errorf("two more unplaced pieces take %d bytes", len(data))
	}
}
