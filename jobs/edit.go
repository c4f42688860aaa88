package jobs

import (
	"cmp"
	"context"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner"
)

// editTime leaves time to record an edit, within the half second that a person will wait for it.
const editTime = 350 * time.Millisecond

// Edit solves an edit by hand, and returns its events for a write's Prepare, with the line's job and its plan before and after.
// Seen is the version in which the edited unit was read, or 0.
func (r *Runner) Edit(ctx context.Context, line domain.LineID, e domain.Edit, seen domain.Version) (events []domain.Event, before domain.Situation, after domain.Plan, err error) {
	var from domain.Provenance
	err = r.store.Read(ctx, line, func(s *domain.State) error {
		if err := cmp.Or(s.InUse(), s.MayEdit(e, seen)); err != nil {
			return err
		}
		from = provenanceNow(s)
		before = s.Situation(from.Today)
		before.Job.Start = from.Start
		return nil
	})
	if err != nil {
		return nil, before, after, err
	}
	opts := r.config.options(editTime)
	opts.Seed, opts.Yield = from.Seed, true
	if after, err = planner.Edit(ctx, before, e, opts); err != nil {
		return nil, before, after, err
	}
	err = r.store.Read(ctx, line, func(s *domain.State) (err error) {
		if s.Position() == from.BasedOn { // otherwise the store notices, and prepares again
			events, err = s.Edit(e, after, from)
		}
		return err
	})
	return events, before, after, err
}
