package slitting

import (
	"math"
	"slices"
)

// anyOrder marks a decision on whether a coil is used for a kind at all.
const anyOrder = -1

// decision says that a coil has more than a number of partitions of an order or, unless holds is set, that it has not.
type decision struct {
	coil, kind, order int
	above             int64
	holds             bool
}

// decisions are all the decisions on one coil.
type decisions []decision

// allow reports whether the coil may be used for a kind.
func (ds decisions) allow(kind int) bool {
	return !slices.ContainsFunc(ds, func(d decision) bool {
		if d.holds {
			return d.kind != kind
		}
		return d.kind == kind && d.order == anyOrder
	})
}

// useCoil reports whether the decisions have the coil used, so that it must be paid for.
func (ds decisions) useCoil() bool {
	return slices.ContainsFunc(ds, func(d decision) bool { return d.holds })
}

// fine returns what a coil pays for giving nothing, if the decisions ask for some partitions. Any fine leaves the
// bound true, and unlike a ban it leaves the prices finite when no filling keeps to the decisions.
func (j *instance) fine(ds decisions) float64 {
	if slices.ContainsFunc(ds, func(d decision) bool { return d.holds && d.order != anyOrder }) {
		return fineRate * j.coilWorth
	}
	return 0
}

// idleGain returns what a coil gains if it gives nothing.
func (j *instance) idleGain(c int, ds decisions) float64 {
	if ds.useCoil() {
		return -j.coils[c].cost - j.fine(ds)
	}
	return 0
}

// quota is the range of the number of partitions that an order may have on a coil.
type quota struct {
	order        int
	fewest, most int64
}

// quotas appends the quotas that the decisions set for the orders of a kind.
func (ds decisions) quotas(quotas []quota, kind int) []quota {
	for _, d := range ds {
		if d.kind != kind || d.order == anyOrder {
			continue
		}
		i := slices.IndexFunc(quotas, func(q quota) bool { return q.order == d.order })
		if i < 0 {
			i, quotas = len(quotas), append(quotas, quota{order: d.order, most: math.MaxInt32})
		}
		if d.holds {
			quotas[i].fewest = max(quotas[i].fewest, d.above+1)
		} else {
			quotas[i].most = min(quotas[i].most, d.above)
		}
	}
	return quotas
}

// admit reports whether a column keeps to all the decisions.
func (ds decisions) admit(col *column) bool {
	return ds.allow(col.kind) && !slices.ContainsFunc(ds, func(d decision) bool {
		return d.order != anyOrder && !d.admitsCount(col.shareOf(d.order).quota)
	})
}

// admitsCount reports whether every number of partitions in a range is on the decided side.
func (d decision) admitsCount(q quota) bool {
	if d.holds {
		return q.fewest > d.above
	}
	return q.most <= d.above
}

// portion is a share of a coil that is given to a column.
type portion struct {
	column
	share float64
}

// nextDecision returns the decision that divides the portions of a coil most evenly, or false if each coil has only one use.
func (x *branchSolver) nextDecision(portions [][]portion) (best decision, ok bool) {
	for _, splitOf := range []func(int, []portion) (decision, float64){x.splitByKind, x.splitByCount} {
		most := leastSplit
		for c := range portions {
			// Early coils go first, since lateness costs most.
			d, smaller := splitOf(c, portions[c])
			if smaller *= 1 - earlyBias*float64(c)/float64(len(x.coils)); smaller > most {
				best, most, ok = d, smaller, true
			}
		}
		if ok {
			break
		}
	}
	return best, ok
}

// splitByKind returns the decision on the kind whose share of a coil is nearest to a half, and the smaller share that it leaves.
func (x *branchSolver) splitByKind(c int, portions []portion) (best decision, most float64) {
	for _, p := range portions {
		share := 0.0
		for _, other := range portions {
			if other.kind == p.kind {
				share += other.share
			}
		}
		if smaller := min(share, 1-share); smaller > most && !x.decided[c].useCoil() {
			best, most = decision{coil: c, kind: p.kind, order: anyOrder}, smaller
		}
	}
	return best, most
}

// splitByCount is like splitByKind, for a decision on the number of partitions of an order.
func (x *branchSolver) splitByCount(c int, portions []portion) (best decision, most float64) {
	for _, p := range portions {
		for _, s := range p.shares {
			for _, above := range []int64{s.fewest, s.most - 1} {
				d, share := decision{coil: c, kind: p.kind, order: s.order, above: above, holds: true}, shareAbove(portions, s.order, above)
				if smaller := min(share, 1-share); smaller > most && x.mayDecide(d) {
					best, most = d, smaller
				}
			}
		}
	}
	return best, most
}

// mayDecide reports whether a decision on a number of partitions is new, and would leave its coil quick to price exactly.
func (x *branchSolver) mayDecide(d decision) bool {
	old, combinations := x.decided[d.coil], 1.0
	for _, q := range append(slices.Clip(old), d).quotas(nil, d.kind) {
		combinations *= 1 + float64(x.across(&x.coils[d.coil], &x.orders[q.order]))
	}
	return !slices.Contains(old, d) && len(x.kinds[d.kind].orders) <= maxRanged && combinations <= maxForced
}

// shareAbove returns about the share of a coil on which an order has more than so many partitions.
func shareAbove(portions []portion, order int, above int64) (share float64) {
	for _, p := range portions {
		if s := p.shareOf(order); s.fewest > above {
			share += p.share
		} else if s.most > above {
			share += p.share / 2
		}
	}
	return share
}
