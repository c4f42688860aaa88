package nesting

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// first adds to a layout all the pieces that it can, each as far left as it goes in the first bin that takes it.
func (w *worker) first(start *layout, byTier bool) *answer {
	w.load(start)
	f := filler{worker: w, supplies: w.byPreference(), taken: make([]int, len(w.Supplies)), reach: w.reaches(start)}
	for _, b := range start.bins {
		f.taken[b.supply]++
	}
	f.filled, f.refused = make([]float64, len(start.bins)), slices.Repeat([]float64{math.Inf(1)}, len(start.bins))
	left := len(w.Parts)
	for batch := range slices.Chunk(w.order(byTier), batchSize) {
		// A batch of pieces tries only the bins in which the last batch left room, which keeps the time in proportion to the pieces.
		slices.SortStableFunc(batch, func(a, b ranked) int { return cmp.Or(a.tier-b.tier, cmp.Compare(b.size, a.size), a.level-b.level) })
		before := w.budget.Spent()
		for _, r := range batch {
			if w.isDue(r.piece) {
				f.place(r.piece)
			}
		}
		w.over()
		left -= len(batch)
		if after := w.budget.Spent(); before+(after-before)*float64(left)/batchSize > firstShare {
			f.haste = min(f.haste+1, len(firstEfforts)-1)
		}
		f.firstBin, f.behind = max(len(w.now.bins)-2, 0), slices.Clone(f.reach)
	}
	return w.score(&w.now)
}

// ranked is a piece with its keys for sorting. No piece sorts before one that is ahead of it in its stack.
type ranked struct {
	piece       int32
	tier, level int
	size        float64 // the greatest of the piece's own, and of the pieces behind it in its stack
	progress    float64 // from 0 to 1, so that each batch gets some of every stack and size
}

func (w *worker) order(byTier bool) []ranked {
	order := make([]ranked, len(w.Parts))
	for i, pc := range w.Parts {
		_, progress := math.Modf(float64(i) * math.Phi)
		if order[i] = (ranked{int32(i), 0, pc.Level, w.forms[i].size, progress}); byTier {
			order[i].tier = pc.Tier
		}
	}
	for _, levels := range w.Stacks {
		behind := 0.0
		for l, pieces := range slices.Backward(levels) {
			largest := behind
			for _, i := range pieces {
				order[i].size, order[i].progress = max(order[i].size, behind), (float64(l)+order[i].progress)/float64(len(levels))
				largest = max(largest, order[i].size)
			}
			behind = largest
		}
	}
	slices.SortStableFunc(order, func(a, b ranked) int { return cmp.Or(a.tier-b.tier, cmp.Compare(a.progress, b.progress)) })
	return order
}

type filler struct {
	*worker
	supplies, taken []int
	reach, filled   []float64 // by bin
	// refused holds, by bin, the least area of a piece that found no place there. In haste, no piece of about that area or more is tried.
	refused []float64
	haste   int // how little care is taken, as an index into cares
	// Earlier batches have dealt with the bins before firstBin, and with the others as far as behind.
	firstBin int
	behind   []float64
}

func (f *filler) place(piece int32) {
	pc := &f.Parts[piece]
	if f.budget.Late() && len(f.Parts) > batchSize {
		f.haste = len(firstEfforts) - 1
	}
	for _, b := range f.binsFor(piece) {
		supply := f.now.bins[b].supply
		isOpen := int(b) >= f.firstBin && (f.haste == 0 || pc.Area < 0.8*f.refused[b]) || f.isRoll(supply)
		if !isOpen || f.filled[b]+pc.Area > f.Supplies[supply].Area*(1+1e-6) {
			continue
		}
		if f.tryBin(piece, b) {
			return
		}
		f.refused[b] = min(f.refused[b], pc.Area)
	}
	if _, last := f.Span(piece, f.binNumbers); last < math.MaxInt64 {
		return
	}
	for _, r := range f.supplies {
		if f.taken[r] == f.Supplies[r].Size() || !f.mayHold(r, piece) {
			continue
		}
		n := len(f.now.bins)
		f.open(bin{r, f.usable[r].Hi.X})
		f.reach, f.filled, f.refused = append(f.reach[:n], 0), append(f.filled[:n], 0), append(f.refused[:n], math.Inf(1))
		if f.tryBin(piece, int32(n)) {
			f.taken[r]++
			return
		}
		f.now.bins, f.columns = f.now.bins[:n], f.columns[:n]
	}
}

// tryBin looks along some lines for the leftmost free place in each of some poses, and takes the best.
func (f *filler) tryBin(piece, b int32) bool {
	poses, lines, tries := f.forms[piece].poses, firstEfforts[f.haste].lines, firstEfforts[f.haste].poses
	var best spot
	least := math.Inf(1)
	// On an empty bin, any pose that fits must be found.
	for i := 0; i < len(poses) && (tries > 0 || f.filled[b] == 0 && math.IsInf(least, 1)); i++ {
		scope, ok := f.scope(poses[i], f.now.bins[b])
		if !ok {
			continue
		}
		tries--
		size := poses[i].size
		if f.isRoll(f.now.bins[b].supply) {
			scope = f.front(scope, b, size.X)
		}
		ledges := f.ledges(f.now.bins[b].supply, size, scope)
		for n := range lines + 1 + len(ledges) {
			height := float64(n)
			if f.haste > 0 && n > 0 && n < lines { // with few lines, each piece must try different ones
				height += f.random.Float64() - 0.5
			}
			s := spot{geometry.Point{X: scope.Lo.X, Y: scope.Lo.Y + scope.Size().Y*height/float64(lines)}, poses[i], b}
			if n > lines {
				s.at.Y = ledges[n-lines-1]
			}
			// A place is judged by a point a little beyond the piece's middle, since the piece's far end may set the length.
			if !f.fit.advance(&s, min(scope.Hi.X, least-0.7*size.X+f.meanSize/4)) {
				continue
			}
			if f.fit.settle(&s, scope); s.at.X+0.7*size.X < least-f.fuzz {
				best, least = s, s.at.X+0.7*size.X
			}
		}
	}
	if math.IsInf(least, 1) {
		return false
	}
	f.put(piece, best)
	f.reach[b], f.filled[b] = max(f.reach[b], best.at.X+best.pose.size.X), f.filled[b]+f.Parts[piece].Area
	return true
}

// front narrows a scope on a roll to where there may be room.
func (f *filler) front(scope geometry.Box, b int32, width float64) geometry.Box {
	if int(b) < len(f.behind) {
		scope.Lo.X = max(scope.Lo.X, f.behind[b]-width-2*f.meanSize)
	}
	if f.haste > 0 {
		scope.Lo.X = max(scope.Lo.X, f.reach[b]-width-firstEfforts[f.haste].back*f.meanSize)
	}
	return scope
}
