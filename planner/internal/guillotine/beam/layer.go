package beam

import (
	"math"
	"slices"
)

// nodeID finds a node that is still in the ring.
type nodeID struct {
	index        uint32
	worker, slot uint8
}

// candidate is a child that has been scored but not built.
type candidate struct {
	score  float32
	hash   uint32 // of its positions
	parent nodeID
	move   move
}

// shard is one worker's part of a layer: the nodes whose hashes fall to it.
type shard struct {
	nodes     []node
	positions []int32 // of each node in turn
}

// enter adds a candidate to a layer's pool. A pool that is full keeps its
// better half, and from then on turns away what is worse.
func (w *worker) enter(slot int, c candidate) {
	pool := append(w.pools[slot], c)
	if len(pool) >= 2*w.poolSize {
		cutoff := w.sorter.nth(pool, w.poolSize)
		n, ties := 0, w.poolSize/2+1
		for i := range pool {
			if score := pool[i].score; score < cutoff || score == cutoff && ties > 0 {
				if score == cutoff {
					ties--
				}
				pool[n] = pool[i]
				n++
			}
		}
		pool, w.cutoffs[slot], w.narrowed = pool[:n], float64(cutoff), true
	}
	w.pools[slot] = pool
}

// build makes the worker's shard of a layer from the best candidates that fall
// to it, leaving out those that a better node dominates.
func (w *worker) build(slot int) *shard {
	w.gather(slot)
	mine, size := &w.shards[slot], len(w.origin)
	room := min(w.quota, len(w.ranked))
	mine.nodes, mine.positions = withRoom(mine.nodes, room), withRoom(mine.positions, room*size)
	w.rivals.reset(room)
	w.extendTrail(room)
	keys := w.sorter.sort(w.ranked)
	for len(keys) > 0 && len(mine.nodes) < room {
		batch := keys[:min(len(keys), room-len(mine.nodes), nodesPerBatch)]
		w.buildBatch(mine, batch)
		keys = keys[len(batch):]
	}
	w.narrowed = w.narrowed || len(keys) > 0
	return mine
}

// buildBatch copies the parents of a few candidates before it makes any of
// their moves, so that the waits for memory overlap.
func (w *worker) buildBatch(mine *shard, keys []uint64) {
	first, size := len(mine.nodes), len(w.origin)
	for _, key := range keys {
		id := w.gathered[uint32(key)].parent
		parents := &w.workers[id.worker].shards[id.slot]
		mine.nodes = append(mine.nodes, parents.nodes[id.index])
		mine.positions = append(mine.positions, parents.positions[int(id.index)*size:][:size]...)
	}
	kept := first
	for i, key := range keys {
		n, at, m := &mine.nodes[kept], mine.positions[kept*size:][:size], w.gathered[uint32(key)].move
		if from := first + i; from > kept {
			*n = mine.nodes[from]
			copy(at, mine.positions[from*size:])
		}
		if w.apply(n, at, m); w.rivals.admit(mine.nodes[:kept+1], w.piles) {
			n.step = w.record(step{n.step, m})
			kept++
		}
	}
	mine.nodes, mine.positions = mine.nodes[:kept], mine.positions[:kept*size]
}

// gather collects the candidates that fall to the worker, with a key for each.
func (w *worker) gather(slot int) {
	w.gathered, w.ranked = w.gathered[:0], w.ranked[:0]
	for _, from := range w.workers {
		for _, c := range from.pools[slot] {
			if int(uint64(c.hash)*uint64(len(w.workers))>>32) == w.index {
				w.ranked = append(w.ranked, uint64(ordinal(c.score))<<32|uint64(len(w.gathered)))
				w.gathered = append(w.gathered, c)
			}
		}
	}
}

// withRoom empties a buffer and makes sure of its capacity.
func withRoom[T any](buffer []T, n int) []T {
	if cap(buffer) < n {
		return make([]T, 0, n+n/2)
	}
	return buffer[:0]
}

// rivals finds the nodes of a shard that have placed the same pieces.
type rivals struct {
	latest []int32 // by hash: one more than the index of a node
	before []int32 // by node: likewise, the one before it in its cell
}

func (r *rivals) reset(nodes int) {
	cells := 2
	for cells < 2*nodes {
		cells *= 2
	}
	r.latest, r.before = withRoom(r.latest, cells)[:cells], r.before[:0]
	clear(r.latest)
}

// admit reports whether the last node is dominated by none before it, and if so notes it.
func (r *rivals) admit(nodes []node, piles bool) bool {
	n := &nodes[len(nodes)-1]
	cell := &r.latest[int(n.hash>>8)&(len(r.latest)-1)]
	for i, tries := *cell, 0; i > 0 && tries < int(maxRivals); i, tries = r.before[i-1], tries+1 {
		if rival := &nodes[i-1]; rival.hash == n.hash && rival.dominates(&n.front, piles) {
			return false
		}
	}
	r.before, *cell = append(r.before, *cell), int32(len(nodes))
	return true
}

// dominates reports whether f lies wholly behind other, so that it is likely to do no worse.
func (f *front) dominates(other *front, piles bool) bool {
	if f.frame != other.frame || f.x1 > other.x1 && f.y0 > 0 || f.x0 > other.x0 {
		return false
	}
	if piles && f.x1 > other.x0 && (f.columnY > other.columnY || f.columnX > other.columnX) {
		return false
	}
	// The front is a staircase: x1 up to y0, x up to y1, and x0 from there.
	return f.x1 <= other.reach(f.y0) && f.x <= other.reach(f.y1)
}

// reach returns how far the front has come just below y.
func (f *front) reach(y int64) int64 {
	switch {
	case y <= f.y0:
		return f.x1
	case y <= f.y1:
		return f.x
	}
	return f.x0
}

// ordinal maps a score to a whole number of the same order.
func ordinal(score float32) uint32 {
	b := math.Float32bits(score)
	return b ^ (uint32(int32(b)>>31) | 1<<31)
}

// sorter ranks candidates, with buffers that it reuses.
type sorter struct {
	spare  []uint64
	sample []float32
}

// sort orders keys by their high halves, a byte at a time.
func (s *sorter) sort(keys []uint64) []uint64 {
	if len(keys) < 128 {
		slices.Sort(keys)
		return keys
	}
	s.spare = withRoom(s.spare, len(keys))[:len(keys)]
	from, to := keys, s.spare
	for shift := 32; shift < 64; shift += 8 {
		var starts [257]int32
		for _, key := range from {
			starts[int(uint8(key>>shift))+1]++
		}
		for digit := range 256 {
			starts[digit+1] += starts[digit]
		}
		for _, key := range from {
			digit := uint8(key >> shift)
			to[starts[digit]] = key
			starts[digit]++
		}
		from, to = to, from
	}
	return from
}

// nth estimates the score that n of the pool are better than, from a sample.
func (s *sorter) nth(pool []candidate, n int) float32 {
	every := len(pool)/64 + 1
	s.sample = s.sample[:0]
	for i := 0; i < len(pool); i += every {
		s.sample = append(s.sample, pool[i].score)
	}
	slices.Sort(s.sample)
	return s.sample[n/every]
}
