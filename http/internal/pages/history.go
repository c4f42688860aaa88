package pages

import (
	"cmp"
	"math"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/base/words"
	"github.com/cutplan/cutplan/internal/view/drawing"
)

type historyView struct {
	Versions []domain.PlanVersion // the newest first
	Older    int64                // the cursor of the page with older versions
	A, B     domain.Version
	Diff     domain.Diff
	// Pairs holds each changed unit as it was, and as it became.
	Pairs []pair

	Find  string // the id of a piece or unit whose story is asked for
	Story *domain.Story
}

type pair struct {
	Stock         domain.StockID
	Before, After *drawing.Pattern
}

func (s *site) historyPage(c echo.Context) error {
	q := request.QueryOf(c)
	p, err := s.linePage(c, "history", "History", nil)
	v := historyView{A: q.Version("a"), B: q.Version("b"), Find: q.Get("find")}
	versions := eventstore.Query{Line: p.Line, After: q.Whole("after", 0, 0, math.MaxInt64), Limit: maxShownVersions, NewestFirst: true}
	if err := cmp.Or(err, q.Err()); err != nil {
		return err
	}
	if v.Versions, v.Older, err = eventstore.List[domain.PlanVersion](c.Request().Context(), s.store, versions); err != nil {
		return err
	}
	switch {
	case v.Find != "":
		if v.Story, err = request.PieceStory(c, s.store, v.Find); domain.CodeOf(err) == domain.NotFound {
			v.Story, err = request.UnitStory(c, s.store, v.Find)
		}
		if domain.CodeOf(err) == domain.NotFound {
			err = nil
		}
	case len(v.Versions) > 0:
		v.B = cmp.Or(v.B, v.Versions[0].Version)
		if i := slices.IndexFunc(v.Versions, func(p domain.PlanVersion) bool { return p.Version < v.B }); i >= 0 {
			v.A = cmp.Or(v.A, v.Versions[i].Version) // a restore leaves a gap
		} else if v.Older > 0 {
			v.A = cmp.Or(v.A, v.B-1)
		}
		err = s.fillComparison(c, &v, p.Language)
	}
	return show(c, p, v, err)
}

func (s *site) fillComparison(c echo.Context, v *historyView, lang words.Language) error {
	result, err := request.Compare(c, s.store, v.A, v.B)
	if err != nil {
		return err
	}
	v.Diff = result.Diff
	changed := v.Diff.Changed[:min(len(v.Diff.Changed), maxShownPatterns)]
	moved := map[domain.PieceID]bool{}
	for _, m := range v.Diff.Moves {
		moved[m.Piece] = true
	}
	v.Diff.Moves = v.Diff.Moves[:min(len(v.Diff.Moves), 5*maxShownRows)]
	cardsIn := func(state *domain.State) map[domain.StockID]*drawing.Pattern {
		job, plan := state.Answered()
		cards := map[domain.StockID]*drawing.Pattern{}
		var alone []drawing.Group
		for _, l := range plan.Layouts {
			if slices.Contains(changed, l.Stock) {
				alone = append(alone, drawing.Group{Layouts: []domain.Layout{l}})
			}
		}
		for _, card := range drawing.Patterns(job, alone, lang) {
			for i, piece := range card.Pieces {
				card.Pieces[i].Marked = moved[piece.Item.ID]
			}
			cards[card.Unit.ID] = &card
		}
		return cards
	}
	before, after := cardsIn(result.Before), cardsIn(result.After)
	for _, id := range changed {
		v.Pairs = append(v.Pairs, pair{id, before[id], after[id]})
	}
	return nil
}
