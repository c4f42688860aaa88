package formats

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/strictjson"
)

// maxFileSize is well above the largest job that domain accepts.
const maxFileSize = 64 << 20

// Reader reads job files, ROADEF 2018 instances, lists in CSV, TSV or xlsx, and outlines in DXF or ESICUP XML.
// The zero value reads from disk, and refuses what is ambiguous.
type Reader struct {
	// Open, if set, stands in for the disk. It returns [fs.ErrNotExist] for a file that is not there.
	Open func(name string) ([]byte, error)

	// Process says how to read a list. By default its columns tell, or else it is for guillotine.
	Process domain.Process
	// Unit is the one that lengths are wanted in, and that a list's bare numbers have.
	// By default it is "mm", or "in" for a list that is all in inches.
	Unit string
	// As is what a table lists: "items", "stock" or "defects". By default its columns and name tell.
	As string
	// Columns gives the fields of columns by their headers. The field "ignore" leaves one out.
	Columns  map[string]string
	Decimal  string // "point" or "comma"
	Dates    string // "dmy" or "mdy"
	Encoding string // of a file that is not Unicode, such as "windows-1250"
	Sheet    string // of a workbook

	// Angles, in degrees, are for the outlines that list none. Mirror lets all outlines be mirrored.
	Angles []float64
	Mirror bool
}

// Contents is what files hold. Its job is not validated, so that the caller can first add to it.
type Contents struct {
	Job domain.Job
	// Orders holds the job's items again, by a list's order column. Those with no order have an empty id.
	Orders []domain.Order
	// Defects are those of a defect list whose units are not among the job's stock.
	Defects []domain.UnitDefect
	// Notes say which columns were used and ignored, and what was assumed.
	Notes []string
}

// ReadJob reads a job from disk with the default options.
func ReadJob(path string) (domain.Job, error) {
	c, err := Reader{}.Read(path)
	c.Job.Process, c.Job.Unit = cmp.Or(c.Job.Process, domain.Guillotine), cmp.Or(c.Job.Unit, "mm")
	return c.Job, err
}

// Read reads one file, and for a ROADEF 2018 batch those beside it. A file with faults gives all of them at once.
func (r Reader) Read(name string) (Contents, error) {
	if err := r.Validate(); err != nil {
		return Contents{}, err
	}
	data, err := r.open(name)
	if err != nil {
		return Contents{}, err
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return Contents{}, domain.Errorf(domain.Unreadable, "%s is empty", name)
	}
	read := r.readTables
	switch {
	case isJSON(data) || strings.EqualFold(filepath.Ext(name), ".json"):
		read = r.readJobFile
	case firstLetter(data) == '<':
		read = r.readESICUP
	case isDXF(name, data):
		read = r.readDrawing
	}
	c, err := read(name, data)
	r.pose(&c)
	return c, err
}

func (r Reader) readTables(name string, data []byte) (c Contents, err error) {
	score := func(cells []string) int { return max(r.scoreHeader(cells), 100*matches(cells, batchColumns)) }
	err = table.Read(name, data, r.options(), score, func(tables []*table.Table) (err error) {
		if matches(tables[0].Header, batchColumns) > 0 {
			c, err = r.readChallenge(name, tables[0])
		} else {
			c, err = r.readLists(tables)
		}
		return err
	})
	return c, err
}

// MapColumns sets Columns from pairs such as "Cut size A=width".
func (r *Reader) MapColumns(pairs []string) error {
	r.Columns = map[string]string{}
	for _, pair := range pairs {
		i := strings.LastIndexByte(pair, '=')
		if i < 1 {
			return domain.Errorf(domain.Invalid, "--column %.60q: must be HEADER=FIELD, such as 'Cut size A=width'", pair)
		}
		r.Columns[strings.TrimSpace(pair[:i])] = strings.TrimSpace(pair[i+1:])
	}
	return nil
}

// Validate returns an error if an option has a value that it cannot take.
func (r Reader) Validate() error {
	var f domain.Faults
	check := func(option, value string, allowed ...string) {
		if value != "" && !slices.Contains(allowed, value) {
			f.Addf(option, "%.40q is not one of %s", value, strings.Join(allowed, ", "))
		}
	}
	if _, known := dialects[cmp.Or(r.Process, domain.Guillotine)]; !known {
		f.Addf("--process", "%.40q is not one of %v", r.Process, slices.Sorted(maps.Keys(dialects)))
	}
	check("--as", r.As, string(itemList), string(stockList), string(defectList))
	check("--decimal", r.Decimal, "point", "comma")
	check("--dates", r.Dates, "dmy", "mdy")
	for header, name := range r.Columns {
		check("--column "+header, cmp.Or(name, "none"), fieldNames()...)
	}
	return f.Err()
}

func (r Reader) options() table.Options {
	return table.Options{Encoding: r.Encoding, Decimal: r.Decimal, Dates: r.Dates, Sheet: r.Sheet}
}

