package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/service/intake"
	"github.com/cutplan/cutplan/internal/view/strictjson"
)

// jobFlags are the flags that say how to read a file, and complete or override what it holds.
type jobFlags struct {
	reader                               formats.Reader
	rules, stock, defects, columns, rows []string
	angles, mappings                     string
	// customers holds the customer of each order that was read.
	customers map[domain.OrderID]string
}

func (f *jobFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar((*string)(&f.reader.Process), "process", "", "the process, if not the file's: guillotine (default), slitting, rectangles, nesting, shaped or loading")
	flags.StringArrayVar(&f.rules, "rule", nil, "set a rule, as `NAME=VALUE`; may be repeated")
	flags.StringArrayVar(&f.stock, "stock", nil, "use this stock instead of the file's: `WxH` (for bars a length, for vehicles LxWxH), as many as needed, roll:H, or a FILE; may be repeated")
	flags.StringArrayVar(&f.defects, "defects", nil, "add the defects listed in `FILE`; may be repeated")
	flags.StringArrayVar(&f.columns, "column", nil, "read a list's column as a field, or ignore it, as `HEADER=FIELD`; may be repeated")
	flags.StringArrayVar(&f.rows, "row", nil, "keep or leave out rows of the first file, whatever they look like, as `7,9=keep` or 12=ignore; may be repeated")
	flags.StringVar(&f.mappings, "mappings", "", "a `FILE` of earlier answers about columns, to which those of --column are added")
	flags.StringVar(&f.angles, "angles", "", "the `DEGREES` at which outlines that list none may lie, such as 0,180 (default any)")
	flags.BoolVar(&f.reader.Mirror, "mirror", false, "let all outlines be mirrored")
	flags.StringVar(&f.reader.Unit, "unit", "", "the unit of the plan and of bare numbers (default mm, or in for a list in inches)")
	flags.StringVar(&f.reader.ListedIn, "listed-in", "", "the `UNIT` of a list's bare numbers, if not that of the plan: mm, cm, m, in or ft")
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
	request, err := f.request(paths)
	if err != nil {
		return domain.Job{}, err
	}
	request.WantsItems = request.WantsItems || len(paths) > 1
	c, err := f.read(cmd, request.Job)
	if err != nil {
		return domain.Job{}, err
	}
	c.Job.Process, f.customers = cmp.Or(c.Job.Process, domain.Guillotine), map[domain.OrderID]string{}
	for _, o := range c.Orders {
		if f.customers[o.ID] = o.Customer; len(c.Orders) == 1 { // its items may name no order
			f.customers[""] = o.Customer
		}
	}
	if len(c.Defects) > 0 {
		return c.Job, fmt.Errorf("a defect is listed on %s, which is not a single unit of the stock; give that unit a row of its own", c.Defects[0].Stock)
	}
	if err := c.Job.Validate(); err != nil {
		return c.Job, fmt.Errorf("%s: %w", strings.Join(paths, ", "), err)
	}
	return c.Job, nil
}

func (f *jobFlags) request(paths []string) (intake.Request, error) {
	request := intake.Request{Reader: f.reader, Files: intake.Named(paths...), Stock: f.stock, Defects: f.defects, WantsItems: len(f.stock) > 0}
	reader := &request.Reader
	reader.Bars = slices.Contains(f.rules, "bars=true")
	if err := cmp.Or(reader.MapColumns(f.columns), reader.SetAngles(f.angles), reader.Validate(), request.SetRows(f.rows)); err != nil {
		return request, usageError{err}
	}
	var err error
	request.Mappings, err = readMappings(f.mappings)
	return request, err
}

// read prints how the files were read, and sets the rules.
func (f *jobFlags) read(cmd *cobra.Command, read func(context.Context) (*intake.Reading, error)) (*intake.Reading, error) {
	c, err := read(context.WithoutCancel(cmd.Context())) // Ctrl-C shortens the search, but must still give a plan
	if err == nil {
		err = c.Err()
	}
	if _, misused := errors.AsType[intake.MisuseError](err); misused {
		return nil, usageError{err}
	} else if err != nil {
		return nil, err
	}
	printNotes(cmd, c.Notes)
	if err := addMappings(f.mappings, c.Answers()); err != nil {
		return nil, err
	}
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

// printNotes prints the warnings last, where they are seen.
func printNotes(cmd *cobra.Command, notes []string) {
	for _, warnings := range []bool{false, true} {
		for _, note := range notes {
			if strings.HasPrefix(note, "warning: ") == warnings {
				fmt.Fprintln(cmd.ErrOrStderr(), note)
			}
		}
	}
}

var sizeForm = regexp.MustCompile(`^([\d.]+) ?[xX×*,] ?([\d.]+)$`)

// setRule sets one field from NAME=VALUE. The value is JSON, a size such as 600x300 for min_remnant, or else a word.
func setRule[T domain.Rules | domain.Cutter](rules *T, rule string) error {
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
