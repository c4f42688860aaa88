package cad

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/cancel"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/base/curve"
)

// curveTolerance is how far a flattened curve may stand out from the true one, in millimetres.
const curveTolerance = 0.1

// Reader holds the options that formats.Reader describes.
type Reader struct {
	Process                 domain.Process
	Unit, DrawnIn, Encoding string
	Layers                  []string
	Join                    string
	Angles                  []float64
	// AsStock reads a drawing's outlines as stock, and not as items.
	AsStock bool
	// Show, if set, is given the layers of each drawing, even if it then proves to have no outline.
	Show   func([]Layer)
	Cancel cancel.Check
}

// Contents is what a file of outlines holds.
type Contents struct {
	Job   domain.Job
	Notes []string
	// Unitless says that the file gives no unit, so that the job's was taken.
	Unitless bool
}

// Check notes each option that has a value that it cannot take.
func (r Reader) Check(f *domain.Faults) {
	if r.DrawnIn != "" && millimetresIn(r.DrawnIn) == 0 {
		f.Addf("--drawn-in", "%.40q is not one of mm, cm, dm, m, in, ft, pt, px", r.DrawnIn)
	}
	if _, ok := r.join(); !ok {
		f.Addf("--join", "%.40q is not a length up to %d mm, such as 0.5 or 0.02in", r.Join, maxJoin)
	}
	for _, pair := range r.Layers {
		if name, u := parseUse(pair); name == "" || !slices.Contains([]use{cut, mark, ignore}, u) {
			f.Addf("--layer", "%.60q must be NAME=cut, NAME=mark or NAME=ignore", pair)
		}
	}
}

const maxJoin = 20

// join returns the widest gap that is closed, in millimetres.
func (r Reader) join() (float64, bool) {
	number, unit := table.SplitUnit(cmp.Or(r.Join, "0.1"))
	n, err := strconv.ParseFloat(number, 64)
	n *= millimetresIn(cmp.Or(unit, "mm"))
	return max(n, 1e-5), err == nil && n >= 0 && n <= maxJoin
}

// millimetresIn returns the size of a unit, or 0 if the unit is not known.
func millimetresIn(unit string) float64 {
	if scale, ok := table.Scale(unit, "mm"); ok {
		return scale
	}
	return map[string]float64{"px": 25.4 / 96, "pt": 25.4 / 72, "pc": 25.4 / 6}[unit]
}

// ReadDXF makes an item of each outline in a DXF file. Equal outlines become one item, with a quantity.
func (r Reader) ReadDXF(name string, data []byte) (Contents, error) {
	return r.read(name, data, parseDXF)
}

// ReadSVG is like [Reader.ReadDXF].
func (r Reader) ReadSVG(name string, data []byte) (Contents, error) {
	return r.read(name, data, parseSVG)
}

func (r Reader) read(name string, data []byte, parse func(*drawing, []byte) error) (c Contents, err error) {
	d := &drawing{budget: budgetFor(len(data), r.Cancel), name: name, options: r, given: map[string]use{}, names: map[nameOfKind]bool{}}
	if r.AsStock { // a rectangle round cut-outs is a used sheet
		d.given[frameOption] = cut
	}
	for _, pair := range r.Layers {
		layer, u := parseUse(pair)
		d.given[layer] = u
	}
	if err := parse(d, data); err != nil || d.exhausted != nil {
		return c, d.failure(domain.Unreadable, cmp.Or(d.exhausted, err))
	}
	c.Job.Process, c.Unitless = r.Process, cmp.Or(r.DrawnIn, d.unit) == ""
	if c.Job.Unit = cmp.Or(r.Unit, "mm"); r.Unit == "" && slices.Contains([]string{"in", "ft"}, table.Unit(cmp.Or(r.DrawnIn, d.unit))) && !d.yDown {
		c.Job.Unit = "in"
	}
	scale, err := d.measure(c.Job.Unit)
	if err != nil {
		return Contents{}, d.failure(domain.Invalid, err)
	}
	pieces, err := d.pieces()
	if err := cmp.Or(d.exhausted, err); err != nil {
		return Contents{}, d.failure(domain.Invalid, err)
	}
	if r.AsStock {
		c.Job.Stock, err = d.stock(pieces, scale)
	} else {
		c.Job.Items, err = d.items(pieces, scale)
	}
	if err != nil {
		return Contents{}, err
	}
	d.describeSize(pieces, scale, c.Job.Unit)
	c.Notes = d.notes
	return c, nil
}

// measure sets the tolerances in the drawing's unit, and returns the factor from that unit to the job's.
func (d *drawing) measure(unit string) (scale float64, err error) {
	drawnIn := cmp.Or(d.options.DrawnIn, d.unit, unit)
	from, to := millimetresIn(drawnIn), millimetresIn(unit)
	if scale = from / to; drawnIn == unit {
		scale = 1
	} else if from == 0 || to == 0 {
		return 0, fmt.Errorf("is in %s, which cannot be turned into %s; say what it is drawn in with --drawn-in", drawnIn, unit)
	}
	join, _ := d.options.join()
	d.mm = 1 / cmp.Or(from, 1)
	d.join, d.flattener = join*d.mm, curve.Flattener{Tolerance: curveTolerance * d.mm, Left: maxFlatPoints}
	return scale, nil
}

// describeSize says which unit was taken and how large that makes the pieces, since a wrong unit shows in nothing else.
func (d *drawing) describeSize(pieces []*piece, scale float64, unit string) {
	plausibleFrom, plausibleTo := 10.0, 3200.0 // mm
	if d.isGarment {                           // some programs call centimetres metric too
		plausibleFrom = 150
	}
	largest := slices.MaxFunc(pieces, func(a, b *piece) int { return cmp.Compare(a.area, b.area) }).bounds.Size()
	why := cmp.Or(d.unitWhy, d.unit+", as the file says")
	if d.options.DrawnIn != "" {
		why = d.options.DrawnIn + ", as --drawn-in says"
	} else if d.unit == "" {
		why = unit + " like the stock, since it names no unit"
	}
	size := fmt.Sprintf("%.6g x %.6g %s", math.Round(largest.X*scale*100)/100, math.Round(largest.Y*scale*100)/100, unit)
	d.notes = slices.Insert(d.notes, 0, fmt.Sprintf("%s: read as drawn in %s; outlines: %d, the largest %s", d.name, why, len(pieces), size))
	side := max(largest.X, largest.Y) / d.mm
	isInDoubt := d.unitInDoubt || d.unit == "" && d.yDown // an SVG file with no unit may well be in pixels
	if d.options.DrawnIn == "" && (isInDoubt || side < plausibleFrom || side > plausibleTo) {
		d.warnf("if %s is not the size of its largest piece, say what it is drawn in: --drawn-in mm, in, px or the like", size)
	}
}
