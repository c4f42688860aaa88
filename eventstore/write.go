package eventstore

import (
	"context"
	"errors"
	"log/slog"
	"strings"
	"time"
	"unicode"

	"github.com/cutplan/cutplan/domain"
)

// Command is one write to one line.
type Command struct {
	Line         domain.LineID
	Actor, Cause string
	// Creates lets the command go to a line that does not exist yet.
	Creates bool
	// Expected, if above 0, is the revision that the line must be at.
	Expected int64
	// Key, if set, makes a repeat by the same actor get the first answer, and
	// change nothing. The repeat must have the same Fingerprint.
	Key, Fingerprint string

	// Decide returns the events to append. It holds up all other writes, so it must be quick.
	Decide func(*domain.State) ([]domain.Event, error)
	// Prepare stands in for Decide where a decision takes long. It holds up no one, and reads the line for itself.
	// It is called again if the line has changed meanwhile; the last few times, that line's other writes wait.
	Prepare func() ([]domain.Event, error)
	// Answer, if set, makes the answer from the state that the events leave,
	// and the rows that they changed.
	Answer func(*domain.State, []domain.Row) []byte
}

// keyLifetime is far longer than any client goes on retrying.
const keyLifetime = 30 * 24 * time.Hour

// Write decides a command and records it, all or nothing. Once it has returned
// with no error, the events survive a crash or a power cut.
func (s *Store) Write(ctx context.Context, cmd Command) (answer []byte, err error) {
	// Loading a long line must not happen inside the batch, where it would hold up the others.
	if !s.isLoaded(cmd.Line) {
		err := s.Read(ctx, cmd.Line, func(*domain.State) error { return nil })
		if err != nil && (domain.CodeOf(err) != domain.NotFound || !cmd.Creates) {
			return nil, err
		}
	}
	if cmd.Prepare != nil {
		return s.writePrepared(ctx, cmd)
	}
	line := s.line(cmd.Line)
	line.gate.RLock()
	defer line.gate.RUnlock()
	return s.commit(ctx, &write{Command: cmd})
}

// write is a command on its way through a batch.
type write struct {
	Command
	// prepared holds its events, if they were decided at a revision before the batch.
	prepared []encoded
	refusal  error
	revision int64
	// behind holds the rows that it left to be written after the batch, if any.
	behind *backlog
}

func (s *Store) commit(ctx context.Context, w *write) (answer []byte, err error) {
	line := s.line(w.Line)
	line.awaitReaders()
	err = s.transact(ctx, func(b *batch) (err error) {
		if w.Key == "" {
			answer, err = s.perform(b, w)
		} else {
			answer, err = s.performOnce(b, w)
		}
		return err
	})
	if w.behind != nil {
		s.writeBehind(w.Line, w.behind, err == nil)
	}
	return answer, err
}

func (s *Store) performOnce(b *batch, cmd *write) (answer []byte, err error) {
	var fingerprint string
	var refused bool
	repeat, err := first(context.Background(), b, []any{&fingerprint, &refused, &answer},
		`SELECT fingerprint, refused, answer FROM idempotency WHERE actor = ? AND key = ?`, cmd.Actor, cmd.Key)
	switch {
	case err != nil:
		return nil, err
	case repeat && fingerprint != cmd.Fingerprint:
		return nil, &domain.Error{Code: domain.Invalid, Faults: []domain.Fault{{Field: "Idempotency-Key", Message: "was used before, for another request"}}}
	case repeat && refused:
		return nil, domain.Errorf(domain.Conflict, "%s", answer)
	case repeat:
		return answer, nil
	}
	// A conflict is kept too: a late repeat must not succeed when the state has moved on.
	answer, err = s.perform(b, cmd)
	kept := string(answer)
	if refused = domain.CodeOf(err) == domain.Conflict && !errors.Is(err, errStale); refused {
		kept = err.Error()
	}
	if err == nil || refused {
		b.exec(`INSERT INTO idempotency VALUES (?, ?, ?, ?, ?, CAST(? AS BLOB))`, cmd.Actor, cmd.Key, cmd.Fingerprint, stamp(time.Now()), refused, kept)
	}
	return answer, err
}

func (s *Store) perform(b *batch, cmd *write) ([]byte, error) {
	state, err := s.lock(b, cmd.Line)
	switch {
	case err != nil:
		return nil, err
	case state.Revision() == 0 && !cmd.Creates:
		return nil, noLine(cmd.Line)
	case cmd.Expected > 0 && cmd.Expected != state.Revision():
		return nil, domain.Errorf(domain.Conflict, "line %s is at revision %d, not %d", cmd.Line, state.Revision(), cmd.Expected)
	}
	events, err := cmd.decide(state)
	if err != nil {
		return nil, err
	}
	state.Track()
	if b.record(cmd.Command, state, events); b.failure == nil {
		events, err = encode(state.Completions(), nil)
		b.fail(err)
		b.record(cmd.Command, state, events)
	}
	if b.failure != nil {
		return nil, b.failure
	}
	rows := state.Changes()
	cmd.behind = b.projectAll(cmd.Line, rows)
	if cmd.Answer == nil {
		return nil, nil
	}
	return cmd.Answer(state, rows), nil
}

// record appends events, and applies them, until the batch fails.
func (b *batch) record(cmd Command, state *domain.State, events []encoded) {
	for i := 0; i < len(events) && b.failure == nil; i++ {
		state.Apply(b.append(cmd, state.Revision()+1, events[i]))
	}
}

// lock holds a line for the rest of the batch, and brings its state up to the log.
func (s *Store) lock(b *batch, id domain.LineID) (*domain.State, error) {
	if line := b.lines[id]; line != nil && line.state != nil {
		return line.state, nil
	}
	line := s.line(id)
	if b.lines[id] == nil {
		line.Lock()
		b.lines[id] = line
	}
	if b.head == nil {
		head, err := headOf(context.Background(), b)
		if err != nil {
			return nil, err
		}
		b.head = &head
	}
	if line.state != nil && line.state.Position() == b.head.Position {
		return line.state, nil
	}
	err := line.catchUp(context.Background(), b, id)
	return line.state, err
}

// If the clock steps back by up to maxSlip, new events keep the last event's time, so that times never fall. After a larger step the
// log's time is taken to have been wrong, unless the clock now shows a year before earliestYear.
const maxSlip, earliestYear = time.Minute, 2026

func (b *batch) append(cmd Command, revision int64, event encoded) domain.Record {
	at := time.Now().Truncate(time.Microsecond).UTC()
	if last, err := time.Parse(time.RFC3339, b.head.At); err == nil && last.After(at) {
		if last.Sub(at) <= maxSlip || at.Year() < earliestYear {
			at = last
		} else {
			slog.Warn("the clock has gone back; the last events have times in the future", "position", b.head.Position, "at", b.head.At)
		}
	}
	e := Entry{
		Position: b.head.Position + 1, Line: cmd.Line, Revision: revision, Type: event.name, Schema: event.schema,
		At: stamp(at), Actor: oneLine(cmd.Actor), Cause: oneLine(cmd.Cause), Data: event.data,
	}
	e.Hash = e.hashAfter(b.head.Hash)
	b.exec(`INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
		e.Position, string(e.Line), e.Revision, e.Type, e.Schema, e.At, e.Actor, e.Cause, event.text, e.Hash)
	b.head = &e
	return domain.Record{Position: e.Position, Line: e.Line, Type: e.Type, At: at, Actor: e.Actor, Cause: e.Cause, Event: event.decoded}
}

// oneLine keeps a field from holding the newline that parts fields in the hash.
func oneLine(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}
