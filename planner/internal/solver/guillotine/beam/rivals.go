package beam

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

// admit reports whether no earlier node dominates the last one, and if so adds the last to the table.
func (r *rivals) admit(nodes []node, piles bool) bool {
	n := &nodes[len(nodes)-1]
	cell := &r.latest[int(n.hash>>8)&(len(r.latest)-1)]
	for i, tries := *cell, 0; i > 0 && tries < maxRivals; i, tries = r.before[i-1], tries+1 {
		if rival := &nodes[i-1]; rival.hash == n.hash && rival.dominates(&n.front, piles) {
			return false
		}
	}
	r.before, *cell = append(r.before, *cell), int32(len(nodes))
	return true
}

// dominates reports whether front f lies wholly behind another, so that it is likely to do no worse.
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
