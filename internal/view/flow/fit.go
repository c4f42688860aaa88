package flow

import (
	"math"
	"slices"
	"strconv"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/units"
)

// terms holds one number for each rule of time: for a layout, a cut, a piece, a metre and a setup.
type terms [5]float64

// Sample is one cycle of a machine, and how long it took.
type Sample struct {
	counts  terms
	Seconds float64
}

// SampleOf counts the work in a layout of a job.
func SampleOf(j job.Job, catalogue job.Catalogue, l job.Layout, isSetup bool) Sample {
	s := Sample{counts: terms{1, float64(len(l.Cuts)), float64(len(l.Placements))}}
	if j.Rules = (job.Rules{MetreTime: 1}); units.Metres(j.Unit) > 0 {
		s.counts[3] = New(j, catalogue).Step(l).Seconds
	}
	if isSetup {
		s.counts[4] = 1
	}
	return s
}

func (t terms) dot(other terms) (sum float64) {
	for i := range t {
		sum += t[i] * other[i]
	}
	return sum
}

const (
	// fitRounds is enough for the weights to settle.
	fitRounds = 30
	// outlier is how many times the median error a sample may be off, in ratio, and still count. That is 3.4 standard deviations of normal noise.
	outlier = 5
	// leastError keeps a perfect sample from getting all the weight.
	leastError = 0.01
)

// Fit returns the times that suit some samples best, the number of samples used, and their median error in percent.
// It first minimises the sum of relative errors, which outliers, such as a sheet left on the machine for hours, hardly affect.
// It then drops the outliers, and fits the mean of the rest.
func Fit(samples []Sample) (rules job.Rules, used int, medianError float64) {
	times := terms{median(samples, func(s Sample) float64 { return s.Seconds })}
	off := func(s Sample) float64 { return math.Abs(math.Log(s.Seconds / max(times.dot(s.counts), 1e-9))) }
	for range fitRounds {
		// Dividing by the longer of the measured and the fitted time keeps a very long sample from outweighing the others.
		times = leastSquares(samples, func(s Sample) float64 {
			return 1 / (max(s.Seconds, times.dot(s.counts)) * max(math.Abs(s.Seconds-times.dot(s.counts)), leastError*s.Seconds))
		})
	}
	kept := samples
	for range 3 {
		most := outlier * max(median(kept, off), leastError)
		kept = slices.DeleteFunc(slices.Clone(samples), func(s Sample) bool { return off(s) > most })
		times = leastSquares(kept, func(s Sample) float64 { return 1 / max(times.dot(s.counts), 1e-9) })
	}
	for i, t := range times {
		times[i], _ = strconv.ParseFloat(strconv.FormatFloat(math.Round(t*1e6)/1e6, 'g', 3, 64), 64)
	}
	medianError = median(kept, func(s Sample) float64 { return 100 * math.Abs(times.dot(s.counts)/s.Seconds-1) })
	return job.Rules{LayoutTime: times[0], CutTime: times[1], PieceTime: times[2], MetreTime: times[3], SetupTime: times[4]}, len(kept), math.Round(10*medianError) / 10
}

func median(samples []Sample, of func(Sample) float64) float64 {
	values := make([]float64, len(samples))
	for i, s := range samples {
		values[i] = of(s)
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// leastSquares fits times that are not negative, by coordinate descent. Where the counts cannot tell two terms apart, the earlier term gets all the time.
func leastSquares(samples []Sample, weight func(Sample) float64) (times terms) {
	const sweeps = 5000
	var products [len(times)]terms
	var aims terms
	for _, s := range samples {
		w := weight(s)
		for i, count := range s.counts {
			aims[i] += w * count * s.Seconds
			for k, other := range s.counts {
				products[i][k] += w * count * other
			}
		}
	}
	for range sweeps {
		for i, row := range products {
			if row[i] > 0 {
				times[i] = max(times[i]+(aims[i]-row.dot(times))/row[i], 0)
			}
		}
	}
	return times
}
