package http

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain"
)

// The plot's place in the chart's 600 by 200 view box.
const (
	plotLeft, plotWidth    = 44.0, 546.0
	plotBottom, plotHeight = 172.0, 160.0
	maxBarWidth            = 48.0
	maxAxisLabels          = 12
)

// chart is waste by version, as bars.
type chart struct {
	Bars  []bar
	Ticks []tick
}

type bar struct {
	domain.PlanVersion
	X, Y, Width, Height, Middle float64
	Labelled                    bool
}

type tick struct{ Y, Percent float64 }

func chartOf(newestFirst []domain.PlanVersion) (c chart) {
	highest := 1.0
	for _, v := range newestFirst {
		highest = max(highest, v.Totals.WastePercent())
	}
	const ticks = 4
	step := math.Ceil(highest / ticks)
	for i := range ticks + 1 {
		c.Ticks = append(c.Ticks, tick{plotBottom - plotHeight*float64(i)/ticks, step * float64(i)})
	}
	n := len(newestFirst)
	pitch, every := min(plotWidth/float64(n), maxBarWidth), n/maxAxisLabels+1
	for age, v := range slices.Backward(newestFirst) {
		x, height := plotLeft+pitch*float64(n-1-age), plotHeight*v.Totals.WastePercent()/(step*ticks)
		c.Bars = append(c.Bars, bar{v, x + 0.1*pitch, plotBottom - height, 0.8 * pitch, height, x + pitch/2, age%every == 0})
	}
	return c
}
