package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
)

// setCutter sets the cutter to c, with the values of --cutter in place of c's own.
func (o *outputs) setCutter(c domain.Cutter) error {
	for _, flag := range o.cutterFlags {
		if err := setRule(&c, flag); err != nil {
			return usagef("--cutter %s: %w", flag, err)
		}
	}
	if err := c.Validate(); err != nil {
		return usageError{err}
	}
	o.cutter = c
	return nil
}

// writePrograms writes a file for each layout, or none if one is refused.
func writePrograms(cmd *cobra.Command, format formats.Format, path string, job domain.Job, plan domain.Plan) error {
	files, err := format.Files(context.WithoutCancel(cmd.Context()), path, job, plan) // after Ctrl-C, the best plan so far is still written
	if err != nil {
		return err
	}
	for _, file := range files {
		if err := writeFile(file.Name, func(w io.Writer) error { _, err := w.Write(file.Data); return err }); err != nil {
			return err
		}
	}
	// A file that an earlier plan left could be taken for part of this plan. Warn of it, but do not remove a user's file.
	ending := filepath.Ext(path)
	sibling := regexp.MustCompile(`^` + regexp.QuoteMeta(strings.TrimSuffix(filepath.Base(path), ending)) + `(-\d+)?` + regexp.QuoteMeta(ending) + `$`)
	entries, _ := os.ReadDir(filepath.Dir(path)) // only a warning depends on it
	for _, e := range entries {
		if sibling.MatchString(e.Name()) && !slices.ContainsFunc(files, func(f formats.File) bool { return filepath.Base(f.Name) == e.Name() }) {
			fmt.Fprintf(cmd.ErrOrStderr(), "warning: %s was there before, and is no part of this plan\n", e.Name())
		}
	}
	return nil
}
