package job

import "github.com/cutplan/cutplan/internal/base/fault"

// Weight is in kilograms, and exact as a length is.
type Weight = Length

// Orientation says how an item may stand on a vehicle. The default is "any".
type Orientation string

// Lengthwise has the item's length along the vehicle's, at an angle of 0. Widthwise is at 90.
const (
	Lengthwise Orientation = "lengthwise"
	Widthwise  Orientation = "widthwise"
)

// Footprint returns the part of a vehicle's floor that a placement of the item is over.
func (it Item) Footprint(p Placement) Rect {
	if p.Angle.Value == 0 {
		return Rect{p.X, p.Y, it.Length, it.Width}
	}
	return Rect{p.X, p.Y, it.Width, it.Length}
}

func validateVehicle(f *fault.Faults, at string, s Stock) {
	positive(f, at+"length", s.Length)
	validateSheet(f, at, s)
	notNegative(f, at+"max_weight", s.MaxWeight)
	notNegative(f, at+"max_pile_weight", s.MaxPileWeight)
	notNegative(f, at+"max_density", s.MaxDensity)
}

func validateLoad(f *fault.Faults, at string, it Item) {
	positive(f, at+"length", it.Length)
	validateRectangle(f, at, it)
	notNegative(f, at+"weight", it.Weight.Value)
	fault.Text(f, at+"pile_code", it.PileCode)
	if notNegative(f, at+"nesting_height", it.NestingHeight); it.Height > 0 && it.NestingHeight >= it.Height {
		f.Addf(at+"nesting_height", "%s is not less than the height, %s", it.NestingHeight, it.Height)
	}
	fault.Between(f, at+"max_pile", it.MaxPile, 0, MaxPieces)
	fault.OneOf(f, at+"orientation", it.Orientation, "any", Lengthwise, Widthwise)
}

func weighLoads(_ Rules, c Catalogue, layouts []Layout, t *Totals) {
	var floor, sum AreaSum // the weight is summed like an area, since it too can overflow
	for _, l := range layouts {
		for _, p := range l.Placements {
			item, _ := c.Piece(p.Piece)
			if sum.Add(item.Weight.Value, One); p.Z.Value == 0 {
				floor.Add(item.Length, item.Width)
			}
		}
	}
	t.Weight, t.Area, t.Waste = sum.Float(), floor.Float(), t.Waste-floor.Float()
}
