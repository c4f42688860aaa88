// Package webhooks posts the log's events to other programs, as Standard Webhooks describes: in order, and at least once.
package webhooks

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"time"

	standard "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/base/trouble"
)

const (
	timeout = 20 * time.Second
	// The pause after a failure doubles from firstPause up to longestPause. No event is ever given up, since later events must follow it.
	firstPause, longestPause = 250 * time.Millisecond, 30 * time.Second
	// page is how many events are posted between saves of the position, and so the most that are posted again after a kill.
	page = 50
	// settle bounds how often a busy log is searched for events that are not wanted.
	settle = 20 * time.Millisecond
)

// Hook is one receiver.
type Hook struct {
	url    string
	signer *standard.Webhook
	log    *eventstore.Follower
	client *http.Client
	task   trouble.Task
	board  *trouble.Board
}

// Signer checks a secret, which is in base64, with or without whsec_ in front.
func Signer(secret string) (*standard.Webhook, error) {
	signer, err := standard.NewWebhook(secret)
	if err != nil {
		return nil, errors.New("must be a secret in base64, such as: echo whsec_$(openssl rand -base64 32)")
	}
	return signer, nil
}

// Open returns the hook for an address. A known address goes on after the last event that it was sent. A new address gets the events from now on.
func Open(ctx context.Context, store *eventstore.Store, address string, types []string, signer *standard.Webhook, board *trouble.Board) (*Hook, error) {
	target, err := url.Parse(address)
	if err != nil || target.Host == "" || target.Scheme != "http" && target.Scheme != "https" {
		return nil, errors.New("must be an address that begins with http:// or https://")
	}
	// An address often holds a password, so only its host and its hash are stored or shown.
	sum := sha256.Sum256([]byte(address))
	h := &Hook{
		url: address, signer: signer, board: board, task: trouble.Task{Name: fmt.Sprintf("webhook %s (%.2x)", target.Host, sum)},
		client: &http.Client{Timeout: timeout, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }},
	}
	board.Report(h.task, nil)
	h.log, err = store.Resume(ctx, fmt.Sprintf("webhook %x", sum), eventstore.Interest{Types: types})
	return h, err
}

// Serve posts events until ctx ends.
func (h *Hook) Serve(ctx context.Context) {
	for ctx.Err() == nil {
		var events []eventstore.Entry
		h.retry(ctx, func() (err error) {
			events, err = h.log.Events(ctx, page)
			return err
		})
		if len(events) > 0 {
			h.deliver(ctx, events)
			continue
		}
		select {
		case <-ctx.Done():
		case <-h.log.News():
			time.Sleep(settle)
		}
	}
}

func (h *Hook) deliver(ctx context.Context, events []eventstore.Entry) {
	var delivered, saved int64
	save := func() {
		// If this fails, the events are only posted again after a restart.
		if delivered > saved && h.log.Save(context.WithoutCancel(ctx), delivered) == nil {
			saved = delivered
		}
	}
	defer save()
	for _, e := range events {
		ok := h.retry(ctx, func() error {
			err := h.post(ctx, e)
			if err != nil {
				save()
			}
			return err
		})
		if !ok {
			return
		}
		delivered = e.Position
	}
}

// retry calls try until it succeeds, and reports false if ctx ends first.
func (h *Hook) retry(ctx context.Context, try func() error) bool {
	for pause := firstPause; ; pause = min(2*pause, longestPause) {
		err := try()
		if err != nil && ctx.Err() != nil {
			return false
		}
		if h.board.Report(h.task, err); err == nil {
			return true
		}
		select {
		case <-ctx.Done():
			return false
		case <-time.After(pause):
		}
	}
}

func (h *Hook) post(ctx context.Context, e eventstore.Entry) error {
	// The id comes from the hash, since after a restore a position may stand for another event.
	id, now := fmt.Sprintf("evt_%.32s", e.Hash), time.Now()
	body, err := json.Marshal(e)
	if err != nil {
		return err
	}
	signature, err := h.signer.Sign(id, now, body)
	if err != nil {
		return err
	}
	r, err := http.NewRequestWithContext(ctx, http.MethodPost, h.url, bytes.NewReader(body))
	if err != nil {
		return err
	}
	r.Header.Set("Content-Type", "application/json")
	r.Header.Set(standard.HeaderWebhookID, id)
	r.Header.Set(standard.HeaderWebhookTimestamp, strconv.FormatInt(now.Unix(), 10))
	r.Header.Set(standard.HeaderWebhookSignature, signature)
	answer, err := h.client.Do(r)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return fmt.Errorf("event %d is not delivered: %w", e.Position, failure.Err) // without the address
	} else if err != nil {
		return err
	}
	defer answer.Body.Close()
	_, _ = io.CopyN(io.Discard, answer.Body, 64<<10) // so that the connection can be used again
	if answer.StatusCode/100 != 2 {
		return fmt.Errorf("event %d is not delivered: the receiver answers %d", e.Position, answer.StatusCode)
	}
	return nil
}
