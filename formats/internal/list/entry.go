package list

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/view/grid"
)

// omission is a reason to leave a row out. Most values are the text of the note that lists such rows.
type omission string

const (
	plainEntry omission = ""
	skipped    omission = "skipped"
	continuing omission = "continuing"
	unused     omission = "left out the rows that have no size and no quantity"
	heading    omission = "left out the rows that have only a heading or a note"
	unsized    omission = "left out the rows that say they have no size"
	unwanted   omission = "left out the rows whose quantity is 0"
	subtotal   omission = "left out the rows that hold the sum of those above"
	sheetLike  omission = "left out the rows that look like stock"
)

// entryFilter goes through a list's rows, and keeps the entries.
type entryFilter struct {
	*list
	kept      []table.Row
	allPieces int // the sum of the quantities in kept
	// block holds the entries since the last total or heading, and pieces the sum of their quantities.
	block  []table.Row
	pieces int
	// sideSum is the sum of the first sides in block[:summed], and weightedSum the same with each side times its quantity.
	summed               int
	sideSum, weightedSum float64
}

// keepEntries leaves one row for each entry.
func (l *list) keepEntries() {
	if l.points != nil {
		l.gatherPoints()
	} else {
		l.dropNonEntries()
	}
	l.dropDisabled()
	l.dropOtherKinds()
}

// dropNonEntries takes out the rows that are not entries: totals, headings, notes and the unused rows of a form.
func (l *list) dropNonEntries() {
	s, left := entryFilter{list: l}, map[omission][]int{}
	l.continued = map[int][]table.Row{}
	for i, r := range l.Rows {
		why := plainEntry
		if _, isKept := slices.BinarySearch(l.edit.Kept, r.Number); !isKept {
			why = cmp.Or(s.asTotal(r, len(l.Rows)-i), s.asEmpty(r), s.asSubtotal(r), s.asSheet(r))
		}
		switch left[why] = append(left[why], r.Number); why {
		case plainEntry:
			s.keep(r)
		case continuing:
			last := s.kept[len(s.kept)-1].Number
			l.continued[last] = append(l.continued[last], r)
		case skipped:
			l.Notef("skipped row %d, %.40q", r.Number, strings.TrimSpace(strings.Join(r.Cells, " ")))
			fallthrough
		case heading, subtotal:
			s = entryFilter{list: l, kept: s.kept, allPieces: s.allPieces}
		}
	}
	l.Rows = s.kept
	for _, why := range []omission{unused, heading, unsized, unwanted, subtotal, sheetLike} {
		switch words := fmt.Sprintf("%s: %.100s", why, joinNumbers(left[why], ", ")); {
		case len(left[why]) == 0:
		case why == unused:
			l.Notef("%s", words)
		case why == subtotal || why == sheetLike:
			l.ask(words, grid.Choice{Means: "keep", Kept: left[why]}, grid.Choice{Means: "delete", Deleted: left[why]})
		default:
			l.Warnf("%s", words)
		}
	}
}

func (s *entryFilter) keep(r table.Row) {
	if texts, _ := s.sideTexts(r); texts[0]+texts[1] == "" && !s.isEdited(r) {
		s.Faultf(r, s.sideColumns()[0].index, "the cell is empty; if the row is not to be cut, give --row %d=ignore", r.Number)
	} else if s.Aligned(r) {
		s.kept, s.block, s.pieces, s.allPieces = append(s.kept, r), append(s.block, r), s.pieces+s.count(r), s.allPieces+s.count(r)
	}
}

// count returns a row's quantity, or 1 if the cell is not a whole number above 0.
func (s *entryFilter) count(r table.Row) int {
	n, _ := strconv.Atoi(s.cell(r, quantityField))
	return max(n, 1)
}

// isEdited reports whether a person has typed in a row.
func (s *entryFilter) isEdited(r table.Row) bool { return s.edit.Cells[r.Number] != nil }

