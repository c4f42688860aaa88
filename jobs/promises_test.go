package jobs

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"log/slog"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/service/audit"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner"
	"github.com/cutplan/cutplan/planner/verify"
)

var (
	days     = flag.Uint64("days", 15, "the number of random days that TestPromises and TestCorrections play")
	firstDay = flag.Uint64("from", 0, "the seed of the first of those days")
)

// TestPromises plays random days of commands and runs, with commands arriving in
// the middle of runs too. It holds the line to a model that it keeps by itself.
func TestPromises(t *testing.T) {
	t.Parallel()
	for process, begin := range beginnings {
		for _, seed := range seedsWith(hardDays[process]) {
			t.Run(fmt.Sprint(process, seed), func(t *testing.T) {
				t.Parallel()
				d := newDay(t, seed)
				begin(d)
				for range 70 {
					if d.rand.IntN(4) == 0 {
						d.run()
					} else {
						d.act()
					}
					d.checkFrozen()
				}
				d.checkReplay()
			})
		}
	}
}

// seedsWith returns the seeds of the days to play: those that the flags ask for, and some others.
func seedsWith(others []uint64) []uint64 {
	seeds := slices.DeleteFunc(slices.Clone(others), func(seed uint64) bool { return *firstDay <= seed && seed < *firstDay+*days })
	for n := range *days {
		seeds = append(seeds, *firstDay+n)
	}
	return seeds
}

// hardDays are played too. They bring pins that cannot all be kept, stock that runs short, and excerpts that hide a stack or a kind of stock.
var hardDays = map[domain.Process][]uint64{
	domain.Guillotine: {81, 90, 92, 174, 191}, domain.Loading: {175, 483, 833, 961, 971, 1307, 1757}, domain.Rectangles: {698}, domain.Shaped: {118, 255, 1463},
}

var beginnings = map[domain.Process]func(*day){
	domain.Guillotine: (*day).beginCutting, domain.Slitting: (*day).beginSlitting, domain.Rectangles: (*day).beginRouting, domain.Loading: (*day).beginLoading,
	domain.Nesting: func(d *day) { d.beginOutlines(domain.Nesting) }, domain.Shaped: func(d *day) { d.beginOutlines(domain.Shaped) },
}

// model is what the shop itself knows, from the commands that were accepted.
type model struct {
	toMake    map[domain.PieceID]bool
	made      map[domain.PieceID][]domain.StockID // the frozen units that hold it
	broken    map[domain.PieceID]domain.StockID   // the unit that it last broke on
	stack     map[domain.PieceID]string
	rank      map[domain.PieceID]int
	orders    [][]domain.PieceID
	cancelled map[domain.PieceID]bool
	frozen    map[domain.StockID]domain.Layout
	versions  map[domain.Version]domain.Plan
	counter   int
}

type day struct {
	shoptest.Line
	model
	rand   *rand.Rand
	runner *Runner
	// midRun counts the commands still to come while the current run solves.
	midRun    int
	stackless bool
	// The commands of the line's process, and its check of promises 2 and 3.
	commands    []func()
	checkDemand func(domain.Plan)
	// Where items are counted in pieces, these draw the process's own rules, and turn sheets and rectangles into its own stock and items.
	rules    func() domain.Rules
	ownStock func(*domain.Stock)
	ownItem  func(*domain.Item)
}

