package slitting

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
)

// Problem asks for levels on coils.
type Problem struct {
	Rules  job.Rules
	Coils  []Coil
	Orders []Order
	// Repair has moves begin only from orders that are short, that lie on a coil which is free to change, or that are late though
	// an earlier coil is empty and free. Other coils change only to meet an order, or to save such lateness.
	Repair bool
}

// Coil is one unit of stock, with what an earlier plan made of it.
type Coil struct {
	job.Stock
	// Levels are where the search starts. What no longer fits the orders is dropped.
	Levels []Level
	// ChangePrice is added to the cost if the coil does not keep its levels.
	ChangePrice float64
	// Locked keeps its levels, unless they are for an order that cannot be met.
	Locked bool
}

// Order is an item, with the range of area that it still needs. Least may be 0.
type Order struct {
	job.Item
	Least, Most float64
}

// Level is a length, and the order of each partition, as an index.
type Level struct {
	Length job.Length
	Orders []int
}

// instance is a problem in whole numbers of the grain.
type instance struct {
	coils      []coil  // by day
	orders     []order // as in the problem
	kinds      []kind
	grain      job.Length
	partitions int
	rates      job.Costs // like all costs here, in shares of [Worth], so that no currency or unit matters
	repairs    bool
	// firstFreeDay is the day of the earliest empty coil that a repair is free to use.
	firstFreeDay int
	// coilWorth is what a mean coil gains if it is all delivered, rather than all wasted.
	coilWorth float64
}

// noDay stands for a date that is not given, and so costs nothing.
const noDay = math.MinInt32

type coil struct {
	index       int // in the problem
	width       job.Length
	length      int64
	day         int
	material    string
	cost        float64
	changePrice float64
	locked      bool
	start       []level
}

type order struct {
	width                job.Length
	area                 float64 // of one grain of its run
	minLength, maxLength int64   // of a partition
	least, most          int64   // the range of its run
	due                  int
	kind                 int
	// penalty is the highest price of each unit of area that the order lacks.
	penalty float64
}

// kind is the orders that can share a coil.
type kind struct {
	material string
	orders   []int
}

// Worth returns what it costs to waste a unit of area.
func Worth(r job.Rules) float64 { return cmp.Or(max(r.Rates().StockCost, r.Rates().AreaValue), 1) }

func dayOf(d job.Date) int {
	if d == "" {
		return noDay
	}
	return d.Day()
}

func newInstance(p Problem, grain job.Length) *instance {
	j := &instance{grain: grain, partitions: cmp.Or(p.Rules.MaxPartitions, job.MaxPieces), repairs: p.Repair}
	rates, worth := p.Rules.Rates(), Worth(p.Rules)
	j.rates = job.Costs{
		StockCost: rates.StockCost / worth, AreaValue: rates.AreaValue / worth,
		InventoryCost: rates.InventoryCost / worth, TardinessCost: rates.TardinessCost / worth,
	}
	kinds := map[[2]string]int{}
	for i, o := range p.Orders {
		k, known := kinds[[2]string{o.Material, o.Treatment}]
		if !known {
			k, kinds[[2]string{o.Material, o.Treatment}] = len(j.kinds), len(j.kinds)
			j.kinds = append(j.kinds, kind{material: o.Material})
		}
		j.kinds[k].orders = append(j.kinds[k].orders, i)
		least, most := runRange(o, grain)
		j.orders = append(j.orders, order{
			width: o.Width, area: o.Width.Float() * grain.Float(), due: dayOf(o.Due), kind: k,
			minLength: int64(o.MinLength / grain), maxLength: int64(o.MaxLength / grain), least: least, most: most,
		})
	}
	for i, c := range p.Coils {
		j.coils = append(j.coils, coil{
			index: i, width: c.Width, length: int64(c.Length / grain), day: dayOf(c.Available), material: c.Material,
			cost: j.rates.StockCost * c.Area(), changePrice: c.ChangePrice / worth, locked: c.Locked, start: j.levelsOf(c),
		})
		j.coilWorth += c.Area() / float64(len(p.Coils))
	}
	slices.SortStableFunc(j.coils, func(a, b coil) int { return cmp.Compare(a.day, b.day) })
	j.firstFreeDay = math.MaxInt
	if i := slices.IndexFunc(j.coils, func(c coil) bool { return len(c.start) == 0 && c.changePrice == 0 }); i >= 0 {
		j.firstFreeDay = j.coils[i].day
	}
	j.setPenalties()
	return j
}

