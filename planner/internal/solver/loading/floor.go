package loading

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/packing"
)

// option is a pile that could go next. Its worth and its weight are for each unit of the vehicle's length that it takes.
type option struct {
	*offer
	backlog       *backlog
	stands        ways
	size          packing.Size
	worth, weight float64
	merit         float64 // the worth, over the share of payload and floor that is used
}

// build returns a load for a vehicle from what the pass has left, or nil if the vehicle takes nothing.
func (w *worker) build(v int) *load {
	w.begin(v)
	floor, rankings := w.vehicle.floor, w.rankingsOf(v)
	w.sky = append(w.sky[:0], packing.Ledge{Width: floor[0]})
	// endWeight is how much a pile is charged for the length that a line of such piles would leave unused at the doors.
	endWeight, covered, base := w.random.Float64(), 0.0, w.levels[v]
	for w.vehicle.payload-w.load.weight >= w.lightest {
		at := w.sky.Lowest()
		room := packing.Size{w.sky[at].Width, floor[1] - w.sky[at].Y}
		if room[1] < w.least[0] {
			break
		}
		ahead := float64(w.load.weight)/float64(w.vehicle.payload) - covered/floor.Area()
		w.level = int(min(max(base+ahead/balance, 0), float64(len(weightShares)-1)) + 0.5)
		o := w.choose(rankings, room, endWeight)
		if o == nil {
			var lost float64
			w.sky, lost = w.sky.Raise(at, floor[1])
			covered += lost
			continue
		}
		left, right := w.sky.Walls(at, floor[1])
		var box packing.Box
		w.sky, box = w.sky.Put(at, o.size, right > left)
		p := w.addPile(o.group, o.stands, box)
		for _, k := range o.items {
			p.add(w.instance, k)
			w.take(k, 1)
		}
		w.stamps++
		o.backlog.stamp, covered = w.stamps, covered+o.size.Area()
	}
	// The next load of this vehicle starts halfway between the levels that this load began and ended with.
	w.levels[v] = (base + float64(w.level)) / 2
	for i := len(w.load.piles) - 1; i >= 0; i-- {
		p := &w.load.piles[i]
		at := w.backlogOf[p.group]
		w.topUp(p, &w.backlogs[at], &rankings[at].pileLimits)
		w.upgrade(p, &w.backlogs[at], &rankings[at].pileLimits)
	}
	return w.finish()
}

// begin starts an empty load.
func (w *worker) begin(v int) {
	w.vehicle, w.load = &w.vehicles[v], load{vehicle: v, piles: w.load.piles[:0]}
	w.stamps++
	for i := range w.backlogs {
		w.backlogs[i].stamp = w.stamps
	}
	w.effort += 40
}

// addPile gives the load an empty pile, and reuses the memory of an earlier pile.
func (w *worker) addPile(group int, way ways, box packing.Box) *pile {
	n := len(w.load.piles)
	w.load.piles = slices.Grow(w.load.piles, 1)[:n+1]
	p := &w.load.piles[n]
	*p = pile{group: group, way: way, at: box.Lo, items: p.items[:0]}
	return p
}

// finish returns the load, or nil if it is empty. Its items are not yet taken from the pass.
func (w *worker) finish() *load {
	if len(w.load.piles) == 0 {
		return nil
	}
	for k := range w.load.items {
		w.used[k] = 0
		w.effort += 3
	}
	return w.load.clone()
}

