package list

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

// understand corrects the meanings of the headers by a person's edits and by the cells, and returns the columns that have a field.
func (l *list) understand(headers []column) (columns []column) {
	l.understood = headers
	l.splitSizeHeader()
	for i, c := range l.understood {
		if f, ok := l.edit.Fields[i]; ok {
			c = c.mappedTo(cmp.Or(field(f), ignoreField))
		}
		if c.field == coilField || c.field == vehicleField {
			c.field = stockField
		}
		if !c.mapped && slices.Contains(l.dialect.fields[itemList], mitreField) && mitreWords.MatchString(table.Fold(l.Header[i])) {
			c.meaning, c.guessed = meaning{mitreField, 0}, true
		}
		if c.field == unitField && !c.mapped && all(l.cells(i), countCell.MatchString) {
			c.meaning, c.guessed = meaning{quantityField, 0}, true
		}
		if c.field == matchField && !c.mapped && all(l.cells(i), table.IsYesOrNo) { // yes and no name no groups
			c.field = ""
		}
		if isSide(c.field) && !c.mapped && l.isPlaceholderSide(c) {
			c.field = ignoreField
		}
		if l.understood[i] = c; c.field != "" && c.field != ignoreField {
			l.Header[i] = cmp.Or(l.Header[i], table.Numbered(i))
			columns = append(columns, c)
		}
	}
	return columns
}

// hintedSides returns the columns, such as "Rebar length", whose unknown header has a word for a side that the list lacks.
func (l *list) hintedSides() (hinted []column) {
	has := holding(l.understood)
	if len(sidesAmong(has)) >= len(l.dialect.sides) || has(sizeField) {
		return nil
	}
	for _, c := range l.understood {
		if f := l.hint(c); c.field == "" && f != "" && !has(f) {
			c.meaning, c.isHinted = meaning{f, 0}, true
			hinted = append(hinted, c)
		}
	}
	for _, c := range hinted {
		l.understood[c.index] = c
	}
	return hinted
}

// hint returns the side that some word of a column's header names, if the column holds numbers.
func (l *list) hint(c column) field {
	words, _ := headerWords(l.Header[c.index])
	for _, word := range words {
		if c.field = fieldOf(word); len(word) > 2 && isOneSide(c.field) && !isHarmless(l.Header[c.index]) && l.cellsSuit(c) {
			return c.field
		}
	}
	return ""
}

// splitSizeHeader makes sides of the columns under one header such as "Size". There may be a column with an x between them.
func (l *list) splitSizeHeader() {
	areNumbers := func(i int) bool { return mostly(l.cells(i), numberCell.MatchString) }
	for _, size := range l.understood {
		if size.field != sizeField || !areNumbers(size.index) {
			continue
		}
		spread := []int{size.index}
		for i := size.index + 1; i < len(l.Header) && len(spread) < 3 && (l.Header[i] == "" || l.understood[i].field == sizeField); i++ {
			if areNumbers(i) {
				spread = append(spread, i)
			}
		}
		for k, i := range spread {
			if len(spread) > 1 && (k == 0 || !l.understood[i].mapped) {
				l.understood[i], l.understood[i].index, l.understood[i].field = size, i, []field{lengthField, widthField, heightField}[k]
			}
		}
		return
	}
}

