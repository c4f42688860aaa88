package pages

import (
	"slices"
	"strconv"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/http/internal/request"
)

// entryKind is one thing that can be entered in the grid.
type entryKind struct{ Title, Button, Section string }

var entryKinds = map[string]entryKind{
	"order":      {"New order", "Add the order", "orders"},
	"items":      {"More items for order", "Add the items", "orders"},
	"correction": {"Corrected list for order", "Make the order match", "orders"},
	"quote":      {"Quote", "Work it out", "orders"},
	"stock":      {"New stock", "Add the stock", "stock"},
}

// meanings are the fields that a column can be given, beside those of an empty grid.
var meanings = map[string][]option{
	"items": {
		{"id", "Number or code"}, {"height", "Height"}, {"size", "Both sides, as 600 x 400"}, {"thickness", "Thickness"}, {"rotate", "May be turned"},
		{"order", "Order"}, {"customer", "Customer"}, {"due", "Due"}, {"rush", "Rush"}, {"stack", "Stack"}, {"sequence", "Place in the stack"}, {"material", "Material"},
	},
	"stock": {
		{"id", "Number or code"}, {"height", "Height"}, {"size", "Both sides, as 600 x 400"}, {"thickness", "Thickness"}, {"grain", "Grain"},
		{"unlimited", "As many as are needed"}, {"available", "Available"}, {"reserve", "Reserve"},
	},
}

type entryView struct {
	entryKind
	Trade trade
	Unit  string
	Grid  gridSettings
	// Usual is the size of stock that is offered for a material that has none.
	Usual domain.Stock
}

// gridSettings are for the page's script.
type gridSettings struct {
	What string `json:"what"`
	// As is what the grid lists, and Order the id of the order: a free one, if it is new.
	As       string   `json:"as"`
	Order    string   `json:"order"`
	Columns  []option `json:"columns"`
	Meanings []option `json:"meanings"`
}

func (s *site) entryPage(c echo.Context) error {
	kind, known := entryKinds[c.Param("what")]
	if !known {
		return echo.ErrNotFound
	}
	v := entryView{entryKind: kind, Grid: gridSettings{What: c.Param("what"), As: "items", Order: c.QueryParam("order")}}
	if v.Grid.Order != "" {
		v.Title += " " + v.Grid.Order
	}
	p, err := s.linePage(c, "entry", v.Title, func(state *domain.State) error {
		v.Trade, v.Unit = tradeOf(state.Line()), state.Line().Unit
		v.Usual = usualStock(v.Trade, v.Unit, state.Kinds())
		return nil
	})
	if v.Grid.Columns = v.Trade.ItemColumns; kind.Section == "stock" {
		v.Grid.As, v.Grid.Columns = "stock", v.Trade.StockColumns
	}
	v.Grid.Meanings = slices.Clone(v.Grid.Columns)
	for _, m := range meanings[v.Grid.As] {
		if !slices.ContainsFunc(v.Grid.Meanings, func(o option) bool { return o.Value == m.Value }) {
			v.Grid.Meanings = append(v.Grid.Meanings, m)
		}
	}
	if v.Grid.Order == "" && err == nil {
		v.Grid.Order = s.freeOrderID(c)
	}
	p.Section, p.Script = kind.Section, "entry"
	return show(c, p, v, err)
}

// usualStock returns the size of the line's latest kind of stock or, if it has none, one that its trade often has.
func usualStock(t trade, unit string, kinds []domain.Stock) domain.Stock {
	usual := t.Usual
	switch {
	case len(kinds) > 0:
		usual = kinds[len(kinds)-1]
	case unit == "in" && usual.Height > 0:
		usual = domain.Stock{Width: 96 * domain.One, Height: 48 * domain.One}
	case unit == "in" && usual.Length == 0:
		usual = domain.Stock{Width: 144 * domain.One}
	case unit != "mm":
		usual = domain.Stock{}
	}
	return domain.Stock{Width: usual.Width, Height: usual.Height, Length: usual.Length}
}

// freeOrderID counts on from the latest order, if that has a number.
func (s *site) freeOrderID(c echo.Context) string {
	ctx, n := c.Request().Context(), 0
	if latest, _, _ := eventstore.List[domain.OrderProgress](ctx, s.store, eventstore.Query{Line: request.Line(c), Limit: 1, NewestFirst: true}); len(latest) > 0 {
		n, _ = strconv.Atoi(string(latest[0].ID))
	}
	for {
		n++
		if _, err := eventstore.Get[domain.OrderProgress](ctx, s.store, request.Line(c), strconv.Itoa(n)); err != nil {
			return strconv.Itoa(n)
		}
	}
}
