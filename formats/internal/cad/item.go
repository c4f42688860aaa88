package cad

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// The most corners of an item's outline, and of its holes.
const maxCorners, maxHoleCorners = 2000, 100_000

// items returns an item for each kind of piece, measured from its own corner.
func (d *drawing) items(pieces []*piece, scale float64) (items []domain.Item, err error) {
	var faults domain.Faults
	known := map[string]int{}
	for _, p := range pieces {
		place := d.name + " " + p.first.from.String()
		before := d.work
		shape, isExact, err := d.shape(p)
		shapeWork := int(before - d.work)
		if err := d.exhausted; err != nil {
			return nil, d.failure(domain.TooLarge, err)
		}
		if err != nil {
			faults.Addf(place, "%v", err)
			continue
		}
		origin := shape[0].Bounds().Lo
		item := outlined(shape, origin, scale)
		if item.Label = p.label; !isExact || !p.isPolygon() {
			item.Curves = p.curves(origin, scale)
		}
		if c := d.cellAt(origin); c != nil {
			c.describe(&item, d.options.Angles)
		}
		key := keyOf(item)
		if i, ok := known[key]; ok {
			items[i].Quantity = max(items[i].Quantity, 1) + max(item.Quantity, 1)
			continue
		}
		if !d.spend(shapeWork + d.priceOfCheck(shape)) { // the check of an item does again what making its shape did
			return nil, d.failure(domain.TooLarge, d.exhausted)
		}
		item.ID = domain.PieceID(strconv.Itoa(len(items) + 1))
		if complaints := faultsOf(d.options.Process, item); len(complaints) > 0 {
			// A fault is easier to find by its place in the drawing, so the piece is checked there, unless its coordinates are too large.
			drawn := outlined(shape, geometry.Point{}, 1)
			drawn.ID = item.ID
			faults.Addf(place, "%s", append(faultsOf(d.options.Process, drawn), complaints[0])[0])
		}
		known[key], items = len(items), append(items, item)
	}
	if d.exhausted != nil {
		return nil, d.failure(domain.TooLarge, d.exhausted)
	}
	return items, faults.Err()
}

// priceOfCheck returns the work of validating an item: finding each hole within the outline and, if the outline must be convex, its deepest dent.
func (d *drawing) priceOfCheck(shape geometry.Shape) int {
	steps := 3 * len(shape)
	if d.options.Process == domain.Shaped {
		steps += distancePrice * min(len(shape[0]), maxCorners)
	}
	return steps * len(shape[0])
}

// keyOf is equal for copies of a piece.
func keyOf(item domain.Item) string {
	// Copies differ in their last digits, so lengths are rounded. The offset keeps round numbers from lying on the border between two steps.
	const step, offset = domain.One / 10_000, 31_416
	key, rings := fmt.Append(nil, item.Label, "\n", item.Material, item.Angles), append([][]domain.Point{item.Outline}, item.Holes...)
	for _, c := range item.Curves {
		key = strconv.AppendBool(strconv.AppendBool(append(key, c.Kind+"\n"+c.Layer+"\n"+c.Text+"\n"...), c.Mark), c.Closed)
		for _, numbers := range [][]float64{{c.From, c.Sweep, float64(c.Degree)}, c.Bulges, c.Knots, c.Weights} {
			key = binary.AppendVarint(key, int64(len(numbers)))
			for _, x := range numbers {
				key = binary.LittleEndian.AppendUint64(key, math.Float64bits(x))
			}
		}
		rings = append(rings, c.Points)
	}
	for _, ring := range rings { // as bytes, since text is slow
		key = binary.AppendVarint(key, int64(len(ring)))
		for _, p := range ring {
			key = binary.AppendVarint(binary.AppendVarint(key, int64((p[0]+offset)/step)), int64((p[1]+offset)/step))
		}
	}
	return string(key)
}

