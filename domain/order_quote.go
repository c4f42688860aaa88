package domain

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/internal/base/ids"
)

// Kinds returns one unlimited, flawless entry for each size and material of new stock that the line has, expects or lately had.
func (s *State) Kinds() []Stock { return s.kinds(func(Stock) bool { return true }) }

// isForSale reports whether more of some stock can be bought. Stock with a cost of 0 is taken to be an offcut, even if it is not marked as a remnant.
func isForSale(st Stock) bool { return st.Unlimited || st.Cost == nil || *st.Cost > 0 }

func (s *State) kinds(counts func(Stock) bool) (kinds []Stock) {
	type kind struct {
		material              string
		width, height, length Length
	}
	var stock []Stock
	for _, u := range s.inStock() {
		if !u.Remnant {
			stock = append(stock, u.Stock)
		}
	}
	slices.Reverse(stock) // the latest delivery has the current price
	seen, named := map[kind]bool{}, map[StockID]bool{}
	for _, st := range slices.Concat(stock, s.usedKinds) {
		key := kind{st.Material, st.Width, st.Height, st.Length}
		if seen[key] || !counts(st) {
			continue
		}
		name, _ := ids.Split(st.ID)
		st.ID = name
		for n := 2; named[st.ID]; n++ {
			st.ID = StockID(fmt.Sprintf("%.190s-%d", name, n))
		}
		st.Unlimited, st.Quantity, st.Taken, st.Reserve, st.Available, st.Defects = true, 0, 0, false, "", nil
		seen[key], named[st.ID], kinds = true, true, append(kinds, st)
	}
	slices.Reverse(kinds)
	return kinds
}

// isSpare reports whether a unit is ordinary stock that the plan has no use for.
func (u *unit) isSpare() bool {
	return u.Status == StatusAvailable && u.Layout == nil && !u.Remnant && !u.Reserve
}

// leftovers returns the spare stock that is here, and of which no more can be bought.
func (s *State) leftovers(today Date) (stock []Stock) {
	for _, u := range s.inStock() {
		if u.isSpare() && u.Available <= today && !isForSale(u.Stock) {
			stock = append(stock, u.Stock)
		}
	}
	return stock
}

// Quote returns the job of making some items alone, by the line's rules: from as much as they need of each of its
// [State.Kinds] that can be bought, from the spare units of the kinds that cannot, and from any other stock that is given.
func (s *State) Quote(items []Item, other []Stock, today Date) (Job, error) {
	job := s.line.job(slices.Clone(items), slices.Clone(other))
	if len(items) == 0 {
		var f Faults
		f.Addf("items", "needs at least one")
		return job, f.Err()
	}
	s.matchMaterials(job.Stock, job.Items)
	var names ids.Namer[StockID]
	for _, st := range job.Stock {
		names.Free(st.ID)
	}
	for _, st := range slices.Concat(s.kinds(isForSale), s.leftovers(today)) {
		if !slices.ContainsFunc(other, func(given Stock) bool { return given.ID == st.ID }) {
			st.ID = names.Free(StockID(strings.ReplaceAll(string(st.ID), "~", "-")))
			job.Stock = append(job.Stock, st)
		}
	}
	job.Rules.StockOrder, job.Rules.Objective = "", ""
	for i := range job.Stock {
		if job.Stock[i].Thickness = 0; s.process().dated { // thicknesses are in the materials' names by now
			job.Stock[i].Available = today
		}
	}
	for i := range job.Items {
		job.Items[i].Thickness = 0
	}
	return job, job.Validate()
}

// Shortage returns the job of making the pieces that are out of stock, and those that they hold up. Its
// unlimited stock is what could be bought; the rest is on its way. A material that the line has never had takes the sizes of the others.
func (s *State) Shortage(today Date) Job {
	job := Job{Process: s.line.Process, Unit: s.line.Unit, Line: s.id, Rules: s.line.Rules, Stock: s.kinds(isForSale)}
	job.Rules.StockOrder, job.Rules.Objective = "", ""
	held, wanted := map[string]Reason{}, map[string]bool{}
	for _, u := range s.plan.Unplaced {
		if stack := s.pieces[u.Piece].stack(); stack != "" && u.Reason != ReasonBlocked && held[stack] != ReasonOutOfStock {
			held[stack] = u.Reason
		}
	}
	for _, u := range s.plan.Unplaced {
		p := s.pieces[u.Piece]
		if !p.toStart() || u.Reason != ReasonOutOfStock && (u.Reason != ReasonBlocked || held[p.stack()] != ReasonOutOfStock) {
			continue
		}
		item := s.demand().outstanding(p)
		job.Items, wanted[item.Material] = append(job.Items, item), true
	}
	job.Stock = slices.Concat(s.onItsWay(today), job.Stock, borrowedKinds(job.Stock, wanted))
	for i := range job.Stock {
		if s.process().dated {
			job.Stock[i].Available = cmp.Or(job.Stock[i].Available, today)
		}
	}
	return job
}

// onItsWay returns the units that are not yet available, as if they were here and cost nothing.
func (s *State) onItsWay(today Date) (stock []Stock) {
	for _, u := range s.inStock() {
		if st := u.Stock; u.Available > today && !u.Unlimited && !u.Reserve && !s.process().dated {
			st.ID, st.Available, st.Cost = StockID(fmt.Sprint("~coming ", len(stock))), "", new(0.0)
			stock = append(stock, st)
		}
	}
	return stock
}

// borrowedKinds returns stock for each wanted material that the line has never had: one entry for each size of the other materials.
func borrowedKinds(kinds []Stock, wanted map[string]bool) (borrowed []Stock) {
	for _, material := range slices.Sorted(maps.Keys(wanted)) {
		if slices.ContainsFunc(kinds, func(k Stock) bool { return k.Material == material }) {
			continue
		}
		for _, k := range kinds {
			k.ID, k.Material, k.Thickness, k.Cost, k.Estimated = StockID(fmt.Sprint("~new ", len(borrowed))), material, 0, nil, false
			if !slices.ContainsFunc(borrowed, func(other Stock) bool { return alike(k, other) }) {
				borrowed = append(borrowed, k)
			}
		}
	}
	return borrowed
}

// Supply is how far a line's own stock covers what a quote takes of one material.
type Supply struct {
	// Short is how many units must be bought. From is the day by which the line has all the others.
	Short int
	From  Date
}

// Supplies compares the plan of a [State.Quote] with the stock that the line has or expects, and that its own plan does not use.
func (s *State) Supplies(quote Job, plan Plan) map[string]Supply {
	index, needed, days, supplies := quote.Index(), map[string]int{}, map[string][]Date{}, map[string]Supply{}
	for _, l := range plan.Layouts {
		unit, _ := index.Unit(l.Stock)
		needed[unit.Material]++
	}
	for u := range s.available {
		if n := needed[u.Material]; n > 0 && u.isSpare() {
			days[u.Material] = append(days[u.Material], slices.Repeat([]Date{u.Available}, max(n*count(u.Unlimited), 1))...)
		}
	}
	for material, n := range needed {
		spare := slices.Sorted(slices.Values(days[material]))
		spare = spare[:min(n, len(spare))]
		supplies[material] = Supply{n - len(spare), slices.Max(append(spare, ""))}
	}
	return supplies
}
