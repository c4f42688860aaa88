package beam

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// oldLayout is an old layout as stretches of chains.
type oldLayout struct {
	search.OldLayout
	sheet     int     // the index of its sheet or, if that is gone, of the next
	links     []int32 // in the order in which they come off
	stretches []stretch
	area      float64
	key       uint64
	remnants  float64 // their area
}

// stretch says that a layout's pieces of one chain begin at a link.
type stretch struct{ chain, from int32 }

// forecast tells which old layouts a state could still keep, and so what is likely to follow it.
type forecast struct {
	*space
	suiting [][]*oldLayout // by sheet: the old layouts that are valid on it
	pinned  []*oldLayout

	// By link: its chain, and sums over it and the links behind it in that chain.
	chainOf                []int32
	areaBehind, likelyLoss []float64
	urgentBehind           []float64
	waveBehind             []search.Wave

	prices            []float64 // by piece
	sheetArea, change float64   // the largest sheet, and the price of a change as an area
}

func newForecast(job *model.Job, p search.Rework, seed uint64) *forecast {
	f := &forecast{space: newSpace(job, nil, oldOrder(job, p), seed), prices: NewPrices(job).List()}
	f.supplies, f.origin = nil, append(f.origin[:len(f.siblings)], 0) // each sheet in turn is the only supply
	for i := range job.Sheets {
		f.sheetArea = max(f.sheetArea, model.Area(job.Sheets[i].Frames[0].Size))
	}
	f.change = p.ChangePrice * f.sheetArea
	f.sumChains(p)
	f.addOld(p)
	return f
}

// oldOrder returns when each piece came off in the old plan. A piece that had no place comes just before the next of its stack.
func oldOrder(job *model.Job, p search.Rework) []int {
	when, order, n := slices.Repeat([]int{math.MaxInt}, len(job.Pieces)), make([]int, len(job.Pieces)), 0
	for _, l := range p.Old {
		for _, placement := range l.Placements {
			if i, ok := job.PieceOf(placement.Piece); ok {
				when[i], n = n, n+1
			}
		}
	}
	for i := range order {
		if order[i] = i; p.Pieces[i].Wave > 0 {
			when[i] = -int(p.Pieces[i].Wave)
		}
	}
	slices.SortFunc(order, func(i, k int) int {
		return cmp.Or(job.Pieces[i].Stack-job.Pieces[k].Stack, job.Pieces[i].Rank-job.Pieces[k].Rank, cmp.Compare(when[i], when[k]))
	})
	for n := len(order) - 2; n >= 0; n-- {
		if i, next := order[n], order[n+1]; job.Pieces[i].Stack == job.Pieces[next].Stack {
			when[i] = min(when[i], when[next])
		}
	}
	return when
}

func (f *forecast) sumChains(p search.Rework) {
	n := len(f.links)
	f.chainOf, f.waveBehind = make([]int32, n), make([]search.Wave, n)
	f.areaBehind, f.likelyLoss, f.urgentBehind = make([]float64, n), make([]float64, n), make([]float64, n)
	chain := int32(len(f.siblings))
	for i, l := range slices.Backward(f.links) {
		if l.material < 0 {
			chain--
			continue
		}
		wave := p.Pieces[l.piece].Wave
		f.prices[l.piece] = restRate*l.area + pullScale*(f.prices[l.piece]-meanRate*l.area)
		f.chainOf[i], f.waveBehind[i] = chain, max(f.waveBehind[i+1], wave)
		f.areaBehind[i], f.likelyLoss[i] = f.areaBehind[i+1]+l.area, f.likelyLoss[i+1]+f.prices[l.piece]
		f.urgentBehind[i] = f.urgentBehind[i+1] + float64(wave)*l.area
	}
}

func (f *forecast) addOld(p search.Rework) {
	linkOf, sheetOf := make([]int32, len(f.job.Pieces)), map[job.StockID]int{}
	for i, l := range f.links {
		if l.material >= 0 {
			linkOf[l.piece] = int32(i)
		}
	}
	for i, unit := range p.Stock {
		sheetOf[unit.ID] = i
	}
	f.suiting = make([][]*oldLayout, len(p.Stock))
	next := 0
	for _, l := range p.Old {
		old := &oldLayout{OldLayout: l, sheet: next, remnants: f.job.RemnantArea(l.Layout)}
		if own, ok := sheetOf[l.Stock]; ok {
			old.sheet, next = own, own+1
		}
		for _, placement := range l.Placements {
			if piece, ok := f.job.PieceOf(placement.Piece); ok {
				f.addLink(old, linkOf[piece])
			}
		}
		if len(old.links) == 0 {
			continue
		}
		for sheet := max(old.sheet-maxShift, 0); sheet <= min(old.sheet+maxShift, len(p.Stock)-1); sheet++ {
			if unit := p.Stock[sheet].ID; (!l.Pinned || unit == l.Stock) && p.Suits(l.Layout, unit) {
				if f.suiting[sheet] = append(f.suiting[sheet], old); l.Pinned {
					f.pinned = append(f.pinned, old)
				}
			}
		}
	}
}

