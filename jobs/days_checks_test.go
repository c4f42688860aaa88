package jobs

import (
	"bytes"
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	gocmp "github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/service/audit"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner/verify"
)

// floor follows pieces as they come off the machine.
type floor struct {
	day *day
	view
	made map[domain.PieceID]float64
	left map[domain.PieceID]domain.PieceProgress
}

func (d *day) floorOf(v view) floor {
	f := floor{d, v, d.made(), map[domain.PieceID]domain.PieceProgress{}}
	for _, p := range v.pieces {
		if p.State != domain.StatusRemoved && f.made[p.ID] == 0 && !d.isCancelled(p.ID) {
			f.left[p.ID] = p
		}
	}
	return f
}

func (f floor) isRemake(id domain.PieceID) bool {
	_, made := f.made[id]
	return made
}

// cut takes a layout's pieces out of those left. It fails unless the layout is valid, and each piece wanted and next in its stack.
func (f floor) cut(l domain.Layout) error {
	if err := verify.Layout(f.Job, f.Job.Index(), l); err != nil {
		return err
	}
	for _, p := range l.Placements {
		own, wanted := f.left[p.Piece]
		if f.day.process == domain.Slitting {
			wanted = !f.day.isCancelled(p.Piece)
		}
		if !wanted || p.Remake != f.isRemake(p.Piece) {
			return fmt.Errorf("%s comes off as remake=%t, but is wanted: %t", p.Piece, p.Remake, wanted)
		}
		delete(f.left, p.Piece)
		for _, other := range f.left {
			isAhead := f.isRemake(other.ID) && !p.Remake || f.isRemake(other.ID) == p.Remake && other.Sequence < own.Sequence
			if own.Stack != "" && other.Stack == own.Stack && isAhead {
				return fmt.Errorf("%s comes off ahead of %s", p.Piece, other.ID)
			}
		}
	}
	return nil
}

// checkStart holds that a layout which has just been started could be cut.
func (d *day) checkStart(before view, id domain.StockID) {
	d.Helper()
	l := before.Plan.Layouts[slices.IndexFunc(before.Plan.Layouts, func(l domain.Layout) bool { return l.Stock == id })]
	if err := d.floorOf(before).cut(l); err != nil {
		d.Fatalf("%s was started, though %v", id, err)
	}
}

// checkStep holds what must be so after any command.
func (d *day) checkStep(before view, restacks bool) {
	d.Helper()
	now := d.look()
	f := d.floorOf(now)
	for _, l := range planned(now.Plan) { // the line's verdicts come from a cache, and these do not
		if now.mayCut[l.Stock] {
			if err := f.cut(l); err != nil {
				d.Fatalf("%s may be cut, though %v", l.Stock, err)
			}
		}
	}
	if !now.needsRepair && !now.isSound {
		d.Fatalf("the line is content with a plan that may not be cut: %v", verify.Check(now.Job, now.Plan))
	}
	for _, u := range now.units {
		for _, defect := range u.Defects {
			if !u.IsRoll() && (defect.X >= u.Width || defect.Y >= u.Height) {
				d.Fatalf("defect %s is outside %s", defect.ID, u.ID)
			}
		}
	}
	d.checkFrozen(f)
	if !restacks {
		d.checkStacksKept(before, now)
	}
}

// checkFrozen holds that started layouts stay as they were, and stay in the plan while a piece of theirs is to be made again.
func (d *day) checkFrozen(f floor) {
	d.Helper()
	shown := map[domain.StockID]domain.Layout{}
	for _, l := range f.Plan.Layouts {
		if l.Frozen() {
			shown[l.Stock] = l
		}
	}
	for _, was := range d.standing() {
		l, isShown := shown[was.Stock]
		isNeeded := slices.ContainsFunc(was.Placements, func(p domain.Placement) bool { return f.left[p.Piece].ID != "" })
		if delete(shown, was.Stock); isShown && (!l.SameWork(was) || !slices.Equal(l.Remnants, was.Remnants) || l.RemnantArea() != was.RemnantArea()) || isNeeded && !isShown {
			d.Fatalf("the layout of %s is now %+v, but was started as %+v", was.Stock, l, was)
		}
	}
	if len(shown) > 0 {
		d.Fatalf("frozen, but not started: %v", shown)
	}
}

