package search

import (
	"context"
	"time"
)

// yieldPeriod is how often a search offers its core to other threads. Left to itself, the system would let them wait some milliseconds.
const yieldPeriod = 100 * time.Microsecond

type yieldKey struct{}

// Yielding returns a context under which searches keep offering their cores to other threads.
func Yielding(ctx context.Context) context.Context { return context.WithValue(ctx, yieldKey{}, true) }

func (b *Budget) yieldIfDue() {
	if now := int64(time.Since(b.start)); now-b.yielded.Load() > int64(yieldPeriod) {
		b.yielded.Store(now)
		yield()
	}
}
