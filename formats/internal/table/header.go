package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// headerOf returns the index of the header among rows, and its score. Of two tables it takes the first, unless that is a short preamble.
func headerOf(rows []Row, score func([]string) int) (index, best int) {
	const shortest = 5 // rows
	for i, row := range rows[:min(len(rows), maxTitleRows)] {
		if s := score(row.Cells); s > best && (i <= index+shortest || !scoresLikeHeader(best, s)) {
			index, best = i, s
		}
	}
	return index, best
}

// scoresLikeHeader reports whether a row scores nearly as well as the header, and so is the header of another table.
func scoresLikeHeader(score, header int) bool { return score > 0 && 3*score >= 2*header }

// fill sets the table's titles, header and rows.
func (t *Table) fill(rows []Row, score func([]string) int) {
	i, best := headerOf(rows, score)
	if t.Rows = rows; best == 0 {
		return
	}
	t.Header, t.titles = rows[i].Cells, rows[:i]
	// Files that were joined, or printed in pages, repeat the header.
	t.Rows = slices.DeleteFunc(rows[i+1:], func(r Row) bool { return slices.EqualFunc(r.Cells, t.Header, strings.EqualFold) })
	if i > 0 && rows[i-1].Number == rows[i].Number-1 {
		t.completeHeader(rows[i-1], score)
	}
	isHeader := func(cells []string) bool { return scoresLikeHeader(score(cells), best) }
	if above := slices.IndexFunc(rows[:max(i-1, 0)], func(r Row) bool { return isHeader(r.Cells) }); above >= 0 {
		t.Warnf("the table at row %d is not read, but only that at row %d; if it is wanted too, give it as a file of its own", rows[above].Number, rows[i].Number)
	}
	t.dropSecondTable(isHeader)
}

// completeHeader fills the gaps in a header of two rows from the upper row.
func (t *Table) completeHeader(above Row, score func([]string) int) {
	whole := slices.Concat(t.Header, make([]string, max(len(above.Cells)-len(t.Header), 0)))
	for i := range whole {
		whole[i] = cmp.Or(whole[i], above.Cell(i))
	}
	if len(above.Cells) > 1 && score(whole) > score(t.Header) {
		t.Header, t.width = whole, max(t.width, len(whole))
	}
}

// dropSecondTable ends the table where another begins after an empty row, as in a report.
func (t *Table) dropSecondTable(isHeader func([]string) bool) {
	for i, tries := 1, 200; i < len(t.Rows) && tries > 0; i++ {
		if t.Rows[i].Number == t.Rows[i-1].Number+1 {
			continue
		}
		header := i
		if tries--; len(t.Rows[i].Cells) == 1 && i+1 < len(t.Rows) { // its title
			header++
		}
		if isHeader(t.Rows[header].Cells) {
			t.Warnf("another table begins at row %d, and is not read; if it is wanted too, give it as a file of its own", t.Rows[i].Number)
			t.Rows = t.Rows[:i]
		}
	}
}

// TakeUnits moves a row of units, if one is under the header, into the header.
func (t *Table) TakeUnits() {
	if len(t.Rows) == 0 || slices.ContainsFunc(t.Rows[0].Cells, IsNumber) {
		return
	}
	found := false
	for i := range t.Header {
		name := strings.TrimSpace(strings.TrimPrefix(strings.TrimPrefix(strings.Trim(t.Rows[0].Cell(i), "()[]<> "), "in "), "en "))
		if unit := cmp.Or(Unit(name), WeightUnit(name)); unit != "" {
			t.Header[i], found = fmt.Sprintf("%s (%s)", t.Header[i], unit), true
		}
	}
	if found {
		t.Rows = t.Rows[1:]
	}
}

// AssumeHeader gives a header to a table in which none was found: its first row if that has no number, and otherwise "Column 1" and so on.
func (t *Table) AssumeHeader() {
	if len(t.Rows) > 1 && len(t.Rows[0].Cells) > 1 && !slices.ContainsFunc(t.Rows[0].Cells, IsNumber) {
		t.Header, t.Rows = t.Rows[0].Cells, t.Rows[1:]
	}
	for _, r := range t.Rows {
		t.widen(len(r.Cells))
	}
}

func (t *Table) widen(width int) {
	for t.width = max(t.width, width); len(t.Header) < width; {
		t.Header = append(t.Header, Numbered(len(t.Header)))
	}
}

// Numbered returns the name of a column that has no header.
func Numbered(column int) string { return fmt.Sprint("Column ", column+1) }

// headings is the header of the column that TakeHeadings adds.
const headings = "Heading above"

// OwnHeaders returns the headers that the file itself has.
func OwnHeaders(headers []string) (own []string) {
	for i, header := range headers {
		if header != "" && header != Numbered(i) && header != headings {
			own = append(own, header)
		}
	}
	return own
}

// TakeHeadings pads the header to the width of the rows. If rows with only a heading divide the others into groups, it adds a column
// with each row's heading, since that is where many lists name the material.
func (t *Table) TakeHeadings() {
	longest := 0
	for _, r := range t.Rows {
		longest = max(longest, len(r.Cells))
	}
	isAligned := t.inWorkbook || longest <= t.width
	if !isAligned {
		longest = t.width
	}
	t.Header = append(t.Header, make([]string, max(longest-len(t.Header), 0))...)
	if !isAligned || len(t.Header) == maxColumns {
		return
	}
	heading, groups, texts := "", 0, make([]string, len(t.Rows))
	if n := len(t.titles); n > 0 {
		heading = t.titles[n-1].Lone()
	}
	for i, r := range t.Rows {
		texts[i] = heading
		beginsGroup := i == 0 || t.Rows[i-1].Lone() != "" && texts[i-1] != heading
		if lone := r.Lone(); lone == "" && beginsGroup {
			groups++
		} else if strings.ContainsFunc(lone, unicode.IsLetter) {
			heading = lone
		}
	}
	if groups < 2 {
		return
	}
	for i, r := range t.Rows {
		if r.Lone() == "" {
			t.Rows[i].set(len(t.Header), texts[i])
		}
	}
	t.Header = append(t.Header, headings)
	t.width = max(t.width, len(t.Header))
}

// Remarks returns the texts of the titles, and of the rows that have only one cell.
func (t *Table) Remarks() (remarks []string) {
	for _, r := range t.titles {
		remarks = append(remarks, strings.Join(strings.Fields(strings.Join(r.Cells, " ")), " "))
	}
	for _, r := range t.Rows {
		if lone := r.Lone(); lone != "" {
			remarks = append(remarks, lone)
		}
	}
	return remarks
}
