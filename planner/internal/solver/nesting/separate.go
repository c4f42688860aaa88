package nesting

import (
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// walker is one thread's layout, and its memory for searching.
type walker struct {
	*job
	random  *rand.Rand
	budget  *search.Budget
	effort  int // not yet charged
	clashes clashes

	now       layout
	turns     []int64   // by piece: its bin from 1, or 0
	columns   []columns // by bin
	perColumn float64   // columns in a unit of length

	hefts     []float64 // by piece, and then for defects
	weights   []float32 // by pair of those
	heavy     []pair    // the pairs that weigh more than 1
	conflicts []conflict
	suspects  []int32 // the pieces that may overlap
	suspected []bool
	closest   layout // the best of a separation
	shrinking

	found     []*entry
	spans     []span
	allowed   []int32
	finalists [finalists]candidate
}

type pair struct{ a, b int32 }

type conflict struct {
	pair
	overlap float64
}

func newWalker(j *job, random *rand.Rand) *walker {
	n := len(j.Parts)
	w := &walker{job: j, random: random, clashes: newClashes(len(j.poses)), turns: make([]int64, n), perColumn: 1 / (1.5 * j.meanSize), suspected: make([]bool, n+1)}
	for _, f := range j.forms {
		w.hefts = append(w.hefts, f.heft)
	}
	w.hefts = append(w.hefts, 1)
	return w
}

// over charges the effort so far, and reports whether the budget is spent.
func (w *walker) over() bool {
	w.budget.Charge(int64(w.effort / effortPerWork))
	w.effort %= effortPerWork
	return w.budget.Over()
}

func (w *walker) weightsOf(piece int32) []float32 {
	n := len(w.hefts)
	if w.weights == nil {
		w.weights = slices.Repeat([]float32{1}, n*n)
	}
	return w.weights[int(piece)*n:][:n]
}

func (w *walker) setWeight(p pair, weight float32) {
	w.weightsOf(p.a)[p.b], w.weightsOf(p.b)[p.a] = weight, weight
}

func (w *walker) suspectAll() {
	w.suspects = w.suspects[:0]
	for i, s := range w.now.spots {
		if w.suspected[i] = s.bin != unplaced; w.suspected[i] {
			w.suspects = append(w.suspects, int32(i))
		}
	}
}

// survey lists the conflicts of the suspects, leaves as suspects the pieces that have one, and returns the total overlap.
func (w *walker) survey() (total float64) {
	w.conflicts = w.conflicts[:0]
	for _, piece := range w.suspects {
		s := w.now.spots[piece]
		for _, e := range w.near(s.bin, w.poses[s.pose].cover.Add(s.at)) {
			if w.suspected[e.piece] && e.piece <= piece {
				continue
			}
			if overlap := w.overlap(w.cells(s.pose, e.pose), s.at.Sub(e.at)) * w.hefts[piece] * w.hefts[e.piece]; overlap > 0 {
				w.conflicts, total = append(w.conflicts, conflict{pair{piece, e.piece}, overlap}), total+overlap
			}
		}
	}
	for _, piece := range w.suspects {
		w.suspected[piece] = false
	}
	w.suspects = w.suspects[:0]
	for _, c := range w.conflicts {
		for _, piece := range [2]int32{c.a, c.b} {
			if !w.suspected[piece] && int(piece) < len(w.Parts) {
				w.suspected[piece], w.suspects = true, append(w.suspects, piece)
			}
		}
	}
	return total
}

// reweigh makes each conflict count for more, the worst the most, and lets the other pairs decay.
func (w *walker) reweigh() {
	const ceiling = 1e20
	worst := 0.0
	for _, c := range w.conflicts {
		worst = max(worst, c.overlap)
	}
	for _, c := range w.conflicts {
		weight := w.weightsOf(c.a)[c.b]
		if weight == 1 {
			w.heavy = append(w.heavy, c.pair)
		}
		w.setWeight(c.pair, min(weight*float32((minGrowth+(maxGrowth-minGrowth)*c.overlap/worst)/decay), ceiling))
	}
	w.heavy = slices.DeleteFunc(w.heavy, func(p pair) bool {
		weight := max(w.weightsOf(p.a)[p.b]*float32(decay), 1)
		w.setWeight(p, weight)
		return weight == 1
	})
	w.effort += 6 * len(w.heavy)
}

// separate moves pieces until none overlap, or it is no use. It leaves the layout with the least overlap, and returns that.
func (w *walker) separate(strikes int) float64 {
	for _, p := range w.heavy {
		w.setWeight(p, 1)
	}
	w.heavy = w.heavy[:0]
	w.suspectAll()
	least := w.survey()
	w.closest.copyFrom(&w.now)
	// A few pieces have few ways to lie.
	sweeps := min(idleSweeps, 10*len(w.Parts))
	for left := strikes; left > 0 && least > 0 && !w.over(); left-- {
		before := least
		for idle := 0; idle < sweeps && least > 0 && !w.over(); idle++ {
			w.sweep()
			if total := w.survey(); total < least {
				if total < least*realGain {
					idle = 0
				}
				least = total
				w.closest.copyFrom(&w.now)
			}
			w.reweigh()
		}
		if least < before*realGain {
			left = strikes + 1
		}
		w.load(&w.closest)
		w.suspectAll()
		w.survey()
	}
	return least
}

// sweep moves each piece that overlaps, in a random order.
func (w *walker) sweep() {
	w.random.Shuffle(len(w.suspects), func(i, k int) { w.suspects[i], w.suspects[k] = w.suspects[k], w.suspects[i] })
	for i, piece := range w.suspects {
		if i%64 == 63 && w.over() {
			return
		}
		w.lift(piece)
		w.move(piece, true)
	}
}
