package pages

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"
)

// Wanted reports whether a browser is asking for something to show. Some programs accept HTML from
// the API too, but only a browser that follows a link sends Upgrade-Insecure-Requests.
func Wanted(c echo.Context) bool {
	r := c.Request()
	isForPeople := !strings.HasPrefix(r.URL.Path, "/api/") || r.Header.Get("Upgrade-Insecure-Requests") == "1"
	return isForPeople && strings.Contains(r.Header.Get(echo.HeaderAccept), echo.MIMETextHTML)
}

// ShowError shows what went wrong or, if a token is needed, sends the browser to sign in.
func ShowError(c echo.Context, status int, detail string) error {
	title := "That cannot be done"
	switch status {
	case http.StatusUnauthorized:
		return c.Redirect(http.StatusSeeOther, "/signin?next="+url.QueryEscape(c.Request().URL.RequestURI()))
	case http.StatusNotFound:
		title = "Not found"
	}
	return render(c, status, newPage(c, "problem", title), detail)
}
