package search

import (
	"math/rand/v2"

	"golang.org/x/sys/cpu"
)

// Apart is the first field of a struct that one thread writes all the time. Structs that are made one
// after another would otherwise share a line of the cache, and their threads would slow each other.
type Apart = cpu.CacheLinePad

// NewRandom returns one stream of random numbers for a seed, for one thread.
func NewRandom(seed, stream uint64) *rand.Rand {
	source := &struct {
		_ Apart
		rand.PCG
	}{}
	source.Seed(seed, stream)
	return rand.New(&source.PCG)
}
