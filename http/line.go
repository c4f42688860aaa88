package http

import (
	"cmp"
	"encoding/json"
	"net/http"
	"slices"
	"strconv"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/service/demo"
	"github.com/cutplan/cutplan/internal/view/strictjson"
)

type lineView struct {
	domain.Line
	Revision int64          `json:"revision"`
	Version  domain.Version `json:"version"`
	Archived bool           `json:"archived,omitzero"`
	// PinsLost holds the pinned layouts that a change has made impossible.
	PinsLost []domain.StockID `json:"pins_lost,omitempty"`
}

func viewLine(s *domain.State) lineView {
	return lineView{Line: s.Line(), Revision: s.Revision(), Version: s.Version(), Archived: s.Archived()}
}

func (s *Server) listLines(c echo.Context) error {
	q, ctx := request.QueryOf(c), c.Request().Context()
	after, limit := domain.LineID(q.Get("after")), q.Limit()
	archived := q.Flag("archived")
	if err := q.Err(); err != nil {
		return err
	}
	page := struct {
		Lines []domain.Line `json:"lines"`
		Next  domain.LineID `json:"next,omitzero"`
	}{Lines: []domain.Line{}}
	ids, err := request.LineIDs(ctx, s.store, archived)
	if ids = slices.DeleteFunc(ids, func(id domain.LineID) bool { return id <= after }); len(ids) > limit {
		ids, page.Next = ids[:limit], ids[limit-1]
	}
	for _, id := range ids {
		lines, _, err := eventstore.List[domain.Line](ctx, s.store, eventstore.Query{Line: id})
		if err != nil {
			return err
		}
		page.Lines = append(page.Lines, lines...)
	}
	return send(c, page, err)
}

func (s *Server) getLine(c echo.Context) error {
	var line lineView
	err := request.Read(c, s.store, func(state *domain.State) error {
		line = viewLine(state)
		c.Response().Header().Set("ETag", strconv.Quote(strconv.FormatInt(line.Revision, 10)))
		return nil
	})
	return send(c, line, err)
}

// linePatch holds the settings that a request gives. The others keep their values.
type linePatch struct {
	Process       *domain.Process    `json:"process"`
	Unit          *string            `json:"unit"`
	Rules         *domain.Rules      `json:"rules"`
	Calendar      **job.Calendar     `json:"calendar"`
	Schedule      *string            `json:"schedule" validate:"omitnil,schedule"`
	TimeLimit     *domain.Duration   `json:"time_limit"`
	LockAhead     *int               `json:"lock_ahead"`
	AutoRepair    *bool              `json:"auto_repair"`
	MaxStarted    *int               `json:"max_started"`
	HorizonDays   **int              `json:"horizon_days"`
	ChangeCost    *float64           `json:"change_cost"`
	MinSaving     *float64           `json:"min_saving"`
	MachineFormat *string            `json:"machine_format"`
	Label         *domain.LabelLines `json:"label"`
	Cutter        *domain.Cutter     `json:"cutter"`
	Mappings      **domain.Mappings  `json:"mappings"`

	// These are not settings. They are accepted so that what GET gives can be sent back in a PUT.
	ID       domain.LineID  `json:"id"`
	Revision int64          `json:"revision"`
	Version  domain.Version `json:"version"`
	Archived bool           `json:"archived"`
}

func (p linePatch) applyTo(l domain.Line) domain.Line {
	set(&l.Process, p.Process)
	set(&l.Unit, p.Unit)
	set(&l.Rules, p.Rules)
	set(&l.Calendar, p.Calendar)
	set(&l.Schedule, p.Schedule)
	set(&l.TimeLimit, p.TimeLimit)
	set(&l.LockAhead, p.LockAhead)
	set(&l.AutoRepair, p.AutoRepair)
	set(&l.MaxStarted, p.MaxStarted)
	set(&l.HorizonDays, p.HorizonDays)
	set(&l.ChangeCost, p.ChangeCost)
	set(&l.MinSaving, p.MinSaving)
	set(&l.MachineFormat, p.MachineFormat)
	set(&l.Label, p.Label)
	set(&l.Cutter, p.Cutter)
	set(&l.Mappings, p.Mappings)
	return l
}

func set[T any](field, given *T) {
	if given != nil {
		*field = *given
	}
}

func (s *Server) putLine(c echo.Context) error {
	patch, err := decode[linePatch](s, c)
	if err != nil {
		return err
	}
	if patch.ID != "" && patch.ID != request.Line(c) {
		return request.Invalid("id", "%.40q is not the line in the path", patch.ID)
	}
	status := http.StatusOK
	return s.write(c, change{
		creates: true,
		decide: func(state *domain.State) ([]domain.Event, error) {
			if state.Revision() == 0 {
				status = http.StatusCreated
			}
			return state.Define(patch.applyTo(state.Line()))
		},
		reply: func(state *domain.State, _ []domain.Row) reply { return replyWith(status, "", viewLine(state)) },
	})
}

// patchLine changes only what it is given, even within the rules and the calendar. A null brings back the default.
func (s *Server) patchLine(c echo.Context) error {
	q := request.QueryOf(c)
	isDryRun := q.Flag("dry_run")
	_, err := decode[linePatch](s, c)
	if err := cmp.Or(q.Err(), err); err != nil {
		return err
	}
	data, _ := jsonBody(c) // it has just been read
	var v lineView
	decide := func(state *domain.State) ([]domain.Event, error) {
		var patch linePatch
		v = viewLine(state)
		whole, _ := json.Marshal(v.Line) // the domain's values always marshal
		if err := strictjson.Decode(mergePatch(whole, data), &patch); err != nil {
			return nil, err
		}
		v.Line = patch.applyTo(domain.NewState(v.ID).Line())
		events, err := state.Define(v.Line)
		if err == nil {
			v.PinsLost = state.PinsLostTo(v.Rules)
		}
		return events, err
	}
	if err := request.Read(c, s.store, (*domain.State).InUse); err != nil {
		return err
	} else if isDryRun {
		err = s.try(c, decide)
		return send(c, v, err)
	}
	return s.write(c, change{decide: decide, reply: func(state *domain.State, _ []domain.Row) reply {
		v.Line, v.Revision = state.Line(), state.Revision()
		return replyWith(http.StatusOK, "", v)
	}})
}

// mergePatch applies a JSON merge patch (RFC 7396): objects are merged, a null removes, and anything else replaces.
func mergePatch(target, patch json.RawMessage) json.RawMessage {
	var fields, changes map[string]json.RawMessage
	if json.Unmarshal(patch, &changes) != nil || changes == nil {
		return patch
	}
	if json.Unmarshal(target, &fields) != nil || fields == nil {
		fields = map[string]json.RawMessage{}
	}
	for name, change := range changes {
		if fields[name] = mergePatch(fields[name], change); string(change) == "null" {
			delete(fields, name)
		}
	}
	merged, _ := json.Marshal(fields) // its parts are valid
	return merged
}

func (s *Server) archiveLine(c echo.Context) error {
	return s.write(c, change{archives: true, decide: (*domain.State).Archive, reply: replyNothing})
}

func (s *Server) loadDemo(c echo.Context) error {
	if err := demo.Load(c.Request().Context(), s.store, s.runner, request.Token(c).Name, "POST "+c.Path()); err != nil {
		return err
	}
	return c.NoContent(http.StatusNoContent)
}
