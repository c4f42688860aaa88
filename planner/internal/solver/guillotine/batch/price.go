package batch

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// request asks for the patterns of one frame that are worth most at some prices.
type request struct {
	shelf  int
	frame  *model.Frame
	prices []float64 // by kind
	// left, if set, limits the pieces of each kind.
	left     []int
	cutPrice float64
	depth    depth
	// fineness is how many values the knapsack tells apart, up to that of a sheet.
	fineness float64
}

// depth is how many stages a knapsack fills.
type depth struct {
	stages int
	exact  bool // no cut follows the last of them
}

// depths returns the depths at which the knapsack is worth running.
func (j *Job) depths() []depth {
	list := []depth{{min(j.Stages, maxDepth), j.Stages <= maxDepth && !j.TrimCut}}
	if j.CutCost > 0 && j.Stages > 2 { // strips of one width take the fewest cuts
		list = append(list, depth{2, true})
	}
	return list
}

// price appends columns for a request. If the best strips together need more pieces than are
// left, it keeps some of those strips, and fills the rest of the sheet from the remaining pieces.
func (s *Search) price(columns []*column, q request) []*column {
	k, box := &s.knapsack, q.frame.Box()
	var taken []model.Part
	q.left = slices.Clone(q.left)
	for again := true; again; {
		strips := s.strips(q, box.Size())
		chain := k.chain(k.front[k.last(0)].link)
		if len(chain) == 0 {
			break
		}
		chains := [][]int32{chain}
		if taken == nil {
			chains = append(chains, s.rivals(strips)...)
		}
		for _, c := range chains {
			p := model.Pattern{Frame: q.frame, Parts: k.parts(slices.Clone(taken), c, 1, box)}
			k.work += 40 * int64(len(p.Parts))
			if c := s.newColumn(q.shelf, p); c != nil {
				columns = append(columns, c)
			}
		}
		if again = k.limits != (limits{}) && q.depth.stages > 1 && (len(chain) > 1 || taken == nil); again {
			slices.SortFunc(chain, func(a, b int32) int { return cmp.Compare(k.density(b), k.density(a)) })
			from := len(taken)
			taken = k.parts(taken, chain[:max(len(chain)/2, 1)], 1, box)
			for kind := range (model.Pattern{Parts: taken[from:]}).Pieces {
				q.left[kind]--
			}
			box.Lo[0] = model.Pattern{Parts: taken}.Reach()
		}
	}
	return columns
}

// density returns a strip's value for its width.
func (k *knapsack) density(strip int32) float64 {
	return k.blocks[strip].value / float64(k.blocks[strip].size[0])
}

// load puts the pieces in the knapsack, and returns their blocks and their mean price for a unit of area.
// If the tally has no room for all the scarce kinds, the kinds worth least for their area are left out.
func (s *Search) load(q request, room [2]int64) (list []int32, rate float64) {
	k := &s.knapsack
	k.reset(&s.Rules, room)
	k.work += 30 * int64(len(s.order))
	slices.SortFunc(s.order, func(a, b int) int {
		return cmp.Or(cmp.Compare(q.prices[b]/s.kinds[b].Area(), q.prices[a]/s.kinds[a].Area()), a-b)
	})
	area, value := 0.0, 0.0
	for _, i := range s.order {
		kind, one, ok := &s.kinds[i], tally{}, q.prices[i] > 0 && (q.left == nil || q.left[i] > 0)
		if ok && q.left != nil && float64(q.left[i]+1)*kind.Area() <= model.Area(room)*(1+margin) {
			one, ok = k.limits.add(q.left[i])
		}
		if shapes, n := kind.Shapes(q.frame); ok {
			list = k.addPiece(list, i, shapes[:n], q.prices[i], one)
			area, value = area+kind.Area(), value+q.prices[i]
		}
	}
	return list, value / max(area, 1)
}

// strips fills the knapsack for a box, and returns the strips that its front is made of.
func (s *Search) strips(q request, room [2]int64) []int32 {
	k := &s.knapsack
	list, rate := s.load(q, room)
	k.cutPrice, k.step = q.cutPrice, rate*s.shelves[q.shelf].area/q.fineness
	for stage := q.depth.stages; stage > 1; stage-- {
		list = s.best(k.combine(list, stage, q.depth.exact && stage == q.depth.stages), rate, min(int(q.fineness), maxBlocks))
	}
	list = slices.DeleteFunc(list, func(id int32) bool {
		size := k.blocks[id].size
		badHeight := !s.Leaves(room[1]-size[1]) || q.depth == depth{1, true} && size[1] < room[1]
		return badHeight || size[0] < s.Min[1] || size[0] > s.Max[1]
	})
	slices.SortFunc(list, func(a, b int32) int { return cmp.Or(cmp.Compare(k.density(b), k.density(a)), cmp.Compare(a, b)) })
	if q.depth.stages > 1 {
		list = k.dense(list, int(q.fineness*stripsPerStep))
	}
	k.front = append(k.front[:0], state{})
	for _, id := range list {
		k.add(id, 0)
	}
	return list
}

// dense keeps so many strips from the front of a list, and any that is narrower than all before it.
func (k *knapsack) dense(strips []int32, most int) []int32 {
	narrowest := int64(model.Unbounded)
	return slices.DeleteFunc(strips, func(id int32) bool {
		width := k.blocks[id].size[0]
		drop := most <= 0 && width >= narrowest
		most, narrowest = most-1, min(narrowest, width)
		return drop
	})
}

// best keeps the single pieces of a list, and so many other blocks: the ones whose value most exceeds their area times rate.
func (s *Search) best(list []int32, rate float64, most int) []int32 {
	if k := &s.knapsack; len(list) > most {
		k.work += 30 * int64(len(list))
		gain := func(id int32) float64 { return k.blocks[id].value - rate*model.Area(k.blocks[id].size) }
		gains := s.gains[:0]
		for _, id := range list {
			gains = append(gains, gain(id))
		}
		slices.Sort(gains)
		s.gains = gains
		return slices.DeleteFunc(list, func(id int32) bool { return k.blocks[id].piece == model.Branch && gain(id) < gains[len(gains)-most] })
	}
	return list
}

// rivals returns other good chains: each is one strip, with the best of the front beside it.
// Several columns from one knapsack save rounds of the linear programme.
func (s *Search) rivals(strips []int32) (chains [][]int32) {
	type rival struct {
		strip int32
		state
	}
	k := &s.knapsack
	var list []rival
	for _, id := range strips {
		b := &k.blocks[id]
		i, _ := slices.BinarySearchFunc(k.front, k.room[0]-b.size[0]+1, func(s state, length int64) int { return cmp.Compare(s.length, length) })
		if beside := k.front[i-1]; !k.limits.exceeds(&k.links[beside.link].used, &k.links[b.link].used) {
			beside.value += b.value
			list = append(list, rival{id, beside})
		}
	}
	k.work += 30 * int64(len(strips))
	slices.SortStableFunc(list, func(a, b rival) int { return cmp.Compare(b.value, a.value) })
	list = slices.CompactFunc(list, func(a, b rival) bool { return a.value-b.value < 1e-12 && b.value-a.value < 1e-12 })
	for _, r := range list[:min(len(list), maxRivals)] {
		chains = append(chains, append(k.chain(r.link), r.strip))
	}
	return chains
}
