package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/service/audit"
)

func restoreCommand() *cobra.Command {
	var db database
	cmd := &cobra.Command{
		Use:   "restore FILE",
		Short: "Put a backup in the place of the database",
		Long: `Audit a backup, and put a copy of it in the place of the database. Stop the server
first. The old database is moved aside, and the copy gets its owner.`,
		Example: "  cutplan restore monday.db",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			var report audit.Report
			err := (&database{path: args[0]}).with(cmd, eventstore.ReadOnly, func(backup *eventstore.Store) (err error) {
				report, err = auditWithProgress(cmd, backup, "")
				return err
			})
			if err != nil {
				return err
			}
			aside, err := eventstore.Restore(cmd.Context(), args[0], db.path)
			if aside != "" {
				fmt.Fprintf(cmd.OutOrStdout(), "The old database is now %s.\n", aside)
			}
			if err == nil {
				fmt.Fprintf(cmd.OutOrStdout(), "Restored %d events from %s to %s. Its tokens are those of the backup.\n", report.Events, args[0], db.path)
			}
			return err
		},
	}
	db.add(cmd)
	return cmd
}
