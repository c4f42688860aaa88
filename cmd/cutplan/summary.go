package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/drawing"
	"github.com/cutplan/cutplan/internal/view/notation"
)

// maxListed keeps a summary on one screen. The plan file lists every unplaced piece.
const maxListed = 20

func printSummary(w io.Writer, job domain.Job, plan domain.Plan) {
	t, n, money := plan.Totals, notation.For(job, ""), drawing.MoneyOf(job.Rules, job.Index(), plan.Layouts)
	n.ForMachine = true // programs read this too
	if plan.Version > 0 {
		fmt.Fprintf(w, "Version     %d\n", plan.Version)
	}
	if plan.Answer != "" {
		fmt.Fprintf(w, "Answer      %s\n", plan.Answer)
	}
	if plan.Proof != "" {
		fmt.Fprintf(w, "Proof       %s\n", plan.Proof)
	}
	if t.Costs != nil { // slitting: an item asks for an area, not for a number of pieces
		fmt.Fprintf(w, "Placed      %d pieces, for %d of %d items\n", t.Placed, len(job.Items)-t.Unplaced, len(job.Items))
	} else {
		fmt.Fprintf(w, "Placed      %d of %d pieces\n", t.Placed, t.Placed+t.Unplaced)
	}
	fmt.Fprintf(w, "Stock used  %d\n", t.StockUsed)
	fmt.Fprintf(w, "%-11s %s (%.2f%%)\n", drawing.WordsOf(job, "").Waste, n.Bulk(t.Waste), t.WastePercent())
	if t.Cycles > 0 {
		printSawing(w, job, t)
	}
	printFlow(w, job, t)
	if t.Length > 0 {
		fmt.Fprintf(w, "Length      %s, at a density of %.2f%%\n", n.Long(n.Rounded(t.Length)), t.Density)
	}
	if t.Sheets > 0 {
		fmt.Fprintf(w, "Sheets      %.2f, counting the last by its share in use\n", t.Sheets)
	}
	if t.Weight > 0 {
		fmt.Fprintf(w, "Weight      %s kg\n", number(t.Weight))
	}
	for _, edge := range drawing.EdgeTotals(job, plan.Layouts, "") {
		fmt.Fprintf(w, "Edge        %s: %s\n", edge.Name, edge.Length)
	}
	if t.Costs != nil {
		printBalance(w, job, t)
	}
	if money.Priced > 0 && (t.Costs == nil || !job.Rules.StockCost.Set) {
		fmt.Fprintf(w, "Cost        %s\n", number(money.Amount))
	}
	if caveat := money.Caveat(n); caveat != "" {
		fmt.Fprintf(w, "            %s\n", caveat)
	}
	if plan.Optimal && t.Placed > 0 {
		fmt.Fprintln(w, "Optimal     yes, proved")
	} else if t.Unplaced == 0 && t.LowerBound != 0 {
		fmt.Fprintf(w, "Bound       %s\n", distanceToBound(t))
	}
	for i, u := range plan.Unplaced {
		if i == maxListed {
			fmt.Fprintf(w, "Unplaced    and %d more\n", len(plan.Unplaced)-i)
			break
		}
		fmt.Fprintf(w, "Unplaced    %s: %s: %s\n", u.Piece, u.Reason, u.Detail)
	}
}

func printSawing(w io.Writer, job domain.Job, t domain.Totals) {
	if t.Patterns < t.StockUsed {
		fmt.Fprintf(w, "Patterns    %d\n", t.Patterns)
	}
	if job.Rules.Book > 1 {
		fmt.Fprintf(w, "Cycles      %d, in books of up to %d\n", t.Cycles, job.Rules.Book)
	}
	if job.Rules.Bars {
		fmt.Fprintf(w, "Cuts        %d\n", t.Cuts)
	} else {
		fmt.Fprintf(w, "Cuts        %d, %s in all\n", t.Cuts, notation.For(job, "").Run(t.CutLength))
	}
}

func printFlow(w io.Writer, job domain.Job, t domain.Totals) {
	if t.Flow == nil {
		return
	}
	if t.OpenOrders > 1 || job.Rules.MaxOpenOrders > 0 {
		fmt.Fprintf(w, "Open orders %d at most\n", t.OpenOrders)
	}
	if job.Rules.MaxOpenStacks > 0 {
		fmt.Fprintf(w, "Open stacks %d at most\n", t.OpenStacks)
	}
	if t.Setups > 0 {
		fmt.Fprintf(w, "Setups      %d\n", t.Setups)
	}
	if t.Timing != nil {
		fmt.Fprintf(w, "Work        %s\n", notation.Notation{}.Hours(t.Seconds))
	}
	switch {
	case t.Costs != nil || !slices.ContainsFunc(job.Items, func(it domain.Item) bool { return it.Due != "" }):
	case t.Timing == nil:
		fmt.Fprintln(w, "Late orders 0, as there are no times; give some, such as --rule layout_time=120")
	case t.LateOrders > 0:
		fmt.Fprintf(w, "Late orders %d; days late, in all: %d\n", t.LateOrders, t.LateDays)
	case !job.Start.IsZero():
		fmt.Fprintln(w, "Late orders 0")
	}
}

func printBalance(w io.Writer, job domain.Job, t domain.Totals) {
	n := notation.For(job, "")
	fmt.Fprintf(w, "Delivered   %s\n", n.Area(t.Area))
	if t.RejectedArea > 0 {
		fmt.Fprintf(w, "Rejected    %s\n", n.Area(t.RejectedArea))
	}
	name, amount := balance(t.Cost)
	fmt.Fprintf(w, "%-11s %s: value delivered %s, less stock %s, inventory %s and tardiness %s\n",
		name, amount, n.Amount(t.AreaValue), n.Amount(t.StockCost), n.Amount(t.InventoryCost), n.Amount(t.TardinessCost))
	if !job.Rules.StockCost.Set || !job.Rules.AreaValue.Set {
		fmt.Fprintln(w, "            That is at default rates, and is not money; give yours as --rule stock_cost=X --rule area_value=Y")
	}
}

// balance returns the word for a slitting plan's total, and its amount. The cost is negative when the plan earns more than it spends.
func balance(cost float64) (name, amount string) {
	if cost > 0 {
		return "Loss", notation.Notation{}.Amount(cost)
	}
	return "Margin", notation.Notation{}.Amount(-cost)
}

// distanceToBound says how much better a plan could be at most. It rounds up, so that it stays true.
func distanceToBound(t domain.Totals) string {
	percent := func(share float64) string { return number(math.Ceil(1000*share-1e-6)/10) + "%" }
	name, amount := balance(t.LowerBound)
	switch gap := t.Cost - t.LowerBound; {
	case t.Costs == nil && gap <= 1e-9*t.LowerBound:
		return "no plan costs less in stock"
	case t.Costs == nil:
		return fmt.Sprintf("the cost of the stock is within %s of the least possible", percent(gap/t.LowerBound))
	case t.Cost < 0:
		return fmt.Sprintf("the margin is within %s of the most possible, which is at most %s", percent(gap/-t.LowerBound), amount)
	case t.LowerBound > 0:
		return fmt.Sprintf("the loss is within %s of the least possible, which is at least %s", percent(gap/t.LowerBound), amount)
	}
	return fmt.Sprintf("no plan makes more than a %s of %s", strings.ToLower(name), amount)
}

// number prints a figure with no exponent, and without the noise of its last bits or of a slanted edge.
func number(x float64) string {
	if math.Abs(x) >= 1 {
		x = math.Round(x*1e4) / 1e4
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 14, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}
