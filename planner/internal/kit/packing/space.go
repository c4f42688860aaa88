package packing

// Space is the empty part of a floor, as every rectangle in it that cannot grow. They overlap.
type Space struct {
	Rooms []Box
	// least is the shortest side, and the shortest long side, of any piece. Smaller rooms are dropped.
	least Size
}

// Reset empties the floor, for pieces whose short and long sides are at least those of least.
func (s *Space) Reset(floor, least Size) {
	s.Rooms, s.least = s.Rooms[:0], least
	if s.useful(floor) {
		s.Rooms = append(s.Rooms, Box{Hi: floor})
	}
}

// CopyFrom makes s the same as other, in its own memory.
func (s *Space) CopyFrom(other *Space) {
	s.Rooms, s.least = append(s.Rooms[:0], other.Rooms...), other.least
}

func (s *Space) useful(size Size) bool {
	return min(size[0], size[1]) >= s.least[0] && max(size[0], size[1]) >= s.least[1]
}

// Take makes a box no longer empty.
func (s *Space) Take(b Box) {
	// The rooms that the box misses move to the front. What is left of the other rooms is appended.
	rooms, old, kept := s.Rooms, len(s.Rooms), 0
	for i := range old {
		room := rooms[i]
		if !room.Overlaps(b) {
			rooms[kept] = room
			kept++
			continue
		}
		for axis := range 2 {
			before, after := room, room
			before.Hi[axis], after.Lo[axis] = b.Lo[axis], b.Hi[axis]
			if s.useful(before.Size()) {
				rooms = append(rooms, before)
			}
			if s.useful(after.Size()) {
				rooms = append(rooms, after)
			}
		}
	}
	for i := old; i < len(rooms); i++ {
		if part := rooms[i]; !within(part, rooms[i+1:]) && !within(part, rooms[:kept]) {
			rooms[kept] = part
			kept++
		}
	}
	s.Rooms = rooms[:kept]
}

func within(b Box, rooms []Box) bool {
	for i := range rooms {
		if rooms[i].contains(b) {
			return true
		}
	}
	return false
}