// choose takes the best column for each field that the list may have.
func (l *list) choose(columns []column) error {
	fields := l.dialect.fields[l.kind]
	columns = slices.Clone(columns)
	raw := 0 // sides
	for i, c := range columns {
		if c.field == orientationField && !slices.Contains(fields, c.field) {
			columns[i].field, columns[i].guessed = grainField, true
		}
		if isSide(c.field) && c.stage == rawSize {
			raw++
		}
	}
	// The lowest rank wins. It goes by the stage, then by whether the field was guessed, and then by the order of the synonyms.
	rank := func(c column) []int {
		switch {
		case c.mapped:
			return []int{-2, 0, 0}
		case len(l.cells(c.index)) == 0: // a column that a program always writes, and nobody filled in
			c.stage = finishedSize + 1
		case !isSide(c.field) && c.field != thicknessField:
			c.stage = plainSize
		case c.stage == rawSize && raw < 2: // alone, a "cut length" may be that of the tool's path
			c.stage = finishedSize
		}
		if c.guessed {
			return []int{int(c.stage), 1, c.rank}
		}
		return []int{int(c.stage), 0, c.rank}
	}
	ranks := map[int][]int{}
	for _, c := range columns {
		ranks[c.index] = rank(c)
	}
	slices.SortStableFunc(columns, func(a, b column) int { return slices.Compare(ranks[a.index], ranks[b.index]) })
	for _, c := range columns {
		first, twice := l.columns[c.field]
		switch {
		case !isSide(c.field) && !slices.Contains(fields, c.field), c.guessed && !l.cellsSuit(c):
		case !twice:
			l.columns[c.field] = c
		case c.mapped && c.field == materialField, c.field == mitreField, c.field == ownField:
			l.more[c.field] = append(l.more[c.field], c.index)
		case isSide(c.field) && c.stage == finishedSize && first.stage == plainSize:
			first.stage = rawSize
			l.columns[c.field] = first
		case l.areRivals(first, c, ranks):
			return domain.Errorf(domain.Invalid, "%s: both %q and %q could be the %s; say which is not, as with %s",
				l.Title(), l.Header[first.index], l.Header[c.index], c.field, l.flags(choiceOf(ignoreField, c.index)))
		}
	}
	return nil
}

// areRivals reports whether a second column has as good a claim to a field as the first.
func (l *list) areRivals(first, c column, ranks map[int][]int) bool {
	isVital := isOneSide(c.field) || c.field == quantityField
	switch cells := l.cells(c.index); {
	case c.mapped && l.Header[c.index] != l.Header[first.index]:
		return true
	case len(cells) == 0, c.guessed && !isVital, slices.Equal(cells, l.cells(first.index)):
		return false
	case isSide(c.field) && (c.stage == rawSize || c.unit != first.unit) && l.isNear(c, first): // the same side again, raw or in another unit
		return false
	}
	a, b := ranks[first.index], ranks[c.index]
	if isVital && !first.mapped { // the order of the synonyms is too weak a reason to choose a side or a quantity
		a, b = a[:2], b[:2]
	}
	return slices.Equal(a, b)
}

// settleCount takes a column such as "Num" for the quantity, if the list has no quantity and another column has the ids.
func (l *list) settleCount(columns []column) {
	has := holding(columns)
	for i, c := range columns {
		_, name := cutWord(l.Header[c.index])
		isNumber, othersHave := c.field == idField && !c.mapped && numberWords[joined(name)], holding(slices.Delete(slices.Clone(columns), i, i+1))
		if isNumber && !has(quantityField) && othersHave(idField) && l.areCounts(c.index) {
			columns[i].field = quantityField
		}
	}
}

var numberWords = wordsOf("number num numero")

// settleNombre decides whether a column "Nombre" is the French for a count or the Spanish for a name, by the language of the other headers.
func (l *list) settleNombre(columns []column) {
	counted := holding(columns)(quantityField)
	for i, c := range columns {
		if c.mapped || counted || table.Fold(l.Header[c.index]) != "nombre" {
			continue
		}
		if slices.ContainsFunc(l.Header, func(h string) bool { return strings.Contains(table.Fold(h), "eur") }) { // longueur, largeur, hauteur
			columns[i].field = quantityField
		}
	}
}

// settleNumber refuses a column "Number" whose cells could be quantities, since they do not just number the rows.
func (l *list) settleNumber() error {
	id, ok := l.columns[idField]
	if !ok || id.mapped || l.has(quantityField) || !numberWords[table.Fold(l.Header[id.index])] {
		return nil
	}
	for i, r := range l.Rows {
		if n, err := strconv.Atoi(r.Cell(id.index)); err == nil && n != i+1 {
			return domain.Errorf(domain.Invalid, "%s: %q could be a count or an id; say which with --column '%[2]s=quantity' or --column '%[2]s=id'",
				l.Title(), l.Header[id.index])
		}
	}
	return nil
}
