package remote

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"log/slog"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner"
)

// worker takes tickets from every lane.
type worker struct {
	*link
	id      string
	threads int
	replan  func(context.Context, planner.Task, planner.Options) (domain.Plan, error)

	// reads says that the worker has reached the queue of long tasks. Until then it announces itself as gone, so that no server waits for it.
	reads atomic.Bool

	mu sync.Mutex
	// idle ends when a long task comes, and is made anew when that is done.
	idle    context.Context
	endIdle context.CancelFunc
}

// Work solves tasks for any server until ctx ends, and then hands back the tasks that it holds.
func Work(ctx context.Context, a Address, threads int, log *slog.Logger) error {
	l, err := dial(a, "cutplan worker", usualTiming, log)
	if err != nil {
		return err
	}
	(&worker{link: l, threads: threads, replan: planner.Replan}).work(ctx)
	return nil
}

func (w *worker) work(ctx context.Context) {
	defer w.conn.Close() // which first sends what is buffered
	w.id = rand.Text()
	w.setBusy(ctx, false)
	var lanes sync.WaitGroup
	lanes.Go(func() { w.drain(ctx, short, func(msg jetstream.Msg) { w.take(ctx, msg) }) })
	lanes.Go(func() {
		w.drain(ctx, long, func(msg jetstream.Msg) {
			w.setBusy(ctx, true)
			defer w.setBusy(ctx, false)
			w.take(ctx, msg)
		})
	})
	lanes.Go(func() {
		for ok := true; ok; ok = pause(ctx, w.beat) {
			idle := w.idleContext()
			w.drain(idle, extra, func(msg jetstream.Msg) { w.take(idle, msg) })
		}
	})
	for ok := true; ok; ok = pause(ctx, w.beat) {
		w.announce(presence{Busy: w.idleContext().Err() != nil})
	}
	lanes.Wait()
	w.announce(presence{Gone: true})
}

func (w *worker) announce(p presence) {
	p.Worker, p.Gone = w.id, p.Gone || !w.reads.Load()
	_ = w.conn.Publish(presenceSubject, encode(p)) // another follows soon
}

func (w *worker) setBusy(ctx context.Context, busy bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if busy {
		w.endIdle()
	} else {
		w.idle, w.endIdle = context.WithCancel(ctx)
	}
	w.announce(presence{Busy: busy})
}

func (w *worker) idleContext() context.Context {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.idle
}

// drain takes tickets from a lane until ctx ends. It asks for a ticket only when the last is done, so that no ticket waits at a busy worker.
func (w *worker) drain(ctx context.Context, way lane, take func(jetstream.Msg)) {
	var consumer jetstream.Consumer
	for ctx.Err() == nil {
		limit, cancel := context.WithTimeout(ctx, w.poll)
		var msg jetstream.Msg
		var err error
		if consumer == nil {
			if consumer, err = w.makeConsumer(limit, way); way == long && err == nil {
				w.reads.Store(true)
			}
		} else {
			msg, err = consumer.Next(jetstream.FetchContext(limit))
		}
		switch cancel(); {
		case msg != nil:
			take(msg)
		case err != nil && !errors.Is(err, nats.ErrTimeout):
			if consumer = nil; ctx.Err() == nil && w.conn.IsConnected() && errors.As(err, new(jetstream.JetStreamError)) {
				w.complain("the queue cannot be read", err)
			}
			pause(ctx, w.beat)
		}
	}
}

func (w *worker) makeConsumer(ctx context.Context, way lane) (jetstream.Consumer, error) {
	stream, err := w.makeStream(ctx)
	if err != nil {
		return nil, err
	}
	return stream.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{Durable: string(way), FilterSubject: ticketSubjects + string(way) + ".*", AckWait: w.claim})
}

// take works on a ticket. If ctx ends first, the ticket goes back to the queue.
// An acknowledgement that is lost only makes another worker take the ticket, and be told to drop it.
func (w *worker) take(ctx context.Context, msg jetstream.Msg) {
	c := &claim{worker: w, id: rand.Text(), msg: msg}
	if json.Unmarshal(msg.Data(), &c.ticket) != nil || !strings.HasPrefix(c.ticket.Server, serverSubjects) {
		_ = msg.Term()
	} else if c.run(ctx); ctx.Err() != nil {
		_ = msg.Nak()
	} else {
		_ = msg.Ack()
	}
}
