package nesting

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/view/contour"
	"github.com/cutplan/cutplan/planner/internal/kit/outline"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/nesting/offcut"
)

// addVoids returns the parts of its box that an odd unit lacks. They are obstacles, like defects.
func (j *instance) addVoids(unit job.Stock) (entries []entry) {
	if !unit.IsOdd() {
		return nil
	}
	shape, box := contour.OfStock(unit), outline.BoxOf(unit.Face())
	outside := []geometry.Ring{box.Grow(1).Ring()}
	for _, ring := range shape.Region() {
		outside = append(outside, ring.Reversed())
	}
	// The box is made slightly smaller, so that it crosses the edges that it would otherwise share.
	// Its corners move along an irrational slope, which no drawn edge has.
	margin, inset := j.Rules.Trim.Least().Float(), geometry.Point{X: 1, Y: math.Pi / math.E}.Times(max(1e-10*box.Hi.Len(), 10*geometry.Grain))
	voids, missed := geometry.Common([]geometry.Ring{geometry.Box{Lo: inset, Hi: box.Hi.Sub(inset)}.Ring()}, outside), unit.Face().Area()-unit.Area()
	for _, void := range voids {
		missed -= void.Area()
	}
	if missed > 2*inset.Y*box.Ring().Perimeter() { // a corner lay on the smaller box after all, so the voids are wrong: use none of the unit
		voids = []geometry.Shape{{box.Ring()}}
	}
	for _, void := range voids {
		if void[0] = void[0].Tidy(0); len(void[0]) < 3 {
			continue
		}
		f := formOf(void, 0)
		f.defect, f.margin, f.size = true, margin, min(f.size, j.meanSize)
		f.prepare(j.hasCells, margin, voidGrid)
		p := j.poseOf(f, outline.Turn{})
		at := p.frame.Origin.Times(-1)
		entries = append(entries, entry{box: p.cover.Add(at).Grow(margin), at: at, pose: p, piece: int32(len(j.Parts))})
	}
	return entries
}

// ledges returns the heights, in a scope, at which a piece would lie against a corner of an odd unit.
func (j *instance) ledges(supply int, size geometry.Point, scope geometry.Box) (heights []float64) {
	for _, y := range j.levels[supply] {
		margin := j.Rules.Trim.Least().Float()
		heights = append(heights, y+margin, y-margin-size.Y)
	}
	return slices.DeleteFunc(heights, func(y float64) bool { return y <= scope.Lo.Y || y >= scope.Hi.Y })
}

// levelsOf returns the heights of an odd unit's first few corners.
func levelsOf(unit job.Stock) (heights []float64) {
	for _, p := range slices.Concat(unit.Outline, slices.Concat(unit.Holes...)) {
		if y := p[1].Float(); len(heights) < mostLevels && !slices.Contains(heights, y) {
			heights = append(heights, y)
		}
	}
	return heights
}

// keepOdd gives the layouts remnants with the true outlines of what is left of their sheets.
func keepOdd(p search.Problem, layouts []job.Layout) {
	items, units := map[job.PieceID]*job.Item{}, job.Job{Stock: p.Stock}.Index()
	for _, pc := range p.Pieces {
		items[pc.ID] = pc.Item
	}
	for i, l := range layouts {
		unit, _ := units.Unit(l.Stock)
		least := geometry.Point{X: p.Rules.MinRemnant[0].Float(), Y: p.Rules.MinRemnant[1].Float()}
		if isLast := i == len(layouts)-1 && !p.Window; unit.IsRoll() || least.X == 0 && !isLast {
			continue
		} else if least.X == 0 {
			least = geometry.Point{X: 1, Y: 1}.Times(residualShare * min(unit.Width, unit.Height).Float())
		}
		pieces, free := make([]geometry.Shape, len(l.Placements)), unit.Area()
		for k, placement := range l.Placements {
			shape := contour.Of(*items[placement.Piece])
			free -= shape.Area()
			isSmall := func(hole geometry.Ring) bool { return hole.Area() < least.X*least.Y }
			pieces[k] = append(shape[:1], slices.DeleteFunc(shape[1:], isSmall)...).Posed(contour.Pose(placement))
		}
		if free >= least.X*least.Y*(1-1e-6) {
			layouts[i] = offcut.Keep(l, unit, pieces, p.Rules.Gap.Float(), least)
		}
	}
}
