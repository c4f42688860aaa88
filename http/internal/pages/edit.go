package pages

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/drawing"
	"github.com/cutplan/cutplan/internal/view/notation"
)

// maxSpares bounds the remnants of one material that a piece can be dropped on.
const maxSpares = 12

// editing is what the plan's page needs for edits by hand.
type editing struct{ Spares []spare }

// spare is a unit that the plan does not use.
type spare struct {
	domain.Stock
	Size, Named string
}

// editingOf offers, for each material with work left, the largest spare remnants and one new unit of each size.
func editingOf(job domain.Job, plan domain.Plan, n notation.Notation) *editing {
	used, wanted, index := map[domain.StockID]bool{}, map[string]int{}, job.Index()
	for _, l := range plan.Layouts {
		unit, _ := index.Unit(l.Stock)
		if used[l.Stock] = true; !l.Frozen() {
			wanted[unit.Material] = maxSpares
		}
	}
	stock := slices.DeleteFunc(slices.Clone(job.Stock), func(u domain.Stock) bool { return used[u.ID] || u.Reserve || wanted[u.Material] == 0 })
	slices.SortStableFunc(stock, func(a, b domain.Stock) int {
		return cmp.Or(cmp.Compare(a.Material, b.Material), cmp.Compare(b.Area(), a.Area()))
	})
	e, offered := &editing{}, map[string]bool{}
	for _, unit := range stock {
		if unit.Unlimited {
			unit = unit.Unit(1)
		}
		kind := fmt.Sprint(unit.Face(), unit.Area(), unit.Material)
		switch {
		case unit.Remnant && wanted[unit.Material] > 0:
			wanted[unit.Material]--
		case unit.Remnant || offered[kind]:
			continue
		default:
			offered[kind] = true
		}
		e.Spares = append(e.Spares, spare{unit, n.UnitSize(unit), n.Material(unit.Material, unit.Thickness)})
	}
	return e
}

// Names returns what to call each piece of a pattern's first layout.
func (editing) Names(p drawing.Pattern) map[domain.PieceID]string {
	names := map[domain.PieceID]string{}
	for _, piece := range p.Pieces {
		names[piece.Piece] = piece.Name() + ", " + piece.Size
	}
	return names
}
