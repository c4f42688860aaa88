package http

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"math"
	"net/http"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/go-playground/validator/v10"
	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/base/spreadsheet"
	"github.com/cutplan/cutplan/internal/view/strictjson"
	"github.com/cutplan/cutplan/jobs"
)

const bodyKey = "body"

// keepEscapes makes Echo route on the escaped path always. Left alone it does so
// only for some paths, and an id with a % in it would be unescaped twice.
func keepEscapes(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		u := c.Request().URL
		u.RawPath = u.EscapedPath()
		return next(c)
	}
}

// body reads the request's body once, and keeps it.
func body(c echo.Context) ([]byte, error) { return bodyUpTo(c, maxBodyBytes) }

func bodyUpTo(c echo.Context, limit int64) ([]byte, error) {
	if data, ok := c.Get(bodyKey).([]byte); ok {
		return data, nil
	}
	r, tooLarge := c.Request(), domain.Errorf(domain.TooLarge, "the body is larger than the limit of %d MB", limit>>20)
	if r.ContentLength > limit {
		return nil, tooLarge
	}
	source := http.MaxBytesReader(c.Response().Writer, r.Body, limit)
	data, err := io.ReadAll(io.LimitReader(source, smallBody))
	if err == nil && len(data) == smallBody {
		if err := burdenOf(c).take(r.Context(), cmp.Or(max(r.ContentLength, 0), limit)); err != nil {
			return nil, err
		}
		whole := bytes.NewBuffer(slices.Grow(data, int(max(r.ContentLength, 0))))
		_, err = whole.ReadFrom(source)
		data = whole.Bytes()
	}
	if _, over := errors.AsType[*http.MaxBytesError](err); over {
		return nil, tooLarge
	} else if err != nil {
		return nil, domain.Errorf(domain.Unreadable, "the body cannot be read: %v", err)
	}
	c.Set(bodyKey, data)
	return data, nil
}

// jsonBody returns the body, or {} if it is empty.
func jsonBody(c echo.Context) ([]byte, error) {
	data, err := body(c)
	if data = bytes.TrimSpace(bytes.TrimPrefix(data, []byte("\uFEFF"))); len(data) == 0 {
		data = []byte("{}")
	}
	return data, err
}

// decodePatch reads a body that gives only some fields. A null puts one back to its default.
func decodePatch[T domain.Item | domain.Stock](s *Server, c echo.Context) (patch domain.Patch[T], err error) {
	if patch.To, err = decode[T](s, c); err != nil {
		return patch, err
	}
	var fields map[string]json.RawMessage
	data, _ := jsonBody(c) // it cannot fail: the body has just been read
	err = json.Unmarshal(data, &fields)
	patch.Fields = slices.Sorted(maps.Keys(fields))
	return patch, err
}

// decode reads and validates a JSON body.
func decode[T any](s *Server, c echo.Context) (value T, err error) {
	data, err := jsonBody(c)
	if err == nil {
		err = strictjson.Decode(data, &value)
	}
	if err != nil {
		return value, err
	}
	failures, ok := errors.AsType[validator.ValidationErrors](s.validate.Struct(value))
	if !ok {
		return value, nil
	}
	var f domain.Faults
	for _, failure := range failures {
		f.Addf(failure.Field(), "%s", explain(failure))
	}
	return value, f.Err()
}

// newValidator checks the form of a request. What makes an order or a line
// valid is in package domain, so that commands and routes agree.
func newValidator() *validator.Validate {
	v := validator.New(validator.WithRequiredStructEnabled())
	v.RegisterTagNameFunc(func(f reflect.StructField) string { return f.Tag.Get("json") })
	_ = v.RegisterValidation("schedule", func(f validator.FieldLevel) bool { // fails only for an empty tag
		return jobs.CheckSchedule(f.Field().String()) == nil
	})
	return v
}

func explain(failure validator.FieldError) string {
	switch failure.Tag() {
	case "oneof":
		return "must be one of " + strings.ReplaceAll(failure.Param(), " ", ", ")
	case "min":
		return "must be at least " + failure.Param()
	case "schedule":
		spec, _ := failure.Value().(string)
		return "is not \"off\", nor a cron expression such as \"0 2 * * *\": " + jobs.CheckSchedule(spec).Error()
	}
	return "is " + failure.Tag()
}

// list returns the page of a projection that the request asks for, and the cursor of the next.
func list[T domain.RowValue](s *Server, c echo.Context, states ...string) ([]T, int64, error) {
	q := request.QueryOf(c)
	page := eventstore.Query{Line: request.Line(c), State: q.Get("state"), After: q.Whole("after", 0, 0, math.MaxInt64), Limit: q.Limit()}
	if page.State != "" && !slices.Contains(states, page.State) {
		q.Addf("state", "%.40q is not one of %s", page.State, strings.Join(states, ", "))
	}
	if err := q.Err(); err != nil {
		return nil, 0, err
	}
	return eventstore.List[T](c.Request().Context(), s.store, page)
}

// send answers with a value, unless getting it failed.
func send[T any](c echo.Context, value T, err error) error {
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, value)
}

// wantsCSV reads the format of a table: JSON, unless CSV is asked for.
func wantsCSV(q *request.Query) bool {
	if format := q.Get("format"); format != "" && format != "json" && format != "csv" {
		q.Addf("format", "%.40q is not one of json, csv", format)
	}
	return q.Get("format") == "csv"
}

func sendCSV(c echo.Context, name string, rows [][]string) error {
	c.Response().Header().Set(echo.HeaderContentType, spreadsheet.ContentType)
	c.Response().Header().Set(echo.HeaderContentDisposition, `attachment; filename="`+name+`.csv"`)
	return spreadsheet.Write(c.Response(), rows)
}

func decimal(x float64) string { return strconv.FormatFloat(math.Round(x*1e6)/1e6, 'f', -1, 64) }
