package http

import (
	_ "embed"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/labstack/echo/v4"
)

//go:embed testdata/crawl.js
var crawlScript string

// crawled holds a line of each process: its settings, the fields of its stock and of its items, and a list to paste.
var crawled = []struct{ id, settings, stock, item, list string }{
	{
		"saw #1/ä", `"unit": "in", "rules": {"kerf": 0.125, "book": 2, "min_remnant": [12, 12], "max_open_orders": 2, "layout_time": 60}`, `"width": 96, "height": 48, "cost": 55.5`,
		`"width": 47.625, "height": 30.25, "quantity": 7, "edges": {"top": {"name": "ABS", "allowance": -0.0625}}`, "Length\tWidth\n23 5/8\t12",
	},
	{"стол 2", `"rules": {"machines": ["стол/1", "#2"], "cut_time": 5}`, `"width": 3210, "height": 2250`, `"width": 1500, "height": 900, "quantity": 5, "stack": "a/b #1"`, "600\t400\t2"},
	{"50% bars?", `"unit": "in", "rules": {"bars": true}`, `"width": 144`, `"width": 35.5, "quantity": 9`, "Length\tQty\n20 1/2\t2"},
	{"router & co", `"process": "rectangles"`, `"width": 2000, "height": 1000`, `"width": 900, "height": 700, "quantity": 3`, "Length\tWidth\n600\t400"},
	{"laser+", `"process": "nesting", "unit": "in"`, `"width": 60, "height": 40`, `"outline": [[0, 0], [30.5, 0], [0, 20]], "quantity": 3`, "Length\tWidth\n6\t4"},
	{"<shapes>", `"process": "shaped"`, `"width": 3000, "height": 2000`, `"outline": [[0, 0], [900, 0], [700, 600], [0, 600]], "quantity": 3`, "Length\tWidth\n600\t400"},
	{
		`"slitter"`, `"process": "slitting"`, `"width": 1250, "length": 40000, "available": "2020-01-01"`,
		`"width": 400, "min_length": 5000, "max_length": 20000, "min_area": 2e7, "max_area": 4e7`, "Width\tLength\tArea\n300\t9000\t2700000",
	},
	{"dock.1", `"process": "loading"`, `"length": 6000, "width": 2400, "height": 2500`, `"length": 1200, "width": 800, "height": 900, "quantity": 5`, "Length\tWidth\tHeight\n600\t400\t300"},
}

// crawler finds pages and controls by itself.
type crawler struct {
	browser
	site    string
	rand    *rand.Rand
	pressed map[string]bool // on any line
	// done holds the kinds of link and of control that this line is finished with.
	done  map[string]bool
	queue []string
}

type sight struct {
	Address, Failure, Dialog string
	Links, Controls          []string
}

func TestEveryPageOpensAndEveryControlWorks(t *testing.T) {
	b := newBrowser(t)
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		response := echo.NewResponse(w, nil)
		b.server.ServeHTTP(response, r)
		isRaw := strings.Contains(r.Header.Get("Accept"), "html") && strings.Contains(response.Header().Get("Content-Type"), "json")
		if r.Context().Err() == nil && (response.Status == http.StatusNotFound || response.Status >= 500 || isRaw) {
			t.Errorf("%s %s, from %s: %d in %s", r.Method, r.URL, r.Referer(), response.Status, response.Header().Get("Content-Type"))
		}
	}))
	defer site.Close()
	defer site.CloseClientConnections()
	if _, err := chromedp.Call(b.tab, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: crawlScript}); err != nil {
		t.Fatal(err)
	}
	c := crawler{browser: b, site: site.URL, rand: rand.New(rand.NewPCG(1, 2)), pressed: map[string]bool{}}
	for _, line := range crawled {
		home := "/lines/" + url.PathEscape(line.id)
		b.Expect(201, "PUT", "/api/v1"+home, `{"time_limit": "1s", `+line.settings+"}")
		b.Expect(201, "POST", "/api/v1"+home+"/stock", `{"stock": [{"id": "Дуб 18/#2", "quantity": 20, `+line.stock+"}]}")
		for _, order := range []string{"2027/1 #а", "50% & ?"} {
			b.Expect(201, "POST", "/api/v1"+home+"/orders", fmt.Sprintf(`{"id": %q, "due": "2020-03-04", "items": [{"id": "дверь/1 #", %s}]}`, order, line.item))
		}
		b.Expect(200, "POST", "/api/v1"+home+"/runs?wait=true", "")
		c.explore(home, line.list, home)
	}
	c.explore("/", "", "/tokens") // last, since the first token locks the test's own client out
	for _, word := range []string{"POST pins", "finish", "undo", "quote-order", "preset", "archive", "token-form"} {
		if !slices.ContainsFunc(slices.Collect(maps.Keys(c.pressed)), func(kind string) bool { return strings.Contains(kind, word) }) {
			t.Errorf("no control with %q was pressed, but only %q", word, slices.Sorted(maps.Keys(c.pressed)))
		}
	}
}

