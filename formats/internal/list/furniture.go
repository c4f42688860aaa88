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
	"github.com/cutplan/cutplan/internal/base/folder"
	"github.com/cutplan/cutplan/internal/view/grid"
)

// oddity is a reason to leave a row out. Its words tell of all such rows.
type oddity string

const (
	plainEntry oddity = ""
	skipped    oddity = "skipped"
	continuing oddity = "continuing"
	unused     oddity = "left out the rows that have no size and no quantity"
	heading    oddity = "left out the rows that have only a heading or a note"
	unsized    oddity = "left out the rows that say they have no size"
	unwanted   oddity = "left out the rows whose quantity is 0"
	subtotal   oddity = "left out the rows that hold the sum of those above"
	sheetLike  oddity = "left out the rows that look like stock"
)

// sieve goes through a list's rows, and keeps its entries.
type sieve struct {
	*list
	kept      []table.Row
	allPieces int
	// block holds the entries since the last total or heading, and pieces the sum of their quantities.
	block  []table.Row
	pieces int
	// summed is how many of the block's first sides are in plain, and in weighted, which counts each piece.
	summed          int
	plain, weighted float64
}

// dropFurniture takes out the rows that are not entries: totals, headings, notes and the unused rows of a form.
func (l *list) dropFurniture() {
	s, left := sieve{list: l}, map[oddity][]int{}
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
			s = sieve{list: l, kept: s.kept, allPieces: s.allPieces}
		}
	}
	l.Rows = s.kept
	for _, why := range []oddity{unused, heading, unsized, unwanted, subtotal, sheetLike} {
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

func (s *sieve) keep(r table.Row) {
	if texts, _ := s.sideTexts(r); texts[0]+texts[1] == "" && s.edit.Cells[r.Number] == nil {
		s.Faultf(r, s.sideColumns()[0], "the cell is empty; if the row is not to be cut, give --row %d=ignore", r.Number)
	} else if s.Aligned(r) {
		s.kept, s.block, s.pieces, s.allPieces = append(s.kept, r), append(s.block, r), s.pieces+s.count(r), s.allPieces+s.count(r)
	}
}

// count returns a row's quantity, or 1 if it has none that is plain.
func (s *sieve) count(r table.Row) int {
	n, _ := strconv.Atoi(r.Cell(s.at(quantityField)))
	return max(n, 1)
}

func (l *list) sideColumns() []int {
	_, sides := l.sideTexts(table.Row{})
	return []int{sides[0].index, sides[1].index}
}

// asTotal knows comments, and the totals and notes that end a table. rest counts the row and those after it.
func (s *sieve) asTotal(r table.Row, rest int) oddity {
	texts, _ := s.sideTexts(r)
	sizeless := !strings.ContainsAny(texts[0], "0123456789") || !strings.ContainsAny(texts[1], "0123456789")
	isLone, isSum := sizeless && r.Lone() != "", rest == 1 && s.sumsAll(s.kept, r)
	isNameless := func(r table.Row) bool { return r.Cell(s.at(idField))+r.Cell(s.at(labelField)) == "" }
	switch {
	case isSum && isNameless(r) && isNameless(s.kept[0]) && (len(s.kept) > 2 || s.has(quantityField)):
		s.Faultf(r, -1, "it is the sum of the rows above; delete it if it is their total, or else move it up")
	case isSum && isNameless(r) && !isNameless(s.kept[0]),
		strings.HasPrefix(r.Cells[0], "#") && (isLone || strings.HasPrefix(texts[0], "# ") || strings.HasPrefix(texts[1], "# ")),
		(sizeless || rest == 1 && s.sums(s.kept, r, s.at(widthField))) && slices.ContainsFunc(r.Cells, isTotal),
		isLone && len(s.kept) > 0 && r.Cell(s.at(quantityField)) != "" && (s.count(r) == s.pieces || rest <= 3 && s.sums(s.kept, r, s.at(quantityField))),
		isLone && len(s.kept) > 0 && rest <= 3 && r.Number > s.kept[len(s.kept)-1].Number+1:
		return skipped
	}
	return plainEntry
}

var (
	zeroCell = regexp.MustCompile(`^0+([.,]0+)? ?(mm|cm|m|in|")?$`)
	wordCell = regexp.MustCompile(`\pL{3}|\p{Han}`)
)

// asEmpty knows the rows that ask for nothing of their own. What a person has just typed is never one of them.
func (s *sieve) asEmpty(r table.Row) oddity {
	texts, _ := s.sideTexts(r)
	isNil := func(cell string) bool { return cell == "" || cell[0] == '0' && zeroCell.MatchString(cell) }
	quantity := r.Cell(s.at(quantityField))
	switch {
	case noSize.MatchString(texts[0]) && (s.has(sizeField) || noSize.MatchString(texts[1])):
		return unsized
	case s.edit.Cells[r.Number] != nil || s.kind == defectList:
	case len(s.kept) > 0 && s.continues(r):
		return continuing
	case isNil(texts[0]) && isNil(texts[1]) && isNil(quantity):
		if slices.ContainsFunc(r.Cells, wordCell.MatchString) && quantity == "" {
			return heading
		}
		return unused
	case quantity != "" && isNil(quantity):
		return unwanted
	case isRemark(r) && (s.drawingOf(r) == "" || !folder.IsDrawing(r.Lone()) && !s.drawings.Has(s.Name, r.Lone())):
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
func (s *sieve) continues(r table.Row) bool {
	if sides := s.sideColumns(); !r.IsMerged(sides[0]) || !r.IsMerged(sides[1]) {
		return false
	}
	own := cmp.Or(s.at(quantityField)+1, s.at(idField)+1, s.at(labelField)+1) - 1
	return r.Cell(own) == "" || r.IsMerged(own)
}

// asSubtotal knows a total that has a size, as in a list of bars: by its word, or by its sums.
func (s *sieve) asSubtotal(r table.Row) oddity {
	if len(s.kept) == 0 || s.kind != itemList || s.edit.Cells[r.Number] != nil {
		return plainEntry
	}
	above := s.kept[len(s.kept)-1]
	lacks := func(f field) bool { return r.Cell(s.at(f)) == "" && above.Cell(s.at(f)) != "" }
	isThin := lacks(quantityField) || lacks(materialField) || lacks(idField) || lacks(labelField)
	sumsPieces := len(s.block) > 1 && s.has(quantityField) && s.count(r) == s.pieces
	sumsAll := len(s.kept) > 1 && s.has(quantityField) && s.count(r) == s.allPieces
	if !isThin && !sumsPieces && !sumsAll && s.has(quantityField) {
		return plainEntry
	}
	switch isCalled := isTotal(r.Cells[0]) || isTotal(r.Cell(s.at(labelField))) || isThin && slices.ContainsFunc(r.Cells, isTotal); {
	case isCalled && (sumsPieces || sumsAll || s.sumsBlock(r)):
		return skipped
	case isCalled && isThin, sumsAll && lacks(labelField) && len(s.block) == 0, (isThin && sumsPieces || lacks(quantityField) && s.pieces > 1) && s.sumsBlock(r):
		return subtotal
	}
	return plainEntry
}

// sumsBlock reports whether a row's first side is the sum of those in the block, with or without their quantities.
func (s *sieve) sumsBlock(r table.Row) bool {
	side := func(r table.Row) float64 { return s.size(r)[0] }
	for _, entry := range s.block[s.summed:] {
		s.plain, s.weighted = s.plain+side(entry), s.weighted+side(entry)*float64(s.count(entry))
	}
	s.summed = len(s.block)
	return math.Abs(side(r)-s.weighted) < 0.01 || len(s.block) > 1 && math.Abs(side(r)-s.plain) < 0.01
}

// asSheet knows a row of stock among the parts by its name and its size.
func (s *sieve) asSheet(r table.Row) oddity {
	if name := r.Cell(s.at(labelField)); s.kind == itemList && s.edit.Cells[r.Number] == nil && name != "" && isWholeSheet(s.size(r)) && stockWords.occursIn(name) {
		return sheetLike
	}
	return plainEntry
}

func isTotal(cell string) bool { return totalWord.MatchString(table.Fold(cell)) }

// sumsAll reports whether a row has the sums of both sides and of any quantities, as a spreadsheet's AutoSum leaves it.
func (l *list) sumsAll(above []table.Row, r table.Row) bool {
	return len(above) > 1 && l.sums(above, r, l.at(widthField)) && l.sums(above, r, l.at(heightField)) &&
		(r.Cell(l.at(quantityField)) == "" || l.sums(above, r, l.at(quantityField)))
}

// sums reports whether a row's number in a column is the sum of those above it.
func (l *list) sums(above []table.Row, r table.Row, column int) bool {
	if r.Cell(column) == "" {
		return false
	}
	trial := l.Trial()
	want, ok := trial.Length(r, column, r.Cell(column), "", l.unit)
	for _, other := range above {
		n, _ := trial.Length(other, column, other.Cell(column), "", l.unit)
		if want -= n; want < 0 {
			return false
		}
	}
	return ok && want == 0
}

// dropDisabled takes out the rows that are switched off. Where the others are ticked, an empty cell is off too.
func (l *list) dropDisabled() {
	isTicked := all(l.cells(l.at(enabledField)), func(cell string) bool { return slices.Contains([]string{"x", "X", "✓", "✔", "☑"}, cell) })
	var off []string
	l.Rows = slices.DeleteFunc(l.Rows, func(r table.Row) bool {
		if *cmp.Or(l.YesNo(r, l.at(enabledField)), new(!isTicked)) && !*cmp.Or(l.YesNo(r, l.at(skipField)), new(false)) {
			return false
		}
		off = append(off, strconv.Itoa(r.Number))
		return true
	})
	if len(off) > 0 {
		l.Notef("left out the rows that are switched off: %.100s", strings.Join(off, ", "))
	}
}
