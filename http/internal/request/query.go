package request

import (
	"math"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
)

// DefaultLimit is how many rows a list has, unless a request asks for up to maxLimit.
const DefaultLimit, maxLimit = 1000, 10_000

// Query reads a request's parameters, and gathers what is wrong with them.
type Query struct {
	url.Values
	domain.Faults
}

// QueryOf returns the query of a request.
func QueryOf(c echo.Context) *Query { return &Query{Values: c.QueryParams()} }

// Whole reads a whole number from low to high.
func (q *Query) Whole(name string, fallback, low, high int64) int64 {
	if q.Get(name) == "" {
		return fallback
	}
	n, err := strconv.ParseInt(q.Get(name), 10, 64)
	if err != nil || n < low || n > high {
		q.Addf(name, "%.40q is not a whole number from %d to %d", q.Get(name), low, high)
	}
	return n
}

// Flag reads true or false.
func (q *Query) Flag(name string) bool {
	on, err := strconv.ParseBool(q.Get(name))
	if err != nil && q.Get(name) != "" {
		q.Addf(name, "%.40q is not true or false", q.Get(name))
	}
	return on
}

// Version reads the version of a plan. It is 0 if there is none.
func (q *Query) Version(name string) domain.Version {
	return domain.Version(q.Whole(name, 0, 1, math.MaxInt32))
}

// Limit reads how many rows of a list are wanted.
func (q *Query) Limit() int { return int(q.Whole("limit", DefaultLimit, 1, maxLimit)) }

// Time reads a moment. It is zero if there is none.
func (q *Query) Time(name string) time.Time {
	t, err := time.Parse(time.RFC3339, strings.Replace(q.Get(name), " ", "+", 1)) // an unescaped + arrives as a space
	if err != nil && q.Get(name) != "" {
		q.Addf(name, "%.40q is not a time such as 2027-03-04T14:30:00Z", q.Get(name))
	}
	return t
}

// day reads a date, and returns when it begins in a zone. It is zero if there is none.
func (q *Query) day(name string, zone *time.Location) time.Time {
	t, err := time.ParseInLocation(time.DateOnly, q.Get(name), zone)
	if err != nil && q.Get(name) != "" {
		q.Addf(name, "%.40q is not a date such as 2027-03-04", q.Get(name))
	}
	return t
}
