package flow

import (
	"slices"
	"sort"

	"github.com/cutplan/cutplan/domain/job"
)

// promiseMargin is the share by which new work may take longer than its estimate: a repair has less time to solve it than a quote.
const promiseMargin = 0.1

// Earliest returns the first day by which some new work can be done among some steps, with no order getting later and no limit
// being broken. The work goes in as a whole, no sooner than the step at index behind, and after all steps
// that hold pieces of its stacks. The shop must have a clock.
func (s *Shop) Earliest(steps, work []*Step, behind int) job.Date {
	var opened Size
	for _, span := range s.Room(work, nil).Spans {
		opened = opened.Plus(span.Size)
	}
	room, late := s.Room(steps, nil), s.Times(steps).Late
	for _, step := range work {
		step.Seconds *= 1 + promiseMargin
		for _, share := range step.Shares {
			if span := room.Spans[share.Group]; span.Stacks > 0 {
				behind = max(behind, span.Last+1)
			}
		}
	}
	var turns []int
	for i := behind; i < len(steps); i++ {
		if s.Limits.Broken(room.Across[i].Plus(opened), opened) == "" {
			turns = append(turns, i)
		}
	}
	timesAt := func(turn int) Times { return s.Times(slices.Concat(steps[:turn], work, steps[turn:])) }
	first := sort.Search(len(turns), func(i int) bool {
		for g, days := range timesAt(turns[i]).Late {
			if g < len(late) && days > late[g] {
				return false
			}
		}
		return true
	})
	turn := append(turns, len(steps))[first]
	end := slices.Max(timesAt(turn).Ends[turn : turn+len(work)])
	// Allow for one more layout, since the work is ordered some time after it is quoted.
	return s.Clock.first.PlusDays(s.Clock.DayOf(end+work[0].Seconds) - s.Clock.today)
}
