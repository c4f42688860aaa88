package strips

// sheet is strips side by side, in the frame of a table.
type sheet struct {
	*table
	cut   []strip
	value float32
}

// reach returns the share of its length that is in use.
func (h sheet) reach() (share float64) {
	for _, p := range h.cut {
		share += float64(p.w) / float64(h.length)
	}
	return share
}

// uses yields what the sheet takes.
func (h sheet) uses(yield func(use) bool) {
	for _, p := range h.cut {
		for i := range p.rows {
			for _, u := range p.rows[i].uses {
				if u.count > 0 && !yield(u) {
					return
				}
			}
		}
	}
}

// sheetSearch holds the search for one sheet.
type sheetSearch struct {
	laid       []strip
	best       sheet
	stripsLeft int // that may yet be worked out
}

// bestSheet returns the most valuable sheet that it finds. Its value is 0 if it finds none.
func (s *Search) bestSheet(estimate bool) sheet {
	s.best = sheet{}
	breadth := min(firstBreadth+s.passes/passesPerBreadth, mostBreadth)
	for _, t := range s.tables {
		if s.stripsLeft = stripsPerTry * breadth; estimate {
			s.estimate(t)
		}
		s.lay(t, t.length, 0, breadth)
	}
	return s.best
}

// lay extends the strips laid so far, trying up to breadth of the most promising next strips.
func (s *Search) lay(t *table, room int32, value float32, breadth int) {
	if value > s.best.value {
		s.best = sheet{t, append(s.best.cut[:0], s.laid...), value}
	}
	// The table's widths seldom match the room exactly, so a last strip is made to measure.
	if above := min(int(room>>t.shift)+1, len(t.estimates)-1); len(s.laid) > 0 && room <= t.widest && value+t.estimates[above] > s.best.value {
		if last := s.bestStrip(t, room); value+last.value > s.best.value {
			s.best = sheet{t, append(append(s.best.cut[:0], s.laid...), last), value + last.value}
		}
	}
	var tried [1 << cellBits]bool
	for tries := 0; tries < breadth && (tries == 0 || s.stripsLeft > 0); {
		cell := t.promising(room, s.best.value-value, &tried)
		if s.effort += int64(room>>t.shift) / 2; cell < 0 {
			return
		}
		if !s.left.hasAll(t.strips[cell].rows) {
			if s.renew(t, cell); s.stripsLeft > 0 {
				continue
			}
		}
		tried[cell] = true
		if next := t.strips[cell]; next.w > 0 && s.leaves(room-next.w) {
			s.left.takeAll(next.rows, 1)
			s.laid = append(s.laid, next)
			s.lay(t, room-next.w, value+next.value, max(breadth/narrowing, 1))
			s.laid = s.laid[:len(s.laid)-1]
			s.left.takeAll(next.rows, -1)
			tries++
		}
	}
}

// promising returns the untried cell whose strip, with the estimate for the rest of the room, is worth most. It returns -1 if none beats toBeat.
func (t *table) promising(room int32, toBeat float32, tried *[1 << cellBits]bool) int {
	best := -1
	for cell := range t.strips[:room>>t.shift+1] {
		if p := &t.strips[cell]; p.w > 0 && p.w <= room {
			if value := p.value + t.estimates[(room-p.w)>>t.shift]; value > toBeat && !tried[cell] {
				best, toBeat = cell, value
			}
		}
	}
	return best
}

func (left stock) takeAll(rows []row, times int32) {
	for i := range rows {
		left.take(&rows[i], times)
	}
}

func (left stock) hasAll(rows []row) bool {
	n := 0
	for ; n < len(rows) && left.has(&rows[n]); n++ {
		left.take(&rows[n], 1)
	}
	left.takeAll(rows[:n], -1)
	return n == len(rows)
}
