package judge

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/cutplan/cutplan/domain/job"
)

// pile is the items over one footprint, as far as they have been loaded.
type pile struct {
	base   job.Placement
	code   string
	items  int
	most   int        // the least max_pile so far, or 0
	level  job.Length // at which the next item rests
	weight job.Weight
}

// checkLoading loads the vehicle in the order of the placements.
func checkLoading(s sheet) error {
	if len(s.Cuts)+len(s.Remnants) > 0 {
		return errors.New("it lists cuts or remnants, which a vehicle does not have")
	}
	piles := map[job.Rect]*pile{}
	var floor []part
	var load job.Weight
	for i, p := range s.Placements {
		item, _ := s.index.Piece(p.Piece)
		footprint := item.Footprint(p)
		if err := s.checkStance(p, item); err != nil {
			return err
		}
		if i > 0 && p.X < s.Placements[i-1].X {
			return fmt.Errorf("%s is nearer the front wall than %s, which is loaded before it", p.Piece, s.Placements[i-1].Piece)
		}
		if piles[footprint] == nil {
			piles[footprint], floor = &pile{base: p, code: item.PileCode}, append(floor, part{footprint, string(p.Piece)})
		}
		if err := piles[footprint].add(p, item, s.unit); err != nil {
			return err
		}
		if load += item.Weight.Value; s.unit.MaxWeight > 0 && load > s.unit.MaxWeight {
			return fmt.Errorf("%s brings the load to %s kg, over max_weight", p.Piece, load)
		}
	}
	if a, b, found := tooClose(floor, 0); found {
		return fmt.Errorf("the piles of %s and %s overlap", a.name, b.name)
	}
	return nil
}

func (s sheet) checkStance(p job.Placement, item job.Item) error {
	switch angle := p.Angle.Value; {
	case angle != 0 && angle != 90:
		return fmt.Errorf("%s is at an angle of %g, not 0 or 90", p.Piece, angle)
	case angle == 0 && item.Orientation == job.Widthwise, angle == 90 && item.Orientation == job.Lengthwise:
		return fmt.Errorf("%s must stand %s", p.Piece, item.Orientation)
	case !inside(item.Footprint(p), s.unit.Face()):
		return fmt.Errorf("%s reaches past the floor", p.Piece)
	}
	return nil
}

func (pl *pile) add(p job.Placement, item job.Item, vehicle job.Stock) error {
	rests := pl.level
	pl.items, pl.level, pl.weight = pl.items+1, rests+item.Height-item.NestingHeight, pl.weight+item.Weight.Value
	if item.MaxPile > 0 && (pl.most == 0 || item.MaxPile < pl.most) {
		pl.most = item.MaxPile
	}
	switch base := pl.base.Piece; {
	case p.Z.Value != rests:
		return fmt.Errorf("%s is at a height of %s, but would rest at %s", p.Piece, p.Z.Value, rests)
	case rests+item.Height > vehicle.Height:
		return fmt.Errorf("%s goes through the roof", p.Piece)
	case pl.items > 1 && (item.PileCode != pl.code || pl.code == ""):
		return fmt.Errorf("%s is on %s, but they share no pile_code", p.Piece, base)
	case p.Angle.Value != pl.base.Angle.Value:
		return fmt.Errorf("%s is on %s, but at another angle", p.Piece, base)
	case pl.most > 0 && pl.items > pl.most:
		return fmt.Errorf("the pile on %s has more than its max_pile of %d items", base, pl.most)
	case vehicle.MaxPileWeight > 0 && pl.weight > vehicle.MaxPileWeight:
		return fmt.Errorf("the pile on %s weighs %s kg, over max_pile_weight", base, pl.weight)
	case vehicle.MaxDensity > 0 && product(pl.weight, 1000*job.One, 1000*job.One).Cmp(product(vehicle.MaxDensity, item.Length, item.Width)) > 0:
		return fmt.Errorf("the pile on %s weighs %s kg, over max_density for its footprint", base, pl.weight)
	}
	return nil
}

func product(factors ...job.Length) *big.Int {
	p := big.NewInt(1)
	for _, f := range factors {
		p.Mul(p, big.NewInt(int64(f)))
	}
	return p
}
