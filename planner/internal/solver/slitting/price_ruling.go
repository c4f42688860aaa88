package slitting

import (
	"math"
	"slices"
)

// anyOrder makes a ruling one on whether a coil is used for its kind at all.
const anyOrder = -1

// ruling is a branching decision: that a coil has more than so many partitions of an order, or that it has not.
type ruling struct {
	coil, kind, order int
	above             int64
	holds             bool
}

// rulings are those on one coil.
type rulings []ruling

func (rs rulings) allow(kind int) bool {
	return !slices.ContainsFunc(rs, func(r ruling) bool {
		return r.holds && r.kind != kind || !r.holds && r.kind == kind && r.order == anyOrder
	})
}

// spend reports whether the coil must be paid for.
func (rs rulings) spend() bool {
	return slices.ContainsFunc(rs, func(r ruling) bool { return r.holds })
}

// fine returns what a coil pays for giving nothing, if the rulings ask for some partitions. Any fine
// leaves the bound true, and unlike a ban it leaves the prices finite when no filling keeps the rulings.
func (m *market) fine(c int) float64 {
	if slices.ContainsFunc(m.rulings[c], func(r ruling) bool { return r.holds && r.order != anyOrder }) {
		return fineRate * m.coilWorth
	}
	return 0
}

// idleGain returns what a coil gains if it gives nothing.
func (m *market) idleGain(c int) float64 {
	if m.rulings[c].spend() {
		return -m.coils[c].cost - m.fine(c)
	}
	return 0
}

// quota is the range of the number of partitions that an order may have on a coil.
type quota struct {
	order        int
	fewest, most int64
}

// quotas appends those that the rulings set for the orders of a kind.
func (rs rulings) quotas(quotas []quota, kind int) []quota {
	for _, r := range rs {
		if r.kind != kind || r.order == anyOrder {
			continue
		}
		i := slices.IndexFunc(quotas, func(q quota) bool { return q.order == r.order })
		if i < 0 {
			i, quotas = len(quotas), append(quotas, quota{order: r.order, most: math.MaxInt32})
		}
		if r.holds {
			quotas[i].fewest = max(quotas[i].fewest, r.above+1)
		} else {
			quotas[i].most = min(quotas[i].most, r.above)
		}
	}
	return quotas
}

func (rs rulings) admit(col *column) bool {
	return rs.allow(col.kind) && !slices.ContainsFunc(rs, func(r ruling) bool {
		s := col.shareOf(r.order)
		return r.order != anyOrder && (r.holds && s.fewest <= r.above || !r.holds && s.most > r.above)
	})
}

// portion is a share of a coil that is given to a column.
type portion struct {
	column
	share float64
}

// nextRuling returns the ruling that best divides the portions of the coils, or false if each coil has but one use.
func (m *market) nextRuling(portions [][]portion) (best ruling, ok bool) {
	for _, doubtOf := range []func(int, []portion) (ruling, float64){m.doubtOfKind, m.doubtOfCount} {
		most := leastDoubt
		for c := range portions {
			// Early coils go first, since lateness costs most.
			r, doubt := doubtOf(c, portions[c])
			if doubt *= 1 - earlyBias*float64(c)/float64(len(m.coils)); doubt > most {
				best, most, ok = r, doubt, true
			}
		}
		if ok {
			break
		}
	}
	return best, ok
}

// doubtOfKind returns the kind whose share of a coil is farthest from both none and all.
func (m *market) doubtOfKind(c int, portions []portion) (best ruling, most float64) {
	for _, p := range portions {
		share := 0.0
		for _, other := range portions {
			if other.kind == p.kind {
				share += other.share
			}
		}
		if doubt := min(share, 1-share); doubt > most && !m.rulings[c].spend() {
			best, most = ruling{coil: c, kind: p.kind, order: anyOrder}, doubt
		}
	}
	return best, most
}

// doubtOfCount returns the number of partitions of an order that most evenly divides the portions of a coil.
func (m *market) doubtOfCount(c int, portions []portion) (best ruling, most float64) {
	for _, p := range portions {
		for _, s := range p.shares {
			for _, above := range []int64{s.fewest, s.most - 1} {
				r, share := ruling{coil: c, kind: p.kind, order: s.order, above: above, holds: true}, shareAbove(portions, s.order, above)
				if doubt := min(share, 1-share); doubt > most && m.mayRule(r) {
					best, most = r, doubt
				}
			}
		}
	}
	return best, most
}

// mayRule reports whether a ruling on a number of partitions is new, and would leave its coil quick to price exactly.
func (m *market) mayRule(r ruling) bool {
	old, combinations := m.rulings[r.coil], 1.0
	for _, q := range append(slices.Clip(old), r).quotas(nil, r.kind) {
		combinations *= 1 + float64(m.across(&m.coils[r.coil], &m.orders[q.order]))
	}
	return !slices.Contains(old, r) && len(m.kinds[r.kind].orders) <= maxRanged && combinations <= maxForced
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
