package jobs

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/service/audit"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner"
)

// shop is a line with work waiting, and a runner that is not yet serving.
type shop struct {
	shoptest.Line
	runner *Runner
	path   string
}

func newShop(t *testing.T) *shop {
	t.Parallel()
	store, path := shoptest.Open(t)
	return &shop{shoptest.NewLine(t, store, shoptest.Glass(1, 70)), New(store, Config{Threads: 1, Work: shoptest.Work}), path}
}

func (s *shop) serve() (stop func()) {
	ctx, cancel := context.WithCancel(s.Context())
	var serving sync.WaitGroup
	serving.Go(func() { s.runner.Serve(ctx) })
	stop = func() {
		cancel()
		serving.Wait()
	}
	s.Cleanup(stop)
	return stop
}

func (s *shop) request(mode domain.Mode) (id domain.RunID) {
	s.Helper()
	s.Do(func(state *domain.State) (events []domain.Event, err error) {
		events, id, err = state.RequestRun(mode, 0)
		return events, err
	})
	return id
}

func (s *shop) wait(id domain.RunID) domain.Run {
	s.Helper()
	run, err := s.runner.Wait(s.Context(), s.ID, id)
	if err != nil {
		s.Fatal(err)
	}
	return run
}

// settle waits until the line needs no run and has none, and returns all that it has had.
func (s *shop) settle() string {
	s.Helper()
	shoptest.Eventually(s, "the runs to end", func() (idle bool) {
		s.Read(func(state *domain.State) { idle = len(state.Runs()) == 0 && !state.NeedsRepair() })
		return idle
	})
	runs, _, _ := eventstore.List[domain.Run](s.Context(), s.Store, eventstore.Query{Line: s.ID})
	var list []string
	for _, r := range runs {
		list = append(list, fmt.Sprint(r.Mode, " ", r.State))
	}
	return strings.Join(list, ", ")
}

func (s *shop) wantRuns(want string) {
	s.Helper()
	if got := s.settle(); got != want {
		s.Errorf("the runs are %q, want %q", got, want)
	}
}

// holdFullRuns makes each full run wait in its solver, after it has sent its task, until release is closed.
func (s *shop) holdFullRuns() (tasks chan planner.Task, release chan struct{}) {
	tasks, release = make(chan planner.Task, 16), make(chan struct{})
	s.runner.replan = func(ctx context.Context, task planner.Task, opts planner.Options) (domain.Plan, error) {
		if task.Mode == domain.Full {
			tasks <- task
			select {
			case <-release:
			case <-ctx.Done():
			}
			opts.Work *= 10
		}
		return planner.Replan(ctx, task, opts)
	}
	return tasks, release
}

func TestWorkFoundAtStartUpMakesOneRepair(t *testing.T) {
	s := newShop(t)
	for i := range 5 {
		s.Order(domain.Order{ID: domain.OrderID(fmt.Sprint("B", i)), Items: []domain.Item{shoptest.Item("1", 800, 600)}})
	}
	s.serve()
	s.wantRuns("repair done")
	s.Defect("P2", shoptest.Inside(s.Plan().Layouts[1].Placements[0]))
	s.wantRuns("repair done, repair done")
	if v, _ := eventstore.Get[domain.PlanVersion](t.Context(), s.Store, s.ID, "2"); v.Cause != "a defect was found on P2" || v.Totals.Placed != 75 {
		t.Errorf("version 2 is %+v", v)
	}
}

func TestABurstWaitsForAQuietMoment(t *testing.T) {
	s := newShop(t)
	d := &dispatcher{Runner: s.runner}
	for _, c := range []struct {
		quietFor, neededFor time.Duration
		want                int
	}{{-time.Hour, -time.Hour, 0}, {quietTime, -time.Hour, 1}} {
		line := &watchedLine{readAt: time.Now().Add(-c.quietFor), neededSince: time.Now().Add(-c.neededFor)}
		if err := d.tend(t.Context(), s.ID, line); err != nil {
			t.Fatal(err)
		}
		s.Read(func(state *domain.State) {
			if got := len(state.Runs()); got != c.want {
				t.Errorf("after %s of quiet, there are %d runs", c.quietFor, got)
			}
		})
	}
}

