package http

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
)

const (
	cookieName = "cutplan_token"
	// cookieLife spares a terminal from signing in at every shift. Revoking its token still ends it at once.
	cookieLife = 365 * 24 * time.Hour
)

func (s *Server) isGuarded(ctx context.Context) (bool, error) {
	if s.guarded.Load() {
		return true, nil
	}
	guarded, err := s.store.Guarded(ctx)
	if guarded {
		s.guarded.Store(true)
	}
	return guarded, err
}

// CheckAddress returns an error if the server may not listen at addr.
func (s *Server) CheckAddress(ctx context.Context, addr net.Addr) error {
	guarded, err := s.isGuarded(ctx)
	if err == nil && !guarded && !isLoopback(addr.String()) {
		return fmt.Errorf("%s is open to the network, but the database has no token: "+
			"run 'cutplan token create --name NAME --role planner' first, or listen on 127.0.0.1", addr)
	}
	return err
}

func isLoopback(hostPort string) bool {
	host := (&url.URL{Host: hostPort}).Hostname()
	ip, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && ip.IsLoopback()
}

// isForwarded reports whether a request shows that it has come through a proxy. By default nginx adds no header
// to say so. But it passes on the address of a browser's page, and most versions speak HTTP/1.0, which no browser does.
func isForwarded(r *http.Request) bool {
	origin, err := url.Parse(r.Header.Get(echo.HeaderOrigin))
	fromOtherHost := err == nil && origin.Host != "" && !isLoopback(origin.Host)
	hasProxyHeader := slices.ContainsFunc([]string{"Forwarded", "Via", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto", "X-Real-Ip"},
		func(name string) bool { return r.Header.Get(name) != "" })
	return hasProxyHeader || fromOtherHost || !r.ProtoAtLeast(1, 1)
}

// refuseForeign refuses writes from another site's pages. While the database has no token, it also refuses a request
// for any host name but localhost, which another site could resolve to loopback, and one that has come through a proxy.
func (s *Server) refuseForeign(next echo.HandlerFunc) echo.HandlerFunc {
	origins := http.NewCrossOriginProtection()
	return func(c echo.Context) error {
		r := c.Request()
		if err := origins.Check(r); err != nil {
			return echo.NewHTTPError(http.StatusForbidden, "writes from the pages of another site are refused")
		}
		if (!isLoopback(r.Host) || isForwarded(r)) && !s.trustProxy && c.Path() != "/healthz" {
			if guarded, err := s.isGuarded(r.Context()); err != nil {
				return err
			} else if !guarded {
				return echo.NewHTTPError(http.StatusForbidden, "until a token exists, the server answers only as localhost, and through no proxy: "+
					"create a token or, if the proxy signs people in, serve with --trust-proxy")
			}
		}
		return next(c)
	}
}

func secureHeaders(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		h := c.Response().Header()
		h.Set(echo.HeaderContentSecurityPolicy, "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'")
		h.Set(echo.HeaderXContentTypeOptions, "nosniff")
		h.Set(echo.HeaderReferrerPolicy, "same-origin")
		h.Set(echo.HeaderCacheControl, "private, no-cache")
		return next(c)
	}
}

// allow admits the tokens whose role covers the given one.
func (s *Server) allow(role domain.Role) echo.MiddlewareFunc {
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			token, err := s.authenticate(c, secretOf(c.Request()))
			if err != nil {
				return err
			}
			if !token.Role.Covers(role) {
				return echo.NewHTTPError(http.StatusForbidden, fmt.Sprintf("this needs the role %s, but the token's is %s", role, token.Role))
			}
			if err := s.limits.admit(token.Name); err != nil {
				return err
			}
			c.Set(request.TokenKey, token)
			if err := s.refuseUnread(c); err != nil {
				return err
			}
			return next(c)
		}
	}
}

func (s *Server) authenticate(c echo.Context, secret string) (domain.Token, error) {
	ctx := c.Request().Context()
	if guarded, err := s.isGuarded(ctx); err != nil || !guarded {
		return request.Local, err
	}
	token, ok, err := s.store.Authenticate(ctx, secret)
	if ok || err != nil {
		return token, err
	}
	if err := s.limits.noteStranger(c.RealIP()); err != nil {
		return token, err
	}
	if secret == "" {
		return token, echo.NewHTTPError(http.StatusUnauthorized, "a token is needed, as Authorization: Bearer TOKEN")
	}
	return token, echo.NewHTTPError(http.StatusUnauthorized, "the token is not known, or has been revoked")
}

func secretOf(r *http.Request) string {
	if scheme, secret, _ := strings.Cut(r.Header.Get(echo.HeaderAuthorization), " "); strings.EqualFold(scheme, "Bearer") {
		return strings.TrimSpace(secret)
	}
	if cookie, err := r.Cookie(cookieName); err == nil {
		return cookie.Value
	}
	return ""
}
