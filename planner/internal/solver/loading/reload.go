package loading

import (
	"cmp"
	"slices"
)

// reload takes a few of an answer's loads apart, with some of the items left over, and loads them again.
// It keeps the result if that is better, or as good and more uneven, which may save a vehicle later. The
// prices measure how full a load is, and fleet counts the spare vehicles.
func (w *worker) reload(a *answer, fleet []int, prices []float64) {
	old := answer{loads: w.pick(a, prices)}
	w.random.Shuffle(len(a.leftOver), func(i, k int) { a.leftOver[i], a.leftOver[k] = a.leftOver[k], a.leftOver[i] })
	keep := max(len(a.leftOver)-maxLeftOver, 0)
	old.leftOver, a.leftOver = slices.Clone(a.leftOver[keep:]), a.leftOver[:keep]
	items := slices.Clone(old.leftOver)
	for _, l := range old.loads {
		items = slices.AppendSeq(items, l.items)
		fleet[l.vehicle]++
	}

	byUrgency, noise := len(old.leftOver) > 0 && w.random.IntN(2) == 0, priceNoise*w.random.Float64()
	for _, k := range items {
		if w.prices[k] = prices[k]; byUrgency {
			w.prices[k] = w.urgency(k)
		}
		w.prices[k] *= 1 + noise*w.random.Float64()
	}
	best, standing, unevenness := old, w.standing(old), w.unevenness(old, prices)
	for range reloadPasses {
		trial := w.pass(items, fleet)
		s, u := w.standing(trial), w.unevenness(trial, prices)
		if cmp.Or(s.Compare(standing), cmp.Compare(unevenness, u)) <= 0 {
			best, standing, unevenness = trial, s, u
		}
		w.correct(trial, items)
	}
	for _, l := range best.loads {
		fleet[l.vehicle]--
	}
	a.loads, a.leftOver = append(a.loads, best.loads...), append(a.leftOver, best.leftOver...)
	w.effort += 100 + len(a.leftOver)
}

// pick takes some loads out of an answer: a few of the poorer, and others at random.
func (w *worker) pick(a *answer, prices []float64) (picked []*load) {
	ratio := func(i int) float64 {
		w.effort += a.loads[i].size()
		return a.loads[i].worth(prices) / w.vehicles[a.loads[i].vehicle].price
	}
	loads, least := 1+w.random.IntN(maxReloaded), w.random.IntN(minReloaded)
	for items := 0; len(a.loads) > 0 && (len(picked) < loads || items < least); {
		i := w.random.IntN(len(a.loads))
		for tries, lowest := 1<<w.random.IntN(6)>>min(len(picked), 3), ratio(i); tries > 1; tries-- {
			if other := w.random.IntN(len(a.loads)); ratio(other) < lowest {
				i, lowest = other, ratio(other)
			}
		}
		last := len(a.loads) - 1
		picked, items = append(picked, a.loads[i]), items+a.loads[i].size()
		a.loads[i], a.loads = a.loads[last], a.loads[:last]
	}
	return picked
}

// unevenness grows as some loads get fuller and others emptier.
func (w *worker) unevenness(a answer, prices []float64) (sum float64) {
	for _, l := range a.loads {
		worth := l.worth(prices)
		sum += worth * worth / w.vehicles[l.vehicle].price
	}
	return sum
}
