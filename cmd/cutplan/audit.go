package main

import (
	"fmt"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/service/audit"
)

func auditCommand() *cobra.Command {
	var (
		db   database
		head string
	)
	cmd := &cobra.Command{
		Use:   "audit",
		Short: "Check that the log is whole, and that every plan in it was valid",
		Long: `Check the chain of hashes, replay the log, verify every plan against the state
of its moment, and compare the projections with a fresh rebuild.

Keep the head hash that it prints somewhere else. Given to a later audit, it
shows that the log up to there has been neither shortened nor rewritten.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if cmd.Flags().Changed("head") && len(head) != 64 {
				return usagef("--head must be the 64 digits of a hash that an audit printed")
			}
			return db.with(cmd, eventstore.ReadOnly, func(store *eventstore.Store) error {
				report, err := auditWithProgress(cmd, store, strings.ToLower(head))
				if err != nil {
					return err
				}
				fmt.Fprintf(cmd.OutOrStdout(), "The audit is clean.\nEvents  %d\nLines   %d\nPlans   %d\nHead    %s\n", report.Events, report.Lines, report.Plans, report.Head)
				return nil
			})
		},
	}
	db.add(cmd)
	cmd.Flags().StringVar(&head, "head", "", "the head `HASH` of an earlier audit, which the log must still hold")
	return cmd
}

func auditWithProgress(cmd *cobra.Command, store *eventstore.Store, earlier string) (audit.Report, error) {
	events, err := store.Head(cmd.Context())
	if err != nil {
		return audit.Report{}, err
	}
	var passed atomic.Int64
	defer newCounter(cmd.ErrOrStderr(), "events", &passed, events).close()
	report, err := audit.Run(cmd.Context(), store, earlier, &passed)
	if err != nil {
		err = fmt.Errorf("the audit failed: %w", err)
	}
	return report, err
}
