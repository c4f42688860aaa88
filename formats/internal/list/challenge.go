package list

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

// The headers of the ROADEF 2018 challenge's files.
var (
	batchColumns  = []string{"ITEM_ID", "LENGTH_ITEM", "WIDTH_ITEM", "STACK", "SEQUENCE"}
	defectColumns = []string{"PLATE_ID", "X", "Y", "WIDTH", "HEIGHT"}
	paramColumns  = []string{"NAME", "VALUE"}
)

const maxPlates = 100_000

// challengeTable is a table of the ROADEF 2018 challenge, whose headers are always the same.
type challengeTable struct {
	*table.Table
	columns map[string]int
}

func indexOf(cells []string, name string) int {
	return slices.IndexFunc(cells, func(cell string) bool { return table.Fold(cell) == table.Fold(name) })
}

// matches counts the cells of a row that are among the challenge's headers. A batch counts only if it has LENGTH_ITEM or WIDTH_ITEM,
// since ordinary lists have its other headers too.
func matches(cells, names []string) (n int) {
	if names[0] == batchColumns[0] && indexOf(cells, names[1]) < 0 && indexOf(cells, names[2]) < 0 {
		return 0
	}
	for _, name := range names {
		if indexOf(cells, name) >= 0 {
			n++
		}
	}
	return n
}

func challengeTableOf(t *table.Table, names []string) (challengeTable, error) {
	f := challengeTable{t, map[string]int{}}
	var columns []int
	for _, name := range names {
		i := indexOf(t.Header, name)
		if i < 0 || indexOf(t.Header[i+1:], name) >= 0 {
			return f, domain.Errorf(domain.Invalid, "%s must have one column %s", t.Title(), name)
		}
		f.columns[name], columns = i, append(columns, i)
	}
	t.Survey(columns...)
	t.Rows = slices.DeleteFunc(t.Rows, func(r table.Row) bool {
		return strings.HasPrefix(r.Cells[0], "#") || slices.ContainsFunc(r.Cells, func(c string) bool { return c > "9" && isTotal(c) }) || !t.Aligned(r)
	})
	return f, nil
}

// readChallengeTable passes the file's first table to read, and returns the faults that read has noted in it.
func (r Reader) readChallengeTable(name string, data []byte, names []string, read func(challengeTable)) error {
	tables, err := table.Read(name, data, r.Options, func(cells []string) int { return matches(cells, names) })
	if err != nil {
		return err
	}
	t, err := challengeTableOf(tables[0], names)
	if err != nil {
		return err
	}
	read(t)
	return t.Faults.Err()
}

func (t challengeTable) text(r table.Row, name string) string { return r.Cell(t.columns[name]) }

func (t challengeTable) whole(r table.Row, name string) int {
	n, _ := t.Whole(r, t.columns[name])
	return n
}

// length returns 1 for a bad cell, so that validation does not report the fault again.
func (t challengeTable) length(r table.Row, name string) domain.Length {
	if l, ok := t.Length(r, t.columns[name], t.text(r, name), "", "mm"); ok {
		return l
	}
	return domain.One
}

func (t challengeTable) rect(r table.Row) domain.Rect {
	return domain.Rect{X: t.length(r, "X"), Y: t.length(r, "Y"), Width: t.length(r, "WIDTH"), Height: t.length(r, "HEIGHT")}
}

func (t challengeTable) faultf(r table.Row, name, format string, args ...any) {
	t.Faultf(r, t.columns[name], format, args...)
}

