package pages

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/labstack/echo/v4"
)

func TestAnErrorIsShownAsText(t *testing.T) {
	answer := httptest.NewRecorder()
	c := echo.New().NewContext(httptest.NewRequest(http.MethodGet, "/lines/x", nil), answer)
	if err := ShowError(c, http.StatusNotFound, "there is no line <i>"); err != nil {
		t.Fatal(err)
	}
	html := answer.Body.String()
	if answer.Code != http.StatusNotFound || !strings.Contains(html, "<h1>Not found</h1>") || !strings.Contains(html, "there is no line &lt;i&gt;") {
		t.Errorf("got %d: %s", answer.Code, html)
	}
}
