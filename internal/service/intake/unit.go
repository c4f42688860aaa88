package intake

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/view/grid"
)

// maxInches is more than any sheet's side in inches.
const maxInches = 250 * domain.One

// inferFromStock sets what the sizes of the stock say about the files: that they are for bars, or in millimetres.
// A list in inches is planned in inches, unless its sheets or bars are plainly not.
func (q *Request) inferFromStock() {
	for _, source := range q.Stock {
		length, _ := domain.ParseLength(source)
		isLong := length > 4*maxInches && isBar(source)
		if size := stockSize.FindStringSubmatch(source); size != nil && size[3] == "" && !strings.HasSuffix(strings.ToLower(q.Files[0].Name), ".json") {
			side, _ := domain.ParseLength(size[1])
			isLong = side > maxInches
		}
		if q.Reader.Bars = q.Reader.Bars || isBar(source); isLong {
			q.Reader.Unit = cmp.Or(q.Reader.Unit, "mm")
		}
	}
}

// readFirst reads the first file, which decides the job's unit. A file with no unit
// takes that of the stock, if its pieces then fit the stock.
func (q Request) readFirst(ctx context.Context, reader formats.Reader, path string) (formats.Contents, error) {
	if stock := q.stockInOwnUnit(ctx, reader); stock.Unit != "" && !isPipe(path) {
		trial := reader
		trial.Unit = stock.Unit
		if c, err := trial.ReadContext(ctx, path); err == nil && c.Unitless && len(c.Job.Items) > 0 && couldFit(c.Job.Items, stock.Stock) {
			c.Notes = append(c.Notes, fmt.Sprintf("warning: %s has no unit, and is taken to be in the stock's, %s; if it is not, give --unit mm", path, stock.Unit))
			return c, nil
		}
	}
	return reader.ReadContext(ctx, path)
}

// isPipe reports whether a file can be read only once.
func isPipe(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}

var unitAtEnd = regexp.MustCompile(`\d ?(cm|m|in|ft)$`)

// stockInOwnUnit returns the first stock that --stock gives, if it has a unit other than mm and --unit does not overrule that.
func (q Request) stockInOwnUnit(ctx context.Context, reader formats.Reader) domain.Job {
	if reader.Unit != "" || len(q.Stock) == 0 || isPipe(q.Stock[0]) {
		return domain.Job{}
	}
	if m := unitAtEnd.FindStringSubmatch(q.Stock[0]); m != nil {
		reader.Unit = strings.Replace(m[1], "ft", "in", 1)
	}
	if reader.Sheet = ""; rollSize.MatchString(q.Stock[0]) {
		reader.Process = domain.Nesting
	}
	c, err := readStock(ctx, reader, q.Stock[0], nil)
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

// doubtUnit asks if a list has no unit and its pieces, read as millimetres, are tiny beside the stock.
func (r *Reading) doubtUnit() {
	var sheet domain.Length
	for _, s := range slices.Concat(r.Job.Stock, r.supply, r.request.lineStock) {
		sheet = max(sheet, s.Width, s.Height)
	}
	side, isTiny := areTiny(r.Job, sheet)
	if !r.Unitless || r.Job.Unit != "mm" || !isTiny {
		return
	}
	units := []string{"cm", "in", "m", "mm"}
	if side <= 15*domain.One {
		units = []string{"m", "in", "cm", "mm"}
	}
	first := r.sources[0]
	q := grid.Question{Words: fmt.Sprintf("%s has no unit, and its longest side is taken for %s mm", first.Name, side)}
	r.Notes = append(r.Notes, fmt.Sprintf("warning: %s; change that with --listed-in %s or --listed-in in, or confirm it with --listed-in mm", q.Words, units[0]))
	for _, unit := range units {
		q.Choices = append(q.Choices, grid.Choice{Means: unit, ListedIn: unit})
	}
	if i := slices.IndexFunc(first.Tables, func(v grid.View) bool { return !v.Unused && !v.Fixed && v.Kind == "items" }); i >= 0 {
		first.Tables[i].Questions = append(first.Tables[i].Questions, q)
	}
}

// areTiny reports whether a job's sizes look like those of furniture or bars in centimetres or inches. It also returns the longest side.
func areTiny(job domain.Job, sheet domain.Length) (side domain.Length, _ bool) {
	const crumb, times = 100 * domain.One, 8
	longest, usual, larger := 300*domain.One, 65*domain.One, 0
	if job.Rules.Bars {
		longest, usual = 1200*domain.One, 200*domain.One
	}
	for _, it := range job.Items {
		if side = max(side, it.Width, it.Height, it.MaxLength); it.Width > usual && (it.Height > usual || job.Rules.Bars) {
			larger++
		}
	}
	looksSo := side <= crumb || side <= longest && 2*larger <= len(job.Items)
	return side, side > 0 && times*side <= sheet && looksSo
}