// shape returns polygons that cover a piece, and whether they keep all its corners and holes.
func (d *drawing) shape(p *piece) (shape geometry.Shape, isExact bool, err error) {
	rings := []geometry.Ring{flatten(p.strokes, d.covering)}
	for _, l := range p.notches {
		rings = append(rings, flatten(l.strokes, d.covering))
	}
	outline, err := d.untangled(rings...)
	if err := cmp.Or(p.crossing, err); err != nil {
		return nil, false, err
	}
	if len(outline) < 3 {
		return nil, false, errors.New("encloses nothing")
	}
	_, crosses := d.crossing(rings[0].Tidy(d.epsilon()))
	isExact = len(outline) <= maxCorners && !crosses
	for coarse := d.flattener.Tolerance / 4; len(outline) > maxCorners && coarse < p.bounds.Size().Len()/100 && d.spend(len(outline)*(1000+len(outline)/3)); coarse *= 2 {
		outline = geometry.Shape{outline}.Coarsen(coarse)[0]
	}
	shape, corners := geometry.Shape{outline}, 0
	for _, l := range p.holes {
		hole := flatten(reversed(l.strokes), d.covering).Tidy(d.epsilon())
		if len(hole) < 3 || corners+len(hole) > maxHoleCorners {
			continue
		}
		if !l.isDrawnRound() {
			if _, crosses := d.crossing(hole); crosses {
				hole = l.ring
			}
		}
		hole = slices.Clone(hole)
		slices.Reverse(hole)
		shape, corners = append(shape, hole), corners+len(hole)
	}
	shape = d.withoutTouching(shape)
	return shape, isExact && len(shape) == 1+len(p.holes), nil
}

// withoutTouching leaves out the holes that touch an edge. They are still cut, but no piece lies in them.
func (d *drawing) withoutTouching(shape geometry.Shape) geometry.Shape {
	const tries = 50
	for range tries {
		at, crosses := d.crossing(shape...)
		if !crosses || !d.spend(distancePrice*cornersOf(shape)) {
			return shape
		}
		shape = append(shape[:1], slices.DeleteFunc(shape[1:], func(hole geometry.Ring) bool { return hole.Distance(at) <= 2*d.epsilon() })...)
	}
	return shape[:1]
}

// isPolygon reports whether an outline and holes say all there is to say of the piece.
func (p *piece) isPolygon() bool {
	return len(p.marks)+len(p.cuts) == 0 && !slices.ContainsFunc(append([]*loop{p.loop}, p.holes...), func(l *loop) bool {
		return slices.ContainsFunc(l.strokes, func(s stroke) bool { return !s.IsStraight() || p.layers[s.from.style] != "" })
	})
}

// curves returns a piece's curves in the order for cutting: the outline last, since the piece is loose after that.
func (p *piece) curves(origin geometry.Point, scale float64) (curves []domain.Curve) {
	add := func(s stroke, isMark bool) {
		c := domain.Curve{
			Kind: string(s.Kind), Layer: p.layers[s.from.style], Mark: isMark, Points: pointsOf(s.Points, origin, scale), Closed: s.Closed,
			From: rounded(s.From), Sweep: max(rounded(s.Sweep), min(s.Sweep, 1e-9)), Degree: s.Degree, Knots: s.Knots, Weights: s.Weights, Text: s.Text,
		}
		for i := 0; i < len(s.Bulges) && !s.IsStraight(); i++ {
			c.Bulges = append(c.Bulges, math.Round(s.Bulges[i]*1e12)/1e12+0)
		}
		curves = append(curves, c)
	}
	for _, s := range p.marks {
		add(s, true)
	}
	for _, l := range slices.Concat(p.cuts, p.holes, []*loop{p.loop}) {
		for _, s := range l.strokes {
			add(s, false)
		}
	}
	return curves
}

// outlined returns an item with a shape, measured from an origin.
func outlined(shape geometry.Shape, origin geometry.Point, scale float64) (item domain.Item) {
	for i, ring := range shape {
		if i == 0 {
			item.Outline = pointsOf(ring, origin, scale)
		} else {
			item.Holes = append(item.Holes, pointsOf(ring, origin, scale))
		}
	}
	return item
}

func pointsOf(places []geometry.Point, origin geometry.Point, scale float64) []domain.Point {
	length := func(x float64) domain.Length {
		limit := 2 * domain.MaxLength.Float() // too large to be valid, yet safe from overflow
		return domain.LengthOf(rounded(min(max(x*scale, -limit), limit)))
	}
	points := make([]domain.Point, len(places))
	for k, p := range places {
		points[k] = domain.Point{length(p.X - origin.X), length(p.Y - origin.Y)}
	}
	return points
}

// rounded rounds to seven decimals, so that copies of a piece that are drawn at different places come out equal.
func rounded(x float64) float64 { return math.Round(x*1e7)/1e7 + 0 }

// faultsOf says what is wrong with an item.
func faultsOf(process domain.Process, item domain.Item) (complaints []string) {
	for _, fault := range table.FaultsIn(domain.Job{Process: process, Items: []domain.Item{item}}) {
		_, field, _ := strings.Cut(fault.Field, ".")
		complaints = append(complaints, field+" "+fault.Message)
	}
	return complaints
}
