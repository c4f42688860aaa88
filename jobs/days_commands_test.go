package jobs

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

type (
	decision = shoptest.Decision
	events   = []domain.Event
)

// command is one way to change a line.
type command struct {
	weight int
	// draw chooses its arguments.
	draw     func(*day, view) decision
	undoable bool
	// restacks says that it may change the order of a stack.
	restacks bool
}

// commands has a row for each method of the state that decides events, under that method's name.
var commands = map[string]command{
	"Define":      {weight: 3, draw: (*day).define},
	"Archive":     {weight: 1, draw: (*day).archive},
	"NoteRestore": {weight: 1, draw: (*day).noteRestore},
	"Import":      {weight: 1, draw: (*day).importJob},
	"Undo":        {weight: 12, draw: (*day).undo},

	"PlaceOrder":   {weight: 4, draw: (*day).placeOrder},
	"ChangeOrder":  {weight: 2, draw: (*day).changeOrder},
	"AddItems":     {weight: 1, draw: (*day).addItems},
	"ChangeItem":   {weight: 4, draw: (*day).changeItem, restacks: true},
	"Replace":      {weight: 1, draw: (*day).replace, restacks: true},
	"Extend":       {weight: 1, draw: (*day).extend},
	"ReorderStack": {weight: 2, draw: (*day).reorderStack, restacks: true},
	"CancelOrder":  {weight: 2, draw: (*day).cancelOrder, undoable: true},
	"CancelItems":  {weight: 2, draw: (*day).cancelItems, undoable: true},

	"ReceiveStock":    {weight: 4, draw: (*day).receiveStock},
	"RescheduleStock": {weight: 1, draw: (*day).rescheduleStock},
	"CorrectStock":    {weight: 3, draw: (*day).correctStock},
	"WithdrawDefect":  {weight: 1, draw: (*day).withdrawDefect},
	"ReportDefect":    {weight: 4, draw: (*day).reportDefect, undoable: true},
	"RemoveStock":     {weight: 2, draw: (*day).removeStock, undoable: true},
	"Scrap":           {weight: 4, draw: (*day).scrap, undoable: true},

	"Pin":              {weight: 4, draw: (*day).pin},
	"RememberMappings": {weight: 1, draw: (*day).remember},
	"PinAll":           {weight: 1, draw: (*day).pinAll},
	"Unpin":            {weight: 1, draw: (*day).unpin},
	"Release":          {weight: 2, draw: (*day).release},
	"Start":            {weight: 12, draw: (*day).start, undoable: true},
	"StartAhead":       {weight: 3, draw: (*day).startAhead, undoable: true},
	"StartBook":        {weight: 5, draw: (*day).startBook, undoable: true},
	"Finish":           {weight: 8, draw: (*day).finish, undoable: true},
	"FinishBook":       {weight: 2, draw: (*day).finishBook, undoable: true},
	"FinishStoring":    {weight: 3, draw: (*day).finishStoring, undoable: true},
	"ReportBreakage":   {weight: 4, draw: (*day).reportBreakage, undoable: true},
	"ReportBreakageAs": {weight: 3, draw: (*day).reportBreakageAs, undoable: true},
	"Edit":             {weight: 8, draw: (*day).edit, undoable: true},
}

func (d *day) define(v view) decision {
	l := v.Line
	l.LockAhead, l.MaxStarted, l.HorizonDays = pick(d, 0, 0, 1, 2), pick(d, 1, 3), pick(d, nil, new(7))
	if d.rand.IntN(3) == 0 {
		l.Rules, l.Calendar = d.someRules(), pick(d, nil, &job.Calendar{Zone: "UTC", Week: &job.Week{Mon: []string{"06:00-22:00"}, Thu: []string{"00:00-24:00"}}})
	}
	if l.Process == domain.Nesting || l.Process == domain.Rectangles {
		l.Cutter.Tabs = l.LockAhead
	}
	return func(s *domain.State) (events, error) { return s.Define(l) }
}

func (d *day) archive(view) decision {
	return func(s *domain.State) (events, error) {
		if len(s.Runs()) > 0 {
			return nil, domain.Errorf(domain.Conflict, "it would cancel the run that is being tested")
		}
		return s.Archive()
	}
}

func (d *day) noteRestore(v view) decision {
	lostUpTo := v.Plan.Version + domain.Version(d.rand.IntN(3))
	return func(s *domain.State) (events, error) { return s.NoteRestore(lostUpTo), nil }
}

func (d *day) importJob(view) decision {
	job, order := domain.Job{Stock: d.stock(d)}, d.newOrder()
	return func(s *domain.State) (events, error) { return s.Import(job, []domain.Order{order}, nil) }
}

var inTheWay = regexp.MustCompile(`because of event (\d+)`)

