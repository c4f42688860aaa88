package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/view/label"
	"github.com/cutplan/cutplan/internal/view/toolpath"
)

// outputs are the files that --out names.
type outputs struct {
	paths                  []string
	labels, lang, fontFile string
	font                   formats.Font
	cutterFlags            []string
	cutter                 domain.Cutter
	lines                  []string
	// label holds what the flags, and then the job or its line, say of labels.
	label formats.Labels
}

const (
	toStdout  = "-"
	fontUsage = "a TrueType `FILE`, for the letters that the font of the PDFs lacks"
)

func (o *outputs) add(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&o.paths, "out", nil,
		"write the plan to `FILE`, in the format that its ending names, or to - as JSON; may be repeated")
	cmd.Flags().StringVar(&o.labels, "labels", "", "the label `SHEET`: l7160 (default), l7163, 3474, 5160, 5163, or a roll's size in mm such as 100x50 (default for .zpl)")
	cmd.Flags().StringArrayVar(&o.lines, "label-lines", nil, "the `LINES` of a label, with | between them, such as '{label}|{size} {Room}'; may be repeated")
	cmd.Flags().IntVar(&o.label.DPI, "dpi", 0, "the resolution of the printer for .zpl: 203 (default), 300 or 600")
	cmd.Flags().StringVar(&o.lang, "lang", "", "the `LANGUAGE` of the papers: en (default), de, fr, es, it or pl")
	cmd.Flags().StringVar(&o.fontFile, "font", "", fontUsage)
	cmd.Flags().StringArrayVar(&o.cutterFlags, "cutter", nil, "describe the machine that runs .nc files, as `NAME=VALUE`: dialect (grbl or linuxcnc), "+
		"feed, power, mark_feed, mark_power, passes, kerf, lead, pierce_time, tabs or tab_width; may be repeated")
}

func (o *outputs) formatOf(path string) (formats.Format, error) {
	if path == toStdout {
		return formats.Named("json")
	}
	format, err := formats.ForFile(path)
	if err == nil {
		format, err = format.InLanguage(o.lang)
	}
	if err == nil {
		format, err = format.WithLabels(o.label)
	}
	if err != nil {
		return format, err
	}
	return format.WithCutter(o.cutter).WithFont(o.font).OnLabelSheet(o.labels)
}

// files yields each path with its format. [outputs.check] has refused the paths that have none.
func (o *outputs) files(yield func(string, formats.Format) bool) {
	for _, path := range o.paths {
		if format, _ := o.formatOf(path); !yield(path, format) {
			return
		}
	}
}

// has reports whether some file is in a format that passes a test.
func (o *outputs) has(test func(formats.Format) bool) bool {
	for _, format := range o.files {
		if test(format) {
			return true
		}
	}
	return false
}

// check refuses wrong flags before any time is spent on planning.
func (o *outputs) check() (err error) {
	if o.font, err = readFont(o.fontFile); err != nil {
		return err
	}
	lines := strings.Join(o.lines, "|")
	if json.Unmarshal([]byte(lines), &o.label.Lines) != nil { // the lines may also be given in JSON, as in a line's settings
		o.label.Lines = domain.LabelLines(strings.ReplaceAll(lines, "|", "\n"))
	}
	for _, path := range o.paths {
		if _, err := o.formatOf(path); err != nil {
			return usagef("--out %w", err)
		}
		if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
			return fmt.Errorf("--out %s: there is no folder %s", path, filepath.Dir(path))
		}
	}
	return o.setCutter(domain.Cutter{})
}

func readFont(path string) (font formats.Font, err error) {
	if path == "" {
		return font, nil
	}
	if font, err = formats.ReadFont(path); err != nil {
		return font, fmt.Errorf("--font %w", err)
	}
	return font, nil
}

// accept refuses a format that cannot hold the job's plans, before any time is spent on planning.
func (o *outputs) accept(job domain.Job) error {
	for path, format := range o.files {
		if slices.Contains([]string{"solution", "ptx", "otd", "gcode"}, format.Name) {
			if err := format.Write(io.Discard, job, domain.Plan{}); err != nil {
				return fmt.Errorf("--out %s: %w", path, err)
			}
		}
	}
	return nil
}

