package remote

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/cutplan/cutplan/domain"
)

const (
	// maxClaims keeps a task that kills its workers from killing them all.
	maxClaims = 3
	// A task is taken from a live worker after twice its time limit plus overrun.
	overrun = time.Minute
)

var (
	errDown   = errors.New("NATS cannot be reached")
	errSilent = errors.New("no worker has answered")
)

func (p *Pool) newOffer(way lane, body []byte, s settings, progress func(domain.Totals)) *offer {
	o := &offer{
		id: rand.Text(), lane: way, body: body, settings: s, progress: progress, made: time.Now(),
		claimed: make(chan struct{}), ended: make(chan struct{}), uploads: map[string][]byte{},
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.offers[o.id] = o
	return o
}

// withdraw ends an offer. If its ticket is still queued, the worker that takes it is told to drop it.
func (p *Pool) withdraw(o *offer) {
	p.mu.Lock()
	defer p.mu.Unlock()
	delete(p.offers, o.id)
}

// issue queues an offer's ticket, unless the ticket is already in the stream.
func (p *Pool) issue(ctx context.Context, o *offer) error {
	ctx, cancel := context.WithTimeout(ctx, min(p.shortGrace, 10*p.poll))
	defer cancel()
	stream, err := p.makeStream(ctx)
	if err == nil {
		_, err = stream.GetLastMsgForSubject(ctx, o.subject())
	}
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		_, err = p.js.Publish(ctx, o.subject(), encode(ticket{o.id, p.subject}))
	}
	return err
}

// await issues an offer, and returns once it has ended or is given up. It calls claimed when a worker first takes it.
// If ctx ends, the worker gets a moment to send its best so far.
func (p *Pool) await(ctx context.Context, o *offer, grace time.Duration, claimed func()) error {
	err := p.issue(ctx, o)
	// A cluster that has lost a node takes some seconds to choose who holds the queue.
	for ; err != nil && p.conn.ConnectedClusterName() != "" && ctx.Err() == nil && time.Since(o.made) < grace; err = p.issue(ctx, o) {
		time.Sleep(p.beat)
	}
	if err != nil {
		return fmt.Errorf("%w: %w", errDown, err)
	}
	check := time.NewTicker(p.beat / 2)
	defer check.Stop()
	queued, firstClaim := time.Now(), o.claimed // when the ticket was last seen in the stream
	for {
		select {
		case <-o.ended:
			return nil
		case <-firstClaim:
			firstClaim = nil
			claimed()
		case <-ctx.Done():
			o.askToWrapUp()
			limit, cancel := context.WithTimeout(context.WithoutCancel(ctx), p.linger)
			defer cancel()
			if o.endsWithin(limit, p.shortGrace) {
				return nil
			}
			return ctx.Err()
		case <-check.C:
			s := o.contact()
			if err := p.reasonToGiveUp(o, s, queued, grace); err != nil {
				return err
			}
			// A restart of NATS empties the stream.
			if min(time.Since(s.heard), time.Since(queued)) > p.poll && p.issue(ctx, o) == nil {
				queued = time.Now()
			}
		}
	}
}

// reasonToGiveUp returns the reason to give an offer up, if there is one. A long task waits its turn for as long as workers are there.
func (p *Pool) reasonToGiveUp(o *offer, s contact, queued time.Time, grace time.Duration) error {
	switch live, _ := p.Workers(); {
	case s.claims > maxClaims:
		return fmt.Errorf("%d workers have left it unfinished", maxClaims)
	case s.claims > 0 && time.Since(s.heard) > grace:
		return fmt.Errorf("%w for %s", errSilent, grace)
	case s.claims > 0 && o.settings.Time > 0 && time.Since(s.began) > 2*o.settings.Time+overrun:
		return errors.New("its worker is long past its time")
	case s.claims > 0 || time.Since(o.made) <= grace:
		return nil
	case o.lane == short || live == 0:
		return fmt.Errorf("%w for %s", errSilent, grace)
	case time.Since(queued) > grace:
		return errDown
	case !p.takesLongTasks(grace):
		return errors.New("the workers are idle, and do not take it; may they read the queue?")
	}
	return nil
}

// endsWithin reports whether an offer ends before ctx does. It does not wait if no worker has called within the silence.
func (o *offer) endsWithin(ctx context.Context, silence time.Duration) bool {
	if time.Since(o.contact().heard) < silence {
		select {
		case <-o.ended:
		case <-ctx.Done():
		}
	}
	return isClosed(o.ended)
}
