package main

import (
	"errors"
	"fmt"
	"os"
	"os/user"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
)

// database is the flags that name a database, and perhaps a line in it.
type database struct {
	path string
	line domain.LineID
}

func (d *database) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&d.path, "db", "cutplan.db", "the database `FILE`")
}

func (d *database) addWithLine(cmd *cobra.Command) {
	d.add(cmd)
	cmd.Flags().StringVar((*string)(&d.line), "line", "", "the line's `ID` (required)")
	_ = cmd.MarkFlagRequired("line") // fails only for a flag that is not there
}

func (d *database) with(cmd *cobra.Command, access eventstore.Access, use func(*eventstore.Store) error) error {
	store, err := eventstore.Open(cmd.Context(), d.path, access)
	if err != nil {
		return err
	}
	return errors.Join(use(store), store.Close())
}

// actor names whoever runs a command, for the log.
func actor() string {
	if u, err := user.Current(); err == nil {
		return "cli:" + u.Username
	}
	return "cli:unknown"
}

// fromEnvironment marks a command all of whose flags can be set as CUTPLAN_NAME. Other commands take only --db that way.
const fromEnvironment = "environment"

// readEnvironment sets the flags that were not given.
func readEnvironment(cmd *cobra.Command) error {
	var errs []error
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		name := "CUTPLAN_" + strings.ToUpper(strings.ReplaceAll(f.Name, "-", "_"))
		if value := os.Getenv(name); value != "" && !f.Changed && (cmd.Annotations[fromEnvironment] != "" || f.Name == "db") {
			if err := f.Value.Set(value); err != nil {
				errs = append(errs, fmt.Errorf("%s=%s: %w", name, value, err))
			}
		}
	})
	return errors.Join(errs...)
}
