package cad

import (
	"math"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// pattern is one size of one of a garment's pieces.
type pattern struct {
	label, size, material string
	counts                [2]int // as drawn, and mirrored
	mayBePair             bool   // the file gives a single even count, which may be meant as pairs
	strokes               []stroke
	grain                 *geometry.Point // its direction
}

// take gives the pattern its strokes, less the texts. The grain line and the mirror line count only if the strokes are all of one piece.
func (p *pattern) take(strokes []stroke, isOnePiece bool) {
	lineOn := func(layer string) (a, b geometry.Point) {
		if i := slices.IndexFunc(strokes, func(s stroke) bool { return s.from.layer == layer && s.Kind == curve.Polyline }); i >= 0 && isOnePiece {
			return strokes[i].Ends()
		}
		return a, b
	}
	if a, b := lineOn(grainLayer); a != b {
		p.grain = new(b.Sub(a))
	}
	if a, b := lineOn(mirrorLayer); a != b {
		strokes = unfolded(strokes, a, b)
	}
	p.strokes = slices.DeleteFunc(strokes, func(s stroke) bool { return s.Kind == curve.Text })
}

// unfolded returns the whole of a piece of which one half is drawn, up to a mirror line. A piece that is drawn whole stays as it is.
func unfolded(strokes []stroke, a, b geometry.Point) (whole []stroke) {
	fold, near := geometry.Through(a, b), b.Sub(a).Len()/1000
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, s := range strokes {
		for i := 0; s.from.layer == boundaryLayer && s.Kind == curve.Polyline && i < len(s.Points); i++ {
			lo, hi = min(lo, fold.Beyond(s.Points[i])), max(hi, fold.Beyond(s.Points[i]))
		}
	}
	if min(math.Abs(lo), math.Abs(hi)) > near {
		return strokes
	}
	degrees := b.Sub(a).Degrees()
	mirror := curve.Moving(a.Times(-1)).Then(curve.Turning(-degrees)).Then(curve.Scaling(1, -1)).Then(curve.Turning(degrees)).Then(curve.Moving(a))
	var other []stroke
	for i, s := range strokes {
		parts, use := []curve.Curve{s.Curve}, garmentUse(s.from.layer)
		if use == cut && s.Kind == curve.Polyline {
			parts = offFold(s.Curve, fold, near)
		}
		isSingle := use == ignore || i+1 < len(strokes) && strokes[i+1].Text == "NM" // for "not mirrored"
		for _, s.Curve = range parts {
			if whole = append(whole, s); !isSingle {
				s.Curve = s.Transformed(mirror)[0]
				other = append(other, s)
			}
		}
	}
	return append(whole, other...)
}

// offFold returns the edges of a polyline that do not run along a fold. Points near the fold are moved onto it, to meet their images.
func offFold(c curve.Curve, fold geometry.Line, near float64) []curve.Curve {
	isOn := func(p geometry.Point) bool { return math.Abs(fold.Beyond(p)) <= near }
	for i, p := range c.Points {
		if isOn(p) {
			c.Points[i] = p.Sub(fold.Normal.Times(fold.Beyond(p)))
		}
	}
	return slices.DeleteFunc(c.Edges(), func(e curve.Curve) bool { return e.IsStraight() && isOn(e.Points[0]) && isOn(e.Points[1]) })
}

// cell is the space that layOut gives a pattern, or its mirror image.
type cell struct {
	*pattern
	label    string
	quantity int
	bounds   geometry.Box
	back     curve.Transform // to where the file has it
}

// layOut draws the patterns apart from one another, in rows, each with its grain along x.
func (d *drawing) layOut(patterns []*pattern) error {
	var at geometry.Point
	height, columns := 0.0, int(math.Sqrt(float64(len(patterns))))+1
	d.points = 0 // they are counted again
	for _, p := range patterns {
		for side, flip := range []float64{1, -1} {
			if p.counts[side] == 0 {
				continue
			}
			c, to := p.cell(flip, at)
			if c.label, c.quantity = p.label, p.counts[side]; flip < 0 {
				c.label = strings.TrimSpace(p.label + " mirrored")
			}
			for _, s := range p.strokes {
				if err := d.add(s.from, to, s.Curve); err != nil {
					return err
				}
			}
			d.cells, at.X, height = append(d.cells, c), c.bounds.Hi.X, max(height, c.bounds.Hi.Y)
			if len(d.cells)%columns == 0 {
				at = geometry.Point{Y: height}
			}
		}
	}
	return nil
}

// cell returns the pattern's cell with its corner at a place, and the transform into it. A flip of -1 mirrors it across its grain.
func (p *pattern) cell(flip float64, at geometry.Point) (cell, curve.Transform) {
	degrees := 0.0
	if p.grain != nil {
		degrees = math.Mod(p.grain.Degrees(), 180)
	}
	turned := curve.Turning(-degrees).Then(curve.Scaling(1, flip))
	var corners geometry.Ring
	for _, s := range p.strokes {
		corners = append(corners, roughBounds(s.Transformed(turned)[0]).Ring()...)
	}
	bounds := corners.Bounds().Grow(corners.Bounds().Size().Len() / 10)
	step := at.Sub(bounds.Lo)
	back := curve.Moving(step.Times(-1)).Then(curve.Scaling(1, flip)).Then(curve.Turning(degrees))
	return cell{pattern: p, bounds: bounds.Add(step), back: back}, turned.Then(curve.Moving(step))
}

// cellAt returns the cell in which a point lies, or nil if the drawing is not a garment's.
func (d *drawing) cellAt(p geometry.Point) *cell {
	d.spend(10 * len(d.cells))
	if i := slices.IndexFunc(d.cells, func(c cell) bool { return c.bounds.Holds(geometry.Box{Lo: p, Hi: p}) }); i >= 0 {
		return &d.cells[i]
	}
	return nil
}

// describe gives an item what the file says of its piece. A piece with a grain may only turn end for end, unless angles are given.
func (c *cell) describe(item *domain.Item, angles []float64) {
	if item.Label, item.Material = c.label, c.material; c.quantity > 1 {
		item.Quantity = domain.Count(c.quantity)
	}
	if c.grain != nil && angles == nil {
		item.Angles = []float64{0, 180}
	}
}
