package draft

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/ids"
	"github.com/cutplan/cutplan/internal/view/trait"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

func (p *Planning) findStock() {
	halted := map[string]bool{}
	p.gone = map[domain.StockID]bool{}
	for _, l := range p.Frozen {
		p.gone[l.Stock] = true
	}
	for _, unit := range p.Job.Units() {
		onRack := p.OnRack(unit)
		switch {
		case p.gone[unit.ID]:
		case onRack && halted[unit.Material], p.Job.Today != "" && unit.Available > p.Job.Today:
			p.gone[unit.ID], halted[unit.Material] = true, halted[unit.Material] || onRack
		case unit.Reserve:
			p.reserve = append(p.reserve, unit)
		default: // nothing behind an unlimited entry is ever reached
			p.Stock, halted[unit.Material] = append(p.Stock, unit), halted[unit.Material] || onRack && unit.Unlimited
		}
	}
	p.racks = RacksOf(slices.DeleteFunc(slices.Clone(p.Stock), func(unit domain.Stock) bool { return !p.OnRack(unit) }))
	p.sheetCost = meanCost(p.Job.Stock)
}

// meanCost returns what a new unit costs on average, or 1 if all are free.
func meanCost(stock []domain.Stock) float64 {
	sum, paid := 0.0, 0.0
	for _, unit := range stock {
		if cost := costOf(unit); cost > 0 && !unit.Remnant {
			sum, paid = sum+cost, paid+1
		}
	}
	return cmp.Or(sum/max(paid, 1), 1)
}

// costOf counts a roll as a square of its width.
func costOf(unit domain.Stock) float64 {
	if unit.IsRoll() {
		return unit.Price() * unit.Height.Float()
	}
	return unit.Price()
}

// CostShare returns what a unit costs, over what one does on average.
func (p *Planning) CostShare(unit domain.Stock) float64 { return costOf(unit) / p.sheetCost }

// OnRack is [trait.OnRack] under the job's rules.
func (p *Planning) OnRack(unit domain.Stock) bool { return trait.OnRack(p.Job.Rules, unit) }

// KeepsRemnants is [trait.KeepsRemnants] under the job's rules.
func (p *Planning) KeepsRemnants(unit domain.Stock) bool {
	return trait.KeepsRemnants(p.Job.Rules, unit)
}

// IsOffcut reports whether a unit is a remnant that is spent whole, whatever is cut from it.
func IsOffcut(unit domain.Stock) bool { return unit.Remnant && !unit.IsRoll() }

// IsAvailable reports whether a plan may use the unit.
func (p *Planning) IsAvailable(id domain.StockID) bool {
	unit, ok := p.Index.Unit(id)
	return ok && !p.gone[id] && (p.Job.Today == "" || unit.Available <= p.Job.Today)
}

// Racks is a queue of units for each material.
type Racks map[string]rack

type rack struct {
	units []domain.Stock
	taken int // of the first, if that is unlimited
}

// RacksOf queues stock in its order.
func RacksOf(stock []domain.Stock) Racks {
	racks := Racks{}
	for _, unit := range stock {
		racks[unit.Material] = rack{units: append(racks[unit.Material].units, unit)}
	}
	return racks
}

// next returns the unit at the head of a material's queue, or one with no id.
func (r Racks) next(material string) domain.Stock {
	switch queue := r[material]; {
	case len(queue.units) == 0:
		return domain.Stock{}
	case queue.units[0].Unlimited:
		return queue.units[0].Unit(queue.taken + 1)
	default:
		return queue.units[0]
	}
}

// Take removes and returns the unit at the head of a material's queue, or one with no id.
func (r Racks) Take(material string) domain.Stock {
	unit, queue := r.next(material), r[material]
	if len(queue.units) > 0 && queue.units[0].Unlimited {
		queue.taken++
	} else if len(queue.units) > 0 {
		queue.units = queue.units[1:]
	}
	r[material] = queue
	return unit
}

// Racks returns the caller's own copy of what is left on the racks.
func (d *Draft) Racks() Racks { return maps.Clone(d.racksLeft) }

// Spare returns the stock that neither the draft nor some later layouts use. It leaves out reserve stock.
func (d *Draft) Spare(later ...domain.Layout) []domain.Stock { return d.unused(d.Stock, later) }

// SpareReserve is like [Draft.Spare], for reserve stock.
func (d *Draft) SpareReserve(later ...domain.Layout) []domain.Stock {
	return d.unused(d.reserve, later)
}

func (d *Draft) unused(all []domain.Stock, later []domain.Layout) []domain.Stock {
	return Unused(all, slices.Concat(d.Layouts, later))
}

// Unused returns the stock that some layouts leave.
func Unused(all []domain.Stock, layouts []domain.Layout) (stock []domain.Stock) {
	taken := make(map[domain.StockID]bool, len(layouts))
	highest := map[domain.StockID]int{} // by entry: the highest number taken
	for _, l := range layouts {
		entry, n := ids.Split(l.Stock)
		taken[l.Stock], highest[entry] = true, max(highest[entry], n)
	}
	for _, s := range all {
		if !s.Unlimited {
			if !taken[s.ID] {
				stock = append(stock, s)
			}
			continue
		}
		// Units whose numbers were skipped are offered singly, ahead of the unlimited entry.
		for ; s.Taken < highest[s.ID]; s.Taken++ {
			if unit := s.Unit(1); !taken[unit.ID] {
				stock = append(stock, unit)
			}
		}
		stock = append(stock, s)
	}
	return stock
}

// FitsAny reports whether the piece could be made from some of the stock, defects aside.
func (p *Planning) FitsAny(pc *Piece, stock []domain.Stock) bool {
	return slices.ContainsFunc(stock, func(s domain.Stock) bool {
		return s.Material == pc.Material && p.Process.Fits(p.Job.Rules, s, *pc.Item)
	})
}

// KindsOf returns one unit of each material, size and load, the largest first.
func (p *Planning) KindsOf(stock []domain.Stock) []domain.Stock {
	order := func(a, b domain.Stock) int {
		return cmp.Or(cmp.Compare(p.Process.Room(b), p.Process.Room(a)), cmp.Compare(a.Width, b.Width), cmp.Compare(a.Material, b.Material), cmp.Compare(b.Height, a.Height),
			cmp.Compare(b.MaxWeight, a.MaxWeight), cmp.Compare(b.MaxPileWeight, a.MaxPileWeight), cmp.Compare(b.MaxDensity, a.MaxDensity))
	}
	kinds := slices.Clone(stock)
	slices.SortFunc(kinds, order)
	return slices.CompactFunc(kinds, func(a, b domain.Stock) bool { return order(a, b) == 0 })
}

// WithoutReserved drops the pieces that fit only reserve stock, and those behind them.
func (p *Planning) WithoutReserved(pieces []search.Piece) []search.Piece {
	if len(p.reserve) == 0 {
		return pieces
	}
	return p.Fitting(pieces, p.Stock)
}
