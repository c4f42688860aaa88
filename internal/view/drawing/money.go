package drawing

import (
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/notation"
)

// Money is what some stock costs, by the prices that users gave. A plan's own cost is no sum of money: it takes the area of a unit that has no price.
type Money struct {
	Amount float64 `json:"amount"`
	// Priced counts the units in the amount, Estimated those of them whose prices were estimated, and Unpriced the units
	// that the amount leaves out. A remnant with no price is paid for already, and is not counted.
	Priced    int `json:"priced"`
	Estimated int `json:"estimated"`
	Unpriced  int `json:"unpriced"`
}

// MoneyOf adds up the stock of some layouts.
func MoneyOf(rules domain.Rules, index domain.Index, layouts []domain.Layout) (m Money) {
	for i, l := range layouts {
		unit, _ := index.Unit(l.Stock)
		switch {
		case unit.Cost != nil && unit.IsRoll():
			m.Amount += index.Totals(layouts[i:i+1], 0).Cost
		case unit.Cost != nil:
			m.Amount += *unit.Cost
		case rules.StockCost.Set:
			m.Amount += rules.StockCost.Value * unit.Area()
		case unit.Remnant:
			continue
		default:
			m.Unpriced++
			continue
		}
		if m.Priced++; unit.Estimated {
			m.Estimated++
		}
	}
	return m
}

// IsWhole reports whether the amount is all that the stock costs, if only by an estimate.
func (m Money) IsWhole() bool { return m.Priced > 0 && m.Unpriced == 0 }

// Figure writes the amount, with a sign if it is partial or estimated. It is empty if nothing has a price.
func (m Money) Figure(n notation.Notation) string {
	switch {
	case m.Priced == 0:
		return ""
	case m.Unpriced > 0:
		return "≥ " + n.Amount(m.Amount)
	case m.Estimated > 0:
		return "≈ " + n.Amount(m.Amount)
	}
	return n.Amount(m.Amount)
}

// Caveat says in what way the figure is not the true cost, if it is not.
func (m Money) Caveat(n notation.Notation) string {
	var sentences []string
	if m.Priced > 0 && m.Unpriced > 0 {
		sentences = append(sentences, n.Say("The cost is partial: there is no price for %d of %d.", m.Unpriced, m.Priced+m.Unpriced))
	}
	if m.Estimated > 0 {
		sentences = append(sentences, n.Say("The price is estimated for %d of %d.", m.Estimated, m.Priced+m.Unpriced))
	}
	return strings.Join(sentences, " ")
}

// Balance is what a slitting plan earns or loses.
type Balance struct{ Name, Figure string }

// BalanceOf reckons with only the rates and the prices that were given. It returns nil unless they say what all the coils cost, and what the strips are worth.
func BalanceOf(rules domain.Rules, t domain.Totals, stock Money, n notation.Notation) *Balance {
	if t.Costs == nil || !rules.AreaValue.Set || !stock.IsWhole() {
		return nil
	}
	margin := t.AreaValue - stock.Amount
	if rules.InventoryCost.Set {
		margin -= t.InventoryCost
	}
	if rules.TardinessCost.Set {
		margin -= t.TardinessCost
	}
	if stock.Amount = max(margin, -margin); margin < 0 {
		return &Balance{n.Say("Loss"), stock.Figure(n)}
	}
	return &Balance{n.Say("Margin"), stock.Figure(n)}
}
