package list

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

var ptxStart = regexp.MustCompile(`^(\x{feff})?\s*"?(HEADER|PARTS_REQ)"? *, *\d`)

// IsPTX tells a panel saw's file by its name, or by how it begins.
func IsPTX(name string, data []byte) bool {
	return strings.EqualFold(filepath.Ext(name), ".ptx") || ptxStart.Match(data[:min(len(data), 100)])
}

// ptxFields names the fields of each kind of record, as far as they are read.
var ptxFields = map[string][]string{
	"HEADER":    {"record", "version", "title", "units"},
	"JOBS":      {"record", "job", "name", "description", "order date", "cut date", "customer"},
	"PARTS_REQ": {"record", "job", "index", "code", "material", "length", "width", "quantity", "over", "under", "grain"},
	"PARTS_INF": {"record", "job", "index", "description", "labels", "finished length", "finished width", "order", "bottom", "top", "left", "right"},
	"BOARDS":    {"record", "job", "index", "code", "material", "length", "width", "quantity", "used", "cost"},
	"MATERIALS": {
		"record", "job", "index", "code", "description", "thickness", "book", "rip kerf", "cross kerf", "near rip trim", "far rip trim", "near cross trim", "far cross trim",
		"head trim", "near recut trim", "far recut trim", "deepest cut", "head cuts allowed", "board may turn",
	},
}

// ptx is a file's records, by their kinds.
type ptx struct {
	*table.Table
	rows      map[string][]table.Row
	byIndex   map[[3]string]table.Row // by kind, job and index
	materials map[int]*boardKind      // by row
	from, to  string                  // units
}

// record is a row whose fields are read by their names.
type record struct {
	*ptx
	table.Row
}

// ReadPTX reads the parts, boards and saw settings of a PTX file as a job. Any patterns in it are left out.
func (r Reader) ReadPTX(name string, data []byte) (c Contents, err error) {
	if process := cmp.Or(r.Process, domain.Guillotine); !slices.Contains(dialects[process].fields[itemList], grainField) {
		return c, domain.Errorf(domain.Invalid, "%s lists parts for a saw, and not for %s", name, process)
	}
	t, err := table.ReadRecords(name, data, r.Options)
	if err != nil {
		return c, err
	}
	f := &ptx{Table: t, rows: map[string][]table.Row{}, byIndex: map[[3]string]table.Row{}, materials: map[int]*boardKind{}, from: "mm"}
	for _, row := range t.Rows {
		kind := strings.ToUpper(row.Cells[0])
		f.rows[kind], f.byIndex[[3]string{kind, row.Cell(1), row.Cell(2)}] = append(f.rows[kind], row), row
	}
	if len(f.rows["PARTS_REQ"])+len(f.rows["BOARDS"]) == 0 {
		return c, domain.Errorf(domain.Unreadable, "%s is not a PTX file with PARTS_REQ or BOARDS", name)
	}
	for header := range f.each("HEADER") {
		if units := header.text("units"); units == "1" {
			f.from = "in"
		} else if units != "" && units != "0" {
			header.faultf("units", "%.40q is not 0, for mm, or 1, for inches", units)
		}
	}
	f.to = cmp.Or(r.Unit, f.from)
	f.readMaterials()
	c.Job = domain.Job{Process: cmp.Or(r.Process, domain.Guillotine), Unit: f.to, Stock: f.boards()}
	if c.Job.Process == domain.Guillotine {
		c.Job.Rules = f.rules()
	}
	f.parts(&c)
	if f.Notef("read as PTX, in %s", f.from); len(f.rows["PATTERNS"]) > 0 {
		f.Notef("its patterns are left out, and the parts planned anew")
	}
	c.Notes = f.Notes
	return c, f.Faults.Err()
}

func (f *ptx) each(kind string) iter.Seq[record] {
	return func(yield func(record) bool) {
		for _, row := range f.rows[kind] {
			if f.Cancelled() || !yield(record{f, row}) {
				return
			}
		}
	}
}

// at returns the column of a field. It also sets the table's header to this kind of record's, so that a fault names the right field.
func (r record) at(name string) int {
	r.Header = ptxFields[strings.ToUpper(r.Cell(0))]
	return slices.Index(r.Header, name)
}

func (r record) text(name string) string { return r.Cell(r.at(name)) }

func (r record) faultf(name, format string, args ...any) {
	r.Faultf(r.Row, r.at(name), format, args...)
}

// length reads a field as a length, or 0 if it is empty.
func (r record) length(name string) domain.Length {
	l, _ := r.Length(r.Row, r.at(name), cmp.Or(r.text(name), "0"), r.from, r.to)
	return l
}

// count reads a field as a whole number, or 0 if it is empty.
func (r record) count(name string) domain.Count {
	if r.text(name) == "" {
		return 0
	}
	n, _ := r.Whole(r.Row, r.at(name))
	return domain.Count(n)
}

// other returns the record of some kind and index in the same job, or an empty record.
func (r record) other(kind, index string) record {
	return record{r.ptx, r.byIndex[[3]string{kind, r.text("job"), index}]}
}