// asTotal recognises comments, and the totals and notes that end a table. rest counts the row and the rows after it.
func (s *entryFilter) asTotal(r table.Row, rest int) omission {
	isNameless := func(r table.Row) bool { return s.cell(r, idField)+s.cell(r, labelField) == "" }
	if rest == 1 && isNameless(r) && s.isAutoSum(r) {
		if !isNameless(s.kept[0]) {
			return skipped
		}
		if len(s.kept) > 2 || s.has(quantityField) { // otherwise the sums may well be chance
			s.Faultf(r, -1, "it is the sum of the rows above; delete it if it is their total, or else move it up")
			return plainEntry
		}
	}
	texts, _ := s.sideTexts(r)
	lacksSize := !strings.ContainsAny(texts[0], "0123456789") || !strings.ContainsAny(texts[1], "0123456789")
	isLone := lacksSize && r.Lone() != ""
	isComment := strings.HasPrefix(r.Cells[0], "#") && (isLone || strings.HasPrefix(texts[0], "# ") || strings.HasPrefix(texts[1], "# "))
	isCalledTotal := (lacksSize || rest == 1 && s.sums(r, widthField)) && slices.ContainsFunc(r.Cells, isTotal)
	if isComment || isCalledTotal || isLone && s.isFooter(r, rest) {
		return skipped
	}
	return plainEntry
}

// isFooter reports whether a row of one cell counts the pieces above it, or stands below a gap at the end of the table.
func (s *entryFilter) isFooter(r table.Row, rest int) bool {
	if len(s.kept) == 0 {
		return false
	}
	if s.cell(r, quantityField) != "" && s.count(r) == s.pieces {
		return true
	}
	return rest <= 3 && (s.sums(r, quantityField) || r.Number > s.kept[len(s.kept)-1].Number+1)
}

var (
	zeroCell = regexp.MustCompile(`^0+([.,]0+)? ?(mm|cm|m|in|")?$`)
	wordCell = regexp.MustCompile(`\pL{3}|\p{Han}`)
)

// asEmpty recognises the rows that order nothing. A row that a person has edited is kept, unless its size is "n/a" or the like.
func (s *entryFilter) asEmpty(r table.Row) omission {
	texts, _ := s.sideTexts(r)
	isZero := func(cell string) bool { return cell == "" || cell[0] == '0' && zeroCell.MatchString(cell) }
	quantity := s.cell(r, quantityField)
	switch {
	case noSize.MatchString(texts[0]) && (s.has(sizeField) || noSize.MatchString(texts[1])):
		return unsized
	case s.isEdited(r) || s.kind == defectList:
	case len(s.kept) > 0 && s.continues(r):
		return continuing
	case isZero(texts[0]) && isZero(texts[1]) && isZero(quantity):
		if slices.ContainsFunc(r.Cells, wordCell.MatchString) && quantity == "" {
			return heading
		}
		return unused
	case quantity != "" && isZero(quantity):
		return unwanted
	case isRemark(r) && (s.drawingOf(r) == "" || !s.drawings.isNamed(s.Name, r.Lone())):
		return heading
	}
	return plainEntry
}

// isRemark reports whether a row has only one cell, of words.
func isRemark(r table.Row) bool {
	lone := r.Lone()
	return lone != "" && wordCell.MatchString(lone) && (!table.IsNumber(lone) || materialWords.occursIn(lone))
}

// continues reports whether a row is the lower part of an entry that is merged over several.
func (s *entryFilter) continues(r table.Row) bool {
	if sides := s.sideColumns(); !r.IsMerged(sides[0].index) || !r.IsMerged(sides[1].index) {
		return false
	}
	for _, f := range []field{quantityField, idField, labelField} {
		if s.has(f) {
			return s.cell(r, f) == "" || r.IsMerged(s.at(f))
		}
	}
	return true
}

