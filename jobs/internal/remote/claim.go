package remote

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner"
)

var errDropped = errors.New("the server no longer wants it")

// claim is a task, as the worker that has taken its ticket sees it.
type claim struct {
	*worker
	id     string
	msg    jetstream.Msg
	ticket ticket
	best   atomic.Pointer[domain.Totals]
}

func (c *claim) run(ctx context.Context) {
	started := time.Now()
	body, s, err := c.fetch(ctx)
	if err != nil {
		return
	}
	ctx, drop := context.WithCancelCause(ctx)
	solving, wrapUp := context.WithCancel(ctx)
	var beating sync.WaitGroup
	defer beating.Wait()
	defer drop(nil)
	beating.Go(func() { drop(c.keepAlive(ctx, wrapUp)) })

	if s.Time > 0 {
		s.Time = max(s.Time-time.Since(started), time.Millisecond)
	}
	line, result, err := c.solve(solving, body, s)
	switch {
	case ctx.Err() != nil:
		err = context.Cause(ctx)
	case err != nil:
		_, _ = c.call(ctx, call{Operation: fail, Error: fmt.Sprintf("%.300s", err)}) // if this is lost, the server notices the silence
	default:
		err = c.deliver(ctx, result)
	}
	if log := c.log.With("line", line, "seed", s.Seed, "took", time.Since(started).Round(time.Millisecond)); err != nil {
		log.Warn("task left unfinished", "reason", err)
	} else {
		log.Info("task solved")
	}
}

func (c *claim) fetch(ctx context.Context) (body []byte, s settings, err error) {
	for a := (answer{}); !a.Chunk.Last; {
		if a, err = c.call(ctx, call{Operation: fetch, Chunk: chunk{Offset: len(body)}}); err != nil {
			return nil, s, err
		}
		if body, s = append(body, a.Chunk.Data...), a.Settings; len(body) > maxBody {
			return nil, s, errors.New("the task is too large")
		}
	}
	return body, s, nil
}

// keepAlive keeps NATS from giving the ticket to another worker, and reports progress, until there is a reason to stop.
func (c *claim) keepAlive(ctx context.Context, wrapUp func()) error {
	for pause(ctx, c.beat) {
		a, err := c.call(ctx, call{Operation: beat, Best: c.best.Swap(nil)})
		if err != nil {
			return err
		}
		if a.WrapUp {
			wrapUp()
		}
	}
	return nil
}

func (c *claim) solve(ctx context.Context, body []byte, s settings) (line domain.LineID, result []byte, err error) {
	defer func() {
		if r := recover(); r != nil {
			c.log.Error("a task panicked", "line", line, "panic", r, "stack", string(debug.Stack()))
			err = fmt.Errorf("the planner panicked: %v", r)
		}
	}()
	task, err := unpack[planner.Task](body)
	if err == nil {
		line, err = task.Line.ID, task.Job.Validate()
	}
	if err != nil {
		return line, nil, fmt.Errorf("the task cannot be read; is the worker older than the server? %w", err)
	}
	task.Afresh = s.Afresh
	plan, err := c.replan(ctx, task, planner.Options{
		Time: s.Time, Work: s.Work, Seed: s.Seed, Threads: c.threads, Progress: func(t domain.Totals) { c.best.Store(&t) },
	})
	if err == nil {
		result, err = pack(plan)
	}
	return line, result, err
}

func (c *claim) deliver(ctx context.Context, result []byte) error {
	for next := (chunk{}); !next.Last; {
		next = chunkOf(result, next.Offset+len(next.Data), c.chunkSize())
		if _, err := c.call(ctx, call{Operation: deliver, Chunk: next}); err != nil {
			return err
		}
	}
	return nil
}

// call repeats a request until the server answers, or has been silent for the grace period. Before the work
// has begun it gives up at once, since a server that comes back queues its tickets again.
func (c *claim) call(ctx context.Context, request call) (a answer, err error) {
	request.Ticket, request.Claim = c.ticket.ID, c.id
	for began := time.Now(); ; pause(ctx, c.beat) {
		_ = c.msg.InProgress() // if this is lost, another worker does the same work, and no harm is done
		limit, cancel := context.WithTimeout(ctx, min(c.claim/2, 10*c.poll))
		reply, err := c.conn.RequestWithContext(limit, c.ticket.Server, encode(request))
		switch cancel(); {
		case err == nil:
			if err := json.Unmarshal(reply.Data, &a); err != nil || a.Drop {
				return a, errors.Join(err, errDropped)
			}
			return a, nil
		case ctx.Err() != nil, time.Since(began) > c.longGrace, request.Operation == fetch && errors.Is(err, nats.ErrNoResponders):
			return a, err
		}
	}
}
