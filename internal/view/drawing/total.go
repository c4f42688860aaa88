package drawing

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/words"
	"github.com/cutplan/cutplan/internal/view/notation"
)

// StockTotal is what some layouts take of one material in one size.
type StockTotal struct {
	Material, Size string
	domain.Totals
	Money Money
}

// StockTotals adds layouts up by their stock, in the order of the materials. Remnants of any size count together.
func StockTotals(job domain.Job, layouts []domain.Layout, lang words.Language) (totals []StockTotal) {
	index, n, sorted := job.Index(), notation.For(job, lang), map[[2]string][]domain.Layout{}
	for _, l := range layouts {
		unit, _ := index.Unit(l.Stock)
		key := [2]string{unit.Material, lang.Say("remnant")}
		if !unit.Remnant {
			key[1] = n.UnitSize(unit)
		}
		sorted[key] = append(sorted[key], l)
	}
	for _, key := range slices.SortedFunc(maps.Keys(sorted), func(a, b [2]string) int { return slices.Compare(a[:], b[:]) }) {
		own := sorted[key]
		unit, _ := index.Unit(own[0].Stock)
		totals = append(totals, StockTotal{n.Material(key[0], thicknessOn(index, unit, own[0])), key[1], index.Totals(own, 0), MoneyOf(job.Rules, index, own)})
	}
	return totals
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
		totals = append(totals, EdgeTotal{name, notation.For(job, lang).Run(lengths[name])})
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
	index, n, at, parts := job.Index(), notation.For(job, lang), map[domain.PieceID]int{}, []Part{}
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
				_, part.Size = processOf(job).sizes(n, item, p)
				part.Label, part.Material, part.Edges = item.Label, n.Material(item.Material, item.Thickness), edgeWords(item, lang)
			}
		}
	}
	return slices.DeleteFunc(parts, func(p Part) bool { return p.Count == 0 })
}
