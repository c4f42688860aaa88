package http

import (
	"bytes"
	"embed"
	"fmt"
	"html/template"
	"net/http"
	"net/url"
	"path"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/drawing"
)

//go:embed pages static
var assets embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	// The drawing escapes the text that it holds.
	"svg":       func(d drawing.Drawing) template.HTML { return template.HTML(d.SVG(`class="drawing"`)) },
	"size":      drawing.UnitSize,
	"percent":   func(x float64) string { return fmt.Sprintf("%.1f%%", x) },
	"money":     drawing.Amount,
	"balance":   func(cost float64) []string { name, amount := drawing.Balance(cost); return []string{name, amount} },
	"reckoning": drawing.Reckoning,
	"set":       func(l domain.Length, unit string) []string { return strings.SplitN(drawing.Long(l, unit), " ", 2) },
	"clock":     func(t time.Time) string { return t.Local().Format("2 Jan 2006, 15:04:05") },
	"next":      func(n int) int { return n + 1 },
}).ParseFS(assets, "pages/*.html"))

// page is what every page's frame needs.
type page struct {
	Name, Title string
	Line        domain.LineID
	// Position is that up to which the page is true. Its script follows the log from there.
	Position int64
	Token    domain.Token
}

// Home returns the path of the line's page.
func (p page) Home() string { return "/lines/" + url.PathEscape(string(p.Line)) }

// API returns the path of the line in the API.
func (p page) API() string { return pathOf(p.Line) }

// May reports whether the visitor has a role.
func (p page) May(role domain.Role) bool { return p.Token.Role.Covers(role) }

// SignedIn reports whether there is anything to sign out of.
func (p page) SignedIn() bool { return p.Token.Name != "" && p.Token != local }

func render[T any](c echo.Context, status int, p page, view T) error {
	p.Token = tokenOf(c)
	var html bytes.Buffer
	err := templates.ExecuteTemplate(&html, p.Name+".html", struct {
		Page page
		View T
	}{p, view})
	if err != nil {
		return err
	}
	return c.HTMLBlob(status, html.Bytes())
}

func serveStatic(c echo.Context) error {
	data, err := assets.ReadFile("static/" + c.Param("name"))
	if err != nil {
		return echo.ErrNotFound
	}
	// The type is not left to the system's table, which on Windows can be wrong for scripts.
	types := map[string]string{".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
	return c.Blob(http.StatusOK, types[path.Ext(c.Param("name"))]+"; charset=utf-8", data)
}
