package beam

import (
	"math"
	"sync/atomic"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// pass is one sweep of the beam, from the root to the last layer. Its fields change only between layers, while no worker runs.
type pass struct {
	*space
	*guide
	workers []*worker

	quota    int // the nodes that each worker keeps of a layer
	poolSize int // the candidates that each keeps for a layer to come
	// maxLoss is the most area that a node may have lost, and still beat the best answer.
	maxLoss       float64
	remnantsFirst bool
	maxWork       int64 // that each worker may do in this layer
	sweepAt       int   // the length of trail at which to sweep

	// A pass of a [Rework] starts from these roots. It calls closing with each node, and keeps no best node itself.
	roots   shard
	closing func(*worker, *node)
	// watch, if set, is called after each layer. The program that fits the outlook uses it to sample nodes.
	watch func(layer int)
}

// worker builds and expands one shard of each layer.
type worker struct {
	_ search.Apart
	*pass
	index int

	// The layers that a move from the present one can reach, by their index modulo ringSize.
	shards  [ringSize]shard
	pools   [ringSize][]candidate
	cutoffs [ringSize]float64 // a candidate must score less to enter its pool
	limit   float64           // the cutoff of the next layer, which candidates for later layers must also beat

	// The shard of the present layer is built, and so many of its nodes are claimed for expansion.
	built   atomic.Bool
	claimed atomic.Int64

	parent   nodeID   // the node being expanded
	seen     []uint32 // hashes of recent children
	trail    []step
	best     outcome
	narrowed bool // a node was dropped for want of room
	work     int64
	expanded int

	// Buffers.
	lister
	smallest model.Smallest // of the next pieces of the node being expanded
	sorter   sorter
	rivals   rivals
	gathered []candidate
	ranked   []uint64
	renamed  []stepID
}

// outcome is the figures of a plan that ends with some node.
type outcome struct {
	gain, cost, loss float64
	step             stepID
}

func (o outcome) better(other outcome) bool {
	if c := search.Compare(o.gain, other.gain); c != 0 {
		return c > 0
	}
	if c := search.Compare(o.cost, other.cost); c != 0 {
		return c < 0
	}
	return o.loss < other.loss
}

// run searches layer by layer, each as wide as pace says.
func (p *pass) run(budget *search.Budget, pace *pacer) {
	for _, w := range p.workers {
		w.reset(pace.width)
	}
	crew := search.NewCrew(len(p.workers))
	defer crew.Close()
	for layer, idle := 0, 0; layer <= p.layers && idle < ringSize && pace.width > 0; layer++ {
		p.quota = (pace.width + len(p.workers) - 1) / len(p.workers)
		p.poolSize = p.quota + poolSpare
		p.foresight = min(float64(p.layers-layer)/guideFade, 1)
		p.maxWork = budget.Step(math.MaxInt64, len(p.workers))
		crew.Do(func(i int) { p.workers[i].advance(layer, budget) })

		expanded := 0
		for _, w := range p.workers {
			budget.Charge(w.work)
			expanded += w.expanded
			w.work, w.expanded = 0, 0
			w.built.Store(false)
			w.claimed.Store(0)
			w.pools[layer%ringSize], w.cutoffs[layer%ringSize] = w.pools[layer%ringSize][:0], math.Inf(1)
		}
		if idle++; expanded > 0 {
			idle = 0
		}
		if p.watch != nil {
			p.watch(layer)
		}
		p.sweep()
		pace.adjust(budget, expanded, p.layers-layer)
	}
}

// bestPatterns returns the patterns of the best node that the last run met.
func (p *pass) bestPatterns() []model.Pattern {
	best := p.workers[0].best
	for _, w := range p.workers[1:] {
		if w.best.better(best) {
			best = w.best
		}
	}
	return p.patternsOf(p.origin, p.movesTo(best.step))
}

func (w *worker) reset(width int) {
	for slot := range ringSize {
		w.shards[slot].nodes, w.pools[slot], w.cutoffs[slot] = w.shards[slot].nodes[:0], w.pools[slot][:0], math.Inf(1)
	}
	w.lister.reset(w.classes)
	cells := minSeen
	for cells < seenPerNode*width && cells < maxSeen {
		cells *= 2
	}
	w.seen = withRoom(w.seen, cells)[:cells]
	clear(w.seen)
	w.trail, w.best, w.narrowed = w.trail[:0], outcome{step: rootStep}, false
}

// advance builds the worker's shard of a layer, and expands it. Cores differ in speed,
// so under a time limit the worker then helps to expand the other shards.
func (w *worker) advance(layer int, budget *search.Budget) {
	mine := w.build(layer % ringSize)
	if layer == 0 && w.index == 0 {
		w.addRoots(mine)
	}
	w.built.Store(true)
	w.expandShard(w, layer, budget)
	for _, other := range w.workers {
		if budget.Timed() && other.built.Load() {
			w.expandShard(other, layer, budget)
		}
	}
}

// addRoots begins the first layer. The trail of each of several roots opens with a move that gives its index.
func (w *worker) addRoots(mine *shard) {
	if w.closing == nil {
		mine.nodes, mine.positions = append(mine.nodes, node{front: front{frame: noSheet}, step: rootStep}), append(mine.positions, w.origin...)
		return
	}
	mine.nodes, mine.positions = append(mine.nodes, w.roots.nodes...), append(mine.positions, w.roots.positions...)
	for i := range mine.nodes {
		mine.nodes[i].step = w.record(step{rootStep, move{passed: uint16(i)}})
	}
}

// expandShard expands the nodes of a worker's shard that no one has claimed, the best first.
func (w *worker) expandShard(owner *worker, layer int, budget *search.Budget) {
	slot, size := layer%ringSize, len(w.origin)
	shard, nextCheck := &owner.shards[slot], w.work+stepsPerCheck
	for {
		from := int(owner.claimed.Add(nodesPerClaim) - nodesPerClaim)
		if from >= len(shard.nodes) {
			return
		}
		if w.work > nextCheck {
			if nextCheck = w.work + stepsPerCheck; w.work > w.maxWork || budget.Late() {
				w.narrowed = true
				owner.claimed.Store(int64(len(shard.nodes)))
				return
			}
		}
		for i := from; i < min(from+nodesPerClaim, len(shard.nodes)); i++ {
			n := &shard.nodes[i]
			if n.frame != noSheet {
				w.consider(n)
			}
			if layer < w.layers {
				w.parent, w.limit = nodeID{uint32(i), uint8(owner.index), uint8(slot)}, w.cutoffs[(layer+1)%ringSize]
				w.expand(n, shard.positions[i*size:][:size])
				w.expanded++
			}
		}
	}
}

// consider notes a node if it is the best answer so far.
func (w *worker) consider(n *node) {
	if w.closing != nil {
		w.closing(w, n)
		return
	}
	if search.Compare(n.gain, w.best.gain) < 0 {
		return
	}
	if o := (outcome{n.gain, n.cost, n.loss + w.used(&n.front, w.frame(n.frame)), n.step}); o.better(w.best) {
		w.best = o
	}
}
