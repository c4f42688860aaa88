package judge

import (
	"fmt"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/fault"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/view/contour"
)

// isOn reports whether an outline lies on material that is there.
func (o outline) isOn(unit geometry.Shape) bool { return o.Shared(unit) >= (1-tolerance)*o.area }

// checkOddUnit holds that, on a unit with an outline, each piece lies inside that outline and keeps the smallest trim from it.
func (s sheet) checkOddUnit(pieces []outline, slack float64) error {
	if !s.unit.IsOdd() {
		return nil
	}
	unit, trim := contour.OfStock(s.unit), s.rules.Trim.Least().Float()
	for _, p := range pieces {
		if !p.isOn(unit) || trim > 0 && p.Clearance(unit) < trim-slack {
			return fmt.Errorf("%s reaches past the edge or its trim", p.name)
		}
	}
	return nil
}

// oddRemnant returns the ith remnant, if its outline is one that stock may have and that the rules allow.
func (s sheet) oddRemnant(i int, name string) (outline, error) {
	var f fault.Faults
	stock := s.Remnant(i)
	stock.ID = "remnant"
	if (job.Job{Process: job.Nesting}).Input(&f).Unit(stock); f.Err() != nil || s.unit.IsRoll() {
		return outline{}, fmt.Errorf("%s has a faulty outline, or is not within its box", name)
	}
	shape, least := contour.OfRemnant(s.Layout, i), s.rules.MinRemnant
	if least != (job.Size{}) && !shape.Holds(geometry.Point{X: least[0].Float(), Y: least[1].Float()}) {
		return outline{}, fmt.Errorf("%s holds no rectangle of min_remnant", name)
	}
	return outlineOf(name, shape), nil
}
