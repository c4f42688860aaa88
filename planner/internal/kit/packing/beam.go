package packing

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

const (
	// A pass gets its round's work, halved a random number of times: from 0 to narrowings-1.
	narrowings = 6
	// movesPerWork is how many moves are ranked in a step of work.
	movesPerWork = 4
	// maxTrail bounds the nodes of a pass, and so its memory to about 100 MB.
	maxTrail = 1 << 21
)

// beam is a beam search that places one piece at a time in the narrowest valley of a skyline. It keeps the skylines
// that have lost the least area, have placed the most awkward pieces, and have the fewest ledges.
type beam struct {
	*puzzle
	guide
	layers [2]layer
	moves  []move
	cutoff float64 // no move that ranks worse can be among the best
	trail  []link
	seen   map[uint64]bool
	own    sums
}

// guide is how one pass ranks nodes. Lower is better.
type guide struct {
	reward []float64 // by piece: the reward for having placed it
	ledge  float64   // for each ledge
	loss   float64   // for each unit of area lost
}

// layer is nodes with the same number of pieces.
type layer struct {
	nodes  []node
	ledges []Ledge
}

type node struct {
	left     set
	from, to int32 // of its skyline, in the layer's ledges
	link     int32
	lost     float64
	reward   float64
}

// link is a node's last piece, from which its layout can be traced back.
type link struct {
	before, piece int32
	box           Box
}

// move is a child that is ranked but not yet built.
type move struct {
	rank          float64
	node          int32
	piece, valley int16
	way           uint8
	atRight       bool
}

// newGuide draws the weights at random, since no one choice suits all puzzles.
func newGuide(p *puzzle, random *rand.Rand) guide {
	mean := p.area / float64(len(p.pieces))
	power, length, noise := 0.4+0.8*random.Float64(), random.Float64(), 0.3*random.Float64()
	g := guide{ledge: 0.1 * math.Pow(30, random.Float64()), loss: 4 * math.Pow(16, random.Float64()) / mean}
	for _, piece := range p.pieces {
		long := float64(max(piece.Size[0], piece.Size[1])) / math.Sqrt(mean)
		g.reward = append(g.reward, (math.Pow(piece.area/mean, power)+length*long)*(1+noise*random.Float64()))
	}
	return g
}

// pass runs one beam, as wide as the work allows. It returns a box for each piece, or nil.
func (b *beam) pass(p *puzzle, m *meter, work int64, random *rand.Rand) []Box {
	n := len(p.pieces)
	width := min(int(work)*movesPerWork/(n*(n+16))+1, maxTrail/n)
	b.puzzle, b.guide, b.trail = p, newGuide(p, random), b.trail[:0]
	now, next := &b.layers[0], &b.layers[1]
	now.nodes = append(now.nodes[:0], node{left: p.all(), to: 1, link: -1})
	now.ledges = append(now.ledges[:0], Ledge{Width: p.floor[0]})
	for depth := range n {
		b.moves, b.cutoff = b.moves[:0], math.Inf(1)
		for i := range now.nodes {
			if b.expand(now, int32(i)); len(b.moves) >= 4*width {
				b.keep(2 * width)
			}
			m.used += int64(2*(n-depth)+16) / movesPerWork
		}
		if len(b.moves) == 0 || m.stopped() {
			return nil
		}
		b.keep(2 * width)
		b.build(now, next, width)
		now, next = next, now
	}
	boxes := make([]Box, n)
	for at := now.nodes[0].link; at >= 0; at = b.trail[at].before {
		boxes[b.trail[at].piece] = b.trail[at].box
	}
	return boxes
}

// keep sorts the moves, and drops all but the best few.
func (b *beam) keep(few int) {
	slices.SortFunc(b.moves, func(x, y move) int { return cmp.Compare(x.rank, y.rank) })
	if len(b.moves) >= few {
		b.moves, b.cutoff = b.moves[:few], b.moves[few-1].rank
	}
}

