package field

import (
	"math"
)

const (
	// A body has up to maxCores. A core must cover a new circle with a radius of about leastCore of the body's size.
	maxCores, leastCore = 16, 0.07
	// spreading is the bonus for a core that is far from the others, so that thin arms get cores too.
	spreading = 0.15
)

// addCores takes one circle after another: the one that covers the most that is not yet covered.
func (b *Body) addCores(size float64) {
	type site struct {
		circle
		free float64 // the distance to the cores
	}
	var sites []site
	for cell, d := range b.distances {
		// A good centre lies on a ridge: it is deeper than the mean of two opposite neighbours.
		if ridge := 2*d + 0.125; d < 0 && (b.distances[cell-1]+b.distances[cell+1] > ridge || b.distances[cell-b.width]+b.distances[cell+b.width] > ridge) {
			sites = append(sites, site{circle{b.centre(cell%b.width, cell/b.width), float64(-d) * b.step}, size})
		}
	}
	for len(b.cores) < maxCores {
		best, most := -1, leastCore*size
		for i, s := range sites {
			if worth := min(s.radius, s.free) + spreading*s.free; worth > most {
				best, most = i, worth
			}
		}
		if best < 0 {
			return
		}
		core := sites[best].circle
		b.cores = append(b.cores, core)
		for i, s := range sites {
			sites[i].free = min(s.free, s.centre.Sub(core.centre).Len()-core.radius)
		}
	}
}

// Weigh returns the sum of the squared depths of the cores of one body in another, which is taken as
// larger by a distance. It is quick, and accurate only to the size of a cell.
func (g *Gauge) Weigh(a, b *Placed, distance float64) (sum float64) {
	f := onGrid(a, b)
	for i := range a.cores {
		cell, beyond := b.cellAt(f.Apply(a.cores[i].centre))
		d := float64(b.distances[cell])
		depth := a.cores[i].radius + distance - math.Copysign(math.Sqrt(d*d+beyond), d)*b.step
		sum += depth * (depth + math.Abs(depth)) / 2
	}
	g.Looks += 2 + len(a.cores)
	return sum
}

// Press is like [Gauge.Touch], for the cores of the first body alone.
func (g *Gauge) Press(a, b *Placed, distance float64) (sum float64) {
	f := onGrid(a, b)
	for i := range a.cores {
		p, reach := f.Apply(a.cores[i].centre), a.cores[i].radius+distance
		cell, beyond := b.cellAt(p)
		if b.isClear(cell, beyond, reach) {
			continue
		}
		p = b.fromSteps(p)
		d, away := b.distanceTo(p, b.nearest[cell][0])
		if deep := float64(b.distances[cell]); d*deep < 0 && math.Abs(deep) > 1 {
			d, away = -d, away.Times(-1)
		}
		g.Contacts = append(g.Contacts, Contact{b.Apply(p), b.Turn(away), reach - d})
		if g.Looks += 2; d < reach {
			sum += (reach - d) * (reach - d)
		}
	}
	g.Looks += 2 + len(a.cores)
	return sum
}
