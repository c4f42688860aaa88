package pages

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/view/drawing"
)

const (
	maxShownForecasts = 100
	// maxShownDays bounds the time axis, and maxAxisLabels the dates on it.
	maxShownDays, maxAxisLabels = 370, 7
)

type forecastView struct {
	// HasTimes is false if the line's rules give no times. There is then no forecast to show.
	HasTimes bool
	End      time.Time
	Late     int
	Days     int64 // the days to show, or 0 for all
	Find     string
	axis
	Materials []materialTint
	Machines  []machineRow
	Orders    []orderRow
	Window    window
	// ShiftEnd is what the form for a shift's work offers, on the line's clock.
	ShiftEnd string
}

// axis places moments, in percent of its width.
type axis struct {
	from, to time.Time
	Now      float64
	Closed   []bar
	Ticks    []tick
}

type bar struct {
	X, Width float64
	Tint     drawing.Colour
	Title    string
}

type tick struct {
	X     float64
	Label string
}

type materialTint struct {
	Name string
	Tint drawing.Colour
}

type machineRow struct {
	Name string
	End  time.Time
	Bars []bar
}

type orderRow struct {
	domain.OrderForecast
	Bar bar
	// DueAt is where on the axis the due day ends. It is 0 if that day is past.
	DueAt float64
}

func (a axis) at(t time.Time) float64 {
	return math.Round(1e4*min(max(float64(t.Sub(a.from))/float64(a.to.Sub(a.from)), 0), 2)) / 100
}

func (a axis) bar(start, end time.Time) bar {
	const thinnest = 0.15
	return bar{X: a.at(start), Width: math.Round(100*max(a.at(end)-a.at(start), thinnest)) / 100}
}

func midnight(day domain.Date, zone *time.Location) time.Time {
	t, _ := time.ParseInLocation(time.DateOnly, string(day), zone)
	return t
}

// axisOf spans whole days, from today to that of the end.
func (p page) axisOf(now, end time.Time, days int, calendar *job.Calendar) axis {
	today := domain.DateOf(now.In(p.zone))
	days = min(cmp.Or(days, max(domain.DateOf(end.In(p.zone)).Day()-today.Day(), 0)+1), maxShownDays)
	a := axis{from: midnight(today, p.zone), to: midnight(today.PlusDays(days), p.zone)}
	a.Now = a.at(now)
	closed := a.from
	openAt := func(t time.Time) {
		if t.After(closed) {
			a.Closed = append(a.Closed, a.bar(closed, t))
		}
	}
	for n := range days {
		own := tick{X: a.at(midnight(today.PlusDays(n), p.zone))}
		if n%((days-1)/maxAxisLabels+1) == 0 {
			own.Label = p.Date(today.PlusDays(n))
		}
		a.Ticks = append(a.Ticks, own)
		for _, shift := range slices.SortedFunc(slices.Values(calendar.Shifts(today.PlusDays(n))), func(a, b [2]time.Time) int { return a[0].Compare(b[0]) }) {
			openAt(shift[0])
			closed = shift[1]
		}
	}
	openAt(a.to)
	for hour := 3; days == 1 && hour < 24; hour += 3 {
		t := a.from.Add(time.Duration(hour) * time.Hour)
		a.Ticks = append(a.Ticks, tick{a.at(t), t.Format("15:04")})
	}
	return a
}