// explore works through a page, and those that it leads to under a prefix.
func (c *crawler) explore(first, list, prefix string) {
	c.done, c.queue = map[string]bool{kindOfLink(first): true}, []string{first}
	for len(c.queue) > 0 {
		address := c.queue[0]
		c.queue = c.queue[1:]
		for opener, seen := "", c.visit(address, list); ; {
			c.follow(seen, prefix)
			kind := c.next(seen)
			if kind == "" && seen.Dialog == "" {
				break
			}
			switch {
			case seen.Dialog == "":
				opener = kind
			case kind != "" && opener != "":
				delete(c.done, opener) // the dialog may have more to press once this has closed it
				delete(c.pressed, opener)
			default:
				c.done[opener], c.pressed[opener], opener = true, true, ""
				evaluate[chromedp.Void](c.browser, `document.querySelector("dialog[open]").close("")`)
			}
			evaluate[chromedp.Void](c.browser, fmt.Sprintf("crawl.press(%q)", kind))
			if seen = c.look(address + ", after " + kind); kindOfLink(seen.Address) != kindOfLink(address) {
				if c.follow(sight{Links: []string{seen.Address}}, prefix); prefix == first {
					c.Expect(200, "PUT", "/api/v1"+first, "{}") // it may have been archived
				}
				seen = c.visit(address, list)
			}
		}
	}
}

func (c *crawler) visit(address, list string) sight {
	c.do(chromedp.Navigate(c.site + address))
	c.until("crawl.isSettled()")
	evaluate[chromedp.Void](c.browser, fmt.Sprintf("crawl.paste(%q)", list))
	return c.look(address)
}

func (c *crawler) look(where string) sight {
	c.until("crawl.isSettled()")
	seen := evaluate[sight](c.browser, "crawl.look()")
	if seen.Failure != "" {
		c.Fatalf("%s: %s", where, seen.Failure)
	}
	return seen
}

func (c *crawler) follow(seen sight, prefix string) {
	for _, link := range seen.Links {
		kind := kindOfLink(link)
		if c.done[kind] || !strings.HasPrefix(strings.TrimPrefix(link, "/api/v1"), prefix) {
			continue
		}
		switch {
		case strings.HasPrefix(link, "/api/"):
			c.fetch(link)
		case !strings.Contains(link, "?") || c.takes(kind):
			c.queue = append(c.queue, link)
		}
		c.done[kind] = true
	}
}

// next chooses a control. One that would take away the others comes last.
func (c *crawler) next(seen sight) string {
	harm := func(kind string) int {
		return slices.IndexFunc([]string{"undo", "danger", "DELETE", "clear", "plain", "language", "#grid", "sources"}, func(word string) bool { return strings.Contains(kind, word) })
	}
	for _, kind := range slices.SortedStableFunc(slices.Values(seen.Controls), func(a, b string) int { return harm(a) - harm(b) }) {
		if c.takes(kind) {
			return kind
		}
	}
	return ""
}

// takes reports whether a kind of thing is to be tried now: always on the first line that has it, and at times on another.
func (c *crawler) takes(kind string) bool {
	takes := !c.done[kind] && (!c.pressed[kind] || c.rand.IntN(12) == 0)
	c.done[kind], c.pressed[kind] = true, true
	return takes
}

// fetch follows a link to a paper or a file as a browser would, which would then leave the page.
func (c *crawler) fetch(address string) {
	r, _ := http.NewRequestWithContext(c.Context(), http.MethodGet, c.site+address, nil)
	r.Header = http.Header{"Accept": {"text/html"}, "Upgrade-Insecure-Requests": {"1"}}
	response, err := http.DefaultClient.Do(r)
	if err != nil {
		c.Fatal(err)
	}
	response.Body.Close()
}

// kindOfLink is equal for links that differ only in their ids.
func kindOfLink(link string) string {
	u, _ := url.Parse(link)
	words := strings.Split(u.EscapedPath(), "/")
	for i, word := range words {
		if strings.Trim(word, "abcdefghijklmnopqrstuvwxyz") != "" {
			words[i] = "*"
		}
	}
	query := u.Query()
	query.Del("stock") // the terminal puts it in its own address
	return fmt.Sprint(words, slices.Sorted(maps.Keys(query)), query.Get("format"))
}