// labelAs takes a line's customers and, unless --label-lines is given, the lines of its labels.
func (o *outputs) labelAs(s *domain.State) {
	o.label.Lines, o.label.Customers = cmp.Or(o.label.Lines, s.Line().Label), s.Customers()
}

// mayCut refuses machine files for a line's present plan, unless all of it may be cut as it stands.
func (o *outputs) mayCut(s *domain.State, plan domain.Plan) error {
	if o.has(func(f formats.Format) bool { return f.ForMachine }) {
		return s.MayCut(plan.Layouts)
	}
	return nil
}

// reserve returns the time to keep back for writing the files.
func (o *outputs) reserve(job domain.Job) (total time.Duration) {
	pieces := time.Duration(job.Size())
	for _, format := range o.files {
		if format.Name == "gcode" || format.Name == "dxf" {
			total += toolpath.Time(job)
		}
		switch format.ContentType {
		case "application/json":
			total += 2*time.Millisecond + pieces*4*time.Microsecond
		case "application/pdf":
			total += 50*time.Millisecond + pieces*110*time.Microsecond
		default:
			total += 2*time.Millisecond + pieces*10*time.Microsecond
		}
	}
	return total
}

// deliver writes the files and prints the summary. It returns errUnplaced if the plan is not complete.
func (o *outputs) deliver(cmd *cobra.Command, job domain.Job, plan domain.Plan) error {
	if err := o.write(cmd, job, plan); err != nil {
		return err
	}
	if len(plan.Unplaced) > 0 {
		return errUnplaced
	}
	return nil
}

func (o *outputs) write(cmd *cobra.Command, job domain.Job, plan domain.Plan) error {
	var errs []error // one bad file must not cost the others
	for path, format := range o.files {
		write := func(w io.Writer) error { return format.Write(w, job, plan) }
		if path == toStdout {
			errs = append(errs, write(cmd.OutOrStdout()))
		} else if format.Name == "gcode" {
			errs = append(errs, writePrograms(cmd, format, path, job, plan))
		} else if err := writeFile(path, write); err != nil {
			errs = append(errs, fmt.Errorf("writing %s: %w", path, err))
		}
	}
	o.warn(cmd.ErrOrStderr(), job)
	summary := cmd.OutOrStdout()
	if slices.Contains(o.paths, toStdout) {
		summary = cmd.ErrOrStderr()
	}
	printSummary(summary, job, plan)
	return errors.Join(errs...)
}

// warn says what in the files may not be as the user expects.
func (o *outputs) warn(w io.Writer, job domain.Job) {
	if o.has(func(f formats.Format) bool { return f.ContentType == "application/pdf" }) {
		if scripts := o.font.Lacks(job); len(scripts) > 0 {
			fmt.Fprintf(w, "warning: the PDF has ? in place of %s; give a font that has them with --font FILE\n", strings.Join(scripts, ", "))
		}
	}
	if unknown := label.Unknown(o.label.Lines, job); unknown != nil && o.lines != nil {
		fmt.Fprintf(w, "warning: no item has %s; the names are %s\n", strings.Join(unknown, ", "), strings.Join(label.Names(job), ", "))
	}
	if o.cutter.Kerf+o.cutter.Lead == 0 && o.has(func(f formats.Format) bool { return f.Name == "gcode" }) {
		fmt.Fprintln(w, "warning: with no kerf and no lead, the tool pierces and runs on each piece's edge; give them as --cutter kerf=0.2 --cutter lead=2")
	}
}

// writeFile replaces the file whole or not at all, so that a machine never reads half a plan.
func writeFile(path string, write func(io.Writer) error) error {
	partial := fmt.Sprintf("%s.%d.partial", path, os.Getpid())
	f, err := os.Create(partial)
	if err != nil {
		return err
	}
	defer os.Remove(partial)
	w := bufio.NewWriter(f)
	if err := errors.Join(write(w), w.Flush(), f.Close()); err != nil {
		return err
	}
	return os.Rename(partial, path)
}
