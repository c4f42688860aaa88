package nesting

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/geometry"
)

// first adds to a layout all the pieces that it can, each as far left as it goes in the first bin that takes it.
func (w *walker) first(start *layout, byTier bool) *answer {
	w.load(start)
	f := filler{walker: w, racks: w.byPreference(), taken: make([]int, len(w.Racks)), reach: w.reaches(start)}
	for _, b := range start.bins {
		f.taken[b.rack]++
	}
	f.filled = make([]float64, len(start.bins))
	for batch := range slices.Chunk(w.order(byTier), batchSize) {
		// A batch looks back only as far as the last has left room, which keeps the time in step with the pieces.
		slices.SortStableFunc(batch, func(a, b ranked) int { return cmp.Or(a.tier-b.tier, cmp.Compare(b.area, a.area), a.level-b.level) })
		for _, r := range batch {
			if w.turns[r.piece] == 0 && !w.Waits(r.piece, w.turns) {
				f.place(r.piece)
			}
		}
		f.firstBin, f.behind = max(len(w.now.bins)-2, 0), slices.Clone(f.reach)
	}
	return w.score(&w.now)
}

// ranked is a piece with what orders it. None comes before one that is ahead of it in its stack.
type ranked struct {
	piece       int32
	tier, level int
	area        float64 // the greatest of its own and those behind it
	progress    float64 // from 0 to 1, so that each batch gets some of every stack and size
}

func (w *walker) order(byTier bool) []ranked {
	order := make([]ranked, len(w.Parts))
	for i, pc := range w.Parts {
		_, progress := math.Modf(float64(i) * math.Phi)
		order[i] = ranked{int32(i), pc.Tier * count(byTier), pc.Level, w.forms[i].size, progress}
	}
	for _, levels := range w.Stacks {
		behind := 0.0
		for l, pieces := range slices.Backward(levels) {
			largest := behind
			for _, i := range pieces {
				order[i].area, order[i].progress = max(order[i].area, behind), (float64(l)+order[i].progress)/float64(len(levels))
				largest = max(largest, order[i].area)
			}
			behind = largest
		}
	}
	slices.SortStableFunc(order, func(a, b ranked) int { return cmp.Or(a.tier-b.tier, cmp.Compare(a.progress, b.progress)) })
	return order
}

type filler struct {
	*walker
	racks, taken  []int
	reach, filled []float64 // by bin
	// Earlier batches have dealt with the bins before firstBin, and with the others as far as behind.
	firstBin int
	behind   []float64
}

func (f *filler) place(piece int32) {
	hurried, pc := f.budget.Late() && len(f.Parts) > batchSize, &f.Parts[piece]
	for _, b := range f.binsFor(piece) {
		rack := f.now.bins[b].rack
		isOpen := int(b) >= f.firstBin && (!hurried || int(b) >= len(f.now.bins)-2) || f.isRoll(rack)
		if isOpen && f.filled[b]+pc.Area <= f.Racks[rack].Area*(1+1e-6) && f.tryBin(piece, b, hurried) {
			return
		}
	}
	if _, last := f.Span(piece, f.turns); last < math.MaxInt64 {
		return
	}
	for _, r := range f.racks {
		if f.taken[r] == f.Racks[r].Size() || f.Racks[r].Material != pc.Material || f.Racks[r].Area < pc.Area*(1-1e-6) {
			continue
		}
		n := len(f.now.bins)
		f.open(bin{r, f.usable[r].Hi.X})
		if f.reach, f.filled = append(f.reach[:n], 0), append(f.filled[:n], 0); f.tryBin(piece, int32(n), false) {
			f.taken[r]++
			return
		}
		f.now.bins, f.columns = f.now.bins[:n], f.columns[:n]
	}
}

// tryBin looks along some lines for the leftmost free place in each of some poses, and takes the best.
func (f *filler) tryBin(piece, b int32, hurried bool) bool {
	poses, lines, tries := f.forms[piece].poses, firstLines, firstPoses
	if hurried {
		lines, tries = 3, 1
	}
	var best spot
	least := math.Inf(1)
	// On an empty bin, any pose that fits must be found.
	for i := 0; i < len(poses) && (tries > 0 || f.filled[b] == 0 && math.IsInf(least, 1)); i++ {
		scope, ok := f.scope(poses[i], f.now.bins[b])
		if !ok {
			continue
		}
		tries--
		size := f.poses[poses[i]].size
		if f.isRoll(f.now.bins[b].rack) {
			scope = f.front(scope, b, size.X, hurried)
		}
		for n := range lines + 1 {
			s := spot{geometry.Point{X: scope.Lo.X, Y: scope.Lo.Y + scope.Size().Y*float64(n)/float64(lines)}, poses[i], b}
			// It counts from a little beyond its middle, since its far end may set the length.
			if !f.advance(&s, min(scope.Hi.X, least-0.7*size.X+f.meanSize/4)) {
				continue
			}
			if f.settle(&s, scope); s.at.X+0.7*size.X < least-f.fuzz {
				best, least = s, s.at.X+0.7*size.X
			}
		}
	}
	if math.IsInf(least, 1) {
		return false
	}
	f.put(piece, best)
	f.reach[b], f.filled[b] = max(f.reach[b], best.at.X+f.poses[best.pose].size.X), f.filled[b]+f.Parts[piece].Area
	return true
}

// front narrows a scope on a roll to where there may be room.
func (f *filler) front(scope geometry.Box, b int32, width float64, hurried bool) geometry.Box {
	if hurried {
		scope.Lo.X = max(scope.Lo.X, f.reach[b]-width-3*f.meanSize)
	} else if int(b) < len(f.behind) {
		scope.Lo.X = max(scope.Lo.X, f.behind[b]-width-2*f.meanSize)
	}
	return scope
}

// advance moves a spot to the right, to the first place where it is free, and reports whether that is before an end.
func (w *walker) advance(s *spot, end float64) bool {
	for s.at.X <= end {
		// A stretch at a time, so that a place near the start is found without looking further.
		stretch, free := min(end-s.at.X, 4*w.meanSize), 0.0
		spans := w.trace(*s, axes[0], -w.fuzz, stretch+2*w.fuzz, nil)
		slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.from, b.from) })
		for i := 0; i < len(spans) && spans[i].from < free-w.fuzz; i++ {
			free = max(free, spans[i].to)
		}
		w.effort += 10 * len(spans)
		if s.at.X += free; free <= stretch+w.fuzz {
			return true
		}
	}
	return false
}

// settle slides a free spot down and left, for as long as it will go.
func (w *walker) settle(s *spot, scope geometry.Box) {
	for n := range 4 {
		r := axes[1-n%2]
		stop, _ := r.within(&scope, s.at, -2*w.meanSize, 0)
		for _, sp := range w.trace(*s, r, min(stop, 0), 0, nil) {
			if sp.from < -w.fuzz {
				stop = max(stop, min(sp.to, 0))
			}
		}
		if s.at = s.at.Add(r.along.Times(min(stop, 0))); n > 0 && stop > -w.meanSize/1000 {
			return
		}
	}
}
