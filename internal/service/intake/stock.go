package intake

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/base/folder"
	"github.com/cutplan/cutplan/internal/view/grid"
	"github.com/cutplan/cutplan/internal/view/notation"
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
func readStock(ctx context.Context, reader formats.Reader, source string, items []domain.Item) (formats.Contents, error) {
	reader.As = "stock"
	size := stockSize.FindStringSubmatch(source)
	if size == nil {
		size = rollSize.FindStringSubmatch(source)
	}
	if isBar(source) {
		size, reader.Bars = []string{source, source, "", ""}, true
	}
	if size == nil {
		c, err := reader.ReadContext(ctx, source)
		// A drawing names no material, so it takes that of the items, if they have just one.
		if kinds := perMaterial(domain.Stock{}, items); folder.IsDrawing(source) && len(kinds) == 1 {
			for i := range c.Job.Stock {
				c.Job.Stock[i].Material, c.Job.Stock[i].Thickness = kinds[0].Material, kinds[0].Thickness
			}
		}
		return c, err
	}
	// It is read as a list of one row, and so as the process reads its stock.
	if reader.Bars && !isBar(source) {
		return formats.Contents{}, misusef("--stock %s: the list has lengths alone, so it needs bars, as in --stock 6000; if it has a second side, name that with --column 'HEADER=height'", source)
	}
	reader = reader.Advised(grid.Advice{})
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
	c, err := reader.ReadContext(ctx, source)
	if err != nil {
		return c, misusef("--stock %s: must be two lengths above 0, such as 2800x2070; for bars one; for loading three; or for nesting a roll, such as roll:1500", source)
	}
	if len(items) == 0 {
		return formats.Contents{Job: c.Job}, nil
	}
	return formats.Contents{Job: domain.Job{Stock: perMaterial(c.Job.Stock[0], items)}}, nil
}

// perMaterial returns a copy of an entry for each material that some items have.
func perMaterial(unit domain.Stock, items []domain.Item) (stock []domain.Stock) {
	seen, size := map[string]bool{}, unit.ID
	for _, item := range items {
		if !seen[item.Material] {
			seen[item.Material], unit.Material, unit.Thickness = true, item.Material, item.Thickness
			unit.ID = domain.StockID(strings.TrimSpace(fmt.Sprintf("%s %.150s", size, strings.ReplaceAll(item.Material, "~", "-"))))
			stock = append(stock, unit)
		}
	}
	return stock
}

// addStock reads the stock that is given apart, in place of the files' own.
func (r *Reading) addStock(ctx context.Context) error {
	if r.Job.Process = cmp.Or(r.request.Reader.Process, r.Job.Process); len(r.request.Stock) > 0 {
		r.Job.Stock, r.madeUp = nil, map[int]bool{}
	}
	for _, source := range r.request.Stock {
		stock, err := readStock(ctx, r.sideReader(), source, r.Job.Items)
		switch path := r.sources[0].Name; {
		case err != nil:
			return err
		case stock.Job.Process != "" && r.Job.Process == "":
			return misusef("%s is stock for %s, but %s does not look like its items; say what is meant with --process", source, stock.Job.Process, path)
		case stock.Job.Rules.Bars && !r.Job.Rules.Bars:
			return misusef("%s lists bars, but %s has two sides; to cut only its lengths, give --rule bars=true", source, path)
		}
		r.noteMadeUp(stock, len(r.Job.Stock))
		r.Add(formats.Contents{Job: domain.Job{Stock: stock.Job.Stock}, Notes: stock.Notes, Turned: stock.Turned})
	}
	return nil
}

// noteMadeUp notes which of a file's stock has no ids of its own. Before is the number of entries ahead of the file's.
func (r *Reading) noteMadeUp(c formats.Contents, before int) {
	unnamed := map[domain.StockID]bool{}
	for _, id := range c.Unnamed {
		unnamed[id] = true
	}
	for i, st := range c.Job.Stock {
		r.madeUp[before+i] = unnamed[st.ID]
	}
}

func (r *Reading) addDefects(ctx context.Context) error {
	reader := r.sideReader()
	reader.As = "defects"
	for _, source := range r.request.Defects {
		defects, err := reader.ReadContext(ctx, source)
		if err != nil {
			return err
		}
		r.Add(formats.Contents{Defects: defects.Defects, Notes: defects.Notes})
	}
	return nil
}

// sideReader returns a reader for the stock and the defects that go with the items.
func (r *Reading) sideReader() formats.Reader {
	reader := r.request.Reader
	reader.Process, reader.Unit, reader.Bars, reader.Sheet, reader.ListedIn = r.Job.Process, r.Job.Unit, r.Job.Rules.Bars, "", ""
	return reader
}

// unstocked returns an entry with no size for each of the items' materials of which neither the line nor the files have stock.
// The materials are named as the line names them.
func (r *Reading) unstocked(state *domain.State) []domain.Stock {
	job, _ := state.Quote(r.Job.Items, r.Job.Stock, "") // the names are matched even if it is not valid
	for i, it := range r.Job.Items {
		job.Items[i].Thickness = it.Thickness // stock with no thickness would serve for any
	}
	return perMaterial(domain.Stock{}, lacking(job.Items, slices.Concat(state.Kinds(), job.Stock)))
}

func lacking(items []domain.Item, stock []domain.Stock) []domain.Item {
	has := map[string]bool{}
	for _, s := range stock {
		has[s.Material] = true
	}
	return slices.DeleteFunc(slices.Clone(items), func(it domain.Item) bool { return has[it.Material] })
}

// stockFor returns the stock that a line is to receive, supplies included. An id that was made up gives way to any that the line has.
func (r *Reading) stockFor(state *domain.State) []domain.Stock {
	stock, madeUp := slices.Clip(r.Job.Stock), maps.Clone(r.madeUp)
	if r.request.Mode == Replace { // a file that comes again brings no more stock
		clear(madeUp)
	}
	var wanted []domain.Stock
	if r.supply != nil {
		wanted = r.unstocked(state)
	}
	for _, kind := range wanted {
		i := slices.IndexFunc(r.supply, func(st domain.Stock) bool { return st.Material == kind.Material })
		st := r.supply[max(i, 0)]
		if size := (notation.Notation{Bars: r.Job.Rules.Bars}).UnitSize(st); kind.ID == "" {
			kind.ID = domain.StockID(strings.ReplaceAll(size, " × ", "x"))
		}
		st.ID, st.Material, st.Thickness, st.Unlimited, st.Quantity = kind.ID, kind.Material, kind.Thickness, true, 0
		if st.Estimated || i < 0 && len(r.supply) > 1 {
			st.Cost, st.Estimated = nil, false // one material's price says nothing of another's
		}
		madeUp[len(stock)], stock = true, append(stock, st)
	}
	return state.WithFreeIDs(stock, madeUp)
}
