package formats

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/cad"
	"github.com/cutplan/cutplan/formats/internal/cancel"
	"github.com/cutplan/cutplan/formats/internal/list"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/base/folder"
	"github.com/cutplan/cutplan/internal/view/flow"
	"github.com/cutplan/cutplan/internal/view/grid"
	"github.com/cutplan/cutplan/internal/view/strictjson"
)

// Reader reads job files, ROADEF 2018 instances, lists in CSV, TSV, xlsx or PTX, and outlines in DXF, SVG or ESICUP XML.
// The zero value reads from disk, and refuses what is ambiguous.
type Reader struct {
	// Open, if set, stands in for the disk. It returns [fs.ErrNotExist] for a file that is not there.
	Open func(name string) ([]byte, error)

	// Process says how to read a list. By default its columns tell, or else it is for guillotine.
	Process domain.Process
	// Bars reads lists of lengths alone, for cutting from bars. A list that has a length and no other side is read so anyway.
	Bars bool
	// Unit is the unit that lengths are wanted in, and that a list's bare numbers have. By default it is "mm", or "in" for a list that is all in inches.
	Unit string
	// ListedIn is the unit of a list's bare numbers, if that is not Unit.
	ListedIn string
	// As is what a table lists: "items", "stock" or "defects". By default its columns and name tell.
	As string
	// Columns gives the fields of columns by their headers. The field "ignore" leaves one out.
	Columns  map[string]string
	Decimal  string // "point" or "comma"
	Dates    string // "dmy" or "mdy"
	Encoding string // of a file that is not Unicode, such as "windows-1250"
	Sheet    string // of a workbook
	// Bands gives the thicknesses of a list's edge bands, each as "NAME=2", or as "2" for all others. They are in mm unless they have a
	// unit. A thickness with a plus, as in "ground=+1.5", is added to the size in place of being taken off.
	Bands []string

	// Angles, in degrees, are for the outlines that list none. Mirror lets all outlines be mirrored.
	Angles []float64
	Mirror bool

	// DrawnIn is the unit of a drawing, whatever the file says.
	DrawnIn string
	// Layers gives the uses of a drawing's layers or colours, each as "NAME=cut", "NAME=mark" or "NAME=ignore".
	Layers []string
	// Join is the widest gap in an outline that is closed, in mm unless it has a unit. By default it is "0.1".
	Join string

	cancel     cancel.Check
	advice     grid.Advice
	showTable  func(grid.View)
	showLayers func([]cad.Layer)
}

// ReadJob reads a job from disk with the default options.
func ReadJob(path string) (domain.Job, error) {
	c, err := Reader{}.Read(path)
	c.Job.Process, c.Job.Unit = cmp.Or(c.Job.Process, domain.Guillotine), cmp.Or(c.Job.Unit, "mm")
	return c.Job, err
}

// Read reads one file, with the files beside it that a ROADEF 2018 batch needs and the drawings on disk that a list names. For a
// file with faults, the error lists them all, and the contents hold only the notes.
func (r Reader) Read(name string) (Contents, error) { return r.ReadContext(context.Background(), name) }

// ReadContext is like Read, but stops once the context ends, and then returns its error.
func (r Reader) ReadContext(ctx context.Context, name string) (Contents, error) {
	r.cancel = ctx.Err
	ownsFolder := r.advice.Folder == nil
	if ownsFolder {
		r.advice.Folder = folder.New(r.Open == nil)
	}
	c, err := r.read(name)
	if ownsFolder {
		c.Notes = append(c.Notes, r.advice.Folder.Warnings()...)
	}
	if err := ctx.Err(); err != nil { // whatever was read may be cut short
		return Contents{}, err
	}
	return c, err
}

func (r Reader) read(name string) (Contents, error) {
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
	read := r.readLists
	switch {
	case isJSON(data) || strings.EqualFold(filepath.Ext(name), ".json"):
		read = r.readJobFile
	case list.IsPTX(name, data):
		read = r.readPTX
	case cad.IsSVG(name, data):
		read = r.outlinesBy(cad.Reader.ReadSVG)
	case firstLetter(data) == '<':
		read = r.outlinesBy(cad.Reader.ReadESICUP)
	case cad.IsDXF(name, data):
		read = r.outlinesBy(cad.Reader.ReadDXF)
	}
	c, err := read(name, data)
	r.pose(&c)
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
	r.lists().Check(&f)
	r.drawings().Check(&f)
	return f.Err()
}

func (r Reader) lists() list.Reader {
	return list.Reader{
		Options: table.Options{Encoding: r.Encoding, Decimal: r.Decimal, Dates: r.Dates, Sheet: r.Sheet, Cancel: r.cancel},
		Open:    r.open, Process: r.Process, Unit: r.Unit, As: r.As, Columns: r.Columns, Bands: r.Bands, Bars: r.Bars,
		ListedIn: r.ListedIn, Advice: r.advice, Show: r.showTable, Drawings: list.Drawings{Folder: r.advice.Folder, Read: r.readNamed},
	}
}

func (r Reader) drawings() cad.Reader {
	return cad.Reader{Unit: r.Unit, DrawnIn: r.DrawnIn, Encoding: r.Encoding, Layers: r.Layers, Join: r.Join, Angles: r.Angles, Show: r.showLayers, Cancel: r.cancel}
}

