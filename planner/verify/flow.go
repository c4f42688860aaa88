package verify

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/units"
	"github.com/cutplan/cutplan/internal/view/contour"
)

func orderOf(item domain.Item) string {
	if prefix, _, found := strings.Cut(string(item.ID), ":"); found && item.Order == "" {
		return prefix
	}
	return string(item.Order)
}

// checkFlow holds the layouts to the limits on open work, and the plan's figures of room and time to the layouts.
func checkFlow(job domain.Job, index domain.Index, plan domain.Plan) error {
	r := job.Rules
	orders, err := mostOpen(index, plan.Layouts, orderOf, "order", [3]float64{float64(r.MaxOpenOrders), float64(r.MaxOpenPieces), r.MaxOpenArea.Value})
	if err != nil {
		return err
	}
	stacks, err := mostOpen(index, plan.Layouts, func(it domain.Item) string { return it.Stack }, "stack", [3]float64{float64(r.MaxOpenStacks)})
	if err != nil {
		return err
	}
	if err := cmp.Or(checkMachines(job, plan.Layouts), checkPlaces(index, plan.Layouts)); err != nil {
		return err
	}
	var claims []claim
	setups, ends := simulate(job, index, plan.Layouts)
	if claimed := plan.Totals.Flow; claimed != nil {
		claims = append(claims, counts("open_orders", claimed.OpenOrders, orders), counts("open_stacks", claimed.OpenStacks, stacks), counts("setups", claimed.Setups, setups))
	}
	if claimed := plan.Totals.Timing; claimed != nil {
		claims = append(claims, claim{"seconds", claimed.Seconds, slices.Max(append(ends, 0))})
		if !job.Start.IsZero() {
			late, days := lateness(job, index, plan.Layouts, ends)
			claims = append(claims, counts("late_orders", claimed.LateOrders, late), counts("late_days", claimed.LateDays, days))
		}
	}
	return checkClaims(claims)
}

// group is an order or a stack.
type group struct {
	name string
	last int        // the layout that closes it
	size [3]float64 // what it adds to each limit: 1, its pieces, and their area
}

// mostOpen returns the most groups of one kind that are open at once. The limits are on the sums of their sizes.
func mostOpen(index domain.Index, layouts []domain.Layout, nameOf func(domain.Item) string, kind string, limits [3]float64) (most int, _ error) {
	groups, opening := map[string]*group{}, make([][]*group, len(layouts))
	for i, l := range layouts {
		for _, p := range l.Placements {
			item, _ := index.Piece(p.Piece)
			name := nameOf(item)
			if name == "" || p.Remake || item.IsRush() {
				continue
			}
			if groups[name] == nil {
				groups[name] = &group{name: name, size: [3]float64{1}}
				opening[i] = append(opening[i], groups[name])
			}
			g := groups[name]
			if g.last, g.size[1] = i, g.size[1]+1; limits[2] > 0 {
				g.size[2] += math.Abs(contour.Of(item)[0].Area())
			}
		}
	}
	open := map[*group]bool{}
	for i, l := range layouts {
		if len(opening[i]) == 0 {
			continue
		}
		for _, g := range opening[i] {
			open[g] = true
		}
		var sums [3]float64
		for g := range open {
			if g.last < i {
				delete(open, g)
				continue
			}
			sums = [3]float64{sums[0] + g.size[0], sums[1] + g.size[1], sums[2] + g.size[2]}
		}
		most = max(most, len(open))
		isExempt := l.Frozen() || l.Pinned || len(open) == 1
		for k, measure := range []string{kind + "s", "pieces", "area"} {
			if !isExempt && limits[k] > 0 && sums[k] > limits[k]*(1+1e-10) {
				return 0, fmt.Errorf("%s opens %s %s, which brings what is open to %.12g, over max_open_%s", l.Stock, kind, opening[i][0].name, sums[k], measure)
			}
		}
	}
	return most, nil
}

func checkMachines(job domain.Job, layouts []domain.Layout) error {
	for _, l := range layouts {
		if l.Machine != "" && !l.Frozen() && !slices.Contains(job.Rules.Machines.Names(), l.Machine) {
			return fmt.Errorf("%s is on machine %q, which the rules do not name", l.Stock, l.Machine)
		}
	}
	return nil
}

// checkPlaces holds that an order keeps to one place, and has it alone from its first layout to its last.
func checkPlaces(index domain.Index, layouts []domain.Layout) error {
	places, holders, holdsUntil := map[string]int32{}, map[int32]string{}, map[int32]int{}
	for i, l := range layouts {
		for _, p := range l.Placements {
			if p.Place == 0 || p.Remake {
				continue
			}
			item, _ := index.Piece(p.Piece)
			order, holder := orderOf(item), holders[p.Place]
			switch had, isOpen := places[order]; {
			case isOpen && had != p.Place:
				return fmt.Errorf("order %s has the places %d and %d", order, had, p.Place)
			case holder != order && (isOpen || holdsUntil[p.Place] == i+1):
				return fmt.Errorf("on %s, orders %s and %s share place %d", l.Stock, holder, order, p.Place)
			}
			places[order], holders[p.Place], holdsUntil[p.Place] = p.Place, order, i+1
		}
	}
	return nil
}

