package job

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/internal/base/fault"
)

const (
	// MaxPieces bounds the pieces of a job, and those that a line has yet to cut.
	MaxPieces = 200_000

	// MaxUnits bounds the stock units of a job, and those that are available on a line.
	MaxUnits = 200_000
	// MaxDefects bounds the defects of one unit.
	MaxDefects = 1000

	maxCost = 1e18
)

// Validate returns an error that names every field that is wrong.
func (j Job) Validate() error {
	var f fault.Faults
	fault.Text(&f, "unit", j.Unit)
	fault.Date(&f, "today", j.Today)
	fault.Date(&f, "horizon", j.Horizon)
	if in := j.Input(&f); in.Rules() {
		in.Stock(j.Stock)
		in.Items(j.Items)
	}
	if j.Line == "" { // a line has checked its own materials, and a correction may have overruled that
		j.validateThicknesses(&f)
		j.Input(&f).Matches(j.Items)
		j.validateBlockSequences(&f)
	}
	if j.AsksFit() {
		j.validateFit(&f)
	}
	return f.Err()
}

// Input validates, part by part, what is given for one process. A line uses it for its settings, orders and deliveries.
type Input struct {
	job     Job
	process process
	faults  *fault.Faults
	// fromLine admits the ids and fields that only cutplan itself gives.
	fromLine bool
}

// Input returns what validates by the job's process, unit and rules, and notes the faults in f.
func (j Job) Input(f *fault.Faults) Input { return Input{j, processes[j.Process], f, j.Line != ""} }

// Rules checks the process, the unit, the rules and the calendar. It reports whether the process is known, which the other checks need.
func (in Input) Rules() bool {
	if _, known := processes[in.job.Process]; !known {
		in.faults.Addf("process", "%.40q is not one of %s", in.job.Process, fault.List(slices.Sorted(maps.Keys(processes))))
		return false
	}
	if unit := in.process.unit; unit != "" && cmp.Or(in.job.Unit, unit) != unit {
		in.faults.Addf("unit", "must be %s for this process; a list may name other units in its headers", unit)
	}
	in.process.rules.check(in.faults, "rules.", in.job.Rules)
	in.flow()
	return true
}

// Change checks an item that takes the place of another.
func (in Input) Change(was, it Item) {
	if in.item("", it); it.bulk() > was.bulk() {
		in.weigh("", 0, it.bulk())
	}
}

// Unit checks one stock unit.
func (in Input) Unit(s Stock) { in.entry("", s) }

// Quantity checks that an entry, once each of its units is written out, is not too large to store.
func (in Input) Quantity(s Stock) { in.weigh("", 0, s.bulk()) }

// Defect checks a defect on a unit. It reports whether the process takes defects at all.
func (in Input) Defect(d Rect, on Stock) bool {
	validateDefect(in.faults, "", d, on)
	return in.process.stock.has("defects")
}

// Items checks a list of items.
func (in Input) Items(items []Item) {
	first, pieces, bulk := make(map[string]int, len(items)), 0, 0
	for i, it := range items {
		at := fmt.Sprintf("items[%d].", i)
		in.id(at+"id", "items", i, string(it.ID), first)
		bulk = in.weigh(at, bulk, it.bulk())
		if i > 0 && it.sharesShape(items[i-1]) { // the pieces of one item share a shape, which may have thousands of holes, so it is checked once
			it.Holes, it.Curves = nil, nil
		}
		in.item(at, it)
		pieces = in.count(at, pieces, it.pieces(), MaxPieces, "pieces")
	}
}

func (in Input) item(at string, it Item) {
	f := in.faults
	in.process.items.check(f, at, it)
	in.bar(at, it.Height)
	fault.Text(f, at+"label", it.Label)
	in.Fields(at+"fields", it.Fields)
	if it.Order != "" {
		fault.ID(f, at+"order", string(it.Order), "~:")
	}
	fault.Text(f, at+"material", it.Material)
	notNegative(f, at+"thickness", it.Thickness)
	fault.Text(f, at+"stack", it.Stack)
	fault.Text(f, at+"set", it.Set)
	fault.Date(f, at+"due", it.Due)
	in.match(at, it.Match)
	if it.Sequence != nil && (*it.Sequence < 0 || *it.Sequence > math.MaxInt32) {
		f.Addf(at+"sequence", "must be from 0 to %d", math.MaxInt32)
	}
	in.reserved(at+"broken", it.Broken != 0)
	in.reserved(at+"remake_waits", it.RemakeWaits)
	in.quantity(at, it.Quantity)
	in.reserved(at+"rejected", it.Rejected != nil)
}