func (s *site) forecastPage(c echo.Context) error {
	q, now := request.QueryOf(c), time.Now()
	v := forecastView{Days: q.Whole("days", 0, 0, maxShownDays), Find: q.Get("find")}
	var f domain.Forecast
	var calendar *job.Calendar
	p, err := s.linePage(c, "forecast", "Forecast", func(state *domain.State) {
		var timeless error
		f, timeless = state.Forecast(now)
		v.HasTimes, calendar = timeless == nil, state.Line().Calendar
	})
	if err := cmp.Or(err, q.Err()); err != nil {
		return err
	}
	for _, l := range f.Layouts {
		if l.End.After(v.End) {
			v.End = l.End
		}
	}
	v.axis, v.ShiftEnd = p.axisOf(now, cmp.Or(v.End, now), int(v.Days), calendar), shiftEnd(now, calendar).In(p.zone).Format("2006-01-02T15:04")
	v.addMachines(p, f.Layouts)
	for _, o := range f.Orders {
		v.Late += min(o.LateDays, 1)
	}
	orders := slices.DeleteFunc(f.Orders, func(o domain.OrderForecast) bool {
		return !strings.Contains(strings.ToLower(string(o.ID)), strings.ToLower(v.Find))
	})
	slices.SortStableFunc(orders, func(a, b domain.OrderForecast) int {
		return cmp.Or(b.LateDays-a.LateDays, cmp.Or(a.Ready, &time.Time{}).Compare(*cmp.Or(b.Ready, &time.Time{})))
	})
	orders, v.Window = windowOf(c, "from", orders, maxShownForecasts)
	for _, o := range orders {
		row := orderRow{OrderForecast: o}
		if o.Ready != nil {
			row.Bar = v.bar(o.Start, *o.Ready)
		}
		if o.Due != nil {
			row.DueAt = v.at(midnight(o.Due.PlusDays(1), p.zone))
		}
		v.Orders = append(v.Orders, row)
	}
	p.Script = "shift"
	return show(c, p, v, nil)
}

// absorbs reports whether the next bar is drawn as part of b: if it goes on from b in the same colour, or begins too near to b's start to tell apart.
func (b bar) absorbs(next bar) bool {
	const touching, tooNear = 0.02, 0.1
	return b.Tint == next.Tint && next.X <= b.X+b.Width+touching || next.X < b.X+tooNear
}

// addMachines draws a row of bars for each machine.
func (v *forecastView) addMachines(p page, layouts []domain.LayoutForecast) {
	for _, name := range p.Machines {
		v.Machines = append(v.Machines, machineRow{Name: name})
	}
	tints := map[string]drawing.Colour{}
	for _, l := range layouts {
		if _, seen := tints[l.Material]; !seen {
			tints[l.Material] = drawing.Tint(len(tints))
			v.Materials = append(v.Materials, materialTint{l.Material, tints[l.Material]})
		}
		name := *cmp.Or(l.Machine, new(string(p.Line)))
		i := slices.IndexFunc(v.Machines, func(m machineRow) bool { return m.Name == name })
		if i < 0 {
			i, v.Machines = len(v.Machines), append(v.Machines, machineRow{Name: name})
		}
		m, own := &v.Machines[i], v.bar(l.Start, l.End)
		own.Tint = tints[l.Material]
		if last := len(m.Bars) - 1; last >= 0 && m.Bars[last].absorbs(own) {
			m.Bars[last].Width = math.Round(100*(own.X+own.Width-m.Bars[last].X)) / 100
		} else {
			own.Title = p.When(l.Start) + " " + l.Material
			m.Bars = append(m.Bars, own)
		}
		m.End = l.End
	}
}

// shiftEnd returns the end of the shift that is under way or comes next. Where work never stops, a shift is eight hours.
func shiftEnd(now time.Time, calendar *job.Calendar) time.Time {
	today := domain.DateOf(now.In(calendar.Location()))
	for n := 0; calendar != nil && calendar.Week != nil && n < maxShownDays; n++ {
		shifts := slices.DeleteFunc(calendar.Shifts(today.PlusDays(n)), func(shift [2]time.Time) bool { return !shift[1].After(now) })
		if len(shifts) > 0 {
			return slices.MinFunc(shifts, func(a, b [2]time.Time) int { return a[1].Compare(b[1]) })[1]
		}
	}
	return now.Add(8 * time.Hour)
}

// Zone names the line's time zone for a script, or is empty if that is only the server's.
func (p page) Zone() string { return strings.TrimPrefix(p.zone.String(), "Local") }

// forecastsOf returns the forecasts of a line's open orders, or nil if the line has no times.
func forecastsOf(state *domain.State) map[domain.OrderID]*domain.OrderForecast {
	f, timeless := state.Forecast(time.Now())
	if timeless != nil {
		return nil
	}
	orders := map[domain.OrderID]*domain.OrderForecast{}
	for i, o := range f.Orders {
		orders[o.ID] = &f.Orders[i]
	}
	return orders
}
