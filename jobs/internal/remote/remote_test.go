package remote

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/natstest"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner"
)

// plant is NATS, a pool, and workers that wait in their solvers until a test lets them go on.
type plant struct {
	*testing.T
	nats    *natstest.Server
	address Address // by which the workers reach it
	pool    *Pool
	timing  timing
	log     logBuffer
	visits  chan *visit
}

// visit is a task in a worker's solver.
type visit struct {
	worker *worker
	ctx    context.Context
	task   planner.Task
	opts   planner.Options
	reply  chan outcome
}

type outcome struct {
	plan domain.Plan
	err  error
}

type logBuffer struct {
	sync.Mutex
	text strings.Builder
}

func (b *logBuffer) Write(p []byte) (int, error) {
	b.Lock()
	defer b.Unlock()
	return b.text.Write(p)
}

func (b *logBuffer) has(words string) bool {
	b.Lock()
	defer b.Unlock()
	return strings.Contains(b.text.String(), words)
}

// patient never gives up within a test, so that a slow machine changes nothing.
var patient = timing{beat: 20 * time.Millisecond, claim: time.Minute, shortGrace: time.Minute, longGrace: time.Minute, linger: time.Minute, poll: 200 * time.Millisecond}

func newPlant(t *testing.T, change func(*timing), options ...func(*server.Options)) *plant {
	t.Parallel()
	p := &plant{T: t, nats: natstest.Start(t, options...), timing: patient, visits: make(chan *visit, 16)}
	if change != nil {
		change(&p.timing)
	}
	return p.connect(Address{URL: p.nats.ClientURL()})
}

func (p *plant) connect(a Address) *plant {
	var err error
	if p.pool, err = connect(a, 2, p.timing, slog.New(slog.NewTextHandler(&p.log, nil))); err != nil {
		p.Fatal(err)
	}
	p.address = a
	p.Cleanup(p.pool.Close)
	return p
}

// hire starts a worker, and returns what stops it tidily.
func (p *plant) hire() (stop func()) {
	before, _ := p.pool.Workers()
	l, err := dial(p.address, "worker", p.timing, slog.New(slog.DiscardHandler))
	if err != nil {
		p.Fatal(err)
	}
	w := &worker{link: l, threads: 1}
	w.replan = func(ctx context.Context, task planner.Task, opts planner.Options) (domain.Plan, error) {
		v := &visit{w, ctx, task, opts, make(chan outcome, 1)}
		p.visits <- v
		select {
		case o := <-v.reply:
			return o.plan, o.err
		case <-ctx.Done():
			return planner.Replan(ctx, task, opts)
		}
	}
	ctx, cancel := context.WithCancel(p.Context())
	var working sync.WaitGroup
	working.Go(func() { w.work(ctx) })
	stop = func() {
		cancel()
		working.Wait()
	}
	p.Cleanup(stop)
	shoptest.Eventually(p, "the worker", func() bool {
		live, _ := p.pool.Workers()
		return live > before
	})
	return stop
}

func receive[T any](p *plant, c <-chan T) (value T) {
	p.Helper()
	select {
	case value = <-c:
	case <-time.After(time.Minute):
		p.log.Lock()
		defer p.log.Unlock()
		p.Fatalf("still waiting for a %T; the log is:\n%s", value, &p.log.text)
	}
	return value
}

func taskOf(mode domain.Mode) planner.Task {
	job := shoptest.Glass(1, 40)
	return planner.Task{Situation: domain.Situation{Line: domain.NewState("L").Line(), Job: job, Disturbed: true}, Mode: mode}
}

var options = planner.Options{Work: shoptest.Work, Seed: 7, Threads: 1}

func (p *plant) ask(ctx context.Context, mode domain.Mode, opts planner.Options) <-chan outcome {
	result := make(chan outcome, 1)
	go func() {
		plan, err := p.pool.Replan(ctx, taskOf(mode), opts)
		result <- outcome{plan, err}
	}()
	return result
}

func (v *visit) solve() domain.Plan {
	plan, err := planner.Replan(v.ctx, v.task, v.opts)
	v.reply <- outcome{plan, err}
	return plan
}

// wantPlan holds that a result is what the task gives in this process, and says whether it was made here.
func (p *plant) wantPlan(result <-chan outcome, mode domain.Mode, localReason string) {
	p.Helper()
	got := receive(p, result)
	want, _ := planner.Replan(p.Context(), taskOf(mode), options)
	if got.err != nil || len(want.Layouts) == 0 || !reflect.DeepEqual(got.plan, want) {
		p.Errorf("got %+v, %v; want %+v", got.plan.Totals, got.err, want.Totals)
	}
	if p.log.has("solving locally") != (localReason != "") || !p.log.has(localReason) {
		p.Errorf("want a local solve for %q, but the log is:\n%s", localReason, &p.log.text)
	}
}

