package domain

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	// MaxPieces bounds the pieces of a job, and those that a line has yet to cut.
	MaxPieces = 200_000

	maxUnits   = 200_000 // in a job, or available on a line
	maxDefects = 1000    // on one unit
	maxText    = 200     // characters in an id, a label or a name
	maxCost    = 1e18
)

// Validate returns an [Error] that names every field that is wrong.
func (j Job) Validate() error {
	var f Faults
	text(&f, "unit", j.Unit)
	j.Today.validate(&f, "today")
	j.Horizon.validate(&f, "horizon")
	if p, ok := j.Process.lookUp(&f); ok {
		in := input{process: p, faults: &f, fromLine: j.Line != "", bars: j.Rules.Bars}
		p.checkUnit(&f, j.Unit)
		p.rules.check(&f, "rules.", j.Rules)
		in.stock(j.Stock)
		in.items(j.Items)
	}
	if j.Line == "" { // a line has checked its own materials, and a correction may have overruled that
		j.validateThicknesses(&f)
	}
	if j.AsksFit() {
		j.validateFit(&f)
	}
	return f.Err()
}

// input validates lists of stock and items for one process.
type input struct {
	process process
	faults  *Faults
	// fromLine admits the ids and fields that only cutplan itself gives.
	fromLine bool
	bars     bool
}

// input returns what validates the lists that a line is given.
func (l Line) input(f *Faults) input {
	return input{process: processes[l.Process], faults: f, bars: l.Rules.Bars}
}

func (in input) items(items []Item) {
	f, first, pieces := in.faults, make(map[PieceID]int, len(items)), 0
	bulk := 0
	for i, it := range items {
		at := fmt.Sprintf("items[%d].", i)
		in.id(at+"id", string(it.ID))
		if k, twice := first[it.ID]; twice && it.ID != "" {
			f.Addf(at+"id", "%q is already the id of items[%d]", it.ID, k)
		} else {
			first[it.ID] = i
		}
		bulk = in.weigh(at, bulk, it.bulk())
		if i > 0 && it.sharesShape(items[i-1]) { // the pieces of one item share a shape, which may have thousands of holes, so it is checked once
			it.Holes, it.Curves = nil, nil
		}
		in.item(at, it)
		pieces = in.count(at, pieces, it.pieces(), MaxPieces, "pieces")
	}
}

func (in input) item(at string, it Item) {
	f := in.faults
	in.process.items.check(f, at, it)
	in.bar(at, it.Height)
	text(f, at+"label", it.Label)
	text(f, at+"material", it.Material)
	notNegative(f, at+"thickness", it.Thickness)
	text(f, at+"stack", it.Stack)
	it.Due.validate(f, at+"due")
	if it.Sequence != nil && (*it.Sequence < 0 || *it.Sequence > math.MaxInt32) {
		f.Addf(at+"sequence", "must be from 0 to %d", math.MaxInt32)
	}
	in.reserved(at+"broken", it.Broken != 0)
	in.quantity(at, it.Quantity)
	in.reserved(at+"rejected", it.Rejected != nil)
}

func (in input) stock(stock []Stock) {
	f, first, units, bulk := in.faults, make(map[StockID]int, len(stock)), 0, 0
	for i, s := range stock {
		at := fmt.Sprintf("stock[%d].", i)
		in.id(at+"id", string(s.ID))
		if k, twice := first[s.ID]; twice && s.ID != "" {
			f.Addf(at+"id", "%q is already the id of stock[%d]", s.ID, k)
		} else {
			first[s.ID] = i
		}
		in.entry(at, s)
		bulk = in.weigh(at, bulk, s.bulk())
		units = in.count(at, units, max(int(s.Quantity), 1), maxUnits, "stock units")
	}
}

func (in input) entry(at string, s Stock) {
	f := in.faults
	in.process.stock.check(f, at, s)
	in.bar(at, s.Height)
	text(f, at+"material", s.Material)
	notNegative(f, at+"thickness", s.Thickness)
	s.Available.validate(f, at+"available")
	if s.Cost != nil && (*s.Cost < 0 || *s.Cost > maxCost || math.IsNaN(*s.Cost)) {
		f.Addf(at+"cost", "must be from 0 to %g", maxCost)
	}
	if s.Unlimited && s.Quantity > 1 {
		f.Addf(at+"quantity", "cannot be given for unlimited stock")
	}
	if len(s.Defects) > maxDefects {
		f.Addf(at+"defects", "there are more than %d", maxDefects)
		return
	}
	for k, d := range s.Defects {
		validateDefect(f, fmt.Sprintf("%sdefects[%d].", at, k), d, s)
	}
	in.reserved(at+"taken", s.Taken != 0)
	in.reserved(at+"rules", s.Rules != nil)
	in.quantity(at, s.Quantity)
}

func (in input) quantity(at string, quantity Count) {
	if quantity < 0 || in.fromLine && quantity > 1 {
		in.faults.Addf(at+"quantity", "cannot be %d", quantity)
	}
}

// count adds to a total, and notes the entry that takes it past limit.
func (in input) count(at string, total, more, limit int, what string) int {
	sum := total + min(more, limit+1)
	if total <= limit && sum > limit {
		in.faults.Addf(strings.TrimSuffix(at, "."), "this makes more than the limit of %d %s", limit, what)
	}
	return sum
}

func (in input) id(field, id string) {
	if !in.fromLine || id == "" {
		validateID(in.faults, field, id, "~")
	}
}

func (in input) reserved(field string, set bool) {
	if set && !in.fromLine {
		in.faults.Addf(field, "is set only by cutplan, in the job of a line")
	}
}

// validateDefect lets a defect run over an edge, as a crack does, but not miss the unit.
func validateDefect(f *Faults, at string, d Rect, on Stock) {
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

func validateID(f *Faults, field, id, forbidden string) {
	switch i := strings.IndexAny(id, forbidden); {
	case strings.TrimSpace(id) == "":
		f.Addf(field, "is required")
	case id == "." || id == "..":
		f.Addf(field, "cannot be %q, which no URL can hold", id)
	case i >= 0:
		f.Addf(field, "%.40q cannot contain %q", id, id[i:i+1])
	default:
		text(f, field, id)
	}
}

func text(f *Faults, field, s string) {
	if utf8.RuneCountInString(s) > maxText {
		f.Addf(field, "is longer than %d characters", maxText)
	} else if !utf8.ValidString(s) || strings.ContainsFunc(s, unicode.IsControl) {
		f.Addf(field, "%q is not printable text", s)
	}
}

func positive(f *Faults, field string, l Length) {
	if l <= 0 {
		f.Addf(field, "is required, and must be above 0")
		return
	}
	notNegative(f, field, l)
}

func notNegative(f *Faults, field string, l Length) {
	if l < 0 || l > MaxLength {
		f.Addf(field, "%s is not from 0 to %s", l, MaxLength)
	}
}

// oneOf accepts the empty value too, which stands for the default.
func oneOf[T ~string](f *Faults, field string, value T, allowed ...T) {
	if value != "" && !slices.Contains(allowed, value) {
		f.Addf(field, "%.40q is not one of %s", value, listOf(allowed))
	}
}

func listOf[T ~string](values []T) string {
	names := make([]string, len(values))
	for i, v := range values {
		names[i] = string(v)
	}
	return strings.Join(names, ", ")
}
