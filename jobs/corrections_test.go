package jobs

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner/verify"
)

// TestCorrections plays random days full of mistakes and corrections. A mistake that is
// undone must leave the floor as it was. Whatever else is undone or corrected, however
// late, every run must give a valid plan that agrees with the lists, and the audit must be clean.
func TestCorrections(t *testing.T) {
	t.Parallel()
	for process, begin := range beginnings {
		for _, seed := range seedsWith(hardCorrections[process]) {
			t.Run(fmt.Sprint(process, seed), func(t *testing.T) {
				t.Parallel()
				d := &correctingDay{day: newDay(t, 1000+seed)}
				begin(d.day)
				order, deliver := d.commands[0], d.commands[1]
				d.checkDemand, d.commands = d.checkLists, []func(){
					order, deliver, d.pin, d.change, d.slip, d.slip, d.slip, d.slip, d.slip, d.slip, d.slip, d.mistake, d.mistake, d.mistake, d.mistake,
					d.undoLate, d.undoLate, d.undoLate, d.changeItem, d.changeItem, d.addItem, d.correctStock, d.correctStock, d.deliverAgain,
				}
				for range 80 {
					if d.rand.IntN(4) > 0 {
						d.act()
					} else {
						d.checkPlan(d.runNow(pick(d.day, domain.Repair, domain.Repair, domain.Full)))
					}
				}
				d.checkReplay()
			})
		}
	}
}

// hardCorrections are played too. They bring undos in stacks that a scrap has put out of order, ids of stock
// that are used again, and a locked coil that has become late.
var hardCorrections = map[domain.Process][]uint64{
	domain.Guillotine: {114}, domain.Rectangles: {364, 386, 944}, domain.Shaped: {28, 1020}, domain.Loading: {613}, domain.Slitting: {909, 912, 1023},
}

type correctingDay struct {
	*day
	slips []int64 // the positions of the events that could be undone
}

func rows[T domain.RowValue](d *correctingDay, parent domain.OrderID) []T {
	list, _, err := eventstore.List[T](d.Context(), d.Store, eventstore.Query{Line: d.ID, Parent: string(parent)})
	if err != nil {
		d.Fatal(err)
	}
	return list
}

func (d *correctingDay) pieces() (pieces []domain.PieceProgress) {
	for _, o := range rows[domain.OrderProgress](d, "") {
		pieces = append(pieces, rows[domain.PieceProgress](d, o.ID)...)
	}
	return pieces
}

// someStock returns the id of a unit or of an entry.
func (d *correctingDay) someStock() domain.StockID {
	id := pick(d.day, pick(d.day, rows[domain.UnitProgress](d, "")...).ID, d.anyLayout().Stock)
	return pick(d.day, id, id, domain.StockID(domain.ItemOf(domain.PieceID(id))))
}

func (d *correctingDay) someItem() (domain.PieceProgress, domain.PieceID) {
	p := pick(d.day, d.pieces()...)
	return p, domain.ItemOf(p.ID)[len(p.Order)+1:]
}

// slip does something that can be undone, and notes the position of its event.
func (d *correctingDay) slip() {
	l, started, next := d.anyLayout(), d.layout(domain.StatusStarted).Stock, d.layout(domain.StatusPlanned)
	piece, stock := pick(d.day, l.Placements...), d.someStock()
	p, item := d.someItem()
	start := func(s *domain.State) ([]domain.Event, error) {
		events, err := s.StartAhead(next.Stock, 0)
		if job := s.Situation(domain.DateOf(time.Now())).Job; err == nil {
			err = verify.Layout(job, job.Index(), next)
		}
		return events, err
	}
	finish := func(s *domain.State) ([]domain.Event, error) { return s.Finish(started) }
	before, _ := d.Store.Head(d.Context())
	if d.try(pick[shoptest.Decision](d.day, start, start, start, start, start, finish, finish, finish,
		func(s *domain.State) ([]domain.Event, error) { return s.Scrap(l.Stock) },
		func(s *domain.State) ([]domain.Event, error) { return s.Scrap(stock) },
		func(s *domain.State) ([]domain.Event, error) { return s.ReportBreakage(piece.Piece) },
		func(s *domain.State) ([]domain.Event, error) { return s.ReportBreakage(piece.Piece) },
		func(s *domain.State) ([]domain.Event, error) { return s.CancelOrder(p.Order) },
		func(s *domain.State) ([]domain.Event, error) { return s.CancelItems(p.Order, []domain.PieceID{item}) },
		func(s *domain.State) ([]domain.Event, error) { return s.RemoveStock(stock) },
		func(s *domain.State) ([]domain.Event, error) {
			events, _, err := s.ReportDefect(l.Stock, shoptest.Rect(d.rand.IntN(3000), d.rand.IntN(2000), 5, 5))
			return events, err
		},
	)) {
		d.slips = append(d.slips, before+1)
	}
}

