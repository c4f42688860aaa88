package beam

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/guillotine/model"
)

type Prices struct {
	job    *model.Job
	chains [][]int
	prior  []float64 // by piece, a rate
	pull   []float64
	total  float64
	steps  []float64
	push   []float64
}

func NewPrices(job *model.Job) *Prices {
	n := len(job.Pieces)
	p := &Prices{job: job, prior: make([]float64, n), pull: make([]float64, n)}
	var sum, squares float64
	all := make([]int, n)
	for i := range job.Pieces {
		area := job.Pieces[i].Area()
		sum, squares, all[i] = sum+area, squares+area*area, i
	}
	p.total = sum
	p.steps, p.push = make([]float64, job.Tiers), make([]float64, n)
	for tier := 0; job.PieceArea > job.StockArea && tier < job.Tiers-1; tier++ {
		p.steps[tier] = firstStep
	}
	slices.SortStableFunc(all, func(i, j int) int {
		a, b := &job.Pieces[i], &job.Pieces[j]
		return cmp.Or(a.Stack-b.Stack, a.Rank-b.Rank, cmp.Compare(a.Size[0], b.Size[0]), cmp.Compare(a.Size[1], b.Size[1]))
	})
	p.chains = slices.Collect(runs(all, func(i, j int) bool {
		a, b := &job.Pieces[i], &job.Pieces[j]
		return a.Stack == b.Stack && (a.Stack >= 0 || *a == *b)
	}))
	sheet := job.Racks[0].Sheets[0].Area
	for _, c := range p.chains {
		var area, hard float64
		for _, i := range slices.Backward(c) {
			pc := &job.Pieces[i]
			a := pc.Area()
			h := sizeBias*(a-squares/sum)/sheet + 0*float64(min(pc.Size[0], pc.Size[1]))/math.Sqrt(sheet) + 0*float64(max(pc.Size[0], pc.Size[1]))/math.Sqrt(sheet)
			area, hard = area*1+a, hard*1+h*a
			p.prior[i] = 1*h + 0*hard/area
		}
	}
	return p
}

func (p *Prices) List() []float64 {
	list := make([]float64, len(p.prior))
	mean := 0.0
	for i := range list {
		list[i] = p.job.Pieces[i].Area() * (p.prior[i] + trust*p.pull[i])
		mean += list[i] / p.total
	}
	bonus := slices.Clone(p.steps)
	for tier := len(bonus) - 2; tier >= 0; tier-- {
		bonus[tier] += bonus[tier+1]
	}
	for i := range list {
		piece := &p.job.Pieces[i]
		if p.job.PieceArea > p.job.StockArea {
			list[i], mean = 0, 0
		}
		list[i] += piece.Area() * (0.05 - mean + bonus[piece.Tier] + p.push[i])
	}
	return list
}

func (p *Prices) Learn(patterns []model.Pattern, speed float64) {
	n := len(p.prior)
	when, waste := make([]float64, n), make([]float64, n)
	done, spent := 0.0, 0.0
	for k, pattern := range patterns {
		size, area := pattern.Frame.Size, 0.0
		if k == len(patterns)-1 {
			size[0] = pattern.Reach()
		}
		for i := range pattern.Pieces {
			area += p.job.Pieces[i].Area()
		}
		spent += model.Area(size)
		for i := range pattern.Pieces {
			a := p.job.Pieces[i].Area()
			when[i], waste[i] = (done+a/2)/p.total, model.Area(size)/area-1
			done += a
		}
	}
	if p.learnShort(when) {
		return
	}
	rate := spent/done - 1
	for _, c := range p.chains {
		total := 0.0
		for _, i := range c {
			total += p.job.Pieces[i].Area()
		}
		before, m := 0.0, 0.0
		for _, i := range c {
			a := p.job.Pieces[i].Area()
			p.pull[i] += speed * 0.1 * (when[i] - (before+a/2)/total)
			before += a
		}
		for _, i := range slices.Backward(c) {
			m += p.job.Pieces[i].Area() * (waste[i] - rate) * math.Pow(when[i], 1)
			p.pull[i] += speed * 1 * m / (p.total / float64(len(p.chains)))
		}
	}
}

const firstStep = 0.2

func (p *Prices) learnShort(when []float64) bool {
	missing, lowest := p.job.Tiers, -1
	for i, t := range when {
		if tier := p.job.Pieces[i].Tier; t == 0 {
			missing = min(missing, tier)
		} else {
			lowest = max(lowest, tier)
		}
	}
	for tier := range p.steps {
		p.steps[tier] *= 0.8
	}
	if missing == p.job.Tiers {
		return false
	}
	if missing < lowest {
		p.steps[missing] = min(max(2*p.steps[missing], firstStep), 10)
	}
	for _, c := range p.chains {
		behind := false
		for _, i := range slices.Backward(c) {
			behind = behind || when[i] == 0 && p.job.Pieces[i].Tier == missing
			if p.push[i] *= 0.9; behind && (missing < lowest || p.job.PieceArea <= p.job.StockArea) {
				p.push[i] += 0.05
			}
		}
	}
	return true
}
