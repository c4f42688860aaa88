package verify

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/cuttree"
)

// checkSlitting holds that a coil is levels of partitions, all of one treatment.
func checkSlitting(s sheet) error {
	if len(s.Remnants) > 0 {
		return errors.New("a coil leaves no remnant")
	}
	if err := s.checkPartitions(); err != nil {
		return err
	}
	if err := s.checkLevels(); err != nil || len(s.Cuts) == 0 {
		return err // the levels say all that the machine needs, so a plan may leave out the cuts
	}
	tree, err := cuttree.Build(s.unit, domain.Rules{}, s.Cuts)
	if err == nil {
		_, err = s.scraps(tree)
	}
	return err
}

func (s sheet) checkPartitions() error {
	first, _ := s.index.Piece(s.Placements[0].Piece)
	for _, p := range s.Placements {
		item, _ := s.index.Piece(p.Piece)
		switch {
		case p.Width != item.Width:
			return fmt.Errorf("%s is slit %s wide, but its item is %s wide", p.Piece, p.Width, item.Width)
		case p.Height < item.MinLength || p.Height > item.MaxLength:
			return fmt.Errorf("%s is %s long, outside its range of %s to %s", p.Piece, p.Height, item.MinLength, item.MaxLength)
		case p.X < 0 || p.Y < 0 || p.Right() > s.unit.Width || p.Top() > s.unit.Length:
			return fmt.Errorf("%s leaves the coil", p.Piece)
		case item.Treatment != first.Treatment:
			return fmt.Errorf("%s needs treatment %q, but %s needs %q", p.Piece, item.Treatment, s.Placements[0].Piece, first.Treatment)
		}
	}
	return nil
}

func (s sheet) checkLevels() error {
	sorted := slices.SortedFunc(slices.Values(s.Placements), func(a, b domain.Placement) int {
		return cmp.Or(cmp.Compare(a.Y, b.Y), cmp.Compare(a.X, b.X))
	})
	partitions := 1
	for i, p := range sorted[1:] {
		before := sorted[i]
		switch sameLevel := p.Y == before.Y; {
		case sameLevel && p.Height != before.Height:
			return fmt.Errorf("%s and %s share a level, but not its length", before.Piece, p.Piece)
		case sameLevel && p.X < before.Right(), !sameLevel && p.Y < before.Top():
			return fmt.Errorf("%s overlaps %s, or its level", p.Piece, before.Piece)
		case sameLevel:
			partitions++
		default:
			partitions = 1
		}
		if s.rules.MaxPartitions > 0 && partitions > s.rules.MaxPartitions {
			return fmt.Errorf("the level of %s has more than max_partitions", p.Piece)
		}
	}
	return nil
}

// checkAreas holds that each item's area lies in its range, or else that the
// item is unplaced, and has no pieces but frozen ones.
func checkAreas(job domain.Job, index domain.Index, plan domain.Plan) error {
	short, seen := map[domain.PieceID]bool{}, map[domain.PieceID]bool{}
	for _, u := range plan.Unplaced {
		if short[u.Piece] || u.Piece.Number() > 0 {
			return fmt.Errorf("%s is unplaced twice, or is not a whole item", u.Piece)
		}
		short[u.Piece] = true
	}
	made := map[domain.PieceID]*big.Int{} // in squared billionths, which is exact
	for _, item := range job.Items {
		made[item.ID] = new(big.Int)
	}
	var width, length big.Int
	for _, l := range plan.Layouts {
		for _, p := range l.Placements {
			item, _ := index.Piece(p.Piece)
			if seen[p.Piece] {
				return fmt.Errorf("%s appears twice", p.Piece)
			}
			if seen[p.Piece] = true; short[item.ID] && !l.Frozen() {
				return fmt.Errorf("%s is planned, though its item is unplaced", p.Piece)
			}
			made[item.ID].Add(made[item.ID], width.Mul(width.SetInt64(int64(p.Width)), length.SetInt64(int64(p.Height))))
		}
	}
	for _, item := range job.Items {
		area, _ := new(big.Rat).SetFrac(made[item.ID], big.NewInt(int64(domain.One*domain.One))).Float64()
		if least, most := item.AreaRange(); area > most+domain.AreaSlack(most) || area < least-domain.AreaSlack(least) && !short[item.ID] {
			return fmt.Errorf("%s gets an area of %.15g, outside its range of %.15g to %.15g", item.ID, area, least, most)
		}
	}
	return nil
}
