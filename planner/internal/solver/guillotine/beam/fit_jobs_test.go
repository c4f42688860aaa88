package beam

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// shop is a kind of job to fit the outlook on.
type shop struct {
	rules         domain.Rules
	width, height int
	defects       int     // the most on a sheet
	perSheet      float64 // pieces
	stacks        int
	turns         bool
}

func logUniform(r *rand.Rand, from, to float64) float64 { return from * math.Pow(to/from, r.Float64()) }

// drawShop returns glass in stacks, boards on a saw, or many small parts with no limit on the stages.
func drawShop(r *rand.Rand) shop {
	switch kind := r.IntN(10); {
	case kind < 6:
		return shop{shoptest.GlassRules, 6000, 3210, 6, logUniform(r, 8, 28), int(logUniform(r, 2, 90)), true}
	case kind < 8:
		return shop{domain.Rules{Kerf: shoptest.MM(4), Stages: 3, TrimCut: r.IntN(2) == 0}, 2800, 2070, 0, logUniform(r, 6, 50), r.IntN(2) * r.IntN(30), r.IntN(3) > 0}
	}
	return shop{domain.Rules{}, 1000 + r.IntN(2000), 1000 + r.IntN(1000), 0, logUniform(r, 5, 150), 0, r.IntN(2) == 0}
}

func drawJob(r *rand.Rand) *model.Job {
	s, pieces := drawShop(r), int(logUniform(r, 120, 400))
	p := search.Problem{Rules: s.rules}
	for i := range pieces {
		unit := domain.Stock{ID: domain.StockID(fmt.Sprint(i)), Width: shoptest.MM(s.width), Height: shoptest.MM(s.height)}
		for range r.IntN(s.defects + 1) {
			unit.Defects = append(unit.Defects, shoptest.Rect(r.IntN(s.width-5), r.IntN(s.height-5), 1+r.IntN(4), 1+r.IntN(4)))
		}
		p.Stock = append(p.Stock, unit)
	}
	side, spread, repeats := math.Sqrt(float64(s.width*s.height)/s.perSheet), logUniform(r, 0.2, 0.6), 0.7*r.Float64()
	var item domain.Item
	for i := range pieces {
		if i == 0 || r.Float64() > repeats {
			size, slim := side*math.Exp(spread*(r.NormFloat64()-spread)), math.Exp(0.35*r.NormFloat64())
			item = shoptest.Item("", min(max(int(size*slim), s.height/25), s.height*9/10), min(max(int(size/slim), s.height/25), s.height*9/10))
			if item.Rotate = &s.turns; s.stacks > 0 {
				item.Stack = fmt.Sprint(int(float64(s.stacks) * math.Pow(r.Float64(), 1.5)))
			}
		}
		p.Pieces = append(p.Pieces, search.Piece{ID: domain.PieceID(fmt.Sprint(i)), Item: new(item), Rank: i})
	}
	return model.New(p)
}
