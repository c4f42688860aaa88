package http

import (
	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/http/internal/request"
)

func (s *Server) search(c echo.Context) error {
	v, err := request.Search(c, s.store)
	return send(c, v, err)
}
