package list

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

// maxInches is more than any sheet's side in inches, so a larger bare number is not in them.
const maxInches = 250

// isUnitless reports whether no side has a unit.
func (l *list) isUnitless() bool {
	return !slices.ContainsFunc(l.Rows, func(r table.Row) bool {
		texts, columns := l.sideTexts(r)
		_, first := table.SplitUnit(texts[0])
		_, second := table.SplitUnit(texts[1])
		return first+second+l.unitOf(r, columns[0]) != "" && !isRemark(r)
	})
}

// unitOf returns the unit of a row's bare numbers in a column, if the file gives one.
func (l *list) unitOf(r table.Row, c column) string {
	if unit := l.cell(r, unitField); unit != "" {
		return cmp.Or(table.Unit(unit), c.unit, l.listedIn) // "pcs" is a unit too
	}
	if l.columns[heightField].shown != "" { // a coil's length is often in another unit than its width
		return cmp.Or(c.unit, l.listedIn)
	}
	// One header's unit serves for both sides.
	return cmp.Or(c.unit, l.columns[widthField].unit, l.columns[heightField].unit, l.columns[lengthField].unit, l.listedIn)
}

// settleListedUnit finds the unit of a list whose sizes have none. Fractions mean inches, and otherwise a title or a note may name the unit.
func (l *list) settleListedUnit(given string) {
	if l.listedIn = given; given != "" || !l.isUnitless() {
		return
	}
	assumed := cmp.Or(l.unit, "mm")
	for _, r := range l.Rows {
		texts, _ := l.sideTexts(r)
		if i := slices.IndexFunc(texts[:], table.IsFraction); i >= 0 && assumed == "mm" {
			if l.listedIn = "in"; l.unit != "" {
				l.Warnf("its sizes are taken for inches, since they have fractions such as %.40q; if they are not, give --listed-in mm", texts[i])
			}
			return
		}
	}
	for _, remark := range l.Remarks() {
		if unit := namedUnit(remark); unit != "" && table.Unit(assumed) != "" {
			if l.listedIn = unit; unit != assumed {
				l.Warnf("its sizes are taken to be in %s, since it says %.80q; if they are not, give --listed-in %s", unit, remark, assumed)
			}
			return
		}
	}
}

var unitInText = regexp.MustCompile(`(?i)(?:^|[^\d\s] +|[(\[:=])(?:(mm|cm|мм|см|inch(?:es)?|zoll|pouces|pulgadas|pollici|feet|(?:milli|centi)?met(?:re|er)s?)(?:$|[^\pL²2])|(in|m|ft)\.? *(?:$|[)\]]))`)

// namedUnit returns the unit in a text such as "All sizes in cm". A unit that follows a number, as in "18 mm oak", says nothing of the sizes.
func namedUnit(text string) string {
	m := unitInText.FindStringSubmatch(text)
	if m == nil || m[2] != "" && !unitLead.MatchString(text) {
		return ""
	}
	return table.Unit(m[1] + m[2])
}

// unitLead must stand before "in" and "m", which are often other words.
var unitLead = regexp.MustCompile(`(?i)(\b(in|en|em|units?|einheit):? +|[(\[])(in|m|ft)\b`)

// ownUnit returns the unit to plan a list in, if no option or earlier sheet has set the unit.
func (l *list) ownUnit() (string, error) {
	var imperial, metric bool
	var bare *table.Row
	for i, r := range l.Rows {
		texts, columns := l.sideTexts(r)
		for k, text := range texts {
			number, unit := table.SplitUnit(text)
			switch unit = cmp.Or(unit, l.unitOf(r, columns[k])); {
			case isRemark(r), l.drawingOf(r) != "":
			case unit == "in" || unit == "ft":
				imperial = true
			case unit != "":
				metric = true
			case number != "":
				n, _ := strconv.ParseFloat(number, 64)
				metric, bare = metric || n > maxInches, cmp.Or(bare, &l.Rows[i])
			}
		}
	}
	switch {
	case metric || !imperial:
		return "mm", nil
	case bare != nil:
		return "", domain.Errorf(domain.Invalid, "%s row %d has a size with no unit, and others are in inches; say which it has with --unit in or --unit mm", l.Title(), bare.Number)
	}
	return "in", nil
}
