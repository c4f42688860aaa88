package main

import (
	"fmt"
	"io"
	"strings"
	"time"
)

// report prints a row as soon as its job is done, and keeps the totals.
type report struct {
	out     io.Writer
	hasPeer bool

	total  result
	failed int
	// Waste is compared only where both plans are valid and place the same area.
	compared     int
	ours, theirs float64
}

const (
	ourColumns  = "%-16s %7v %9v %15v %8v %8v"
	peerColumns = " %15v %8v %7v"
)

func newReport(out io.Writer, hasPeer bool) *report {
	fmt.Fprintf(out, ourColumns, "job", "stock", "unplaced", "waste", "waste %", "seconds")
	if hasPeer {
		fmt.Fprintf(out, peerColumns, "peer's waste", "seconds", "ratio")
	}
	fmt.Fprintln(out)
	return &report{out: out, hasPeer: hasPeer}
}

func (r *report) add(name string, ours, theirs result) {
	if ours.err != nil {
		r.failed++
		fmt.Fprintf(r.out, "%-16s FAILED: %s\n", name, firstLine(ours.err))
		return
	}
	r.total.StockUsed += ours.StockUsed
	r.total.Unplaced += ours.Unplaced
	r.total.Waste += ours.Waste
	r.total.Area += ours.Area
	r.total.took += ours.took

	r.print(name, ours)
	switch {
	case !r.hasPeer:
	case theirs.err != nil:
		fmt.Fprintf(r.out, "   peer failed: %s", firstLine(theirs.err))
	case theirs.Area != ours.Area:
		fmt.Fprintf(r.out, "   peer placed other pieces, and left %d", theirs.Unplaced)
	default:
		r.compared, r.ours, r.theirs = r.compared+1, r.ours+ours.Waste, r.theirs+theirs.Waste
		fmt.Fprintf(r.out, peerColumns, whole(theirs.Waste), seconds(theirs.took), ratio(ours.Waste, theirs.Waste))
	}
	fmt.Fprintln(r.out)
}

func (r *report) finish() {
	r.print("total", r.total)
	fmt.Fprintln(r.out)
	if r.hasPeer {
		fmt.Fprintf(r.out, "\nJobs compared: %d. Waste: %s to the peer's %s, a ratio of %s.\n",
			r.compared, whole(r.ours), whole(r.theirs), ratio(r.ours, r.theirs))
	}
}

func (r *report) print(name string, x result) {
	fmt.Fprintf(r.out, ourColumns, name, x.StockUsed, x.Unplaced, whole(x.Waste), fmt.Sprintf("%.2f", x.WastePercent()), seconds(x.took))
}

func whole(area float64) string      { return fmt.Sprintf("%.0f", area) }
func seconds(d time.Duration) string { return fmt.Sprintf("%.2f", d.Seconds()) }

func ratio(ours, theirs float64) string {
	if theirs == 0 {
		return "-"
	}
	return fmt.Sprintf("%.3f", ours/theirs)
}

func firstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}
