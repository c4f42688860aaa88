package domain

import (
	"slices"
	"strings"
	"testing"
)

func TestNoRequestMultipliesIntoGigabytes(t *testing.T) {
	b := newBench(t)
	tooMuch := b.refused(Invalid, "limit of 200 MB")
	defects := slices.Repeat([]Rect{rect(1, 1, 1, 1)}, 1000)
	flawed, many := plate("F"), plate("M")
	flawed.Quantity, flawed.Defects, many.Quantity = 20_000, defects, 20_000
	tooMuch(b.ReceiveStock([]Stock{flawed}))
	b.do(b.ReceiveStock([]Stock{many}))
	tooMuch(b.CorrectStock("M", Patch[Stock]{Fields: []string{"defects"}, To: Stock{Defects: defects}}))
	tooMuch(b.CorrectStock("P4", Patch[Stock]{Fields: []string{"defects", "quantity"}, To: Stock{Defects: defects, Quantity: 20_000}}))

	wordy := pane("1", "")
	wordy.Label, wordy.Stack = strings.Repeat("板", 200), strings.Repeat("x", 50)
	b.do(b.PlaceOrder(Order{ID: "B", Items: []Item{wordy}}))
	tooMuch(b.ChangeItem("B", "1", Patch[Item]{Fields: []string{"quantity"}, To: Item{Quantity: 100_000}}))
	wordy.Quantity = 100_000
	tooMuch(b.PlaceOrder(Order{ID: "C", Items: []Item{wordy}}))

	comb := Item{ID: "comb", Quantity: 100_000, Outline: []Point{{0, 0}}}
	for x := range Length(500) {
		comb.Outline = append(comb.Outline, Point{(500 - x) * One, (10 + x%2) * One * Length(count(x > 0))})
	}
	if err := (Job{Process: Nesting, Stock: []Stock{plate("P")}, Items: []Item{comb}}).Validate(); err == nil || !strings.Contains(err.Error(), "limit of 200 MB") {
		t.Errorf("50 million points: %v", err)
	}
}
