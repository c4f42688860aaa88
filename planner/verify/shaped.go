package verify

import (
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/internal/cuttree"
	"github.com/cutplan/cutplan/internal/geometry"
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
	for _, piece := range pieces {
		holds := func(part geometry.Ring) bool {
			return !slices.ContainsFunc(piece.Shape[0], func(p geometry.Point) bool { return !part.Contains(p) && part.Distance(p) > slack })
		}
		isFreed := func(part geometry.Ring) bool { return part.Area()-piece.area <= slack*part.Perimeter() && holds(part) }
		i := slices.IndexFunc(parts, isFreed)
		if i < 0 {
			return fmt.Errorf("the cuts do not free %s whole, or not in the order in which it is listed", piece.name)
		}
		parts = parts[i+1:]
	}
	return nil
}
