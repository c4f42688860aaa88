package main

import (
	"cmp"
	"io"
	"log/slog"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/jobs"
)

// spareThreads lets requests be answered while runs use every core. The system switches
// between threads far sooner than Go interrupts a busy goroutine.
const spareThreads = 4

// serviceFlags are those that a server and a worker share.
type serviceFlags struct {
	nats      jobs.NATS
	threads   int
	logFormat string
	logLevel  slog.Level
}

func (f *serviceFlags) add(cmd *cobra.Command, natsUsage string) {
	cmd.Annotations = map[string]string{fromEnvironment: "all"}
	flags := cmd.Flags()
	flags.IntVar(&f.threads, "threads", 0, "cores that a run uses (default all)")
	flags.StringVar(&f.logFormat, "log-format", "text", "text or json")
	flags.TextVar(&f.logLevel, "log-level", slog.LevelInfo, "the least `LEVEL` to log: debug, which shows every request, info, warn or error")
	flags.StringVar(&f.nats.URL, "nats", "", natsUsage)
	flags.StringVar(&f.nats.Credentials, "nats-creds", "", "a NATS user's credentials `FILE`")
	flags.StringVar(&f.nats.CA, "nats-ca", "", "trust the authority in this PEM `FILE` for NATS")
	flags.StringVar(&f.nats.Cert, "nats-cert", "", "a client certificate for NATS, in a PEM `FILE`")
	flags.StringVar(&f.nats.Key, "nats-key", "", "that certificate's key, in a PEM `FILE`")
}

// setUp checks the flags, and sets the process's log and threads.
func (f *serviceFlags) setUp(w io.Writer) (config jobs.Config, err error) {
	options := &slog.HandlerOptions{Level: f.logLevel}
	switch {
	case f.threads < 0 || f.threads > maxThreads:
		return config, usagef("--threads must be from 1 to %d", maxThreads)
	case (f.nats.Cert == "") != (f.nats.Key == ""):
		return config, usagef("--nats-cert and --nats-key go together")
	case f.nats.URL == "" && f.nats != (jobs.NATS{}):
		return config, usagef("the other NATS flags need --nats")
	case f.logFormat == "text":
		config.Logger = slog.New(slog.NewTextHandler(w, options))
	case f.logFormat == "json":
		config.Logger = slog.New(slog.NewJSONHandler(w, options))
	default:
		return config, usagef("--log-format must be text or json")
	}
	slog.SetDefault(config.Logger)
	cores := runtime.GOMAXPROCS(0)
	runtime.GOMAXPROCS(2*cores + spareThreads) // a repair may run beside a full run
	heapFloor = make([]byte, 96<<20)
	config.Threads = cmp.Or(f.threads, cores)
	return config, nil
}

// heapFloor is never touched, so it takes no memory itself. It makes collections rare while the heap is small, since each collection delays requests.
var heapFloor []byte //nolint:unused // it only has to stay reachable
