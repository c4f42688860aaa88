package http

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/http/internal/pages"
	"github.com/cutplan/cutplan/http/internal/request"
)

// problem is an error as RFC 9457 describes it.
type problem struct {
	Type   string         `json:"type"`
	Title  string         `json:"title"`
	Status int            `json:"status"`
	Detail string         `json:"detail"`
	Errors []domain.Fault `json:"errors,omitempty"`
}

var statuses = map[domain.Code]int{
	domain.Unreadable: http.StatusBadRequest,
	domain.NotFound:   http.StatusNotFound,
	domain.Conflict:   http.StatusConflict,
	domain.TooLarge:   http.StatusRequestEntityTooLarge,
	domain.Invalid:    http.StatusUnprocessableEntity,
}

func problemOf(err error) problem {
	p := problem{Type: "about:blank", Status: http.StatusInternalServerError, Detail: "the server failed; its log says why"}
	if e, ok := errors.AsType[*domain.Error](err); ok {
		p.Status, p.Detail, p.Errors = statuses[e.Code], err.Error(), e.Faults
	} else if e, ok := errors.AsType[*echo.HTTPError](err); ok {
		p.Status, p.Detail = e.Code, fmt.Sprint(e.Message)
	} else if errors.Is(err, eventstore.ErrUnavailable) || errors.Is(err, context.Canceled) {
		p.Status, p.Detail = http.StatusServiceUnavailable, err.Error()
	}
	p.Title = http.StatusText(p.Status)
	return p
}

func (s *Server) sendError(err error, c echo.Context) {
	p, r := problemOf(err), c.Request()
	if p.Status >= http.StatusInternalServerError && r.Context().Err() == nil {
		s.log.Error("request failed", "method", r.Method, "path", r.URL.Path, "error", err)
	}
	header := c.Response().Header()
	switch {
	case c.Response().Committed:
		return
	case pages.Wanted(c):
		err = pages.ShowError(c, p.Status, p.Detail)
	default:
		tell := request.Teller(c, s.store)
		p.Detail, p.Errors = tell(p.Detail), slices.Clone(p.Errors)
		for i, f := range p.Errors {
			p.Errors[i].Message = tell(f.Message)
		}
		if p.Status == http.StatusUnauthorized {
			header.Set(echo.HeaderWWWAuthenticate, "Bearer")
		}
		if p.Status == http.StatusTooManyRequests || p.Status == http.StatusServiceUnavailable {
			header.Set(echo.HeaderRetryAfter, "1")
		}
		header.Set(echo.HeaderContentType, "application/problem+json")
		err = c.JSON(p.Status, p)
	}
	if err != nil {
		s.log.Debug("an error could not be sent", "error", err)
	}
}
