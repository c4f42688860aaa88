package http

import (
	"net/http"
	"slices"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
)

type tokenView struct {
	Name    string      `json:"name"`
	Role    domain.Role `json:"role"`
	Created time.Time   `json:"created"`
	Revoked time.Time   `json:"revoked,omitzero"`
	// Secret is given only once, when the token is made.
	Secret string `json:"secret,omitzero"`
}

func (s *Server) listTokens(c echo.Context) error {
	tokens, err := s.store.Tokens(c.Request().Context())
	views := make([]tokenView, len(tokens))
	for i, t := range tokens {
		views[i] = tokenView{Name: t.Name, Role: t.Role, Created: t.Created, Revoked: t.Revoked}
	}
	return send(c, struct {
		Tokens []tokenView `json:"tokens"`
	}{views}, err)
}

func (s *Server) createToken(c echo.Context) error {
	asked, err := decode[struct {
		Name string      `json:"name"`
		Role domain.Role `json:"role"`
	}](s, c)
	if err != nil {
		return err
	}
	if r := c.Request(); request.Token(c) == request.Local {
		if !isLoopback(r.RemoteAddr) || isForwarded(r) {
			return echo.NewHTTPError(http.StatusForbidden, "the first token can be made only on the server's own machine")
		}
		if asked.Role != domain.Planner {
			return request.Invalid("role", "must be planner for the first token, since from then on one is needed for everything")
		}
	}
	secret, err := s.store.CreateToken(c.Request().Context(), asked.Name, asked.Role)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, tokenView{Name: asked.Name, Role: asked.Role, Created: time.Now().UTC(), Secret: secret})
}

func (s *Server) revokeToken(c echo.Context) error {
	name := request.Param[string](c, "name")
	tokens, err := s.store.Tokens(c.Request().Context())
	if err != nil {
		return err
	}
	planners := slices.DeleteFunc(tokens, func(t domain.Token) bool { return t.Role != domain.Planner || !t.Revoked.IsZero() })
	if len(planners) == 1 && planners[0].Name == name {
		return domain.Errorf(domain.Conflict, "%s is the last planner's token; make another first, or nobody could", name)
	}
	if err := s.store.RevokeToken(c.Request().Context(), name); err != nil {
		return err
	}
	return c.NoContent(http.StatusNoContent)
}
