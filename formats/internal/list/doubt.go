package list

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/view/grid"
)

// describe notes which columns are used and which ignored, and asks about the ignored columns that look as if they matter.
func (l *list) describe() {
	var used, ignored []string
	var unused []column
	for i, f := range l.fields() {
		if f != "" {
			used = append(used, fmt.Sprintf("%q as %s", l.Header[i], cmp.Or(l.columns[f].shown, f)))
			if l.understood[i].isHinted {
				own := l.understood[i].field
				l.ask(fmt.Sprintf("%.40q is taken for the %s; it holds %s", l.Header[i], own, quoted(l.cells(i))), choiceOf(own, i))
			}
			continue
		}
		if l.Header[i] != "" {
			ignored = append(ignored, fmt.Sprintf("%q", l.Header[i]))
		}
		if c := l.understood[i]; c.field != ignoreField && len(l.cells(i)) > 0 && l.points == nil {
			unused = append(unused, c)
		}
	}
	l.Notef("read as %s, in %s; used %s", l.kind, l.unit, strings.Join(used, ", "))
	if len(ignored) > 0 {
		l.Notef("ignored %s", strings.Join(ignored, ", "))
	}
	l.doubtUsed()
	for _, c := range l.doubtSizes(unused) {
		if why, choices := l.doubt(c); why != "" {
			l.ask(fmt.Sprintf("%.40q is not used, but %s; it holds %s", l.name(c.index), why, quoted(l.cells(c.index))), append(choices, choiceOf(ignoreField, c.index))...)
		}
	}
}

// isHarmless reports whether a header is about something that never changes what is cut.
func isHarmless(header string) bool {
	return harmless.occursIn(header) || unrelatedWords.MatchString(table.Fold(header)) || descriptionWords.MatchString(joined(header))
}

// doubtUsed asks about a column that is used, but whose cells look like the quantities that the list lacks.
func (l *list) doubtUsed() {
	if l.has(quantityField) || !l.takes(quantityField) || l.points != nil {
		return
	}
	for _, f := range []field{setField, idField, labelField} {
		c, ok := l.columns[f]
		cells := l.cells(l.at(f))
		if !ok || c.mapped || !l.areCounts(c.index) || couldNumberRows(cells) {
			continue
		}
		if repeats := len(distinct(cells)) < len(cells); f == setField || repeats && !isHarmless(l.Header[c.index]) {
			l.ask(fmt.Sprintf("%.40q is taken for the %s, but it looks like a quantity; it holds %s", l.Header[c.index], f, quoted(cells)), choiceOf(quantityField, c.index), choiceOf(f, c.index))
		}
	}
}

// couldNumberRows reports whether some numbers never fall. The same number in every row is more likely a count, unless it is 1.
func couldNumberRows(cells []string) bool {
	return slices.IsSortedFunc(cells, byNumber) && (len(cells) < 2 || cells[0] == "1" || cells[0] != cells[len(cells)-1])
}

func byNumber(a, b string) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) }

// doubtSizes asks about unused columns with numbers near the sizes, which may be the sizes to cut. It returns the other unused columns.
func (l *list) doubtSizes(unused []column) []column {
	sides := l.sideColumns()
	if l.has(sizeField, drawingField) || !l.takes(thicknessField) {
		return unused
	}
	choice, differs := grid.Choice{Means: string(sizeField), Fields: map[int]string{}}, false
	var near []int
	for _, side := range sides[:len(l.dialect.sides)] {
		i := slices.IndexFunc(unused, func(c column) bool {
			couldBeSize := (c.field == "" || isSide(c.field)) && !isHarmless(l.Header[c.index])
			return couldBeSize && !slices.Contains(near, c.index) && l.isNear(c, side)
		})
		if i < 0 {
			return unused
		}
		c := unused[i]
		near, choice.Fields[c.index], choice.Fields[side.index] = append(near, c.index), string(l.understood[side.index].field), string(ignoreField)
		differs = differs || !l.isSame(c, side) && !side.mapped && side.stage != rawSize
	}
	if differs {
		names, values := make([]string, len(near)), make([]string, len(near))
		for k, i := range near {
			names[k], values[k] = l.name(i), l.cells(i)[0]
		}
		l.ask(fmt.Sprintf("%s could be the size to cut, in place of that which is used; it holds %q", quoted(names), strings.Join(values, " x ")), choice, choiceOf(ignoreField, near...))
	}
	return slices.DeleteFunc(unused, func(c column) bool { return slices.Contains(near, c.index) })
}

// isSame reports whether a column has the same lengths as a side, allowing for rounding if their units differ.
func (l *list) isSame(c, side column) bool {
	if c.unit != side.unit {
		return l.shareWithin(c, side, 0.02) == 1
	}
	return l.shareWithin(c, side, 0) == 1
}

var (
	materialHeader  = regexp.MustCompile(`colou?r|finish|farbe|couleur|colore|surface|oberflache|grade|alloy|board|sheet|stock|plate|platte|panneau|tablero|\btyp`)
	allowanceHeader = regexp.MustCompile(`expansion|oversize|allowance|aufmass|zugabe|surcote`)
)