// asSubtotal recognises a total that has a size, as in a list of bars, by a word such as "Total" or by its sums.
func (s *entryFilter) asSubtotal(r table.Row) omission {
	if len(s.kept) == 0 || s.kind != itemList || s.isEdited(r) {
		return plainEntry
	}
	above := s.kept[len(s.kept)-1]
	lacks := func(f field) bool { return s.cell(r, f) == "" && s.cell(above, f) != "" }
	isSparse := lacks(quantityField) || lacks(materialField) || lacks(idField) || lacks(labelField)
	sumsPieces := len(s.block) > 1 && s.has(quantityField) && s.count(r) == s.pieces
	sumsAll := len(s.kept) > 1 && s.has(quantityField) && s.count(r) == s.allPieces
	if !isSparse && !sumsPieces && !sumsAll && s.has(quantityField) {
		return plainEntry
	}
	isGrandTotal := sumsAll && lacks(labelField) && len(s.block) == 0 // it follows a subtotal at once
	mayTotalBlock := isSparse && sumsPieces || lacks(quantityField) && s.pieces > 1
	switch isCalled := isTotal(r.Cells[0]) || isTotal(s.cell(r, labelField)) || isSparse && slices.ContainsFunc(r.Cells, isTotal); {
	case isCalled && (sumsPieces || sumsAll || s.sumsBlock(r)):
		return skipped
	case isCalled && isSparse, isGrandTotal, mayTotalBlock && s.sumsBlock(r):
		return subtotal
	}
	return plainEntry
}

// sumsBlock reports whether a row's first side is the sum of the first sides in the block, with or without their quantities.
func (s *entryFilter) sumsBlock(r table.Row) bool {
	side := func(r table.Row) float64 { return s.size(r)[0] }
	for _, entry := range s.block[s.summed:] {
		s.sideSum, s.weightedSum = s.sideSum+side(entry), s.weightedSum+side(entry)*float64(s.count(entry))
	}
	s.summed = len(s.block)
	return math.Abs(side(r)-s.weightedSum) < 0.01 || len(s.block) > 1 && math.Abs(side(r)-s.sideSum) < 0.01
}

// asSheet recognises a row of stock among the parts by its name and its size.
func (s *entryFilter) asSheet(r table.Row) omission {
	name := s.cell(r, labelField)
	if s.kind != itemList || s.isEdited(r) || name == "" {
		return plainEntry
	}
	if isWholeSheet(s.size(r)) && stockWords.occursIn(name) {
		return sheetLike
	}
	return plainEntry
}

func isTotal(cell string) bool { return totalWord.MatchString(table.Fold(cell)) }

// isAutoSum reports whether a row has the sums of both sides and of any quantities, as a spreadsheet's AutoSum leaves it.
func (s *entryFilter) isAutoSum(r table.Row) bool {
	sumsSides := len(s.kept) > 1 && s.sums(r, widthField) && s.sums(r, heightField)
	return sumsSides && (s.cell(r, quantityField) == "" || s.sums(r, quantityField))
}

// sums reports whether a row's number for a field is the sum over all the entries so far.
func (s *entryFilter) sums(r table.Row, f field) bool {
	column := s.at(f)
	if r.Cell(column) == "" {
		return false
	}
	trial := s.Trial()
	want, ok := trial.Length(r, column, r.Cell(column), "", s.unit)
	for _, other := range s.kept {
		n, _ := trial.Length(other, column, other.Cell(column), "", s.unit)
		if want -= n; want < 0 {
			return false
		}
	}
	return ok && want == 0
}

// dropDisabled takes out the rows that are switched off. In a column of ticks, an empty cell is off too.
func (l *list) dropDisabled() {
	isTicked := all(l.cells(l.at(enabledField)), func(cell string) bool { return slices.Contains([]string{"x", "X", "✓", "✔", "☑"}, cell) })
	var off []int
	l.Rows = slices.DeleteFunc(l.Rows, func(r table.Row) bool {
		if *cmp.Or(l.YesNo(r, l.at(enabledField)), new(!isTicked)) && !l.saysYes(r, skipField) {
			return false
		}
		off = append(off, r.Number)
		return true
	})
	if len(off) > 0 {
		l.Notef("left out the rows that are switched off: %.100s", joinNumbers(off, ", "))
	}
}
