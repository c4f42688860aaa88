// Command cutplan plans the cutting of glass, panels and coil, and serves the
// plans to the shop floor. Run it with --help for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"
	_ "time/tzdata" // schedules name time zones, which not every machine has

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/jobs"
)

// The exit statuses.
const (
	exitFailed   = 1
	exitUsage    = 2
	exitUnplaced = 3
)

// loadTime is about how long the program takes to load. It counts toward --time.
const loadTime = 25 * time.Millisecond

var errUnplaced = errors.New("pieces are unplaced")

// usageError is a fault in the command line itself.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks for a tidy end. A second one is left to kill the process.
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, jobs.Config{}, os.Args[1:], os.Stdout, os.Stderr))
}

// run carries out a command line, and returns its exit status. The command plan makes its run under config.
func run(ctx context.Context, config jobs.Config, args []string, stdout, stderr io.Writer) int {
	parsed := false
	root := &cobra.Command{
		Use:           "cutplan",
		Short:         "Plan the cutting of glass, panels and coil, and keep the plan true all day",
		Version:       versionOf(),
		SilenceUsage:  true,
		SilenceErrors: true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			if err := errors.Join(readEnvironment(cmd), cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups()); err != nil {
				return err
			}
			parsed = true
			return nil
		},
	}
	started := time.Now().Add(-loadTime)
	root.AddCommand(
		solveCommand(started), checkCommand(), serveCommand(), importCommand(), planCommand(started, config),
		historyCommand(), replayCommand(), auditCommand(), backupCommand(), restoreCommand(), tokenCommand(), workerCommand(),
	)
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)

	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	if errors.Is(err, errUnplaced) {
		return exitUnplaced
	}
	fmt.Fprintln(stderr, "cutplan:", err)
	if _, usage := errors.AsType[usageError](err); usage || !parsed {
		fmt.Fprintf(stderr, "See '%s --help'.\n", cmd.CommandPath())
		return exitUsage
	}
	return exitFailed
}
