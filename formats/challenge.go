package formats

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
)

func readChallenge(path string, data []byte) (domain.Job, error) {
	t, err := parseTable(path, data, "ITEM_ID", "LENGTH_ITEM", "WIDTH_ITEM", "STACK", "SEQUENCE")
	if err != nil {
		return domain.Job{}, err
	}
	p := map[string]domain.Length{"nPlates": 100 * domain.One, "widthPlates": 6000 * domain.One, "heightPlates": 3210 * domain.One,
		"min1Cut": 100 * domain.One, "max1Cut": 3500 * domain.One, "min2Cut": 100 * domain.One, "minWaste": 20 * domain.One}
	params := filepath.Join(filepath.Dir(path), "global_param.csv")
	if data, err := readFile(params); err == nil {
		g, err := parseTable(params, data, "NAME", "VALUE")
		if err != nil {
			return domain.Job{}, err
		}
		for i := range g.rows {
			p[g.text(i, "NAME")] = g.length(i, "VALUE")
		}
	} else if !errors.Is(err, fs.ErrNotExist) {
		return domain.Job{}, err
	}
	job := domain.Job{Process: domain.Guillotine, Unit: "mm", Rules: domain.Rules{
		Stages: 3, TrimCut: true, FirstCut: domain.Vertical, StockOrder: domain.Fixed,
		MinStage1: p["min1Cut"], MaxStage1: p["max1Cut"], MinStage2: p["min2Cut"], MinWaste: p["minWaste"],
	}}
	for i := range int(p["nPlates"] / domain.One) {
		job.Stock = append(job.Stock, domain.Stock{ID: domain.StockID(strconv.Itoa(i)), Width: p["widthPlates"], Height: p["heightPlates"]})
	}
	for i := range t.rows {
		job.Items = append(job.Items, domain.Item{
			ID: domain.PieceID(t.text(i, "ITEM_ID")), Width: t.length(i, "LENGTH_ITEM"), Height: t.length(i, "WIDTH_ITEM"),
			Stack: t.text(i, "STACK"), Sequence: new(t.whole(i, "SEQUENCE")),
		})
	}
	name := strings.TrimSuffix(path, "_batch.csv") + "_defects.csv"
	if data, err = readFile(name); err != nil {
		return domain.Job{}, err
	}
	d, err := parseTable(name, data, "PLATE_ID", "X", "Y", "WIDTH", "HEIGHT")
	if err != nil {
		return domain.Job{}, err
	}
	for i := range d.rows {
		plate := &job.Stock[d.whole(i, "PLATE_ID")]
		plate.Defects = append(plate.Defects, d.rect(i))
	}
	return job, errors.Join(t.faults.Err(), d.faults.Err())
}

func readSolution(path string, _ []byte, _ domain.Job) (domain.Plan, error) {
	return domain.Plan{}, domain.Errorf(domain.Unreadable, "%s is not a plan file", path)
}
