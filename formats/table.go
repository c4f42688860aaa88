package formats

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
)

// table is rows under a header.
type table struct {
	name   string
	header []string
	rows   [][]string
	faults domain.Faults
}

func parseTable(name string, data []byte, columns ...string) (*table, error) {
	r := csv.NewReader(bytes.NewReader(data))
	if first, _, _ := bytes.Cut(data, []byte("\n")); bytes.ContainsRune(first, ';') {
		r.Comma = ';'
	}
	rows, err := r.ReadAll()
	if err != nil || len(rows) == 0 {
		return nil, domain.Errorf(domain.Unreadable, "%s: not a table: %v", name, err)
	}
	for _, column := range columns {
		if !slices.Contains(rows[0], column) {
			return nil, domain.Errorf(domain.Unreadable, "%s: there is no column %s", name, column)
		}
	}
	return &table{name: name, header: rows[0], rows: rows[1:]}, nil
}

func (t *table) text(row int, column string) string {
	return strings.TrimSpace(t.rows[row][slices.Index(t.header, column)])
}

func (t *table) faultf(row int, column, format string, args ...any) {
	t.faults.Addf(fmt.Sprintf("%s row %d, %q", t.name, row+2, column), format, args...)
}

func (t *table) length(row int, column string) domain.Length {
	l, err := domain.ParseLength(t.text(row, column))
	if err != nil {
		t.faultf(row, column, "%v", err)
	}
	return l
}

func (t *table) whole(row int, column string) int {
	n, err := strconv.Atoi(t.text(row, column))
	if err != nil {
		t.faultf(row, column, "%q is not a whole number", t.text(row, column))
	}
	return n
}

func (t *table) rect(row int) domain.Rect {
	return domain.Rect{X: t.length(row, "X"), Y: t.length(row, "Y"), Width: t.length(row, "WIDTH"), Height: t.length(row, "HEIGHT")}
}
