package beam

import (
	"slices"

	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// step is a node's move and its parent: all that is kept of the node once its layer has left the ring.
type step struct {
	before stepID
	move   move
}

// stepID is an index into a worker's trail, times maxWorkers, plus the worker's index.
type stepID int32

const rootStep stepID = -1

// extendTrail makes room for so many more steps. It grows in larger leaps than
// append does, since fresh memory is slow to touch.
func (w *worker) extendTrail(steps int) {
	if cap(w.trail)-len(w.trail) < steps {
		w.trail = slices.Grow(w.trail, max(steps, len(w.trail)))
	}
}

func (w *worker) record(s step) stepID {
	w.trail = append(w.trail, s)
	return stepID((len(w.trail)-1)*maxWorkers + w.index)
}

func (p *pass) step(id stepID) *step { return &p.workers[id%maxWorkers].trail[id/maxWorkers] }

// sweep drops the steps that lead to no node in the ring, once the trails have grown.
// Nodes share their ancestors within a few sheets, so few steps remain.
func (p *pass) sweep() {
	if len(p.workers[0].trail) < p.sweepAt {
		return
	}
	for _, w := range p.workers {
		w.renamed = withRoom(w.renamed, len(w.trail))[:len(w.trail)]
		clear(w.renamed)
	}
	renamed := func(id stepID) *stepID { return &p.workers[id%maxWorkers].renamed[id/maxWorkers] }
	const living = 1
	p.livingSteps(func(id *stepID) {
		for at := *id; at != rootStep && *renamed(at) != living; at = p.step(at).before {
			*renamed(at) = living
		}
	})
	for _, w := range p.workers {
		old := w.trail
		w.trail = w.trail[:0]
		for i, mark := range w.renamed {
			if mark == living {
				w.renamed[i] = w.record(old[i])
			}
		}
	}
	rename := func(id *stepID) {
		if *id != rootStep {
			*id = *renamed(*id)
		}
	}
	p.livingSteps(rename)
	for _, w := range p.workers {
		for i := range w.trail {
			rename(&w.trail[i].before)
		}
	}
	p.sweepAt = max(p.sweepAt, sweepGrowth*len(p.workers[0].trail))
}

// livingSteps visits the last step of each node in the ring, and of each worker's best.
func (p *pass) livingSteps(visit func(*stepID)) {
	for _, w := range p.workers {
		visit(&w.best.step)
		for slot := range w.shards {
			for i := range w.shards[slot].nodes {
				visit(&w.shards[slot].nodes[i].step)
			}
		}
	}
}

// movesTo returns the moves that lead to a step.
func (p *pass) movesTo(last stepID) (moves []move) {
	for id := last; id != rootStep; id = p.step(id).before {
		moves = append(moves, p.step(id).move)
	}
	slices.Reverse(moves)
	return moves
}

// patternsOf makes some moves again from their first positions, and returns their patterns.
func (s *space) patternsOf(origin []int32, moves []move) []model.Pattern {
	var (
		patterns []model.Pattern
		laid     []madeMove
	)
	n, at := node{front: front{frame: noSheet}}, slices.Clone(origin)
	finishSheet := func() {
		if len(laid) > 0 {
			patterns = append(patterns, model.Pattern{Frame: s.cutFrame(s.frame(n.frame)), Parts: s.partsOf(laid)})
		}
		laid = laid[:0]
	}
	for _, m := range moves {
		if m.level == newSheet {
			finishSheet()
			patterns = append(patterns, s.passedOver(m, at)...)
		}
		lower, upper := s.linksOf(m, at)
		s.apply(&n, at, m)
		laid = append(laid, madeMove{n.front, m, lower, upper})
	}
	finishSheet()
	return patterns
}

// passedOver returns an empty pattern for each sheet of a rack that a move passes over.
func (s *space) passedOver(m move, at []int32) []model.Pattern {
	var patterns []model.Pattern
	supply, next := &s.supplies[m.supply], int(at[len(s.siblings)+int(m.supply)])
	for i := 0; supply.Fixed && i < int(m.passed); i++ {
		patterns = append(patterns, model.Pattern{Frame: &supply.At(next + i).Frames[0]})
	}
	return patterns
}

// madeMove is a move, with the pieces that it took and the front that it left.
type madeMove struct {
	front
	move         move
	lower, upper *link
}

// partsOf returns the cut tree of one sheet. A strip, a row or a column is as
// large as its last move left it.
func (s *space) partsOf(laid []madeMove) []model.Part {
	var parts []model.Part
	add := func(depth int, lo, hi int64, piece int32) {
		if depth > s.whole {
			parts = append(parts, model.Part{Lo: lo, Hi: hi, Stage: int32(depth - s.whole), Piece: piece})
		}
	}
	closed := func(i int, by level) *madeMove {
		for i+1 < len(laid) && laid[i+1].move.level < by {
			i++
		}
		return &laid[i]
	}
	var y, right int64
	put := func(l *link, p pick, left int64) {
		w, h := l.size[p.side()], l.size[1-p.side()]
		if left+w == right {
			add(4, y, y+h, l.piece)
		} else {
			add(4, y, y+h, model.Branch)
			add(5, left, left+w, l.piece)
		}
		y += h
	}
	for i, l := range laid {
		if l.move.level >= newStrip {
			add(1, l.x0, closed(i, newStrip).x1, model.Branch)
		}
		if l.move.level >= newRow {
			add(2, l.y0, closed(i, newRow).y1, model.Branch)
		}
		if l.move.level >= inRow {
			y, right = l.y0, closed(i, inRow).x
			add(3, l.columnX, right, model.Branch)
		}
		if l.move.lift {
			y = closed(i, newRow).y1 - l.lower.size[1-l.move.lower.side()]
		}
		if put(l.lower, l.move.lower, l.columnX); l.upper != nil {
			put(l.upper, l.move.upper, l.columnX)
		}
	}
	return parts
}