func (r Reader) open(name string) ([]byte, error) {
	if r.Open != nil {
		return r.Open(name)
	}
	f, err := os.Open(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: %w", name, fs.ErrNotExist)
	} else if err != nil {
		return nil, err
	}
	defer f.Close()
	tooLarge := domain.Errorf(domain.TooLarge, "%s is larger than the limit of %d MB", name, maxFileSize>>20)
	if info, err := f.Stat(); err == nil && info.Size() > maxFileSize {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(f, maxFileSize+1)) // a pipe has no size
	if len(data) > maxFileSize {
		return nil, tooLarge
	}
	return data, err
}

func isJSON(data []byte) bool { return firstLetter(data) == '{' }

// firstLetter looks past the marks and zeroes of any Unicode encoding.
func firstLetter(data []byte) byte {
	for _, b := range data {
		if strings.IndexByte("\xef\xbb\xbf\xff\xfe\x00 \t\r\n", b) < 0 {
			return b
		}
	}
	return 0
}

func (r Reader) readJobFile(name string, data []byte) (c Contents, err error) {
	text, note, err := table.Decode(name, data, r.Encoding)
	if err != nil {
		return c, err
	}
	if note != "" {
		c.Notes = append(c.Notes, name+": "+note)
	}
	if err := strictjson.Decode([]byte(text), &c.Job); err != nil {
		return Contents{}, fmt.Errorf("%s: %w", name, err)
	}
	if c.Job.Unit = cmp.Or(c.Job.Unit, r.Unit, "mm"); r.Unit != "" && c.Job.Unit != r.Unit {
		return Contents{}, domain.Errorf(domain.Conflict, "%s is in %s, but %s is wanted", name, c.Job.Unit, r.Unit)
	}
	if len(c.Job.Items) > 0 {
		c.Orders = []domain.Order{{Items: c.Job.Items}}
	}
	return c, nil
}

// Add takes in the contents of another file in the same unit. The first process and rules that are given hold.
func (c *Contents) Add(other Contents) {
	c.Job.Process, c.Job.Rules = cmp.Or(c.Job.Process, other.Job.Process), cmp.Or(c.Job.Rules, other.Job.Rules)
	c.Job.Unit = cmp.Or(c.Job.Unit, other.Job.Unit)
	c.Job.Stock, c.Job.Items = append(c.Job.Stock, other.Job.Stock...), slices.Concat(c.Job.Items, other.Job.Items)
	c.Orders, c.Notes = append(c.Orders, other.Orders...), append(c.Notes, other.Notes...)

	single := map[domain.StockID]*domain.Stock{}
	for i, s := range c.Job.Stock {
		if s.Quantity <= 1 && !s.Unlimited {
			single[s.ID] = &c.Job.Stock[i]
		}
	}
	c.Defects = slices.DeleteFunc(append(c.Defects, other.Defects...), func(d domain.UnitDefect) bool {
		unit := single[d.Stock]
		if unit != nil {
			unit.Defects = append(unit.Defects, d.Rect)
		}
		return unit != nil
	})
}

// NameOrders gives the orders that have no id the given one or, if that is empty,
// the name of their file. A given id goes in front of those that a list has of its own.
func (c *Contents) NameOrders(file string, id domain.OrderID) {
	name := file[strings.LastIndexAny(file, `/\`)+1:]
	if dot := strings.LastIndexByte(name, '.'); dot > 0 {
		name = name[:dot]
	}
	name = strings.NewReplacer("~", "-", ":", "-").Replace(strings.TrimSuffix(name, "_batch"))
	for i := range c.Orders {
		if o := &c.Orders[i]; o.ID == "" {
			o.ID = cmp.Or(id, domain.OrderID(name))
		} else if id != "" && len(c.Orders) == 1 {
			o.ID = id
		} else if id != "" {
			o.ID = id + "-" + o.ID
		}
	}
}

// ReadPlan reads a plan file, or a ROADEF 2018 solution, made for the job.
// Totals that the file leaves out are worked out from its layouts.
func ReadPlan(path string, job domain.Job) (plan domain.Plan, err error) {
	data, err := Reader{}.open(path)
	if err != nil {
		return plan, err
	}
	if !isJSON(data) {
		err := Reader{}.readFixed(path, data, solutionColumns, func(t fixed) (err error) {
			plan, err = readSolution(t, job)
			return err
		})
		return plan, err
	}
	text, _, err := table.Decode(path, data, "")
	if err != nil {
		return plan, err
	}
	// Other programs may add fields of their own, so this is not strict.
	if err := json.Unmarshal([]byte(text), &plan); err != nil {
		return plan, domain.Errorf(domain.Unreadable, "%s is not a plan: %v", path, err)
	}
	plan.Totals = job.Index().Totals(plan.Layouts, len(plan.Unplaced))
	err = json.Unmarshal([]byte(text), &plan)
	return plan, err
}
