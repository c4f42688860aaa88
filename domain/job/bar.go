package job

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/internal/base/fault"
)

// BarHeight is the height of every bar, and of every piece of one. Lengths run along x, as widths, so that areas are lengths too.
const BarHeight = One

// AsBars completes a job whose rules say that it is of bars: lengths become widths, heights
// are filled in, and the rules get one stage of cuts and no trim along the bar. In any job, stock with an outline gets its size.
func (j Job) AsBars() Job {
	j.Rules = j.Rules.forBars()
	j.Items, j.Stock = j.Rules.barItems(j.Items), j.Rules.barStock(j.Stock)
	for i := range j.Stock {
		j.Stock[i] = j.Stock[i].boxed()
	}
	return j
}

func (r Rules) forBars() Rules {
	if !r.Bars {
		return r
	}
	r.Stages, r.FirstCut = cmp.Or(r.Stages, 1), cmp.Or(r.FirstCut, Vertical)
	if t := r.Trim; t == (Trim{t.Left, t.Left, t.Left, t.Left}) {
		r.Trim.Bottom, r.Trim.Top = 0, 0
	}
	if side := r.MinRemnant[0]; side > 0 && side == r.MinRemnant[1] {
		r.MinRemnant[1] = BarHeight
	}
	return r
}

func (r Rules) barItems(items []Item) []Item {
	if items = slices.Clone(items); r.Bars {
		for i := range items {
			layAlong(&items[i].Length, &items[i].Width, &items[i].Height)
		}
	}
	return items
}

func (r Rules) barStock(stock []Stock) []Stock {
	if stock = slices.Clone(stock); r.Bars {
		for i := range stock {
			layAlong(&stock[i].Length, &stock[i].Width, &stock[i].Height)
		}
	}
	return stock
}

func layAlong(length, width, height *Length) {
	if *width == 0 {
		*width, *length = *length, 0
	}
	*height = cmp.Or(*height, BarHeight)
}

func validateBarRules(f *fault.Faults, at string, r Rules) {
	for _, rule := range []struct {
		name string
		ok   bool
	}{
		{"stages", r.Stages == 1}, {"first_cut", r.FirstCut == Vertical}, {"trim_cut", !r.TrimCut}, {"min_stage2", r.MinStage2 == 0},
		{"min_stage1", r.MinStage1 == 0}, {"min_waste", r.MinWaste == 0},
	} {
		if !rule.ok {
			f.Addf(at+rule.name, "does not apply to bars, which are only cut across")
		}
	}
	if r.Trim.Bottom != 0 || r.Trim.Top != 0 {
		f.Addf(at+"trim", "must be one length for bars, or give only left and right")
	}
	if r.MinRemnant != (Size{}) && r.MinRemnant[1] != BarHeight {
		f.Addf(at+"min_remnant", "must be one length for bars")
	}
}

// bar refuses a width or a height on an item or stock of bars, where only lengths count.
func (in Input) bar(at string, height Length) {
	if in.job.Rules.Bars && height != BarHeight {
		in.faults.Addf(at+"height", "is %s, but these are bars, which have only a length", height)
	}
}
