package beam

import (
	"math"
	"unsafe"

	"github.com/cutplan/cutplan/planner/internal/guillotine/model"
)

// Search runs passes of the beam over one job, reusing its memory.
type Search struct {
	pass
	kept []model.Pattern
	all  []*worker
}

// Options say how to run one pass.
type Options struct {
	// Width is the number of nodes in a layer. With Paced, it is only the first
	// guess, and changes so that the pass takes its whole budget.
	Width int
	Paced bool
	// Threads share each layer. They pay only if it is some hundreds wide.
	Threads int
	// Prices, by piece, is the waste that placing it is worth.
	Prices []float64
	// Bounded drops the nodes that lose more of the sheets' area than MaxLoss,
	// the kept patterns included.
	Bounded bool
	MaxLoss float64
	// RemnantsFirst takes no new sheet while some piece fits a remnant.
	RemnantsFirst bool
}

// New prepares to search for patterns that follow those kept.
func New(job *model.Job, kept []model.Pattern, seed uint64) *Search {
	s := &Search{kept: kept[:len(kept):len(kept)]}
	s.space = newSpace(job, kept, seed)
	s.guide = newGuide(s.space)
	return s
}

// Run makes one pass, and returns the kept patterns and the best that it found
// to follow them. It reports whether it was wide enough to miss nothing.
// If the budget runs out, it finishes as narrowly as it can.
func (s *Search) Run(budget *model.Budget, o Options) (patterns []model.Pattern, exhaustive bool) {
	threads := min(max(o.Threads, 1), maxWorkers)
	for len(s.all) < threads {
		w := &worker{pass: &s.pass, index: len(s.all)}
		w.last = make([]struct{ round, column int32 }, s.classes)
		s.all = append(s.all, w)
	}
	s.workers, s.remnantsFirst, s.maxLoss = s.all[:threads], o.RemnantsFirst, math.Inf(1)
	if o.Bounded {
		s.maxLoss = o.MaxLoss - loss(s.job, s.kept)
	}
	for i := range s.links {
		if l := &s.links[i]; l.material >= 0 {
			l.value = l.area + o.Prices[l.piece]
		}
	}
	pace := pacer{width: min(o.Width, s.MaxWidth()), maxWidth: s.MaxWidth(), paced: o.Paced}
	patterns = append(s.kept, s.run(budget, &pace)...) //nolint:gocritic // kept is clipped, so this copies
	exhaustive = true
	for _, w := range s.workers {
		exhaustive = exhaustive && !w.narrowed
	}
	return patterns, exhaustive
}

// loss returns the area of the patterns' sheets, less that of their pieces.
func loss(job *model.Job, patterns []model.Pattern) (area float64) {
	for _, p := range patterns {
		area += model.Area(p.Frame.Size)
		for piece := range p.Pieces {
			area -= job.Pieces[piece].Area()
		}
	}
	return area
}

// Bound returns options that drop the nodes that cannot beat an answer, where that can be told.
func (o Options) Bound(job *model.Job, best model.Answer) Options {
	switch complete := job.Complete(best); {
	case complete && job.Uniform:
		last := best.Patterns[len(best.Patterns)-1]
		o.Bounded, o.MaxLoss = true, loss(job, best.Patterns)-model.Area([2]int64{last.Frame.Size[0] - last.Reach(), last.Frame.Size[1]})
	case !complete && job.Tiers == 1 && job.Kerf == 0:
		o.Bounded, o.MaxLoss = true, job.StockArea-best.Placed[0]
	}
	return o
}

// MaxWidth returns the widest beam that fits in memory.
func (s *Search) MaxWidth() int {
	perNode := float64(unsafe.Sizeof(node{})) + 4*float64(len(s.origin)) + 2*poolSlack*float64(unsafe.Sizeof(candidate{}))
	return int(maxMemory / (ringSize * perNode))
}

// pacer sets the width of each layer.
type pacer struct {
	width, maxWidth int
	paced           bool

	spent float64 // of the budget, at the last layer
	// Running sums of the budget spent and of the nodes expanded, which forget old layers.
	cost, nodes float64
}

// adjust shares what is left of the budget among the layers that are left.
func (p *pacer) adjust(budget *model.Budget, expanded, layersLeft int) {
	spent := budget.Spent()
	p.cost, p.nodes = paceMemory*p.cost+spent-p.spent, paceMemory*p.nodes+float64(expanded)
	p.spent = spent
	switch {
	case spent >= 1:
		p.width = 1
	case p.paced && p.cost > 0 && expanded > 0:
		affordable := (paceAim - spent) / float64(layersLeft+1) * p.nodes / p.cost
		p.width = int(max(min(affordable, float64(min(2*p.width, p.maxWidth))), 1))
	}
}
