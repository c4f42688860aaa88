package nesting

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/planner/internal/kit/descent"
	"github.com/cutplan/cutplan/planner/internal/solver/nesting/field"
)

// press models the pieces of one bin as elastic bodies, which the end of the bin pushes together.
// Its variables are a shift for each piece, and last the move of the end.
type press struct {
	*fieldFitter
	bin      int32
	pieces   []int32
	from, to []spot // before the shifts, and after
	end      float64
	force    float64

	pairs  [][2]int       // the pieces that may touch; an index past the pieces is a defect
	listed []geometry.Box // the covers when the pairs were listed
}

// compact presses the last bin hard, so that the pieces slide, and then ever more gently, until they no longer overlap.
func (w *fieldFitter) compact() bool {
	last := int32(len(w.now.bins) - 1)
	if w.findConflicts(); slices.ContainsFunc(w.suspects, func(piece int32) bool { return w.now.spots[piece].bin != last }) {
		return false
	}
	p := &press{fieldFitter: w, bin: last, end: w.reaches(&w.now)[last]}
	for i, s := range w.now.spots {
		if s.bin == last {
			p.pieces, p.to = append(p.pieces, int32(i)), append(p.to, s)
		}
	}
	var l layout
	l.copyFrom(&w.now)
	for p.force = firstForce * w.skin; p.force > lastForce*w.skin && !w.over(); p.force /= forceStep {
		p.relax()
		if p.end-w.skin > w.best.reach {
			return false
		}
		if p.force < 2*w.skin && p.store(&l) {
			if w.load(&l); w.isValid() {
				return true
			}
		}
	}
	return false
}

// store puts the pieces into a layout, within the bin, and reports whether they fit there.
func (p *press) store(l *layout) bool {
	b := &l.bins[p.bin]
	b.end = min(p.end, p.usable[b.supply].Hi.X)
	for i, s := range p.to {
		scope, ok := p.scope(s.pose, *b)
		if !ok {
			return false
		}
		s.at = clamp(s.at, scope)
		l.spots[p.pieces[i]] = s
	}
	return true
}

// relax lets the pieces and the end come to rest.
func (p *press) relax() {
	p.from = append(p.from[:0], p.to...)
	x := make([]float64, 3*len(p.from)+1)
	limits := descent.Limits{Steps: pressSteps, Stride: 0.05 * p.meanSize, Gain: pressGain * p.force * p.skin, Over: p.over}
	if p.grade == fine {
		// Some of the budget must be left for lowering the force again.
		until := 0.6 + 0.4*p.budget.Spent()
		limits.Steps, limits.Gain, limits.Over = math.MaxInt, limits.Gain/30, func() bool { return p.over() || p.budget.Spent() > until }
	}
	descent.Minimize(x, p.energy, limits)
	p.place(x)
	p.end += x[len(x)-1]
}

// dragOf returns the share of the end's move by which a piece moves too. Without that, a push would take many steps to cross the bin.
func (p *press) dragOf(i int) float64 { return p.from[i].centre().X / p.end }

func (p *press) place(x []float64) {
	for i, s := range p.from {
		s.at.X += p.dragOf(i) * x[len(x)-1]
		if x[3*i+2] != 0 {
			s = p.tilted(s, x[3*i+2]/s.pose.form.size)
		}
		s.at = s.at.Add(geometry.Point{X: x[3*i], Y: x[3*i+1]})
		p.to[i] = s
	}
}

// list finds the pairs that may touch, unless every piece is still within the box that was listed for it.
func (p *press) list() {
	margin := 0.05 * p.meanSize
	isListed := len(p.listed) > 0
	for i := 0; i < len(p.to) && isListed; i++ {
		isListed = p.listed[i].Holds(p.to[i].cover().Grow(p.gap/2 + p.skin))
	}
	if isListed {
		return
	}
	p.listed, p.pairs = p.listed[:0], p.pairs[:0]
	for _, s := range p.to {
		p.listed = append(p.listed, s.cover().Grow(p.gap/2+p.skin+margin))
	}
	for _, e := range p.defects[p.now.bins[p.bin].supply] {
		p.listed = append(p.listed, e.box)
	}
	for i, k := range geometry.Touching(p.listed) {
		if i < len(p.to) {
			p.pairs = append(p.pairs, [2]int{i, k})
		}
	}
	p.effort += 100 * len(p.listed)
}

// energy returns the energy of the contacts and of the force at some shifts, and sets its gradient.
func (p *press) energy(x, gradient []float64) float64 {
	p.place(x)
	p.list()
	clear(gradient)
	end, b := len(x)-1, p.now.bins[p.bin]
	energy := p.force * x[end]
	gradient[end], b.end = p.force, p.end+x[end]
	push := func(i int, c field.Contact, depth float64) {
		gradient[3*i], gradient[3*i+1] = gradient[3*i]-depth*c.Normal.X, gradient[3*i+1]-depth*c.Normal.Y
		if f := p.from[i].pose.form; f.isFree && !p.keepsLevel {
			centre := p.from[i].centre().Add(geometry.Point{X: x[3*i] + p.dragOf(i)*x[end], Y: x[3*i+1]})
			gradient[3*i+2] -= depth * c.At.Sub(centre).Cross(c.Normal) / f.size
		}
	}
	for i, s := range p.to {
		p.gauge.Contacts = p.gauge.Contacts[:0]
		p.touchWalls(s, b, p.skin/2, 0)
		for _, c := range p.gauge.Contacts {
			if c.Depth > 0 {
				energy += c.Depth * c.Depth / 2
				if push(i, c, c.Depth); c.Normal.X < 0 {
					gradient[end] -= c.Depth
				}
			}
		}
	}
	for _, pair := range p.pairs {
		i, k := pair[0], pair[1]
		var other entry
		if k < len(p.to) {
			other = entry{at: p.to[k].at, pose: p.to[k].pose}
		} else {
			other = p.defects[b.supply][k-len(p.to)]
		}
		one, two := p.placed(p.to[i].pose, p.to[i].at), p.placed(other.pose, other.at)
		p.gauge.Contacts = p.gauge.Contacts[:0]
		energy += p.gauge.Touch(&one, &two, p.gapTo(&other)+p.skin) / 2
		for _, c := range p.gauge.Contacts {
			if c.Depth > 0 {
				if push(i, c, c.Depth); k < len(p.to) {
					push(k, c, -c.Depth)
				}
			}
		}
	}
	for i := range p.from {
		gradient[end] += p.dragOf(i) * gradient[3*i]
	}
	p.effort, p.gauge.Looks = p.effort+effortPerLook*p.gauge.Looks+20*len(x), 0
	return energy
}
