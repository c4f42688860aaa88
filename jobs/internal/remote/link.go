package remote

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Address says how to reach NATS. All but the URL are the names of files.
type Address struct {
	URL, Credentials, CA, Cert, Key string
}

// link is a connection that outlives any absence of NATS.
type link struct {
	timing
	conn *nats.Conn
	js   jetstream.JetStream
	log  *slog.Logger
	// complaint is the last warning that was logged, so that a lasting failure is logged only once.
	complaint atomic.Pointer[string]
}

// dial fails only for settings that can never work.
func dial(a Address, name string, t timing, log *slog.Logger) (*link, error) {
	if a.URL == "" {
		return nil, errors.New("NATS needs a URL, such as nats://127.0.0.1:4222")
	}
	l := &link{timing: t, log: log}
	connected := func(conn *nats.Conn) {
		l.complaint.Store(nil)
		log.Info("NATS is connected", "url", conn.ConnectedUrlRedacted())
	}
	lost := func(conn *nats.Conn, err error) {
		if !conn.IsClosed() {
			l.complain("NATS cannot be reached", err)
		}
	}
	options := []nats.Option{
		nats.Name(name), nats.RetryOnFailedConnect(true), nats.MaxReconnects(-1), nats.ReconnectWait(2 * t.beat), nats.IgnoreAuthErrorAbort(),
		nats.ReconnectBufSize(-1), // what cannot be sent now fails now, and is not sent late
		nats.PingInterval(t.claim), nats.ConnectHandler(connected), nats.ReconnectHandler(connected), nats.DisconnectErrHandler(lost), nats.ReconnectErrHandler(lost),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { l.complain("NATS reports an error", err) }),
	}
	if a.Credentials != "" {
		options = append(options, nats.UserCredentials(a.Credentials))
	}
	if a.CA != "" {
		options = append(options, nats.RootCAs(a.CA))
	}
	if a.Cert != "" {
		options = append(options, nats.ClientCert(a.Cert, a.Key))
	}
	var err error
	if l.conn, err = nats.Connect(a.URL, options...); err != nil {
		if bad, ok := errors.AsType[*url.Error](err); ok {
			err = fmt.Errorf("the URL cannot be read: %w", bad.Err) // without the URL, which may hold a password
		}
		return nil, fmt.Errorf("NATS: %w", err)
	}
	l.js, err = jetstream.New(l.conn)
	return l, err
}

func (l *link) complain(what string, err error) {
	complaint := fmt.Sprint(what, err)
	if last := l.complaint.Swap(&complaint); last == nil || *last != complaint {
		l.log.Warn(what, "error", err)
	}
}

// chunkSize leaves room for base 64, and for the rest of a message.
func (l *link) chunkSize() int { return int(min(max(l.conn.MaxPayload(), 4<<10)/2, 512<<10)) }

// replicas lets a cluster lose one node. The queue is in memory, since the server's log is the real one.
const replicas = 3

// makeStream makes the queue, unless it is there.
func (l *link) makeStream(ctx context.Context) (jetstream.Stream, error) {
	config := jetstream.StreamConfig{
		Name: streamName, Subjects: []string{ticketSubjects + ">"}, Retention: jetstream.WorkQueuePolicy, Storage: jetstream.MemoryStorage,
		MaxAge: 24 * time.Hour, MaxBytes: 16 << 20, Replicas: 1,
	}
	stream, err := l.js.Stream(ctx, streamName)
	switch {
	case errors.Is(err, jetstream.ErrStreamNotFound):
		stream, err = l.js.CreateStream(ctx, config)
	case errors.Is(err, nats.ErrNoResponders):
		err = jetstream.ErrJetStreamNotEnabled
	}
	// A cluster of too few nodes refuses more replicas. Each later call asks again, in case it has grown.
	if config.Replicas = replicas; err == nil && l.conn.ConnectedClusterName() != "" && stream.CachedInfo().Config.Replicas < replicas {
		if _, err := l.js.UpdateStream(ctx, config); err != nil {
			l.complain("the queue is on one node of NATS alone", err)
		}
	}
	return stream, err
}

// pause sleeps for d, and reports false if ctx ends first.
func pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}
