package http

import (
	"encoding/json"
	"fmt"
	"html"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

func TestEachRouteNeedsItsRole(t *testing.T) {
	s := newShop(t, Config{})
	auditor, terminal, planner := s.as(domain.Auditor), s.as(domain.Terminal), s.as(domain.Planner)
	open := "/healthz /openapi.json /signin /signout /static/:name"
	forTerminals := "start finish scrap defects :defect breakage undo"
	for _, r := range s.server.echo.Routes() {
		if strings.Contains(open+" ", r.Path+" ") && r.Path != "/" {
			continue
		}
		// The line does not exist, so a request that is let through changes nothing.
		path := placeholder.ReplaceAllString(r.Path, "none") + "?after=x"
		last := r.Path[strings.LastIndexByte(r.Path, '/')+1:]
		isRead := r.Method == http.MethodGet && last != "tokens" && last != ":what"
		s.Expect(401, r.Method, path, "{")
		for _, c := range []struct {
			client  shoptest.Client
			allowed bool
		}{{auditor, isRead}, {terminal, isRead || strings.Contains(" "+forTerminals+" ", " "+last+" ")}, {planner, true}} {
			if answer, _ := c.client.Send(r.Method, path, "{"); answer.Status == 401 || (answer.Status != 403) != c.allowed {
				t.Errorf("%s %s: got %d, where allowed is %t", r.Method, r.Path, answer.Status, c.allowed)
			}
		}
	}
}

func TestARevokedTokenEndsAtOnce(t *testing.T) {
	s := newShop(t, Config{})
	s.Client = s.as(domain.Terminal)
	s.Expect(200, "POST", lineL+"/stock/P1/start", "")
	s.wantBody(s.Expect(200, "GET", lineL+"/stock/P1/story", ""), `"actor":"terminal"`)
	next := s.follow("?line=new", "")
	if err := s.line.Store.RevokeToken(t.Context(), "terminal"); err != nil {
		t.Fatal(err)
	}
	s.Expect(401, "GET", lineL+"/next", "")
	shoptest.Line{TB: t, Store: s.line.Store, ID: "new"}.Set(func(*domain.Line) {})
	if got := next(); got != "the end" {
		t.Errorf("the stream went on to event %s", got)
	}
}

func TestSigningInKeepsAStrictCookie(t *testing.T) {
	s := newShop(t, Config{})
	secret := strings.TrimPrefix(s.as(domain.Auditor).Header.Get("Authorization"), "Bearer ")
	browser := s.With("Accept", "text/html").With("Content-Type", "application/x-www-form-urlencoded")
	if to := browser.Expect(303, "GET", "/lines/L", "").Header.Get("Location"); to != "/signin?next=%2Flines%2FL" {
		t.Errorf("a stranger is sent to %s", to)
	}
	browser.Expect(401, "POST", "/signin", "token=wrong")
	answer := browser.Expect(303, "POST", "/signin", "next=//elsewhere.example&token="+secret)
	cookie, err := http.ParseSetCookie(answer.Header.Get("Set-Cookie"))
	if err != nil || !cookie.HttpOnly || cookie.SameSite != http.SameSiteStrictMode || answer.Header.Get("Location") != "/" {
		t.Fatalf("got %v: %v", answer.Header, err)
	}
	browser.With("Cookie", cookie.Name+"="+cookie.Value).Expect(200, "GET", "/lines/L", "")
}

func TestOtherSitesAreKeptOut(t *testing.T) {
	s := newShop(t, Config{})
	for _, origin := range []string{"https://elsewhere.example", "null"} {
		s.With("Origin", origin).Expect(403, "POST", lineL+"/stock/P1/start", "")
	}
	s.With("Origin", s.URL).Expect(200, "POST", lineL+"/stock/P1/start", "")
	s.With("Host", "elsewhere.example").Expect(403, "GET", lineL, "")

	network := &net.TCPAddr{IP: net.IPv4zero, Port: 8080}
	if s.server.CheckAddress(t.Context(), network) == nil {
		t.Error("a server with no token may listen on the network")
	}
	s.as(domain.Auditor).With("Host", "shop.example").Expect(200, "GET", lineL, "")
	if err := s.server.CheckAddress(t.Context(), network); err != nil {
		t.Error(err)
	}
}

func TestLimits(t *testing.T) {
	s := newShop(t, Config{Rate: 1})
	s.server.streams.Add(maxStreams)
	s.wantBody(s.Expect(429, "GET", "/api/v1/events/stream", ""), "open streams")
	for range 100 * burstSeconds {
		if answer, _ := s.Send("GET", lineL, ""); answer.Status == 429 && answer.Header.Get("Retry-After") != "" {
			return
		}
	}
	t.Error("no request was too fast")
}

func TestUsersTextStaysTextInEveryPage(t *testing.T) {
	s := newShop(t, Config{})
	const text = `"><i>'&`
	item := shoptest.Item(text, 3000, 3000)
	item.Label, item.Stack, item.Material = text, text, text
	line := shoptest.Line{TB: t, Store: s.line.Store, ID: text}
	line.Do(func(state *domain.State) ([]domain.Event, error) {
		stock := []domain.Stock{{ID: text, Width: item.Width, Height: item.Height, Material: text}}
		return state.Import(domain.Job{Stock: stock}, []domain.Order{{ID: text, Customer: text, Items: []domain.Item{item}}}, nil)
	})
	home := "/lines/" + url.PathEscape(text)
	s.Expect(200, "POST", "/api/v1"+home+"/runs?wait=true", "")
	segment, value := url.PathEscape(text), url.QueryEscape(text)
	paths := []string{"/", "/api/v1" + home + "/plan?format=svg"}
	for _, page := range []string{
		"", "/terminal", "/history", "/history?find=" + value, "/layouts/" + segment, "/orders", "/orders/" + segment, "/stock",
		"/enter/items?order=" + value, "/report?by=material", "/log?text=" + value, "/search?q=" + value, "/settings",
	} {
		paths = append(paths, home+page)
	}
	for _, path := range paths {
		answer := s.Expect(200, "GET", path, "")
		if strings.Contains(answer.Body, "<i>") || !strings.Contains(answer.Body, html.EscapeString(text)) ||
			!strings.HasPrefix(answer.Header.Get("Content-Security-Policy"), "default-src 'self'") {
			t.Errorf("%s does not show the text as text, or has no policy", path)
		}
	}
}

func TestTheFirstTokenIsAPlannersAndComesFromThisMachine(t *testing.T) {
	s := newShop(t, Config{})
	const tokens, office = "/api/v1/tokens", `{"name": "office", "role": "planner"}`
	s.With("X-Forwarded-For", "192.0.2.7").Expect(403, "POST", tokens, office)
	s.Expect(422, "POST", tokens, `{"name": "saw", "role": "terminal"}`)
	var made tokenView
	if err := json.Unmarshal([]byte(s.Expect(201, "POST", tokens, office).Body), &made); err != nil {
		t.Fatal(err)
	}
	s.Expect(401, "GET", tokens, "")
	planner := s.With("Authorization", "Bearer "+made.Secret)
	if list := planner.Expect(200, "GET", tokens, "").Body; !strings.Contains(list, "office") || strings.Contains(list, made.Secret) {
		t.Errorf("the tokens are %s", list)
	}
	s.wantBody(planner.Expect(409, "DELETE", tokens+"/office", ""), "the last planner")
}

func TestWithNoTokenNothingComesThroughAProxyUnlessItIsTrusted(t *testing.T) {
	for _, trusted := range []bool{false, true} {
		t.Run(fmt.Sprint(trusted), func(t *testing.T) {
			s, want := newShop(t, Config{TrustProxy: trusted}), 403
			if trusted {
				want = 200
			}
			s.With("X-Forwarded-For", "192.0.2.7").Expect(want, "GET", lineL, "")
			s.With("Forwarded", "for=192.0.2.7").Expect(want, "GET", lineL, "")
			s.With("X-Forwarded-For", "192.0.2.7").Expect(200, "GET", "/healthz", "")

			asNginx, answer := httptest.NewRequest(http.MethodGet, "http://127.0.0.1"+lineL, nil), httptest.NewRecorder()
			asNginx.ProtoMinor = 0
			if s.server.ServeHTTP(answer, asNginx); answer.Code != want {
				t.Errorf("HTTP/1.0 gets %d", answer.Code)
			}
			s.as(domain.Auditor).With("X-Forwarded-For", "192.0.2.7").Expect(200, "GET", lineL, "")
			s.With("X-Forwarded-For", "192.0.2.7").Expect(401, "GET", lineL, "")
		})
	}
}
