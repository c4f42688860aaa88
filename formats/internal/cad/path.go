package cad

import (
	"fmt"
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/geometry"
)

// vertex begins an edge. Its bulge is the tangent of a quarter of the edge's arc: 0 if straight, above 0 if counter-clockwise.
type vertex struct {
	at    geometry.Point
	bulge float64
}

// path is a run of straight and curved edges.
type path struct {
	vertices []vertex
	closed   bool
	source   record // the entity that it begins with
}

func (p path) end(last bool) geometry.Point {
	if last {
		return p.vertices[len(p.vertices)-1].at
	}
	return p.vertices[0].at
}

func (p path) reversed() path {
	n, old := len(p.vertices), p.vertices
	p.vertices = make([]vertex, n)
	for i, v := range old {
		p.vertices[n-1-i] = vertex{v.at, -old[(i+n-1)%n].bulge}
	}
	return p
}

// flatten returns a closed path as a polygon of at most so many corners, or false. The polygon covers
// what is on the path's left, and strays from it by at most a tolerance: so it follows an arc
// that turns left by tangents, and one that turns right by chords.
func (p path) flatten(tolerance float64, most int) (ring geometry.Ring, ok bool) {
	for i, v := range p.vertices {
		ring = append(ring, v.at)
		chord := p.vertices[(i+1)%len(p.vertices)].at.Sub(v.at)
		if math.Abs(v.bulge)*chord.Len() < tolerance*1e-6 {
			continue
		}
		radial := chord.Times(-0.5).Sub(chord.Left().Times((1/v.bulge - v.bulge) / 4)) // from the centre
		sweep, centre := 4*math.Atan(v.bulge), v.at.Sub(radial)
		steps := math.Ceil(math.Abs(sweep) / min(2*math.Acos(1/(1+tolerance/radial.Len())), math.Pi/4))
		if !(steps <= float64(most-len(ring))) {
			return nil, false
		}
		step, first := sweep/steps, 1.0
		if v.bulge > 0 {
			radial, first = radial.Times(1/math.Cos(step/2)), 0.5
		}
		for k := first; k < steps; k++ {
			ring = append(ring, centre.Add(radial.Turn(geometry.Direction(k*step*180/math.Pi))))
		}
	}
	return ring, len(ring) <= most
}

// junctions finds the ends of strands by their places.
type junctions struct {
	strands []path
	reach   float64
	cells   map[[2]int64][]tip
}

type tip struct {
	strand int
	last   bool
}

func (j junctions) cell(p geometry.Point) [2]int64 {
	return [2]int64{int64(math.Floor(p.X / j.reach)), int64(math.Floor(p.Y / j.reach))}
}

func (j junctions) near(p geometry.Point) (tips []tip) {
	cell := j.cell(p)
	for n := range int64(9) {
		for _, t := range j.cells[[2]int64{cell[0] + n%3 - 1, cell[1] + n/3 - 1}] {
			if j.strands[t.strand].end(t.last).Sub(p).Len() <= j.reach {
				tips = append(tips, t)
			}
		}
	}
	return tips
}

// add leaves out a mere dot, and a strand that is drawn twice.
func (j *junctions) add(s path) error {
	isAway := func(v vertex) bool { return v.at.Sub(s.end(false)).Len() > j.reach }
	isTwin := func(t tip) bool {
		other := j.strands[t.strand]
		if t.last {
			other = other.reversed()
		}
		last := len(s.vertices) - 1
		return len(other.vertices) == last+1 && other.end(true).Sub(s.end(true)).Len() <= j.reach &&
			slices.EqualFunc(s.vertices[:last], other.vertices[:last], func(a, b vertex) bool {
				return a.at.Sub(b.at).Len() <= j.reach && math.Abs(a.bulge-b.bulge) < 1e-6
			})
	}
	if !slices.ContainsFunc(s.vertices, isAway) || slices.ContainsFunc(j.near(s.end(false)), isTwin) {
		return nil
	}
	j.strands = append(j.strands, s)
	for _, last := range []bool{false, true} {
		at := s.end(last)
		if len(j.near(at)) > 1 {
			return fmt.Errorf("%v meets two others at %s, so the outline is not clear", s.source, at.Place())
		}
		j.cells[j.cell(at)] = append(j.cells[j.cell(at)], tip{len(j.strands) - 1, last})
	}
	return nil
}

// join chains strands into loops, where their ends are within reach of one another.
func join(strands []path, reach float64) (loops []path, err error) {
	j := junctions{reach: reach, cells: map[[2]int64][]tip{}}
	for _, s := range strands {
		if err := j.add(s); err != nil {
			return nil, err
		}
	}
	used := make([]bool, len(j.strands))
	for first, s := range j.strands {
		if used[first] {
			continue
		}
		loop := path{closed: true, source: s.source}
		for at := (tip{strand: first}); len(loop.vertices) == 0 || at != (tip{strand: first}); {
			if s, used[at.strand] = j.strands[at.strand], true; at.last {
				s = s.reversed()
			}
			loop.vertices = append(loop.vertices, s.vertices[:len(s.vertices)-1]...)
			next := slices.DeleteFunc(j.near(s.end(true)), func(t tip) bool { return used[t.strand] && t != tip{strand: first} })
			if len(next) == 0 {
				return nil, fmt.Errorf("%v leaves its outline open at %s; close it, or switch its layer off", s.source, s.end(true).Place())
			}
			at = next[0]
		}
		loops = append(loops, loop)
	}
	return loops, nil
}