// Stock checks a list of stock.
func (in Input) Stock(stock []Stock) {
	first, units, bulk := make(map[string]int, len(stock)), 0, 0
	for i, s := range stock {
		at := fmt.Sprintf("stock[%d].", i)
		in.id(at+"id", "stock", i, string(s.ID), first)
		in.entry(at, s)
		bulk = in.weigh(at, bulk, s.bulk())
		units = in.count(at, units, max(int(s.Quantity), 1), MaxUnits, "stock units")
	}
}

func (in Input) entry(at string, s Stock) {
	f, s := in.faults, s.boxed()
	in.process.stock.check(f, at, s)
	in.bar(at, s.Height)
	fault.Text(f, at+"material", s.Material)
	fault.Text(f, at+"location", s.Location)
	notNegative(f, at+"thickness", s.Thickness)
	fault.Date(f, at+"available", s.Available)
	if s.Cost != nil && (*s.Cost < 0 || *s.Cost > maxCost || math.IsNaN(*s.Cost)) {
		f.Addf(at+"cost", "must be from 0 to %g", maxCost)
	}
	if s.Unlimited && s.Quantity > 1 {
		f.Addf(at+"quantity", "cannot be given for unlimited stock")
	}
	if len(s.Defects) > MaxDefects {
		f.Addf(at+"defects", "there are more than %d", MaxDefects)
		return
	}
	for k, d := range s.Defects {
		validateDefect(f, fmt.Sprintf("%sdefects[%d].", at, k), d, s)
	}
	in.reserved(at+"taken", s.Taken != 0)
	in.reserved(at+"rules", s.Rules != nil)
	in.quantity(at, s.Quantity)
}

func (in Input) quantity(at string, quantity Count) {
	if quantity < 0 || in.fromLine && quantity > 1 {
		in.faults.Addf(at+"quantity", "cannot be %d", quantity)
	}
}

// count adds to a total, and notes the entry that takes it past limit.
func (in Input) count(at string, total, more, limit int, what string) int {
	sum := total + min(more, limit+1)
	if total <= limit && sum > limit {
		in.faults.Addf(strings.TrimSuffix(at, "."), "this makes more than the limit of %d %s", limit, what)
	}
	return sum
}

// id checks the id of a list's ith entry. First holds the index at which each id has first been seen.
func (in Input) id(field, list string, i int, id string, first map[string]int) {
	if !in.fromLine || id == "" {
		fault.ID(in.faults, field, id, "~")
	}
	if k, twice := first[id]; twice && id != "" {
		in.faults.Addf(field, "%q is already the id of %s[%d]", id, list, k)
	} else {
		first[id] = i
	}
}

func (in Input) reserved(field string, set bool) {
	if set && !in.fromLine {
		in.faults.Addf(field, "is set only by cutplan, in the job of a line")
	}
}

// validateDefect lets a defect run over an edge, as a crack does, but not miss the unit.
func validateDefect(f *fault.Faults, at string, d Rect, on Stock) {
	notNegative(f, at+"x", d.X)
	notNegative(f, at+"y", d.Y)
	positive(f, at+"width", d.Width)
	positive(f, at+"height", d.Height)
	if on.Width > 0 && d.X >= on.Width {
		f.Addf(at+"x", "%s is outside %s, whose width is %s", d.X, on.ID, on.Width)
	}
	if on.Height > 0 && d.Y >= on.Height {
		f.Addf(at+"y", "%s is outside %s, whose height is %s", d.Y, on.ID, on.Height)
	}
}

func positive(f *fault.Faults, field string, l Length) {
	if l <= 0 {
		f.Addf(field, "is required, and must be above 0")
		return
	}
	notNegative(f, field, l)
}

func notNegative(f *fault.Faults, field string, l Length) {
	if l < 0 || l > MaxLength {
		f.Addf(field, "%s is not from 0 to %s", l, MaxLength)
	}
}

// validateThicknesses refuses a material with two thicknesses, since a plan tells materials apart only by name.
func (j Job) validateThicknesses(f *fault.Faults) {
	known := map[string]Length{}
	check := func(list string, i int, name string, thickness Length) {
		if known[name] = cmp.Or(known[name], thickness); thickness > 0 && max(known[name]-thickness, thickness-known[name]) > One/1000 {
			f.Addf(fmt.Sprintf("%s[%d].thickness", list, i), "is %s, but %.40q also has %s; give each thickness a name of its own", thickness, name, known[name])
		}
	}
	for i, s := range j.Stock {
		check("stock", i, s.Material, s.Thickness)
	}
	for i, it := range j.Items {
		check("items", i, it.Material, it.Thickness)
	}
}
