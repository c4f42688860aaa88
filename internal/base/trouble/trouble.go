// Package trouble keeps what is failing in the background, where no request would show it.
package trouble

import (
	"cmp"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"time"
)

// Task is something that a server keeps doing. Line is empty if it is for all lines.
type Task struct{ Name, Line string }

// Notice is how a task stands. Its cause is empty while it works.
type Notice struct {
	Task
	Cause string
	Since time.Time
}

// Board is safe for concurrent use. A nil one has no notices.
type Board struct {
	mu      sync.Mutex
	log     *slog.Logger
	notices map[Task]Notice
}

// NewBoard returns one that also logs each change.
func NewBoard(log *slog.Logger) *Board { return &Board{log: log, notices: map[Task]Notice{}} }

// Report notes how a task's latest attempt ended.
func (b *Board) Report(t Task, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	was, now := b.notices[t], Notice{Task: t}
	if err != nil {
		now.Cause, now.Since = err.Error(), cmp.Or(was.Since, time.Now())
	}
	if b.notices[t] = now; err != nil && was.Cause != now.Cause {
		b.log.Error(t.Name+" is failing", "line", t.Line, "error", err)
	} else if err == nil && was.Cause != "" {
		b.log.Info(t.Name+" works again", "line", t.Line)
	}
}

// Notices returns those of all the tasks that have reported, by name and line.
func (b *Board) Notices() []Notice {
	if b == nil {
		return nil
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.SortedFunc(maps.Values(b.notices), func(x, y Notice) int { return cmp.Or(cmp.Compare(x.Name, y.Name), cmp.Compare(x.Line, y.Line)) })
}
