// Package pages renders the pages, and holds their templates and scripts.
// A page only reads: its scripts write through the API.
package pages

import (
	"bytes"
	"cmp"
	"embed"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"html/template"
	"io/fs"
	"net/http"
	"net/url"
	"path"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/base/words"
	"github.com/cutplan/cutplan/internal/view/drawing"
	"github.com/cutplan/cutplan/internal/view/notation"
)

// What one page shows at most. It links to the rest.
const (
	maxShownRows     = 200
	maxShownPatterns = 48
	maxShownVersions = 60
	maxShownEvents   = 100
	maxItemsOfCause  = 8
)

//go:embed templates static
var assets embed.FS

// templates holds the templates of each language, parsed when they are first needed.
var templates = func() map[words.Language]func() *template.Template {
	all := map[words.Language]func() *template.Template{}
	for _, lang := range words.Languages {
		all[lang] = sync.OnceValue(func() *template.Template {
			return template.Must(template.New("").Funcs(functionsIn(lang)).ParseFS(assets, "templates/*.html"))
		})
	}
	return all
}()

func functionsIn(lang words.Language) template.FuncMap {
	n := notation.Notation{Language: lang}
	return template.FuncMap{
		// The drawing escapes the text that it holds.
		"svg":       func(d drawing.Drawing) template.HTML { return template.HTML(d.SVG(`class="drawing"`)) },
		"say":       lang.Say,
		"plural":    lang.Count,
		"state":     func(s domain.Status) string { return lang.Say(string(s)) },
		"reason":    func(r domain.Reason) string { return lang.Say(drawing.Reasons[r]) },
		"percent":   func(x float64) string { return n.Percent(x, 1) },
		"hours":     n.Hours,
		"money":     n.Amount,
		"date":      n.Date,
		"clock":     func(t time.Time) string { return n.Time(t.Local()) + t.Local().Format(" MST") },
		"count":     func(counts map[domain.Status]int, state domain.Status) int { return counts[state] },
		"due":       dueOf,
		"minus":     func(a, b int) int { return a - b },
		"who":       func(actor string) string { return who(actor, lang) },
		"json":      func(value any) (string, error) { data, err := json.Marshal(value); return string(data), err },
		"with_page": func(p page, view any) framed[any] { return framed[any]{p, view} },
	}
}

// who names an actor for people.
func who(actor string, lang words.Language) string {
	if actor == request.Local.Name {
		return lang.Say("this computer")
	}
	return actor
}

// page is what every page's frame needs.
type page struct {
	// Name is the name of the page's template. Section is its entry in the menu, if that has another name.
	Name, Section, Title string
	// Script is the page's own module, if it has one.
	Script string
	Line   domain.LineID
	// Position is that of the last event that the page shows. Its script follows the log from there.
	Position int64
	Archived bool
	Token    domain.Token
	notation.Notation
	Trade    trade
	Machines []string
	Recent   domain.Recent
	// HasGCode says that the line is set up for G-code.
	HasGCode bool
	// CutterFault says why no G-code can be made, if the settings show that.
	CutterFault string
	// Forecasts is set on the pages that list orders, if the line has times.
	Forecasts map[domain.OrderID]*domain.OrderForecast
	// zone is the time zone of the line's calendar, in which times of work are shown.
	zone *time.Location
}

// newPage returns the frame of a page, in the visitor's language. Its title is translated.
func newPage(c echo.Context, name, title string) page {
	lang, _ := request.Language(c) // an unknown language is ignored
	return page{Name: name, Title: lang.Say(title), Token: request.Token(c), Notation: notation.Notation{Language: lang}}
}

// framed is what a template is given.
type framed[T any] struct {
	Page page
	View T
}

// linePage returns the frame of one of a line's pages, and calls read, unless it is nil, with the state at the page's position.
func (s *site) linePage(c echo.Context, name, title string, read func(*domain.State)) (page, error) {
	p := newPage(c, name, title)
	p.Line = request.Line(c)
	err := request.Read(c, s.store, func(state *domain.State) error {
		line := state.Line()
		p.Position, p.Archived, p.Trade, p.Unit, p.Bars = state.Position(), state.Archived(), tradeOf(line), line.Unit, line.Rules.Bars
		p.Machines, p.Recent, p.zone = line.Rules.Machines.Names(), state.Recent(), line.Zone(time.Local)
		p.HasGCode, p.CutterFault = usesGCode(line), cutterFault(line)
		if read != nil {
			read(state)
		}
		return nil
	})
	return p, err
}

// API returns the path of something on the line, in the API.
func (p page) API(parts ...any) string {
	segments := make([]string, len(parts))
	for i, part := range parts {
		segments[i] = fmt.Sprint(part)
	}
	return request.APIPath(p.Line, segments...)
}

// Home returns the path of one of the line's pages.
func (p page) Home(parts ...any) string { return strings.TrimPrefix(p.API(parts...), "/api/v1") }

