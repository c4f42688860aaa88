package http

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"mime"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/http/internal/request"
)

// change is a write, as a handler describes it.
type change struct {
	// Only a change with one of these set may go to a line that does not exist, or is archived.
	creates, archives bool
	decide            func(*domain.State) ([]domain.Event, error)
	// prepare stands in for decide, as in [eventstore.Command].
	prepare func() ([]domain.Event, error)
	reply   func(*domain.State, []domain.Row) reply
}

// reply is the whole answer to a write. It is stored with an idempotency key, for a repeat to get.
type reply struct {
	Status   int             `json:"status"`
	Location string          `json:"location,omitzero"`
	Body     json.RawMessage `json:"body,omitempty"`
}

func replyWith[T any](status int, location string, value T) reply {
	data, _ := json.Marshal(value) // the domain's values always marshal
	return reply{status, location, data}
}

// rowOf returns the first changed row of a type.
func rowOf[T domain.RowValue](rows []domain.Row) (value T) {
	if all := rowsOf[T](rows); len(all) > 0 {
		return all[0]
	}
	return value
}

// rowsOf returns the changed rows of a type, in the order in which they came to be.
func rowsOf[T domain.RowValue](rows []domain.Row) []T {
	slices.SortFunc(rows, func(a, b domain.Row) int { return int(a.Rank - b.Rank) })
	values := []T{}
	for _, row := range rows {
		if value, ok := row.Value.(T); ok {
			values = append(values, value)
		}
	}
	return values
}

// replyRow answers with the first changed row of a type.
func replyRow[T domain.RowValue](_ *domain.State, rows []domain.Row) reply {
	return replyWith(http.StatusOK, "", rowOf[T](rows))
}

func replyNothing(*domain.State, []domain.Row) reply { return reply{Status: http.StatusNoContent} }

func (s *Server) write(c echo.Context, ch change) error {
	r, err := s.record(c, ch)
	if err != nil {
		return err
	}
	return r.send(c)
}

func (s *Server) record(c echo.Context, ch change) (r reply, err error) {
	req := c.Request()
	cmd := eventstore.Command{
		Line: request.Line(c), Actor: request.Token(c).Name, Cause: req.Method + " " + req.URL.EscapedPath() + request.AtTerminal(req.Header.Get("Cutplan-Terminal")),
		Creates: ch.creates, Key: req.Header.Get("Idempotency-Key"), Prepare: ch.prepare,
		Decide: func(state *domain.State) ([]domain.Event, error) {
			if err := state.InUse(); err != nil && !ch.creates && !ch.archives {
				return nil, err
			}
			if req.Method == http.MethodPut && matches(req.Header.Get("If-None-Match"), state.Revision()) {
				return nil, echo.NewHTTPError(http.StatusPreconditionFailed, fmt.Sprintf("line %s exists, at revision %d", request.Line(c), state.Revision()))
			}
			return ch.decide(state)
		},
		Answer: func(state *domain.State, rows []domain.Row) (answer []byte) {
			if r = ch.reply(state, rows); req.Header.Get("Idempotency-Key") != "" {
				answer, _ = json.Marshal(r)
			}
			return answer
		},
	}
	data, err := body(c)
	if err != nil {
		return r, err
	}
	if tag := req.Header.Get("If-Match"); tag != "" && tag != "*" {
		if cmd.Expected, err = strconv.ParseInt(strings.Trim(tag, `"`), 10, 64); err != nil || cmd.Expected < 1 {
			return r, request.Invalid("If-Match", "%.40q is not the ETag of a line", tag)
		}
	}
	if len(cmd.Key) > maxKeyBytes {
		return r, request.Invalid("Idempotency-Key", "is longer than %d bytes", maxKeyBytes)
	}
	if cmd.Key != "" {
		params := req.URL.Query()
		if _, form, _ := mime.ParseMediaType(req.Header.Get(echo.HeaderContentType)); form["boundary"] != "" { // the boundary is random, so it must not count
			data = bytes.ReplaceAll(data, []byte("--"+form["boundary"]), []byte("--"))
		}
		params.Del("wait") // it changes only how the same run is answered
		sum := sha256.Sum256(fmt.Appendf(nil, "%s %q %q %x", req.Method, req.URL.Path, params.Encode(), sha256.Sum256(data)))
		cmd.Fingerprint = hex.EncodeToString(sum[:])
	}
	answer, err := s.store.Write(req.Context(), cmd)
	if err == nil && r.Status == 0 { // the stored answer to a repeated request
		err = json.Unmarshal(answer, &r)
	}
	return r, err
}

// matches reports whether a list of ETags, or *, names a line's revision.
func matches(tags string, revision int64) bool {
	return revision > 0 && (strings.TrimSpace(tags) == "*" || strings.Contains(tags, strconv.Quote(strconv.FormatInt(revision, 10))))
}

// try decides a change, and records nothing. The line need not exist.
func (s *Server) try(c echo.Context, decide func(*domain.State) ([]domain.Event, error)) (refusal error) {
	attempt := func(state *domain.State) error {
		_, refusal = decide(state)
		return nil
	}
	err := request.Read(c, s.store, attempt)
	if domain.CodeOf(err) == domain.NotFound {
		err = attempt(domain.NewState(request.Line(c)))
	}
	return cmp.Or(err, refusal)
}

func (r reply) send(c echo.Context) error {
	if r.Location != "" {
		c.Response().Header().Set(echo.HeaderLocation, r.Location)
	}
	if r.Body == nil {
		return c.NoContent(r.Status)
	}
	return c.JSONBlob(r.Status, append(r.Body, '\n'))
}