func TestWithNoAutoRepairOnlyRequestsMakeRuns(t *testing.T) {
	s := newShop(t)
	s.Set(func(l *domain.Line) { l.AutoRepair = false })
	s.serve()
	time.Sleep(3 * quietTime)
	s.request(domain.Full)
	s.wantRuns("full done")
}

func TestSchedulesMissedWhileDownMakeOneRunThatRebuilds(t *testing.T) {
	s := newShop(t)
	s.Set(func(l *domain.Line) { l.AutoRepair, l.Schedule = false, "@hourly" })
	s.Store.Close()
	db, _ := sql.Open("sqlite", s.path)
	_, err := db.Exec(`DROP TRIGGER events_no_update; UPDATE events SET at = '2020-01-01T00:00:00.000000Z'; DELETE FROM projections`)
	if db.Close(); err != nil {
		t.Fatal(err)
	}
	s.Store = shoptest.Reopen(t, s.path)
	s.runner = New(s.Store, s.runner.config)
	s.serve()
	s.wantRuns("scheduled done")
	if order, err := eventstore.Get[domain.OrderProgress](t.Context(), s.Store, s.ID, "A"); order.Progress[domain.StatusPlanned] != 70 {
		t.Errorf("the order is %+v: %v", order, err)
	}
	if _, err := eventstore.Get[domain.UnitProgress](t.Context(), s.Store, s.ID, "P15"); err != nil {
		t.Errorf("the projections were not rebuilt: %v", err)
	}
}

func TestARunCutShortIsFailedAndTriedAgain(t *testing.T) {
	s := newShop(t)
	s.Set(func(l *domain.Line) { l.AutoRepair = false })
	crashed := s.request(domain.Full)
	s.Do(func(state *domain.State) ([]domain.Event, error) {
		events, _, err := state.StartRun(crashed)
		return events, err
	})
	tasks, release := s.holdFullRuns()
	stop := s.serve()
	<-tasks
	stop() // a shutdown cuts the second try short
	close(release)
	s.serve()
	s.wantRuns("full failed, full failed, full done")
}

func TestAPanicFailsOnlyItsRun(t *testing.T) {
	s := newShop(t)
	s.runner.replan = func(ctx context.Context, task planner.Task, opts planner.Options) (domain.Plan, error) {
		if task.Mode == domain.Full {
			panic("a slip")
		}
		return planner.Replan(ctx, task, opts)
	}
	s.serve()
	if run := s.wait(s.request(domain.Full)); run.State != domain.RunFailed || !strings.Contains(run.Error, "a slip") {
		t.Errorf("the run is %+v", run)
	}
	if run := s.wait(s.request(domain.Repair)); run.State != domain.RunDone || run.Version != 1 {
		t.Errorf("the next run is %+v", run)
	}
}

func TestAnInvalidResultIsNeverPublished(t *testing.T) {
	for name, spoil := range map[string]func(*domain.Plan){
		"a piece of the wrong size": func(p *domain.Plan) { p.Layouts[0].Placements[0].Width++ },
		"a stack out of order":      func(p *domain.Plan) { slices.Reverse(p.Layouts) },
		"a piece cut twice":         func(p *domain.Plan) { p.Layouts[1].Placements[0].Piece = p.Layouts[0].Placements[0].Piece },
	} {
		t.Run(name, func(t *testing.T) {
			s := newShop(t)
			s.runner.replan = func(ctx context.Context, task planner.Task, opts planner.Options) (domain.Plan, error) {
				plan, err := planner.Replan(ctx, task, opts)
				spoil(&plan)
				return plan, err
			}
			if err := s.runner.RunNow(t.Context(), Request{Line: s.ID, Mode: domain.Repair}); err == nil || s.Plan().Version != 0 {
				t.Errorf("got version %d, and %v", s.Plan().Version, err)
			}
		})
	}
}