// May reports whether the visitor has a role, and the line takes changes.
func (p page) May(role domain.Role) bool { return p.Token.Role.Covers(role) && !p.Archived }

// SignedIn reports whether there is anything to sign out of.
func (p page) SignedIn() bool { return p.Token.Name != "" && p.Token != request.Local }

type menuEntry struct {
	Label, Path string
	Current     bool
}

// Menu returns the line's pages.
func (p page) Menu() (menu []menuEntry) {
	for _, label := range []string{"Plan", "Forecast", "Orders", "Stock", "Report [noun]", "Log", "History", "Settings", "Terminal"} {
		name := strings.ToLower(strings.Fields(label)[0])
		menu = append(menu, menuEntry{p.Say(label), p.Home(name), name == cmp.Or(p.Section, p.Name)})
	}
	menu[0].Path = p.Home()
	return menu
}

// Escaped returns an id as a segment of a path.
func (page) Escaped(id string) string { return url.PathEscape(id) }

// Languages returns the languages that can be chosen.
func (page) Languages() []words.Language { return words.Languages }

// Tell returns a message that was made in English in the page's language and notation.
func (p page) Tell(message string) string { return request.Tell(p.Notation, message) }

// When writes a moment of the line's work, to the minute.
func (p page) When(t time.Time) string {
	return p.Date(domain.DateOf(t.In(p.zone))) + t.In(p.zone).Format(", 15:04")
}

// Stocks says how many units of stock there are, as the line's shop calls them.
func (p page) Stocks(n int) string { return p.Count(n, p.Trade.One, p.Trade.Many) }

// Phrases returns the texts that the scripts ask for, each under its English.
func (p page) Phrases() map[string]string {
	texts := map[string]string{}
	for _, english := range phrases() {
		if text := p.Say(english); text != english {
			texts[english] = text
		}
	}
	return texts
}

var phrases = sync.OnceValue(func() (list []string) {
	names, _ := fs.Glob(assets, "static/*.js") // they are compiled in
	for _, name := range names {
		script, _ := assets.ReadFile(name)
		for _, m := range regexp.MustCompile(`\bphrase\("([^"]+)"`).FindAllSubmatch(script, -1) {
			list = append(list, string(m[1]))
		}
	}
	return list
})

func render[T any](c echo.Context, status int, p page, view T) error {
	var html bytes.Buffer
	if err := templates[p.Language]().ExecuteTemplate(&html, p.Name+".html", framed[T]{p, view}); err != nil {
		return err
	}
	if c.QueryParam("lang") != "" && !strings.HasPrefix(c.Path(), "/api/") {
		const year = 365 * 24 * 3600
		c.SetCookie(&http.Cookie{Name: request.LanguageCookie, Value: string(p.Language), Path: "/", MaxAge: year, HttpOnly: true, SameSite: http.SameSiteLaxMode})
	}
	c.Response().Header().Set(echo.HeaderCacheControl, "no-store") // or Back would show the page again after signing out
	return c.HTMLBlob(status, html.Bytes())
}

// show renders a page, unless getting its view failed.
func show[T any](c echo.Context, p page, view T, err error) error {
	if err != nil {
		return err
	}
	return render(c, http.StatusOK, p, view)
}

// window is the part of a long list that a page shows.
type window struct {
	From, To, Of int // From counts from 1
	// Earlier and Later are the queries of the windows before and after it, if there are any.
	Earlier, Later string
}

// windowOf returns the part of a list that begins where a parameter says.
func windowOf[T any](c echo.Context, name string, list []T, size int) ([]T, window) {
	from := int(request.QueryOf(c).Whole(name, 1, 1, 1<<30))
	w := window{From: min(max(from, 1), max(len(list)-1, 0)/size*size+1), Of: len(list)}
	w.To = min(w.From+size-1, w.Of)
	at := func(from int) string {
		query := c.Request().URL.Query()
		query.Set(name, fmt.Sprint(from))
		return "?" + query.Encode()
	}
	if w.From > 1 {
		w.Earlier = at(max(w.From-size, 1))
	}
	if w.To < w.Of {
		w.Later = at(w.To + 1)
	}
	return list[w.From-1 : w.To], w
}

func serveStatic(c echo.Context) error {
	data, err := assets.ReadFile("static/" + c.Param("name"))
	if err != nil {
		return echo.ErrNotFound
	}
	// The type is not left to the system's table, which on Windows can be wrong for scripts.
	types := map[string]string{".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
	c.Response().Header().Set(echo.HeaderContentType, types[path.Ext(c.Param("name"))]+"; charset=utf-8")
	c.Response().Header().Set("ETag", fmt.Sprintf(`"%x"`, crc32.ChecksumIEEE(data)))
	http.ServeContent(c.Response(), c.Request(), "", time.Time{}, bytes.NewReader(data))
	return nil
}
