// Package request reads what a request says, and gets from the store what it asks for.
// It holds only what both the API and the pages need, and writes nothing.
package request

import (
	"net/url"
	"regexp"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
)

// TokenKey is where a request's context holds its token, once it is admitted.
const TokenKey = "token"

// Local is the token of whoever is at the server's machine, while the database has none.
var Local = domain.Token{Name: "http:local", Role: domain.Planner}

// Token returns the token with which a request was admitted, or the zero one.
func Token(c echo.Context) domain.Token {
	token, _ := c.Get(TokenKey).(domain.Token)
	return token
}

// Param returns a parameter of the path, unescaped.
func Param[ID ~string](c echo.Context, name string) ID {
	value, _ := url.PathUnescape(c.Param(name)) // the server has refused bad escapes
	return ID(value)
}

// Line returns the line in the path.
func Line(c echo.Context) domain.LineID { return Param[domain.LineID](c, "line") }

// Unit returns the stock unit in the path.
func Unit(c echo.Context) domain.StockID { return Param[domain.StockID](c, "id") }

// APIPath returns the API's path to something on a line.
func APIPath(line domain.LineID, segments ...string) string {
	path := []string{"/api/v1/lines", url.PathEscape(string(line))}
	for _, segment := range segments {
		path = append(path, url.PathEscape(segment))
	}
	return strings.Join(path, "/")
}

var terminalID = regexp.MustCompile(`^\w{1,32}$`)

// AtTerminal returns the words that end the cause of an event, if a terminal gave its id. By them, terminals that share a token tell their own events apart.
func AtTerminal(id string) string {
	if !terminalID.MatchString(id) {
		return ""
	}
	return " at terminal " + id
}

// Invalid returns the error for one wrong field or parameter.
func Invalid(field, format string, args ...any) error {
	var f domain.Faults
	f.Addf(field, format, args...)
	return f.Err()
}