func TestARepairGoesBesideAFullRunThatIsThenCancelled(t *testing.T) {
	s := newShop(t)
	tasks, _ := s.holdFullRuns()
	full := s.request(domain.Full)
	s.serve()
	<-tasks
	shoptest.Eventually(t, "the repair", func() bool { return s.Plan().Version == 1 })
	s.Do(func(state *domain.State) ([]domain.Event, error) { return state.EndRun(full, domain.RunCancelled, "") })
	shoptest.Eventually(t, "the run to stop", func() bool { return s.runner.Outcomes()[Outcome{domain.Full, domain.RunCancelled}] == 1 })
	s.wantRuns("full cancelled, repair done")
}

func TestALongRunSurvivesABusyLine(t *testing.T) {
	s := newShop(t)
	if err := New(s.Store, Config{Work: 1}).RunNow(t.Context(), Request{Line: s.ID, Mode: domain.Repair}); err != nil {
		t.Fatal(err)
	}
	rough := s.Plan()
	tasks, release := s.holdFullRuns()
	s.serve()
	full := s.request(domain.Full)
	<-tasks
	s.Cut("P1")
	s.Start("P2")
	close(release)

	run, plan := s.wait(full), s.Plan()
	if run.State != domain.RunDone || plan.Totals.Waste >= rough.Totals.Waste || !slices.EqualFunc(plan.Layouts[:2], rough.Layouts[:2], domain.Layout.Equal) {
		t.Errorf("the run is %+v, and the waste went from %v to %v", run, rough.Totals.Waste, plan.Totals.Waste)
	}
	if again := <-tasks; len(again.Earlier) == 0 {
		t.Error("the first result was thrown away")
	}
	if _, err := audit.Run(t.Context(), s.Store, "", nil); err != nil {
		t.Error(err)
	}
}

func TestAnIdleLineImprovesItsFirstPlanOnceAndSparesItsPins(t *testing.T) {
	s := newShop(t)
	s.Set(func(l *domain.Line) { l.LockAhead = 1 })
	s.runner.idleTime = quietTime
	s.runner.replan = func(ctx context.Context, task planner.Task, opts planner.Options) (domain.Plan, error) {
		if opts.Work = 1; task.Mode != domain.Repair {
			opts.Work = 20 * shoptest.Work
		}
		return planner.Replan(ctx, task, opts)
	}
	s.serve()
	shoptest.Eventually(t, "a better plan", func() bool { return s.Plan().Version == 2 })
	s.wantRuns("repair done, scheduled done")
	first, err := s.Store.At(t.Context(), s.ID, eventstore.Moment{Version: 1})
	if was, is := first.Plan(), s.Plan(); err != nil || is.Totals.Waste >= was.Totals.Waste || !is.Layouts[0].Equal(was.Layouts[0]) {
		t.Errorf("went from %+v to %+v, or changed the locked layout: %v", was.Totals, is.Totals, err)
	}
	s.Read(func(state *domain.State) {
		if state.IdleRun() != nil {
			t.Error("the line would improve its plan again")
		}
	})
}

func TestAScheduleGoesOnAfterAClockThatWasAhead(t *testing.T) {
	s := newShop(t)
	hourly, _ := parseSchedule("@every 1h")
	d, line := &dispatcher{Runner: s.runner, wake: time.Now().AddDate(2, 0, 0)}, &watchedLine{schedule: &hourly, since: time.Now().AddDate(1, 0, 0)}
	if d.isDue(s.ID, line) || time.Until(d.wake) > time.Hour {
		t.Errorf("the next run is at %s", d.wake)
	}
}

func TestWritesGoOnWhileAPlanIsVerified(t *testing.T) {
	s := newShop(t)
	other := shoptest.Line{TB: t, Store: s.Store, ID: "M"}
	var once sync.Once
	s.runner.adopt = func(task planner.Task, proposal domain.Plan, patient bool) (domain.Plan, error) {
		once.Do(func() { // under a lock, these would never return
			other.Set(func(l *domain.Line) { l.AutoRepair = false })
			s.Defect("P2", shoptest.Rect(1, 1, 1, 1))
		})
		return planner.Adopt(task, proposal, patient)
	}
	s.serve()
	s.settle()
	if report, err := audit.Run(t.Context(), s.Store, "", nil); err != nil || report.Plans == 0 || report.Lines != 2 {
		t.Errorf("the audit found %+v: %v", report, err)
	}
}
