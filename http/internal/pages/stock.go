package pages

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/view/notation"
)

// maxUnitsOfEntry bounds those that are listed under one entry. Search finds the others.
const maxUnitsOfEntry = 40

type stockView struct {
	Trade   trade
	Unit    string
	Entries []*stockEntry
	Window  window
	// Opened is the unit whose own row was asked for, if any.
	Opened string
}

// stockEntry is what is left of one entry, with the remnants that came of it.
type stockEntry struct {
	ID domain.StockID
	// Model stands for its units in a form. It is nil if only remnants are left.
	Model           *unitRow
	Available       int
	Units, Remnants []unitRow
	RemnantCount    int
}

type unitRow struct {
	domain.UnitProgress
	Size string
}

var remnantEnding = regexp.MustCompile(`(~\d+)?(\.r\d+)*$`)

func entriesOf(line domain.Line, units []domain.UnitProgress, delivered map[domain.StockID]int, opened string) (entries []*stockEntry) {
	byID := map[domain.StockID]*stockEntry{}
	for _, u := range units {
		own := domain.StockID(domain.ItemOf(domain.PieceID(u.ID)))
		id := own
		if u.Remnant {
			id = domain.StockID(remnantEnding.ReplaceAllString(string(u.ID), ""))
		}
		if byID[id] == nil {
			byID[id] = &stockEntry{ID: id}
			entries = append(entries, byID[id])
		}
		byID[id].add(unitRow{u, notation.Notation{Bars: line.Rules.Bars}.UnitSize(u.Stock)}, id != own, string(u.ID) == opened)
	}
	for _, e := range entries {
		if e.Model != nil && !e.Model.Unlimited {
			e.Model.Quantity = domain.Count(delivered[e.ID])
		}
	}
	slices.SortStableFunc(entries, func(a, b *stockEntry) int { return cmp.Compare(a.Material(), b.Material()) })
	return entries
}

func (e *stockEntry) add(u unitRow, isOffcut, isOpened bool) {
	switch {
	case isOffcut:
		if e.RemnantCount++; len(e.Remnants) < maxUnitsOfEntry || isOpened {
			e.Remnants = append(e.Remnants, u)
		}
	case u.Unlimited:
		e.Model = &u
	default:
		if e.Available++; len(e.Units) < maxUnitsOfEntry || isOpened {
			e.Units = append(e.Units, u)
		}
		e.Model = cmp.Or(e.Model, &u)
	}
}

// Material returns the material of the entry's units.
func (e *stockEntry) Material() string {
	if e.Model != nil {
		return e.Model.Material
	}
	return e.Remnants[0].Material
}

// Holds reports whether a unit is listed under the entry.
func (e *stockEntry) Holds(id string) bool {
	return slices.ContainsFunc(slices.Concat(e.Units, e.Remnants), func(u unitRow) bool { return string(u.ID) == id })
}

func (s *site) stockPage(c echo.Context) error {
	var line domain.Line
	var delivered map[domain.StockID]int
	p, err := s.linePage(c, "stock", "Stock", func(state *domain.State) error {
		line, delivered = state.Line(), state.Delivered()
		return nil
	})
	if err != nil {
		return err
	}
	units, _, err := eventstore.List[domain.UnitProgress](c.Request().Context(), s.store, eventstore.Query{Line: p.Line, State: "available"})
	v := stockView{Trade: tradeOf(line), Unit: line.Unit, Opened: c.QueryParam("unit")}
	v.Entries, v.Window = windowOf(c, "from", entriesOf(line, units, delivered, v.Opened), maxShownRows)
	return show(c, p, v, err)
}