// undo takes back an event: most often a late one. A refusal must name a later event.
func (d *day) undo(view) decision {
	position := d.undoNext
	if d.undoNext = 0; position == 0 {
		position = pick(d, d.undoable[max(len(d.undoable)-pick(d, 1, 3, 6, 1000), 0):]...)
	}
	record, err := d.Store.Record(d.Context(), d.ID, position)
	return func(s *domain.State) (events, error) {
		if err != nil {
			return nil, err
		}
		events, err := s.Undo(record)
		if err != nil {
			var later int64
			if m := inTheWay.FindStringSubmatch(err.Error()); m != nil {
				later, _ = strconv.ParseInt(m[1], 10, 64)
			}
			if later <= position {
				d.Errorf("the undo of %s was refused with no later event: %v", record.Type, err)
			}
		}
		return events, err
	}
}

func (d *day) newOrder() domain.Order {
	d.counter++
	return domain.Order{ID: domain.OrderID(fmt.Sprint("O", d.counter)), Due: d.date(), Rush: d.rand.IntN(6) == 0, Items: d.items(d)}
}

func (d *day) placeOrder(view) decision {
	order := d.newOrder()
	return func(s *domain.State) (events, error) { return s.PlaceOrder(order) }
}

func (d *day) changeOrder(v view) decision {
	id, due, rush := pick(d, v.orders...).ID, d.date(), pick(d, true, false)
	return func(s *domain.State) (events, error) { return s.ChangeOrder(id, &due, &rush) }
}

func (d *day) addItems(v view) decision {
	d.counter++
	id, item := pick(d, v.orders...).ID, d.items(d)[0]
	item.ID = domain.PieceID(fmt.Sprint("more", d.counter))
	return func(s *domain.State) (events, error) { return s.AddItems(id, []domain.Item{item}) }
}

func (d *day) extend(v view) decision {
	order := d.newOrder()
	order.ID = pick(d, v.orders...).ID
	return func(s *domain.State) (events, error) { return s.Extend(domain.Job{}, []domain.Order{order}, nil) }
}

func (d *day) changeItem(v view) decision {
	p := pick(d, v.pieces...)
	to := domain.Item{
		Label: fmt.Sprint(d.rand.IntN(9)), Width: p.Width + shoptest.MM(pick(d, -1, 1, 200)), Quantity: domain.Count(1 + d.rand.IntN(5)),
		Material: pick(d, "", "grey"), Stack: pick(d, "", "a", "b"), Sequence: new(d.rand.IntN(9)), Rush: pick(d, nil, new(true)),
		Area: float64(2000 + d.rand.IntN(20_000)), Tolerance: 15, Match: pick(d, nil, d.ordered[domain.ItemOf(pick(d, v.pieces...).ID)].Match),
	}
	fields := pick(d, []string{"label"}, []string{"width"}, []string{"quantity"}, []string{"quantity", "width"}, []string{"material"},
		[]string{"stack"}, []string{"sequence"}, []string{"rush"}, []string{"match"})
	if p.AreaProgress != nil && d.rand.IntN(2) == 0 {
		fields = []string{"area", "tolerance"}
	}
	return func(s *domain.State) (events, error) {
		return s.ChangeItem(p.Order, domain.ItemOf(p.ID), domain.Patch[domain.Item]{Fields: fields, To: to})
	}
}

// replace gives an order again, with one item left out and another moved to the front.
func (d *day) replace(v view) decision {
	order := domain.Order{ID: pick(d, v.orders...).ID}
	d.Read(func(s *domain.State) {
		items, _ := s.Items(order.ID)
		left, first := d.rand.IntN(len(items)), d.rand.IntN(len(items))
		items[0], items[first] = items[first], items[0]
		for _, it := range slices.Delete(items, left, left+1) {
			order.Items = append(order.Items, it.Item)
		}
	})
	return func(s *domain.State) (events, error) { return s.Replace(domain.Job{}, []domain.Order{order}, nil) }
}

func (d *day) reorderStack(view) decision {
	name, i, k := pick(d, "a", "b", "c"), d.rand.IntN(1000), d.rand.IntN(1000)
	return func(s *domain.State) (events, error) {
		ids, _ := s.Stack(name)
		if n := len(ids); n > 0 {
			ids[i%n], ids[k%n] = ids[k%n], ids[i%n]
		}
		return s.ReorderStack(name, ids)
	}
}

func (d *day) cancelOrder(v view) decision {
	id := pick(d, v.orders...).ID
	return func(s *domain.State) (events, error) { return s.CancelOrder(id) }
}

func (d *day) cancelItems(v view) decision {
	p := pick(d, v.pieces...)
	return func(s *domain.State) (events, error) {
		return s.CancelItems(p.Order, []domain.PieceID{domain.ItemOf(p.ID)})
	}
}

