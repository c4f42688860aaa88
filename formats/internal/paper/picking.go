package paper

import (
	"io"
	"slices"
	"strconv"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/drawing"
)

// WritePicking writes which stock to fetch for the layouts that are not yet started: in all, and for each machine in the order of use.
func (o Options) WritePicking(w io.Writer, job domain.Job, plan domain.Plan) error {
	title, layouts := o.Say("Picking list"), slices.DeleteFunc(slices.Clone(plan.Layouts), domain.Layout.Frozen)
	r, index := o.newReport(title, job, plan), job.Index()
	whole := section{r.Say("Total"), listing{header: []string{r.Say("Material"), r.Say("Size"), r.Say("Count")}, widths: []float64{90, 70, 30}}}
	for _, t := range drawing.StockTotals(job, layouts, o.Language) {
		whole.rows = append(whole.rows, []string{t.Material, t.Size, strconv.Itoa(t.StockUsed)})
	}
	sections := []section{whole}
	for _, machine := range append(job.Rules.Machines.Names(), "") {
		inOrder := section{r.Say("In the order of use"), listing{
			header: []string{"", r.Say("Count"), r.Say("Material"), r.Say("Size"), r.Say("Stock [one unit]")}, widths: []float64{8, 16, 50, 36, 80},
		}}
		if slices.ContainsFunc(job.Stock, func(unit domain.Stock) bool { return unit.Location != "" }) {
			inOrder.header, inOrder.widths = append(inOrder.header, r.Say("Location")), []float64{8, 16, 42, 42, 47, 35}
		}
		if machine != "" {
			inOrder.title += ": " + machine
		}
		for _, run := range drawing.Runs(index, slices.DeleteFunc(slices.Clone(layouts), func(l domain.Layout) bool { return l.Machine != machine })) {
			unit, _ := index.Unit(run.Layouts[0].Stock)
			size := r.n.UnitSize(unit)
			if unit.Remnant {
				size += ", " + r.Say("remnant")
			}
			row := []string{"[  ]", strconv.Itoa(len(run.Layouts)), r.n.Material(unit.Material, unit.Thickness), size, run.Stock(), unit.Location}
			inOrder.rows = append(inOrder.rows, row[:len(inOrder.header)])
		}
		sections = append(sections, inOrder)
	}
	r.sections(title, r.page(false, title, r.footer), sections...)
	return r.Output(w)
}
