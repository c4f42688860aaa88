package http

import (
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/http/internal/pages"
)

const maxFormBytes = 4 << 10

func (s *Server) signIn(c echo.Context) error {
	r := c.Request()
	r.Body = http.MaxBytesReader(c.Response(), r.Body, maxFormBytes)
	secret, next := strings.TrimSpace(r.PostFormValue("token")), r.PostFormValue("next")
	if _, err := s.authenticate(c, secret); err != nil {
		p := problemOf(err)
		return pages.ShowSignIn(c, p.Status, next, p.Detail)
	}
	setCookie(c, secret, int(cookieLife.Seconds()))
	if !strings.HasPrefix(next, "/lines/") && next != "/tokens" { // never to another site
		next = "/"
	}
	return c.Redirect(http.StatusSeeOther, next)
}

func signOut(c echo.Context) error {
	setCookie(c, "", -1)
	return c.Redirect(http.StatusSeeOther, "/signin")
}

func setCookie(c echo.Context, secret string, seconds int) {
	c.SetCookie(&http.Cookie{
		Name: cookieName, Value: secret, Path: "/", MaxAge: seconds,
		HttpOnly: true, SameSite: http.SameSiteStrictMode, Secure: c.Scheme() == "https",
	})
}
