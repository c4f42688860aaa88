// Package list reads lists of items, stock and defects from tables, and the files of the ROADEF 2018 challenge.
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

// Contents is what one list holds.
type Contents struct {
	Job      domain.Job
	Orders   []domain.Order
	Defects  []domain.UnitDefect
	Notes    []string
	Unitless bool
	Turned   []domain.StockID
	Unnamed  []domain.StockID
}

// Read returns the lists in a file: one for a text file, and one for each sheet of a workbook that is used. It returns their notes even with faults.
func (r Reader) Read(name string, data []byte) (lists []Contents, err error) {
	score := func(cells []string) int { return max(r.scoreHeader(cells), 100*matches(cells, batchColumns)) }
	err = table.Read(name, data, r.Options, score, func(tables []*table.Table) (err error) {
		if matches(tables[0].Header, batchColumns) == 0 {
			lists, err = r.readLists(tables)
			return err
		}
		batch, err := r.readChallenge(name, tables[0])
		lists = []Contents{batch}
		return err
	})
	return lists, err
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

// OrderID makes an id of a name, without the signs that part a piece's id.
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
