package slitting

import (
	"math"
	"slices"
	"sort"

	"github.com/cutplan/cutplan/domain/job"
)

// ruinAround ruins a coil that holds an order, more coils of the order's kind, and coils of any kind near the same day.
func (w *worker) ruinAround(o int) {
	kind, day := w.orders[o].kind, w.orders[o].due
	if own := w.coilsOf[kind]; len(own) > 0 {
		c := w.coilWith(o, own)
		w.ruin(c)
		if w.random.Float64() < ownDayChance || day == noDay {
			day = w.coils[c].day
		}
		for w.random.Float64() < moreOwnChance {
			a, b := own[w.random.IntN(len(own))], own[w.random.IntN(len(own))]
			if distance(w.coils[b].day, day) < distance(w.coils[a].day, day) {
				a = b
			}
			if w.random.Float64() < sameOrderChance {
				a = w.coilWith(o, own)
			}
			w.ruin(a)
		}
	}
	for n := len(w.ruined); w.random.Float64() < nearDayChance || len(w.ruined) == 0 && n < maxRuined; n++ {
		c := w.coilNear(day)
		other := w.kindOf(w.levels[c])
		if w.coils[c].material != w.kinds[kind].material || !w.ruin(c) || other == noKind || other == kind {
			continue
		}
		// The other kind may lose this coil, so another of its coils is ruined too, to take up the loss.
		if w.random.IntN(2) == 0 {
			w.ruin(w.coilsOf[other][w.random.IntN(len(w.coilsOf[other]))])
		}
	}
}

// isDelayed reports whether an order is needlessly late on one of its coils, drawn at random.
func (w *worker) isDelayed(o int) bool {
	own := w.coilsOf[w.orders[o].kind]
	return len(own) > 0 && w.delays(&w.coils[w.coilWith(o, own)], &w.orders[o])
}

func distance(a, b int) int { return max(a-b, b-a) }

// coilWith draws one of some coils that holds an order, or any of them if none does.
func (w *worker) coilWith(o int, coils []int) (c int) {
	first := w.random.IntN(len(coils))
	for i := range coils {
		c = coils[(first+i)%len(coils)]
		w.work++
		for _, l := range w.levels[c] {
			if slices.ContainsFunc(l.parts, func(pt part) bool { return pt.order == o }) {
				return c
			}
		}
	}
	return c
}

// coilNear draws a coil around a day, and more often before it. Short distances are as likely as long ones.
func (w *worker) coilNear(day int) int {
	at := sort.Search(len(w.ownCoils), func(i int) bool { return w.coils[w.ownCoils[i]].day > day })
	away := int(math.Pow(float64(len(w.ownCoils)+1), w.random.Float64()))
	if i := at - away; i >= 0 && (w.random.Float64() < earlierChance || at == len(w.ownCoils)) {
		return w.ownCoils[i]
	} else if i := at + away - 1; i < len(w.ownCoils) {
		return w.ownCoils[i]
	}
	return w.ownCoils[w.random.IntN(len(w.ownCoils))]
}

// ruin adds a coil to the move, and takes all or some of its levels off.
func (w *worker) ruin(c int) bool {
	if len(w.ruined) == maxRuined || !w.take(c) {
		return false
	}
	chance, shrink := 1.0, w.random.Float64() < shrinkChance
	if w.random.Float64() > clearChance {
		chance = w.random.Float64()
	}
	kept := w.levels[c][:0]
	for _, l := range w.levels[c] {
		if w.random.Float64() < chance {
			w.lengthen(&l, -l.length)
			continue
		}
		if shrink {
			w.shrink(&l)
		}
		kept = append(kept, l)
	}
	w.levels[c] = kept
	return true
}

// swap has a coil of an order trade its levels with another coil, each keeping what fits.
func (w *worker) swap(o int) bool {
	own := w.coilsOf[w.orders[o].kind]
	if len(own) == 0 {
		return false
	}
	a := w.coilWith(o, own)
	b := w.coilNear(w.coils[a].day)
	if w.coils[a].material != w.coils[b].material || !w.take(a) || !w.take(b) {
		return false
	}
	w.levels[a], w.levels[b] = w.levels[b], w.levels[a]
	for _, c := range []int{a, b} {
		kept, left := w.levels[c][:0], w.coils[c].length
		for _, l := range w.levels[c] {
			width := w.coils[c].width
			for _, pt := range l.parts {
				width -= w.orders[pt.order].width * job.Length(pt.count)
			}
			least := l
			w.shrink(&least)
			w.lengthen(&l, l.length-least.length)
			if width < 0 || least.length > left || w.random.Float64() < swapLoss {
				w.lengthen(&l, -l.length)
				continue
			}
			if l.length > left {
				w.shrink(&l)
			}
			kept, left = append(kept, l), left-l.length
		}
		w.levels[c] = kept
	}
	return true
}
