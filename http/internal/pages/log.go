package pages

import (
	"cmp"
	"net/url"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/view/notation"
)

type logPageView struct {
	request.LogPage
	Query  url.Values
	Topics []option
	Older  string // the query of the next page
}

var topicOptions = []option{
	{"", "Everything"}, {"orders", "Orders"}, {"stock", "Stock"}, {"floor", "The floor"}, {"plans", "Plans"}, {"settings", "Settings"}, {"runs", "Runs"},
}

func (s *site) logPage(c echo.Context) error {
	p, err := s.linePage(c, "log", "Log", func(*domain.State) error { return nil })
	q, invalid := request.LogQuery(c, maxShownEvents)
	if err := cmp.Or(err, invalid); err != nil {
		return err
	}
	if q.Actor == who(request.Local.Name) {
		q.Actor = request.Local.Name
	}
	v := logPageView{Query: c.Request().URL.Query(), Topics: topicOptions}
	if v.LogPage, err = request.Log(c, s.store, q); v.Next > 0 {
		older := c.Request().URL.Query()
		older.Set("after", strconv.FormatInt(v.Next, 10))
		v.Older = "?" + older.Encode()
	}
	return show(c, p, v, err)
}

type searchPageView struct {
	request.Found
	Text string
	Line domain.Line
}

// UnitSize returns the size of a unit that a search found.
func (v searchPageView) UnitSize(s domain.Stock) string {
	return notation.Notation{Bars: v.Line.Rules.Bars}.UnitSize(s)
}

func (s *site) searchPage(c echo.Context) error {
	v := searchPageView{Text: c.QueryParam("q")}
	p, err := s.linePage(c, "search", "Search", func(state *domain.State) error {
		v.Line = state.Line()
		return nil
	})
	if err == nil && strings.TrimSpace(v.Text) != "" {
		v.Found, err = request.Search(c, s.store)
	}
	return show(c, p, v, err)
}
