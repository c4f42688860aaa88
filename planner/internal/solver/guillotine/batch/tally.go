package batch

import "math/bits"

// tally counts the pieces of each scarce kind in a few bits, so that two counts are added,
// and all the limits tested, in a handful of instructions.
type tally [4]uint64

func (t tally) plus(o tally) tally { return tally{t[0] + o[0], t[1] + o[1], t[2] + o[2], t[3] + o[3]} }

// limits lays out a tally. A kind's count has a guard bit above it, which is
// set once the count and its offset are added, if the count is over its limit.
type limits struct {
	offsets, guards tally
	word, bit       int // where the next count goes
}

// add makes room for a count of at most limit, and returns a tally of 1 in it. It reports false if there is no room.
func (l *limits) add(limit int) (one tally, ok bool) {
	width := bits.Len(uint(limit))
	if l.bit+width+1 > 64 {
		l.word, l.bit = l.word+1, 0
	}
	if l.word >= len(one) {
		return one, false
	}
	one[l.word] = 1 << l.bit
	l.offsets[l.word] |= uint64(1<<width-1-limit) << l.bit
	l.guards[l.word] |= 1 << (l.bit + width)
	l.bit += width + 1
	return one, true
}

// exceeds reports whether the sum of two tallies is over a limit. Each tally by itself must be within the limits.
func (l *limits) exceeds(a, b *tally) bool {
	return (a[0]+b[0]+l.offsets[0])&l.guards[0]|(a[1]+b[1]+l.offsets[1])&l.guards[1]|
		(a[2]+b[2]+l.offsets[2])&l.guards[2]|(a[3]+b[3]+l.offsets[3])&l.guards[3] != 0
}
