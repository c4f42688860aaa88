package http

import (
	"bytes"
	"context"
	"io"
	"net"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/jobs"
)

const lineL = "/api/v1/lines/L"

// shop is a server on loopback, with a line "L" that has a plan. Every answer
// that its client gets, and every event in its log, is checked against the API's description.
type shop struct {
	shoptest.Client
	line   shoptest.Line
	server *Server
	stop   func()
	// described holds the operations that have had a successful answer.
	described sync.Map
}

func newShop(t *testing.T, config Config) *shop {
	t.Parallel()
	store, _ := shoptest.Open(t)
	t.Cleanup(func() { checkEvents(t, store) })
	s := &shop{Client: shoptest.Client{TB: t}, line: shoptest.NewLine(t, store, shoptest.Glass(1, 60))}
	s.server = New(store, jobs.New(store, jobs.Config{Threads: 1, Work: shoptest.Work}), config)
	s.serve("127.0.0.1:0")
	shoptest.Eventually(t, "the first plan", func() bool { return s.line.Plan().Version == 1 })
	return s
}

func (s *shop) serve(address string) {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		s.Fatal(err)
	}
	ctx, cancel := context.WithCancel(s.Context())
	var serving sync.WaitGroup
	serving.Go(func() { s.server.runner.Serve(ctx) })
	serving.Go(func() {
		if err := s.server.Serve(ctx, listener); err != nil {
			s.Error(err)
		}
	})
	s.stop = func() {
		cancel()
		serving.Wait()
	}
	s.Cleanup(s.stop)
	s.Client = shoptest.NewClient(s.TB, "http://"+listener.Addr().String())
	s.Transport = checked{s, s.Transport}
}

func (s *shop) as(role domain.Role) shoptest.Client {
	secret, err := s.line.Store.CreateToken(s.Context(), string(role), role)
	if err != nil {
		s.Fatal(err)
	}
	return s.With("Authorization", "Bearer "+secret)
}

func (s *shop) wantBody(answer shoptest.Answer, parts ...string) {
	s.Helper()
	for _, part := range parts {
		if !strings.Contains(answer.Body, part) {
			s.Errorf("the answer lacks %s: %.600s", part, answer.Body)
		}
	}
}

var description = sync.OnceValues(func() (*openapi3.T, error) {
	data, err := openAPI()
	if err != nil {
		return nil, err
	}
	doc, err := openapi3.NewLoader().LoadFromData(data)
	if err != nil {
		return nil, err
	}
	return doc, doc.Validate(context.Background())
})

var placeholder = regexp.MustCompile(`\{\w+\}|:\w+`)

// routeOf matches on the escaped path, which the library's routers do not.
func routeOf(doc *openapi3.T, method string, u *url.URL) *routers.Route {
	for path, item := range doc.Paths.Map() {
		matches, _ := regexp.MatchString("^"+placeholder.ReplaceAllString(path, "[^/]+")+"$", u.EscapedPath())
		if operation := item.GetOperation(method); matches && operation != nil {
			return &routers.Route{Spec: doc, Path: path, PathItem: item, Method: method, Operation: operation}
		}
	}
	return nil
}

// checked holds each answer to the API's description.
type checked struct {
	*shop
	next http.RoundTripper
}

func (c checked) RoundTrip(req *http.Request) (*http.Response, error) {
	doc, err := description()
	if err != nil {
		return nil, err
	}
	resp, err := c.next.RoundTrip(req)
	route := routeOf(doc, req.Method, req.URL)
	if err != nil || route == nil {
		return resp, err
	}
	if resp.StatusCode < http.StatusMultipleChoices {
		c.described.Store(route.Operation, true)
	}
	isJSON := strings.Contains(resp.Header.Get("Content-Type"), "json")
	var body []byte
	if isJSON {
		body, _ = io.ReadAll(resp.Body)
		resp.Body.Close()
		resp.Body = io.NopCloser(bytes.NewReader(body))
	}
	input := &openapi3filter.ResponseValidationInput{
		RequestValidationInput: &openapi3filter.RequestValidationInput{Request: req, Route: route},
		Status:                 resp.StatusCode, Header: resp.Header,
		Options: &openapi3filter.Options{IncludeResponseStatus: true, ExcludeResponseBody: !isJSON},
	}
	if err := openapi3filter.ValidateResponse(req.Context(), input.SetBodyBytes(body)); err != nil {
		c.Errorf("%s %s: %d is not as described: %.600v", req.Method, req.URL, resp.StatusCode, err)
	}
	return resp, nil
}

func TestEveryRouteIsDescribed(t *testing.T) {
	s := newShop(t, Config{})
	doc, err := description()
	if err != nil {
		t.Fatal(err)
	}
	page := regexp.MustCompile(`^/(lines|tokens|sign|static|$)`)
	for _, r := range s.server.echo.Routes() {
		if routeOf(doc, r.Method, &url.URL{Path: r.Path}) == nil && !page.MatchString(r.Path) {
			t.Errorf("%s %s is not described", r.Method, r.Path)
		}
	}
}

func TestShutdownEndsOpenStreams(t *testing.T) {
	s := newShop(t, Config{})
	stream, err := s.Open("GET", "/api/v1/events/stream", "")
	if err != nil {
		t.Fatal(err)
	}
	defer stream.Body.Close()
	s.stop()
	if _, err := io.ReadAll(stream.Body); err != nil {
		t.Errorf("the stream was broken off: %v", err)
	}
}
