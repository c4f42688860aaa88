package pages

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"
)

// Wanted reports whether a browser is asking for something to show.
func Wanted(c echo.Context) bool {
	r := c.Request()
	return !strings.HasPrefix(r.URL.Path, "/api/") && strings.Contains(r.Header.Get(echo.HeaderAccept), echo.MIMETextHTML)
}

// ShowError shows what went wrong or, if a token is needed, sends the browser to sign in.
func ShowError(c echo.Context, status int, title, detail string) error {
	if status == http.StatusUnauthorized {
		return c.Redirect(http.StatusSeeOther, "/signin?next="+url.QueryEscape(c.Request().URL.RequestURI()))
	}
	return render(c, status, page{Name: "problem", Title: title}, struct{ Title, Detail string }{title, detail})
}
