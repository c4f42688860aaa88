package main

import (
	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/jobs"
)

func workerCommand() *cobra.Command {
	var f serviceFlags
	cmd := &cobra.Command{
		Use:   "worker --nats URL",
		Short: "Solve runs for any server, through NATS",
		Long: `Solve the runs of any server that uses the same NATS. A worker keeps nothing,
and can be stopped at any time. Each flag can also be set as CUTPLAN_NAME.`,
		Example: "  cutplan worker --nats nats://127.0.0.1:4222",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if f.nats.URL == "" {
				return usagef("--nats is required, such as nats://127.0.0.1:4222")
			}
			config, err := f.setUp(cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			return jobs.Work(cmd.Context(), f.nats, config)
		},
	}
	f.add(cmd, "the `URL` of the NATS server (required)")
	return cmd
}
