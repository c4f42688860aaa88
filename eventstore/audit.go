package eventstore

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/cutplan/cutplan/domain"
)

// Audited is a log that an audit found whole.
type Audited struct {
	Events int64
	Lines  int
	// Head is the hash of the last event, which vouches for all of them.
	Head string
}

// Audit checks the chain of hashes, replays every line with inspect after each
// event, and compares what is stored with the result. If earlier is set, some
// event must have that hash. A [Fault] names the first bad position.
func (s *Store) Audit(ctx context.Context, earlier string, inspect func(domain.Record, *domain.State) error) (a Audited, err error) {
	err = s.readers.view(ctx, func(v *view) error {
		var lines []domain.LineID
		var findings []error
		var anchored bool
		a, lines, anchored, err = checkChain(ctx, v, earlier)
		if findings = append(findings, err); err == nil && !anchored {
			findings = append(findings, fmt.Errorf("no event has the hash %s: the log has been shortened or rewritten since that was its head", earlier))
		}
		for _, line := range lines {
			c, err := compare(ctx, v, line, inspect)
			if err == nil {
				err = c.finding()
			}
			findings = append(findings, err)
		}
		return firstOf(append(findings, checkStrays(ctx, v)))
	})
	return a, s.explain(err)
}

func checkChain(ctx context.Context, v *view, earlier string) (a Audited, lines []domain.LineID, anchored bool, err error) {
	revisions := map[domain.LineID]int64{}
	anchored = earlier == ""
	err = each(ctx, v, func(rows *sql.Rows) (bool, error) {
		e, err := scanEntry(rows)
		switch {
		case err != nil:
			return false, err
		case e.Position != a.Events+1:
			return false, &Fault{a.Events + 1, "the event is missing"}
		case e.Hash != e.hashAfter(a.Head):
			return false, &Fault{e.Position, "the event does not match its hash"}
		case e.Revision != revisions[e.Line]+1:
			return false, &Fault{e.Position, fmt.Sprintf("revision %d of line %s follows %d", e.Revision, e.Line, revisions[e.Line])}
		}
		a.Events, a.Head, revisions[e.Line] = e.Position, e.Hash, e.Revision
		anchored = anchored || e.Hash == earlier
		return true, nil
	}, `SELECT `+entryColumns+` FROM events ORDER BY position`)
	a.Lines = len(revisions)
	return a, slices.Sorted(maps.Keys(revisions)), anchored, err
}

func checkStrays(ctx context.Context, v *view) error {
	var line string
	found, err := first(ctx, v, []any{&line}, `SELECT line FROM projections p WHERE kind = 'line' AND NOT EXISTS (SELECT 1 FROM events WHERE line = p.line)`)
	if found && err == nil {
		err = fmt.Errorf("the projections hold a line %s, of which the log has no event", line)
	}
	return err
}

// finding describes the first stored row or snapshot that differs from the replay.
func (c *comparison) finding() error {
	for _, position := range slices.Sorted(maps.Keys(c.snapshots)) {
		if c.snapshots[position] {
			return fmt.Errorf("the snapshot of line %s at position %d does not follow from the log", c.line, position)
		}
	}
	maps.DeleteFunc(c.wrong, func(key rowKey, _ *domain.Row) bool { return len(c.behind) > 0 && mayLag(key.kind) })
	if len(c.wrong) == 0 {
		return nil
	}
	key := slices.MinFunc(slices.Collect(maps.Keys(c.wrong)), func(a, b rowKey) int {
		return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.rank, b.rank))
	})
	example := fmt.Sprintf("a %s that the log does not know", key.kind)
	if row := c.wrong[key]; row != nil {
		example = fmt.Sprintf("%s %s", key.kind, row.ID)
	}
	return fmt.Errorf("the projections of line %s differ from the log at position %d in %d rows, such as that of %s",
		c.line, c.state.Position(), len(c.wrong), example)
}

// firstOf returns the fault at the lowest position, or else the first error.
func firstOf(findings []error) error {
	var lowest *Fault
	for _, err := range findings {
		if f, ok := errors.AsType[*Fault](err); ok && (lowest == nil || f.Position < lowest.Position) {
			lowest = f
		}
	}
	if lowest != nil {
		return lowest
	}
	return cmp.Or(findings...)
}