func (r Reader) readChallenge(name string, batch *table.Table) (c Contents, err error) {
	if r.Unit != "" && r.Unit != "mm" {
		return c, domain.Errorf(domain.Conflict, "%s is in mm, but %s is wanted", name, r.Unit)
	}
	t, err := challengeTableOf(batch, batchColumns)
	if err != nil {
		return c, err
	}
	if c.Job, err = r.readParams(filepath.Join(filepath.Dir(name), "global_param.csv")); err != nil {
		return c, err
	}
	for _, row := range t.Rows {
		c.Job.Items = append(c.Job.Items, domain.Item{
			ID: domain.PieceID(strconv.Itoa(t.whole(row, "ITEM_ID"))), Width: t.length(row, "LENGTH_ITEM"), Height: t.length(row, "WIDTH_ITEM"),
			Stack: strconv.Itoa(t.whole(row, "STACK")), Sequence: new(t.whole(row, "SEQUENCE")),
		})
	}
	if len(t.Rows) == 0 {
		t.Faults.Addf(name, "there are no rows under the header")
	}
	columns := map[field]string{idField: "ITEM_ID", widthField: "LENGTH_ITEM", heightField: "WIDTH_ITEM"}
	validate(batch, domain.Job{Process: domain.Guillotine, Items: c.Job.Items}, t.Rows, func(f field) int { return t.columns[columns[f]] })

	stem, isBatch := strings.CutSuffix(strings.TrimSuffix(name, filepath.Ext(name)), "_batch")
	c.Orders, c.Notes = []domain.Order{{Items: c.Job.Items}}, t.Notes
	err = r.readDefects(stem+"_defects.csv", c.Job.Stock)
	if errors.Is(err, fs.ErrNotExist) && isBatch {
		err = domain.Errorf(domain.Invalid, "%s_defects.csv must be beside the batch; for flawless plates, its header alone will do", stem)
	} else if errors.Is(err, fs.ErrNotExist) {
		err, c.Notes = nil, append(c.Notes, fmt.Sprintf("%s: the plates are taken as flawless, since there is no %s_defects.csv", name, stem))
	}
	return c, errors.Join(t.Faults.Err(), err)
}

// readParams returns a job with the rules and the flawless plates of a parameter file or, if there is no such file, of the challenge.
func (r Reader) readParams(name string) (domain.Job, error) {
	params := map[string]domain.Length{
		"nplates": 100, "widthplates": 6000, "heightplates": 3210, "min1cut": 100, "max1cut": 3500, "min2cut": 100, "minwaste": 20,
	}
	for param := range params {
		params[param] *= domain.One
	}
	data, err := r.Open(name)
	if err == nil {
		err = r.readChallengeTable(name, data, paramColumns, func(t challengeTable) {
			for _, row := range t.Rows {
				param, value := strings.ToLower(t.text(row, "NAME")), t.length(row, "VALUE")
				if _, known := params[param]; !known {
					t.faultf(row, "NAME", "%.40q is not a parameter of the challenge", t.text(row, "NAME"))
				}
				if params[param] = value; value < 0 || param == "nplates" && value > maxPlates*domain.One {
					t.faultf(row, "VALUE", "%s is out of range", value)
				}
			}
		})
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return domain.Job{}, err
	}
	job := domain.Job{Process: domain.Guillotine, Unit: "mm", Rules: domain.Rules{
		Stages: 3, TrimCut: true, FirstCut: domain.Vertical, StockOrder: domain.Fixed,
		MinStage1: params["min1cut"], MaxStage1: params["max1cut"], MinStage2: params["min2cut"], MinWaste: params["minwaste"],
	}}
	for i := range int(params["nplates"] / domain.One) {
		job.Stock = append(job.Stock, domain.Stock{ID: domain.StockID(strconv.Itoa(i)), Width: params["widthplates"], Height: params["heightplates"]})
	}
	return job, nil
}

func (r Reader) readDefects(name string, plates []domain.Stock) error {
	data, err := r.Open(name)
	if err != nil {
		return err
	}
	return r.readChallengeTable(name, data, defectColumns, func(t challengeTable) {
		for _, row := range t.Rows {
			n, d := t.whole(row, "PLATE_ID"), t.rect(row)
			if n >= len(plates) {
				t.faultf(row, "PLATE_ID", "there is no plate %d, but only %d from 0", n, len(plates))
				continue
			}
			if min(d.X, d.Y) < 0 || min(d.Width, d.Height) <= 0 || d.X >= plates[n].Width || d.Y >= plates[n].Height {
				t.Faultf(row, -1, "the defect must have a size above 0, and lie on the plate")
			}
			plates[n].Defects = append(plates[n].Defects, d)
		}
	})
}
