package jobs

import (
	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

func (d *day) beginRouting() {
	mm := shoptest.MM
	d.ownStock, d.ownItem = func(*domain.Stock) {}, bandSome
	d.rules = func() domain.Rules {
		return domain.Rules{
			Gap: pick(d, 0, mm(8), mm(5)/2), Trim: pick(d, domain.Trim{}, domain.Trim{Left: mm(10), Top: mm(15)}),
			MinRemnant: pick(d, domain.Size{}, domain.Size{mm(700), mm(500)}), Objective: pick(d, "", "", domain.Fill, domain.Fit),
		}
	}
	d.begin(domain.Rectangles)
}

// bandSome gives a third of the items edges, so that they are cut at another size than they are ordered at.
func bandSome(it *domain.Item) {
	if it.Height/domain.One%3 == 0 {
		it.Edges = domain.Edges{Left: domain.Edge{Name: "ABS", Allowance: -2 * domain.One}, Top: domain.Edge{Name: "ground", Allowance: 3 * domain.One / 2}}
	}
}

func (d *day) beginLoading() {
	mm := shoptest.MM
	d.rules = func() domain.Rules { return domain.Rules{} }
	d.ownStock = func(s *domain.Stock) {
		s.Length, s.Width, s.Height, s.Defects = s.Width, s.Height, mm(pick(d, 1900, 2600)), nil
		s.MaxWeight, s.MaxPileWeight, s.MaxDensity = mm(pick(d, 0, 1200, 3000)), mm(pick(d, 0, 750)), mm(pick(d, 0, 600))
	}
	d.ownItem = func(it *domain.Item) {
		it.Length, it.Width, it.Stack, it.Rotate = max(mm(pick(d, 1200, 1600)), it.Width/mm(9000)*it.Width), mm(pick(d, 800, 1000)), "", nil
		it.Weight, it.PileCode, it.NestingHeight = domain.Given(mm(d.rand.IntN(1600))/2), pick(d, "", "a", "a", "b"), mm(pick(d, 0, 45, 250))
		it.MaxPile, it.Orientation = pick(d, 0, 0, 2, 3), pick(d, "", "", domain.Lengthwise, domain.Widthwise)
	}
	d.begin(domain.Loading)
}

func (d *day) beginOutlines(process domain.Process) {
	mm, isNesting := shoptest.MM, process == domain.Nesting
	d.rules = func() domain.Rules {
		rules := domain.Rules{Trim: pick(d, domain.Trim{}, domain.Trim{Left: mm(10), Top: mm(15)}), MinRemnant: pick(d, domain.Size{}, domain.Size{mm(700), mm(500)})}
		if isNesting {
			rules.Gap = pick(d, 0, mm(8))
		} else {
			rules.MinWaste, rules.CutThroughDefects = pick(d, 0, mm(20)), pick(d, true, false)
		}
		return rules
	}
	d.ownStock = func(s *domain.Stock) {
		if isNesting && d.rand.IntN(5) == 0 {
			s.Width = 0
		}
	}
	d.ownItem = func(it *domain.Item) { shoptest.Reshape(d.rand, it, isNesting) }
	d.begin(process)
}
