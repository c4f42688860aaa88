package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/base/similar"
	"github.com/cutplan/cutplan/internal/service/intake"
)

func importCommand() *cobra.Command {
	im := &importer{}
	cmd := &cobra.Command{
		Use:   "import FILE...",
		Short: "Record a file's orders, stock or defects on a line",
		Long: `Record a job's stock, and its items as one order named after the file or by a
list's order column: all of it or, if anything is wrong, nothing. A new line is
created with the job's rules. An order that the line already has is refused:
a real repeat takes a new --order, and a corrected file takes --replace, which
changes, adds and cancels items until the order matches. Several files make
an order each or, with --order, one together.`,
		Example: `  cutplan import examples/glass.json --line glass
  cutplan import examples/kitchen.csv --line saw --stock examples/stock.csv --rule kerf=3 --dry-run`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return im.run(cmd, args) },
	}
	im.db.addWithLine(cmd)
	im.in.add(cmd)
	cmd.Flags().StringVar((*string)(&im.order), "order", "", "the order's `ID` (default the file's name)")
	cmd.Flags().BoolVar(&im.replace, "replace", false, "make an order that the line already has match the file")
	cmd.Flags().BoolVar(&im.add, "add", false, "add the items to an order that the line already has")
	cmd.MarkFlagsMutuallyExclusive("replace", "add")
	cmd.Flags().BoolVar(&im.dryRun, "dry-run", false, "show what would be recorded, and record nothing")
	return cmd
}

type importer struct {
	db                   database
	in                   jobFlags
	order                domain.OrderID
	dryRun, replace, add bool
}

func (im *importer) run(cmd *cobra.Command, paths []string) error {
	// The whole import is tried on a copy of the line first, so that a bad file does not even create a database.
	state, err := im.copyOfLine(cmd)
	if err != nil {
		return err
	}
	request, err := im.in.request(paths)
	if err != nil {
		return err
	}
	request.Order.ID, request.Mode = im.order, intake.ModeOf(im.replace, im.add)
	request.ForLine(state)
	c, err := im.in.read(cmd, request.Orders)
	if err != nil {
		return err
	}
	path := paths[0]
	if len(paths) > 1 {
		path += fmt.Sprintf(" and %d more", len(paths)-1)
	}
	if len(c.Orders)+len(c.Job.Stock)+len(c.Defects) == 0 {
		return fmt.Errorf("%s lists no items, stock or defects", path)
	}
	if state.Revision() > 0 && setsRules(c.Job.Rules) && c.Job.Rules != state.Line().Rules {
		fmt.Fprintf(cmd.ErrOrStderr(), "line %s keeps its own rules, which differ from these\n", im.db.line)
	}
	var receipt domain.Receipt
	decide := func(s *domain.State) (events []domain.Event, err error) {
		events, receipt, err = c.Decide(s)
		return events, err
	}
	_, err = decide(state)
	verb := "Would record"
	if err == nil && !im.dryRun {
		if len(receipt.Changes) > 0 {
			im.print(cmd, "Will change", receipt.Changes)
		}
		verb, err = "Recorded", im.db.with(cmd, eventstore.Create, func(store *eventstore.Store) error {
			_, err := store.Write(context.WithoutCancel(cmd.Context()), eventstore.Command{
				Line: im.db.line, Actor: actor(), Cause: "import " + filepath.Base(path), Creates: true, Decide: decide,
			})
			return err
		})
	}
	if err != nil {
		return fmt.Errorf("%s: nothing was imported: %w", path, err)
	}
	if !im.dryRun && len(receipt.Changes) > 0 {
		receipt.Changes = []string{"those changes"}
	}
	im.print(cmd, verb, receipt.Lines())
	return nil
}

// setsRules reports whether a file or --rule has given any rule but those that follow from cutting bars.
func setsRules(r domain.Rules) bool {
	return r != domain.Job{Rules: domain.Rules{Bars: r.Bars}}.AsBars().Rules
}

func (im *importer) print(cmd *cobra.Command, verb string, lines []string) {
	fmt.Fprintf(cmd.OutOrStdout(), "%s on line %s:\n", verb, im.db.line)
	for _, line := range lines {
		fmt.Fprintln(cmd.OutOrStdout(), " ", line)
	}
}

func (im *importer) copyOfLine(cmd *cobra.Command) (*domain.State, error) {
	state := domain.NewState(im.db.line)
	if _, err := os.Stat(im.db.path); errors.Is(err, fs.ErrNotExist) {
		return state, nil
	}
	err := im.db.with(cmd, eventstore.Create, func(store *eventstore.Store) error {
		now, err := store.At(cmd.Context(), im.db.line, eventstore.Moment{})
		if err == nil {
			state = now
		} else if domain.CodeOf(err) == domain.NotFound {
			lines, _ := store.Lines(cmd.Context()) // only a hint depends on it
			if meant, ok := similar.Mistyped(im.db.line, slices.Sorted(maps.Keys(lines))); ok {
				fmt.Fprintf(cmd.ErrOrStderr(), "line %s is new; did you mean %s?\n", im.db.line, meant)
			}
			return nil
		}
		return err
	})
	return state, err
}