func TestAWorkerReportsProgressAndDelivers(t *testing.T) {
	p := newPlant(t, nil)
	p.hire()
	opts, progress := options, make(chan domain.Totals, 1000)
	opts.Progress = func(t domain.Totals) { progress <- t }
	result := p.ask(t.Context(), domain.Full, opts)
	v := receive(p, p.visits)
	if v.opts.Progress(domain.Totals{Waste: 42}); receive(p, progress).Waste != 42 {
		t.Error("the progress is not the worker's")
	}
	v.solve()
	p.wantPlan(result, domain.Full, "")
}

func TestTasksAndPlansOverTheMessageLimit(t *testing.T) {
	const limit = 4 << 10
	p := newPlant(t, nil, func(o *server.Options) { o.MaxPayload = limit })
	p.hire()
	task := taskOf(domain.Repair)
	task.Job = shoptest.Glass(1, 700)
	go func() { (<-p.visits).solve() }()
	plan, err := p.pool.Replan(t.Context(), task, options)
	sent, _ := pack(task)
	received, _ := pack(plan)
	if err != nil || plan.Totals.Placed != 700 || min(len(sent), len(received)) < limit || p.log.has("locally") {
		t.Errorf("%d bytes went and %d came: %+v, %v\n%s", len(sent), len(received), plan.Totals, err, &p.log.text)
	}
}

// alone makes a worker the only one that a long task is offered to, so that it has no extras.
func (p *plant) alone(mode domain.Mode) (stop func(), result <-chan outcome, v *visit) {
	stop, result = p.hire(), p.ask(p.Context(), mode, options)
	return stop, result, receive(p, p.visits)
}

func TestAnotherWorkerTakesADeadOnesTask(t *testing.T) {
	p := newPlant(t, func(t *timing) { t.claim = time.Second })
	_, result, first := p.alone(domain.Full)
	p.hire()
	first.worker.conn.Close()
	if second := receive(p, p.visits); second.worker == first.worker {
		t.Fatal("a dead worker drew a ticket")
	} else {
		second.solve()
	}
	p.wantPlan(result, domain.Full, "")
}

func TestAWorkerThatIsStoppedHandsItsTaskBack(t *testing.T) {
	p := newPlant(t, nil)
	stop, result, _ := p.alone(domain.Full)
	p.hire()
	stop()
	receive(p, p.visits).solve()
	p.wantPlan(result, domain.Full, "")
}

func TestTheServerTakesTheTaskOfItsLastWorker(t *testing.T) {
	p := newPlant(t, func(t *timing) { t.longGrace = 2 * time.Second })
	_, result, v := p.alone(domain.Full)
	v.worker.conn.Close()
	p.wantPlan(result, domain.Full, "no worker has answered")
}

func TestARestartOfNATSLosesNeitherARunningTaskNorAQueuedOne(t *testing.T) {
	p := newPlant(t, nil)
	_, running, v := p.alone(domain.Full)
	queued := p.ask(t.Context(), domain.Full, options)
	shoptest.Eventually(t, "the second ticket", func() bool {
		stream, err := p.pool.makeStream(t.Context())
		return err == nil && stream.CachedInfo().State.Msgs == 2
	})
	p.nats.Stop()
	v.solve()
	p.nats.Start()
	p.wantPlan(running, domain.Full, "")
	receive(p, p.visits).solve()
	p.wantPlan(queued, domain.Full, "")
}

