package cad

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// stock returns a remnant for each piece, named after the drawing. A remnant must never have more material than was drawn, so its
// curves are flattened inward, and every cut-out is kept.
func (d *drawing) stock(pieces []*piece, scale float64) (stock []domain.Stock, err error) {
	var faults domain.Faults
	name := d.name[strings.LastIndexAny(d.name, `/\`)+1:]
	name = fmt.Sprintf("%.180s", strings.ReplaceAll(strings.TrimSuffix(name, filepath.Ext(name)), "~", "-"))
	for i, p := range pieces {
		place, shape := d.name+" "+p.first.from.String(), geometry.Shape{flatten(reversed(p.strokes), d.covering).Tidy(d.epsilon())}
		for _, l := range p.holes {
			shape = append(shape, flatten(l.strokes, d.covering).Tidy(d.epsilon()))
		}
		if !d.spend(min(cornersOf(shape), maxCorners) * cornersOf(shape)) {
			return nil, d.failure(domain.TooLarge, d.exhausted)
		}
		if len(p.cuts) > 0 || p.crossing != nil || slices.ContainsFunc(shape, func(r geometry.Ring) bool { return len(r) < 3 }) {
			faults.Addf(place, "has lines that cross or lie in one another; draw stock as one outline, with its holes")
			continue
		}
		own := outlined(shape, shape[0].Bounds().Lo, scale)
		unit := domain.Stock{ID: domain.StockID(name), Outline: own.Outline, Holes: own.Holes, Remnant: true}
		if len(pieces) > 1 {
			unit.ID += domain.StockID(fmt.Sprint("-", i+1))
		}
		job := domain.Job{Process: d.options.Process, Stock: []domain.Stock{unit}}.AsBars()
		for _, fault := range table.FaultsIn(job) {
			faults.Addf(place, "%s %s", strings.TrimPrefix(fault.Field, "stock[0]."), fault.Message)
		}
		stock = append(stock, job.Stock[0])
	}
	return stock, faults.Err()
}
