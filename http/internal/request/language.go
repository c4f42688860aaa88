package request

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/base/words"
	"github.com/cutplan/cutplan/internal/view/notation"
)

const (
	// LanguageCookie keeps the language that was chosen on a page.
	LanguageCookie = "cutplan_language"
	// languageHeader is how a page's script asks the API for words that are fit to show. Accept-Language will not do,
	// since programs send that unasked, and may depend on the English.
	languageHeader = "Cutplan-Language"
)

// Language returns the language that a request asks for: in its query, by an earlier choice, or as its browser is set.
// If the query names an unknown language, it returns the next of those, with an error.
func Language(c echo.Context) (words.Language, error) {
	c.Response().Header().Add(echo.HeaderVary, "Accept-Language, Cookie, "+languageHeader)
	chosen, _ := words.Parse(c.Request().Header.Get(languageHeader))
	if cookie, err := c.Cookie(LanguageCookie); err == nil && chosen == "" {
		chosen, _ = words.Parse(cookie.Value)
	}
	lang, err := words.Parse(c.QueryParam("lang"))
	if err != nil {
		err = Invalid("lang", "%v", err)
	}
	return cmp.Or(lang, chosen, words.Accepted(c.Request().Header.Get("Accept-Language"))), err
}

// Notation returns the way in which a request's line measures, in the request's language.
func Notation(c echo.Context, store *eventstore.Store) notation.Notation {
	lang, _ := Language(c)
	var line domain.Line
	if id := Line(c); id != "" && Token(c).Name != "" {
		line, _ = eventstore.Get[domain.Line](c.Request().Context(), store, id, string(id)) // there may be none
	}
	return notation.Notation{Language: lang, Unit: line.Unit, Bars: line.Rules.Bars}
}

// isFromPage reports whether a request to the API is made by a page's script.
func isFromPage(c echo.Context) bool { return c.Request().Header.Get(languageHeader) != "" }

// Teller returns a function that makes a message fit for whoever sent a request to the API. For a program, it changes nothing.
func Teller(c echo.Context, store *eventstore.Store) func(string) string {
	if !isFromPage(c) {
		return func(message string) string { return message }
	}
	n := Notation(c, store)
	return func(message string) string {
		if text, isWarning := strings.CutPrefix(message, "warning: "); isWarning { // scripts go by that word
			return "warning: " + Tell(n, text)
		}
		return Tell(n, message)
	}
}

// Tell makes a message fit for a page.
func Tell(n notation.Notation, message string) string {
	return n.Retell(flagAdvice.ReplaceAllString(message, ""))
}

// flagAdvice matches a message from the first clause on that names a flag of the command line.
var flagAdvice = regexp.MustCompile(`(?m); [^;\n]* --[a-z].*$|, as --[a-z-]+ says`)
