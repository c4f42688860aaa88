package track

import (
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// Edges holds many segments, and finds those that are near a place.
type Edges struct {
	segments []Segment
	tree     *geometry.Tree
}

// EdgesOf returns the edges that some segments make.
func EdgesOf(segments []Segment) Edges {
	boxes := make([]geometry.Box, len(segments))
	for i, s := range segments {
		boxes[i] = s.Bounds()
	}
	return Edges{segments, geometry.TreeOf(boxes)}
}

// Nearest returns the point on the edges that is nearest to p, and its distance. If no point is nearer than reach, the distance is reach.
func (e Edges) Nearest(p Point, reach float64) (nearest Point, distance float64) {
	e.tree.Near(geometry.Box{Lo: p, Hi: p}, reach, func(i int) float64 {
		if q := e.segments[i].Nearest(p); q.Sub(p).Len() < reach {
			nearest, reach = q, q.Sub(p).Len()
		}
		return reach
	})
	return nearest, reach
}

// Touching returns the index of an edge that is nearer to s than a distance and for which counts is true, or else -1.
func (e Edges) Touching(s Segment, distance float64, counts func(i int) bool) int {
	found := -1
	e.tree.Near(s.Bounds(), distance, func(i int) float64 {
		if counts(i) && s.Distance(e.segments[i]) < distance {
			found, distance = i, -1
		}
		return distance
	})
	return found
}

// Split returns the parts into which the edges divide a segment.
func (e Edges) Split(s Segment) (parts []Segment) {
	shares := []float64{0, 1}
	e.tree.Near(s.Bounds(), noise, func(i int) float64 {
		for _, p := range s.crossings(e.segments[i]) {
			shares = append(shares, min(max(s.shareOf(p), 0), 1))
		}
		return noise
	})
	slices.Sort(shares)
	for i, from := 1, 0.0; i < len(shares); i++ {
		if (shares[i]-from)*s.Len() > 100*noise {
			parts, from = append(parts, s.part(from, shares[i])), shares[i]
		}
	}
	return parts
}
