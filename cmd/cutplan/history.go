package main

import (
	"fmt"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
)

func historyCommand() *cobra.Command {
	var db database
	cmd := &cobra.Command{
		Use:     "history",
		Short:   "List the versions of a line's plan, with their causes",
		Example: "  cutplan history --line glass",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return db.with(cmd, eventstore.ReadOnly, func(store *eventstore.Store) error {
				versions, _, err := eventstore.List[domain.PlanVersion](cmd.Context(), store, eventstore.Query{Line: db.line})
				if err != nil {
					return err
				}
				w := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
				fmt.Fprintln(w, "VERSION\tAT\tLAYOUTS\tCHANGED\tUNPLACED\tWASTE\tCAUSE")
				for _, v := range versions {
					// Rounded up, so that replay --at this time finds this version.
					at := v.At.Add(time.Millisecond - 1).Local().Format("2006-01-02T15:04:05.000Z07:00")
					fmt.Fprintf(w, "%d\t%s\t%d\t%d\t%d\t%.2f%%\t%s\n", v.Version, at, v.Totals.StockUsed, v.Changed, v.Totals.Unplaced, v.Totals.WastePercent(), v.Cause)
				}
				return w.Flush()
			})
		},
	}
	db.addWithLine(cmd)
	return cmd
}
