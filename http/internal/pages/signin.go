package pages

import (
	"net/http"

	"github.com/labstack/echo/v4"
)

// ShowSignIn shows the form for a token, with the problem of the last try, if any.
func ShowSignIn(c echo.Context, status int, next, problem string) error {
	return render(c, status, newPage(c, "signin", "Sign in"), struct{ Next, Problem string }{next, problem})
}

func signInPage(c echo.Context) error { return ShowSignIn(c, http.StatusOK, c.QueryParam("next"), "") }
