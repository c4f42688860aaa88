package jobs

import (
	"cmp"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"log/slog"
	"maps"
	"math/rand/v2"
	"reflect"
	"runtime/debug"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner"
	"github.com/cutplan/cutplan/planner/verify"
)

var (
	days     = flag.Uint64("days", 10, "the number of random days that TestRandomDays plays for each process")
	firstDay = flag.Uint64("from", 0, "the seed of the first of those days")
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(400) // the days make much garbage on a small heap, and would spend a fifth of their time collecting it
	m.Run()
}

// hardDays are played too. Each has once shown a fault.
var hardDays = map[domain.Process][]uint64{
	domain.Guillotine: {7, 1108, 40154, 40499}, domain.Rectangles: {18, 39, 44}, domain.Nesting: {30, 47},
	domain.Shaped: {52, 40461, 40817}, domain.Slitting: {28, 40397}, domain.Loading: {40397},
}

// TestRandomDays plays every command, undos at any distance and runs, with commands arriving in the
// middle of runs too. It holds the line to the promises, and to a ledger that it keeps by itself.
func TestRandomDays(t *testing.T) {
	t.Parallel()
	var accepted sync.Map
	played, all := 0, 0
	for process := range trades {
		seeds := slices.Clone(hardDays[process])
		for n := range *days {
			seeds = append(seeds, *firstDay+n)
		}
		slices.Sort(seeds)
		for _, seed := range slices.Compact(seeds) {
			all++
			t.Run(fmt.Sprint(process, seed), func(t *testing.T) {
				played++
				t.Parallel()
				d := newDay(t, process, seed)
				d.accepted = &accepted
				d.play()
			})
		}
	}
	t.Cleanup(func() {
		for name := range commands {
			if _, ok := accepted.Load(name); !ok && played == all && *days >= 10 {
				t.Errorf("no day had %s accepted", name)
			}
		}
	})
}

// TestTheRandomDaysKnowEveryCommand fails when the state gains a method that decides events, until it has a row in commands.
func TestTheRandomDaysKnowEveryCommand(t *testing.T) {
	ofRuns := []string{"Completions", "EndRun", "IdleRun", "Publish", "RequestRun", "RetryRun", "StartOutsideRun", "StartRun"} // the runner and the store give these
	for method := range reflect.TypeFor[*domain.State]().Methods() {
		decides := method.Type.NumOut() > 0 && method.Type.Out(0) == reflect.TypeFor[[]domain.Event]()
		if _, known := commands[method.Name]; decides && !known && !slices.Contains(ofRuns, method.Name) {
			t.Errorf("the random days never give the command %s", method.Name)
		}
	}
}

type day struct {
	shoptest.Line
	*ledger
	trade
	process  domain.Process
	rand     *rand.Rand
	runner   *Runner
	accepted *sync.Map // the names of commands
	deck     []string  // each command as often as it is likely
	// midRun counts the commands still to come while the current run solves.
	midRun    int
	stackless bool
	counter   int
	undoNext  int64 // if set, the position of the event that the next undo takes back
	seen      view
	versions  map[domain.Version]domain.Plan
}

func newDay(t *testing.T, process domain.Process, seed uint64) *day {
	store, _ := shoptest.Open(t)
	logger := slog.New(slog.NewTextHandler(t.Output(), &slog.HandlerOptions{Level: slog.LevelError}))
	d := &day{
		Line: shoptest.Line{TB: t, Store: store, ID: "L"}, ledger: newLedger(), trade: trades[process], process: process,
		rand: rand.New(rand.NewPCG(seed, 1)), versions: map[domain.Version]domain.Plan{},
	}
	d.runner = New(store, Config{Threads: 1, Work: cmp.Or(d.work, 6000), Logger: logger})
	if seed%2 == 1 { // repairs then read only an excerpt, even of these small plans
		d.runner.margin, d.stackless = 0, seed%4 == 1
	}
	for _, name := range slices.Sorted(maps.Keys(commands)) {
		d.deck = append(d.deck, slices.Repeat([]string{name}, commands[name].weight)...)
	}
	d.runner.replan = func(ctx context.Context, task planner.Task, opts planner.Options) (domain.Plan, error) {
		for ; d.midRun > 0; d.midRun-- {
			d.act(pick(d, d.deck...))
		}
		if d.rand.IntN(6) > 0 {
			return planner.Replan(ctx, task, opts)
		}
		plan, err := planner.Replan(ctx, carried(t, task), opts)
		if err == nil { // as a server judges a worker's plan
			plan = carried(t, plan)
			err = verify.Check(task.Job, plan)
		}
		return plan, err
	}
	return d
}

// carried returns a value as it reaches another machine.
func carried[T any](t *testing.T, value T) (arrived T) {
	data, err := json.Marshal(value)
	if err := cmp.Or(err, json.Unmarshal(data, &arrived)); err != nil {
		t.Fatal(err)
	}
	return arrived
}

func (d *day) play() {
	d.Set(func(l *domain.Line) { l.Process, l.Rules = d.process, d.someRules() })
	for _, name := range []string{"Define", "ReceiveStock", "PlaceOrder", "PlaceOrder"} {
		d.act(name)
	}
	for range 70 {
		switch n := d.rand.IntN(100); {
		case n < 22:
			d.run(pick(d, domain.Repair, domain.Repair, domain.Repair, domain.Full), pick(d, 0, 0, 0, 1, 3))
		case n < 28:
			d.mistake()
		default:
			d.act(pick(d, d.deck...))
		}
	}
	d.run(domain.Repair, 0)
	d.checkReplay()
}

