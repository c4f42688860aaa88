package drawing

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/words"
)

// StockTotal is what some layouts take of one material in one size.
type StockTotal struct {
	Material, Size string
	Remnants       bool // in place of a size
	domain.Totals
}

// StockTotals adds layouts up by their stock, in the order of the materials. Remnants of any size count together.
func StockTotals(job domain.Job, layouts []domain.Layout, lang words.Language) []StockTotal {
	index, sorted := job.Index(), map[StockTotal][]domain.Layout{}
	for _, l := range layouts {
		unit, _ := index.Unit(l.Stock)
		key := StockTotal{Material: unit.Material, Size: lang.Say("remnant"), Remnants: unit.Remnant}
		if !unit.Remnant {
			key.Size = UnitSize(unit, job.Rules.Bars, lang)
		}
		sorted[key] = append(sorted[key], l)
	}
	totals := slices.SortedFunc(maps.Keys(sorted), func(a, b StockTotal) int {
		return cmp.Or(cmp.Compare(a.Material, b.Material), cmp.Compare(a.Size, b.Size))
	})
	for i, key := range totals {
		totals[i].Totals = index.Totals(sorted[key], 0)
	}
	return totals
}

// IsPriced reports whether a job's stock has costs of its own. Otherwise a cost is only an area.
func IsPriced(job domain.Job) bool {
	return slices.ContainsFunc(job.Stock, func(s domain.Stock) bool { return s.Cost != nil })
}

// EdgeTotal is a band or other work, and the finished length of its edges.
type EdgeTotal struct{ Name, Length string }

// EdgeTotals adds up the edges of the pieces on some layouts.
func EdgeTotals(job domain.Job, layouts []domain.Layout, lang words.Language) (totals []EdgeTotal) {
	if !slices.ContainsFunc(job.Items, func(it domain.Item) bool { return it.Edges != domain.Edges{} }) {
		return nil
	}
	index, lengths := job.Index(), map[string]float64{}
	for _, l := range layouts {
		for _, p := range l.Placements {
			item, _ := index.Piece(p.Piece)
			for _, s := range sidesOf(item) {
				lengths[cmp.Or(s.Name, lang.Say("edge"))] += s.length.Float()
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(lengths)) {
		totals = append(totals, EdgeTotal{name, Run(lengths[name], job.Unit)})
	}
	return totals
}

// Part is an item, with the number of its pieces that some layouts hold.
type Part struct {
	ID                           domain.PieceID
	Label, Size, Material, Edges string
	Count                        int
}

// Parts lists the items on some layouts, in the order of the job.
func Parts(job domain.Job, layouts []domain.Layout, lang words.Language) []Part {
	index, at, parts := job.Index(), map[domain.PieceID]int{}, []Part{}
	for _, it := range job.Items {
		if _, seen := at[domain.ItemOf(it.ID)]; !seen {
			at[domain.ItemOf(it.ID)], parts = len(parts), append(parts, Part{ID: domain.ItemOf(it.ID)})
		}
	}
	for _, l := range layouts {
		for _, p := range l.Placements {
			item, known := index.Piece(p.Piece)
			if !known {
				continue
			}
			part := &parts[at[domain.ItemOf(p.Piece)]]
			if part.Count++; part.Count == 1 {
				_, part.Size = processOf(job).sizes(item, p)
				part.Label, part.Material, part.Edges = item.Label, item.Material, edgeWords(item, lang)
			}
		}
	}
	return slices.DeleteFunc(parts, func(p Part) bool { return p.Count == 0 })
}
