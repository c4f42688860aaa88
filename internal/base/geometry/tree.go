package geometry

// Tree finds, among many boxes, those that are near another.
type Tree struct {
	bounds Box
	halves []*Tree // two, or none if it has leaves
	leaves []leaf
}

type leaf struct {
	Box
	index int
}

// TreeOf returns the tree of some boxes.
func TreeOf(boxes []Box) *Tree {
	leaves := make([]leaf, len(boxes))
	for i, b := range boxes {
		leaves[i] = leaf{b, i}
	}
	return grow(leaves)
}

func grow(leaves []leaf) *Tree {
	const most = 6
	if len(leaves) == 0 {
		return &Tree{}
	}
	all, corners := leaves[0].Box, Box{leaves[0].Lo, leaves[0].Lo}
	for _, l := range leaves {
		all, corners = all.With(l.Box), corners.With(Box{l.Lo, l.Lo})
	}
	if len(leaves) <= most {
		return &Tree{bounds: all, leaves: leaves}
	}
	axis, low := Point{X: 1}, 0
	if size := corners.Size(); size.Y > size.X {
		axis = Point{Y: 1}
	}
	for i, l := range leaves {
		if 2*l.Lo.Dot(axis) < corners.Lo.Add(corners.Hi).Dot(axis) {
			leaves[i], leaves[low] = leaves[low], l
			low++
		}
	}
	if low == 0 { // all the boxes have the same lower corner
		low = len(leaves) / 2
	}
	return &Tree{bounds: all, halves: []*Tree{grow(leaves[:low]), grow(leaves[low:])}}
}

// Near visits the index of each box within reach of b, roughly the nearest first. Each visit
// returns the reach for the rest of the search, and Near returns the final reach.
func (t *Tree) Near(b Box, reach float64, visit func(i int) (reach float64)) float64 {
	for _, l := range t.leaves {
		if l.apart(b) <= reach {
			reach = visit(l.index)
		}
	}
	if t.halves == nil {
		return reach
	}
	apart, first := [2]float64{t.halves[0].bounds.apart(b), t.halves[1].bounds.apart(b)}, 0
	if apart[1] < apart[0] {
		first = 1
	}
	for _, i := range [2]int{first, 1 - first} {
		if apart[i] <= reach {
			reach = t.halves[i].Near(b, reach, visit)
		}
	}
	return reach
}
