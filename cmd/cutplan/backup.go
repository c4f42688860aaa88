package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/eventstore"
)

func backupCommand() *cobra.Command {
	var db database
	cmd := &cobra.Command{
		Use:   "backup FILE",
		Short: "Write a consistent copy of the database, even while it is served",
		Long: `Write a consistent copy of the database to a new file. The copy is itself a
database, which 'cutplan restore' puts back.`,
		Example: "  cutplan backup monday.db",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return db.with(cmd, eventstore.ReadOnly, func(store *eventstore.Store) error {
				if err := store.Backup(cmd.Context(), args[0]); err != nil {
					return err
				}
				fmt.Fprintf(cmd.OutOrStdout(), "Copied %s to %s.\n", db.path, args[0])
				return nil
			})
		},
	}
	db.add(cmd)
	return cmd
}
