package eventstore

import (
	"context"
	"math"
	"sync"
	"time"
)

// pollPeriod is how soon the writes of another process are noticed.
const pollPeriod = 200 * time.Millisecond

// feed tells waiting readers that the log has grown. They read the events themselves, so a slow reader holds up no one.
type feed struct {
	mu       sync.Mutex
	position int64
	grown    chan struct{}
}

func (f *feed) advance(position int64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if position > f.position && f.grown != nil {
		close(f.grown)
		f.grown = nil
	}
	f.position = max(f.position, position)
}

// past returns a channel that is closed once the log is longer than a position, or else when it next grows.
func (f *feed) past(position int64) <-chan struct{} {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.position > position {
		closed := make(chan struct{})
		close(closed)
		return closed
	}
	if f.grown == nil {
		f.grown = make(chan struct{})
	}
	return f.grown
}

// Changed returns a channel that is closed when the log next grows.
// Take it before reading, so that no event can slip in between. A [Follower] sees to that by itself.
func (s *Store) Changed() <-chan struct{} { return s.feed.past(math.MaxInt64) }

// Head returns the position of the last event, or 0 if there is none.
func (s *Store) Head(ctx context.Context) (int64, error) {
	head, err := headOf(ctx, s.readers)
	return head.Position, s.explain(err)
}

func (s *Store) poll() {
	ticker := time.NewTicker(pollPeriod)
	defer ticker.Stop()
	for {
		select {
		case <-s.background.Done():
			return
		case <-ticker.C:
			// A failure shows itself to whoever next reads or writes.
			if position, err := s.Head(s.background); err == nil {
				s.feed.advance(position)
			}
		}
	}
}
