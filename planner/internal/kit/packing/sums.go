package packing

import "math/bits"

// sums is the lengths that some pieces make when laid end to end, as one bit each.
type sums []uint64

// reset leaves only the length 0, with room for those up to limit.
func (s sums) reset(limit int64) sums {
	s = append(s[:0], make(sums, limit/64+1)...)
	s[0] = 1
	return s
}

// add takes in a piece that is as long as a or as b. Both are above 0.
func (s sums) add(a, b int64) {
	for i := len(s) - 1; i >= 0; i-- {
		s[i] |= s.shifted(i, a) | s.shifted(i, b)
	}
}

// shifted returns the ith word as it would be with every length longer by so much.
func (s sums) shifted(i int, by int64) (word uint64) {
	from, rest := int64(i)-by>>6, uint(by&63)
	if from >= 0 {
		word = s[from] << rest
	}
	if from >= 1 {
		word |= s[from-1] >> (64 - rest)
	}
	return word
}

// shortfall returns by how much the longest sum within a length falls short of that length. Past the limit it returns 0.
func (s sums) shortfall(length int64) int64 {
	i := length >> 6
	if i >= int64(len(s)) {
		return 0
	}
	word := s[i] << (63 - length&63)
	if word != 0 {
		return int64(bits.LeadingZeros64(word))
	}
	for i--; s[i] == 0; {
		i--
	}
	return length - (i<<6 + int64(bits.Len64(s[i])) - 1)
}
