package eventstore

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/cutplan/cutplan/domain"
)

// A prepared write is tried freeTries times while other writes to its line go on, and after that
// with them held up. It can still fail then, if another process writes first.
const freeTries, maxTries = 2, 8

var errStale = domain.Errorf(domain.Conflict, "the line kept changing while a write was prepared")

// encoded is an event as it is stored, and as a replay will read it. The live state is given the decoded event, so that it cannot differ from a replay.
type encoded struct {
	name    string
	schema  int
	data    []byte
	text    string // the same, as SQLite takes it
	decoded domain.Event
}

func encode(events []domain.Event, err error) ([]encoded, error) {
	list := make([]encoded, len(events))
	for i := 0; i < len(list) && err == nil; i++ {
		e := &list[i]
		e.name, e.schema = domain.TypeOf(events[i]), 1
		if later, ok := events[i].(interface{ Schema() int }); ok {
			e.schema = later.Schema()
		}
		e.decoded, _ = domain.NewEvent(e.name)
		if e.data, err = json.Marshal(events[i]); err == nil {
			e.text, err = string(e.data), decode(e.data, e.decoded)
		}
	}
	return list, err
}

func (w *write) decide(state *domain.State) ([]encoded, error) {
	switch {
	case w.Prepare == nil:
		return encode(w.Decide(state))
	case state.Revision() != w.revision:
		return nil, errStale
	}
	return w.prepared, w.refusal
}

func (s *Store) writePrepared(ctx context.Context, cmd Command) (answer []byte, err error) {
	for try := range maxTries {
		if try == freeTries {
			gate := &s.line(cmd.Line).gate
			gate.Lock()
			defer gate.Unlock()
		}
		w := &write{Command: cmd}
		err = s.Read(ctx, cmd.Line, func(state *domain.State) error {
			w.revision = state.Revision()
			return nil
		})
		if err != nil {
			break
		}
		w.prepared, w.refusal = encode(cmd.Prepare())
		if err = w.refusal; err == nil || cmd.Key != "" { // a repeated request may be refused only because it has succeeded before, and must then get its first answer
			answer, err = s.commit(ctx, w)
		}
		if !errors.Is(err, errStale) {
			break
		}
	}
	return answer, err
}
