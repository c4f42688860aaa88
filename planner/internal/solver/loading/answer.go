package loading

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/planner/internal/kit/packing"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// answer is loads, and the kind of each item that is on none. Loads are shared among answers, and never changed.
type answer struct {
	loads    []*load
	leftOver []int32
}

// load is what one vehicle carries.
type load struct {
	vehicle int
	piles   []pile
	weight  int64
	// layout is set if the load is one of the start's, and unchanged.
	layout *job.Layout
}

func (l *load) items(yield func(int32) bool) {
	for i := range l.piles {
		for _, k := range l.piles[i].items {
			if !yield(k) {
				return
			}
		}
	}
}

func (l *load) size() (n int) {
	for i := range l.piles {
		n += len(l.piles[i].items)
	}
	return n
}

func (l *load) worth(prices []float64) (sum float64) {
	for k := range l.items {
		sum += prices[k]
	}
	return sum
}

func (l *load) clone() *load {
	c, items := &load{vehicle: l.vehicle, piles: slices.Clone(l.piles), weight: l.weight}, make([]int32, 0, l.size())
	for i := range c.piles {
		from := len(items)
		items = append(items, c.piles[i].items...)
		c.piles[i].items = slices.Clip(items[from:])
	}
	return c
}

// standing ranks an answer. It counts the items that are left over, so that it can compare parts of answers too.
func (j *instance) standing(a answer) search.Standing {
	s := search.Standing{Placed: make([]float64, j.tiers)}
	for _, k := range a.leftOver {
		s.Placed[j.kinds[k].tier] -= j.kinds[k].bulk
	}
	for _, l := range a.loads {
		s.Cost += j.vehicles[l.vehicle].cost
		s.Waste++ // of two fleets with one cost, the smaller wins
	}
	return s
}

// spare returns how many of each vehicle the loads leave.
func (j *instance) spare(loads []*load) []int {
	fleet := make([]int, len(j.vehicles))
	for i, v := range j.vehicles {
		fleet[i] = v.Size()
	}
	for _, l := range loads {
		fleet[l.vehicle]--
	}
	return fleet
}

// layouts turns an answer into layouts, with the ids of pieces and units. The start's loads that are unchanged keep their ids.
func (j *instance) layouts(loads []*load) []job.Layout {
	usedUnits, usedPieces := map[job.StockID]bool{}, map[job.PieceID]bool{}
	for _, l := range loads {
		if l.layout != nil {
			usedUnits[l.layout.Stock] = true
			for _, p := range l.layout.Placements {
				usedPieces[p.Piece] = true
			}
		}
	}
	layouts, units, pieces := make([]job.Layout, len(loads)), make([]int, len(j.vehicles)), make([]int, len(j.kinds))
	nextPiece := func(k int32) (id job.PieceID) {
		for ; id == "" || usedPieces[id]; pieces[k]++ {
			id = j.kinds[k].pieces[pieces[k]]
		}
		return id
	}
	for i, l := range loads {
		if l.layout != nil {
			layouts[i] = *l.layout
			continue
		}
		for ; layouts[i].Stock == "" || usedUnits[layouts[i].Stock]; units[l.vehicle]++ {
			layouts[i].Stock = j.vehicles[l.vehicle].Unit(units[l.vehicle]).ID
		}
		layouts[i].Placements = j.placements(l, nextPiece)
	}
	return layouts
}

// placements lists a load from the front wall. A pile has at the bottom the
// items that others sink deepest into, which makes it lowest, and then the heaviest.
func (j *instance) placements(l *load, nextPiece func(int32) job.PieceID) (list []job.Placement) {
	piles := slices.Clone(l.piles)
	slices.SortFunc(piles, func(a, b pile) int { return cmp.Or(cmp.Compare(a.at[1], b.at[1]), cmp.Compare(a.at[0], b.at[0])) })
	for _, p := range piles {
		items, z, angle := slices.Clone(p.items), int64(0), 0.0
		slices.SortFunc(items, func(a, b int32) int {
			return cmp.Or(cmp.Compare(j.kinds[b].nest, j.kinds[a].nest), cmp.Compare(j.kinds[b].weight, j.kinds[a].weight), cmp.Compare(a, b))
		})
		if p.way == widthwise {
			angle = 90
		}
		for _, k := range items {
			list = append(list, job.Placement{
				Piece: nextPiece(k), Rect: job.Rect{X: job.Length(p.at[1]), Y: job.Length(p.at[0])},
				Z: job.Given(job.Length(z)), Angle: job.Given(angle),
			})
			z += j.kinds[k].rise
		}
	}
	return list
}

// start returns the loads of the problem's start that are of this instance's material.
func (j *instance) start() (a answer) {
	placed := make([]int, len(j.kinds))
	for i := range j.Start {
		l, pileAt := &load{vehicle: j.started[i], layout: &j.Start[i]}, map[job.Rect]int{}
		if l.vehicle < 0 {
			continue
		}
		for _, p := range l.layout.Placements {
			k := j.kindOf[p.Piece]
			if _, ok := pileAt[p.Rect]; !ok {
				pileAt[p.Rect], l.piles = len(l.piles), append(l.piles, pile{group: j.kinds[k].group, way: lengthwise, at: [2]int64{int64(p.Y), int64(p.X)}})
			}
			pile := &l.piles[pileAt[p.Rect]]
			if pile.add(j, k); p.Angle.Value != 0 {
				pile.way = widthwise
			}
			placed[k]++
			l.weight += j.kinds[k].weight
		}
		a.loads = append(a.loads, l)
	}
	for k, kind := range j.kinds {
		for range len(kind.pieces) - placed[k] {
			a.leftOver = append(a.leftOver, int32(k))
		}
	}
	return a
}

func (j *instance) boxOf(p *pile) packing.Box {
	return packing.At(p.at[0], p.at[1], sizeOf(j.groups[p.group].footprint, p.way))
}
