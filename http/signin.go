package http

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"
)

const maxFormBytes = 4 << 10

var signInFrame = page{Name: "signin", Title: "Sign in"}

type signInView struct{ Next, Problem string }

func redirectToSignIn(c echo.Context) error {
	return c.Redirect(http.StatusSeeOther, "/signin?next="+url.QueryEscape(c.Request().URL.RequestURI()))
}

func signInPage(c echo.Context) error {
	return render(c, http.StatusOK, signInFrame, signInView{Next: c.QueryParam("next")})
}

func (s *Server) signIn(c echo.Context) error {
	r := c.Request()
	r.Body = http.MaxBytesReader(c.Response(), r.Body, maxFormBytes)
	secret, next := strings.TrimSpace(r.PostFormValue("token")), r.PostFormValue("next")
	if _, err := s.authenticate(c, secret); err != nil {
		p := problemOf(err)
		return render(c, p.Status, signInFrame, signInView{next, p.Detail})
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
