package main

import (
	"cmp"
	"context"
	"crypto/tls"
	"fmt"
	"io"
	"log/slog"
	"net"
	"runtime"
	"sync"

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/http"
	"github.com/cutplan/cutplan/jobs"
)

// spareThreads lets requests run at once while runs use every core. The system
// shares out the cores far more promptly than Go takes one from a busy goroutine.
const spareThreads = 4

type serveFlags struct {
	db                database
	listen, cert, key string
	demo              bool
	threads, rate     int
	logFormat         string
	logLevel          slog.Level
}

func serveCommand() *cobra.Command {
	var f serveFlags
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve the API and the pages, and make the runs",
		Long: `Serve the API and the pages, and make the runs that schedules and events call for.
Each flag can also be set as CUTPLAN_NAME, such as CUTPLAN_LISTEN.`,
		Example: `  cutplan serve --demo
  cutplan serve --db shop.db --listen :8443 --tls-cert cert.pem --tls-key key.pem`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if (f.cert == "") != (f.key == "") {
				return usagef("--tls-cert and --tls-key go together")
			}
			if f.threads < 0 || f.threads > maxThreads || f.rate < 1 {
				return usagef("--threads must be from 1 to %d, and --rate-limit at least 1", maxThreads)
			}
			log, err := f.logger(cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			slog.SetDefault(log)
			return f.db.with(cmd, eventstore.Create, func(store *eventstore.Store) error {
				return f.serve(cmd.Context(), store, log, cmd.OutOrStdout())
			})
		},
	}
	f.db.add(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.listen, "listen", "127.0.0.1:8080", "the `ADDRESS` to listen on; loopback only, until a token exists")
	flags.BoolVar(&f.demo, "demo", false, "load and plan the example shop")
	flags.StringVar(&f.cert, "tls-cert", "", "serve HTTPS with the certificate chain in this PEM `FILE`")
	flags.StringVar(&f.key, "tls-key", "", "the certificate's key, in a PEM `FILE`")
	flags.IntVar(&f.threads, "threads", 0, "cores that a run uses (default all)")
	flags.IntVar(&f.rate, "rate-limit", http.DefaultRate, "requests a second that one token may keep up")
	flags.StringVar(&f.logFormat, "log-format", "text", "text or json")
	flags.TextVar(&f.logLevel, "log-level", slog.LevelInfo, "the least `LEVEL` to log: debug, which shows every request, info, warn or error")
	return cmd
}

func (f *serveFlags) logger(w io.Writer) (*slog.Logger, error) {
	options := &slog.HandlerOptions{Level: f.logLevel}
	switch f.logFormat {
	case "text":
		return slog.New(slog.NewTextHandler(w, options)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(w, options)), nil
	}
	return nil, usagef("--log-format must be text or json")
}

func (f *serveFlags) serve(ctx context.Context, store *eventstore.Store, log *slog.Logger, stdout io.Writer) error {
	cores := runtime.GOMAXPROCS(0)
	runtime.GOMAXPROCS(2*cores + spareThreads) // a repair may run beside a full run
	runner := jobs.New(store, jobs.Config{Threads: cmp.Or(f.threads, cores), Logger: log})
	server := http.New(store, runner, http.Config{Logger: log, Rate: f.rate})

	listener, url, err := f.open(ctx, server)
	if err != nil {
		return err
	}
	defer listener.Close()
	if f.demo {
		if err := loadDemo(ctx, store, runner); err != nil {
			return fmt.Errorf("loading the example shop: %w", err)
		}
	}
	var running sync.WaitGroup
	defer running.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	running.Go(func() { runner.Serve(ctx) })

	fmt.Fprintf(stdout, "Serving %s at %s\n", f.db.path, url)
	return server.Serve(ctx, listener)
}

func (f *serveFlags) open(ctx context.Context, server *http.Server) (_ net.Listener, url string, _ error) {
	addr, err := net.ResolveTCPAddr("tcp", f.listen)
	if err != nil {
		return nil, "", usagef("--listen: %w", err)
	}
	if err := server.CheckAddress(ctx, addr); err != nil {
		return nil, "", err
	}
	var config *tls.Config
	if f.cert != "" {
		pair, err := tls.LoadX509KeyPair(f.cert, f.key)
		if err != nil {
			return nil, "", fmt.Errorf("--tls-cert and --tls-key: %w", err)
		}
		// HTTP/2 frees a browser from its limit of six connections, of which each open page holds one.
		config = &tls.Config{Certificates: []tls.Certificate{pair}, NextProtos: []string{"h2", "http/1.1"}}
	}
	listener, err := net.ListenTCP("tcp", addr)
	if err != nil {
		return nil, "", err
	}
	if config != nil {
		return tls.NewListener(listener, config), "https://" + listener.Addr().String(), nil
	}
	return listener, "http://" + listener.Addr().String(), nil
}