// validate notes the faults of a job whose entries were made from the records of one kind, one from each.
func (f *ptx) validate(kind string, job domain.Job) {
	columns := map[field]string{idField: "code", widthField: "length", heightField: "width", quantityField: "quantity"}
	if rows := f.rows[kind]; len(rows) > 0 && f.Faults.Err() == nil {
		validate(f.Table, job, rows, func(of field) int { return record{f, rows[0]}.at(columns[of]) })
	}
}

// ownID returns a record's code as an id, with a number added if an earlier record has that code.
func (r record) ownID(times map[string]int) string {
	code := strings.ReplaceAll(cmp.Or(strings.Trim(r.text("code"), "."), r.text("index")), "~", "-")
	id := code
	for times[id] > 0 {
		times[code]++
		id = fmt.Sprintf("%s-%d", code, times[code])
	}
	times[id]++
	return id
}

// dropEmptyBoards leaves out the boards of which none is in stock.
func (f *ptx) dropEmptyBoards() {
	var names []string
	f.rows["BOARDS"] = slices.DeleteFunc(f.rows["BOARDS"], func(row table.Row) bool {
		r := record{f, row}
		isEmpty := r.text("quantity") != "" && r.count("quantity") == 0
		if isEmpty {
			names = append(names, cmp.Or(r.text("code"), r.text("index")))
		}
		return isEmpty
	})
	if len(names) > 0 {
		f.Notef("boards with 0 in stock are left out: %.200s", strings.Join(names, ", "))
	}
}

func (f *ptx) boards() (stock []domain.Stock) {
	times := map[string]int{}
	side, _ := table.Scale(f.to, map[string]string{"mm": "m", "in": "ft"}[f.from]) // of the square that a price is for
	f.dropEmptyBoards()
	for r := range f.each("BOARDS") {
		s := domain.Stock{ID: domain.StockID(r.ownID(times)), Width: r.length("length"), Height: r.length("width"), Quantity: r.count("quantity")}
		if s.Material, s.Thickness = r.material(); s.Quantity == 0 || s.Quantity >= 9999 { // programs write such a quantity for "as many as needed"
			s.Quantity, s.Unlimited = 0, true
		}
		if r.text("cost") != "" {
			if rate := r.Table.Number(r.Row, r.at("cost")); rate > 0 {
				s.Cost = new(math.Round(rate*s.Area()*side*side*1e4) / 1e4)
			}
		}
		stock = append(stock, s)
	}
	f.validate("BOARDS", domain.Job{Process: domain.Guillotine, Stock: stock})
	estimateCosts(f.Table, stock, f.rows["BOARDS"])
	return stock
}

// addEdges gives an item, which has the size to cut, its edges and its finished size. Two opposite edges share the difference.
func (r record) addEdges(it *domain.Item) {
	share := func(size *domain.Length, finished string, a, b *domain.Edge) {
		difference := *size - cmp.Or(r.length(finished), *size)
		switch {
		case a.Name != "" && b.Name != "":
			a.Allowance, b.Allowance = difference/2, difference-difference/2
		case a.Name != "":
			a.Allowance = difference
		case b.Name != "":
			b.Allowance = difference
		}
		*size -= a.Allowance + b.Allowance
	}
	e := &it.Edges
	e.Bottom.Name, e.Top.Name, e.Left.Name, e.Right.Name = r.text("bottom"), r.text("top"), r.text("left"), r.text("right")
	share(&it.Width, "finished length", &e.Left, &e.Right)
	share(&it.Height, "finished width", &e.Bottom, &e.Top)
}

func (f *ptx) parts(c *Contents) {
	times, jobs := map[string]int{}, map[string]int{}
	for r := range f.each("PARTS_REQ") {
		it := domain.Item{ID: domain.PieceID(r.ownID(times)), Width: r.length("length"), Height: r.length("width"), Quantity: r.count("quantity")}
		more := r.other("PARTS_INF", r.text("index"))
		it.Label = cmp.Or(more.text("description"), r.text("code"))
		more.addEdges(&it)
		if it.Material, it.Thickness = r.material(); it.Quantity == 0 {
			r.faultf("quantity", "must be at least 1")
		}
		switch grain := r.text("grain"); grain {
		case "", "0":
		case "1":
			along.fix(&it)
		case "2":
			across.fix(&it)
		default:
			r.faultf("grain", "%.40q is not 0, 1 or 2", grain)
		}
		if _, seen := jobs[r.text("job")]; !seen {
			jobs[r.text("job")], c.Orders = len(c.Orders), append(c.Orders, domain.Order{ID: domain.OrderID(r.text("job"))})
		}
		o := &c.Orders[jobs[r.text("job")]]
		c.Job.Items, o.Items = append(c.Job.Items, it), append(o.Items, it)
	}
	for r := range f.each("JOBS") {
		if i, ok := jobs[r.text("job")]; ok {
			c.Orders[i].Customer = r.text("customer")
			c.Orders[i].ID = OrderID(cmp.Or(r.text("name"), r.text("job")))
		}
	}
	if len(c.Orders) == 1 { // it is named after the file, like a list's
		c.Orders[0].ID = ""
	}
	f.validate("PARTS_REQ", domain.Job{Process: domain.Guillotine, Items: c.Job.Items})
}
