package domain

import (
	"cmp"
	"slices"
	"time"

	"github.com/cutplan/cutplan/internal/view/flow"
)

// Stopwatch learns a line's times from a replay of its starts and finishes. The zero value is ready to use.
type Stopwatch struct {
	starts map[StockID]time.Time
	// last holds the latest finish on each machine.
	last map[string]lap
	laps []lap
}

type lap struct {
	flow.Sample
	finish   time.Time
	position int64
	material string
}

const (
	// longestChange is the longest wait between two layouts that counts as clearing one and loading the next.
	longestChange = 20 * time.Minute
	// leastLaps is the fewest timed layouts that the times are fitted to: four for each of the five times.
	leastLaps = 20
)

// Note takes the line's next event, and the state after it.
func (w *Stopwatch) Note(r Record, s *State) {
	if w.starts == nil {
		w.starts, w.last = map[StockID]time.Time{}, map[string]lap{}
	}
	switch e := r.Event.(type) {
	case *unitStarted:
		w.starts[e.Stock] = r.At
	case *finishUndone:
		w.laps = slices.DeleteFunc(w.laps, func(l lap) bool { return l.position == e.undoes() })
	case *unitFinished:
		u, start := s.units[e.Stock], w.starts[e.Stock]
		if delete(w.starts, e.Stock); u == nil || cmp.Or(u.Book, u.ID) != u.ID {
			return // a book counts once
		}
		before, wasUsed := w.last[u.StartedBy]
		own := lap{flow.SampleOf(s.line.job(nil, nil), planCatalogue{s}, *u.Layout, wasUsed && before.material != u.Material), r.At, r.Position, u.Material}
		if w.last[u.StartedBy] = own; wasUsed && start.Sub(before.finish) <= longestChange {
			start = before.finish
		}
		if own.Seconds = r.At.Sub(start).Seconds(); !start.IsZero() && own.Seconds > 0 {
			w.laps = append(w.laps, own)
		}
	}
}

// Times returns the rules of time that fit best, how many layouts they rest on, and the median error in percent.
// With too few layouts it returns a [Conflict], and how many there are.
func (w *Stopwatch) Times() (rules Rules, layouts int, medianError float64, err error) {
	samples := make([]flow.Sample, len(w.laps))
	for i, l := range w.laps {
		samples[i] = l.Sample
	}
	if len(samples) < leastLaps {
		return rules, len(samples), 0, Errorf(Conflict, "too few layouts have been started and finished to learn the times: %d of the %d that it takes", len(samples), leastLaps)
	}
	rules, layouts, medianError = flow.Fit(samples)
	return rules, layouts, medianError, nil
}
