package beam

import (
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// pacer sets the width of each layer.
type pacer struct {
	width, maxWidth int
	paced           bool
	lateLayers      int // once the budget is over, the pass is finished only if no more layers than this are left

	spent float64 // of the budget, at the last layer
	// Running sums of the budget spent and of the nodes expanded, which forget old layers.
	cost, nodes float64
}

// adjust sets the width so that the rest of the budget is shared evenly among the layers that are left.
func (p *pacer) adjust(budget *search.Budget, expanded, layersLeft int) {
	spent := budget.Spent()
	p.cost, p.nodes = paceMemory*p.cost+spent-p.spent, paceMemory*p.nodes+float64(expanded)
	p.spent = spent
	switch {
	case spent >= 1 && layersLeft > p.lateLayers:
		p.width = 0
	case spent >= 1:
		p.width = 1
	case p.paced && p.cost > 0 && expanded > 0:
		affordable := (paceAim - spent) / float64(layersLeft+1) * p.nodes / p.cost
		p.width = int(max(min(affordable, float64(min(2*p.width, p.maxWidth))), 1))
	}
}
