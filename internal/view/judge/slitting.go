package judge

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/view/cuttree"
)

// checkSlitting holds that a coil is levels of partitions, all of one treatment.
func checkSlitting(s sheet) error {
	if len(s.Placements) == 0 { // coils have no rack, whatever rules a frozen unit carries
		return errNoPiece
	}
	if len(s.Remnants) > 0 {
		return errors.New("a coil leaves no remnant")
	}
	if err := s.checkPartitions(); err != nil {
		return err
	}
	if err := s.checkLevels(); err != nil || len(s.Cuts) == 0 {
		return err // the levels say all that the machine needs, so a plan may leave out the cuts
	}
	tree, err := cuttree.Build(s.unit, job.Rules{}, s.Cuts)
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
	sorted := slices.SortedFunc(slices.Values(s.Placements), func(a, b job.Placement) int {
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