// receiveStock now and then uses the id of removed stock again.
func (d *day) receiveStock(v view) decision {
	stock := d.stock(d)
	removed := slices.DeleteFunc(slices.Clone(v.units), func(u domain.UnitProgress) bool { return u.State != domain.StatusRemoved })
	if len(removed) > 0 && d.rand.IntN(2) == 0 {
		stock[0].ID = entryOf(pick(d, removed...).ID)
	}
	return func(s *domain.State) (events, error) { return s.ReceiveStock(stock) }
}

func entryOf(id domain.StockID) domain.StockID {
	return domain.StockID(domain.ItemOf(domain.PieceID(id)))
}

// someStock returns the id of a unit, most often one in the plan, or of an entry.
func (d *day) someStock(v view) domain.StockID {
	id := pick(d, pick(d, v.units...).ID, pick(d, v.Plan.Layouts...).Stock, pick(d, v.Plan.Layouts...).Stock)
	return pick(d, id, id, id, entryOf(id))
}

func (d *day) rescheduleStock(v view) decision {
	id, date := d.someStock(v), d.date()
	return func(s *domain.State) (events, error) { return s.RescheduleStock(id, date) }
}

func (d *day) correctStock(v view) decision {
	id, field := d.someStock(v), pick(d, "width", "material", "quantity", "reserve", "unlimited", "available", "defects", "outline")
	to := domain.Stock{
		Width: pick(d, v.units...).Width + shoptest.MM(pick(d, -5, 0, 300)), Material: pick(d, "", "grey"),
		Reserve: pick(d, true, false), Available: d.date(), Quantity: domain.Count(1 + d.rand.IntN(8)),
	}
	if field == "outline" {
		to.Width, to.Outline = 0, pick(d, nil, shoptest.Points(0, 0, 3000, 0, 3000, 900, 1500, 900, 1500, 2000, 0, 2000))
	}
	if field == "unlimited" {
		to.Quantity, to.Unlimited = 0, pick(d, true, false)
	}
	return func(s *domain.State) (events, error) {
		return s.CorrectStock(id, domain.Patch[domain.Stock]{Fields: []string{field}, To: to})
	}
}

func (d *day) reportDefect(v view) decision {
	l, spot := pick(d, v.Plan.Layouts...), shoptest.Rect(d.rand.IntN(3000), d.rand.IntN(2000), 5, 5)
	if len(l.Placements) > 0 && d.rand.IntN(3) > 0 {
		spot = shoptest.Inside(pick(d, l.Placements...))
		spot.X, spot.Y = max(spot.X-spot.Width, 0), max(spot.Y-spot.Height, 0) // an outline's origin may be on the sheet's edge
	}
	id := pick(d, l.Stock, l.Stock, l.Stock, pick(d, v.units...).ID)
	return func(s *domain.State) (events, error) {
		events, _, err := s.ReportDefect(id, spot)
		return events, err
	}
}

func (d *day) withdrawDefect(v view) decision {
	u := pick(d, slices.DeleteFunc(slices.Clone(v.units), func(u domain.UnitProgress) bool { return len(u.Defects) == 0 })...)
	defect := pick(d, u.Defects...).ID
	return func(s *domain.State) (events, error) { return s.WithdrawDefect(u.ID, defect) }
}

func (d *day) removeStock(v view) decision {
	id := d.someStock(v)
	return func(s *domain.State) (events, error) { return s.RemoveStock(id) }
}

func (d *day) scrap(v view) decision {
	id := pick(d, d.someStock(v), d.unitThatIs(v, domain.StatusStarted))
	return func(s *domain.State) (events, error) { return s.Scrap(id) }
}

// unitThatIs returns the unit of a layout in some state: the first of them or, at times, any.
func (d *day) unitThatIs(v view, state domain.Status) domain.StockID {
	layouts := slices.DeleteFunc(slices.Clone(v.Plan.Layouts), func(l domain.Layout) bool { return l.State != state })
	if len(layouts) > 1 && d.rand.IntN(4) > 0 {
		return layouts[0].Stock
	}
	return pick(d, layouts...).Stock
}

func (d *day) pin(v view) decision {
	id := pick(d, planned(v.Plan)...).Stock
	return func(s *domain.State) (events, error) { return s.Pin(id, v.Plan.Version) }
}

func (d *day) remember(view) decision {
	header := pick(d, "Times", "Copies")
	answer := domain.Mapping{Headers: []string{"Length", "Width", header}, Columns: map[string]string{header: pick(d, "quantity", "ignore")}}
	return func(s *domain.State) (events, error) { return s.RememberMappings([]domain.Mapping{answer}), s.InUse() }
}

func (d *day) pinAll(v view) decision {
	var ids []domain.StockID
	for _, l := range planned(v.Plan) {
		if d.rand.IntN(3) == 0 {
			ids = append(ids, l.Stock)
		}
	}
	return func(s *domain.State) (events, error) { return s.PinAll(ids, v.Plan.Version) }
}

