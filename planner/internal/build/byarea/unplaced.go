package byarea

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/solver/slitting"
)

// Unplanned gives each item the reason that it would have in a plan with no layouts.
func (Method) Unplanned(job domain.Job) []domain.Unplaced {
	return newPlanning(draft.Task{Situation: domain.Situation{Job: job}}).unplaced(nil)
}

// unplaced lists the items that still need area after the frozen layouts, and have no piece on the planned layouts.
func (c *planning) unplaced(layouts []domain.Layout) (list []domain.Unplaced) {
	areas, used := areasOn(layouts), draft.ByStock(layouts)
	left := slices.DeleteFunc(slices.Clone(c.spare), func(s domain.Stock) bool { return used[s.ID].Stock != "" })
	for _, o := range c.orders {
		if least, _ := o.AreaRange(); areas[o.ID] > 0 || o.Least <= domain.AreaSlack(least) {
			continue
		}
		u := cmp.Or(c.obstacle(o, c.spare), c.obstacle(o, left))
		if u.Reason == "" {
			u = domain.Unplaced{Reason: domain.ReasonNotFound, Detail: "time ran out before a place was found"}
		}
		u.Piece = o.ID
		list = append(list, u)
	}
	return list
}

// obstacle returns why an order cannot be met from some stock, if that can be told without a search.
func (c *planning) obstacle(o slitting.Order, stock []domain.Stock) domain.Unplaced {
	because := func(reason domain.Reason, format string, args ...any) domain.Unplaced {
		return domain.Unplaced{Reason: reason, Detail: fmt.Sprintf(format, args...)}
	}
	var widest, longest domain.Length // longest is among the coils that are wide enough
	for _, s := range c.known {
		if s.Material == o.Material {
			if widest = max(widest, s.Width); s.Width >= o.Width {
				longest = max(longest, s.Length)
			}
		}
	}
	room := 0.0
	for i := 0; i < len(stock) && room <= o.Least; i++ {
		room += c.capacity(o, stock[i])
	}
	switch {
	case widest > 0 && widest < o.Width:
		return because(domain.ReasonTooLarge, "its width of %s is more than that of any coil; the widest is %s", o.Width, widest)
	case widest > 0 && longest < o.MinLength:
		return because(domain.ReasonTooLarge, "its min_length of %s is more than that of any coil that is wide enough; the longest is %s", o.MinLength, longest)
	case !slitting.Divides(o, cmp.Or(longest, o.MaxLength)):
		return because(domain.ReasonInfeasible, "no whole number of pieces %s wide and %s to %s long has an area from %.12g to %.12g",
			o.Width, o.MinLength, min(o.MaxLength, cmp.Or(longest, o.MaxLength)), o.Least, o.Most)
	case c.job.Horizon != "" && o.Due > c.job.Horizon && c.onPinned[o.ID] == 0:
		return because(domain.ReasonNotDue, "due on %s, after the horizon of %s", o.Due, c.job.Horizon)
	case widest == 0 && o.Material != "":
		return because(domain.ReasonOutOfStock, "there is no coil of %s", o.Material)
	case room == 0:
		return because(domain.ReasonOutOfStock, "no coil that it fits is left")
	case room < o.Least-domain.AreaSlack(o.Least):
		return because(domain.ReasonOutOfStock, "the coils that are left hold an area of %.12g of it, and it needs %.12g", room, o.Least)
	}
	return domain.Unplaced{}
}

// capacity returns the most area of an order that a coil could hold.
func (c *planning) capacity(o slitting.Order, coil domain.Stock) float64 {
	if coil.Material != o.Material {
		return 0
	}
	across := min(coil.Width/o.Width, domain.Length(cmp.Or(c.job.Rules.MaxPartitions, domain.MaxPieces)))
	along := min(float64(coil.Length/o.MinLength)*o.MaxLength.Float(), coil.Length.Float())
	return float64(across) * o.Width.Float() * along
}
