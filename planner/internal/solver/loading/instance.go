package loading

import (
	"math"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/planner/internal/kit/packing"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// instance is a problem of one material, with like items as one kind.
type instance struct {
	search.Problem
	kinds    []kind
	kindOf   map[job.PieceID]int32
	groups   []group
	vehicles []vehicle
	started  []int // the vehicle of each layout of the start
	tiers    int
	least    packing.Size // the least short side and the least long side of a footprint
}

type kind struct {
	traits
	pieces []job.PieceID
	bulk   float64
}

type traits struct {
	group              int
	rise, nest, weight int64 // its height is rise + nest
	most               int   // items in a pile
	ways               ways
	tier               int
}

// group is kinds that may share a pile.
type group struct {
	footprint packing.Size
	forced    bool // some kind can stand only one way
	// The least rise, weight and nesting height of the kinds, and their greatest nesting height.
	rise, weight, nest, deepest int64
}

// vehicle is a pool of like vehicles.
type vehicle struct {
	search.Pool
	floor           packing.Size
	height, payload int64
	cost            float64
	// price is the cost or, if that is 0, a little for the size, so that free vehicles are still told apart.
	price float64
}

func newInstance(p search.Problem) *instance {
	j := &instance{Problem: p, kindOf: make(map[job.PieceID]int32, len(p.Pieces)), least: packing.Size{math.MaxInt64, math.MaxInt64}}
	j.addKinds()
	pools, started := p.Pools()
	j.started = started
	dearest, largest := 0.0, 0.0
	for _, pool := range pools {
		dearest, largest = max(dearest, pool[0].Price()), max(largest, Room(pool[0]))
	}
	for _, pool := range pools {
		s := pool[0]
		v := vehicle{Pool: pool, floor: floorOf(s), height: int64(s.Height), payload: limit(s.MaxWeight), cost: s.Price()}
		if v.price = v.cost; v.cost == 0 {
			v.price = 1e-4 * max(dearest, 1e-9) * Room(s) / largest
		}
		j.vehicles = append(j.vehicles, v)
	}
	return j
}

func (j *instance) addKinds() {
	type key struct {
		code      string
		footprint packing.Size
	}
	groupOf, kindOf := map[key]int{}, map[traits]int32{}
	var tiers []int
	tiers, j.tiers = j.Tiers()
	for i, pc := range j.Pieces {
		k := key{pc.PileCode, footprintOf(*pc.Item)}
		if _, ok := groupOf[k]; !ok {
			groupOf[k], j.groups = len(j.groups), append(j.groups, group{footprint: k.footprint, rise: unlimited, weight: unlimited, nest: unlimited})
			j.least = packing.Size{min(j.least[0], k.footprint[0], k.footprint[1]), min(j.least[1], max(k.footprint[0], k.footprint[1]))}
		}
		t := traits{groupOf[k], int64(pc.Height - pc.NestingHeight), int64(pc.NestingHeight), int64(pc.Weight.Value), pc.MaxPile, waysOf(*pc.Item), tiers[i]}
		if pc.PileCode == "" {
			t.most = 1
		} else if t.most == 0 {
			t.most = job.MaxPieces
		}
		if _, ok := kindOf[t]; !ok {
			kindOf[t], j.kinds = int32(len(j.kinds)), append(j.kinds, kind{traits: t, bulk: pc.Bulk})
		}
		g, of := &j.groups[t.group], &j.kinds[kindOf[t]]
		g.rise, g.weight, g.nest, g.deepest = min(g.rise, t.rise), min(g.weight, t.weight), min(g.nest, t.nest), max(g.deepest, t.nest)
		g.forced = g.forced || t.ways != lengthwise|widthwise
		of.pieces, j.kindOf[pc.ID] = append(of.pieces, pc.ID), kindOf[t]
	}
}

// pileLimits holds the limits that one vehicle sets on the piles of one group.
type pileLimits struct {
	height, weight int64
	ways           ways
	floorShare     float64 // of one pile
}

func (j *instance) limitsOf(v *vehicle, g int) pileLimits {
	footprint := j.groups[g].footprint
	return pileLimits{v.height, heaviestPile(v.Pool[0], footprint), waysWithin(footprint, v.floor), footprint.Area() / v.floor.Area()}
}

// limitsByGroup returns the limits that a vehicle sets on the piles of each group.
func (j *instance) limitsByGroup(v *vehicle) []pileLimits {
	limits := make([]pileLimits, len(j.groups))
	for g := range limits {
		limits[g] = j.limitsOf(v, g)
	}
	return limits
}

func (l pileLimits) takes(k *traits) bool {
	return k.ways&l.ways != 0 && k.rise+k.nest <= l.height && k.weight <= l.weight
}

// share returns about how much of a pile an item uses up.
func (l pileLimits) share(k *kind) float64 {
	return max(float64(k.rise)/float64(l.height-k.nest), 1/float64(k.most), float64(k.weight)/float64(max(l.weight, 1)))
}

// firstPrices returns for each kind the cost of its share of the vehicle that suits it best.
func (j *instance) firstPrices() []float64 {
	prices := make([]float64, len(j.kinds))
	for i := range j.vehicles {
		v := &j.vehicles[i]
		limits := j.limitsByGroup(v)
		for k := range j.kinds {
			if kind, b := &j.kinds[k], limits[j.kinds[k].group]; b.takes(&kind.traits) {
				price := v.price * max(float64(kind.weight)/float64(v.payload), b.floorShare*b.share(kind))
				if prices[k] == 0 || price < prices[k] {
					prices[k] = price
				}
			}
		}
	}
	return prices
}

// urgency returns the price that a kind has when not everything can be loaded.
func (j *instance) urgency(k int32) float64 {
	return j.kinds[k].bulk * search.TierWeight(j.kinds[k].tier, j.tiers)
}
