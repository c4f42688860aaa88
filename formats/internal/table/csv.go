package table

import (
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/cancel"
)

const (
	// sampleBytes is enough of a file to hold its titles and header.
	sampleBytes = 64 << 10
	maxLine     = 64 << 10
)

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

var sepLine = regexp.MustCompile(`(?i)^"?sep=(.)"?[,;\t ]*\n`)

func readText(name string, data []byte, options Options, score func([]string) int) (*Table, error) {
	text, note, err := Decode(name, data, options.Encoding)
	if err != nil {
		return nil, err
	}
	t := &Table{Name: name, options: options}
	if note != "" {
		t.Notef("%s", note)
	}
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	number := 0
	for line := range strings.Lines(text) {
		if number++; len(line) > maxLine {
			return nil, domain.Errorf(domain.TooLarge, "%s row %d is longer than the limit of %d kB", name, number, maxLine>>10)
		}
	}
	if sep := sepLine.FindStringSubmatch(text); sep != nil {
		text, t.comma = text[len(sep[0])-1:], []rune(sep[1])[0]
	} else {
		t.comma = commaOf(text[:min(len(text), sampleBytes)], score)
	}
	rows, widths, err := split(name, text, t.comma, false, options.Cancel)
	if errors.Is(err, csv.ErrBareQuote) { // inch marks, as a person types them
		rows, widths, err = split(name, text, t.comma, true, options.Cancel)
	}
	if parse, ok := errors.AsType[*csv.ParseError](err); ok {
		return nil, domain.Errorf(domain.Unreadable, "%s row %d: a quote is not closed, or is followed by more text", name, parse.StartLine)
	} else if err != nil {
		return nil, err
	}
	if i, best := headerOf(rows, score); best > 0 {
		t.width = widths[i]
	}
	t.fill(rows, score)
	return t, nil
}

// commaOf returns the separator under which the header scores best. With no header, it returns a separator that every line has.
func commaOf(sample string, score func([]string) int) rune {
	comma, best := ',', 0
	lines := strings.FieldsFunc(sample, func(r rune) bool { return r == '\n' })
	for _, candidate := range "|;\t" {
		if len(lines) > 0 && !slices.ContainsFunc(lines[:min(len(lines), maxTitleRows)], func(line string) bool { return !strings.ContainsRune(line, candidate) }) {
			comma = candidate
		}
	}
	for _, candidate := range ",;\t|" {
		rows, _, _ := split("", sample, candidate, true, nil) // the sample may end in mid-row
		if _, s := headerOf(rows, score); s > best {
			comma, best = candidate, s
		}
	}
	return comma
}

// split returns the rows up to any error, and the number of cells in each of the first rows, which could be the header.
func split(name, text string, comma rune, lazy bool, c cancel.Check) (rows []Row, widths []int, err error) {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.ReuseRecord = comma, -1, lazy, true
	r.TrimLeadingSpace = comma != '\t' && comma != ' '
	b := builder{cancel: c}
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return b.rows, widths, nil
		}
		if _, isParse := errors.AsType[*csv.ParseError](err); err != nil && !isParse {
			err = domain.Errorf(domain.Unreadable, "%s: %q cannot separate cells", name, comma)
		}
		if err != nil {
			return b.rows, widths, err
		}
		line, _ := r.FieldPos(0)
		// Read lazily, a quote that is never closed would swallow the rows below it.
		if lazy && slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, "\n") }) {
			return b.rows, widths, &csv.ParseError{StartLine: line, Err: csv.ErrQuote}
		}
		if err := b.add(name, line, cells); err != nil {
			return b.rows, widths, err
		}
		if len(widths) < min(len(b.rows), maxTitleRows) {
			widths = append(widths, len(cells))
		}
	}
}

// padding follows a quoted field, where some programs align their columns.
var padding = regexp.MustCompile(`(?m)"[ \t]+(,|$)`)

// ReadRecords returns the rows of a file that a program wrote with commas and decimal points, and no header.
func ReadRecords(name string, data []byte, options Options) (*Table, error) {
	text, _, err := Decode(name, data, cmp.Or(options.Encoding, "windows-1252"))
	if err != nil {
		return nil, err
	}
	t := &Table{Name: name, comma: ',', options: Options{Decimal: "point", Cancel: options.Cancel}}
	t.Rows, _, err = split(name, padding.ReplaceAllString(lineEnds.Replace(text), `"$1`), ',', true, options.Cancel)
	if parse, ok := errors.AsType[*csv.ParseError](err); ok {
		return nil, domain.Errorf(domain.Unreadable, "%s row %d: a quote is not closed", name, parse.StartLine)
	}
	return t, err
}
