// Package audit judges a whole log: that it is unaltered, and that every plan
// in it kept the promises that cutplan makes.
package audit

import (
	"cmp"
	"context"
	"fmt"
	"hash/maphash"
	"sync/atomic"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/planner/verify"
)

// Report is what a clean audit covered.
type Report struct {
	eventstore.Audited
	Plans int
}

// Run audits the log. If earlier is set, it must be the head hash of an earlier audit. Passed, if set, counts the events as they are checked.
func Run(ctx context.Context, store *eventstore.Store, earlier string, passed *atomic.Int64) (Report, error) {
	a := auditor{passed: cmp.Or(passed, new(atomic.Int64)), seed: maphash.MakeSeed(), lines: map[domain.LineID]*line{}}
	audited, err := store.Audit(ctx, earlier, a.inspect)
	return Report{audited, a.plans}, err
}

type auditor struct {
	seed   maphash.Seed
	lines  map[domain.LineID]*line
	plans  int
	passed *atomic.Int64
}

type line struct {
	version domain.Version
	// frozen holds a digest of each layout as it was when it was started.
	frozen map[domain.StockID]uint64
}

func (a *auditor) inspect(r domain.Record, state *domain.State) error {
	a.passed.Add(1)
	l := a.lines[r.Line]
	if l == nil {
		l = &line{frozen: map[domain.StockID]uint64{}}
		a.lines[r.Line] = l
	}
	switch r.Type {
	case "UnitStarted":
		started := state.Started()
		layout := started[len(started)-1]
		l.frozen[layout.Stock] = a.digest(layout)
	case "LineRestored":
		l.version = state.NextVersion() - 1
	case "PlanPublished":
		if l.version++; state.Version() != l.version {
			return fmt.Errorf("version %d of line %s is numbered %d", l.version, r.Line, state.Version())
		}
		a.plans++
		fallthrough
	case "PlanConfirmed":
		if err := a.judge(l, r.Event, state); err != nil {
			return fmt.Errorf("version %d of line %s: %w", l.version, r.Line, err)
		}
	}
	return nil
}

// judge verifies the plan against all that the line had to make at that moment.
func (a *auditor) judge(l *line, event domain.Event, state *domain.State) error {
	answered, shown := state.Answered()
	now := state.Situation(answered.Today)
	now.Job.Rules = answered.Rules // the rules that the plan was made under
	for _, layout := range now.Plan.Layouts {
		if layout.Frozen() && l.frozen[layout.Stock] != a.digest(layout) {
			return fmt.Errorf("the layout of %s changed after it was started", layout.Stock)
		}
	}
	now.Plan.Layouts = shown.Layouts // with their places
	if published, ok := event.(interface{ Figures() domain.Totals }); ok && now.Plan.Totals.Costs == nil {
		// These are the figures that were reported then. A plan by area is left out, since publishing it may close orders.
		now.Plan.Totals.Flow, now.Plan.Totals.Timing = published.Figures().Flow, published.Figures().Timing
	}
	return verify.Check(now.Job, now.Plan)
}

// digest hashes a layout. It leaves out which pieces are remakes, since a remake becomes the original if that one's unit is scrapped, and their trolleys.
func (a *auditor) digest(l domain.Layout) uint64 {
	var h maphash.Hash
	h.SetSeed(a.seed)
	for _, p := range l.Placements {
		p.Remake, p.Place, p.Slot = false, 0, 0
		maphash.WriteComparable(&h, p)
	}
	for _, c := range l.Cuts {
		maphash.WriteComparable(&h, c)
	}
	for _, r := range l.Remnants {
		maphash.WriteComparable(&h, r)
	}
	maphash.WriteComparable(&h, l.RemnantArea())
	return h.Sum64()
}
