package table

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/units"
)

var unitNames = map[string]string{
	`"`: "in", "”": "in", "″": "in", "''": "in", "inch": "in", "inches": "in", "zoll": "in", "pouces": "in", "pulgadas": "in", "pollici": "in",
	"'": "ft", "’": "ft", "′": "ft", "foot": "ft", "feet": "ft",
	"millimeter": "mm", "millimeters": "mm", "millimetre": "mm", "millimetres": "mm",
	"centimeter": "cm", "centimeters": "cm", "centimetre": "cm", "centimetres": "cm",
	"meter": "m", "meters": "m", "metre": "m", "metres": "m",
	"мм": "mm", "см": "cm",
}

var squared = strings.NewReplacer("²", "", "^2", "", "2", "", "sq. ", "", "sq ", "", "sq", "", "qm", "m", "mq", "m")

// Unit returns the short name of a unit of length, or "" if name is none. For a unit of area, it returns the unit of the side.
func Unit(name string) string {
	name = squared.Replace(strings.TrimSuffix(strings.ToLower(name), "."))
	if name = cmp.Or(unitNames[name], name); units.Tenths[name] == 0 {
		return ""
	}
	return name
}

// Convert returns a length in another unit, to nine decimals.
func Convert(l domain.Length, from, to string) (domain.Length, error) {
	if from == "" || from == cmp.Or(Unit(to), to) {
		return l, nil
	}
	if Unit(to) == "" {
		return 0, fmt.Errorf("is in %s, which cannot be turned into %s", from, to)
	}
	exact := big.NewRat(int64(l), int64(domain.One))
	return domain.ParseLength(exact.Mul(exact, big.NewRat(units.Tenths[from], units.Tenths[Unit(to)])).FloatString(9))
}

// Scale returns the factor from one unit to another. If either is unknown, the factor is 1, and ok says whether they are the same.
func Scale(from, to string) (scale float64, ok bool) {
	if Unit(from) == "" || Unit(to) == "" {
		return 1, from == to
	}
	return float64(units.Tenths[Unit(from)]) / float64(units.Tenths[Unit(to)]), true
}

var (
	unitAtEnd = regexp.MustCompile(`^(.*?) ?([a-zA-Z]+\.?|''|["”″'’′])$`)
	feetFirst = regexp.MustCompile(`^(\d{1,3}) ?(?:['’′]|ft\.?)[ -]*(\d.*(?:["”″]|''|in\.?))$`)
	fraction  = regexp.MustCompile(`^(?:(\d{1,6})[ -]+)?(\d{1,3}) ?[/⁄] ?([1-9]\d{0,2})$`)
	vulgar    = strings.NewReplacer("½", " 1/2", "¼", " 1/4", "¾", " 3/4", "⅛", " 1/8", "⅜", " 3/8", "⅝", " 5/8", "⅞", " 7/8")
)

// SplitUnit separates a length from the unit that follows it, if any.
func SplitUnit(text string) (number, unit string) {
	if text == "" || '0' <= text[len(text)-1] && text[len(text)-1] <= '9' {
		return text, ""
	}
	if m := unitAtEnd.FindStringSubmatch(text); m != nil && Unit(m[2]) != "" {
		return m[1], Unit(m[2])
	}
	return text, ""
}

// Length reads text, which is all or part of a cell, as a length in the unit to.
// A number with no unit of its own is in from or, if that is empty, in to.
func (t *Table) Length(r Row, column int, text, from, to string) (domain.Length, bool) {
	var feet int64
	if text = strings.Replace(strings.TrimLeft(strings.TrimPrefix(text, "L="), "'~≈ "), "−", "-", 1); strings.ContainsAny(text, "'’′f") {
		if m := feetFirst.FindStringSubmatch(text); m != nil {
			feet, _ = strconv.ParseInt(m[1], 10, 64)
			text = m[2]
		}
	}
	text, unit := SplitUnit(text)
	unit = cmp.Or(unit, from)

	l, isFraction := parseFraction(text)
	var err error
	if !isFraction {
		l, err = t.number(text, r, column, cmp.Or(unit, to) == "mm")
	}
	if err == nil {
		l, err = Convert(l+domain.Length(12*feet)*domain.One, unit, to)
	}
	return l, t.check(r, column, err)
}

var areaUnit = regexp.MustCompile(`^'?(.*?) ?((?:sq\.? ?)?[a-zA-Z]{1,4}(?:²|\^?2)?)?$`)

// Area reads a cell as an area in the square of the unit to. A number with no unit of its own is in the square of from, if that is set.
func (t *Table) Area(r Row, column int, from, to string) float64 {
	text := r.Cell(column)
	if m := areaUnit.FindStringSubmatch(text); m != nil && (m[2] == "" || Unit(m[2]) != "") {
		text, from = m[1], cmp.Or(Unit(m[2]), from)
	}
	area := t.float(text, r, column)
	if _, err := Convert(0, from, to); from == "" || !t.check(r, column, err) || Unit(to) == "" {
		return area
	}
	return area * float64(units.Tenths[from]*units.Tenths[from]) / float64(units.Tenths[Unit(to)]*units.Tenths[Unit(to)])
}

// IsFraction reports whether a length is written as on a tape in inches.
func IsFraction(text string) bool {
	_, ok := parseFraction(text)
	return ok
}

// parseFraction reads 5/8, 23 5/8 and 23⅝. What is not a proper fraction, such as 600/400, is no length.
func parseFraction(text string) (domain.Length, bool) {
	if !strings.ContainsAny(text, "/⁄½¼¾⅛⅜⅝⅞") {
		return 0, false
	}
	m := fraction.FindStringSubmatch(strings.TrimSpace(vulgar.Replace(text)))
	if m == nil {
		return 0, false
	}
	whole, _ := strconv.ParseInt(cmp.Or(m[1], "0"), 10, 64)
	above, _ := strconv.ParseInt(m[2], 10, 64)
	below, _ := strconv.ParseInt(m[3], 10, 64)
	return domain.Length(whole)*domain.One + domain.Length(above)*domain.One/domain.Length(below), above < below
}
