package http

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"slices"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/jobs"
)

type runView struct {
	domain.Run
	Progress jobs.Progress `json:"progress"`
}

func (s *Server) viewRun(line domain.LineID, run domain.Run) runView {
	return runView{run, s.runner.Progress(line, run)}
}

func (s *Server) listRuns(c echo.Context) error {
	runs, next, err := list[domain.Run](s, c, "queued", "running", "done", "failed", "cancelled")
	views := make([]runView, len(runs))
	for i, run := range runs {
		views[i] = s.viewRun(request.Line(c), run)
	}
	return send(c, struct {
		Runs []runView `json:"runs"`
		Next int64     `json:"next,omitzero"`
	}{views, next}, err)
}

func (s *Server) getRun(c echo.Context) error {
	run, err := request.Get[domain.Run](c, s.store)
	return send(c, s.viewRun(request.Line(c), run), err)
}

func (s *Server) requestRun(c echo.Context) error {
	q := request.QueryOf(c)
	wait := q.Flag("wait")
	asked, err := decode[struct {
		Mode      domain.Mode     `json:"mode" validate:"omitempty,oneof=repair full"`
		TimeLimit domain.Duration `json:"time_limit"`
	}](s, c)
	if err := cmp.Or(err, q.Err()); err != nil {
		return err
	}
	var id domain.RunID
	queued, err := s.record(c, change{
		decide: func(state *domain.State) (events []domain.Event, err error) {
			events, id, err = state.RequestRun(cmp.Or(asked.Mode, domain.Repair), asked.TimeLimit)
			return events, err
		},
		reply: func(state *domain.State, _ []domain.Row) reply {
			runs := state.Runs()
			run := runs[slices.IndexFunc(runs, func(r domain.Run) bool { return r.ID == id })]
			return replyWith(http.StatusAccepted, request.APIPath(request.Line(c), "runs", string(id)), runView{Run: run})
		},
	})
	if err != nil {
		return err
	}
	if !wait {
		return queued.send(c)
	}
	var run domain.Run
	if err := json.Unmarshal(queued.Body, &run); err != nil {
		return err
	}
	c.Response().Header().Set(echo.HeaderLocation, queued.Location)
	err = s.holdOpen(c, func(ctx context.Context) (err error) {
		run, err = s.runner.Wait(ctx, request.Line(c), run.ID)
		return err
	})
	return send(c, s.viewRun(request.Line(c), run), err)
}

func (s *Server) cancelRun(c echo.Context) error {
	return s.write(c, change{
		decide: func(state *domain.State) ([]domain.Event, error) {
			return state.EndRun(request.Param[domain.RunID](c, "id"), domain.RunCancelled, "")
		},
		reply: func(_ *domain.State, rows []domain.Row) reply {
			return replyWith(http.StatusOK, "", s.viewRun(request.Line(c), rowOf[domain.Run](rows)))
		},
	})
}
