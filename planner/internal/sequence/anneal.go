package sequence

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// annealer moves the stays of a board about, to lower its estimate.
type annealer struct {
	_ search.Apart
	*board
	random      *rand.Rand
	holdingCost float32
	work        int64
	// Buffers.
	touched []int32
	trial   []float32
}

// anneal returns the best board that it finds. Each thread anneals a copy, and now and then all go on from the best.
func anneal(b *board, budget *search.Budget, seed uint64, threads int) *board {
	if len(b.movable) == 0 || b.slots < 2 {
		return b
	}
	annealers := make([]*annealer, threads)
	for i := range annealers {
		annealers[i] = &annealer{random: search.NewRandom(seed, uint64(i))}
	}
	crew := search.NewCrew(threads)
	defer crew.Close()
	best, lowest, rounds := b, b.cost(), max(leastRounds, roundsOfOne/len(b.movable))
	budget = budget.AtMost(int64(threads) * maxWorkPerPair * int64(len(b.movable)) * int64(b.slots))
	for round := 0; round < rounds && !budget.Over(); round++ {
		done := float64(round) / float64(rounds-1)
		budgets := budget.Share(1 / float64(rounds-round)).Split(threads)
		crew.Do(func(i int) {
			a := annealers[i]
			if a.board, a.holdingCost = b.clone(), holdingCost; round == rounds-1 {
				a.holdingCost = -a.holdingCost / 100 // the last round lengthens the stays where that is free, to give the visits more choice
			}
			a.run(budgets[i], hottest*math.Pow(coldest/hottest, done))
		})
		b = slices.MinFunc(annealers, func(x, y *annealer) int { return search.Compare(x.cost(), y.cost()) }).board
		if lowest = min(lowest, b.cost()); b.cost() <= lowest+coldest {
			best = b
		}
	}
	return best
}

func (a *annealer) run(budget *search.Budget, heat float64) {
	for !budget.Over() {
		for range movesPerCheck {
			a.step(float32(heat * a.random.ExpFloat64()))
		}
		budget.Charge(a.work / lotsPerStep)
		a.work = 0
	}
}

// change is a new stay for a booking.
type change struct {
	booking int32
	stay
}

// step tries one move, and keeps it if it costs no more than is allowed.
func (a *annealer) step(allowed float32) {
	a.work += lotsPerMove
	i := a.movable[a.random.IntN(len(a.movable))]
	own, near := a.stays[i], int32(a.random.IntN(2*nudge+1)-nudge)
	switch choice := a.random.Float64(); {
	case choice < shareEnds/2:
		a.try(allowed, change{i, stay{own.from + near, own.to}})
	case choice < shareEnds:
		a.try(allowed, change{i, stay{own.from, own.to + near}})
	case choice < shareEnds+shareShifts:
		a.moveOrSwap(allowed, i, stay{own.from + near, own.to + near})
	default: // to another booking with one of its materials
		materials := a.entries[i].materials
		peers := a.lots[materials[a.random.IntN(len(materials))]]
		there := peers[a.random.IntN(len(peers))].stay
		if a.random.IntN(2) == 0 {
			there.from += int32(a.random.IntN(int(there.to-there.from)+1)) - int32(a.random.IntN(int(own.to-own.from)+1))
			there.to = there.from + own.to - own.from
		}
		a.moveOrSwap(allowed, i, there)
	}
}

// moveOrSwap tries a new stay for a booking. If there is no room, some booking that is there takes the old stay in exchange.
func (a *annealer) moveOrSwap(allowed float32, i int32, to stay) {
	if !a.allows(i, to) || a.try(allowed, change{i, to}) {
		return
	}
	slot := to.from + int32(a.random.IntN(int(to.to-to.from)+1))
	if k, found := a.someoneAt(slot); found && k != i {
		if a.random.IntN(2) == 0 {
			to = a.stays[k]
		}
		a.try(allowed, change{i, to}, change{k, a.stays[i]})
	}
}

// someoneAt returns a movable booking whose stay begins shortly before a slot, or at it.
func (a *annealer) someoneAt(slot int32) (int32, bool) {
	for range 3 {
		if there := a.opening[max(slot-int32(a.random.IntN(slotsPerStay)), 0)]; len(there) > 0 {
			if k := there[a.random.IntN(len(there))]; a.stays[k].to >= slot {
				return k, true
			}
		}
	}
	return 0, false
}

// try makes some changes, and takes them back if they cost more than is allowed. It reports false only if the limits or the deadlines had no room for them.
func (a *annealer) try(allowed float32, changes ...change) (fits bool) {
	var buffer [2]change
	old := buffer[:0]
	for _, c := range changes {
		was := a.stays[c.booking]
		if c.stay == was || !a.allows(c.booking, c.stay) {
			return true
		}
		old, allowed = append(old, change{c.booking, was}), allowed-a.holdingCost*a.entries[c.booking].share*float32(c.to-c.from-was.to+was.from)
	}
	if !a.reserve(old, changes) {
		return false
	}
	if a.lowers(allowed, old, changes) {
		a.commit(changes, a.touched, a.trial)
	} else {
		a.reserve(changes, old)
	}
	return true
}

// lowers moves the lots of the changes, and reports whether that costs no more than is allowed. If not, it moves them back.
// It starts with the rarest materials, which are quick to estimate and mostly decide the outcome.
func (a *annealer) lowers(allowed float32, old, changes []change) bool {
	a.touched, a.trial = a.touched[:0], a.trial[:0]
	for _, c := range changes {
		a.touched = append(a.touched, a.entries[c.booking].materials...)
	}
	if len(changes) > 1 {
		slices.Sort(a.touched)
		a.touched = slices.Compact(a.touched)
	}
	shift := func(m int32, from, to []change) {
		for k, c := range to {
			if slices.Contains(a.entries[c.booking].materials, m) {
				a.lots[m].move(c.booking, from[k].stay, c.stay)
			}
		}
	}
	for k, m := range a.touched {
		shift(m, old, changes)
		a.trial, a.work = append(a.trial, a.costOf(m)), a.work+int64(len(a.lots[m]))
		if allowed -= a.trial[k] - a.costs[m]; allowed < -maxLaterSaving*float32(min(len(a.touched)-1-k, 2)) {
			for _, m := range a.touched[:k+1] {
				shift(m, changes, old)
			}
			return false
		}
	}
	return true
}
