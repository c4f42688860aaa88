package pages

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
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
	p, err := s.linePage(c, "log", "Log", nil)
	q, invalid := request.LogQuery(c, maxShownEvents)
	if err := cmp.Or(err, invalid); err != nil {
		return err
	}
	if q.Actor == who(request.Local.Name, p.Language) {
		q.Actor = request.Local.Name
	}
	v := logPageView{Query: c.Request().URL.Query(), Topics: p.Options(topicOptions)}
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
}

func (s *site) searchPage(c echo.Context) error {
	v := searchPageView{Text: c.QueryParam("q")}
	p, err := s.linePage(c, "search", "Search", nil)
	if err == nil && strings.TrimSpace(v.Text) != "" {
		v.Found, err = request.Search(c, s.store)
	}
	return show(c, p, v, err)
}

// Changes returns the values that an entry overwrote, each under the label of its field in the forms.
func (p page) Changes(e request.LogEntry) []domain.FieldChange {
	if len(e.Changes) == 0 {
		return nil
	}
	captions, changes := p.captions(p.Trade.Item, orderFields), slices.Clone(e.Changes)
	if strings.HasPrefix(e.Type, "Stock") {
		captions = p.captions(p.Trade.Stock)
	} else if strings.HasPrefix(e.Type, "Line") {
		captions = p.captions(p.Trade.Rules, p.Trade.Room, p.Trade.Time, p.Trade.Cutter, calendarFields, p.Trade.planning(), []field{text("schedule", "Look for a better plan")})
	}
	for i, c := range changes {
		known := captions[c.Field]
		changes[i].Field, changes[i].From, changes[i].To = cmp.Or(known.Label, c.Field), p.value(known, c.From), p.value(known, c.To)
	}
	return changes
}
