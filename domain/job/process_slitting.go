package job

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/fault"
)

const (
	maxRate = 1e9
	maxArea = 1e18
)

// Costs are the parts of a slitting plan's cost, or the rates at which they arise.
type Costs struct {
	StockCost     float64 `json:"stock_cost"`
	AreaValue     float64 `json:"area_value"` // of what is delivered, which counts against the others
	InventoryCost float64 `json:"inventory_cost"`
	TardinessCost float64 `json:"tardiness_cost"`
}

// Rates returns the costs of a unit of area: the last two for each day early or late.
func (r Rules) Rates() Costs {
	return Costs{r.StockCost.or(0.3), r.AreaValue.or(0.7), r.InventoryCost.or(0.0006), r.TardinessCost.or(0.72)}
}

// AreaRange returns the least and the most area that a slitting item may be given.
func (it Item) AreaRange() (least, most float64) {
	if it.Area > 0 {
		return it.Area * (100 - it.Tolerance) / 100, it.Area * (100 + it.Tolerance) / 100
	}
	return it.MinArea, it.MaxArea
}

// pieces returns how many pieces the item counts as, for the limit on them.
func (it Item) pieces() int {
	if _, most := it.AreaRange(); most > 0 && it.Width > 0 && it.MaxLength > 0 {
		return int(min(math.Ceil(most/Rect{Width: it.Width, Height: it.MaxLength}.Area()), MaxPieces+1))
	}
	return max(int(it.Quantity), 1)
}

func validateSlittingRules(f *fault.Faults, at string, r Rules) {
	fault.Between(f, at+"max_partitions", r.MaxPartitions, 0, MaxPieces)
	fault.Between(f, at+"stock_cost", r.StockCost.Value, 0, maxRate)
	fault.Between(f, at+"area_value", r.AreaValue.Value, 0, maxRate)
	fault.Between(f, at+"inventory_cost", r.InventoryCost.Value, 0, maxRate)
	fault.Between(f, at+"tardiness_cost", r.TardinessCost.Value, 0, maxRate)
}

func validateCoil(f *fault.Faults, at string, s Stock) {
	positive(f, at+"width", s.Width)
	positive(f, at+"length", s.Length)
}

func validateStrip(f *fault.Faults, at string, it Item) {
	fault.Text(f, at+"treatment", it.Treatment)
	positive(f, at+"width", it.Width)
	positive(f, at+"min_length", it.MinLength)
	if positive(f, at+"max_length", it.MaxLength); it.MaxLength > 0 && it.MaxLength < it.MinLength {
		f.Addf(at+"max_length", "%s is less than min_length, %s", it.MaxLength, it.MinLength)
	}
	fault.Between(f, at+"area", it.Area, 0, maxArea)
	fault.Between(f, at+"max_area", it.MaxArea, 0, maxArea)
	switch isRange := it.MinArea != 0 || it.MaxArea != 0; {
	case it.Area != 0 && isRange:
		f.Addf(at+"area", "cannot be given with min_area or max_area")
	case it.Area != 0:
		fault.Between(f, at+"tolerance", it.Tolerance, 0, 99)
	case it.Tolerance != 0:
		f.Addf(at+"tolerance", "needs an area to be a percentage of")
	case it.MinArea <= 0 || math.IsNaN(it.MinArea):
		f.Addf(at+"min_area", "is required, and must be above 0; or give an area and a tolerance")
	case it.MaxArea < it.MinArea:
		f.Addf(at+"max_area", "is required, and cannot be less than min_area")
	}
}

func priceSlitting(rules Rules, c Catalogue, layouts []Layout, t *Totals) {
	var coils, early, late float64 // early and late are areas times days
	for _, l := range layouts {
		coil, _ := c.Unit(l.Stock)
		coils += coil.Area()
		for _, p := range l.Placements {
			if item, _ := c.Piece(p.Piece); slices.Contains(item.Rejected, p.Piece) {
				t.Area, t.RejectedArea = max(t.Area-p.Area(), 0), t.RejectedArea+p.Area()
			} else if item.Due != "" && coil.Available != "" {
				days := float64(coil.Available.Day() - item.Due.Day())
				early, late = early+p.Area()*max(-days, 0), late+p.Area()*max(days, 0)
			}
		}
	}
	rates := rules.Rates()
	t.Costs = &Costs{rates.StockCost * coils, rates.AreaValue * t.Area, rates.InventoryCost * early, rates.TardinessCost * late}
	t.Cost = t.StockCost - t.AreaValue + t.InventoryCost + t.TardinessCost
}

// AreaSlack is by how much a sum of areas may miss its range, for the rounding of floating point.
func AreaSlack(area float64) float64 { return 1e-7 + 1e-15*area }
