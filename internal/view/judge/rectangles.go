package judge

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/view/cuttree"
)

func checkFreeRectangles(s sheet) error {
	if err := s.checkRectangles(); err != nil {
		return err
	}
	if len(s.Cuts) > 0 {
		return errors.New("it lists cuts, which this process does not have")
	}
	face, usable := s.unit.Face(), cuttree.Usable(s.unit, s.rules.Trim)
	var parts []part
	for _, p := range s.Placements {
		if parts = append(parts, part{p.Rect, string(p.Piece)}); !inside(p.Rect, usable) {
			return fmt.Errorf("%s reaches past the edge or its trim", p.Piece)
		}
	}
	if a, b, found := tooClose(parts, s.rules.Gap); found && !overlap(a.Rect, b.Rect) {
		return fmt.Errorf("%s and %s are less than the gap apart", a.name, b.name)
	}
	for _, r := range s.Remnants {
		name := fmt.Sprintf("the remnant at %s, %s", r.X, r.Y)
		if parts = append(parts, part{r, name}); min(r.Width, r.Height) <= 0 || !inside(r, face) {
			return fmt.Errorf("%s is not a part of the sheet", name)
		}
		if err := s.checkRemnantSize(r); err != nil {
			return err
		}
	}
	if a, b, found := tooClose(parts, 0); found {
		return fmt.Errorf("%s overlaps %s", a.name, b.name)
	}
	return nil
}

func (s sheet) checkRectangles() error {
	for _, p := range s.Placements {
		item, _ := s.index.Piece(p.Piece)
		width, height := item.CutSize()
		upright := p.Width == width && p.Height == height
		turned := p.Width == height && p.Height == width
		if !upright && !turned {
			return fmt.Errorf("%s is placed as %s x %s, but measures %s x %s", p.Piece, p.Width, p.Height, width, height)
		}
		if !upright && !item.MayTurn() {
			return fmt.Errorf("%s is turned against its grain", p.Piece)
		}
		if d, hit := s.defectIn(p.Rect); hit {
			return fmt.Errorf("%s covers the defect at %s, %s", p.Piece, d.X, d.Y)
		}
	}
	return s.checkBlocks(s.rules.Kerf + s.rules.Gap)
}

// defectIn finds a defect that reaches into r, which may be a mere line. Touching does not count.
func (s sheet) defectIn(r job.Rect) (job.Rect, bool) {
	for _, d := range s.unit.Defects {
		if overlap(d, r) {
			return d, true
		}
	}
	return job.Rect{}, false
}

func overlap(a, b job.Rect) bool {
	return a.X < b.Right() && b.X < a.Right() && a.Y < b.Top() && b.Y < a.Top()
}

func inside(r, frame job.Rect) bool {
	return frame.X <= r.X && frame.Y <= r.Y && r.Right() <= frame.Right() && r.Top() <= frame.Top()
}

// part is a rectangle with a name for messages.
type part struct {
	job.Rect
	name string
}

// tooClose finds two parts that are less than gap apart along both axes. It sorts them.
func tooClose(parts []part, gap job.Length) (a, b part, found bool) {
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(a.X, b.X) })
	for i, a := range parts {
		for _, b := range parts[i+1:] {
			if b.X >= a.Right()+gap {
				break
			}
			if a.Y < b.Top()+gap && b.Y < a.Top()+gap {
				return a, b, true
			}
		}
	}
	return a, b, false
}

func (s sheet) checkRemnantSize(r job.Rect) error {
	if least := s.rules.MinRemnant; min(r.Width, r.Height) < min(least[0], least[1]) || max(r.Width, r.Height) < max(least[0], least[1]) {
		return fmt.Errorf("the remnant at %s, %s measures %s x %s, under min_remnant", r.X, r.Y, r.Width, r.Height)
	}
	return nil
}
