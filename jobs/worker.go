package jobs

import (
	"context"

	"github.com/cutplan/cutplan/jobs/internal/remote"
)

// NATS says how to reach a NATS server that has JetStream.
type NATS struct {
	// URL may hold a user and a password, or a token. Those of a cluster are joined by commas.
	URL string
	// These name files: a user's credentials, and in PEM an authority to trust, a client certificate and its key.
	Credentials, CA, Cert, Key string
}

// UseWorkers makes [Runner.Serve], which must not yet have been called, send its runs to workers.
// It does not wait for NATS: while no worker answers, runs are solved in this process.
func (r *Runner) UseWorkers(nats NATS) (disconnect func(), err error) {
	if r.pool, err = remote.Connect(remote.Address(nats), maxFullRuns, r.config.Logger); err != nil {
		return nil, err
	}
	return r.pool.Close, nil
}

// Workers counts the workers that are answering.
func (r *Runner) Workers() int {
	if r.pool == nil {
		return 0
	}
	live, _ := r.pool.Workers()
	return live
}

// Work solves runs for any server until ctx ends. It holds no state, and outlasts any absence of NATS.
func Work(ctx context.Context, nats NATS, config Config) error {
	config = config.withDefaults()
	return remote.Work(ctx, remote.Address(nats), config.Threads, config.Logger)
}
