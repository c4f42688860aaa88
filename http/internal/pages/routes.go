package pages

import (
	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/base/trouble"
)

type site struct {
	store    *eventstore.Store
	font     formats.Font
	troubles *trouble.Board
}

// Route adds the pages to e. Of the middleware, auditor and planner demand those roles, and light and heavy bound the work done at once.
func Route(e *echo.Echo, store *eventstore.Store, font formats.Font, troubles *trouble.Board, auditor, planner, light, heavy echo.MiddlewareFunc) {
	const line = "/lines/:line"
	s := &site{store, font, troubles}

	e.GET("/", s.linesPage, auditor, light)
	e.GET("/tokens", s.tokensPage, planner)
	e.GET(line, s.planPage, auditor, heavy)
	e.GET(line+"/layouts/:id", s.layoutPage, auditor, heavy)
	e.GET(line+"/forecast", s.forecastPage, auditor, heavy)
	e.GET(line+"/runs/:id", s.runPage, auditor)
	e.GET(line+"/orders", s.ordersPage, auditor, light)
	e.GET(line+"/orders/:id", s.orderPage, auditor, light)
	e.GET(line+"/stock", s.stockPage, auditor, light)
	e.GET(line+"/enter/:what", s.entryPage, planner)
	e.GET(line+"/report", s.reportPage, auditor, heavy)
	e.GET(line+"/log", s.logPage, auditor, light)
	e.GET(line+"/search", s.searchPage, auditor, light)
	e.GET(line+"/settings", s.settingsPage, auditor)
	e.GET(line+"/label", s.labelPage, auditor, heavy)
	e.GET(line+"/terminal", s.terminalPage, auditor)
	e.GET(line+"/history", s.historyPage, auditor, heavy)
	e.GET("/signin", signInPage)
	e.GET("/static/:name", serveStatic)
}
