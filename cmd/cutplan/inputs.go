package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/base/material"
)

var drawingName = regexp.MustCompile(`(?i)\.(dxf|svg)$`)

// readInputs reads the files that are given as arguments. Several make one job.
func (f *jobFlags) readInputs(reader formats.Reader, paths []string) (formats.Contents, error) {
	if reader.Process == "" && slices.ContainsFunc(paths[1:], drawingName.MatchString) {
		reader.Process = domain.Nesting // the lists among the files must be read for this process too
	}
	all, err := f.readAll(reader, paths, reader.As)
	hasOtherStock := len(f.stock) > 0 || len(paths) > 1
	if err == nil && reader.As == "" && len(all.Job.Items) == 0 && len(all.Job.Stock) > 0 && hasOtherStock {
		// The first file was taken for stock, perhaps by its name, yet no other has items. So read it again as items.
		if again, err := f.readAll(reader, paths, "items"); err == nil && len(again.Job.Items) > 0 {
			return again, nil
		}
	}
	return all, err
}

// readAll reads the files as one job. If a kind of list is given, the first file is read as that kind.
func (f *jobFlags) readAll(reader formats.Reader, paths []string, first string) (all formats.Contents, err error) {
	own := reader
	own.As = first
	if all, err = f.readFirst(own, paths[0]); err != nil || len(paths) == 1 {
		return all, err
	}
	files := []formats.Contents{all}
	for _, path := range paths[1:] {
		reader.Bars = all.Job.Rules.Bars
		reader.Unit, reader.Process = all.Job.Unit, cmp.Or(reader.Process, files[len(files)-1].Job.Process)
		c, err := reader.Read(path)
		if err != nil {
			return all, err
		}
		if c.Job.Process != "" && reader.Process != "" && c.Job.Process != reader.Process {
			return all, usagef("%s is for %s, and %s for %s", paths[0], reader.Process, path, c.Job.Process)
		}
		files = append(files, c)
	}
	nameApart(files, paths)
	all = files[0]
	for _, c := range files[1:] {
		all.Add(c)
	}
	return all, nil
}

// nameApart puts its file's name in front of each item's id, if several files have items.
func nameApart(files []formats.Contents, paths []string) {
	if len(slices.DeleteFunc(slices.Clone(files), func(c formats.Contents) bool { return len(c.Job.Items) == 0 })) < 2 {
		return
	}
	times := map[string]int{}
	for i, c := range files {
		name := strings.ReplaceAll(strings.TrimSuffix(filepath.Base(paths[i]), filepath.Ext(paths[i])), "~", "-")
		if times[name]++; times[name] > 1 {
			name = fmt.Sprintf("%s (%d)", name, times[name])
		}
		for k := range c.Job.Items {
			c.Job.Items[k].ID = domain.PieceID(name) + ":" + c.Job.Items[k].ID
		}
	}
}

// readFirst reads the first file, which decides the job's unit. A file with no unit
// takes that of the stock, if its pieces then fit the stock.
func (f *jobFlags) readFirst(reader formats.Reader, path string) (formats.Contents, error) {
	if stock := f.stockInOwnUnit(reader); stock.Unit != "" && !isPipe(path) {
		trial := reader
		trial.Unit = stock.Unit
		if c, err := trial.Read(path); err == nil && c.Unitless && len(c.Job.Items) > 0 && couldFit(c.Job.Items, stock.Stock) {
			c.Notes = append(c.Notes, fmt.Sprintf("warning: %s has no unit, and is taken to be in the stock's, %s; if it is not, give --unit mm", path, stock.Unit))
			return c, nil
		}
	}
	return reader.Read(path)
}

// isPipe reports whether a file can be read only once.
func isPipe(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}

var unitAtEnd = regexp.MustCompile(`\d ?(cm|m|in|ft)$`)

// stockInOwnUnit returns the first stock that --stock gives, if it has a unit other than mm and --unit does not overrule that.
func (f *jobFlags) stockInOwnUnit(reader formats.Reader) domain.Job {
	if reader.Unit != "" || len(f.stock) == 0 || isPipe(f.stock[0]) {
		return domain.Job{}
	}
	if m := unitAtEnd.FindStringSubmatch(f.stock[0]); m != nil {
		reader.Unit = strings.Replace(m[1], "ft", "in", 1)
	}
	if reader.Sheet = ""; rollSize.MatchString(f.stock[0]) {
		reader.Process = domain.Nesting
	}
	c, err := readStock(reader, f.stock[0], nil)
	if err != nil || c.Job.Unit == "mm" {
		return domain.Job{}
	}
	return c.Job
}

// couldFit reports whether most of the items are no larger than the largest stock.
func couldFit(items []domain.Item, stock []domain.Stock) bool {
	var short, long domain.Length
	for _, s := range stock {
		width := cmp.Or(s.Face().Width, domain.MaxLength)
		short, long = max(short, min(width, s.Face().Height)), max(long, width, s.Face().Height)
	}
	fitting := 0
	for _, it := range items {
		if width, height := it.Extent(); min(width, height) <= short && max(width, height) <= long {
			fitting++
		}
	}
	return 5*fitting >= 4*len(items)
}

// doubtUnit warns if a list has no unit and its pieces, read as millimetres, are tiny beside the stock.
func doubtUnit(c formats.Contents, path string) []string {
	const crumb, times = 100 * domain.One, 15
	var side, sheet domain.Length
	for _, it := range c.Job.Items {
		side = max(side, it.Width, it.Height, it.MaxLength)
	}
	for _, s := range c.Job.Stock {
		sheet = max(sheet, s.Width, s.Height)
	}
	if !c.Unitless || c.Job.Unit != "mm" || side == 0 || side > crumb || times*side > sheet {
		return nil
	}
	return []string{fmt.Sprintf(`warning: %s has no unit, and its longest side is taken for %s mm; if it is not, put the unit in a header, as in "Width (in)"`, path, side)}
}

// lackingMaterials warns of the materials that some item has and no stock has.
func lackingMaterials(job domain.Job) (warnings []string) {
	wanted, stocked := map[string]bool{}, map[string]bool{}
	for _, it := range job.Items {
		wanted[it.Material] = true
	}
	for _, s := range job.Stock {
		stocked[s.Material] = true
	}
	for _, line := range material.Lacking(wanted, stocked) {
		warnings = append(warnings, "warning: "+line)
	}
	return warnings
}
