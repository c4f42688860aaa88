package http

import (
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/labstack/echo/v4"
	"go.yaml.in/yaml/v3"

	"github.com/cutplan/cutplan/http/internal/request"
)

// operation is what the description says that a route takes.
type operation struct {
	query map[string]bool // by name: whether it may be repeated
	body  bool
}

// operations holds each described route under its method and path, as Echo writes them.
var operations = sync.OnceValues(func() (map[string]operation, error) {
	type described struct {
		Parameters []struct {
			Ref string `yaml:"$ref"`
		}
		RequestBody yaml.Node `yaml:"requestBody"`
	}
	var document struct {
		Paths      map[string]struct{ Get, Put, Post, Patch, Delete *described }
		Components struct {
			Parameters map[string]struct {
				Name, In string
				Schema   struct{ Type string }
			}
		}
	}
	all, placeholder := map[string]operation{}, regexp.MustCompile(`\{(\w+)\}`)
	err := yaml.Unmarshal(openAPISource, &document)
	for path, item := range document.Paths {
		methods := map[string]*described{
			http.MethodGet: item.Get, http.MethodPut: item.Put, http.MethodPost: item.Post, http.MethodPatch: item.Patch, http.MethodDelete: item.Delete,
		}
		for method, d := range methods {
			if d == nil || !strings.HasPrefix(path, "/api/") {
				continue
			}
			op := operation{map[string]bool{}, !d.RequestBody.IsZero()}
			for _, ref := range d.Parameters {
				if p := document.Components.Parameters[strings.TrimPrefix(ref.Ref, "#/components/parameters/")]; p.In == "query" {
					op.query[p.Name] = p.Schema.Type == "array"
				}
			}
			all[method+" "+placeholder.ReplaceAllString(path, ":$1")] = op
		}
	}
	return all, err
})

// refuseUnread refuses a request that says something which its route would not read: a
// parameter that it does not have, or a field where it takes no body. A parameter whose name
// begins with _ is left for clients that add one to get past a cache.
func (s *Server) refuseUnread(c echo.Context) error {
	all, err := operations()
	op, described := all[c.Request().Method+" "+c.Path()]
	if err != nil || !described {
		return err
	}
	q := request.QueryOf(c)
	for _, name := range slices.Sorted(maps.Keys(q.Values)) {
		switch repeats, known := op.query[name]; {
		case strings.HasPrefix(name, "_"):
		case !known && len(op.query) == 0:
			q.Addf(name, "this route takes no parameters")
		case !known:
			q.Addf(name, "is not one of %s", strings.Join(slices.Sorted(maps.Keys(op.query)), ", "))
		case len(q.Values[name]) > 1 && !repeats:
			q.Addf(name, "is given twice")
		}
	}
	if err := q.Err(); err != nil || op.body || c.Request().ContentLength == 0 {
		return err
	}
	_, err = decode[struct{}](s, c)
	return err
}
