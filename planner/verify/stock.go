package verify

import (
	"fmt"

	"github.com/cutplan/cutplan/domain"
)

// checkStock holds that no unit is used twice, and that racks are taken in order.
func checkStock(job domain.Job, index domain.Index, layouts []domain.Layout) error {
	used := make(map[domain.StockID]bool, len(layouts))
	for _, l := range layouts {
		if used[l.Stock] {
			return fmt.Errorf("%s is used twice", l.Stock)
		}
		used[l.Stock] = true
	}
	if job.Rules.StockOrder != domain.Fixed {
		return nil
	}
	racks := map[string][]domain.Stock{}
	for _, unit := range job.Units() {
		if !unit.Remnant && !unit.Reserve {
			racks[unit.Material] = append(racks[unit.Material], unit)
		}
	}
	for _, l := range layouts {
		unit, _ := index.Unit(l.Stock)
		if unit.Remnant || unit.Reserve {
			continue
		}
		rack := racks[unit.Material]
		next := rack[0]
		if next.Unlimited {
			next = next.Unit(1)
			rack[0].Taken++
		} else {
			racks[unit.Material] = rack[1:]
		}
		if next.ID != l.Stock {
			return fmt.Errorf("%s is used when %s is next on the rack", l.Stock, next.ID)
		}
	}
	return nil
}
