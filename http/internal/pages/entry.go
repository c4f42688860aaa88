package pages

import (
	"slices"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/service/intake"
)

// entryKind is one thing that can be entered in the grid.
type entryKind struct{ Title, Button, Section string }

var entryKinds = map[string]entryKind{
	"order":      {"New order", "Add the order", "orders"},
	"items":      {"More items for order %s", "Add the items", "orders"},
	"correction": {"Corrected list for order %s", "Make the order match", "orders"},
	"quote":      {"Quote", "Work it out", "orders"},
	"stock":      {"New stock", "Add the stock", "stock"},
}

// meanings are the fields that a column can be given, beside those of an empty grid.
var meanings = map[string][]option{
	"items": {
		{"id", "Number or code"}, {"height", "Height"}, {"size", "Both sides, as 600 x 400"}, {"thickness", "Thickness"}, {"rotate", "May be turned"},
		{"order", "Order"}, {"customer", "Customer"}, {"due", "Due"}, {"rush", "Rush"}, {"stack", "Stack"}, {"sequence", "Place in the stack"}, {"set", "Set [of parts]"}, {"material", "Material"},
		{"unit", "Unit"}, {"field", "A field of your own"},
	},
	"stock": {
		{"id", "Number or code"}, {"height", "Height"}, {"size", "Both sides, as 600 x 400"}, {"thickness", "Thickness"}, {"grain", "Grain"},
		{"unlimited", "As many as are needed"}, {"available", "Available"}, {"reserve", "Reserve"}, {"location", "Location"}, {"material", "Material"}, {"unit", "Unit"},
	},
}

type entryView struct {
	entryKind
	Grid gridSettings
	// Supply holds the fields of the stock that is offered for a material that has none, and Usual their first values.
	Supply []field
	Usual  domain.Stock
}

// gridSettings are for the page's script.
type gridSettings struct {
	What string `json:"what"`
	// As is what the grid lists. Order is the order's id; for a new order, an unused id.
	As       string             `json:"as"`
	Order    string             `json:"order"`
	Columns  []option           `json:"columns"`
	Meanings []option           `json:"meanings"`
	Captions map[string]caption `json:"captions"`
}

func (s *site) entryPage(c echo.Context) error {
	kind, known := entryKinds[c.Param("what")]
	namesOrder := strings.Contains(kind.Title, "%s")
	if !known || namesOrder && c.QueryParam("order") == "" {
		return echo.ErrNotFound
	}
	v := entryView{entryKind: kind, Grid: gridSettings{What: c.Param("what"), As: "items", Order: c.QueryParam("order")}}
	p, err := s.linePage(c, "entry", kind.Title, func(state *domain.State) { v.Usual = intake.Usual(state) })
	if namesOrder {
		p.Title = p.Say(kind.Title, v.Grid.Order)
	} else if v.Grid.Order == "" && err == nil {
		v.Grid.Order = s.freeOrderID(c)
	}
	if v.Grid.Columns = p.Trade.ItemColumns; kind.Section == "stock" {
		v.Grid.As, v.Grid.Columns = "stock", p.Trade.StockColumns
	}
	for _, m := range slices.Concat(v.Grid.Columns, p.Trade.OtherColumns, meanings[v.Grid.As], p.Trade.StockColumns) {
		if !slices.ContainsFunc(v.Grid.Meanings, func(o option) bool { return o.Value == m.Value }) {
			v.Grid.Meanings = append(v.Grid.Meanings, m)
		}
	}
	v.Grid.Columns, v.Grid.Meanings, v.Grid.Captions = p.Options(v.Grid.Columns), p.Options(v.Grid.Meanings), p.captions(orderFields, p.Trade.Item)
	v.Supply, p.Section, p.Script = p.Fields(slices.Concat(p.Trade.Sides, p.Trade.Load, priced[:1])), kind.Section, "entry"
	return show(c, p, v, err)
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