// doubt says how an unused column could change what is cut, and what else it could mean. It goes by the header if that is known, and otherwise by the cells.
func (l *list) doubt(c column) (why string, choices []grid.Choice) {
	cells, header := l.cells(c.index), table.Fold(l.Header[c.index])
	as := func(fields ...field) []grid.Choice {
		for _, f := range fields {
			choices = append(choices, choiceOf(f, c.index))
		}
		return choices
	}
	switch {
	case l.kind == defectList:
		if !l.has(stockField) {
			return "it could name the stock that a defect is on", as(stockField)
		}
	case unrelatedWords.MatchString(header), !isSide(c.field) && slices.Equal(cells, l.cells(l.at(c.field))), all(cells, zeroCell.MatchString):
	case c.field == quantityField && l.takes(quantityField):
		return "it looks like a quantity", as(quantityField)
	case l.takes(thicknessField) && l.looksLikeSide(c):
		if !l.restatesSide(c) {
			return "it looks like a side", as(cmp.Or(l.hint(c), heightField), thicknessField)
		}
	case isNamedLikeMaterial(c.field, header):
		return l.doubtMaterial(c)
	case c.field == thicknessField && l.restatesThickness(c):
	case slices.Contains([]field{thicknessField, grainField, rotateField, orientationField}, c.field) && l.takes(grainField):
		return "it could change what is cut", as(field(strings.Replace(string(c.field), "orientation", "grain", 1)))
	case allowanceHeader.MatchString(header):
		return "it could change what is cut", nil
	case c.field != "" && !c.guessed, isHarmless(header) && !all(cells, table.IsYesOrNo):
	case l.takes(quantityField) && !l.has(quantityField) && l.areCounts(c.index):
		return "it looks like a quantity", as(quantityField)
	case all(cells, table.IsYesOrNo) && !l.isConstantMark(c.index):
		return "it holds only yes and no", as(l.switchFields(c)...)
	case l.takes(thicknessField) && !l.has(thicknessField) && l.looksLikeThickness(c):
		return "it looks like a thickness", as(thicknessField)
	case l.looksLikeMaterial(c.index), l.all(materialField) == nil && l.areCodes(c.index) && !all(cells, isAmount):
		return l.doubtMaterial(c)
	}
	return "", nil
}

func (l *list) looksLikeSide(c column) bool {
	if c.field != "" {
		return isOneSide(c.field) || c.field == depthField
	}
	return l.hint(c) != "" && len(distinct(l.cells(c.index))) > 1
}

// restatesSide reports whether a column repeats a side that is used, or is the finished size where the size to cut is used.
func (l *list) restatesSide(c column) bool {
	sides := l.sideColumns()
	return l.isSame(c, sides[0]) || l.isSame(c, sides[1]) || c.stage == finishedSize && sides[0].stage == rawSize
}

func (l *list) looksLikeThickness(c column) bool {
	return l.areCodes(c.index) && all(l.cells(c.index), thicknessCell.MatchString) && l.tellsApart(c.index)
}

// restatesThickness reports whether a second column of thicknesses adds nothing: it is near the first, or the first is the raw thickness.
func (l *list) restatesThickness(c column) bool {
	used, ok := l.columns[thicknessField]
	return ok && (used.stage == rawSize || l.isNear(c, used))
}

// isNamedLikeMaterial goes by a column's field or, if it has none, by its folded header.
func isNamedLikeMaterial(f field, header string) bool {
	switch f {
	case "":
		return materialHeader.MatchString(header)
	case materialField:
		return !descriptionWords.MatchString(joined(header))
	}
	return f == treatmentField || f == stockField
}

var (
	amountCell  = regexp.MustCompile(`^[-€$£ ]*[\d.,/ ]+(\pL{1,2}[²2]?|[€$£%°"'])?$`)
	articleCell = regexp.MustCompile(`^\d{4,}$`)
)

// isAmount tells a price, a count or a length from a code.
func isAmount(cell string) bool {
	return amountCell.MatchString(cell) && !articleCell.MatchString(cell)
}

// switchFields returns what a column of yes and no could mean, the likeliest first. A tick in only a few rows more likely leaves those rows out.
func (l *list) switchFields(c column) []field {
	fields := []field{enabledField, skipField, rotateField, fixedField, grainField}
	if 2*len(l.cells(c.index)) < len(l.sample()) {
		fields[0], fields[1] = fields[1], fields[0]
	}
	return slices.DeleteFunc(fields, func(f field) bool { return !l.takes(f) })
}

// isConstantMark reports whether a column has a 1 or an x in every row, as a quantity or the sign between two sides does.
func (l *list) isConstantMark(column int) bool {
	cells := l.cells(column)
	return len(cells) == len(l.sample()) && all(cells, func(cell string) bool { return cell == "1" || strings.EqualFold(cell, "x") })
}

func (l *list) doubtMaterial(c column) (why string, choices []grid.Choice) {
	if !l.tellsApart(c.index) {
		return "", nil
	} else if l.has(materialField) {
		return "it differs within a material", []grid.Choice{choiceOf(materialField, l.at(materialField), c.index)}
	}
	return "it looks like a material", []grid.Choice{choiceOf(materialField, c.index)}
}
