package main

import (
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
)

const side = `([\d.]+ ?(?:mm|cm|m|in|ft)?)`

var stockSize = regexp.MustCompile(`^` + side + ` ?[xX×*,] ?` + side + `(?: ?[xX×*,] ?` + side + `)?$`)

var rollSize = regexp.MustCompile(`^(roll) ?[:xX×] ?` + side + `()$`)

var barLength = regexp.MustCompile(`^` + side + `$`)

// isBar reports whether the value of --stock is one length, and not a file of that name.
func isBar(source string) bool {
	_, err := os.Stat(source)
	return barLength.MatchString(source) && err != nil
}

// readStock reads the value of --stock. A size stands for as many units as are needed, of each material that the items have.
func readStock(reader formats.Reader, source string, items []domain.Item) (formats.Contents, error) {
	reader.As = "stock"
	size := stockSize.FindStringSubmatch(source)
	if size == nil {
		size = rollSize.FindStringSubmatch(source)
	}
	if isBar(source) {
		size, reader.Bars = []string{source, source, "", ""}, true
	}
	if size == nil {
		return reader.Read(source)
	}
	// It is read as a list of one row, and so as the process reads its stock.
	if reader.Bars && !isBar(source) {
		return formats.Contents{}, usagef("--stock %s: the list has lengths alone, so it needs bars, as in --stock 6000; if it has a second side, name that with --column 'HEADER=height'", source)
	}
	reader.Decimal, reader.Columns = "point", nil
	reader.Open = func(string) ([]byte, error) {
		if reader.Bars {
			return fmt.Appendf(nil, "ID,Length,Unlimited\n%[1]s,%[1]s,yes", source), nil
		}
		if size[3] != "" {
			return fmt.Appendf(nil, "ID,Length,Width,Height\n%[1]sx%[2]sx%[3]s,%[1]s,%[2]s,%[3]s", size[1], size[2], size[3]), nil
		}
		if size[1] == "roll" {
			return fmt.Appendf(nil, "ID,Width,Height\nroll,roll,%s", size[2]), nil
		}
		return fmt.Appendf(nil, "ID,Size,Unlimited\n%[1]sx%[2]s,%[1]sx%[2]s,yes", size[1], size[2]), nil
	}
	c, err := reader.Read(source)
	if err != nil {
		return c, usagef("--stock %s: must be two lengths above 0, such as 2800x2070; for bars one; for loading three; or for nesting a roll, such as roll:1500", source)
	}
	if len(items) == 0 {
		return formats.Contents{Job: c.Job}, nil
	}
	var stock []domain.Stock
	seen := map[string]bool{}
	for _, item := range items {
		if unit := c.Job.Stock[0]; !seen[item.Material] {
			seen[item.Material], unit.Material, unit.Thickness = true, item.Material, item.Thickness
			unit.ID = domain.StockID(strings.TrimSpace(string(unit.ID) + " " + strings.ReplaceAll(item.Material, "~", "-")))
			stock = append(stock, unit)
		}
	}
	return formats.Contents{Job: domain.Job{Stock: stock}}, nil
}
