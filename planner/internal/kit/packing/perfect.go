package packing

// tiling tries every way to cover a floor that has no area to spare. Some piece must then
// lie in the corner of each valley, so the search fills the narrowest valley, which leaves
// the fewest choices. Every width and height left must be a sum of sides.
type tiling struct {
	*puzzle
	meter *meter
	boxes []Box
	// By depth:
	skylines []Skyline
	own      [][2]sums
}

func newTiling(p *puzzle, m *meter) *tiling {
	n := len(p.pieces)
	return &tiling{p, m, make([]Box, n), make([]Skyline, n+1), make([][2]sums, n)}
}

// search returns a box for each piece, or nil.
func (t *tiling) search() []Box {
	t.skylines[0] = Skyline{{Width: t.floor[0]}}
	if t.fill(0, t.all()) {
		return t.boxes
	}
	return nil
}

func (t *tiling) fill(depth int, left set) bool {
	if depth == len(t.pieces) {
		return true
	}
	sky := t.skylines[depth]
	at := sky.narrowest(t.floor[1])
	room := Size{sky[at].Width, t.floor[1] - sky[at].Y}
	sums, ok := t.sumsFor(depth, left)
	if t.meter.spent(2) || !ok {
		return false
	}
	for i := range left.each {
		if !t.isNext(i, &left) {
			continue
		}
		for _, size := range t.pieces[i].ways {
			if !size.Within(room) || sums[0].shortfall(room[0]-size[0]) > 0 || sums[1].shortfall(room[1]-size[1]) > 0 {
				continue
			}
			t.skylines[depth+1], t.boxes[i] = append(t.skylines[depth+1][:0], sky...).Put(at, size, false)
			if found := t.fill(depth+1, left.without(i)); found || t.meter.cutShort {
				return found
			}
		}
	}
	return false
}

// sumsFor returns the lengths that the remaining pieces can make or, where that would be slow, the lengths
// that all the pieces can. It reports false if the skyline needs a length that they cannot make.
func (t *tiling) sumsFor(depth int, left set) (sums [2]sums, ok bool) {
	sky, top := t.skylines[depth], t.floor[1]
	need := Size{sky[sky.narrowest(top)].Width, top - sky[sky.Lowest()].Y}
	sums = t.sums
	for axis, length := range need {
		if length <= maxOwnSum {
			t.own[depth][axis] = t.sumsOf(t.own[depth][axis], left, axis, length)
			sums[axis] = t.own[depth][axis]
			t.meter.used += length >> 7
		}
	}
	for _, l := range sky {
		if sums[1].shortfall(top-l.Y) > 0 {
			return sums, false
		}
	}
	for i := range left.each {
		if ways := t.pieces[i].ways; min(ways[0][1], ways[len(ways)-1][1]) > need[1] {
			return sums, false
		}
	}
	return sums, true
}