func (j *instance) levelsOf(c Coil) (levels []level) {
	for _, l := range c.Levels {
		read := level{length: int64(l.Length / j.grain)}
		for _, o := range l.Orders {
			if n := len(read.parts); n > 0 && read.parts[n-1].order == o {
				read.parts[n-1].count++
			} else {
				read.parts = append(read.parts, part{o, 1})
			}
		}
		levels = append(levels, read)
	}
	return levels
}

// setPenalties makes being short dearer than the latest delivery from the
// emptiest coil, and the more so the sooner an order is due. An order on a locked
// coil outranks all others, since giving it up would change that coil.
func (j *instance) setPenalties() {
	first, last := math.MaxInt, math.MinInt
	note := func(day int) {
		if day != noDay {
			first, last = min(first, day), max(last, day)
		}
	}
	for _, c := range j.coils {
		note(c.day)
	}
	for _, o := range j.orders {
		note(o.due)
	}
	days := max(float64(last)-float64(first), 1)
	base := shortFactor * (1 + j.rates.StockCost + j.rates.AreaValue + max(j.rates.TardinessCost, j.rates.InventoryCost)*days)
	for i := range j.orders {
		o := &j.orders[i]
		if o.penalty = base; o.due != noDay {
			o.penalty *= 1 + dueWeight*float64(last-o.due+1)/days
		}
	}
	for _, c := range j.coils {
		for i := 0; c.locked && i < len(c.start); i++ {
			for _, pt := range c.start[i].parts {
				j.orders[pt.order].penalty = lockedFactor * base
			}
		}
	}
}

// timing returns what a unit of an order's area costs for being cut on a day.
func (j *instance) timing(o *order, day int) float64 {
	switch {
	case day == noDay || o.due == noDay:
		return 0
	case day > o.due:
		return j.rates.TardinessCost * float64(day-o.due)
	}
	return j.rates.InventoryCost * float64(o.due-day)
}

// gain returns what a unit of an order's area earns on a coil.
func (j *instance) gain(o *order, c *coil) float64 { return j.rates.AreaValue - j.timing(o, c.day) }

// delays reports whether an order is late on a coil, and a repair could do something about it.
func (j *instance) delays(c *coil, o *order) bool {
	return o.due != noDay && c.day > o.due && (c.changePrice == 0 || c.day > j.firstFreeDay)
}

// maxRun is far more than any stock holds, and leaves room to add runs.
const maxRun = 1 << 61

// runRange rounds an order's range of area inward, to grains of run.
func runRange(o Order, grain job.Length) (least, most int64) {
	area := o.Width.Float() * grain.Float()
	_, whole := o.AreaRange()
	slack := job.AreaSlack(whole) / 2
	return int64(min(max(math.Ceil((o.Least-slack)/area), 0), maxRun)), int64(min(max(math.Floor((o.Most+slack)/area), 0), maxRun))
}

// grainOf returns a power of ten that divides every length of a problem, is
// fine beside the shortest, and lets each order's range be met.
func grainOf(p Problem) job.Length {
	grain := job.One
	refine := func(coarse func() bool) {
		for grain > 1 && coarse() {
			grain /= 10
		}
	}
	for _, o := range p.Orders {
		refine(func() bool {
			least, most := runRange(o, grain)
			return o.MinLength%grain != 0 || o.MaxLength%grain != 0 || o.MaxLength/grain < minGrains || least > most
		})
	}
	for _, c := range p.Coils {
		refine(func() bool {
			return c.Length%grain != 0 || slices.ContainsFunc(c.Levels, func(l Level) bool { return l.Length%grain != 0 })
		})
	}
	return grain
}

// Divides reports whether some whole number of pieces, none longer than longest, gives an order an area in its range.
func Divides(o Order, longest job.Length) bool {
	_, whole := o.AreaRange()
	slack := job.AreaSlack(whole) / 2
	pieces := math.Ceil((o.Least - slack) / job.Rect{Width: o.Width, Height: min(o.MaxLength, longest)}.Area())
	return pieces*job.Rect{Width: o.Width, Height: o.MinLength}.Area() <= o.Most+slack
}