// expand ranks the moves in a node's narrowest valley. A valley that takes no piece is given up.
func (b *beam) expand(l *layer, i int32) {
	n, top := &l.nodes[i], b.floor[1]
	sky := Skyline(l.ledges[n.from:n.to])
	headroom := top - sky[sky.Lowest()].Y
	least := Size{math.MaxInt64, math.MaxInt64}
	for k := range n.left.each {
		ways := b.pieces[k].ways
		first, last := ways[0], ways[len(ways)-1]
		if least = (Size{min(least[0], first[0], last[0]), min(least[1], first[1], last[1])}); min(first[1], last[1]) > headroom {
			return
		}
	}
	for n.lost <= b.spare {
		at := sky.narrowest(top)
		if at < 0 || b.rankMoves(n, i, sky, at, least) {
			return
		}
		var lost float64
		sky, lost = sky.Raise(at, top)
		n.to, n.lost = n.from+int32(len(sky)), n.lost+lost
	}
}

// rankMoves reports whether any piece fits the valley.
func (b *beam) rankMoves(n *node, i int32, sky Skyline, at int, least Size) (fits bool) {
	top, valley := b.floor[1], sky[at]
	room, across := Size{valley.Width, top - valley.Y}, b.sums[0]
	if room[0] <= maxOwnSum && b.perfect {
		b.own = b.sumsOf(b.own, n.left, 0, room[0])
		across = b.own
	}
	left, right := sky.Walls(at, top)
	base := b.loss*n.lost - n.reward + b.ledge*float64(len(sky))
	for k := range n.left.each {
		if !b.isNext(k, &n.left) {
			continue
		}
		for way, size := range b.pieces[k].ways {
			if !size.Within(room) {
				continue
			}
			fits = true
			// The piece goes against the higher wall, unless it is level with the other.
			y, rest := valley.Y+size[1], Size{room[0] - size[0], room[1] - size[1]}
			atRight := y != left && (y == right || right > left)
			ledges := search.OneIf(rest[0] > 0) - search.OneIf(y == left || y == right) - search.OneIf(rest[0] == 0 && y == left && y == right)
			rank := base - b.reward[k] + b.ledge*float64(ledges)
			if rank >= b.cutoff {
				continue
			}
			// What will surely be lost, beside the piece and above it.
			beside, above := across.shortfall(rest[0]), b.sums[1].shortfall(rest[1])
			if rest[0] < least[0] {
				beside = rest[0]
			}
			if rest[1] < least[1] {
				above = rest[1]
			}
			lost := Size{beside, min(y, left, right) - valley.Y}.Area() + Size{size[0], above}.Area()
			if rank += b.loss * lost; n.lost+lost <= b.spare && rank < b.cutoff {
				b.moves = append(b.moves, move{rank, i, int16(k), int16(at), uint8(way), atRight})
			}
		}
	}
	return fits
}

// build makes the next layer from the best moves, and skips a move that gives the same node as a better one.
func (b *beam) build(now, next *layer, width int) {
	next.nodes, next.ledges = next.nodes[:0], next.ledges[:0]
	if clear(b.seen); b.seen == nil {
		b.seen = map[uint64]bool{}
	}
	var buffer [32]Ledge
	for _, m := range b.moves {
		parent := &now.nodes[m.node]
		sky, box := append(Skyline(buffer[:0]), now.ledges[parent.from:parent.to]...).Put(int(m.valley), b.pieces[m.piece].ways[m.way], m.atRight)
		child := node{left: parent.left.without(int(m.piece)), lost: parent.lost, reward: parent.reward + b.reward[m.piece]}
		hash := hashOf(sky, &child.left)
		if b.seen[hash] {
			continue
		}
		b.seen[hash] = true
		child.from, child.to, child.link = int32(len(next.ledges)), int32(len(next.ledges)+len(sky)), int32(len(b.trail))
		b.trail = append(b.trail, link{parent.link, int32(m.piece), box})
		if next.nodes, next.ledges = append(next.nodes, child), append(next.ledges, sky...); len(next.nodes) == width {
			return
		}
	}
}

// hashOf ignores the order of the ledges, so that skylines which differ only in that order count as one.
func hashOf(sky Skyline, left *set) (hash uint64) {
	for _, l := range sky {
		hash += search.Mix(search.Mix(uint64(l.Width)) + uint64(l.Y))
	}
	for _, word := range left {
		hash = search.Mix(hash + word)
	}
	return hash
}
