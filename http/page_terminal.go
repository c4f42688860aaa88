package http

import (
	"net/http"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/drawing"
)

const maxComing = 4

type terminalView struct {
	drawing.Trade
	Unit    string
	Version domain.Version
	// Current is the layout on the table, or the next to go there; nil if there is no work.
	Current *drawing.Drawing
	// Others holds the other layouts that are under way.
	Others []domain.StockID
	// ToStart is the unit that can be started now, if any. Held says why the current one cannot.
	ToStart domain.StockID
	Held    string
	Coming  []drawing.Drawing
	Beyond  int // layouts behind those
	// Made holds the layouts whose pieces could have just broken.
	Made    []drawing.Drawing
	Pending string
	// Waiting holds the first reasons for which pieces have no place.
	Waiting []waiting
}

type waiting struct {
	domain.Unplaced
	Others int // for the same reason
}

const maxWaiting = 6

func waitingOf(unplaced []domain.Unplaced) (list []waiting) {
	for _, u := range unplaced {
		if i := slices.IndexFunc(list, func(w waiting) bool { return w.Reason == u.Reason && (w.Detail == u.Detail || len(list) == maxWaiting) }); i >= 0 {
			list[i].Others++
		} else if len(list) < maxWaiting {
			list = append(list, waiting{Unplaced: u})
		}
	}
	return list
}

// HasHolders reports whether a piece of the current layout goes on a rack or a pile.
func (v terminalView) HasHolders() bool {
	return slices.ContainsFunc(v.Current.Pieces, func(p drawing.Piece) bool { return p.Holder != "" })
}

func (s *Server) terminalPage(c echo.Context) error {
	p := page{Name: "terminal", Title: "Terminal", Line: lineOf(c)}
	var v terminalView
	var job domain.Job
	var shown, planned, made []domain.Layout
	err := s.read(c, func(state *domain.State) error {
		var plan domain.Plan
		job, plan = state.Answered()
		v.Waiting = waitingOf(plan.Unplaced)
		v.Trade = drawing.WordsOf(job).Trade
		p.Position, v.Unit, v.Version, v.Pending = state.Position(), job.Unit, plan.Version, state.Disturbances()
		planned, shown = slices.DeleteFunc(plan.Layouts, domain.Layout.Frozen), state.Started()
		if last, lastJob, ok := state.LastCut(); ok {
			v.Made = drawing.Of(lastJob, []domain.Layout{last})
		}
		if len(planned) > 0 {
			if _, err := state.Start(planned[0].Stock, 0); err == nil {
				v.ToStart = planned[0].Stock
			} else if len(shown) == 0 {
				v.Held = err.Error()
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	if i := slices.IndexFunc(shown, func(l domain.Layout) bool { return string(l.Stock) == c.QueryParam("stock") }); i > 0 {
		shown[0], shown[i] = shown[i], shown[0]
	}
	if made = shown; len(shown) == 0 && len(planned) > 0 {
		shown, planned = planned[:1], planned[1:]
	}
	for _, l := range made[min(1, len(made)):] {
		v.Others = append(v.Others, l.Stock)
	}
	coming := min(len(planned), maxComing)
	if drawings := drawing.Of(job, slices.Concat(shown, planned[:coming])); len(drawings) > 0 {
		v.Current, v.Coming, v.Beyond = &drawings[0], drawings[len(shown):], len(planned)-coming
		v.Made = slices.Concat(drawings[:len(made)], v.Made)
	}
	return render(c, http.StatusOK, p, v)
}
