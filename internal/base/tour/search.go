package tour

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// These were chosen on the layouts of BenchmarkPath in package toolpath.
const (
	maxNeighbours = 10
	// A round takes out up to maxRuns runs, each of up to maxRun stops.
	maxRuns, maxRun = 3, 10
	// heat is by how much a round may at first lengthen the tour, as a share of its mean step.
	heat = 0.5
)

// search holds a tour as a ring, through one more node that stands for the origin. The step back to the origin is free.
type search struct {
	stops  []Stop
	nodes  []node
	origin int
	length float64
	random *rand.Rand
}

type node struct {
	prev, next int
	// place rises along the tour. It is below 0 while the stop is taken out.
	place     float64
	way       Way
	near      []int // the nearest stops
	followers []int // the stops that must come after this one
	// depth is the length of the longest chain of stops that must follow.
	depth int
}

// Order returns the indexes of the stops in the order in which to make them, after so many rounds of search.
func Order(stops []Stop, rounds int) []int {
	n := len(stops)
	s := search{stops: stops, nodes: make([]node, n+1), origin: n, random: rand.New(rand.NewPCG(1, 1))}
	s.nodes[n] = node{prev: n, next: n}
	for i, near := range neighbours(stops) {
		s.nodes[i].near, s.nodes[i].place = near, -1
		for _, earlier := range stops[i].After {
			s.nodes[earlier].followers = append(s.nodes[earlier].followers, i)
		}
	}
	all := s.random.Perm(n)
	for _, i := range all {
		s.depthOf(i)
	}
	s.lastFirst(all)
	for _, i := range all {
		s.insert(i, s.origin, true)
	}
	for round := 0; round < rounds && n > 1; round++ {
		s.change(heat * s.length / float64(n) * (1 - float64(round)/float64(rounds)))
	}
	for k, i := 0, s.nodes[n].next; i != n; k, i = k+1, s.nodes[i].next {
		all[k] = i
	}
	return all
}

func (s *search) depthOf(i int) int {
	if v := &s.nodes[i]; v.depth == 0 {
		for _, later := range v.followers {
			v.depth = max(v.depth, 1+s.depthOf(later))
		}
	}
	return s.nodes[i].depth
}

// lastFirst sorts stops so that, as each is inserted, all that must follow it are in the tour.
func (s *search) lastFirst(stops []int) {
	slices.SortStableFunc(stops, func(a, b int) int { return cmp.Compare(s.nodes[a].depth, s.nodes[b].depth) })
}

// change makes one round of taking stops out and inserting them, and undoes the round if it lengthens the tour too much.
func (s *search) change(heat float64) {
	type removal struct {
		stop, prev int
		way        Way
	}
	removed, out, was := make([]removal, 0, 32), make([]int, 0, 32), s.length
	seed := s.random.IntN(s.origin)
	for k, runs := -1, 1+s.random.IntN(maxRuns); k < len(s.nodes[seed].near) && runs > 0; k++ {
		i, size := seed, 1+s.random.IntN(maxRun)
		if k >= 0 {
			i = s.nodes[seed].near[k]
		}
		if s.nodes[i].place < 0 {
			continue
		}
		for back := s.random.IntN(size); back > 0 && s.nodes[i].prev != s.origin; back-- {
			i = s.nodes[i].prev
		}
		for runs--; size > 0 && i != s.origin; size, i = size-1, s.nodes[i].next {
			removed, out = append(removed, removal{i, s.nodes[i].prev, s.nodes[i].way}), append(out, i)
			s.unlink(i)
		}
	}
	s.random.Shuffle(len(out), func(a, b int) { out[a], out[b] = out[b], out[a] })
	s.lastFirst(out)
	for _, i := range out {
		s.insert(i, s.latestBefore(i), false)
	}
	for _, i := range out { // their neighbours have changed since
		prev := s.nodes[i].prev
		s.unlink(i)
		way, _ := s.bestWay(i, prev)
		s.link(i, prev, way)
	}
	if s.length <= was+heat*s.random.ExpFloat64() {
		return
	}
	for _, i := range out {
		s.unlink(i)
	}
	for _, r := range slices.Backward(removed) {
		s.link(r.stop, r.prev, r.way)
	}
}