func (d *correctingDay) undo(position int64) error {
	record, err := d.Store.Record(d.Context(), d.ID, position)
	if err != nil {
		d.Fatal(err)
	}
	if err = d.Try(func(s *domain.State) ([]domain.Event, error) { return s.Undo(record) }); err != nil && domain.CodeOf(err) != domain.Conflict {
		d.Fatal(err)
	}
	return err
}

func (d *correctingDay) undoLate() {
	if len(d.slips) > 0 {
		_ = d.undo(pick(d.day, d.slips[max(len(d.slips)-5, 0):]...)) // later events may stand in its way
	}
}

// floor is what a shop can see, apart from the plan.
type floor struct {
	Units   map[domain.StockID]string
	Pieces  map[domain.PieceID]string
	Orders  map[domain.OrderID]domain.Status
	Started []domain.Layout
}

func (d *correctingDay) floor() floor {
	f := floor{map[domain.StockID]string{}, map[domain.PieceID]string{}, map[domain.OrderID]domain.Status{}, nil}
	unlimited := map[domain.PieceID]bool{}
	units := rows[domain.UnitProgress](d, "")
	for _, u := range units {
		unlimited[domain.PieceID(u.ID)] = u.Unlimited
	}
	for _, u := range units {
		// An unlimited entry gives out units as plans need them.
		if !unlimited[domain.ItemOf(domain.PieceID(u.ID))] || u.Unlimited || u.State != domain.StatusAvailable {
			f.Units[u.ID] = fmt.Sprint(u.State, u.Defects)
		}
	}
	for _, p := range d.pieces() {
		if slices.Contains([]domain.Status{domain.StatusPlanned, domain.StatusUnplaced}, p.State) {
			p.State, p.Stock = domain.StatusWaiting, ""
		}
		if p.AreaProgress != nil { // whether more is wanted within its range depends on the plan
			f.Pieces[p.ID] = fmt.Sprint(p.Breakages, p.Delivered, p.State == domain.StatusCancelled)
			continue
		}
		f.Pieces[p.ID] = fmt.Sprint(p.State, p.Stock, p.Breakages, p.Sequence)
	}
	for _, o := range rows[domain.OrderProgress](d, "") {
		if d.Plan().Process != domain.Slitting {
			f.Orders[o.ID] = o.State
		}
	}
	d.Read(func(s *domain.State) { f.Started = s.Started() })
	return f
}

func (d *correctingDay) next() (next domain.Next, needsRepair bool) {
	d.Read(func(s *domain.State) { next, _ = s.Next(); needsRepair = s.NeedsRepair() })
	return next, needsRepair
}

// mistake makes a slip and takes it back, perhaps only after a repair.
func (d *correctingDay) mistake() {
	floor, plan, slips := d.floor(), d.Plan(), len(d.slips)
	next, wasDisturbed := d.next()
	if d.slip(); len(d.slips) == slips {
		return
	}
	position, repaired := d.slips[slips], d.rand.IntN(2) == 0
	record, _ := d.Store.Record(d.Context(), d.ID, position)
	if repaired {
		d.runNow(domain.Repair)
	}
	if err := d.undo(position); err != nil {
		d.Fatalf("%s: %v", record.Type, err)
	}
	if diff := cmp.Diff(floor, d.floor()); diff != "" {
		d.Fatalf("%s and its undo changed the floor: %s", record.Type, diff)
	}
	if now, _ := d.next(); !repaired && !wasDisturbed {
		if diff := cmp.Diff(plan, d.Plan()) + cmp.Diff(next, now); diff != "" {
			d.Fatalf("%s and its undo changed the plan: %s", record.Type, diff)
		}
	}
	if d.undo(position) == nil {
		d.Fatalf("%s was undone twice", record.Type)
	}
}

