// Package judge says whether one layout keeps its rules, on its unit and with its pieces. The verifier asks it
// about every layout of a plan, and a line asks it before a layout is cut. It uses no solver's code.
package judge

import (
	"errors"
	"fmt"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/view/block"
)

var errNoPiece = errors.New("it holds no piece")

// sheet is one layout with all that is needed to judge its geometry.
type sheet struct {
	job.Layout
	unit   job.Stock
	rules  job.Rules
	index  job.Index
	last   bool // no layout follows it
	blocks []*block.Block
}

var processes = map[job.Process]struct {
	checkLayout func(sheet) error
	// dated says that stock may be planned for a day that is yet to come.
	dated bool
}{
	job.Guillotine: {checkGuillotine, false},
	job.Slitting:   {checkSlitting, true},
	job.Rectangles: {checkFreeRectangles, false},
	job.Nesting:    {checkNesting, false},
	job.Shaped:     {checkShaped, false},
	job.Loading:    {checkLoading, false},
}

// Layout returns the first rule that a layout breaks, whatever layouts come before it. Last says that no layout follows it.
// The job must be valid, and the index its own.
func Layout(job job.Job, index job.Index, l job.Layout, last bool) error {
	unit, ok := index.Unit(l.Stock)
	if !ok {
		return fmt.Errorf("%s is not in the job's stock", l.Stock)
	}
	s := sheet{Layout: l, unit: unit, rules: job.Rules, index: index, last: last}
	if l.Frozen() {
		// The layout was judged against the unit's defects when it was started. Defects found since then do not count.
		s.unit.Defects, s.last = nil, true
		if unit.Rules != nil {
			s.rules = *unit.Rules
		}
	} else if job.Today != "" && unit.Available > job.Today && !processes[job.Process].dated {
		return fmt.Errorf("%s is not available before %s", l.Stock, unit.Available)
	}
	err := s.checkContents()
	if err == nil {
		err = processes[job.Process].checkLayout(s)
	}
	if err != nil {
		return fmt.Errorf("layout of %s: %w", l.Stock, err)
	}
	return nil
}

func (s *sheet) checkContents() error {
	if s.State != "" && s.State != job.StatusPlanned && !s.Frozen() {
		return fmt.Errorf("%q is not the state of a layout", s.State)
	}
	if len(s.Placements) == 0 && s.rules.StockOrder != job.Fixed {
		return errNoPiece
	}
	if len(s.Shapes) > 0 && len(s.Remnants) > 0 && !s.rules.OddRemnants {
		return errors.New("it leaves a remnant with an outline, which needs the rule odd_remnants")
	}
	urgent, matched := false, false
	for _, p := range s.Placements {
		item, ok := s.index.Piece(p.Piece)
		urgent, matched = urgent || p.Remake || item.IsRush(), matched || item.Match != nil
		if !ok {
			return fmt.Errorf("%s is not a piece of the job", p.Piece)
		}
		if item.Material != s.unit.Material {
			return fmt.Errorf("%s is of material %q, but the stock of %q", p.Piece, item.Material, s.unit.Material)
		}
	}
	if matched {
		s.blocks = block.On(s.index, s.Layout)
	}
	if s.unit.Reserve && !urgent && !s.Frozen() {
		return errors.New("it is reserve stock, yet holds no remake and no rush piece")
	}
	return nil
}
