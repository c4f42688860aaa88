package pages

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/view/drawing"
)

type ordersView struct {
	Orders []domain.OrderProgress
	State  string
	Next   int64
}

func (s *site) ordersPage(c echo.Context) error {
	var forecasts map[domain.OrderID]*domain.OrderForecast
	p, err := s.linePage(c, "orders", "Orders", func(state *domain.State) { forecasts = forecastsOf(state) })
	p.Forecasts = forecasts
	q := request.QueryOf(c)
	v := ordersView{State: q.Get("state")}
	page := eventstore.Query{Line: p.Line, State: v.State, After: q.Whole("after", 0, 0, math.MaxInt64), Limit: maxShownRows, NewestFirst: true}
	if err = cmp.Or(err, q.Err()); err == nil {
		v.Orders, v.Next, err = eventstore.List[domain.OrderProgress](c.Request().Context(), s.store, page)
	}
	return show(c, p, v, err)
}

// dueOf returns the date that an order's lateness is shown against. The forecast knows it best, since items may have dates of their own.
func dueOf(o domain.OrderProgress, f *domain.OrderForecast) domain.Date {
	if f != nil && f.Due != nil {
		return *f.Due
	}
	return o.Due
}

type orderView struct {
	Line     domain.Line
	Order    domain.OrderProgress
	Forecast *domain.OrderForecast
	// Items is empty for an order that was closed too long ago to be changed.
	Items         []itemRow
	ItemWindow    window
	HasDatedItems bool
	// OwnFields are the shop's own, whose names are not translated.
	ItemFields, OwnFields []field
	Stacks                []string
	Pieces                []domain.PieceProgress
	NextPieces            int64
	Log                   request.LogPage
}

type itemRow struct {
	domain.ItemProgress
	Size  string
	Total int
}

func (s *site) orderPage(c echo.Context) error {
	var v orderView
	var items []domain.ItemProgress
	id, ctx, q := request.Param[domain.OrderID](c, "id"), c.Request().Context(), request.QueryOf(c)
	p, err := s.linePage(c, "order", "", func(state *domain.State) {
		v.Line, v.Forecast = state.Line(), forecastsOf(state)[id]
		items, _ = state.Items(id)
	})
	if err != nil {
		return err
	}
	for _, it := range items {
		if it.Stack != "" && len(v.Stacks) < maxShownRows && !slices.Contains(v.Stacks, it.Stack) {
			v.Stacks = append(v.Stacks, it.Stack)
		}
	}
	if v.ItemFields = p.Trade.Item; slices.ContainsFunc(items, func(it domain.ItemProgress) bool { return it.Match != nil }) {
		v.ItemFields = append(slices.Clip(v.ItemFields), matched)
	}
	v.HasDatedItems = slices.ContainsFunc(items, func(it domain.ItemProgress) bool { return it.Due != "" })
	var listed domain.Job
	for _, it := range items {
		listed.Items = append(listed.Items, it.Item)
	}
	for _, name := range listed.FieldNames() {
		if !strings.Contains(name, ".") { // a dot would split the input's path
			v.OwnFields = append(v.OwnFields, text("fields."+name, name))
		}
	}
	items, v.ItemWindow = windowOf(c, "items", items, maxShownRows)
	for _, it := range items {
		row := itemRow{ItemProgress: it, Size: drawing.ItemSize(p.Notation, v.Line, it.Item)}
		if least, most := it.AreaRange(); most > 0 {
			row.Size = fmt.Sprintf("%s × (%s – %s), %s – %s", p.Long(it.Width), p.Long(it.MinLength), p.Long(it.MaxLength), p.Area(least), p.Area(most))
		}
		row.Outline, row.Holes, row.Curves = nil, nil, nil // the form has no use for them
		for _, n := range it.Progress {
			row.Total += n
		}
		v.Items = append(v.Items, row)
	}
	var errs [3]error
	v.Order, errs[0] = request.Get[domain.OrderProgress](c, s.store)
	v.Pieces, v.NextPieces, errs[1] = eventstore.List[domain.PieceProgress](ctx, s.store,
		eventstore.Query{Line: p.Line, Parent: string(id), After: q.Whole("pieces", 0, 0, math.MaxInt64), Limit: maxShownRows})
	v.Log, errs[2] = request.Log(c, s.store, eventstore.LogQuery{Line: p.Line, After: v.Order.Position - 1, Order: id, Limit: maxShownRows})
	p.Title, p.Section, p.Script = p.Say("Order %s", id), "orders", "stack"
	return show(c, p, v, cmp.Or(errs[:]...))
}
