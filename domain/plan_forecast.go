package domain

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/cutplan/cutplan/internal/view/flow"
)

// Forecast says when the work that is not yet cut will be done. It follows from the plan and the clock, and is never stored.
type Forecast struct {
	Layouts []LayoutForecast `json:"layouts"`
	// Orders holds the open orders, as they were placed.
	Orders []OrderForecast `json:"orders"`
}

// LayoutForecast is when a layout is cut. A change of material comes first, and counts toward it.
type LayoutForecast struct {
	Stock    StockID   `json:"stock"`
	Machine  *string   `json:"machine"` // nil on a line that names none
	Material string    `json:"material,omitzero"`
	Start    time.Time `json:"start"`
	End      time.Time `json:"end"`
}

// OrderForecast is when an order is ready. Due is the earliest date of its pieces that are not yet cut.
type OrderForecast struct {
	ID  OrderID `json:"id"`
	Due *Date   `json:"due"`
	// Start is that of its first layout that is not yet cut. Ready is nil if a piece has no place in the plan.
	Start    time.Time  `json:"start,omitzero"`
	Ready    *time.Time `json:"ready"`
	LateDays int        `json:"late_days"`
}

// Forecast returns the forecast for work that goes on from some moment. It is a [Conflict] if the line has no times.
func (s *State) Forecast(from time.Time) (Forecast, error) {
	if !flow.HasTimes(s.line.Rules) {
		return Forecast{}, Errorf(Conflict, "line %s has no times; set layout_time, or another of the rules that say how long work takes", s.id)
	}
	c := s.course(s.shop(s.line.StartAt(from)))
	times, f, orders := c.Times(c.steps), Forecast{[]LayoutForecast{}, []OrderForecast{}}, map[OrderID]*OrderForecast{}
	for _, o := range slices.SortedFunc(maps.Values(s.open), byRank) {
		f.Orders = append(f.Orders, OrderForecast{ID: o.ID, Due: o.firstDue()})
	}
	for i, o := range f.Orders {
		orders[o.ID] = &f.Orders[i]
	}
	for i, l := range c.layouts {
		if l.State == StatusCut {
			continue
		}
		own := &LayoutForecast{Stock: l.Stock, Material: s.units[l.Stock].Material, End: c.Clock.End(times.Ends[i])}
		if own.Start = c.Clock.Begin(times.Begins[i]); own.End.Before(own.Start) { // it takes no time
			own.End = own.Start
		}
		if times.Machines != nil {
			own.Machine = &times.Machines[i]
		}
		f.Layouts = append(f.Layouts, *own)
		for _, share := range c.steps[i].Shares {
			if o := orders[c.Order(share.Group)]; o != nil && (o.Ready == nil || own.End.After(*o.Ready)) {
				if o.Start, o.Ready = cmp.Or(o.Start, own.Start), &own.End; times.Late != nil {
					o.LateDays = times.Late[share.Group]
				}
			}
		}
	}
	for i, o := range f.Orders {
		if slices.ContainsFunc(s.open[o.ID].Pieces, func(p *piece) bool { return p.Status == StatusWaiting || p.Status == StatusUnplaced }) {
			f.Orders[i].Ready = nil
		}
	}
	return f, nil
}

func (o *order) firstDue() (first *Date) {
	for _, p := range o.Pieces {
		if due := cmp.Or(o.Items[p.Item].Due, o.Due); due != "" && p.isOpen() && (first == nil || due < *first) {
			first = new(due)
		}
	}
	return first
}

// ReadyDate returns the earliest day on which the plan of a [State.Quote] could be cut, with no order getting later. Stock that the line
// lacks is taken to come at once. It is empty if the line has no times, or the plan leaves something out.
func (s *State) ReadyDate(quote Job, plan Plan, now time.Time) Date {
	if !flow.HasTimes(s.line.Rules) || len(plan.Unplaced) > 0 || len(plan.Layouts) == 0 {
		return ""
	}
	quote.Items, quote.Stock = slices.Clone(quote.Items), slices.Clone(quote.Stock)
	for i := range quote.Items {
		quote.Items[i].Order, quote.Items[i].Due, quote.Items[i].Rush = "~quote", "", nil
	}
	supplies, layouts := s.Supplies(quote, plan), slices.Clone(plan.Layouts)
	for i := range layouts {
		layouts[i].Machine = ""
	}
	for i, st := range quote.Stock {
		quote.Stock[i].Available = supplies[st.Material].From
	}
	c := s.course(s.shop(s.line.StartAt(now)))
	held := len(c.steps) - len(s.plan.Planned) + len(s.heldFront())
	for _, step := range c.steps {
		if !step.Exempt {
			step.Machine = ""
		}
	}
	return c.Earliest(c.steps, c.StepsIn(quote.Index(), layouts), held)
}