func (d *correctingDay) changeItem() {
	p, item := d.someItem()
	to := domain.Item{
		Label: fmt.Sprint(d.rand.IntN(9)), Width: p.Width + shoptest.MM(pick(d.day, -1, 1, 200)), Quantity: domain.Count(1 + d.rand.IntN(5)),
		Material: pick(d.day, "", "grey"), Stack: pick(d.day, "", "a", "b"), Sequence: new(d.rand.IntN(9)), Rush: pick(d.day, nil, new(true)),
		Area: float64(2000 + d.rand.IntN(20_000)), Tolerance: 15,
	}
	fields := pick(d.day, []string{"label"}, []string{"width"}, []string{"quantity"}, []string{"quantity", "width"}, []string{"material"},
		[]string{"stack"}, []string{"sequence"}, []string{"rush"})
	if p.AreaProgress != nil && d.rand.IntN(2) == 0 {
		fields = []string{"area", "tolerance"}
	}
	d.try(func(s *domain.State) ([]domain.Event, error) {
		return s.ChangeItem(p.Order, item, domain.Patch[domain.Item]{Fields: fields, To: to})
	})
}

// addItem adds a copy of one of the line's pieces to an order.
func (d *correctingDay) addItem() {
	p, _ := d.someItem()
	d.counter++
	d.try(func(s *domain.State) ([]domain.Event, error) {
		item := pick(d.day, s.Situation("2000-01-01").Job.Items...)
		item.ID, item.Broken, item.Rejected = domain.PieceID(fmt.Sprint("more", d.counter)), 0, nil
		return s.AddItems(p.Order, []domain.Item{item})
	})
}

func (d *correctingDay) correctStock() {
	id, unit := d.someStock(), pick(d.day, rows[domain.UnitProgress](d, "")...)
	to := domain.Stock{
		Width: unit.Width + shoptest.MM(pick(d.day, -5, 0, 300)), Material: pick(d.day, "", "grey"), Quantity: domain.Count(1 + d.rand.IntN(8)),
		Reserve: pick(d.day, true, false), Unlimited: pick(d.day, true, false), Available: d.date(),
	}
	fields := pick(d.day, []string{"width"}, []string{"material"}, []string{"quantity"}, []string{"reserve"}, []string{"unlimited"}, []string{"available"}, []string{"defects"})
	if fields[0] != "unlimited" {
		to.Unlimited = false
	} else {
		to.Quantity = 0
	}
	d.try(func(s *domain.State) ([]domain.Event, error) {
		return s.CorrectStock(id, domain.Patch[domain.Stock]{Fields: fields, To: to})
	})
}

// deliverAgain uses the id of some stock for another delivery, which is admitted if it was removed.
func (d *correctingDay) deliverAgain() {
	removed, _, _ := eventstore.List[domain.UnitProgress](d.Context(), d.Store, eventstore.Query{Line: d.ID, State: "removed"})
	stock := pick(d.day, removed...).Stock
	stock.ID, stock.Quantity, stock.Taken = domain.StockID(domain.ItemOf(domain.PieceID(stock.ID))), domain.Count(d.rand.IntN(4)), 0
	stock.Unlimited = stock.Quantity == 0
	d.try(func(s *domain.State) ([]domain.Event, error) { return s.ReceiveStock([]domain.Stock{stock}) })
}

// checkLists holds that, after a run, each piece's row says what the plan does with it.
func (d *correctingDay) checkLists(plan domain.Plan) {
	d.Helper()
	want := map[domain.PieceID]string{}
	for _, l := range plan.Layouts {
		for _, p := range l.Placements {
			if !l.Frozen() {
				want[p.Piece] = "planned " + string(l.Stock)
			}
		}
	}
	for _, u := range plan.Unplaced {
		want[u.Piece] = "unplaced "
	}
	for _, p := range d.pieces() {
		isToCome := slices.Contains([]domain.Status{domain.StatusWaiting, domain.StatusPlanned, domain.StatusUnplaced}, p.State)
		if got := string(p.State) + " " + string(p.Stock); p.AreaProgress == nil && (isToCome || want[p.ID] != "") && got != want[p.ID] {
			d.Fatalf("%s is %s, but the plan has it %q", p.ID, got, want[p.ID])
		}
	}
}
