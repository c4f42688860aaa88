package verify

import (
	"strings"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/view/flow"
)

// newOrders has order X on both plates, with two pieces and an area of 2400, and order Y on the first, with two and 1900.
func newOrders() *example {
	e := newExample()
	for i, order := range []domain.OrderID{"X", "Y", "Y", "X"} {
		e.job.Items[i].Order = order
	}
	return e
}

func TestLimitsOnOpenWork(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*example)
		broken string
	}{
		"two orders":  {func(e *example) { e.job.Rules.MaxOpenOrders = 2 }, ""},
		"one order":   {func(e *example) { e.job.Rules.MaxOpenOrders = 1 }, "max_open_orders"},
		"four pieces": {func(e *example) { e.job.Rules.MaxOpenPieces = 4 }, ""},
		"three":       {func(e *example) { e.job.Rules.MaxOpenPieces = 3 }, "max_open_pieces"},
		"their area":  {func(e *example) { e.job.Rules.MaxOpenArea = domain.Given(4300.0) }, ""},
		"less":        {func(e *example) { e.job.Rules.MaxOpenArea = domain.Given(4299.0) }, "max_open_area"},
		"one stack":   {func(e *example) { e.job.Rules.MaxOpenStacks, e.job.Items[2].Stack = 1, "t" }, "max_open_stacks"},
		"pinned":      {func(e *example) { e.job.Rules.MaxOpenOrders, e.first.Pinned = 1, true }, ""},
		"rush": {func(e *example) {
			e.job.Rules.MaxOpenOrders, e.job.Items[1].Rush, e.job.Items[2].Rush = 1, new(true), new(true)
		}, ""},
		"alone": {func(e *example) { e.job.Rules.MaxOpenPieces, e.job.Items[1].Order, e.job.Items[2].Order = 1, "X", "X" }, ""},
	} {
		e := newOrders()
		c.change(e)
		if err := e.check(); (err == nil) != (c.broken == "") || err != nil && !strings.Contains(err.Error(), c.broken) {
			t.Errorf("%s: got %v, want %q broken", name, err, c.broken)
		}
		if shop := flow.New(e.job, e.job.Index()); (len(shop.Room(shop.Steps(e.plan.Layouts), nil).Overfull) == 0) != (c.broken == "") {
			t.Errorf("%s: the planner's own count does not agree", name)
		}
	}
}

// Both plates together take 5 hours: 1 each, and half an hour for each of the six cuts. Order X ends last, and is due on the day of the start.
func TestLatenessFollowsTheCalendar(t *testing.T) {
	night := &job.Week{Sat: []string{"00:00-05:00"}, Sun: []string{"00:00-05:00"}, Tue: []string{"06:00-08:00", "09:00-24:00"}}
	for name, c := range map[string]struct {
		start    string
		calendar *job.Calendar
		days     int
	}{
		"work that ends at midnight":    {"2027-03-27T19:00:00Z", nil, 0},
		"a second later":                {"2027-03-27T19:00:01Z", nil, 1},
		"the day ends in its zone":      {"2027-03-27T19:00:00Z", &job.Calendar{Zone: "Europe/Warsaw"}, 1},
		"a shift of five hours":         {"2027-03-27T00:00:00+01:00", &job.Calendar{Zone: "Europe/Warsaw", Week: night}, 0},
		"it has four in spring":         {"2027-03-28T00:00:00+01:00", &job.Calendar{Zone: "Europe/Warsaw", Week: night}, 2},
		"and six in autumn":             {"2027-10-31T01:00:00+02:00", &job.Calendar{Zone: "Europe/Warsaw", Week: night}, 0},
		"a closed day puts the end off": {"2027-03-28T00:00:00+01:00", &job.Calendar{Zone: "Europe/Warsaw", Week: night, Closed: []domain.Date{"2027-03-30"}}, 6},
	} {
		e := newOrders()
		e.job.Start, _ = time.Parse(time.RFC3339, c.start)
		e.job.Calendar, e.job.Rules.LayoutTime, e.job.Rules.CutTime, e.job.Items[3].Due = c.calendar, 3600, 1800, domain.Date(c.start[:10])
		e.plan.Totals = flow.Totals(e.job, e.job.Index(), e.plan)
		if got, want := *e.plan.Totals.Timing, (job.Timing{Seconds: 5 * 3600, LateOrders: min(c.days, 1), LateDays: c.days}); got != want || Check(e.job, e.plan) != nil {
			t.Errorf("%s: got %+v, want %+v: %v", name, got, want, Check(e.job, e.plan))
		}
	}
}

func TestFalseFiguresOfRoomAndTimeAreRefused(t *testing.T) {
	for name, spoil := range map[string]func(*domain.Totals){
		"open_orders": func(t *domain.Totals) { t.OpenOrders-- }, "open_stacks": func(t *domain.Totals) { t.OpenStacks++ },
		"setups": func(t *domain.Totals) { t.Setups++ }, "seconds": func(t *domain.Totals) { t.Seconds-- },
		"late_orders": func(t *domain.Totals) { t.LateOrders++ }, "late_days": func(t *domain.Totals) { t.LateDays++ },
	} {
		e := newOrders()
		e.job.Start, e.job.Rules.PieceTime = time.Unix(1e9, 0), 5
		e.plan.Totals = flow.Totals(e.job, e.job.Index(), e.plan)
		if spoil(&e.plan.Totals); Check(e.job, e.plan) == nil || !strings.Contains(Check(e.job, e.plan).Error(), "totals."+name) {
			t.Errorf("%s: got %v", name, Check(e.job, e.plan))
		}
	}
}
