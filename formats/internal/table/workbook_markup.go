package table

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"

	"github.com/cutplan/cutplan/formats/internal/cancel"
)

// markup is what a sheet's XML says beside its values. Rows and columns count from 0.
type markup struct {
	hidden   map[int]bool
	cells    []cellMarkup // the cells that have a number, or a formula with no value
	merged   []string     // ranges, such as A2:A5
	formulas []string
	// isCalculated says that some formula was saved with a value other than 0, so that saved zeros can be trusted.
	isCalculated bool
}

type cellMarkup struct {
	row, column, style int32
	// lacksValue marks a formula that was saved with no value, and hasZero a formula saved with 0, as some programs save all formulas.
	lacksValue, hasZero bool
}

// sheetPart returns the name in the archive of a sheet's XML.
func sheetPart(archive *zip.Reader, sheet string) (string, error) {
	var book struct {
		Sheets []struct {
			Name string `xml:"name,attr"`
			ID   string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	type links struct {
		Links []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	var rootLinks, bookLinks links
	main, err := "xl/workbook.xml", readPart(archive, "_rels/.rels", func(d *xml.Decoder) error { return d.Decode(&rootLinks) })
	for _, link := range rootLinks.Links {
		if strings.HasSuffix(link.Type, "/officeDocument") {
			main = strings.TrimPrefix(link.Target, "/")
		}
	}
	err = cmp.Or(err, readPart(archive, main, func(d *xml.Decoder) error { return d.Decode(&book) }),
		readPart(archive, path.Join(path.Dir(main), "_rels", path.Base(main)+".rels"), func(d *xml.Decoder) error { return d.Decode(&bookLinks) }))
	for _, s := range book.Sheets {
		for _, link := range bookLinks.Links {
			switch {
			case s.Name != sheet || link.ID != s.ID:
			case path.IsAbs(link.Target):
				return link.Target[1:], err
			default:
				return path.Join(path.Dir(main), link.Target), err
			}
		}
	}
	return "", cmp.Or(err, errors.New("the sheet is missing"))
}

func readPart(archive *zip.Reader, name string, read func(*xml.Decoder) error) error {
	i := slices.IndexFunc(archive.File, func(f *zip.File) bool { return strings.EqualFold(strings.ReplaceAll(f.Name, `\`, "/"), name) })
	if i < 0 {
		return fmt.Errorf("%s is missing", name)
	}
	part, err := archive.File[i].Open()
	if err != nil {
		return err
	}
	defer part.Close()
	decoder := xml.NewDecoder(part)
	decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return charmap.ISO8859_1.NewDecoder().Reader(in), nil } // only the markup is read, so the encoding does not matter
	return read(decoder)
}

// scanSheet reads a sheet to its end, and so finds any damage.
func scanSheet(archive *zip.Reader, sheet string, c cancel.Check) (markup, error) {
	s := scanner{markup: markup{hidden: map[int]bool{}}, cell: cellMarkup{row: -1}}
	name, err := sheetPart(archive, sheet)
	if err != nil {
		return s.markup, err
	}
	err = readPart(archive, name, func(d *xml.Decoder) error {
		for c.Err() == nil {
			token, err := d.Token()
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return fmt.Errorf("after row %d: %w", s.cell.row+1, err)
			}
			if s.take(token); len(s.cells) > maxCells {
				return tooManyCells(sheet, int(s.cell.row))
			}
		}
		return c.Err()
	})
	return s.markup, err
}

type scanner struct {
	markup
	cell             cellMarkup
	kind, open       string // the cell's type, and the element that text belongs to
	formula, hasText bool
}

func (s *scanner) take(token xml.Token) {
	switch t := token.(type) {
	case xml.StartElement:
		s.start(t)
	case xml.CharData:
		switch s.open {
		case "f":
			s.formulas = append(s.formulas, string(t))
		case "v":
			s.hasText, s.cell.hasZero = true, s.formula && string(t) == "0"
			s.isCalculated = s.isCalculated || s.formula && !s.cell.hasZero
		}
	case xml.EndElement:
		if s.open = ""; t.Name.Local != "c" {
			return
		}
		s.cell.lacksValue = s.formula && !s.hasText && s.kind != "str" && s.kind != "inlineStr"
		hasNumber := s.hasText && (s.kind == "" || s.kind == "n")
		isInTable := s.cell.column < maxColumns && min(s.cell.row, s.cell.column) >= 0
		if isInTable && (hasNumber || s.cell.lacksValue) {
			s.cells = append(s.cells, s.cell)
		}
	}
}

func (s *scanner) start(t xml.StartElement) {
	attribute := func(name string) string {
		if i := slices.IndexFunc(t.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
			return t.Attr[i].Value
		}
		return ""
	}
	switch s.open = t.Name.Local; s.open {
	case "row":
		s.cell = cellMarkup{row: s.cell.row + 1, column: -1}
		if number, err := strconv.ParseInt(attribute("r"), 10, 32); err == nil {
			s.cell.row = int32(number) - 1
		}
		if hidden := attribute("hidden"); hidden == "1" || hidden == "true" {
			s.hidden[int(s.cell.row)] = true
		}
	case "c":
		style, _ := strconv.ParseInt(cmp.Or(attribute("s"), "0"), 10, 32)
		s.cell = cellMarkup{row: s.cell.row, column: s.cell.column + 1, style: int32(style)}
		if column, _, err := excelize.CellNameToCoordinates(attribute("r")); err == nil {
			s.cell.column = int32(column) - 1
		}
		s.kind, s.formula, s.hasText = attribute("t"), false, false
	case "f":
		s.formula = true
	case "mergeCell":
		s.merged = append(s.merged, attribute("ref"))
	}
}