func (f *forecast) addLink(old *oldLayout, link int32) {
	old.links, old.area, old.key = append(old.links, link), old.area+f.links[link].area, old.key+f.links[link].key
	if !slices.ContainsFunc(old.stretches, func(s stretch) bool { return s.chain == f.chainOf[link] }) {
		old.stretches = append(old.stretches, stretch{f.chainOf[link], link})
	}
}

func (f *forecast) complete(placed float64) bool { return placed >= f.area*(1-1e-9) }

// awaited returns the area that must come off before an old layout can, after so many sheets. It returns
// -1 if the layout has lost a piece, or if those sheets cannot be filled without its pieces or later ones.
func (f *forecast) awaited(at []int32, placed float64, old *oldLayout, sheets int) (area float64) {
	free := f.area - placed
	for _, s := range old.stretches {
		if at[s.chain] > s.from {
			return -1
		}
		area, free = area+f.areaBehind[at[s.chain]]-f.areaBehind[s.from], free-f.areaBehind[s.from]
	}
	if free < (float64(sheets)*(1-restRate)-maxIdle)*f.sheetArea && !old.Pinned {
		return -1
	}
	return area
}

// keep takes an old layout's pieces, and reports whether they are next. If not, the positions are as before.
func (f *forecast) keep(at []int32, old *oldLayout) bool {
	for n, link := range old.links {
		if chain := f.chainOf[link]; at[chain] != link || !f.free(at, int(chain), 0) {
			for _, taken := range old.links[:n] {
				at[f.chainOf[taken]]--
			}
			return false
		}
		at[f.chainOf[link]]++
	}
	return true
}

// costOf returns what an old layout loses on a sheet, after so much area has been placed.
func (f *forecast) costOf(old *oldLayout, sheet int, placed float64) float64 {
	cost := model.Area(f.job.Sheets[sheet].Frames[0].Size) - old.area
	if f.job.Remnant[0] > 0 || f.complete(placed+old.area) {
		cost -= remnantWorth * old.remnants
	}
	if old.Pinned {
		cost -= pinPrice * f.sheetArea
	}
	return cost
}

// waiting returns the price of leaving urgent pieces for a later sheet.
func (f *forecast) waiting(at []int32) float64 {
	var wave search.Wave
	for _, position := range at[:len(f.siblings)] {
		wave = max(wave, f.waveBehind[position])
	}
	return waitPrice * f.sheetArea * float64(wave)
}

// expected returns the cost that is likely to follow a state from a sheet on. With mayKeep, it first
// keeps old layouts for as long as their pieces are next. Each later sheet is charged as a change, less
// the chance that its old layout is kept. That chance is higher the less must come off before the layout.
func (f *forecast) expected(s *state, sheet int, mayKeep bool) (cost float64) {
	var buffer [32]int32
	at, placed := append(buffer[:0], s.at...), s.placed
	for ; mayKeep && sheet < len(f.suiting); sheet++ {
		i := slices.IndexFunc(f.suiting[sheet], func(old *oldLayout) bool { return f.keep(at, old) })
		if i < 0 {
			break
		}
		old := f.suiting[sheet][i]
		cost += f.costOf(old, sheet, placed) + f.waiting(at)
		placed += old.area
	}
	if f.complete(placed) {
		return cost
	}
	for _, position := range at[:len(f.siblings)] {
		cost += f.likelyLoss[position] + urgentPull*f.urgentBehind[position]
	}
	changes := (f.area-placed)*(1+restRate)/f.sheetArea + lastSheetShare
	for between := 1; between <= maxForecast && sheet+between < len(f.suiting); between++ {
		chance := 0.0
		for _, old := range f.suiting[sheet+between] {
			if area := f.awaited(at, placed, old, between); area >= 0 {
				load := area / (float64(between) * f.sheetArea)
				chance = max(chance, keepChance/(1+load*load))
			}
		}
		changes -= chance
	}
	for _, old := range f.pinned {
		if area := f.awaited(at, placed, old, 0); old.sheet > sheet && area >= 0 {
			cost -= pinPrice * f.sheetArea * max(1-area/(float64(old.sheet-sheet)*f.sheetArea)/pinLoad, 0)
		}
	}
	return cost + f.change*changes
}
