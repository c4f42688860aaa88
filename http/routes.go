package http

import (
	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/pages"
)

func (s *Server) route() {
	auditor, terminal, planner := s.allow(domain.Auditor), s.allow(domain.Terminal), s.allow(domain.Planner)
	light, heavy, upload := s.bounded(lightWork, maxBodyBytes), s.bounded(heavyWork, maxBodyBytes), s.bounded(heavyWork, maxUploadBytes)
	const api, line = "/api/v1", "/api/v1/lines/:line"
	e := s.echo

	e.GET(api+"/lines", s.listLines, auditor)
	e.GET(line, s.getLine, auditor)
	e.PUT(line, s.putLine, planner)
	e.PATCH(line, s.patchLine, planner)
	e.DELETE(line, s.archiveLine, planner)
	e.POST(line+"/events/:position/undo", s.undoEvent, terminal)
	e.POST(line+"/imports", s.importFiles, planner, upload)
	e.POST(line+"/previews", s.previewFiles, planner, upload)
	e.POST(line+"/quotes", s.quote, planner, light)
	e.GET(line+"/needs", s.getNeeds, auditor, light)
	e.GET(line+"/report", s.getReport, auditor, heavy)
	e.GET(line+"/log", s.getLog, auditor, heavy)
	e.GET(line+"/search", s.search, auditor, light)
	e.POST(api+"/demo", s.loadDemo, planner, heavy)
	e.GET(api+"/tokens", s.listTokens, planner)
	e.POST(api+"/tokens", s.createToken, planner)
	e.DELETE(api+"/tokens/:name", s.revokeToken, planner)

	e.GET(line+"/orders", s.listOrders, auditor, light)
	e.POST(line+"/orders", s.placeOrder, planner)
	e.GET(line+"/orders/:id", s.getOrder, auditor, light)
	e.PATCH(line+"/orders/:id", s.changeOrder, planner)
	e.POST(line+"/orders/:id/cancel", s.cancelOrder, planner)
	e.GET(line+"/orders/:id/items", s.listItems, auditor, light)
	e.POST(line+"/orders/:id/items", s.addItems, planner)
	e.PATCH(line+"/orders/:id/items/:item", s.changeItem, planner)
	e.GET(line+"/stacks/:id", s.getStack, auditor)
	e.PUT(line+"/stacks/:id", s.reorderStack, planner)
	e.GET(line+"/pieces/:id", s.getPiece, auditor)
	e.GET(line+"/pieces/:id/story", s.getPieceStory, auditor, heavy)
	e.POST(line+"/pieces/:id/breakage", s.reportBreakage, terminal)

	e.GET(line+"/stock", s.listStock, auditor, light)
	e.POST(line+"/stock", s.receiveStock, planner)
	e.GET(line+"/stock/:id", s.getUnit, auditor)
	e.PATCH(line+"/stock/:id", s.correctStock, planner)
	e.DELETE(line+"/stock/:id", s.removeStock, planner)
	e.GET(line+"/stock/:id/story", s.getUnitStory, auditor, heavy)
	e.POST(line+"/stock/:id/defects", s.reportDefect, terminal)
	e.DELETE(line+"/stock/:id/defects/:defect", s.withdrawDefect, terminal)
	e.POST(line+"/stock/:id/pin", s.pinLayout, planner)
	e.DELETE(line+"/stock/:id/pin", s.unpinLayout, planner)
	e.POST(line+"/pins", s.pinLayouts, planner)
	e.DELETE(line+"/pins", s.unpinLayouts, planner)
	e.POST(line+"/stock/:id/start", s.startUnit, terminal)
	e.POST(line+"/stock/:id/release", s.onUnit((*domain.State).Release), planner)
	e.POST(line+"/stock/:id/finish", s.finishUnit, terminal)
	e.POST(line+"/stock/:id/scrap", s.onUnit((*domain.State).Scrap), terminal)

	e.GET(line+"/runs", s.listRuns, auditor)
	e.POST(line+"/runs", s.requestRun, planner)
	e.GET(line+"/runs/:id", s.getRun, auditor)
	e.POST(line+"/runs/:id/cancel", s.cancelRun, planner)

	e.GET(line+"/job", s.getJob, auditor, heavy)
	e.GET(line+"/plan", s.getPlan, auditor, heavy)
	e.GET(line+"/next", s.getNext, auditor)
	e.GET(line+"/forecast", s.getForecast, auditor, heavy)
	e.GET(line+"/timing", s.getTiming, auditor, heavy)
	e.GET(line+"/plans", s.listPlans, auditor)
	e.GET(line+"/plans/:a/diff/:b", s.getDiff, auditor, heavy)
	e.GET(api+"/events", s.listEvents, auditor, light)
	e.GET(api+"/events/stream", s.streamEvents, auditor)

	e.GET("/healthz", s.health)
	e.GET("/openapi.json", serveOpenAPI)
	e.GET("/metrics", s.metrics.serve, auditor)
	e.POST("/signin", s.signIn)
	e.POST("/signout", signOut)
	pages.Route(e, s.store, s.font, s.troubles, auditor, planner, light, heavy)
}
