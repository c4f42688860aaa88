package pages

import (
	"cmp"
	"slices"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/base/trouble"
	"github.com/cutplan/cutplan/internal/base/words"
	"github.com/cutplan/cutplan/internal/view/drawing"
)

type planView struct {
	Words drawing.Words
	Line  domain.Line
	Plan  domain.Plan
	// Troubles are what is failing in the background, for this line or for all.
	Troubles []trouble.Notice
	// Totals covers the layouts that are yet to be finished, and Cut counts the finished layouts.
	Totals   domain.Totals
	Cut      int
	Money    drawing.Money
	Balance  *drawing.Balance
	Stock    []drawing.StockTotal
	Edges    []drawing.EdgeTotal
	Patterns []drawing.Pattern
	Window   window
	Orders   []orderTint
	Causes   []cause
	// Editing is set while the plan is edited by hand.
	Editing *editing

	Pending     string
	Runs        []domain.Run
	Failed      *domain.Run // the last run, if it failed
	Unprintable []string
}

type orderTint struct {
	ID   string
	Tint drawing.Colour
}

// cause is the unplaced pieces that share a reason.
type cause struct {
	Reason domain.Reason
	Pieces int
	Items  []unplacedItem
	More   int // the items that are not listed
}

type unplacedItem struct {
	domain.Unplaced
	Order, Name string
	Count       int
}

func orderOf(id domain.PieceID) string { return string(domain.Item{ID: id}.Owner()) }

func causesOf(job domain.Job, unplaced []domain.Unplaced) (causes []cause) {
	index, last := job.Index(), map[domain.Reason]domain.PieceID{}
	for _, u := range unplaced {
		i := slices.IndexFunc(causes, func(c cause) bool { return c.Reason == u.Reason })
		if i < 0 {
			i, causes = len(causes), append(causes, cause{Reason: u.Reason})
		}
		c, item := &causes[i], domain.ItemOf(u.Piece)
		switch c.Pieces++; {
		case last[u.Reason] == item && c.More == 0:
			c.Items[len(c.Items)-1].Count++
		case last[u.Reason] == item:
		case len(c.Items) == maxItemsOfCause:
			c.More++
		default:
			piece, _ := index.Piece(u.Piece)
			c.Items = append(c.Items, unplacedItem{u, orderOf(item), cmp.Or(piece.Label, string(item)), 1})
		}
		last[u.Reason] = item
	}
	return causes
}

// cardsOf draws patterns with each order in a colour of its own, which it has throughout the plan.
func cardsOf(job domain.Job, plan domain.Plan, groups []drawing.Group, lang words.Language) (cards []drawing.Pattern, shown []orderTint) {
	numbers := map[string]int{}
	for _, l := range plan.Layouts {
		for _, p := range l.Placements {
			if _, seen := numbers[orderOf(p.Piece)]; !seen {
				numbers[orderOf(p.Piece)] = len(numbers)
			}
		}
	}
	for _, pattern := range drawing.Patterns(job, groups, lang) {
		for i, piece := range pattern.Pieces {
			order := orderOf(piece.Piece)
			own := orderTint{order, drawing.Tint(numbers[order])}
			if pattern.Pieces[i].Tint = own.Tint; !slices.Contains(shown, own) {
				shown = append(shown, own)
			}
		}
		for i := range pattern.Piles {
			pattern.Piles[i].Tint = drawing.Tint(numbers[orderOf(pattern.Piles[i].Piece)])
		}
		cards = append(cards, pattern)
	}
	return cards, shown
}

func isCut(l domain.Layout) bool { return l.State == domain.StatusCut }

func (s *site) planPage(c echo.Context) error {
	var v planView
	var job domain.Job
	p, err := s.linePage(c, "plan", "Plan", func(state *domain.State) {
		v.Line, v.Pending, v.Runs = state.Line(), state.Disturbances(), state.Runs()
		job, v.Plan = state.AnsweredAt(time.Now())
	})
	if err != nil {
		return err
	}
	v.Troubles = slices.DeleteFunc(s.troubles.Notices(), func(n trouble.Notice) bool { return n.Cause == "" || n.Line != "" && n.Line != string(p.Line) })
	open := slices.DeleteFunc(slices.Clone(v.Plan.Layouts), isCut)
	index := job.Index()
	v.Words, v.Unprintable = drawing.WordsOf(job, p.Language), s.font.Lacks(job)
	v.Totals, v.Cut, v.Money = index.Totals(open, len(v.Plan.Unplaced)), len(v.Plan.Layouts)-len(open), drawing.MoneyOf(job.Rules, index, open)
	v.Balance, v.Causes = drawing.BalanceOf(job.Rules, v.Totals, v.Money, p.Notation), causesOf(job, v.Plan.Unplaced)
	v.Stock, v.Edges = drawing.StockTotals(job, open, p.Language), drawing.EdgeTotals(job, open, p.Language)

	groups := slices.DeleteFunc(drawing.Groups(job, v.Plan.Layouts), func(g drawing.Group) bool { return isCut(g.Layouts[0]) })
	groups, v.Window = windowOf(c, "from", groups, maxShownPatterns)
	v.Patterns, v.Orders = cardsOf(job, v.Plan, groups, p.Language)
	if c.QueryParam("edit") != "" && p.Trade.CutsSheets && p.May(domain.Planner) {
		v.Editing = editingOf(job, v.Plan, p.Notation)
	}

	runs, _, err := eventstore.List[domain.Run](c.Request().Context(), s.store, eventstore.Query{Line: p.Line, Limit: 1, NewestFirst: true})
	if len(runs) > 0 && runs[0].State == domain.RunFailed {
		v.Failed = &runs[0]
	}
	p.Script = "plan"
	return show(c, p, v, err)
}

type layoutView struct {
	Version domain.Version
	// Card is nil once the plan has no layout on the unit.
	Card   *drawing.Pattern
	Orders []orderTint
	Path   *pathView // nil unless the tool's path was asked for
}

func (s *site) layoutPage(c echo.Context) error {
	var v layoutView
	var job domain.Job
	var plan domain.Plan
	var cutter domain.Cutter
	p, err := s.linePage(c, "layout", "", func(state *domain.State) {
		job, plan = state.Answered()
		v.Version, cutter = plan.Version, state.Line().Cutter
	})
	if group, absent := request.PatternOn(job, plan, request.Unit(c)); absent == nil {
		cards, orders := cardsOf(job, plan, []drawing.Group{group}, p.Language)
		v.Card, v.Orders = &cards[0], orders
		if p.HasGCode && c.QueryParam("show") == "path" {
			v.Path = drawPath(&v.Card.Drawing, job, cutter)
		}
	}
	p.Title, p.Section, p.Script = string(request.Unit(c)), "plan", "files"
	return show(c, p, v, err)
}