// latestBefore returns the last node in the tour that must come before a stop, either directly or through stops that are taken out.
func (s *search) latestBefore(i int) int {
	latest := s.origin
	for _, k := range s.stops[i].After {
		if s.nodes[k].place < 0 {
			k = s.latestBefore(k)
		}
		if s.nodes[k].place > s.nodes[latest].place {
			latest = k
		}
	}
	return latest
}

// insert puts a stop where it adds least: beside a neighbour, or at either end of the stretch in
// which it may lie, which begins after first. While the tour is being built, a stop with no
// followers and no neighbour in that stretch tries the whole stretch.
func (s *search) insert(i, first int, building bool) {
	last := s.nodes[s.origin].prev
	for _, later := range s.nodes[i].followers {
		if s.nodes[later].place <= s.nodes[last].place {
			last = s.nodes[later].prev
		}
	}
	places := append(make([]int, 0, 32), first, last)
	for _, k := range s.nodes[i].near {
		for _, prev := range [2]int{s.nodes[k].prev, k} {
			if at := s.nodes[prev].place; s.nodes[k].place >= 0 && s.nodes[first].place < at && at < s.nodes[last].place && !slices.Contains(places, prev) {
				places = append(places, prev)
			}
		}
	}
	if building && len(places) == 2 && s.nodes[i].depth == 0 {
		for k := first; k != last; k = s.nodes[k].next {
			places = append(places, k)
		}
	}
	best, bestWay, least := first, Way{}, math.Inf(1)
	for _, prev := range places {
		if way, added := s.bestWay(i, prev); added < least {
			best, bestWay, least = prev, way, added
		}
	}
	s.link(i, best, bestWay)
}

// bestWay returns the way in which a stop adds least after a node.
func (s *search) bestWay(i, prev int) (best Way, added float64) {
	from, next := s.nodes[prev].way.Out, s.nodes[prev].next
	to, onward := s.nodes[next].way.In, 1.0
	if added = math.Inf(1); next == s.origin {
		onward = 0
	}
	for _, w := range s.stops[i].Ways {
		if sum := w.In.Sub(from).Len() + onward*to.Sub(w.Out).Len(); sum < added {
			best, added = w, sum
		}
	}
	return best, added - s.step(prev, next)
}

func (s *search) step(from, to int) float64 {
	if to == s.origin {
		return 0
	}
	return s.nodes[to].way.In.Sub(s.nodes[from].way.Out).Len()
}

func (s *search) unlink(i int) {
	v := &s.nodes[i]
	s.length += s.step(v.prev, v.next) - s.step(v.prev, i) - s.step(i, v.next)
	s.nodes[v.prev].next, s.nodes[v.next].prev, v.place = v.next, v.prev, -1
}

func (s *search) link(i, prev int, way Way) {
	v, low := &s.nodes[i], s.nodes[prev].place
	v.prev, v.next, v.way, v.place = prev, s.nodes[prev].next, way, low+1
	s.nodes[prev].next, s.nodes[v.next].prev = i, i
	s.length += s.step(prev, i) + s.step(i, v.next) - s.step(prev, v.next)
	if v.next == s.origin {
		return
	}
	if v.place = (low + s.nodes[v.next].place) / 2; v.place <= low || v.place >= s.nodes[v.next].place { // no number lies between the neighbours' places, so all are numbered again
		for k := s.nodes[s.origin].next; k != s.origin; k = s.nodes[k].next {
			s.nodes[k].place = s.nodes[s.nodes[k].prev].place + 1
		}
	}
}
