package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/view/strictjson"
)

// jobFlags are the flags that say how to read a file, and complete or override what it holds.
type jobFlags struct {
	reader                         formats.Reader
	rules, stock, defects, columns []string
	angles                         string
}

func (f *jobFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar((*string)(&f.reader.Process), "process", "", "the process, if not the file's: guillotine (default), slitting, rectangles, nesting, shaped or loading")
	flags.StringArrayVar(&f.rules, "rule", nil, "set a rule, as `NAME=VALUE`; may be repeated")
	flags.StringArrayVar(&f.stock, "stock", nil, "use this stock instead of the file's: `WxH` (for bars a length, for vehicles LxWxH), as many as needed, roll:H, or a FILE; may be repeated")
	flags.StringArrayVar(&f.defects, "defects", nil, "add the defects listed in `FILE`; may be repeated")
	flags.StringArrayVar(&f.columns, "column", nil, "read a list's column as a field, or ignore it, as `HEADER=FIELD`; may be repeated")
	flags.StringVar(&f.angles, "angles", "", "the `DEGREES` at which outlines that list none may lie, such as 0,180 (default any)")
	flags.BoolVar(&f.reader.Mirror, "mirror", false, "let all outlines be mirrored")
	flags.StringVar(&f.reader.Unit, "unit", "", "the unit of the plan and of bare numbers (default mm, or in for a list in inches)")
	flags.StringVar(&f.reader.Decimal, "decimal", "", "the decimal mark, where a list leaves it open: point or comma")
	flags.StringVar(&f.reader.Dates, "dates", "", "the order of dates, where a list leaves it open: dmy or mdy")
	flags.StringVar(&f.reader.Encoding, "encoding", "", "the code page of a file that is not Unicode, such as windows-1250")
	flags.StringVar(&f.reader.As, "as", "", "what a table lists, if its columns do not tell: items, stock or defects")
	flags.StringVar(&f.reader.DrawnIn, "drawn-in", "", "the `UNIT` of a drawing, whatever the file says: mm, cm, m, in, ft, pt or px")
	flags.StringArrayVar(&f.reader.Layers, "layer", nil, "the use of a drawing's layer or colour, as `NAME=USE`: cut, mark or ignore; may be repeated")
	flags.StringArrayVar(&f.reader.Bands, "band", nil, "take a list's edge band off its sizes, as `NAME=THICKNESS`, or THICKNESS for all; +1.5 adds, as for grinding; may be repeated")
	flags.StringVar(&f.reader.Join, "join", "", "the widest gap in a drawing's outline that is closed, as a `LENGTH` (default 0.1mm)")
	flags.StringVar(&f.reader.Sheet, "sheet", "", "the sheet to read from a workbook")
}

// job returns the valid job that some files and the flags make together.
func (f *jobFlags) job(cmd *cobra.Command, paths ...string) (domain.Job, error) {
	c, err := f.read(cmd, paths...)
	if err != nil {
		return c.Job, err
	}
	c.Job.Process = cmp.Or(c.Job.Process, domain.Guillotine)
	if len(c.Defects) > 0 {
		return c.Job, fmt.Errorf("a defect is listed on %s, which is not a single unit of the stock; give that unit a row of its own", c.Defects[0].Stock)
	}
	if err := c.Job.Validate(); err != nil {
		return c.Job, fmt.Errorf("%s: %w", strings.Join(paths, ", "), err)
	}
	return c.Job, nil
}

// read gathers all the files that the command line names, and prints how they were read.
func (f *jobFlags) read(cmd *cobra.Command, paths ...string) (c formats.Contents, err error) {
	path := paths[0]
	reader, err := f.readerFor(path)
	if err != nil {
		return c, err
	}
	if c, err = f.readInputs(reader, paths); err != nil {
		return c, err
	}
	if len(f.stock) > 0 {
		c.Job.Stock = nil
	}
	c.Job.Process = cmp.Or(reader.Process, c.Job.Process)
	reader.Process, reader.Unit, reader.Sheet, reader.Bars = c.Job.Process, c.Job.Unit, "", c.Job.Rules.Bars
	for _, source := range f.stock {
		stock, err := readStock(reader, source, c.Job.Items)
		if err != nil {
			return c, err
		}
		if own := stock.Job.Process; own != "" && c.Job.Process == "" {
			return c, usagef("%s is stock for %s, but %s does not look like its items; say what is meant with --process", source, own, path)
		}
		if stock.Job.Rules.Bars && !c.Job.Rules.Bars {
			return c, usagef("%s lists bars, but %s has two sides; to cut only its lengths, give --rule bars=true", source, path)
		}
		c.Add(formats.Contents{Job: domain.Job{Stock: stock.Job.Stock}, Notes: stock.Notes, Turned: stock.Turned})
	}
	reader.As = "defects"
	for _, source := range f.defects {
		defects, err := reader.Read(source)
		if err != nil {
			return c, err
		}
		c.Add(formats.Contents{Defects: defects.Defects, Notes: defects.Notes})
	}
	printNotes(cmd, append(c.Notes, doubtUnit(c, path)...))
	for _, rule := range f.rules {
		if err := setRule(&c.Job.Rules, rule); err != nil {
			return c, usagef("--rule %s: %w", rule, err)
		}
	}
	if c.Job.Rules.Bars {
		c.Job = c.Job.AsBars()
	}
	return c, nil
}

// printNotes sets the warnings apart at the end, where they are seen.
func printNotes(cmd *cobra.Command, notes []string) {
	for _, warnings := range []bool{false, true} {
		for _, note := range notes {
			if strings.HasPrefix(note, "warning: ") == warnings {
				fmt.Fprintln(cmd.ErrOrStderr(), note)
			}
		}
	}
}

// maxInches is more than any sheet's side in inches.
const maxInches = 250 * domain.One

func (f *jobFlags) readerFor(path string) (formats.Reader, error) {
	reader := f.reader
	reader.Bars = reader.Bars || slices.ContainsFunc(f.stock, isBar) || slices.Contains(f.rules, "bars=true")
	// A list in inches is planned in inches, unless its sheets or bars are plainly not.
	for _, source := range f.stock {
		if length, _ := domain.ParseLength(source); length > 4*maxInches && isBar(source) {
			reader.Unit = cmp.Or(reader.Unit, "mm")
		}
		if size := sizeForm.FindStringSubmatch(source); size != nil && !strings.HasSuffix(strings.ToLower(path), ".json") {
			if side, _ := domain.ParseLength(size[1]); side > maxInches {
				reader.Unit = cmp.Or(reader.Unit, "mm")
			}
		}
	}
	if err := cmp.Or(reader.MapColumns(f.columns), reader.SetAngles(f.angles), reader.Validate()); err != nil {
		return reader, usageError{err}
	}
	return reader, nil
}

var sizeForm = regexp.MustCompile(`^([\d.]+) ?[xX×*,] ?([\d.]+)$`)

// setRule reads a value as JSON if it is that, and otherwise as a size or a word.
func setRule(rules *domain.Rules, rule string) error {
	name, value, ok := strings.Cut(rule, "=")
	if !ok {
		return errors.New("must be NAME=VALUE, such as kerf=3")
	}
	raw := json.RawMessage(value)
	if name == "min_remnant" {
		raw = json.RawMessage(sizeForm.ReplaceAllString(value, "[$1, $2]"))
	}
	if !json.Valid(raw) {
		raw, _ = json.Marshal(value)
	}
	object, err := json.Marshal(map[string]json.RawMessage{name: raw})
	if err != nil {
		return err
	}
	return strictjson.Decode(object, rules)
}
