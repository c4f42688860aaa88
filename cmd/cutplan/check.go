package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/planner/verify"
)

func checkCommand() *cobra.Command {
	var in jobFlags
	cmd := &cobra.Command{
		Use:     "check JOB PLAN",
		Short:   "Verify a plan, whoever made it",
		Long:    "Verify a plan file, or a ROADEF 2018 solution, against its job. The exit status is 1 if it breaks a rule.",
		Example: "  cutplan check examples/glass.json plan.json",
		Args:    cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			job, err := in.job(cmd, args[0])
			if err != nil {
				return err
			}
			plan, err := formats.ReadPlan(args[1], job)
			if err != nil {
				return err
			}
			if err := verify.Check(job, plan); err != nil {
				return fmt.Errorf("%s is invalid: %w", args[1], err)
			}
			plan.Optimal, plan.Proof = false, "" // claims that no check can confirm
			if plan.Answer != domain.AnswerYes {
				plan.Answer = ""
			}
			fmt.Fprintf(cmd.OutOrStdout(), "%s is valid.\n", args[1])
			printSummary(cmd.OutOrStdout(), job, plan)
			return nil
		},
	}
	in.add(cmd)
	return cmd
}
