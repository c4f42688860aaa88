package judge

import (
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/view/cuttree"
)

// checkShaped makes the cuts, and holds that each piece falls out by itself, in its turn.
func checkShaped(s sheet) error {
	pieces, err := s.outlines()
	if err != nil {
		return err
	}
	_, parts, err := cuttree.Slant(s.unit, s.rules, s.Cuts)
	if err != nil {
		return err
	}
	slack := cuttree.Slack(s.unit)
	var waste []geometry.Ring
	for _, piece := range pieces {
		holds := func(part geometry.Ring) bool {
			return !slices.ContainsFunc(piece.Shape[0], func(p geometry.Point) bool { return !part.Contains(p) && part.Distance(p) > slack })
		}
		isFreed := func(part geometry.Ring) bool { return part.Area()-piece.area <= slack*part.Perimeter() && holds(part) }
		i := slices.IndexFunc(parts, isFreed)
		if i < 0 {
			return fmt.Errorf("the cuts do not free %s whole, or not in the order in which it is listed", piece.name)
		}
		waste, parts = append(waste, parts[:i]...), parts[i+1:]
	}
	for _, part := range append(waste, parts...) {
		if breadth := part.Breadth(); breadth < s.rules.MinWaste.Float()-slack {
			return fmt.Errorf("the waste at %s is %.4g across, under min_waste", part[0].Place(), breadth)
		}
	}
	return s.checkSlants(slack)
}

func (s sheet) checkSlants(slack float64) error {
	for i, c := range s.Cuts {
		from, to := geometry.Point{X: c.X1.Float(), Y: c.Y1.Float()}, geometry.Point{X: c.X2.Float(), Y: c.Y2.Float()}
		for _, d := range s.unit.Defects {
			if c.Stage > 0 && !s.rules.CutThroughDefects && boxOf(d).Grow(-slack).Crosses(from, to) {
				return fmt.Errorf("cut %d crosses the defect at %s, %s", i+1, d.X, d.Y)
			}
		}
	}
	return nil
}
