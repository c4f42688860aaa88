package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/xuri/excelize/v2"

	"github.com/cutplan/cutplan/domain"
)

const (
	// maxUnzipped is about twice a sheet of the most rows.
	maxUnzipped = 160 << 20
	maxParts    = 2000
	// maxSheetRows is Excel's own limit. Empty rows cost time, though they are not kept.
	maxSheetRows = 1 << 20
)

type workbook struct {
	*excelize.File
	archive  *zip.Reader
	from1904 bool           // its days count from 1904, as on old Macs
	formats  map[int]format // by style
}

func readWorkbook(name string, data []byte, options Options, score func([]string) int) ([]*Table, error) {
	book, err := openWorkbook(name, data)
	if err != nil {
		return nil, err
	}
	defer book.Close()
	sheets := book.GetSheetList()
	if options.Sheet != "" {
		i := slices.IndexFunc(sheets, func(s string) bool { return strings.EqualFold(s, options.Sheet) })
		if i < 0 {
			return nil, domain.Errorf(domain.Invalid, "%s has no sheet %.40q, but %.200s", name, options.Sheet, strings.Join(sheets, ", "))
		}
		sheets = sheets[i : i+1]
	}
	var tables []*Table
	b := builder{cancel: options.Cancel} // one for all the sheets, so that they share the limits
	for _, sheet := range sheets {
		if visible, _ := book.GetSheetVisible(sheet); !visible && options.Sheet == "" {
			continue
		}
		t, from := &Table{Name: name, Sheet: sheet, options: options, inWorkbook: true, from1904: book.from1904}, len(b.rows)
		if err := book.readSheet(t, &b); err != nil {
			return nil, err
		}
		t.fill(slices.Clone(b.rows[from:]), score)
		tables = append(tables, t)
	}
	if len(tables) == 0 {
		return nil, domain.Errorf(domain.Unreadable, "%s is not an xlsx workbook with a sheet to read", name)
	}
	return tables, nil
}

// openWorkbook checks the sizes that the archive declares before anything is unpacked. Package zip unpacks no more than those sizes.
func openWorkbook(name string, data []byte) (_ *workbook, err error) {
	defer func() { err = damaged(name, err, recover()) }()
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	var total uint64
	for _, part := range archive.File {
		total += min(part.UncompressedSize64, maxUnzipped+1)
	}
	if total > maxUnzipped || len(archive.File) > maxParts {
		return nil, domain.Errorf(domain.TooLarge, "%s unpacks to more than the limit of %d MB in %d parts", name, maxUnzipped>>20, maxParts)
	}
	f, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true, UnzipSizeLimit: maxUnzipped, UnzipXMLSizeLimit: maxUnzipped})
	if err != nil {
		return nil, err
	}
	props, err := f.GetWorkbookProps()
	return &workbook{f, archive, props.Date1904 != nil && *props.Date1904, map[int]format{}}, err
}

// readSheet takes the values from the library, and meanwhile reads the sheet itself for
// what the library's row reader leaves out: damage, and all that changes how a value is shown.
func (w *workbook) readSheet(t *Table, b *builder) (err error) {
	defer func() { err = damaged(t.Title(), err, recover()) }()
	var marked markup
	var scanErr error
	var scanning sync.WaitGroup
	defer scanning.Wait()
	scanning.Go(func() { marked, scanErr = scanSheet(w.archive, t.Sheet, b.cancel) })
	values, err := w.values(t, b.cells)
	if scanning.Wait(); err != nil || scanErr != nil {
		return cmp.Or(scanErr, err)
	}
	s := shownSheet{workbook: w, markup: marked, name: t.Sheet, values: values}
	s.showValues()
	if err := s.fillMerged(); err != nil {
		return err
	}
	var hidden []string
	for i, cells := range s.values {
		before := len(b.rows)
		if err := b.add(t.Title(), i+1, cells); err != nil {
			return err
		}
		if len(b.rows) > before && marked.hidden[i] {
			b.rows, hidden = b.rows[:before], append(hidden, strconv.Itoa(i+1))
		} else if len(b.rows) > before {
			b.rows[before].numbers, b.rows[before].percents, b.rows[before].merged = s.numbers[i], s.percents[i], s.filled[i]
		}
	}
	if len(hidden) > 0 {
		t.Warnf("left out the hidden rows, as Excel does: %.100s; show them if they are wanted", strings.Join(hidden, ", "))
	}
	return nil
}

// values returns the cells of each row of a sheet. cells is the number of cells in the earlier sheets, which count towards the limit.
func (w *workbook) values(t *Table, cells int) (values [][]string, err error) {
	rows, err := w.Rows(t.Sheet)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for len(values) < maxSheetRows && rows.Next() {
		row, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err := cmp.Or(err, t.options.Cancel.Err()); err != nil {
			return nil, err
		}
		if cells += len(row); cells > maxCells {
			return nil, tooManyCells(t.Title(), len(values)+1)
		}
		values = append(values, row)
	}
	return values, rows.Error()
}

// damaged turns the library's errors, and its panics on odd files, into one plain message.
func damaged(name string, err error, panicked any) error {
	if panicked != nil {
		err = fmt.Errorf("%v", panicked)
	}
	if err == nil || domain.CodeOf(err) != "" {
		return err
	}
	return domain.Errorf(domain.Unreadable, "%s is not an xlsx workbook, or is damaged: %.200s", name, err.Error())
}
