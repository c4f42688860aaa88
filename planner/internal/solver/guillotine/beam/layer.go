package beam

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

// enter adds a candidate to a layer's pool. A full pool keeps its better
// half, and from then on turns away candidates that score worse than that half.
func (w *worker) enter(slot int, c candidate) {
	pool := w.pools[slot]
	pool = append(pool, c)
	if len(pool) >= 2*w.poolSize {
		cutoff := w.sorter.nth(pool, w.poolSize)
		// Some ties stay, or a pool of equal scores would be emptied.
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

// build makes the worker's shard of a layer from the best candidates whose hashes
// fall to that worker. It leaves out the nodes that a better node dominates.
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
