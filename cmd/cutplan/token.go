package main

import (
	"fmt"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
)

func tokenCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "token",
		Short: "Create, list and revoke the tokens that give access to a server",
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return usagef("say what to do: create, list or revoke") },
	}
	cmd.AddCommand(tokenCreateCommand(), tokenListCommand(), tokenRevokeCommand())
	return cmd
}

func tokenCreateCommand() *cobra.Command {
	var (
		db    database
		token domain.Token
	)
	cmd := &cobra.Command{
		Use:   "create",
		Short: "Print a new token",
		Long: `Print a new token. It is not stored, so it cannot be shown again.
From the first token on, the server asks every client for one.`,
		Example: "  cutplan token create --name table-1 --role terminal",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := token.Validate(); err != nil {
				return usageError{err}
			}
			return db.with(cmd, eventstore.Create, func(store *eventstore.Store) error {
				secret, err := store.CreateToken(cmd.Context(), token.Name, token.Role)
				if err == nil {
					fmt.Fprintln(cmd.OutOrStdout(), secret)
				}
				return err
			})
		},
	}
	db.add(cmd)
	cmd.Flags().StringVar(&token.Name, "name", "", "who or what holds it, as the log will show (required)")
	cmd.Flags().StringVar((*string)(&token.Role), "role", "", "auditor, terminal or planner (required)")
	return cmd
}

func tokenListCommand() *cobra.Command {
	var db database
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the tokens, revoked ones too",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return db.with(cmd, eventstore.ReadOnly, func(store *eventstore.Store) error {
				tokens, err := store.Tokens(cmd.Context())
				if err != nil {
					return err
				}
				w := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
				fmt.Fprintln(w, "NAME\tROLE\tCREATED\tSTATE")
				for _, t := range tokens {
					state := "in use"
					if !t.Revoked.IsZero() {
						state = "revoked " + t.Revoked.Local().Format(time.RFC3339)
					}
					fmt.Fprintf(w, "%s\t%s\t%s\t%s\n", t.Name, t.Role, t.Created.Local().Format(time.RFC3339), state)
				}
				return w.Flush()
			})
		},
	}
	db.add(cmd)
	return cmd
}

func tokenRevokeCommand() *cobra.Command {
	var (
		db   database
		name string
	)
	cmd := &cobra.Command{
		Use:     "revoke [NAME]",
		Short:   "End a token's use at once",
		Example: "  cutplan token revoke --name table-1",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if (name == "") == (len(args) == 0) {
				return usagef("name the token, once")
			}
			if len(args) > 0 {
				name = args[0]
			}
			return db.with(cmd, eventstore.ReadWrite, func(store *eventstore.Store) error {
				err := store.RevokeToken(cmd.Context(), name)
				if err == nil {
					fmt.Fprintf(cmd.OutOrStdout(), "Revoked %s.\n", name)
				}
				return err
			})
		},
	}
	db.add(cmd)
	cmd.Flags().StringVar(&name, "name", "", "the token's name")
	return cmd
}
