package domain

import (
	"encoding/json"
	"fmt"
	"time"
)

// snapshotFormat must rise with any change to the state's fields or to the fold.
// Older snapshots are then passed over, and the state comes from the log.
const snapshotFormat = 15

// snapshot points at the fields of a state that cannot be worked out from the others.
type snapshot struct {
	Format                   int
	Line                     *Line
	Revision, Position, Rank *int64
	At                       *time.Time
	Orders                   *map[OrderID]*order
	Ordered                  *map[OrderID]struct{}
	Stacks                   *map[string]*stack
	Units                    *map[StockID]*unit
	Entries                  *map[StockID]*entry
	ToStart, InClosed, Spent *int
	Plan                     *planState
	Pending                  *pending
	Runs                     *runState
	Archived                 *bool
	Waiting                  *int
	Former                   *[]formerRules
	UsedKinds                *[]Stock
	Recent                   *Recent
}

func (s *State) snapshot() *snapshot {
	return &snapshot{
		snapshotFormat, &s.line, &s.revision, &s.position, &s.rank, &s.at, &s.orders, &s.ordered, &s.stacks,
		&s.units, &s.entries, &s.toStart, &s.inClosed, &s.spent, &s.plan, &s.pending, &s.runs, &s.archived, &s.waiting, &s.former, &s.usedKinds, &s.recent,
	}
}

// Snapshot returns the whole state in a form that [Restore] reads. Equal states
// give equal bytes. It is a cache: no later version is bound to read it.
func (s *State) Snapshot() ([]byte, error) {
	return json.Marshal(s.snapshot())
}

// Restore returns the state that a snapshot was made of.
func Restore(id LineID, data []byte) (*State, error) {
	s := NewState(id)
	snap := s.snapshot()
	snap.Format = 0
	if err := json.Unmarshal(data, snap); err != nil {
		return nil, err
	}
	if snap.Format != snapshotFormat {
		return nil, fmt.Errorf("the snapshot has format %d, not %d", snap.Format, snapshotFormat)
	}
	for _, u := range s.units {
		if u.Status == StatusAvailable {
			s.available[u] = struct{}{}
		}
	}
	for _, o := range s.orders {
		if o.Open > 0 {
			s.open[o.ID] = o
		}
		for _, p := range o.Pieces {
			p.order, s.pieces[p.ID] = o, p
		}
	}
	return s, nil
}
