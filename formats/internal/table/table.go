// Package table reads CSV, TSV and xlsx files as people really save them.
// Where a file can be read in two ways it does not guess, but names the cell
// and the option that settles it.
package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/cancel"
	"github.com/cutplan/cutplan/internal/view/grid"
)

const (
	// maxRows leaves room for titles, totals and notes around the largest job.
	maxRows    = domain.MaxPieces + 1000
	maxColumns = 256
	// maxCells bounds the memory that a file of tiny cells can ask for.
	maxCells = 6_000_000
	// maxTitleRows is how far down the header is looked for.
	maxTitleRows = 50
	maxSpots     = 1000
)

// Options settle what a file leaves open.
type Options struct {
	Encoding string // a name such as windows-1251
	Decimal  string // "point" or "comma"
	Dates    string // "dmy" or "mdy"
	Sheet    string // of a workbook
	Cancel   cancel.Check
}

// Table is rows of text under a header, and the faults found in them so far.
type Table struct {
	// Name is that of the file, and Sheet that of the sheet if it is a workbook.
	Name, Sheet string
	Header      []string
	Rows        []Row
	// Notes say what was assumed in reading it.
	Notes  []string
	Faults domain.Faults
	// Spots holds the first faults again, each with its row and column, for a preview.
	Spots []grid.Spot

	titles     []Row // above the header
	options    Options
	comma      rune // between cells; 0 in a workbook
	width      int  // of the header, with any empty cells at its end
	decimal    mark // the decimal marks that Survey has found
	inWorkbook bool
	from1904   bool // the workbook counts days from 1904
}

// Row is a row that is not empty.
type Row struct {
	Number int // as a spreadsheet shows it
	Cells  []string

	// These hold the columns in which a workbook has a number, shows a percentage, and has the lower part of a merged cell.
	numbers, percents, merged columnSet
}

// columnSet has a bit for each column.
type columnSet [maxColumns / 64]uint64

func (s *columnSet) add(column int) { s[column/64] |= 1 << (column % 64) }

func (s *columnSet) remove(column int) { s[column/64] &^= 1 << (column % 64) }

func (s columnSet) has(column int) bool { return column >= 0 && s[column/64]&(1<<(column%64)) != 0 }

// Cell returns the text in a column, or "" for the column -1.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// IsMerged reports whether a cell is merged with the cell above it.
func (r Row) IsMerged(column int) bool { return r.merged.has(column) }

// Lone returns the text of a row that has only one cell.
func (r Row) Lone() string {
	if slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" }) != len(r.Cells)-1 {
		return ""
	}
	return r.Cell(len(r.Cells) - 1)
}

// Read returns the tables in a file: one for a text file, and one for each visible sheet of a workbook. A table's header
// is the row near its top that scores highest. If no row scores above 0, the table has no header.
func Read(name string, data []byte, options Options, score func(cells []string) int) ([]*Table, error) {
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return readWorkbook(name, data, options, score)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, domain.Errorf(domain.Unreadable, "%s is an old or encrypted Excel file; save it as .xlsx with no password, or as CSV", name)
	}
	t, err := readText(name, data, options, score)
	if err != nil {
		return nil, err
	}
	return []*Table{t}, nil
}

// builder gathers rows within the limits.
type builder struct {
	rows   []Row
	cells  int
	cancel cancel.Check
}

func (b *builder) add(name string, number int, cells []string) error {
	for i, cell := range cells {
		cells[i] = clean(cell)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if b.cells += len(cells); len(b.rows) == maxRows || len(cells) > maxColumns || b.cells > maxCells {
		return tooManyCells(name, number)
	}
	if len(cells) > 0 {
		b.rows = append(b.rows, Row{Number: number, Cells: slices.Clone(cells)})
	}
	return b.cancel.Err()
}

func tooManyCells(name string, row int) error {
	return domain.Errorf(domain.TooLarge, "%s row %d: a table may have at most %d rows, %d columns and %d cells", name, row, domain.MaxPieces, maxColumns, maxCells)
}

// clean takes out the characters that a spreadsheet does not show, and that the user therefore cannot have meant.
func clean(cell string) string {
	if strings.ContainsFunc(cell, func(r rune) bool { return r < ' ' || r > '~' }) {
		cell = strings.Map(func(r rune) rune {
			switch {
			case unicode.IsSpace(r):
				return ' '
			case r == '\u200b', r == '\ufeff', r == '\u200e', r == '\u200f', r == '\u00ad', r == '\x1a':
				return -1
			}
			return r
		}, norm.NFC.String(cell))
	}
	cell = strings.TrimSpace(cell)
	if len(cell) > 2 && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`) {
		return cell[2 : len(cell)-1] // how exports keep 007 from becoming 7
	}
	return cell
}

// Swap exchanges two cells of a row.
func (r *Row) Swap(a, b int) {
	r.Cells[a], r.Cells[b] = r.Cells[b], r.Cells[a]
	if r.numbers.has(a) != r.numbers.has(b) {
		r.numbers[a/64] ^= 1 << (a % 64)
		r.numbers[b/64] ^= 1 << (b % 64)
	}
}

// Trial returns a copy of the table for reading cells on trial: faults that are noted in the copy are not reported.
func (t *Table) Trial() *Table {
	trial := *t
	trial.Faults, trial.Spots = domain.Faults{}, nil
	return &trial
}

// Cancelled reports whether the table is no longer wanted, so that a loop over its rows may end early.
func (t *Table) Cancelled() bool { return t.options.Cancel.Err() != nil }

// Title names the table in a message.
func (t *Table) Title() string {
	if t.Sheet == "" {
		return t.Name
	}
	return fmt.Sprintf("%s, sheet %q", t.Name, t.Sheet)
}

// Faultf notes a fault in a cell or, if column is -1, in its row.
func (t *Table) Faultf(r Row, column int, format string, args ...any) {
	place := fmt.Sprintf("%s row %d", t.Title(), r.Number)
	if column >= 0 {
		place += fmt.Sprintf(", %.40q", t.Header[column])
	}
	if t.Faults.Addf(place, format, args...); len(t.Spots) < maxSpots {
		t.Spots = append(t.Spots, grid.Spot{Row: r.Number, Column: column, Message: fmt.Sprintf(format, args...)})
	}
}

// Notef records something that was assumed.
func (t *Table) Notef(format string, args ...any) {
	t.Notes = append(t.Notes, t.Title()+": "+fmt.Sprintf(format, args...))
}

// Warning is the prefix of a note that the user must read, since the plan may be wrong without it.
const Warning = "warning: "

// Warnf records something that was assumed, and could change what is cut.
func (t *Table) Warnf(format string, args ...any) {
	t.Notes = append(t.Notes, Warning+t.Title()+": "+fmt.Sprintf(format, args...))
}

// Aligned reports whether a row has no more cells than the header. A longer row of a text file gets a fault, since its values would
// be read from the wrong columns.
func (t *Table) Aligned(r Row) bool {
	if t.inWorkbook || len(r.Cells) <= t.width {
		return true
	}
	t.Faultf(r, -1, "it has %d cells, but the header %d; put quotes round a cell that holds %q", len(r.Cells), t.width, t.comma)
	return false
}

// FaultsIn returns the faults of a job that was read, so that each can be reported at its place in the file.
func FaultsIn(job domain.Job) []domain.Fault {
	if invalid, ok := errors.AsType[*domain.Error](job.Validate()); ok {
		return invalid.Faults
	}
	return nil
}
