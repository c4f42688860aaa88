package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
)

// grace is how long a peer may overrun before it is stopped. Some take seconds to free their memory.
const grace = 30 * time.Second

var errNoPlan = errors.New("it wrote no plan")

// runPeer judges the plan that the peer leaves behind, however the peer ends.
func (b bench) runPeer(ctx context.Context, path string, job domain.Job) result {
	folder, err := os.MkdirTemp("", "bench")
	if err != nil {
		return result{err: err}
	}
	defer os.RemoveAll(folder)
	out := filepath.Join(folder, "plan.json")
	if strings.HasSuffix(path, ".csv") {
		out = filepath.Join(folder, "peer_solution.csv")
	}
	seconds := strconv.FormatFloat(b.Time.Seconds(), 'f', -1, 64)
	names := strings.NewReplacer("{job}", path, "{instance}", stem(path), "{seconds}", seconds, "{out}", out)
	words := make([]string, len(b.peer))
	for i, word := range b.peer {
		words[i] = names.Replace(word)
	}

	ctx, cancel := context.WithTimeout(ctx, b.Time+grace)
	defer cancel()
	started := time.Now()
	ended := exec.CommandContext(ctx, words[0], words[1:]...).Run()
	took := time.Since(started)

	plan, err := formats.ReadPlan(out, job)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return result{err: cmp.Or(ended, errNoPlan)}
	case err != nil:
		return result{err: fmt.Errorf("its plan is unreadable: %w", err)}
	}
	return judge(job, plan, took)
}
