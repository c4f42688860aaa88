package pages

import (
	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/formats"
)

type site struct {
	store *eventstore.Store
	font  formats.Font
}

// Route adds the pages to e. The middleware admits those who may read, and those who may plan.
func Route(e *echo.Echo, store *eventstore.Store, font formats.Font, auditor, planner echo.MiddlewareFunc) {
	const line = "/lines/:line"
	s := &site{store, font}

	e.GET("/", s.linesPage, auditor)
	e.GET("/tokens", s.tokensPage, planner)
	e.GET(line, s.planPage, auditor)
	e.GET(line+"/layouts/:id", s.layoutPage, auditor)
	e.GET(line+"/forecast", s.forecastPage, auditor)
	e.GET(line+"/runs/:id", s.runPage, auditor)
	e.GET(line+"/orders", s.ordersPage, auditor)
	e.GET(line+"/orders/:id", s.orderPage, auditor)
	e.GET(line+"/stock", s.stockPage, auditor)
	e.GET(line+"/enter/:what", s.entryPage, planner)
	e.GET(line+"/report", s.reportPage, auditor)
	e.GET(line+"/log", s.logPage, auditor)
	e.GET(line+"/search", s.searchPage, auditor)
	e.GET(line+"/settings", s.settingsPage, auditor)
	e.GET(line+"/terminal", s.terminalPage, auditor)
	e.GET(line+"/history", s.historyPage, auditor)
	e.GET("/signin", signInPage)
	e.GET("/static/:name", serveStatic)
}