func TestATicketDeliveredTwiceHasOneResult(t *testing.T) {
	p := newPlant(t, nil)
	_, result, first := p.alone(domain.Full)
	p.hire()
	stream, _ := p.pool.makeStream(t.Context())
	msg, err := stream.GetMsg(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := p.pool.js.Publish(t.Context(), msg.Subject, msg.Data); err != nil {
		t.Fatal(err)
	}
	receive(p, p.visits).solve()
	p.wantPlan(result, domain.Full, "")
	if receive(p, first.ctx.Done()); !errors.Is(context.Cause(first.ctx), errDropped) {
		t.Errorf("the late worker stopped since %v", context.Cause(first.ctx))
	}
}

func TestAChunkThatComesTwiceCountsOnce(t *testing.T) {
	o := newPlant(t, nil).pool.newOffer(long, nil, settings{}, nil)
	first, last := chunkOf([]byte("abcd"), 0, 2), chunkOf([]byte("abcd"), 2, 2)
	for i, c := range []chunk{first, first, last, last} {
		if a := o.answer(call{Operation: deliver, Claim: "A", Chunk: c}, 2); a.Drop != (i == 3) {
			t.Errorf("call %d: %+v", i, a)
		}
	}
	if string(o.result) != "abcd" {
		t.Errorf("got %q", o.result)
	}
}

func TestACancelledTaskStopsItsWorker(t *testing.T) {
	p := newPlant(t, nil)
	p.hire()
	ctx, cancel := context.WithCancel(t.Context())
	result := p.ask(ctx, domain.Full, options)
	v := receive(p, p.visits)
	cancel()
	receive(p, v.ctx.Done())
	if got := receive(p, result); got.err != nil || got.plan.Totals.Placed != 40 {
		t.Errorf("the best so far is %+v, %v", got.plan.Totals, got.err)
	}
}

func TestARepairGoesAheadOfNightlyWork(t *testing.T) {
	p := newPlant(t, nil)
	_, _, nightly := p.alone(domain.Scheduled)
	p.ask(t.Context(), domain.Scheduled, options)
	result := p.ask(t.Context(), domain.Repair, options)
	receive(p, p.visits).solve()
	if p.wantPlan(result, domain.Repair, ""); nightly.ctx.Err() != nil {
		t.Error("the nightly run was broken off")
	}
}

func TestIdleWorkersJoinInAndTheBestPlanWins(t *testing.T) {
	p := newPlant(t, nil)
	for range 3 {
		p.hire()
	}
	result := p.ask(t.Context(), domain.Full, options)
	visits := []*visit{receive(p, p.visits), receive(p, p.visits), receive(p, p.visits)}
	slices.SortFunc(visits, func(a, b *visit) int { return int(a.opts.Seed>>32) - int(b.opts.Seed>>32) })
	if a, b, c := visits[0], visits[1], visits[2]; a.opts.Seed != 7 || b.opts.Seed == c.opts.Seed || b.task.Afresh == c.task.Afresh {
		t.Fatalf("the seeds are %d, %d and %d", a.opts.Seed, b.opts.Seed, c.opts.Seed)
	}
	visits[0].opts.Work, visits[1].opts.Work, visits[2].opts.Work = 1, 20*shoptest.Work, 1
	hasty, best := visits[0].solve(), visits[1].solve()
	visits[2].solve()
	if got := receive(p, result); best.Totals.Waste >= hasty.Totals.Waste || !reflect.DeepEqual(got.plan, best) {
		t.Errorf("got a waste of %g, among %g and %g", got.plan.Totals.Waste, hasty.Totals.Waste, best.Totals.Waste)
	}
}

func TestAnExtraGivesWayToAnotherLinesRun(t *testing.T) {
	p := newPlant(t, nil)
	p.hire()
	p.hire()
	p.ask(t.Context(), domain.Full, options)
	copied := receive(p, p.visits)
	if other := receive(p, p.visits); other.opts.Seed != 7 {
		copied = other
	}
	p.ask(t.Context(), domain.Full, options)
	if v := receive(p, p.visits); v.worker != copied.worker || v.opts.Seed != 7 {
		t.Errorf("the next task has the seed %d", v.opts.Seed)
	}
	receive(p, copied.ctx.Done())
}

func TestWhereWorkersFailTheServerSolves(t *testing.T) {
	for reason, spoil := range map[string]func(*plant) func(*visit){
		"NATS cannot be reached": func(p *plant) func(*visit) {
			p.nats.Stop()
			shoptest.Eventually(p, "the loss", func() bool { return !p.pool.conn.IsConnected() })
			return nil
		},
		"no worker has answered": func(p *plant) func(*visit) {
			p.pool.shortGrace = 50 * time.Millisecond
			return nil
		},
		"a worker failed: out of luck": func(p *plant) func(*visit) {
			p.hire()
			return func(v *visit) { v.reply <- outcome{err: errors.New("out of luck")} }
		},
		"plan is refused": func(p *plant) func(*visit) {
			p.hire()
			return func(v *visit) {
				plan, _ := planner.Replan(v.ctx, v.task, v.opts)
				plan.Layouts[0].Placements[0].X += domain.One
				v.reply <- outcome{plan: plan}
			}
		},
	} {
		t.Run(reason, func(t *testing.T) {
			p := newPlant(t, nil)
			answer, result := spoil(p), p.ask(t.Context(), domain.Repair, options)
			if answer != nil {
				answer(receive(p, p.visits))
			}
			p.wantPlan(result, domain.Repair, reason)
		})
	}
}

func TestAPasswordIsNeverShown(t *testing.T) {
	t.Parallel()
	nats := natstest.Start(t, func(o *server.Options) { o.Username, o.Password = "shop", "secret-1" })
	for password, want := range map[string]string{"secret-1": "NATS is connected", "secret-2": "Authorization Violation", "secret\x01": "cannot be read"} {
		var log logBuffer
		pool, err := connect(Address{URL: fmt.Sprintf("nats://shop:%s@%s", password, nats.Addr())}, 1, patient, slog.New(slog.NewTextHandler(&log, nil)))
		fmt.Fprint(&log, err)
		shoptest.Eventually(t, want, func() bool { return log.has(want) })
		if log.has("secret") {
			t.Errorf("%s shows the password", want)
		}
		if err == nil {
			pool.Close()
		}
	}
}
