package list

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/view/grid"
)

// Reader holds the options that formats.Reader describes.
type Reader struct {
	table.Options
	Open    func(name string) ([]byte, error)
	Process domain.Process
	Unit    string
	As      string
	Columns map[string]string
	Bands   []string
	Bars    bool
	// ListedIn is the unit of bare numbers, if that is not Unit.
	ListedIn string
	Advice   grid.Advice
	Drawings Drawings
	// Show, if set, is given each list that is read, with or without faults.
	Show func(grid.View)
}

// Contents is what files hold. Its fields are also those of the public formats.Contents, so none may be removed or changed.
type Contents struct {
	Job domain.Job
	// Orders holds the job's items again, by a list's order column. Items with no order are in an order with an empty id.
	Orders []domain.Order
	// Defects holds the defects of a defect list whose units are not among the job's stock.
	Defects []domain.UnitDefect
	// Notes say how the files were read. A note that begins with "warning: " tells of what could make the plan wrong.
	Notes []string
	// Unitless says that no length in the file has a unit, so that the job's unit was assumed.
	Unitless bool
	// Turned names the stock whose sides were swapped, to lay its grain along x.
	Turned []domain.StockID
	// Unnamed holds the ids that were made up for stock whose rows have none.
	Unnamed []domain.StockID
}

// Check notes each option that has a value that it cannot take.
func (r Reader) Check(f *domain.Faults) {
	if _, known := dialects[cmp.Or(r.Process, domain.Guillotine)]; !known {
		f.Addf("--process", "%.40q is not one of %v", r.Process, slices.Sorted(maps.Keys(dialects)))
	}
	check := func(option, value string, allowed ...string) {
		if value != "" && !slices.Contains(allowed, value) {
			f.Addf(option, "%.40q is not one of %s", value, strings.Join(allowed, ", "))
		}
	}
	if r.Bars && cmp.Or(r.Process, domain.Guillotine) != domain.Guillotine {
		f.Addf("--process", "must be guillotine for bars")
	}
	for _, pair := range r.Bands {
		if _, _, err := parseBand(pair, "mm"); err != nil {
			f.Addf("--band", "%.60q must be NAME=THICKNESS or a thickness alone, such as 'ABS=2' or 0.8", pair)
		}
	}
	check("--as", r.As, string(itemList), string(stockList), string(defectList))
	check("--decimal", r.Decimal, "point", "comma")
	check("--dates", r.Dates, "dmy", "mdy")
	check("--listed-in", r.ListedIn, "mm", "cm", "m", "in", "ft")
	for header, name := range r.Columns {
		check("--column "+header, cmp.Or(name, "none"), fieldNames()...)
	}
	for _, m := range r.Advice.Mappings.All() {
		for header, name := range m.Columns {
			check("mappings: "+header, name, fieldNames()...)
		}
	}
	for _, e := range r.Advice.Edits {
		check("as", e.As, string(itemList), string(stockList), string(defectList))
		check("listed_in", e.ListedIn, "mm", "cm", "m", "in", "ft")
		for _, name := range e.Fields {
			check("fields", name, fieldNames()...)
		}
	}
}

// OutlineProcess returns the process of a file that holds outlines.
func (r Reader) OutlineProcess(name string) (domain.Process, error) {
	process := cmp.Or(r.Process, domain.Nesting)
	if !dialects[process].outlines {
		return "", domain.Errorf(domain.Invalid, "%s holds outlines, which are for nesting or shaped, and not for %s", name, process)
	}
	return process, nil
}

// OrderID makes an order's id of a name, by replacing the signs that have a meaning in a piece's id.
func OrderID(name string) domain.OrderID {
	return domain.OrderID(strings.NewReplacer("~", "-", ":", "-").Replace(name))
}

// ParseAngles reads a list of degrees.
func ParseAngles(list string) (angles []float64, ok bool) {
	for _, word := range strings.FieldsFunc(list, func(r rune) bool { return strings.ContainsRune(" ,;/|°", r) }) {
		angle, err := strconv.ParseFloat(word, 64)
		if err != nil || !(math.Abs(angle) <= 360) {
			return nil, false
		}
		angles = append(angles, angle)
	}
	return angles, true
}