// checkStacksKept holds that pieces keep their places in their stacks, and that new ones go behind.
func (d *day) checkStacksKept(before, now view) {
	d.Helper()
	was, last := map[domain.PieceID]domain.PieceProgress{}, map[string]int{}
	for _, p := range before.pieces {
		was[p.ID], last[p.Stack] = p, max(last[p.Stack], p.Sequence)
	}
	for _, p := range now.pieces {
		old, known := was[p.ID]
		if d.ordered[domain.ItemOf(p.ID)].Match != nil && (!known || p.Sequence < old.Sequence) {
			continue // it has joined its block
		}
		if known && !d.restacked[domain.ItemOf(p.ID)] && (old.Stack != p.Stack || old.Sequence != p.Sequence) || !known && p.Stack != "" && p.Sequence <= last[p.Stack] {
			d.Fatalf("%s went from place %d of stack %q to %d of %q", p.ID, old.Sequence, old.Stack, p.Sequence, p.Stack)
		}
	}
}

// checkPlan holds what must be so after a run: the verifier's word, and then the ledger's.
func (d *day) checkPlan(plan domain.Plan) {
	d.Helper()
	d.Read(func(s *domain.State) {
		if job, plan := s.Answered(); plan.Version > 0 {
			if err := cmp.Or(job.Validate(), verify.Check(job, plan)); err != nil {
				d.Errorf("version %d: %v", plan.Version, err)
			}
		}
	})
	if d.process == domain.Slitting {
		d.checkAreas(plan)
	} else {
		d.checkPieces(d.floorOf(d.look()))
	}
}

// checkPieces holds that each piece is planned at its latest size or unplaced, once and in its turn, and that the lists agree.
func (d *day) checkPieces(f floor) {
	d.Helper()
	quantities := map[domain.PieceID]int{}
	for _, p := range f.pieces {
		if p.State != domain.StatusRemoved {
			quantities[domain.ItemOf(p.ID)]++
		}
	}
	for id, item := range d.ordered {
		if quantities[id] != max(int(item.Quantity), 1) {
			d.Fatalf("%s has %d pieces, but a quantity of %d", id, quantities[id], item.Quantity)
		}
	}
	for _, l := range planned(f.Plan) {
		for _, p := range l.Placements {
			width, _ := d.ordered[domain.ItemOf(p.Piece)].Extent()
			if row := f.left[p.Piece]; row.State != domain.StatusPlanned || row.Stock != l.Stock || !p.Remake && row.Width != width {
				d.Fatalf("%s is planned on %s and ordered %s wide, but listed as %+v", p.Piece, l.Stock, width, row)
			}
		}
		if err := f.cut(l); err != nil {
			d.Fatal(err)
		}
	}
	for _, u := range f.Plan.Unplaced {
		if f.left[u.Piece].State != domain.StatusUnplaced || u.Detail == "" || u.Reason == domain.ReasonNotFound && !f.needsRepair {
			d.Fatalf("unplaced: %+v", u)
		}
		delete(f.left, u.Piece)
	}
	if len(f.left) > 0 {
		d.Fatalf("neither placed nor unplaced: %v", f.left)
	}
}

// checkAreas holds that each item gets a sound area in its range, or is unplaced with a reason and has nothing planned.
func (d *day) checkAreas(plan domain.Plan) {
	d.Helper()
	delivered, toCome := map[domain.PieceID]float64{}, map[domain.PieceID]float64{}
	for id, area := range d.made() {
		delivered[domain.ItemOf(id)] += area
	}
	for _, l := range planned(plan) {
		for _, p := range l.Placements {
			toCome[domain.ItemOf(p.Piece)] += p.Area()
		}
	}
	for id, item := range d.ordered {
		least, most := item.AreaRange()
		area, cancelled := delivered[id]+toCome[id], d.isCancelled(id)
		unplaced := slices.ContainsFunc(plan.Unplaced, func(u domain.Unplaced) bool { return u.Piece == id && u.Detail != "" })
		isShort := area < least-1e-6
		if area > most+1e-6 || unplaced != (isShort && !cancelled) || toCome[id] > 0 && (isShort || cancelled) {
			d.Fatalf("%s of %v to %v has %v delivered and %v planned; unplaced: %t, cancelled: %t", id, least, most, delivered[id], toCome[id], unplaced, cancelled)
		}
	}
}

// checkPinned holds that a run which found the plan sound has kept every layout that is held.
func (d *day) checkPinned(before view, plan domain.Plan) {
	d.Helper()
	now := planned(plan)
	for i, l := range planned(before.Plan) {
		at := slices.IndexFunc(now, func(kept domain.Layout) bool {
			return kept.Stock == l.Stock && kept.SameWork(l) && kept.Pinned == l.Pinned
		})
		if i < before.Line.LockAhead && at != i || l.Pinned && at < 0 {
			d.Fatalf("the valid, held layout of %s changed", l.Stock)
		}
	}
}

