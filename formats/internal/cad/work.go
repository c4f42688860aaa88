package cad

import (
	"iter"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/cancel"
	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// A few bytes can ask for a vast circle, or for an array of arrays, so a drawing may take only so much work for its size.
// Work is counted, and not timed, so that a file is read or refused alike on every machine. A step is about a
// nanosecond; BenchmarkHeavyDrawings shows whether the prices hold.
const (
	smallFile, smallWork = 100_000, 700_000_000
	// workPerByte is for the bytes past smallFile. It is about five times what the densest ordinary drawings take.
	workPerByte, maxWork = 20_000, 30_000_000_000
	// checkEvery is the work between two looks at whether the result is still wanted.
	checkEvery = 1_000_000
)

// These prices, in steps, cover all that is later done once with each element, stroke and so on. Work on pairs is paid for where it is done.
const (
	elementPrice = 1500 // each time that it is drawn
	strokePrice  = 2500
	edgePrice    = 5000 // in a network
	loopPrice    = 3000
	pointPrice   = 180
	// regexpPrice is for each byte that is matched, and distancePrice for each edge that a point is measured to.
	regexpPrice, distancePrice = 150, 10
)

var errTooHeavy = domain.Errorf(domain.TooLarge, "is past the limit of work for a file of its size; explode its blocks and clones, or save it in parts; "+
	"leave some layers out with --layer NAME=ignore; if its unit is wrong, give it with --drawn-in")

// budget is the work that a drawing may still take.
type budget struct {
	work, nextCheck int64
	cancel          cancel.Check
	// exhausted says why no more may be done. From then on, results are cut short and mean nothing.
	exhausted error
}

func budgetFor(size int, c cancel.Check) budget {
	work := min(smallWork+workPerByte*int64(max(size-smallFile, 0)), maxWork)
	return budget{work: work, nextCheck: work, cancel: c}
}

// spend counts work, and reports whether it may be done.
func (b *budget) spend(steps int) bool {
	switch b.work -= int64(steps); {
	case b.exhausted != nil:
	case b.work < 0:
		b.exhausted = errTooHeavy
	case b.work < b.nextCheck:
		b.exhausted, b.nextCheck = b.cancel.Err(), b.work-checkEvery
	}
	return b.exhausted == nil
}

func (b *budget) touching(boxes []geometry.Box) iter.Seq2[int, int] {
	return geometry.Meter(b.spend).Touching(boxes)
}

func (d *drawing) crossing(rings ...geometry.Ring) (geometry.Point, bool) {
	return geometry.Meter(d.spend).Crossing(rings, d.epsilon())
}

func (b *budget) holds(l *loop, p geometry.Point) bool {
	return b.spend(10) && l.bounds.Holds(geometry.Box{Lo: p, Hi: p}) && b.spend(3*len(l.ring)) && l.ring.Contains(p)
}

// priceOfPoint returns the work for each point of a flattened curve. A spline is sampled some twenty times for each point.
func priceOfPoint(c curve.Curve) int {
	if c.Kind != curve.Spline {
		return pointPrice
	}
	return 1200 + 90*c.Degree*(c.Degree+1)
}

// flattenBy returns points along a curve, or only its ends once the budget is exhausted.
func (b *budget) flattenBy(way func(*curve.Flattener, curve.Curve) []geometry.Point, f *curve.Flattener, c curve.Curve) []geometry.Point {
	if price := priceOfPoint(c); b.exhausted == nil {
		own := curve.Flattener{Tolerance: f.Tolerance, Left: int(min(int64(f.Left), b.work/int64(price)))}
		isLast := own.Left == f.Left
		points := way(&own, c)
		switch f.Left -= len(points); {
		case own.Left < 0 && isLast:
			b.exhausted = errTooMany
		case own.Left < 0:
			b.exhausted = errTooHeavy
		case b.spend(price * len(points)):
			return points
		}
	}
	first, last := c.Ends()
	return []geometry.Point{first, last}
}

func (d *drawing) along(c curve.Curve) []geometry.Point {
	return d.flattenBy((*curve.Flattener).Along, &d.flattener, c)
}

func (d *drawing) covering(c curve.Curve) []geometry.Point {
	return d.flattenBy((*curve.Flattener).Around, &d.flattener, c)
}

func cornersOf(shape geometry.Shape) (n int) {
	for _, ring := range shape {
		n += len(ring)
	}
	return n
}