// choose returns the best pile of the best row across a room, or nil if none fits.
func (w *worker) choose(rankings []ranking, room packing.Size, endWeight float64) *option {
	w.options = w.options[:0]
	for i := 0; i < len(w.backlogs) && room[0] >= w.least[0]; i++ {
		todo := &w.backlogs[i]
		footprint := w.groups[todo.group].footprint
		for way := lengthwise; way <= widthwise && todo.left > 0; way++ {
			if size := sizeOf(footprint, way); size.Within(room) {
				if o := w.offer(todo, &rankings[i], way); o != nil {
					length := float64(size[1]) + endWeight*float64(room[1]%size[1])/float64(room[1]/size[1])
					w.addOption(option{offer: o, backlog: todo, stands: way, size: size, worth: o.worth / length, weight: w.usage(o.weight, 0) / length})
				}
			}
		}
		w.effort += 4
	}
	if len(w.options) == 0 {
		return nil
	}
	slices.SortFunc(w.options, func(a, b option) int { return cmp.Compare(b.merit, a.merit) })
	r := rows{options: w.options[:min(len(w.options), maxWidths)], floor: w.usage(0, float64(room[0])/w.vehicle.floor.Area())}
	r.extend(-1, 0, room[0], 0, 0)
	w.effort += 20 + r.tried
	return &w.options[r.first]
}

// addOption keeps the best option of each width.
func (w *worker) addOption(o option) {
	o.merit = o.worth / (o.weight + w.usage(0, float64(o.size[0])/w.vehicle.floor.Area()))
	for i := range w.options {
		if other := &w.options[i]; other.size[0] == o.size[0] {
			if o.merit > other.merit {
				*other = o
			}
			return
		}
	}
	w.options = append(w.options, o)
}

// rows tries the ways to fill a width with options, and notes the first option of the best.
type rows struct {
	options      []option
	floor        float64 // what the width uses up, for each unit of length
	merit        float64
	first, tried int
}

func (r *rows) extend(first, from int, width int64, worth, weight float64) {
	if merit := worth / (weight + r.floor); merit > r.merit {
		r.merit, r.first = merit, first
	}
	for i := from; i < len(r.options) && (r.tried < maxRows || first < 0); i++ {
		if o := &r.options[i]; o.size[0] <= width {
			if r.tried++; first < 0 {
				r.extend(i, i, width-o.size[0], o.worth, o.weight)
			} else {
				r.extend(first, i, width-o.size[0], worth+o.worth, weight+o.weight)
			}
		}
	}
}

// extend returns a load with more of what the pass has left, on its piles and between them. The piles stay where they are.
func (w *worker) extend(l *load) *load {
	w.begin(l.vehicle)
	rankings := w.rankingsOf(l.vehicle)
	var space packing.Space
	space.Reset(w.vehicle.floor, w.least)
	w.load.weight = l.weight
	for _, old := range l.piles {
		p := w.addPile(old.group, old.way, w.boxOf(&old))
		p.items, p.tally = append(p.items, old.items...), old.tally
		if space.Take(w.boxOf(p)); w.backlogOf[p.group] >= 0 {
			w.topUp(p, &w.backlogs[w.backlogOf[p.group]], &rankings[w.backlogOf[p.group]].pileLimits)
		}
	}
	for i := range w.backlogs {
		for w.addPileInGap(&w.backlogs[i], &rankings[i].pileLimits, &space) {
		}
	}
	if w.load.size() == l.size() {
		return l
	}
	for k := range w.load.items {
		if w.used[k] > 0 {
			w.consume(k, w.used[k])
			w.used[k] = 0
		}
	}
	return w.finish()
}

// addPileInGap puts one more pile of a backlog on the floor that is free, and reports whether it could.
func (w *worker) addPileInGap(todo *backlog, limits *pileLimits, space *packing.Space) bool {
	for _, room := range space.Rooms {
		for way := lengthwise; way <= widthwise; way++ {
			box := packing.At(room.Lo[0], room.Lo[1], sizeOf(w.groups[todo.group].footprint, way))
			if w.effort++; !box.Size().Within(room.Size()) {
				continue
			}
			p := w.addPile(todo.group, way, box)
			if w.topUp(p, todo, limits); p.count > 0 {
				space.Take(box)
				return true
			}
			w.load.piles = w.load.piles[:len(w.load.piles)-1]
		}
	}
	return false
}
