package beam

import (
	"math"
	"slices"
)

// ordinal maps a score to a whole number of the same order.
func ordinal(score float32) uint32 {
	b := math.Float32bits(score)
	return b ^ (uint32(int32(b)>>31) | 1<<31)
}

// sorter ranks candidates, with buffers that it reuses.
type sorter struct {
	spare  []uint64
	sample []float32
}

// sort orders keys by their high halves, a byte at a time.
func (s *sorter) sort(keys []uint64) []uint64 {
	const few = 128 // too few to pay for four tables of counts
	if len(keys) < few {
		slices.Sort(keys)
		return keys
	}
	s.spare = withRoom(s.spare, len(keys))[:len(keys)]
	from, to := keys, s.spare
	for shift := 32; shift < 64; shift += 8 {
		var starts [257]int32
		for _, key := range from {
			starts[int(uint8(key>>shift))+1]++
		}
		for digit := range 256 {
			starts[digit+1] += starts[digit]
		}
		for _, key := range from {
			digit := uint8(key >> shift)
			to[starts[digit]] = key
			starts[digit]++
		}
		from, to = to, from
	}
	return from
}

// nth estimates the score that n of the pool are better than, from a sample.
func (s *sorter) nth(pool []candidate, n int) float32 {
	const samples = 64
	every := len(pool)/samples + 1
	s.sample = s.sample[:0]
	for i := 0; i < len(pool); i += every {
		s.sample = append(s.sample, pool[i].score)
	}
	slices.Sort(s.sample)
	return s.sample[n/every]
}