// act gives a command, and reports whether it was accepted. A refusal must be one that a user can act on.
func (d *day) act(name string) bool {
	d.Helper()
	before := d.look()
	decide := commands[name].draw(d, before)
	var events []domain.Event
	err := d.Try(func(s *domain.State) (_ []domain.Event, err error) {
		events, err = decide(s)
		return events, err
	})
	if err != nil && domain.CodeOf(err) == "" {
		d.Fatal(err)
	} else if err != nil {
		return false
	}
	d.accepted.Store(name, true)
	d.Logf("%d %s", before.position+1, domain.Record{Event: cmp.Or(append(events, nil)...)}.Summary())
	for i, event := range events {
		e := d.entryOf(event, before.position+1+int64(i))
		if e.Type == "UnitStarted" {
			d.checkStart(before, e.Stock)
		}
		d.record(e, before.Plan)
	}
	if d.Archived() {
		d.Set(func(*domain.Line) {})
	}
	d.checkStep(before, commands[name].restacks)
	return len(events) > 0
}

func (d *day) Archived() (archived bool) {
	d.Read(func(s *domain.State) { archived = s.Archived() })
	return archived
}

func (d *day) runNow(mode domain.Mode) domain.Plan {
	d.Helper()
	if err := d.runner.RunNow(d.Context(), Request{Line: d.ID, Mode: mode, Actor: "tester"}); err != nil {
		d.Fatal(err)
	}
	plan := d.Plan()
	d.Logf("a %s run left version %d", mode, plan.Version)
	return plan
}

// run makes a run, during which some commands arrive.
func (d *day) run(mode domain.Mode, midRun int) {
	d.Helper()
	before := d.look()
	d.midRun = midRun
	plan := d.runNow(mode)
	if plan.Version > before.Plan.Version {
		d.versions[plan.Version] = plan
	}
	d.checkPlan(plan)
	d.checkStep(d.look(), false)
	if midRun > 0 {
		return
	}
	d.checkLostPinsAreTold(before, plan)
	if before.isSound && (d.process != domain.Slitting || len(before.Retimed) == 0) && before.mistake == 0 {
		d.checkPinned(before, plan)
	}
	if now := d.look(); now.needsRepair {
		d.Fatalf("after a run, the line still needs a repair: %s", now.why)
	}
	if d.rand.IntN(3) == 0 && !isUnfinished(plan) && d.runNow(domain.Repair).Version != plan.Version {
		d.Fatal("a repair with nothing to do made a version")
	}
}

// isUnfinished reports whether a run ran out of time, so that the next goes on with its work.
func isUnfinished(plan domain.Plan) bool {
	return slices.ContainsFunc(plan.Unplaced, func(u domain.Unplaced) bool { return u.Reason == domain.ReasonNotFound })
}

// mistake gives a command that can be undone and takes it back, perhaps only after repairs.
func (d *day) mistake() {
	d.run(domain.Repair, 0)
	before, name := d.look(), pick(d, slices.DeleteFunc(slices.Clone(d.deck), func(name string) bool { return !commands[name].undoable })...)
	if isUnfinished(before.Plan) || !d.act(name) {
		return
	}
	repaired := d.rand.IntN(3) > 0 || name == "Edit" // which publishes at once
	if repaired {
		d.run(domain.Repair, 0)
	}
	if d.undoNext = before.position + 1; !d.act("Undo") {
		d.Fatalf("%s cannot be undone", name)
	}
	if repaired {
		d.run(domain.Repair, 0)
	}
	d.checkRestored(name, before, repaired)
	if d.undoNext = before.position + 1; d.act("Undo") {
		d.Fatalf("%s was undone twice", name)
	}
}

// view is the line at one moment.
type view struct {
	domain.Situation
	position, mistake    int64
	next                 domain.Next
	needsRepair, isSound bool
	why                  string
	mayCut               map[domain.StockID]bool
	units                []domain.UnitProgress
	orders               []domain.OrderProgress
	pieces               []domain.PieceProgress
}

func (d *day) look() (v view) {
	d.Read(func(s *domain.State) {
		if v.position = s.Position(); v.position == d.seen.position {
			return
		}
		v.Situation, v.mistake, v.needsRepair, v.why = s.Situation(s.Today(time.Now())), s.Mistake(), s.NeedsRepair(), s.Disturbances()
		v.next, _ = s.Next()
		v.isSound, v.mayCut = verify.Check(v.Job, v.Plan) == nil, map[domain.StockID]bool{}
		for _, l := range planned(v.Plan) {
			v.mayCut[l.Stock] = s.MayCut([]domain.Layout{l}) == nil
			v.isSound = v.isSound && v.mayCut[l.Stock]
		}
	})
	if v.position != d.seen.position {
		v.units, v.orders = rows[domain.UnitProgress](d, ""), rows[domain.OrderProgress](d, "")
		for _, o := range v.orders {
			v.pieces = append(v.pieces, rows[domain.PieceProgress](d, o.ID)...)
		}
		d.seen = v
	}
	return d.seen
}

func rows[T domain.RowValue](d *day, parent domain.OrderID) []T {
	list, _, err := eventstore.List[T](d.Context(), d.Store, eventstore.Query{Line: d.ID, Parent: string(parent)})
	if err != nil {
		d.Fatal(err)
	}
	return list
}

func planned(plan domain.Plan) []domain.Layout {
	return slices.DeleteFunc(slices.Clone(plan.Layouts), domain.Layout.Frozen)
}

func pick[T any](d *day, options ...T) (chosen T) {
	if len(options) == 0 {
		return chosen
	}
	return options[d.rand.IntN(len(options))]
}
