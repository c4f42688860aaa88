package rectangles

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/planner/internal/kit/packing"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/kit/sheets"
)

// boundProducts is the work that the lower bound may take.
const boundProducts = 400_000

// instance is a problem with its trim taken off, and its gap added to every piece and sheet.
type instance struct {
	*sheets.Job
	shapes  []packing.Piece // by piece
	kinds   []packing.Kind
	least   packing.Size    // the least short side and the least long side of a piece
	floors  []packing.Size  // by supply
	defects [][]packing.Box // likewise
}

// Fits reports whether the piece could be cut from such a unit, defects and material aside.
func Fits(rules job.Rules, stock job.Stock, item job.Item) bool {
	return shapeOf(rules, item).Fits(floorOf(rules, stock))
}

func shapeOf(rules job.Rules, item job.Item) packing.Piece {
	return packing.Piece{Size: packing.Size{int64(item.Width + rules.Gap), int64(item.Height + rules.Gap)}, Turns: item.MayTurn()}
}

func floorOf(rules job.Rules, s job.Stock) packing.Size {
	t := rules.Trim
	return packing.Size{int64(max(s.Width-t.Left-t.Right+rules.Gap, 0)), int64(max(s.Height-t.Bottom-t.Top+rules.Gap, 0))}
}

func newInstance(p search.Problem) *instance {
	j := &instance{least: packing.Size{math.MaxInt64, math.MaxInt64}}
	j.Job = sheets.NewJob(p, func(pc search.Piece) float64 { return shapeOf(p.Rules, *pc.Item).Size.Area() },
		func(s job.Stock) float64 { return floorOf(p.Rules, s).Area() })
	for _, pc := range p.Pieces {
		shape := shapeOf(p.Rules, *pc.Item)
		j.shapes = append(j.shapes, shape)
		j.least = packing.Size{min(j.least[0], shape.Size[0], shape.Size[1]), min(j.least[1], max(shape.Size[0], shape.Size[1]))}
	}
	j.kinds = packing.KindsOf(j.shapes)
	for _, r := range j.Supplies {
		var defects []packing.Box
		for _, d := range r.Pool[0].Defects {
			// A piece may touch a defect with its own edge, and so cover it with its gap.
			gap := p.Rules.Gap
			defects = append(defects, j.boxOf(job.Rect{X: d.X + gap, Y: d.Y + gap, Width: d.Width - 2*gap, Height: d.Height - 2*gap}))
		}
		j.floors, j.defects = append(j.floors, floorOf(p.Rules, r.Pool[0])), append(j.defects, defects)
	}
	return j
}

// boxOf returns the box that a rectangle on a unit takes up, with its gap.
func (j *instance) boxOf(r job.Rect) packing.Box {
	rules := j.Rules
	return packing.At(int64(r.X-rules.Trim.Left), int64(r.Y-rules.Trim.Bottom), packing.Size{int64(r.Width + rules.Gap), int64(r.Height + rules.Gap)})
}

// rectOf undoes boxOf.
func (j *instance) rectOf(b packing.Box) job.Rect {
	rules, size := j.Rules, b.Size()
	return job.Rect{
		X: job.Length(b.Lo[0]) + rules.Trim.Left, Y: job.Length(b.Lo[1]) + rules.Trim.Bottom,
		Width: job.Length(size[0]) - rules.Gap, Height: job.Length(size[1]) - rules.Gap,
	}
}

// lowerBound returns a cost below which the pieces cannot all be placed.
func (j *instance) lowerBound() float64 {
	if first := j.floors[0]; !slices.ContainsFunc(j.floors, func(f packing.Size) bool { return f != first }) && j.allFit(first) {
		return float64(packing.LeastFloors(first, j.kinds, boundProducts)) * j.Cheapest
	}
	return j.AreaBound()
}

func (j *instance) allFit(floor packing.Size) bool {
	return !slices.ContainsFunc(j.kinds, func(k packing.Kind) bool { return !k.Fits(floor) })
}
