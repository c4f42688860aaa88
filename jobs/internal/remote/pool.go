package remote

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"log/slog"
	"maps"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner"
)

const (
	// maxShort is the most time that a task in the short lane has, unless it is a repair.
	maxShort = time.Second
	// maxExtras bounds the extra copies of one task. Each further copy gains less.
	maxExtras = 7
)

// Pool is the workers, as a server sees them.
type Pool struct {
	*link
	subject string
	began   time.Time
	local   chan struct{} // a semaphore for the long tasks that the server solves itself

	mu      sync.Mutex
	workers map[string]sighting
	offers  map[string]*offer
}

type sighting struct {
	at   time.Time
	busy bool
	// idleSince is when the worker was last seen busy with a long task, or else first seen.
	idleSince time.Time
}

// Connect returns at once, whether or not NATS is up. Local is the most long tasks that the server solves itself at a time.
func Connect(a Address, local int, log *slog.Logger) (*Pool, error) {
	return connect(a, local, usualTiming, log)
}

func connect(a Address, local int, t timing, log *slog.Logger) (*Pool, error) {
	l, err := dial(a, "cutplan serve", t, log)
	if err != nil {
		return nil, err
	}
	p := &Pool{
		link: l, subject: serverSubjects + rand.Text(), began: time.Now(), local: make(chan struct{}, local),
		workers: map[string]sighting{}, offers: map[string]*offer{},
	}
	_, err = l.conn.Subscribe(p.subject, p.serve)
	_, also := l.conn.Subscribe(presenceSubject, p.sight)
	if err := cmp.Or(err, also); err != nil {
		p.Close()
		return nil, err
	}
	return p, nil
}

// Close disconnects from NATS.
func (p *Pool) Close() { p.conn.Close() }

func (p *Pool) sight(msg *nats.Msg) {
	var w presence
	if json.Unmarshal(msg.Data, &w) != nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	s := sighting{time.Now(), w.Busy, p.workers[w.Worker].idleSince}
	if w.Busy || s.idleSince.IsZero() {
		s.idleSince = s.at
	}
	if p.workers[w.Worker] = s; w.Gone {
		delete(p.workers, w.Worker)
	}
}

// Workers counts the workers that have lately given a sign of life, and those of them that have no long task.
func (p *Pool) Workers() (live, idle int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	maps.DeleteFunc(p.workers, func(_ string, s sighting) bool { return time.Since(s.at) > p.longGrace })
	for _, s := range p.workers {
		if !s.busy {
			idle++
		}
	}
	return len(p.workers), idle
}

// takesLongTasks reports whether some worker seems to take long tasks. A worker that has stayed idle
// for a grace period while a ticket waits cannot be reading the queue.
func (p *Pool) takesLongTasks(grace time.Duration) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, s := range p.workers {
		if time.Since(s.idleSince) <= grace {
			return true
		}
	}
	return false
}

// available returns an error unless a worker could answer.
func (p *Pool) available(grace time.Duration) error {
	live, _ := p.Workers()
	switch {
	case !p.conn.IsConnected():
		return errDown
	case live == 0 && time.Since(p.began) > grace:
		return errSilent
	}
	return nil
}

func (p *Pool) serve(msg *nats.Msg) {
	var c call
	if json.Unmarshal(msg.Data, &c) != nil {
		return
	}
	p.mu.Lock()
	o := p.offers[c.Ticket]
	p.mu.Unlock()
	a := answer{Drop: true}
	if o != nil {
		a = o.answer(c, p.chunkSize())
	}
	_ = msg.Respond(encode(a)) // the worker calls again
}

// Replan is [planner.Replan], on the workers. If they fail, it logs why, and solves the task itself.
func (p *Pool) Replan(ctx context.Context, task planner.Task, opts planner.Options) (domain.Plan, error) {
	way, grace := long, p.longGrace
	if task.Mode == domain.Repair || 0 < opts.Time && opts.Time <= maxShort {
		way, grace = short, p.shortGrace
	}
	for {
		var plan domain.Plan
		err := p.available(grace)
		if err == nil {
			plan, err = p.delegate(ctx, task, opts, way, grace)
		}
		if err == nil {
			return plan, nil
		}
		if way == long && ctx.Err() == nil {
			if !p.awaitRoom(ctx, errors.Is(err, errDown) || errors.Is(err, errSilent)) {
				continue
			}
			defer func() { <-p.local }()
		}
		if ctx.Err() == nil {
			p.log.Warn("solving locally", "line", task.Line.ID, "mode", task.Mode, "reason", err)
		}
		return planner.Replan(ctx, task, opts)
	}
}

// awaitRoom waits until the server may solve one more long task itself. It reports
// false if ctx ends first or, with retry, if the workers come back.
func (p *Pool) awaitRoom(ctx context.Context, retry bool) bool {
	for {
		select {
		case p.local <- struct{}{}:
			return true
		case <-ctx.Done():
			return false
		case <-time.After(p.beat):
			if retry && p.available(0) == nil {
				return false
			}
		}
	}
}

// delegate returns the best of the plans that workers make for a task.
func (p *Pool) delegate(ctx context.Context, task planner.Task, opts planner.Options, way lane, grace time.Duration) (domain.Plan, error) {
	body, err := pack(task)
	if err != nil || ctx.Err() != nil {
		return domain.Plan{}, cmp.Or(err, ctx.Err())
	}
	first := p.newOffer(way, body, settings{Time: opts.Time, Work: opts.Work, Seed: opts.Seed}, opts.Progress)
	offers := []*offer{first}
	defer func() {
		for _, o := range offers {
			p.withdraw(o)
		}
	}()
	err = p.await(ctx, first, grace, func() {
		if way == long {
			offers = append(offers, p.offerExtras(ctx, first)...)
		}
	})
	if err != nil {
		return domain.Plan{}, err
	}
	plan, err := first.plan(task)
	if err != nil {
		return plan, err
	}
	limit, cancel := context.WithTimeout(ctx, p.linger)
	defer cancel()
	for _, o := range offers[1:] {
		if o.endsWithin(limit, p.shortGrace) {
			other, err := o.plan(task)
			if err != nil {
				p.log.Warn("an extra plan is left out", "line", task.Line.ID, "reason", err)
			} else if planner.Better(task, other, plan) {
				plan = other
			}
		}
	}
	return plan, nil
}

// offerExtras offers a copy of a task for each idle worker. Every second copy searches from nothing, and not from the old plan.
func (p *Pool) offerExtras(ctx context.Context, first *offer) (extras []*offer) {
	live, idle := p.Workers()
	for n := 1; n <= min(idle, live-1, maxExtras); n++ {
		s := first.settings
		s.Seed, s.Afresh = s.Seed+uint64(n)<<32, n%2 == 1
		o := p.newOffer(extra, first.body, s, nil)
		if extras = append(extras, o); p.issue(ctx, o) != nil {
			break
		}
	}
	return extras
}