func newDay(t *testing.T, seed uint64) *day {
	store, _ := shoptest.Open(t)
	d := &day{rand: rand.New(rand.NewPCG(seed, 1)), runner: New(store, Config{Threads: 1, Work: 6000, Logger: slog.New(slog.NewTextHandler(t.Output(), &slog.HandlerOptions{Level: slog.LevelError}))}), model: model{
		toMake: map[domain.PieceID]bool{}, made: map[domain.PieceID][]domain.StockID{}, broken: map[domain.PieceID]domain.StockID{},
		stack: map[domain.PieceID]string{}, rank: map[domain.PieceID]int{}, cancelled: map[domain.PieceID]bool{},
		frozen: map[domain.StockID]domain.Layout{}, versions: map[domain.Version]domain.Plan{},
	}}
	d.Line = shoptest.Line{TB: t, Store: store, ID: "L"}
	if seed%2 == 1 { // repairs then read only an excerpt, even of these small plans
		d.runner.margin, d.stackless = 0, seed%4 == 1
	}
	d.runner.replan = func(ctx context.Context, task planner.Task, opts planner.Options) (domain.Plan, error) {
		for ; d.midRun > 0; d.midRun-- {
			d.act()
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

func (d *day) beginCutting() {
	d.rules, d.ownStock, d.ownItem = d.guillotineRules, func(*domain.Stock) {}, bandSome
	d.begin(domain.Guillotine)
}

func (d *day) begin(process domain.Process) {
	d.checkDemand, d.commands = d.checkPieces, []func(){
		d.order, d.deliver, d.start, d.start, d.start, d.start, d.start, d.finish, d.finish, d.finish, d.defect, d.defect,
		d.breakage, d.breakage, d.scrap, d.release, d.cancel, d.reorder, d.change, d.settings, d.reschedule, d.pin, d.pin,
	}
	d.Set(func(l *domain.Line) { l.Process, l.Rules = process, d.rules() })
	d.settings()
	d.deliver()
	d.order()
	d.order()
}

func pick[T any](d *day, options ...T) (chosen T) {
	if len(options) == 0 {
		return chosen
	}
	return options[d.rand.IntN(len(options))]
}

func (d *day) guillotineRules() domain.Rules {
	if d.rand.IntN(3) == 0 {
		return shoptest.GlassRules
	}
	mm := shoptest.MM
	return domain.Rules{
		Stages: pick(d, 0, 2, 3, 4), TrimCut: pick(d, true, false), FirstCut: pick(d, "", domain.Vertical, domain.Horizontal),
		StockOrder: pick(d, "", domain.Fixed), Kerf: pick(d, 0, mm(3), mm(5)/2), MinWaste: pick(d, 0, mm(20)),
		Trim: pick(d, domain.Trim{}, domain.Trim{Left: mm(10), Top: mm(15)}), MinRemnant: pick(d, domain.Size{}, domain.Size{mm(700), mm(500)}),
		CutThroughDefects: pick(d, true, false), MaxStage1: pick(d, 0, mm(2600)), Objective: pick(d, "", "", domain.Fill),
		Book: pick(d, 0, 3), CycleCost: pick(d, 0, 40.0), CutCost: pick(d, 0, 0, 1.0),
	}
}

func (d *day) date() domain.Date {
	return pick(d, "", "", domain.DateOf(time.Now().AddDate(0, 0, 2)), domain.DateOf(time.Now().AddDate(0, 0, 40)))
}

func (d *day) act() { pick(d, d.commands...)() }

// try reports whether a command was accepted. A refusal must be one that a user can act on.
func (d *day) try(decide shoptest.Decision) bool {
	err := d.Try(decide)
	if err != nil && domain.CodeOf(err) == "" {
		d.Fatal(err)
	}
	return err == nil
}

func (d *day) settings() {
	d.Set(func(l *domain.Line) {
		l.LockAhead, l.MaxStarted, l.HorizonDays = pick(d, 0, 0, 1, 2), pick(d, 1, 3), pick(d, nil, new(7))
		if d.rand.IntN(3) == 0 {
			l.Rules = d.rules()
		}
	})
}

func (d *day) deliver() {
	d.counter++
	var stock []domain.Stock
	for _, material := range []string{"", "grey"} {
		stock = append(stock, domain.Stock{
			ID: domain.StockID(fmt.Sprint("S", material, d.counter)), Width: shoptest.MM(pick(d, 3210, 4000)), Height: shoptest.MM(2250),
			Material: material, Cost: pick(d, nil, nil, new(9e6)), Defects: pick(d, nil, []domain.Rect{shoptest.Rect(d.rand.IntN(3000), 900, 4, 4)}),
		})
		s := &stock[len(stock)-1]
		s.Reserve = d.rand.IntN(6) == 0
		if d.ownStock(s); d.rand.IntN(5) == 0 {
			s.Unlimited = true
		} else {
			s.Quantity = domain.Count(1 + d.rand.IntN(7))
		}
	}
	d.Do(func(s *domain.State) ([]domain.Event, error) { return s.ReceiveStock(stock) })
}

func (d *day) order() {
	o := domain.Order{ID: domain.OrderID(fmt.Sprint("O", len(d.orders))), Due: d.date(), Rush: d.rand.IntN(6) == 0}
	for i := range 1 + d.rand.IntN(9) {
		item := shoptest.Item(domain.PieceID(fmt.Sprint(i)), 400+d.rand.IntN(1400), 300+d.rand.IntN(1000))
		item.Quantity, item.Stack = domain.Count(1+d.rand.IntN(3)), pick(d, "", "a", "b", "c")
		item.Material, item.Rotate = pick(d, "", "", "", "", "grey"), pick(d, nil, nil, new(false))
		if d.rand.IntN(80) == 0 {
			item.Width = shoptest.MM(9000)
		}
		if d.stackless {
			item.Stack = ""
		}
		d.ownItem(&item)
		o.Items = append(o.Items, item)
	}
	d.Order(o)
	var ids []domain.PieceID
	for _, piece := range (domain.Job{Items: o.Items}).Pieces() {
		id := domain.PieceID(o.ID) + ":" + piece.ID
		d.toMake[id], d.stack[id], d.rank[id], ids = true, piece.Stack, d.counter+*piece.Sequence, append(ids, id)
	}
	d.counter += len(o.Items)
	d.orders = append(d.orders, ids)
}

// layout returns one of the plan's layouts in a state: the first of them or, at times, any.
func (d *day) layout(state domain.Status) domain.Layout {
	layouts := slices.DeleteFunc(d.Plan().Layouts, func(l domain.Layout) bool { return l.State != state })
	if len(layouts) > 1 && d.rand.IntN(4) > 0 {
		return layouts[0]
	}
	return pick(d, layouts...)
}

func (d *day) anyLayout() domain.Layout { return pick(d, d.Plan().Layouts...) }

func (d *day) start() {
	l := d.layout(domain.StatusPlanned)
	var job domain.Job
	d.Read(func(s *domain.State) { job = s.Situation(domain.DateOf(time.Now())).Job })
	if !d.try(func(s *domain.State) ([]domain.Event, error) { return s.Start(l.Stock, 0) }) {
		return
	}
	if err := verify.Layout(job, job.Index(), l); err != nil {
		d.Fatalf("an invalid layout was started: %v", err)
	}
	for _, p := range l.Placements {
		d.comeOff(p.Piece, p.Remake, d.toMake)
		d.made[p.Piece] = append(d.made[p.Piece], l.Stock)
	}
	d.frozen[l.Stock] = l
}

// comeOff takes a piece out of those left, and holds that it is next in its stack.
func (d *day) comeOff(id domain.PieceID, remake bool, left map[domain.PieceID]bool) {
	d.Helper()
	if !left[id] || remake != (len(d.made[id]) > 0) {
		d.Fatalf("%s comes off as remake=%t, but is wanted: %t, and made on %v", id, remake, left[id], d.made[id])
	}
	delete(left, id)
	for other := range left {
		if d.stack[id] != "" && d.stack[other] == d.stack[id] && d.compare(other, id) < 0 {
			d.Fatalf("%s comes off ahead of %s", id, other)
		}
	}
}

func (d *day) compare(a, b domain.PieceID) int {
	return cmp.Or(cmp.Compare(min(len(d.made[b]), 1), min(len(d.made[a]), 1)), cmp.Compare(d.rank[a], d.rank[b]))
}

func (d *day) pin() {
	l := pick(d, slices.DeleteFunc(d.Plan().Layouts, domain.Layout.Frozen)...)
	d.try(func(s *domain.State) ([]domain.Event, error) {
		if l.Pinned {
			return s.Unpin(l.Stock)
		}
		return s.Pin(l.Stock, 0)
	})
}

func (d *day) finish() {
	id := d.layout(domain.StatusStarted).Stock
	d.try(func(s *domain.State) ([]domain.Event, error) { return s.Finish(id) })
}

func (d *day) defect() {
	if l := d.anyLayout(); len(l.Placements) > 0 && !l.Placements[0].Z.Set { // a vehicle takes none
		spot := shoptest.Inside(pick(d, l.Placements...))
		spot.X, spot.Y = max(spot.X-spot.Width, 0), max(spot.Y-spot.Height, 0) // an outline's origin may be on the sheet's edge
		d.try(func(s *domain.State) ([]domain.Event, error) {
			events, _, err := s.ReportDefect(l.Stock, spot)
			return events, err
		})
	}
}

func (d *day) breakage() {
	id := pick(d, slices.Sorted(maps.Keys(d.made))...)
	if d.try(func(s *domain.State) ([]domain.Event, error) { return s.ReportBreakage(id) }) {
		if d.broken[id] = d.made[id][len(d.made[id])-1]; !d.cancelled[id] {
			d.toMake[id] = true
		}
	}
}

func (d *day) scrap() {
	id := d.anyLayout().Stock
	if d.try(func(s *domain.State) ([]domain.Event, error) { return s.Scrap(id) }) {
		d.thaw(id)
	}
}

func (d *day) release() {
	id := d.layout(domain.StatusStarted).Stock
	if d.try(func(s *domain.State) ([]domain.Event, error) { return s.Release(id) }) {
		d.thaw(id)
	}
}

func (d *day) thaw(id domain.StockID) {
	for _, p := range d.frozen[id].Placements {
		made := d.made[p.Piece]
		if made[len(made)-1] == id && d.broken[p.Piece] != id && !d.cancelled[p.Piece] {
			d.toMake[p.Piece] = true
		}
		d.made[p.Piece] = slices.DeleteFunc(made, func(other domain.StockID) bool { return other == id })
	}
	delete(d.frozen, id)
}

func (d *day) cancel() {
	n := d.rand.IntN(len(d.orders))
	if d.try(func(s *domain.State) ([]domain.Event, error) {
		return s.CancelOrder(domain.OrderID(fmt.Sprint("O", n)))
	}) {
		for _, id := range d.orders[n] {
			delete(d.toMake, id)
			d.cancelled[id] = true
		}
	}
}

func (d *day) change() {
	id := domain.OrderID(fmt.Sprint("O", d.rand.IntN(len(d.orders))))
	d.try(func(s *domain.State) ([]domain.Event, error) {
		return s.ChangeOrder(id, new(d.date()), new(pick(d, true, false)))
	})
}

func (d *day) reschedule() {
	var stock []domain.Stock
	d.Read(func(s *domain.State) { stock = s.Situation("9999-01-01").Job.Stock })
	d.try(func(s *domain.State) ([]domain.Event, error) {
		return s.RescheduleStock(pick(d, stock...).ID, d.date())
	})
}

func (d *day) reorder() {
	name := pick(d, "a", "b", "c")
	ids := slices.DeleteFunc(slices.Sorted(maps.Keys(d.toMake)), func(id domain.PieceID) bool { return d.stack[id] != name })
	if len(ids) < 2 {
		return
	}
	slices.SortStableFunc(ids, d.compare)
	i, k := d.rand.IntN(len(ids)), d.rand.IntN(len(ids))
	ids[i], ids[k] = ids[k], ids[i]
	d.Do(func(s *domain.State) ([]domain.Event, error) { return s.ReorderStack(name, ids) })
	for _, id := range ids {
		if d.counter++; len(d.made[id]) == 0 {
			d.rank[id] = d.counter
		}
	}
}

func (d *day) runNow(mode domain.Mode) domain.Plan {
	d.Helper()
	if err := d.runner.RunNow(d.Context(), Request{Line: d.ID, Mode: mode, Actor: "tester"}); err != nil {
		d.Fatal(err)
	}
	return d.Plan()
}

func (d *day) run() {
	var before domain.Situation
	d.Read(func(s *domain.State) { before = s.Situation(domain.DateOf(time.Now())) })
	mode, midRun := pick(d, domain.Repair, domain.Repair, domain.Full), pick(d, 0, 0, 1, 3)
	d.midRun = midRun
	plan := d.runNow(mode)
	d.checkPlan(plan)
	if plan.Version > before.Plan.Version {
		d.versions[plan.Version] = plan
	}
	if midRun > 0 {
		return
	}
	if verify.Check(before.Job, before.Plan) == nil && len(before.Retimed) == 0 && d.remakesInOrder(before.Plan) {
		d.checkPinned(before, plan)
	}
	isLost := func(u domain.Unplaced) bool { return u.Reason == domain.ReasonNotFound }
	if again := d.runNow(domain.Repair); again.Version != plan.Version && !slices.ContainsFunc(plan.Unplaced, isLost) {
		d.Fatalf("a repair with nothing to do made version %d", again.Version)
	}
}

// checkPlan holds promise 4, the verifier's word, and then the model's.
func (d *day) checkPlan(plan domain.Plan) {
	d.Helper()
	d.Read(func(s *domain.State) {
		if job, plan := s.Answered(); plan.Version > 0 {
			if err := cmp.Or(job.Validate(), verify.Check(job, plan)); err != nil {
				d.Errorf("version %d: %v", plan.Version, err)
			}
		}
	})
	d.checkDemand(plan)
}

// checkPieces holds promises 2 and 3: stack order, and each piece once.
func (d *day) checkPieces(plan domain.Plan) {
	d.Helper()
	left := maps.Clone(d.toMake)
	for _, l := range slices.DeleteFunc(slices.Clone(plan.Layouts), domain.Layout.Frozen) {
		for _, p := range l.Placements {
			d.comeOff(p.Piece, p.Remake, left)
		}
	}
	for _, u := range plan.Unplaced {
		if !left[u.Piece] || u.Detail == "" || u.Reason == domain.ReasonNotFound {
			d.Fatalf("unplaced: %+v", u)
		}
		delete(left, u.Piece)
	}
	if len(left) > 0 {
		d.Fatalf("neither placed nor unplaced: %v", left)
	}
}

// remakesInOrder is false if a release has put one remake ahead of an earlier one in its stack. The verifier allows that, but a run repairs it.
func (d *day) remakesInOrder(plan domain.Plan) bool {
	last := map[string]domain.PieceID{}
	for _, l := range slices.DeleteFunc(slices.Clone(plan.Layouts), domain.Layout.Frozen) {
		for _, p := range l.Placements {
			if stack := d.stack[p.Piece]; p.Remake && stack != "" {
				if last[stack] != "" && d.compare(p.Piece, last[stack]) < 0 {
					return false
				}
				last[stack] = p.Piece
			}
		}
	}
	return true
}

// checkPinned holds promise 9, after a run that found the plan valid.
func (d *day) checkPinned(before domain.Situation, plan domain.Plan) {
	old := slices.DeleteFunc(before.Plan.Layouts, domain.Layout.Frozen)
	now := slices.DeleteFunc(slices.Clone(plan.Layouts), domain.Layout.Frozen)
	for i, l := range old[:min(len(old), before.Line.LockAhead)] {
		if i >= len(now) || now[i].Stock != l.Stock || !slices.Equal(now[i].Placements, l.Placements) {
			d.Fatalf("the valid, locked layout of %s changed", l.Stock)
		}
	}
	for _, l := range old {
		if l.Pinned && !slices.ContainsFunc(now, func(kept domain.Layout) bool { return kept.Pinned && kept.Stock == l.Stock && kept.SameWork(l) }) {
			d.Fatalf("the valid, pinned layout of %s changed", l.Stock)
		}
	}
}

// checkFrozen holds promise 1.
func (d *day) checkFrozen() {
	same := func(a, b domain.Placement) bool {
		a.Remake = b.Remake
		return a == b
	}
	shown := map[domain.StockID]bool{}
	for _, l := range d.Plan().Layouts {
		was, frozen := d.frozen[l.Stock]
		if shown[l.Stock] = true; frozen != l.Frozen() ||
			frozen && (!slices.EqualFunc(was.Placements, l.Placements, same) || !slices.Equal(was.Cuts, l.Cuts) || !slices.Equal(was.Remnants, l.Remnants)) {
			d.Fatalf("the layout of %s is now %+v, but was started as %+v", l.Stock, l, was)
		}
	}
	for id := range d.toMake {
		for _, unit := range d.made[id] {
			if !shown[unit] {
				d.Fatalf("%s has left the plan, though %s is to be made again", unit, id)
			}
		}
	}
}

// checkReplay holds promise 7.
func (d *day) checkReplay() {
	at := func(m eventstore.Moment) *domain.State {
		state, err := d.Store.At(d.Context(), d.ID, m)
		if err != nil {
			d.Fatal(err)
		}
		return state
	}
	for version, want := range d.versions {
		state := at(eventstore.Moment{Version: version, LogOnly: true})
		if !reflect.DeepEqual(state.Plan(), want) {
			d.Fatalf("version %d replays differently", version)
		}
		if diff := domain.Compare(at(eventstore.Moment{Version: max(version-1, 1)}), state, nil); diff.To != version {
			d.Fatalf("the diff to version %d is %+v", version, diff)
		}
	}
	var live []byte
	d.Read(func(s *domain.State) { live, _ = s.Snapshot() })
	restored, err := domain.Restore(d.ID, live)
	if err != nil {
		d.Fatal(err)
	}
	for _, state := range []*domain.State{at(eventstore.Moment{LogOnly: true}), restored} {
		if got, _ := state.Snapshot(); !bytes.Equal(got, live) || !reflect.DeepEqual(state.Plan(), d.Plan()) {
			d.Fatal("a replayed or restored state differs from the live one")
		}
	}
	if _, err := audit.Run(d.Context(), d.Store, ""); err != nil {
		d.Fatal(err)
	}
}