// checkLostPinsAreTold holds that a version names each pinned layout that it has not kept.
func (d *day) checkLostPinsAreTold(before view, plan domain.Plan) {
	d.Helper()
	for _, l := range before.Plan.Layouts {
		if !l.Pinned || slices.ContainsFunc(plan.Layouts, func(kept domain.Layout) bool { return kept.Stock == l.Stock && (kept.Pinned || kept.SameWork(l)) }) {
			continue
		}
		v, err := eventstore.Get[domain.PlanVersion](d.Context(), d.Store, d.ID, fmt.Sprint(plan.Version))
		if err != nil || !slices.Contains(v.Changes.Unpinned.IDs, l.Stock) || !strings.Contains(v.Cause, "lost its pin") {
			d.Fatalf("%s has lost its pin, and the version is %+v: %v", l.Stock, v, err)
		}
	}
}

// checkRestored holds that a mistake and its undo have left the floor and the plan as they were.
func (d *day) checkRestored(mistake string, before view, repaired bool) {
	d.Helper()
	now := d.look()
	if repaired {
		before.Plan.Version, before.next.Version = now.Plan.Version, now.next.Version
	}
	stockOf := func(v view) map[domain.StockID]string {
		units := map[domain.StockID]string{}
		for _, u := range v.units {
			// Repairs may draw more units from an unlimited entry.
			isDrawn := u.Position > before.position && u.State == domain.StatusAvailable && entryOf(u.ID) != u.ID
			if u.State != domain.StatusRemoved && !isDrawn {
				units[u.ID] = fmt.Sprint(u.State, u.Defects)
			}
		}
		return units
	}
	// The words for a reason may be those of an earlier run, and the wait for a coil depends on the clock.
	ignored := gocmp.Options{cmpopts.IgnoreFields(domain.Unplaced{}, "Detail"), cmpopts.IgnoreFields(job.Timing{}, "Seconds")}
	if repaired && now.Line.Rules.Machines != "" { // a run shares out the layouts that are not pinned by how far each machine has come
		for _, v := range []*view{&before, &now} {
			v.Plan.Layouts, v.Plan.Totals.Flow, v.Plan.Totals.Timing, v.next = slices.Clone(v.Plan.Layouts), nil, nil, domain.Next{}
			for i, l := range v.Plan.Layouts {
				if !l.Pinned && !l.Frozen() {
					v.Plan.Layouts[i].Machine = ""
				}
			}
		}
	}
	diff := gocmp.Diff(stockOf(before), stockOf(now)) + gocmp.Diff(before.pieces, now.pieces) + gocmp.Diff(before.orders, now.orders) +
		gocmp.Diff(before.Plan, now.Plan, shoptest.WholeLayouts, ignored) + gocmp.Diff(before.next, now.next, shoptest.WholeLayouts)
	if diff != "" {
		d.Fatalf("%s and its undo, with repairs: %t, changed the line: %s", mistake, repaired, diff)
	}
}

// checkReplay holds that the log gives the same plans and state again, and passes the audit.
func (d *day) checkReplay() {
	at := func(m eventstore.Moment) *domain.State {
		state, err := d.Store.At(d.Context(), d.ID, m)
		if err != nil {
			d.Fatal(err)
		}
		return state
	}
	var earlier *domain.State
	err := d.Store.Follow(d.Context(), d.ID, 1, func(r domain.Record, s *domain.State) {
		if want, ok := d.versions[s.Version()]; ok && r.Type == "RunEnded" {
			if delete(d.versions, s.Version()); !reflect.DeepEqual(s.Plan(), want) {
				d.Errorf("version %d replays differently", s.Version())
			}
			if diff := domain.Compare(cmp.Or(earlier, s), s, nil); diff.To != s.Version() {
				d.Errorf("the diff to version %d is %+v", s.Version(), diff)
			}
			earlier = d.restored(s)
		}
	})
	if err != nil || len(d.versions) > 0 {
		d.Fatalf("%d versions were not replayed: %v", len(d.versions), err)
	}
	var live []byte
	d.Read(func(s *domain.State) { live, _ = s.Snapshot() })
	replayed := at(eventstore.Moment{LogOnly: true})
	for _, state := range []*domain.State{replayed, d.restored(replayed)} {
		if got, _ := state.Snapshot(); !bytes.Equal(got, live) || !reflect.DeepEqual(state.Plan(), d.Plan()) {
			d.Fatal("a replayed or restored state differs from the live one")
		}
	}
	if _, err := audit.Run(d.Context(), d.Store, "", nil); err != nil {
		d.Fatal(err)
	}
}

// restored returns a copy of a state, by way of its snapshot.
func (d *day) restored(s *domain.State) *domain.State {
	data, err := s.Snapshot()
	if err == nil {
		s, err = domain.Restore(d.ID, data)
	}
	if err != nil {
		d.Fatal(err)
	}
	return s
}