// readNamed reads a drawing that a list names.
func (r Reader) readNamed(file folder.File, unit string, asStock bool) (cad.Contents, error) {
	data, err := file.Read()
	if err != nil {
		return cad.Contents{}, err
	}
	options := r.drawings()
	options.Process, options.Unit, options.AsStock, options.Show = cmp.Or(r.Process, domain.Nesting), unit, asStock, nil
	if cad.IsSVG(file.Name, data) {
		return options.ReadSVG(file.Name, data)
	}
	return options.ReadDXF(file.Name, data)
}

// outlinesBy returns a reader of one kind of file that holds outlines.
func (r Reader) outlinesBy(read func(cad.Reader, string, []byte) (cad.Contents, error)) func(string, []byte) (Contents, error) {
	return func(name string, data []byte) (_ Contents, err error) {
		options := r.drawings()
		if options.Process, err = r.lists().OutlineProcess(name); err != nil {
			return Contents{}, err
		}
		options.AsStock = r.As == "stock" && options.Process == domain.Nesting
		c, err := read(options, name, data)
		if err == nil && r.As != "" && r.As != "items" && len(c.Job.Stock) == 0 {
			err = domain.Errorf(domain.Invalid, "%s is a drawing, which can hold only items, and not %s", name, r.As)
		}
		if err != nil {
			return Contents{}, err
		}
		return Contents{Job: c.Job, Orders: ordersOf(c.Job.Items), Notes: c.Notes, Unitless: c.Unitless}, nil
	}
}

func (r Reader) readPTX(name string, data []byte) (c Contents, err error) {
	own, err := r.lists().ReadPTX(name, data)
	if err == nil {
		c.Add(Contents(own))
	}
	return c, err
}

func (r Reader) readLists(name string, data []byte) (c Contents, err error) {
	lists, err := r.lists().Read(name, data)
	for _, l := range lists {
		c.Add(Contents(l))
	}
	if err != nil {
		return Contents{Notes: c.Notes}, err
	}
	c.Unitless = !slices.ContainsFunc(lists, func(l list.Contents) bool { return !l.Unitless })
	return c, nil
}

// SetAngles sets Angles from a list in degrees, such as "0,180".
func (r *Reader) SetAngles(degrees string) error {
	angles, ok := list.ParseAngles(degrees)
	if r.Angles = angles; !ok {
		return domain.Errorf(domain.Invalid, "--angles %.40q: must be degrees from -360 to 360, such as 0,90,180,270", degrees)
	}
	return nil
}

// pose gives the reader's Angles to the items that have none, and applies its Mirror to all.
func (r Reader) pose(c *Contents) {
	for _, items := range c.itemLists() {
		for i := range items {
			if items[i].Mirror = items[i].Mirror || r.Mirror; items[i].Angles == nil && items[i].MayTurn() {
				items[i].Angles = r.Angles
			}
		}
	}
}

func (r Reader) open(name string) ([]byte, error) {
	if r.Open != nil {
		return r.Open(name)
	}
	return folder.File{Name: name}.Read()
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
	if c.Job.Rules.Bars = c.Job.Rules.Bars || r.Bars; c.Job.Rules.Bars || slices.ContainsFunc(c.Job.Stock, domain.Stock.IsOdd) {
		c.Job = c.Job.AsBars()
	}
	c.Orders = ordersOf(c.Job.Items)
	// A job file names its materials exactly, unless it leaves some to be told apart by their thicknesses.
	if c.Job.Line == "" && (slices.ContainsFunc(c.Job.Items, func(it domain.Item) bool { return it.Thickness > 0 }) ||
		slices.ContainsFunc(c.Job.Stock, func(s domain.Stock) bool { return s.Thickness > 0 })) {
		c.matchMaterials()
	}
	return c, nil
}

// ordersOf groups copies of the items by the order that each names. The orders keep the sequence in which they first appear.
func ordersOf(items []domain.Item) (orders []domain.Order) {
	index := map[domain.OrderID]int{}
	for _, it := range items {
		i, seen := index[it.Order]
		if !seen {
			i, index[it.Order], orders = len(orders), len(orders), append(orders, domain.Order{ID: it.Order})
		}
		it.Order = ""
		orders[i].Items = append(orders[i].Items, it)
	}
	return orders
}

// ReadPlan reads a plan file, or a ROADEF 2018 solution, made for the job.
// Totals that the file leaves out are worked out from its layouts.
func ReadPlan(path string, job domain.Job) (plan domain.Plan, err error) {
	data, err := Reader{}.open(path)
	if err != nil {
		return plan, err
	}
	if !isJSON(data) {
		return list.ReadSolution(path, data, job)
	}
	text, _, err := table.Decode(path, data, "")
	if err != nil {
		return plan, err
	}
	// Other programs may add fields of their own, so this is not strict.
	if err := json.Unmarshal([]byte(text), &plan); err != nil {
		return plan, domain.Errorf(domain.Unreadable, "%s is not a plan: %v", path, err)
	}
	plan.Totals = flow.Totals(job, job.Index(), plan)
	err = json.Unmarshal([]byte(text), &plan)
	return plan, err
}
