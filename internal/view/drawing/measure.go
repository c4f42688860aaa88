package drawing

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
)

// larger holds, for a unit, the one in which people give long lengths and areas, and how many go into it.
var larger = map[string]struct {
	name string
	per  float64
}{"mm": {"m", 1000}, "cm": {"m", 100}, "in": {"ft", 12}}

// longLength is where a length is read more easily in the larger unit: beyond any sheet.
const longLength = 10.0

// Long writes a length with its unit. One of many metres is in metres, and loses no digit.
func Long(l domain.Length, unit string) string {
	if big, ok := larger[unit]; ok && big.name == "m" && l.Float() >= longLength*big.per && l%domain.Length(big.per) == 0 {
		return (l / domain.Length(big.per)).String() + " m"
	}
	return l.String() + " " + unit
}

// Bulk writes how much of a job's material an area is: for bars, as a length.
func Bulk(job domain.Job, area float64) string {
	if !job.Rules.Bars {
		return Area(area, job.Unit)
	}
	return Run(area/domain.BarHeight.Float(), job.Unit)
}

// Run writes a sum of lengths in metres or feet, if its unit is known.
func Run(length float64, unit string) string {
	if big, ok := larger[unit]; ok {
		length, unit = length/big.per, big.name
	}
	return Amount(length) + " " + unit
}

// Area writes an area in square metres or feet, unless it is tiny or its unit is unknown.
func Area(area float64, unit string) string {
	if big, ok := larger[unit]; ok && (area == 0 || area >= 0.01*big.per*big.per) {
		area, unit = area/big.per/big.per, big.name
	}
	return strings.TrimSuffix(Amount(area), ".00") + " " + unit + "²"
}

// Hours writes a time of work, to the minute unless it is shorter.
func Hours(seconds float64) string {
	switch minutes := int64(math.Round(seconds / 60)); {
	case seconds < 60:
		return fmt.Sprintf("%.0f s", seconds)
	case minutes < 60:
		return fmt.Sprintf("%d min", minutes)
	default:
		return fmt.Sprintf("%d h %02d min", minutes/60, minutes%60)
	}
}

// Amount writes a number with two decimals, and commas between its thousands.
func Amount(x float64) string {
	text := strconv.FormatFloat(math.Abs(x), 'f', 2, 64)
	for i := len(text) - len("000.00"); i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	if x <= -0.005 {
		return "-" + text
	}
	return text
}

// Balance returns the word for a slitting plan's total, and its amount. The cost is negative when the plan earns more than it spends.
func Balance(cost float64) (name, amount string) {
	if cost > 0 {
		return "Loss", Amount(cost)
	}
	return "Margin", Amount(-cost)
}

// Reckoning lists the sums that make up the balance of a slitting plan.
func Reckoning(c domain.Costs) string {
	return fmt.Sprintf("value delivered %s, less stock %s, inventory %s and tardiness %s",
		Amount(c.AreaValue), Amount(c.StockCost), Amount(c.InventoryCost), Amount(c.TardinessCost))
}

// Rounded returns a length that was worked out, and not typed, as people want to read it.
func Rounded(length float64) domain.Length { return rounded(domain.LengthOf(length)) }
