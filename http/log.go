package http

import (
	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/http/internal/request"
)

func (s *Server) getLog(c echo.Context) error {
	q, err := request.LogQuery(c, request.DefaultLimit)
	if err != nil {
		return err
	}
	v, err := request.Log(c, s.store, q)
	return send(c, v, err)
}
