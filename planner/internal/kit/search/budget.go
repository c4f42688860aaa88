package search

import (
	"context"
	"sync/atomic"
	"time"
)

// Budget is the time and the work that a search may spend. To keep a search
// repeatable, ask what is spent only while no other goroutine is charging it.
type Budget struct {
	done   <-chan struct{}
	parent *Budget

	start time.Time
	time  time.Duration // 0 if only work is limited
	work  int64         // 0 if only time is limited
	used  atomic.Int64
	ended atomic.Bool

	yields  bool
	yielded atomic.Int64 // when it last yielded, in nanoseconds since the start
}

// NewBudget returns a budget that ends with ctx, or after so much work if that is above 0.
func NewBudget(ctx context.Context, work int64) *Budget {
	b := &Budget{done: ctx.Done(), start: time.Now(), work: work, yields: ctx.Value(yieldKey{}) != nil}
	if deadline, ok := ctx.Deadline(); ok {
		b.time = max(deadline.Sub(b.start), 1)
	}
	return b
}

// Share returns a budget for a share of what is left. Work charged to the result is charged to b too.
func (b *Budget) Share(share float64) *Budget {
	part := &Budget{done: b.done, parent: b, start: time.Now()}
	if b.time > 0 {
		part.time = max(time.Duration(share*float64(b.time-part.start.Sub(b.start))), 1)
	}
	if b.work > 0 {
		part.work = max(int64(share*float64(b.work-b.Used())), 1)
	}
	return part
}

// AtMost returns a budget for what is left, but no more than so much work.
func (b *Budget) AtMost(work int64) *Budget {
	part := b.Share(1)
	if part.work == 0 || work < part.work {
		part.work = work
	}
	return part
}

// Step returns the work that each of so many goroutines may do next, up to a limit.
func (b *Budget) Step(limit int64, goroutines int) int64 {
	if b.work == 0 {
		return limit
	}
	return min(limit, (b.work-b.Used())/int64(goroutines)+1)
}

// Timed reports whether the clock bounds the search. It cannot then be repeated
// anyway, so a thread that is ahead may take work from one that is behind.
func (b *Budget) Timed() bool { return b.time > 0 }

// Charge counts work done.
func (b *Budget) Charge(work int64) {
	for ; b != nil; b = b.parent {
		if b.used.Add(work); b.yields {
			b.yieldIfDue()
		}
	}
}

// Used returns the work done.
func (b *Budget) Used() int64 { return b.used.Load() }

// Spent returns the share of the budget that is gone: 1 or more once it is over.
func (b *Budget) Spent() float64 {
	spent := b.timeSpent()
	if b.work > 0 {
		spent = max(spent, float64(b.Used())/float64(b.work))
	}
	return spent
}

// Over reports whether the search must stop.
func (b *Budget) Over() bool { return b.Spent() >= 1 }

// End ends the time at once. A search that calls End cannot be repeated.
func (b *Budget) End() { b.ended.Store(true) }

// Late reports whether the time is up. Unlike [Budget.Over], it may be asked at any moment.
func (b *Budget) Late() bool { return b.timeSpent() >= 1 }

func (b *Budget) timeSpent() float64 {
	select {
	case <-b.done:
		return 1
	default:
	}
	switch {
	case b.ended.Load():
		return 1
	case b.time == 0:
		return 0
	}
	return float64(time.Since(b.start)) / float64(b.time)
}

// Split returns a budget for each of so many goroutines, with all the time that is left and a part of the work.
// Unlike a shared budget, each may be asked at any moment whether it is over.
func (b *Budget) Split(goroutines int) []*Budget {
	parts := make([]*Budget, goroutines)
	for i := range parts {
		if parts[i] = b.Share(1); b.work > 0 {
			parts[i].work = max(parts[i].work/int64(goroutines), 1)
		}
	}
	return parts
}
