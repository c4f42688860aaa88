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

// maxUnitsOfEntry bounds the units that are listed under one entry. Search finds the others.
const maxUnitsOfEntry = 40

type stockView struct {
	Entries []*stockEntry
	Window  window
	// Opened is the unit whose own row was asked for, if any.
	Opened string
	Defect []field
	// Finder is nil if the line has no remnants.
	Finder *remnantFinder
}

var defectFields = []field{length("x", "from the left"), length("y", "from the bottom"), length("width", "Width"), length("height", "Height")}

// stockEntry is what is left of one entry, with the remnants that came of it.
type stockEntry struct {
	ID domain.StockID
	// Model fills the form that corrects all the entry's units. It is nil if only remnants are left.
	Model           *unitRow
	Available       int
	Deliveries      []delivery
	Units, Remnants []unitRow
	RemnantCount    int
}

// delivery is the units of an entry that have one price, date and location.
type delivery struct {
	domain.Stock
	Count int
}

func sameCost(a, b domain.Stock) bool {
	return (a.Cost == nil) == (b.Cost == nil) && a.Price() == b.Price() && a.Estimated == b.Estimated
}

// addToDeliveries counts a unit among the deliveries. It clears each field of the model in which
// the deliveries differ, so that the form does not show one delivery's price as that of all.
func (e *stockEntry) addToDeliveries(u domain.Stock) {
	i := slices.IndexFunc(e.Deliveries, func(d delivery) bool {
		return sameCost(d.Stock, u) && d.Available == u.Available && d.Reserve == u.Reserve && d.Location == u.Location
	})
	if i < 0 {
		i, e.Deliveries = len(e.Deliveries), append(e.Deliveries, delivery{Stock: u})
	}
	if e.Deliveries[i].Count++; !sameCost(e.Deliveries[0].Stock, u) {
		e.Model.Cost = nil
	}
	if e.Deliveries[0].Available != u.Available {
		e.Model.Available = ""
	}
	if e.Deliveries[0].Location != u.Location {
		e.Model.Location = ""
	}
}

type unitRow struct {
	domain.UnitProgress
	Size string
	// Named is the unit's material. It is set only where the row stands under no entry.
	Named string
}

var remnantEnding = regexp.MustCompile(`(~\d+)?(\.r\d+)*$`)

func entriesOf(n notation.Notation, units []domain.UnitProgress, delivered map[domain.StockID]int, opened string) (entries []*stockEntry) {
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
		byID[id].add(unitRow{UnitProgress: u, Size: n.UnitSize(u.Stock)}, id != own, string(u.ID) == opened)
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
		e.addToDeliveries(u.Stock)
	default:
		if e.Available++; len(e.Units) < maxUnitsOfEntry || isOpened {
			e.Units = append(e.Units, u)
		}
		e.Model = cmp.Or(e.Model, new(u))
		e.addToDeliveries(u.Stock)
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
	var delivered map[domain.StockID]int
	p, err := s.linePage(c, "stock", "Stock", func(state *domain.State) { delivered = state.Delivered() })
	if err != nil {
		return err
	}
	units, _, err := eventstore.List[domain.UnitProgress](c.Request().Context(), s.store, eventstore.Query{Line: p.Line, State: "available"})
	p.Script = "stock"
	v := stockView{Opened: c.QueryParam("unit"), Defect: defectFields}
	if v.Finder = findRemnants(c.Request().URL.Query(), p.Notation, units); v.Finder != nil && v.Finder.IsAsked() {
		v.Finder.Found, v.Window = windowOf(c, "from", v.Finder.Found, maxShownRows)
		return show(c, p, v, err)
	}
	v.Entries, v.Window = windowOf(c, "from", entriesOf(p.Notation, units, delivered, v.Opened), maxShownRows)
	return show(c, p, v, err)
}
