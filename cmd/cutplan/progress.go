package main

import (
	"fmt"
	"io"
	"os"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/cutplan/cutplan/domain"
)

// progress shows the best plan so far: as a bar on a terminal, and otherwise as
// a line for each second in which it got better.
type progress struct {
	best       atomic.Pointer[domain.Totals]
	stop, done chan struct{}
}

func newProgress(w io.Writer, limit time.Duration) *progress {
	return startProgress(func(p *progress) {
		if isTerminal(w) {
			p.drawBar(w, limit.Milliseconds(), func(elapsed time.Duration) (int64, string) { return elapsed.Milliseconds(), describe(p.best.Load()) })
		} else {
			p.printLines(w)
		}
	})
}

// newCounter shows how many things are done, on a terminal.
func newCounter(w io.Writer, things string, done *atomic.Int64, total int64) *progress {
	return startProgress(func(p *progress) {
		if isTerminal(w) {
			p.drawBar(w, total, func(time.Duration) (int64, string) {
				return done.Load(), fmt.Sprint(done.Load(), " of ", total, " ", things)
			})
		}
	})
}

func startProgress(show func(*progress)) *progress {
	p := &progress{stop: make(chan struct{}), done: make(chan struct{})}
	go func() {
		defer close(p.done)
		show(p)
	}()
	return p
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

func (p *progress) show(t domain.Totals) { p.best.Store(&t) }

func (p *progress) close() {
	close(p.stop)
	<-p.done
}

func (p *progress) drawBar(w io.Writer, total int64, now func(elapsed time.Duration) (done int64, words string)) {
	if total == 0 {
		total = -1 // a spinner
	}
	bar := progressbar.NewOptions64(total, progressbar.OptionSetWriter(w), progressbar.OptionClearOnFinish(),
		progressbar.OptionSetPredictTime(false), progressbar.OptionSetWidth(20))
	// A bar that cannot be drawn is no reason to stop planning.
	defer func() { _ = bar.Clear() }()
	p.every(100*time.Millisecond, func(elapsed time.Duration) {
		done, words := now(elapsed)
		bar.Describe(words)
		_ = bar.Set64(min(done, max(total-1, 0)))
	})
}

func (p *progress) printLines(w io.Writer) {
	var shown *domain.Totals
	p.every(time.Second, func(elapsed time.Duration) {
		if best := p.best.Load(); best != shown {
			shown = best
			fmt.Fprintf(w, "%4.0fs  %s\n", elapsed.Seconds(), describe(best))
		}
	})
}

func (p *progress) every(period time.Duration, tick func(elapsed time.Duration)) {
	started, ticker := time.Now(), time.NewTicker(period)
	defer ticker.Stop()
	for {
		select {
		case <-p.stop:
			return
		case <-ticker.C:
			tick(time.Since(started))
		}
	}
}

func describe(t *domain.Totals) string {
	if t == nil {
		return "searching"
	}
	if t.Costs != nil || t.Weight > 0 {
		return fmt.Sprintf("best so far: cost %.0f, stock used %d", t.Cost, t.StockUsed)
	}
	return fmt.Sprintf("best so far: waste %s (%.2f%%), stock used %d", number(t.Waste), t.WastePercent(), t.StockUsed)
}
