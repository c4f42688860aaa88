package packing

// Size is two sides: along x, and along y.
type Size [2]int64

// Area returns the area as a float, since the product may overflow.
func (s Size) Area() float64 { return float64(s[0]) * float64(s[1]) }

// Turned returns the size turned by a right angle.
func (s Size) Turned() Size { return Size{s[1], s[0]} }

// Within reports whether s fits in room as it lies.
func (s Size) Within(room Size) bool { return s[0] <= room[0] && s[1] <= room[1] }

// Box is a rectangle, from its bottom left corner to its top right. The box of a defect
// may have a negative size; it then bars only the boxes that span it.
type Box struct{ Lo, Hi [2]int64 }

// At returns the box of a size with its bottom left corner at x, y.
func At(x, y int64, s Size) Box { return Box{[2]int64{x, y}, [2]int64{x + s[0], y + s[1]}} }

// Size returns the sides of the box.
func (b Box) Size() Size { return Size{b.Hi[0] - b.Lo[0], b.Hi[1] - b.Lo[1]} }

// Overlaps reports whether the boxes do more than touch.
func (b Box) Overlaps(o Box) bool { return b.Meets(o, 0) && b.Meets(o, 1) }

// Meets reports whether the boxes' shadows on one axis do more than touch.
func (b Box) Meets(o Box, axis int) bool { return b.Lo[axis] < o.Hi[axis] && o.Lo[axis] < b.Hi[axis] }

func (b Box) contains(o Box) bool {
	return b.Lo[0] <= o.Lo[0] && b.Lo[1] <= o.Lo[1] && o.Hi[0] <= b.Hi[0] && o.Hi[1] <= b.Hi[1]
}

func (b Box) turned() Box { return Box{[2]int64{b.Lo[1], b.Lo[0]}, [2]int64{b.Hi[1], b.Hi[0]}} }

// Piece is a rectangle to place.
type Piece struct {
	Size  Size
	Turns bool
}

// Ways returns the sizes with which the piece can lie in room, and how many there are.
func (p Piece) Ways(room Size) (ways [2]Size, n int) {
	if p.Size.Within(room) {
		ways[0], n = p.Size, 1
	}
	if turned := p.Size.Turned(); p.Turns && turned != p.Size && turned.Within(room) {
		ways[n] = turned
		n++
	}
	return ways, n
}

// Fits reports whether the piece can lie in room.
func (p Piece) Fits(room Size) bool {
	return p.Size.Within(room) || p.Turns && p.Size.Turned().Within(room)
}

// Kind is pieces that are alike.
type Kind struct {
	Piece
	Count int
}

// KindsOf gathers pieces that are alike, in the order in which they first appear.
func KindsOf(pieces []Piece) []Kind {
	var kinds []Kind
	indexOf := map[Piece]int{}
	for _, p := range pieces {
		if _, ok := indexOf[p]; !ok {
			indexOf[p], kinds = len(kinds), append(kinds, Kind{Piece: p})
		}
		kinds[indexOf[p]].Count++
	}
	return kinds
}
