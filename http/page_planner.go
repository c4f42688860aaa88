package http

import (
	"cmp"
	"net/http"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/drawing"
)

// What one page shows at most. The API and the PDF have everything.
const (
	maxShownRows     = 200
	maxShownLayouts  = 200
	maxShownVersions = 60
)

type lineCard struct {
	page
	Settings domain.Line
	Latest   []domain.PlanVersion // none or one
}

func (s *Server) linesPage(c echo.Context) error {
	ctx := c.Request().Context()
	ids, err := s.lineIDs(ctx, false)
	if err != nil {
		return err
	}
	cards := make([]lineCard, len(ids))
	for i, id := range ids {
		cards[i].Line = id
		cards[i].Settings, _ = eventstore.Get[domain.Line](ctx, s.store, id, string(id)) // the link serves even without it
		if cards[i].Latest, _, err = eventstore.List[domain.PlanVersion](ctx, s.store, eventstore.Query{Line: id, Limit: 1, NewestFirst: true}); err != nil {
			return err
		}
	}
	return render(c, http.StatusOK, page{Name: "lines", Title: "Lines"}, cards)
}

type layoutCard struct {
	drawing.Drawing
	Waste float64
}

type orderRow struct {
	domain.OrderProgress
	Cut, Unplaced int
}

type plannerView struct {
	drawing.Trade
	Priced   bool // the stock has costs of its own
	Line     domain.Line
	Plan     domain.Plan
	Pending  string
	Layouts  []layoutCard
	Unplaced []domain.Unplaced
	Runs     []runView
	Ended    []domain.Run // none or one
	Chart    chart
	Orders   []orderRow
	Stock    []domain.UnitProgress

	MoreOrders, MoreStock bool
}

func cardsOf(job domain.Job, layouts []domain.Layout) (cards []layoutCard) {
	index := job.Index()
	for _, d := range drawing.Of(job, layouts[:min(len(layouts), maxShownLayouts)]) {
		cards = append(cards, layoutCard{d, index.Totals([]domain.Layout{d.Layout}, 0).WastePercent()})
	}
	return cards
}

func (s *Server) plannerPage(c echo.Context) error {
	ctx, p := c.Request().Context(), page{Name: "planner", Title: "Planner", Line: lineOf(c)}
	var v plannerView
	var job domain.Job
	err := s.read(c, func(state *domain.State) error {
		p.Position, v.Line, v.Pending = state.Position(), state.Line(), state.Disturbances()
		job, v.Plan = state.Answered()
		for _, run := range state.Runs() {
			v.Runs = append(v.Runs, s.viewRun(p.Line, run))
		}
		return nil
	})
	if err != nil {
		return err
	}
	v.Trade, v.Priced = drawing.WordsOf(job).Trade, slices.ContainsFunc(job.Stock, func(s domain.Stock) bool { return s.Cost != nil })
	v.Layouts, v.Unplaced = cardsOf(job, v.Plan.Layouts), v.Plan.Unplaced[:min(len(v.Plan.Unplaced), maxShownRows)]

	versions, _, err1 := eventstore.List[domain.PlanVersion](ctx, s.store, eventstore.Query{Line: p.Line, Limit: maxShownVersions, NewestFirst: true})
	orders, moreOrders, err2 := eventstore.List[domain.OrderProgress](ctx, s.store, eventstore.Query{Line: p.Line, Limit: maxShownRows, NewestFirst: true})
	stock, moreStock, err3 := eventstore.List[domain.UnitProgress](ctx, s.store, eventstore.Query{Line: p.Line, Limit: maxShownRows, State: "available"})
	runs, _, err4 := eventstore.List[domain.Run](ctx, s.store, eventstore.Query{Line: p.Line, Limit: 1, NewestFirst: true})
	if err := cmp.Or(err1, err2, err3, err4); err != nil {
		return err
	}
	for _, o := range orders {
		v.Orders = append(v.Orders, orderRow{o, o.Progress[domain.StatusCut], o.Progress[domain.StatusUnplaced]})
	}
	if len(v.Runs) == 0 {
		v.Ended = runs
	}
	v.Chart, v.Stock, v.MoreOrders, v.MoreStock = chartOf(versions), stock, moreOrders > 0, moreStock > 0
	return render(c, http.StatusOK, p, v)
}
