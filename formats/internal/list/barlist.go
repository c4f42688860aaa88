package list

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

// areBars reports whether some table has a column of lengths, and no table has another side.
func (r Reader) areBars(tables []*table.Table) (found bool) {
	for _, t := range tables {
		for _, c := range r.readHeaders(t.Header) {
			if c.field == lengthField {
				found = true
			} else if isSide(c.field) || c.field == depthField {
				return false
			}
		}
	}
	return found
}

var errNoLength = &domain.Error{Code: domain.Invalid, Message: "bars need a column of lengths, such as Length; name it with --column 'HEADER=length'. For sheets, give the stock as WxH"}

// settleLength uses a bar's length column for both sides. Any other side is the bar's section, and is added to the material: timber
// of 90 x 45 must not be cut from a bar of 140 x 45.
func (l *list) settleLength() error {
	if l.kind == defectList {
		return domain.Errorf(domain.Invalid, "%s: bars take no list of defects; give them in a job file, with a height of 1", l.Title())
	}
	sides := slices.DeleteFunc([]field{lengthField, widthField, heightField, depthField, sizeField}, func(f field) bool { return !l.has(f) })
	if len(sides) == 0 || len(sides) > 1 && sides[0] != lengthField {
		return fmt.Errorf("%s: %w", l.Title(), errNoLength)
	}
	length := l.columns[sides[0]]
	var section []string
	for _, f := range sides[1:] {
		l.more[materialField], section = append(l.more[materialField], l.at(f)), append(section, l.Header[l.at(f)])
	}
	if len(section) > 0 {
		l.Warnf("it is cut from bars, so %.80q is taken for their section, and added to the material; for sheets, give the stock as WxH", strings.Join(section, ", "))
	}
	for _, f := range sides {
		delete(l.columns, f)
	}
	length.shown = lengthField
	l.columns[widthField], l.columns[heightField] = length, length
	return nil
}

func (l *list) measureLength(r table.Row, item *domain.Item) {
	item.Width, item.Height = l.lengthOr(r, widthField, domain.One), domain.BarHeight
	if angles := l.mitres(r); angles != "" {
		item.Label = strings.TrimSpace(item.Label + " (" + angles + ")")
	}
}

// mitres returns the angles of a bar's ends, such as "45°/90°", unless all are square.
func (l *list) mitres(r table.Row) string {
	var angles []string
	isSquare := true
	for _, row := range append([]table.Row{r}, l.continued[r.Number]...) {
		for _, i := range l.all(mitreField) {
			cell := strings.TrimSpace(strings.TrimSuffix(row.Cell(i), "°"))
			if cell == "" || noSize.MatchString(cell) {
				continue
			}
			degrees, ok := ParseAngles(strings.ReplaceAll(cell, ",", "."))
			if isSquare = isSquare && ok && !slices.ContainsFunc(degrees, func(d float64) bool { return d != 0 && d != 90 }); ok {
				cell += "°"
			}
			angles = append(angles, cell)
		}
	}
	if isSquare {
		return ""
	}
	return strings.Join(angles, "/")
}

func (l *list) warnOfMitres() {
	if i := slices.IndexFunc(l.Rows, func(r table.Row) bool { return l.has(mitreField) && l.mitres(r) != "" }); i >= 0 {
		l.Warnf("some ends are mitred, as in row %d; each length is taken for the longest side, and the angles are added to the name", l.Rows[i].Number)
	}
}

func (l *list) measureBar(r table.Row) domain.Stock {
	return domain.Stock{Width: l.lengthOr(r, widthField, domain.One), Height: domain.BarHeight}
}
