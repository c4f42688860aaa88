package loading

import (
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/simplex"
)

// takesFew reports, for each vehicle, whether its loads in an answer are limited by the weight of a few heavy items, with floor to spare.
func (j *instance) takesFew(a answer) []bool {
	few, weights, floors := make([]bool, len(j.vehicles)), make([]float64, len(j.vehicles)), make([]float64, len(j.vehicles))
	items := make([]float64, len(j.vehicles))
	for _, l := range a.loads {
		v := &j.vehicles[l.vehicle]
		weights[l.vehicle], items[l.vehicle] = weights[l.vehicle]+float64(l.weight)/float64(v.payload), items[l.vehicle]+float64(l.size())
		for _, p := range l.piles {
			floors[l.vehicle] += j.groups[p.group].footprint.Area() / v.floor.Area()
		}
	}
	for v := range few {
		few[v] = weights[v] > floors[v] && items[v] < fewItems*weights[v]
	}
	return few
}

// pricePayload returns the most that a vehicle's load can be worth if only its weight counts. For each class, it offers the
// best load that holds the class. Weights are rounded down to steps, which can only overstate the worth.
func (r *relaxation) pricePayload(v int, prices []float64, column simplex.Column) float64 {
	payload := r.vehicles[v].payload
	var lots []lot
	free := 0.0 // the worth of what weighs less than a step
	for i := range r.classes {
		c := &r.classes[i]
		if steps := int64(float64(c.weight) / float64(payload) * payloadSteps); prices[i] <= 0 || !r.limitsOf(&r.vehicles[v], c.group).takes(&c.traits) {
			continue
		} else if steps == 0 {
			free, column.Entries = free+prices[i]*c.items, append(column.Entries, entry(i, c.items))
		} else {
			lots = append(lots, lot{index: i, size: steps, value: prices[i]})
		}
	}
	// best holds the most that each weight can be worth, and last the lot that ends that load, from 1.
	var best [payloadSteps + 1]float64
	var last [payloadSteps + 1]int
	for n, l := range lots {
		if best[l.size] >= l.value {
			continue
		}
		for w := l.size; w <= payloadSteps; w++ {
			if worth := best[w-l.size] + l.value; worth > best[w] {
				best[w], last[w] = worth, n+1
			}
		}
		r.work += payloadSteps / 8
	}
	r.offer(column)
	for _, l := range lots {
		with := simplex.Column{Cost: column.Cost, Entries: append(slices.Clip(column.Entries), entry(l.index, 1))}
		for w := payloadSteps - l.size; last[w] > 0; w -= lots[last[w]-1].size {
			with.Entries = append(with.Entries, entry(lots[last[w]-1].index, 1))
		}
		r.offer(with)
	}
	return best[payloadSteps] + free
}