func (d *day) unpin(v view) decision {
	id := pick(d, slices.DeleteFunc(planned(v.Plan), func(l domain.Layout) bool { return !l.Pinned })...).Stock
	return func(s *domain.State) (events, error) { return s.Unpin(id) }
}

func (d *day) start(v view) decision {
	id := d.unitThatIs(v, domain.StatusPlanned)
	return func(s *domain.State) (events, error) { return s.Start(id, v.Plan.Version) }
}

func (d *day) startAhead(v view) decision {
	id := pick(d, planned(v.Plan)...).Stock
	return func(s *domain.State) (events, error) { return s.StartAhead(id, 0) }
}

func (d *day) startBook(v view) decision {
	id, ahead := d.unitThatIs(v, domain.StatusPlanned), pick(d, true, false)
	name, isItsNext := pick(d, v.Line.Rules.Machines.Names()...), pick(d, true, false)
	return func(s *domain.State) (events, error) {
		m, _ := s.Machine(name)
		if next, ok := m.Next(); ok && isItsNext {
			id = next.Layout.Stock
		}
		return m.StartBook(id, 0, len(s.Book(id)), ahead)
	}
}

func (d *day) release(v view) decision {
	id := d.unitThatIs(v, domain.StatusStarted)
	return func(s *domain.State) (events, error) { return s.Release(id) }
}

func (d *day) finish(v view) decision {
	id := d.unitThatIs(v, domain.StatusStarted)
	return func(s *domain.State) (events, error) { return s.Finish(id) }
}

func (d *day) finishBook(v view) decision {
	id := d.unitThatIs(v, domain.StatusStarted)
	return func(s *domain.State) (events, error) { return s.FinishBook(id, len(s.Book(id))) }
}

func (d *day) reportBreakage(view) decision {
	id := pick(d, pick(d, d.standing()...).Placements...).Piece
	return func(s *domain.State) (events, error) { return s.ReportBreakage(id) }
}

func (d *day) reportBreakageAs(v view) decision {
	id, b := pick(d, pick(d, d.standing()...).Placements...).Piece, domain.Breakage{Reason: pick(d, "", "dropped"), Waits: d.rand.IntN(4) > 0}
	if matched := slices.DeleteFunc(slices.Clone(v.pieces), func(p domain.PieceProgress) bool { return p.Group == "" || d.made()[p.ID] == 0 }); len(matched) > 0 {
		id, b.Block = pick(d, matched...).ID, d.rand.IntN(3) > 0
	}
	return func(s *domain.State) (events, error) { return s.ReportBreakageAs(id, b) }
}

func (d *day) finishStoring(v view) decision {
	id, first := d.unitThatIs(v, domain.StatusStarted), d.rand.IntN(2)
	return func(s *domain.State) (events, error) {
		var storage []domain.Storage
		for i, remnant := range s.RemnantsOf(s.Book(id)...) {
			storage = append(storage, []domain.Storage{{ID: remnant.ID, Location: "bay"}, {ID: remnant.ID, Keep: new(false)}}[(first+i)%2])
		}
		return s.FinishStoring(id, len(s.Book(id)), storage)
	}
}

// edit moves a layout, takes a piece off one, or puts a piece on one or on a spare unit.
func (d *day) edit(v view) decision {
	l := pick(d, planned(v.Plan)...)
	e, piece := domain.Edit{Stock: l.Stock}, pick(d, pick(d, planned(v.Plan)...).Placements...).Piece
	for _, p := range l.Placements {
		e.Pieces = append(e.Pieces, p.Piece)
	}
	switch d.rand.IntN(4) {
	case 0:
		e.Pieces, e.Before = nil, pick(d, planned(v.Plan)...).Stock
	case 1:
		e.Pieces = e.Pieces[min(len(e.Pieces), 1):]
	case 2:
		e.Pieces = append(e.Pieces, piece)
	default:
		e.Stock, e.Pieces = pick(d, v.units...).ID, []domain.PieceID{piece}
	}
	decided, _, after, err := d.runner.Edit(d.Context(), d.ID, e, v.Plan.Version)
	if i := slices.IndexFunc(after.Layouts, func(l domain.Layout) bool { return l.Stock == e.Stock }); err == nil {
		holds := func(p domain.Placement) bool { return slices.Contains(e.Pieces, p.Piece) }
		if own := after.Layouts[i].Placements; e.Before == "" && (len(own) != len(e.Pieces) || len(slices.DeleteFunc(slices.Clone(own), holds)) > 0) {
			d.Fatalf("%+v gives %v", e, own)
		} else if e.Before != "" && !after.Layouts[i].SameWork(l) {
			d.Fatalf("%+v has changed the layout", e)
		}
	}
	return func(*domain.State) (events, error) { return decided, err }
}
