package main

import (
	"context"
	"crypto/tls"
	"fmt"
	"io"
	"net"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/http"
	"github.com/cutplan/cutplan/internal/base/trouble"
	"github.com/cutplan/cutplan/internal/service/backups"
	"github.com/cutplan/cutplan/internal/service/demo"
	"github.com/cutplan/cutplan/internal/service/outbox"
	"github.com/cutplan/cutplan/internal/service/webhooks"
	"github.com/cutplan/cutplan/jobs"
)

type serveFlags struct {
	serviceFlags
	db                database
	listen, cert, key string
	outbox, font      string
	webhooks          []string
	webhookTypes      string
	demo, trustProxy  bool
	backups           backups.Folder
	rate              int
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
			if f.rate < 1 {
				return usagef("--rate-limit must be at least 1")
			}
			if f.backups.Every < time.Second || f.backups.Keep < 1 {
				return usagef("--backup-every must be at least 1s, and --backup-keep at least 1")
			}
			config, err := f.setUp(cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			release, err := eventstore.Claim(cmd.Context(), f.db.path)
			if err != nil {
				return err
			}
			defer release()
			return f.db.with(cmd, eventstore.Create, func(store *eventstore.Store) error {
				return f.serve(cmd.Context(), store, config, cmd.OutOrStdout())
			})
		},
	}
	f.db.add(cmd)
	f.add(cmd, "send runs to workers through the NATS server at this `URL`")
	flags := cmd.Flags()
	flags.StringVar(&f.listen, "listen", "127.0.0.1:8080", "the `ADDRESS` to listen on; loopback only, until a token exists")
	flags.BoolVar(&f.demo, "demo", false, "load and plan the example shop")
	flags.StringVar(&f.cert, "tls-cert", "", "serve HTTPS with the certificate chain in this PEM `FILE`")
	flags.StringVar(&f.key, "tls-key", "", "the certificate's key, in a PEM `FILE`")
	flags.StringVar(&f.outbox, "outbox", "", "keep a machine file in `DIR`/LINE for each layout that is started, pinned or locked")
	flags.StringArrayVar(&f.webhooks, "webhook", nil, "post each event to this `URL`, signed with CUTPLAN_WEBHOOK_SECRET; may be repeated")
	flags.StringVar(&f.webhookTypes, "webhook-types", "", "post only events of these `TYPES`, such as OrderCompleted,PieceBroken")
	flags.StringVar(&f.font, "font", "", fontUsage)
	flags.BoolVar(&f.trustProxy, "trust-proxy", false, "with no token, let whoever comes through a proxy do everything; the proxy must sign people in")
	flags.StringVar(&f.backups.Dir, "backup-dir", "", "take backups into this `DIR`")
	flags.DurationVar(&f.backups.Every, "backup-every", 24*time.Hour, "the time between backups")
	flags.IntVar(&f.backups.Keep, "backup-keep", 7, "how many backups to keep")
	flags.IntVar(&f.rate, "rate-limit", http.DefaultRate, "requests a second that one token may keep up")
	return cmd
}

func (f *serveFlags) serve(ctx context.Context, store *eventstore.Store, config jobs.Config, stdout io.Writer) error {
	runner := jobs.New(store, config)
	if f.nats.URL != "" {
		disconnect, err := runner.UseWorkers(f.nats)
		if err != nil {
			return err
		}
		defer disconnect()
	}
	font, err := readFont(f.font)
	if err != nil {
		return err
	}
	board := trouble.NewBoard(config.Logger)
	server := http.New(store, runner, http.Config{Logger: config.Logger, Rate: f.rate, Font: font, TrustProxy: f.trustProxy, Troubles: board})

	listener, url, err := f.open(ctx, server)
	if err != nil {
		return err
	}
	defer listener.Close()
	tasks, err := f.tasks(ctx, store, board)
	if err != nil {
		return err
	}
	if f.demo {
		if err := demo.Load(ctx, store, runner, actor(), "serve --demo"); err != nil {
			return fmt.Errorf("loading the example shop: %w", err)
		}
	}
	var running sync.WaitGroup
	defer running.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	for _, task := range append(tasks, runner.Serve) {
		running.Go(func() { task(ctx) })
	}

	fmt.Fprintf(stdout, "Serving %s at %s\n", f.db.path, url)
	return server.Serve(ctx, listener)
}

// tasks returns what the flags ask the server to keep doing.
func (f *serveFlags) tasks(ctx context.Context, store *eventstore.Store, board *trouble.Board) (tasks []func(context.Context), _ error) {
	if f.outbox != "" {
		box, err := outbox.Open(f.outbox, store, board)
		if err != nil {
			return nil, fmt.Errorf("--outbox: %w", err)
		}
		tasks = append(tasks, box.Serve)
	}
	if f.backups.Database = f.db.path; f.backups.Dir != "" {
		if err := os.MkdirAll(f.backups.Dir, 0o700); err != nil {
			return nil, fmt.Errorf("--backup-dir: %w", err)
		}
		tasks = append(tasks, func(ctx context.Context) { f.backups.Serve(ctx, store, board) })
	}
	types, err := domain.EventTypes(f.webhookTypes)
	if err != nil {
		return nil, usagef("--webhook-types: %w", err)
	}
	// Addresses may be separated by spaces, so that one environment variable can hold several.
	for _, address := range slices.Compact(slices.Sorted(strings.FieldsSeq(strings.Join(f.webhooks, " ")))) {
		signer, err := webhooks.Signer(os.Getenv("CUTPLAN_WEBHOOK_SECRET"))
		if err != nil {
			return nil, usagef("CUTPLAN_WEBHOOK_SECRET %w", err)
		}
		hook, err := webhooks.Open(ctx, store, address, types, signer, board)
		if err != nil {
			return nil, usagef("--webhook: %w", err)
		}
		tasks = append(tasks, hook.Serve)
	}
	return tasks, nil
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
