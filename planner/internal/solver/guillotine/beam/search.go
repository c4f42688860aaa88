package beam

import (
	"math"
	"slices"
	"unsafe"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// Search runs passes of the beam over one job, reusing its memory.
type Search struct {
	pass
	seed uint64
	kept []model.Pattern
	all  []*worker // a pass uses the first few
}

// Options say how to run one pass.
type Options struct {
	// Width is the number of nodes in a layer. With Paced, it is only the first
	// guess, and changes so that the pass takes its whole budget.
	Width int
	Paced bool
	// Threads share each layer. They help only if it has some hundreds of nodes.
	Threads int
	// Prices, by piece, is the waste that placing it is worth.
	Prices []float64
	// Bounded drops the nodes that lose more of the sheets' area than MaxLoss,
	// the kept patterns included.
	Bounded bool
	MaxLoss float64
	// Finish sees the pass to its end, however late that is.
	Finish bool
	// RemnantsFirst takes no new sheet while some piece fits a remnant.
	RemnantsFirst bool
}

// New prepares to search a whole job.
func New(job *model.Job, seed uint64) *Search {
	s := &Search{seed: seed}
	s.space = newSpace(job, nil, nil, seed)
	s.guide = newGuide(s.space)
	return s
}

// Keep fixes the first patterns of the answer for the passes to come. The patterns must leave some piece unplaced.
func (s *Search) Keep(patterns []model.Pattern) {
	if len(patterns)+len(s.kept) > 0 {
		s.kept, s.space = patterns, newSpace(s.job, patterns, nil, s.seed)
	}
}

// Run makes one pass, and returns the kept patterns followed by the best ones that it found.
// It reports whether the pass was wide enough to miss nothing. If the budget runs out, the
// pass goes on at a width of 1, or stops early if much is left and Finish is not set.
func (s *Search) Run(budget *search.Budget, o Options) (patterns []model.Pattern, exhaustive bool) {
	threads := min(max(o.Threads, 1), maxWorkers)
	for len(s.all) < threads {
		s.all = append(s.all, &worker{pass: &s.pass, index: len(s.all)})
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
	pace := pacer{width: min(o.Width, s.widthLimit()), maxWidth: s.widthLimit(), paced: o.Paced}
	if pace.lateLayers = maxFinish / len(s.siblings); o.Finish {
		pace.lateLayers = math.MaxInt
	}
	s.sweepAt = minSweep
	s.run(budget, &pace)
	patterns = slices.Concat(s.kept, s.bestPatterns())
	exhaustive = pace.width > 0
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

// Bound returns options that drop the nodes which cannot beat an answer, where that is known.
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

// widthLimit returns the widest beam that fits in memory.
func (s *Search) widthLimit() int {
	perNode := float64(unsafe.Sizeof(node{})) + 4*float64(len(s.origin)) + 2*float64(unsafe.Sizeof(candidate{}))
	return int(maxMemory / (ringSize * perNode))
}
