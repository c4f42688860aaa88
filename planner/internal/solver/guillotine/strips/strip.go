package strips

import "slices"

// strip is rows, one above another. The rows are never changed, so copies of a strip may share them.
type strip struct {
	w     int32
	value float32
	rows  []row
}

// leader is one of the rows with the most value for their height, from which a strip is built. Density is that ratio.
type leader struct {
	*row
	density float32
}

// stripSearch holds the search for one strip.
type stripSearch struct {
	leaders []leader // the densest first
	// closers are the candidates for a strip's top row: each row that is worth more than every lower one, the lowest first.
	// closersTo counts, by cell of height, the closers up to that height.
	closers     []*row
	closersTo   [1 << cellBits]int16
	heightShift int

	trial, chosen []*row
	chosenValue   float32
	visitsLeft    int

	listed, block []row // buffers
}

// bestStrip returns the most valuable strip that it finds within a width.
func (s *Search) bestStrip(t *table, width int32) strip {
	s.gather(t, width)
	s.trial, s.chosen, s.chosenValue, s.visitsLeft = s.trial[:0], s.chosen[:0], 0, stripVisits
	s.stack(0, t.height, 0)
	s.stripsLeft--
	s.effort += 3 * int64(stripVisits-s.visitsLeft)

	const blockRows = 256 // one allocation serves many strips
	if cap(s.block)-len(s.block) < len(s.chosen) {
		s.block = make([]row, 0, blockRows+len(s.chosen))
	}
	best, from := strip{value: s.chosenValue}, len(s.block)
	for _, r := range s.chosen {
		s.block, best.w = append(s.block, *r), max(best.w, r.w)
	}
	if slices.ContainsFunc(s.chosen, func(r *row) bool { return !s.leaves(best.w - r.w) }) {
		best.w = width
	}
	best.rows = slices.Clip(s.block[from:])
	return best
}

// gather finds the leaders and the closers among the widest rows that fit a width.
func (s *Search) gather(t *table, width int32) {
	var byHeight [1 << cellBits]*row
	s.leaders, s.heightShift = s.leaders[:0], shiftFor(t.height)
	rows, least := t.rows[t.starts[width/narrowest>>t.shift]:t.starts[width>>t.shift+1]], float32(0)
	i := len(rows) - 1
	for seen := 0; i >= 0 && seen < rowsSeen; i-- {
		r := &rows[i]
		if !s.left.has(r) || !s.leaves(width-r.w) {
			continue
		}
		seen++
		if best := &byHeight[r.h>>s.heightShift]; *best == nil || (*best).value < r.value {
			*best = r
		}
		if r.value > least*float32(r.h) {
			least = s.promote(leader{r, r.value / float32(r.h)})
		}
	}
	s.effort += int64(len(rows)-i) + 100

	s.closers, least = s.closers[:0], 0
	for cell, r := range byHeight[:t.height>>s.heightShift+1] {
		if r != nil && r.value > least {
			s.closers, least = append(s.closers, r), r.value
		}
		s.closersTo[cell] = int16(len(s.closers))
	}
}

// promote puts a row among the leaders, and returns the density that the next must beat.
func (s *Search) promote(l leader) float32 {
	if len(s.leaders) < leaders {
		s.leaders = append(s.leaders, l)
	}
	i := len(s.leaders) - 1
	for ; i > 0 && s.leaders[i-1].density < l.density; i-- {
		s.leaders[i] = s.leaders[i-1]
	}
	if s.leaders[i] = l; len(s.leaders) < leaders {
		return 0
	}
	return s.leaders[leaders-1].density
}

// stack tries the best closer on top of the trial's rows, and then recurses with each leader from index from on.
func (s *Search) stack(from int, room int32, value float32) {
	if s.visitsLeft--; value > s.chosenValue {
		s.chosen, s.chosenValue = append(s.chosen[:0], s.trial...), value
	}
	for i := int(s.closersTo[room>>s.heightShift]) - 1; i >= 0 && value+s.closers[i].value > s.chosenValue; i-- {
		if r := s.closers[i]; s.leaves(room-r.h) && s.left.has(r) {
			s.chosen, s.chosenValue = append(append(s.chosen[:0], s.trial...), r), value+r.value
		}
	}
	for i := from; i < len(s.leaders) && s.visitsLeft > 0 && value+s.leaders[i].density*float32(room) > s.chosenValue; i++ {
		if r := s.leaders[i].row; s.leaves(room-r.h) && s.left.has(r) {
			s.left.take(r, 1)
			s.trial = append(s.trial, r)
			s.stack(i, room-r.h, value+r.value)
			s.trial = s.trial[:len(s.trial)-1]
			s.left.take(r, -1)
		}
	}
}
