package judge

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/view/contour"
	"github.com/cutplan/cutplan/internal/view/cuttree"
)

// tolerance is the share of the smaller area that two outlines may have in common,
// and the share of a unit's height by which a length may be out.
const tolerance = 1e-6

// outline is a shape on a sheet, with a name for messages.
type outline struct {
	geometry.Shape
	name   string
	bounds geometry.Box
	area   float64
}

func outlineOf(name string, s geometry.Shape) outline {
	return outline{s, name, s[0].Bounds(), s.Area()}
}

func boxOf(r job.Rect) geometry.Box {
	return geometry.Box{Lo: geometry.Point{X: r.X.Float(), Y: r.Y.Float()}, Hi: geometry.Point{X: r.Right().Float(), Y: r.Top().Float()}}
}

func checkNesting(s sheet) error {
	if len(s.Cuts) > 0 {
		return errors.New("it lists cuts, which this process does not have")
	}
	_, err := s.outlines()
	return err
}

// usable returns the unit less its trim.
func (s sheet) usable() geometry.Box {
	b := boxOf(cuttree.Usable(s.unit, s.rules.Trim))
	if s.unit.IsRoll() {
		b.Hi.X = math.Inf(1)
	}
	return b
}

// outlines returns the pieces as they are placed, if they keep clear of edges, defects, remnants and one another.
func (s sheet) outlines() ([]outline, error) {
	slack := tolerance * s.unit.Height.Float()
	barred, err := s.barred()
	if err != nil {
		return nil, err
	}
	pieces := make([]outline, len(s.Placements))
	for i, p := range s.Placements {
		item, _ := s.index.Piece(p.Piece)
		if err := checkPose(item, p); err != nil {
			return nil, err
		}
		piece := outlineOf(string(p.Piece), contour.Of(item).Posed(contour.Pose(p)))
		if pieces[i] = piece; !s.usable().Grow(slack).Holds(piece.bounds) {
			return nil, fmt.Errorf("%s reaches past the edge or its trim", p.Piece)
		}
		for _, b := range barred {
			if piece.bounds.Overlaps(b.bounds) && piece.Shared(b.Shape) > tolerance*piece.area {
				return nil, fmt.Errorf("%s covers %s", p.Piece, b.name)
			}
		}
	}
	return pieces, cmp.Or(s.checkOddUnit(pieces, slack), checkApart(slices.Clone(pieces), s.rules.Gap.Float(), slack))
}

func checkPose(item job.Item, p job.Placement) error {
	isListed := func(a float64) bool { return math.Abs(math.Remainder(p.Angle.Value-a, 360)) < 1e-9 }
	switch angles := item.Turns(); {
	case !(math.Abs(p.Angle.Value) <= 3600), len(angles) > 0 && !slices.ContainsFunc(angles, isListed):
		return fmt.Errorf("%s may not lie at an angle of %g", p.Piece, p.Angle.Value)
	case p.Mirrored.Value && !item.Mirror:
		return fmt.Errorf("%s may not be mirrored", p.Piece)
	}
	return nil
}

// barred returns what no piece may cover: the defects and the remnants. The remnant of a roll has no width, and is all the rest of it.
func (s sheet) barred() (list []outline, err error) {
	for _, d := range s.unit.Defects {
		list = append(list, outlineOf(fmt.Sprintf("the defect at %s, %s", d.X, d.Y), geometry.Shape{boxOf(d).Ring()}))
	}
	face, remnants := s.unit.Face(), []outline{}
	for i, r := range s.Remnants {
		if s.unit.IsRoll() && r.Width == 0 {
			face.Width, r.Width = r.X+100*job.MaxLength, 100*job.MaxLength
		} else if err := s.checkRemnantSize(r); err != nil {
			return nil, err
		}
		name := fmt.Sprintf("the remnant at %s, %s", r.X, r.Y)
		remnant := outlineOf(name, geometry.Shape{boxOf(r).Ring()})
		if s.Remnant(i).IsOdd() {
			if remnant, err = s.oddRemnant(i, name); err != nil {
				return nil, err
			}
		}
		if min(r.Width, r.Height) <= 0 || !inside(r, face) || s.unit.IsOdd() && !remnant.isOn(contour.OfStock(s.unit)) {
			return nil, fmt.Errorf("%s is not a part of the unit", name)
		}
		remnants = append(remnants, remnant)
	}
	return append(list, remnants...), checkApart(remnants, 0, 0)
}

// facing returns o's shape with only the holes that come within a gap of the other outline's bounds.
func (o outline) facing(other outline, gap float64) geometry.Shape {
	isFar := func(hole geometry.Ring) bool { return !hole.Bounds().Grow(gap).Overlaps(other.bounds) }
	return append(o.Shape[:1:1], slices.DeleteFunc(slices.Clone(o.Shape[1:]), isFar)...)
}

func checkApart(pieces []outline, gap, slack float64) error {
	slices.SortStableFunc(pieces, func(a, b outline) int { return cmp.Compare(a.bounds.Lo.X, b.bounds.Lo.X) })
	for i, a := range pieces {
		for _, b := range pieces[i+1:] {
			if b.bounds.Lo.X >= a.bounds.Hi.X+gap {
				break
			}
			switch {
			case !a.bounds.Grow(gap).Overlaps(b.bounds):
			case a.Shape[:1].Shared(b.Shape[:1]) <= tolerance*min(a.area, b.area) && (gap == 0 || a.Shape[:1].Clearance(b.Shape[:1]) >= gap-slack):
				// They are apart even with their holes filled.
			case a.facing(b, gap).Shared(b.facing(a, gap)) > tolerance*min(a.area, b.area):
				return fmt.Errorf("%s overlaps %s", a.name, b.name)
			case gap > 0 && a.facing(b, gap).Clearance(b.facing(a, gap)) < gap-slack:
				return fmt.Errorf("%s and %s are less than the gap apart", a.name, b.name)
			}
		}
	}
	return nil
}
