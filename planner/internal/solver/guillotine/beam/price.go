package beam

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// Prices say how much waste it is worth to place each piece. A beam sees only about a sheet ahead, so without prices
// it would use up the easy stacks first. Prices make the beam take awkward pieces, and the pieces ahead of them in
// their stacks, while easy pieces are left to fill the gaps. Each pass adjusts the prices for the next.
type Prices struct {
	job    *model.Job
	queues [][]int // each stack in order, and each size of the pieces that have none

	// These are all rates, for a unit of a piece's area.
	pull  []float64 // by piece: the part of its price that is meant to lower waste
	push  []float64 // by piece: the part that it has gained by being left out
	steps []float64 // by tier: how much dearer it is than the next
}

// NewPrices returns prices that favour the stacks with large pieces to come.
func NewPrices(job *model.Job) *Prices {
	n := len(job.Pieces)
	p := &Prices{job: job, pull: make([]float64, n), push: make([]float64, n), steps: make([]float64, job.Tiers)}
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	slices.SortStableFunc(all, func(i, j int) int {
		a, b := &job.Pieces[i], &job.Pieces[j]
		return cmp.Or(a.Stack-b.Stack, cmp.Compare(a.Rank, b.Rank), a.Tier-b.Tier, slices.Compare(a.Size[:], b.Size[:]))
	})
	p.queues = slices.Collect(runs(all, func(i, j int) bool {
		a, b := &job.Pieces[i], &job.Pieces[j]
		return a.Stack == b.Stack && (a.Stack >= 0 || *a == *b)
	}))
	if !job.MayAllFit() {
		// Not everything will be placed, so awkward pieces may as well be left.
		for tier := range job.Tiers - 1 {
			p.steps[tier] = firstStep
		}
		return p
	}
	sheet := 0.0
	for _, supply := range job.Supplies {
		sheet = max(sheet, model.Area(supply.Sheets[0].Frames[0].Size))
	}
	for _, queue := range p.queues {
		var area, squares float64
		for _, i := range slices.Backward(queue) {
			own := job.Pieces[i].Area()
			area, squares = area+own, squares+own*own
			p.pull[i] = (ownSize*own + sizeAhead*squares/area) / sheet
		}
	}
	return p
}

// List returns the price of each piece.
func (p *Prices) List() []float64 {
	mean := 0.0
	for i, pull := range p.pull {
		mean += pull * p.job.Pieces[i].Area() / p.job.PieceArea
	}
	leads := slices.Clone(p.steps)
	for tier := len(leads) - 2; tier >= 0; tier-- {
		leads[tier] += leads[tier+1]
	}
	list := make([]float64, len(p.pull))
	for i := range list {
		piece := &p.job.Pieces[i]
		list[i] = piece.Area() * (meanRate + p.pull[i] - mean + p.push[i] + leads[piece.Tier])
	}
	return list
}

// WithNoise returns the list with some noise, so that a pass differs from those before it.
func (p *Prices) WithNoise(random *rand.Rand) []float64 {
	list := p.List()
	for _, queue := range p.queues {
		shared := random.NormFloat64()
		for _, i := range queue {
			list[i] += priceNoise * (shared + random.NormFloat64()) * p.job.Pieces[i].Area()
		}
	}
	return list
}

// fate records where a piece ended up in an answer.
type fate struct {
	placed bool
	when   float64 // the share of the area that came off before it
	excess float64 // the rate of waste around it, less that of the whole answer
}

// Learn moves the prices by what became of each piece in an answer.
func (p *Prices) Learn(patterns []model.Pattern, speed float64) {
	fates := p.fatesOf(patterns)
	for tier := range p.steps {
		p.steps[tier] *= stepDecay
	}
	if slices.ContainsFunc(fates, func(f fate) bool { return !f.placed }) {
		p.learnLeftOut(fates)
		return
	}
	for _, queue := range p.queues {
		if p.job.Pieces[queue[0]].Stack < 0 {
			p.learnSize(queue, fates, speed)
		} else {
			p.learnStack(queue, fates, speed)
		}
	}
}

// learnStack raises the price of a piece that came off later than its place in its stack
// suggests, or that is ahead of pieces which lay amid much waste near the end of the plan.
func (p *Prices) learnStack(stack []int, fates []fate, speed float64) {
	var total, after, harm float64
	for _, i := range stack {
		total += p.job.Pieces[i].Area()
	}
	for _, i := range slices.Backward(stack) {
		area, f := p.job.Pieces[i].Area(), fates[i]
		due := 1 - (after+area/2)/total
		after, harm = after+area, harm+area*f.excess*f.when*f.when
		p.pull[i] += speed * (stackLateness*(f.when-due) + stackHarm*harm*float64(len(p.queues))/p.job.PieceArea)
	}
}

// learnSize is like learnStack, for identical pieces of no stack.
func (p *Prices) learnSize(pieces []int, fates []fate, speed float64) {
	change := 0.0
	for _, i := range pieces {
		f := fates[i]
		change += sizeLateness*(f.when-0.5) + sizeHarm*f.excess*f.when*f.when
	}
	for _, i := range pieces {
		p.pull[i] += speed * change / float64(len(pieces))
	}
}

// learnLeftOut raises the prices of the most urgent pieces that were left out, if less urgent ones were placed or all might fit.
func (p *Prices) learnLeftOut(fates []fate) {
	missing, lowest := p.job.Tiers, 0
	for i, f := range fates {
		if tier := p.job.Pieces[i].Tier; f.placed {
			lowest = max(lowest, tier)
		} else {
			missing = min(missing, tier)
		}
	}
	if missing < lowest {
		p.steps[missing] = min(max(2*p.steps[missing], firstStep), maxStep)
	}
	for _, queue := range p.queues {
		blocks := false
		for _, i := range slices.Backward(queue) {
			blocks = blocks || !fates[i].placed && p.job.Pieces[i].Tier == missing
			if p.push[i] *= stepDecay; blocks && (missing < lowest || p.job.MayAllFit()) {
				p.push[i] += leftOutPush
			}
		}
	}
}

func (p *Prices) fatesOf(patterns []model.Pattern) []fate {
	fates := make([]fate, len(p.job.Pieces))
	var placed, spent float64
	for n, sheet := range patterns {
		size := sheet.Frame.Size
		if n == len(patterns)-1 {
			size[0] = sheet.Reach()
		}
		spent += model.Area(size)
		sheetRate, perLength := model.Area(size)/p.job.AreaOf(sheet), model.Area(size)/float64(sheet.Reach())
		for at := 0; at < len(sheet.Parts); at = model.End(sheet.Parts, at) {
			strip := model.Pattern{Parts: sheet.Parts[at:model.End(sheet.Parts, at)]}
			stripRate := perLength * float64(strip.Parts[0].Hi-strip.Parts[0].Lo) / p.job.AreaOf(strip)
			for i := range strip.Pieces {
				area := p.job.Pieces[i].Area()
				fates[i] = fate{true, (placed + area/2) / p.job.PieceArea, sheetRate + stripBlame*(stripRate-sheetRate)}
				placed += area
			}
		}
	}
	for i := range fates {
		fates[i].excess = min(fates[i].excess-spent/placed, maxExcess)
	}
	return fates
}
