package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/strictjson"
)

// jobFlags are the flags that complete or override a job read from a file.
type jobFlags struct {
	process string
	rules   []string
	stock   []string
}

func (f *jobFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.process, "process", "", "the process, if not the file's (default guillotine)")
	cmd.Flags().StringArrayVar(&f.rules, "rule", nil, "set a rule, as `NAME=VALUE`; may be repeated")
	cmd.Flags().StringArrayVar(&f.stock, "stock", nil, "use this stock instead of the file's: `WxH`, as many as needed, or a FILE; may be repeated")
}

// read returns the valid job that a file and the flags make together.
func (f *jobFlags) read(_ *cobra.Command, path string) (domain.Job, error) {
	job, err := formats.ReadJob(path)
	if err != nil {
		return job, err
	}
	job.Process = cmp.Or(domain.Process(f.process), job.Process, domain.Guillotine)
	for _, rule := range f.rules {
		if err := setRule(&job.Rules, rule); err != nil {
			return job, usagef("--rule %s: %w", rule, err)
		}
	}
	if len(f.stock) > 0 {
		job.Stock = nil
	}
	for _, source := range f.stock {
		stock, err := readStock(source)
		if err != nil {
			return job, err
		}
		job.Stock = append(job.Stock, stock...)
	}
	if err := job.Validate(); err != nil {
		return job, fmt.Errorf("%s: %w", path, err)
	}
	return job, nil
}

var sizeForm = regexp.MustCompile(`^([\d.]+) ?[xX×*] ?([\d.]+)$`)

// setRule reads a value as JSON if it is that, and otherwise as a size or a word.
func setRule(rules *domain.Rules, rule string) error {
	name, value, ok := strings.Cut(rule, "=")
	if !ok {
		return fmt.Errorf("must be NAME=VALUE, such as kerf=3")
	}
	raw := json.RawMessage(sizeForm.ReplaceAllString(value, "[$1, $2]"))
	if !json.Valid(raw) {
		raw, _ = json.Marshal(value)
	}
	object, err := json.Marshal(map[string]json.RawMessage{name: raw})
	if err != nil {
		return err
	}
	return strictjson.Decode(object, rules)
}

func readStock(source string) ([]domain.Stock, error) {
	size := sizeForm.FindStringSubmatch(source)
	if size == nil {
		job, err := formats.ReadJob(source)
		return job.Stock, err
	}
	width, err1 := domain.ParseLength(size[1])
	height, err2 := domain.ParseLength(size[2])
	if err := cmp.Or(err1, err2); err != nil {
		return nil, usagef("--stock %s: %w", source, err)
	}
	return []domain.Stock{{ID: domain.StockID(size[1] + "x" + size[2]), Width: width, Height: height, Unlimited: true}}, nil
}