// simulate works through the layouts that are not yet cut. It returns the number of changes of material, and the second of work at which each layout ends.
func simulate(job domain.Job, index domain.Index, layouts []domain.Layout) (setups int, ends []float64) {
	ends = make([]float64, len(layouts))
	days, loaded, free, stacks := workdays{Job: job}, map[string]string{}, map[string]float64{}, map[string]float64{}
	began, book, inBook := 0.0, [2]string{}, 0
	for i, l := range layouts {
		unit, _ := index.Unit(l.Stock)
		machine := cmp.Or(l.Machine, append(job.Rules.Machines.Names(), "")[0])
		material, wasUsed := loaded[machine]
		if loaded[machine] = unit.Material; l.State == domain.StatusCut {
			continue
		}
		work, own := secondsOf(job, index, l), stacksOn(index, l)
		if wasUsed && material != unit.Material {
			setups, work = setups+1, work+job.Rules.SetupTime
		}
		if inBook++; job.Rules.Book < inBook || book != [2]string{machine, index.Pattern(l)} {
			if inBook, began = 1, max(began, free[machine], days.before(unit.Available)); job.Rules.Book > 1 {
				book = [2]string{machine, index.Pattern(l)}
			}
			for _, stack := range own {
				began = max(began, stacks[stack])
			}
			free[machine] = began + work
		}
		ends[i] = free[machine]
		for _, stack := range own {
			stacks[stack] = ends[i]
		}
	}
	return setups, ends
}

func stacksOn(index domain.Index, l domain.Layout) (stacks []string) {
	for _, p := range l.Placements {
		if item, _ := index.Piece(p.Piece); item.Stack != "" {
			stacks = append(stacks, item.Stack)
		}
	}
	return stacks
}

func secondsOf(job domain.Job, index domain.Index, l domain.Layout) float64 {
	r, length := job.Rules, 0.0
	for _, c := range l.Cuts {
		length += math.Hypot(c.X2.Float()-c.X1.Float(), c.Y2.Float()-c.Y1.Float())
	}
	for i := 0; processes[job.Process].followsEdges && r.MetreTime > 0 && i < len(l.Placements); i++ {
		item, _ := index.Piece(l.Placements[i].Piece)
		for _, ring := range contour.Of(item) {
			length += ring.Perimeter()
		}
	}
	return r.LayoutTime + r.CutTime*float64(len(l.Cuts)) + r.PieceTime*float64(len(l.Placements)) + r.MetreTime*length*units.Metres(job.Unit)
}

// lateness returns how many orders are late, and by how many days in all. An item of no order counts as one.
func lateness(job domain.Job, index domain.Index, layouts []domain.Layout, ends []float64) (orders, days int) {
	late, calendar, day, last := map[[2]string]int{}, workdays{Job: job}, 0, slices.Max(append(ends, 0))
	for i, l := range layouts {
		for day > 0 && calendar.through(day-1) >= ends[i]-1e-6 { // on another machine, a layout may end before the layout ahead of it
			day--
		}
		for day < farthestDay && calendar.through(day) < ends[i]-1e-6 {
			day++
		}
		for _, p := range l.Placements {
			if item, _ := index.Piece(p.Piece); item.Due != "" && l.State != domain.StatusCut && last > 0 {
				key := [2]string{orderOf(item)}
				if key[0] == "" {
					key[1] = string(domain.ItemOf(item.ID))
				}
				late[key] = max(late[key], calendar.first().Day()+day-item.Due.Day())
			}
		}
	}
	for _, n := range late {
		orders, days = orders+min(n, 1), days+n
	}
	return orders, days
}

// farthestDay is a century after the start. Work that goes on longer counts as ending then.
const farthestDay = 36_500

// workdays adds up the shifts from a job's start.
type workdays struct {
	domain.Job
	firstDay domain.Date
	sums     []float64
}

func (w *workdays) first() domain.Date {
	if w.firstDay == "" {
		w.firstDay = domain.DateOf(w.Start.In(w.Calendar.Location()))
	}
	return w.firstDay
}

// through returns the seconds of work up to the end of the nth day, counting that of the start as 0.
func (w *workdays) through(n int) float64 {
	for len(w.sums) <= n {
		var sum time.Duration
		for _, shift := range w.Calendar.Shifts(w.first().PlusDays(len(w.sums))) {
			if shift[1].After(w.Start) {
				sum += max(shift[1].Sub(shift[0])-max(w.Start.Sub(shift[0]), 0), 0)
			}
		}
		if w.sums = append(w.sums, sum.Seconds()); len(w.sums) > 1 {
			w.sums[len(w.sums)-1] += w.sums[len(w.sums)-2]
		}
	}
	return w.sums[n]
}

func (w *workdays) before(day domain.Date) float64 {
	if day == "" || w.Start.IsZero() {
		return 0
	}
	if n := min(day.Day()-w.first().Day(), farthestDay); n > 0 {
		return w.through(n - 1)
	}
	return 0
}
