package batch

import (
	"cmp"
	"slices"
	"sort"

	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// block is a piece, or smaller blocks side by side in a box that is just large enough.
type block struct {
	size  [2]int64
	value float64
	link  int32 // the last of its chain
	piece int32 // the kind, if the block is one piece and nothing more; otherwise model.Branch
}

// link adds a block to a chain, which is a list of blocks side by side. Link 0 is the
// empty chain. A piece has a link of its own, to hold its tally.
type link struct {
	used        tally
	block, rest int32
}

// state is the most valuable chain that is known for one length.
type state struct {
	length int64
	value  float64
	link   int32
}

// knapsack finds the most valuable ways to fill one frame. It keeps lists of the lengths at which
// the value rises, not tables, so that its work does not depend on how fine the lengths are.
type knapsack struct {
	rules *model.Rules
	room  [2]int64
	// cutPrice is taken off the value for each cut.
	cutPrice float64
	// step is the least rise in value that is worth a state. At 0, and with no limits, no chain is missed.
	step   float64
	limits limits
	// stop, if set, is asked now and then whether to give up.
	stop func() bool

	blocks       []block
	links        []link
	front, spare []state // by length, and so by value
	work         int64
}

func (k *knapsack) reset(rules *model.Rules, room [2]int64) {
	k.rules, k.room, k.limits = rules, room, limits{}
	k.blocks, k.links = k.blocks[:0], append(k.links[:0], link{})
}

// addPiece adds the blocks of a kind to a list.
func (k *knapsack) addPiece(list []int32, kind int, shapes [][2]int64, value float64, one tally) []int32 {
	k.links = append(k.links, link{used: one})
	for _, size := range shapes {
		if size[0] <= k.room[0] && size[1] <= k.room[1] {
			list, k.blocks = append(list, int32(len(k.blocks))), append(k.blocks, block{size, value, int32(len(k.links) - 1), int32(kind)})
		}
	}
	return list
}

// combine returns the blocks that the cuts of a stage divide into the given ones.
// With exact, no stage is left to trim a block, so a block goes only beside others of its own breadth.
func (k *knapsack) combine(list []int32, stage int, exact bool) (made []int32) {
	axis := model.Axis(stage)
	k.sort(list, axis)
	k.front = append(k.front[:0], state{})
	for len(list) > 0 && (k.stop == nil || !k.stop()) {
		breadth, fresh := k.blocks[list[0]].size[1-axis], int32(len(k.links))
		if exact {
			k.front = k.front[:1]
		}
		for ; len(list) > 0 && k.blocks[list[0]].size[1-axis] == breadth; list = list[1:] {
			k.add(list[0], axis)
		}
		states := k.front
		if stage == 2 { // a strip runs through the whole sheet, so only the best chain counts
			last := k.last(axis)
			states = k.front[last : last+1]
		}
		k.work += int64(len(states))
		for _, s := range states {
			if s.link >= fresh {
				made = k.close(made, s, stage, breadth, exact)
			}
		}
	}
	return made
}

// last returns the place in the front of the best chain that leaves no sliver of the room.
func (k *knapsack) last(axis int) int {
	i := len(k.front) - 1
	for i > 0 && !k.rules.Leaves(k.room[axis]-k.front[i].length) {
		i--
	}
	return i
}

// sort orders blocks by their breadth across an axis, and then by their value for their length.
func (k *knapsack) sort(list []int32, axis int) {
	k.work += 20 * int64(len(list))
	slices.SortFunc(list, func(a, b int32) int {
		x, y := &k.blocks[a], &k.blocks[b]
		if c := cmp.Compare(x.size[1-axis], y.size[1-axis]); c != 0 {
			return c
		}
		return cmp.Or(cmp.Compare(y.value*float64(x.size[axis]), x.value*float64(y.size[axis])), cmp.Compare(a, b))
	})
}

// add lets the front use a block, as often as it fits and the limits allow.
func (k *knapsack) add(id int32, axis int) {
	b := k.blocks[id]
	length, value, used := b.size[axis], b.value-k.cutPrice, k.links[b.link].used
	old, longest := k.front, k.room[axis]-length
	i := sort.Search(len(old), func(i int) bool { return old[i].length > length }) - 1
	if k.work += 10; value <= 0 || longest < 0 || old[i].value >= value && k.links[old[i].link].used == (tally{}) {
		return // a chain with no scarce pieces does as well
	}
	// The new front is merged from the old one and from itself, moved on by the block.
	front := k.spare[:0]
	front = append(front, old[:i+1]...)
	step := min(k.step, value/2)
	i++
	for j := 0; j < len(front) && front[j].length <= longest; j++ {
		from := front[j]
		next := state{length: from.length + length, value: from.value + value}
		for ; i < len(old) && old[i].length <= next.length; i++ {
			if old[i].value > front[len(front)-1].value {
				front = append(front, old[i])
			}
		}
		if last := &front[len(front)-1]; next.value > last.value+step && !k.limits.exceeds(&k.links[from.link].used, &used) {
			next.link, k.links = int32(len(k.links)), append(k.links, link{k.links[from.link].used.plus(used), id, from.link})
			if last.length == next.length {
				*last = next
			} else {
				front = append(front, next)
			}
		}
		// The next state to move on may be an old one that is yet to be copied.
		for ; j+1 == len(front) && i < len(old); i++ {
			if old[i].value > front[j].value {
				front = append(front, old[i])
			}
		}
	}
	for ; i < len(old); i++ {
		if old[i].value > front[len(front)-1].value {
			front = append(front, old[i])
		}
	}
	k.work += 3 * int64(len(front))
	k.front, k.spare = front, old
}

// close makes a block of a chain, as a part of the stage before, and adds it to a list if the rules allow it.
func (k *knapsack) close(list []int32, s state, stage int, breadth int64, exact bool) []int32 {
	across := 1 - model.Axis(stage)
	least, greatest := k.rules.Bounds(stage - 1)
	b := block{link: s.link, value: s.value + k.cutPrice, piece: model.Branch}
	b.size[1-across], b.size[across] = s.length, max(breadth, least)
	if k.rules.Gap > 0 && !k.leaves(s.link, across, b.size[across]) {
		b.size[across] += k.rules.Gap
	}
	if b.size[across] > min(greatest, k.room[across]) || exact && b.size[across] > breadth {
		return list
	}
	for at := s.link; at != 0 && k.cutPrice > 0; at = k.links[at].rest {
		if k.blocks[k.links[at].block].size[across] < b.size[across] {
			b.value -= k.cutPrice
		}
	}
	if first := k.blocks[k.links[s.link].block]; first.size == b.size {
		b.piece = first.piece
	}
	k.blocks = append(k.blocks, b)
	return append(list, int32(len(k.blocks)-1))
}

// leaves reports whether no block of a chain leaves a sliver, in a part of some breadth.
func (k *knapsack) leaves(chain int32, across int, breadth int64) bool {
	for at := chain; at != 0; at = k.links[at].rest {
		if !k.rules.Leaves(breadth - k.blocks[k.links[at].block].size[across]) {
			return false
		}
	}
	return true
}

// chain returns the blocks of a chain.
func (k *knapsack) chain(at int32) (list []int32) {
	for ; at != 0; at = k.links[at].rest {
		list = append(list, k.links[at].block)
	}
	return list
}

// parts appends blocks as the parts that divide b at a stage, the broadest first.
func (k *knapsack) parts(parts []model.Part, list []int32, stage int, b model.Box) []model.Part {
	axis := model.Axis(stage)
	slices.SortFunc(list, func(a, b int32) int {
		x, y := k.blocks[a].size, k.blocks[b].size
		return cmp.Or(cmp.Compare(y[1-axis], x[1-axis]), cmp.Compare(y[axis], x[axis]), cmp.Compare(a, b))
	})
	for _, id := range list {
		own := k.blocks[id]
		inner := b.Slice(axis, b.Lo[axis], b.Lo[axis]+own.size[axis])
		part := model.Part{Lo: inner.Lo[axis], Hi: inner.Hi[axis], Stage: int32(stage), Piece: model.Branch}
		switch b.Lo[axis] = part.Hi; {
		case own.piece == model.Branch:
			parts = k.parts(append(parts, part), k.chain(own.link), stage+1, inner)
		case own.size == inner.Size():
			part.Piece = own.piece
			parts = append(parts, part)
		default:
			parts = k.parts(append(parts, part), []int32{id}, stage+1, inner)
		}
	}
	return parts
}
