package packing

import "slices"

// Skyline is the top of what lies on a floor, from left to right. Neighbours differ in height.
type Skyline []Ledge

// Ledge is a level stretch of a skyline.
type Ledge struct{ X, Width, Y int64 }

// Walls returns the heights to the left and right of the ith ledge. At the floor's edge, that is top.
func (s Skyline) Walls(i int, top int64) (left, right int64) {
	left, right = top, top
	if i > 0 {
		left = s[i-1].Y
	}
	if i+1 < len(s) {
		right = s[i+1].Y
	}
	return left, right
}

// Lowest returns the first of the lowest ledges.
func (s Skyline) Lowest() int {
	lowest := 0
	for i := range s {
		if s[i].Y < s[lowest].Y {
			lowest = i
		}
	}
	return lowest
}

// narrowest returns the narrowest ledge that lies between higher walls, or -1 if the floor is full.
func (s Skyline) narrowest(top int64) int {
	best := -1
	for i, l := range s {
		if left, right := s.Walls(i, top); l.Y < min(left, right) && (best < 0 || l.Width < s[best].Width) {
			best = i
		}
	}
	return best
}

// Put lays a size at one end of the ith ledge, and returns the skyline that follows, in the same memory.
func (s Skyline) Put(i int, size Size, atRight bool) (Skyline, Box) {
	l := s[i]
	box, rest := At(l.X, l.Y, size), Ledge{l.X + size[0], l.Width - size[0], l.Y}
	switch {
	case rest.Width == 0:
	case atRight:
		box, rest.X = At(l.X+rest.Width, l.Y, size), l.X
		s = slices.Insert(s, i, rest)
		i++
	default:
		s = slices.Insert(s, i+1, rest)
	}
	s[i] = Ledge{box.Lo[0], size[0], box.Hi[1]}
	if i+1 < len(s) && s[i+1].Y == s[i].Y {
		s[i].Width += s[i+1].Width
		s = slices.Delete(s, i+1, i+2)
	}
	if i > 0 && s[i-1].Y == s[i].Y {
		s[i-1].Width += s[i].Width
		s = slices.Delete(s, i, i+1)
	}
	return s, box
}

// Raise gives up the ith ledge, as far as its lower wall. It returns the area that is lost.
func (s Skyline) Raise(i int, top int64) (Skyline, float64) {
	left, right := s.Walls(i, top)
	lost := Size{s[i].Width, min(left, right) - s[i].Y}
	s, _ = s.Put(i, lost, false)
	return s, lost.Area()
}
