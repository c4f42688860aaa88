// Package descent finds a local minimum of a smooth function, by the limited-memory BFGS method.
// Unlike gonum's, it bounds each stride and takes the first step that gains, which suits a function with sudden walls.
package descent

import "math"

// memory is how many steps the curvature is estimated from.
const memory = 6

// Limits ends a descent.
type Limits struct {
	Steps int
	// Stride is the most that a variable changes in one step.
	Stride float64
	// Gain is what the last few steps must have won for more to be tried.
	Gain float64
	Over func() bool
}

// pastStep is one past step, with the change of the gradient over it.
type pastStep struct {
	step, change []float64
	curvature    float64
}

// Minimize improves x in place. The function returns its value, and sets its gradient.
func Minimize(x []float64, f func(x, gradient []float64) float64, limits Limits) {
	n := len(x)
	gradient, next, nextGradient, way := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	value := f(x, gradient)
	var history []pastStep
	for step, before := 1, value; step <= limits.Steps && !limits.Over(); step++ {
		uphill(way, gradient, history)
		slope, share := dot(way, gradient), min(1, limits.Stride/largest(way))
		reached := math.Inf(1)
		for tries := 0; slope > 0 && tries < 6 && reached >= value; tries++ {
			for i := range x {
				next[i] = x[i] - share*way[i]
			}
			reached = f(next, nextGradient)
			share *= max(slope*share/(2*(reached-value+slope*share)), 0.1) // the minimum of a parabola through what is known
		}
		if reached >= value {
			if len(history) == 0 {
				return
			}
			history = history[:0]
			continue
		}
		history = remember(history, x, next, gradient, nextGradient)
		copy(x, next)
		value, gradient, nextGradient = reached, nextGradient, gradient
		if step%(2*memory) == 0 {
			if before-value < limits.Gain {
				return
			}
			before = value
		}
	}
}

// remember adds the step from x to next, and forgets the oldest if there are too many.
func remember(history []pastStep, x, next, gradient, nextGradient []float64) []pastStep {
	var l pastStep
	if len(history) == memory {
		l = history[0]
		history = append(history[:0], history[1:]...)
	} else {
		l = pastStep{step: make([]float64, len(x)), change: make([]float64, len(x))}
	}
	for i := range x {
		l.step[i], l.change[i] = next[i]-x[i], nextGradient[i]-gradient[i]
	}
	if l.curvature = dot(l.step, l.change); l.curvature <= 1e-9*dot(l.step, l.step) {
		return history
	}
	return append(history, l)
}

// uphill sets way to the gradient, divided by the curvature that the history shows.
func uphill(way, gradient []float64, history []pastStep) {
	copy(way, gradient)
	var parts [memory]float64
	for i := len(history) - 1; i >= 0; i-- {
		parts[i] = dot(history[i].step, way) / history[i].curvature
		add(way, history[i].change, -parts[i])
	}
	if len(history) > 0 {
		last := history[len(history)-1]
		add(way, way, last.curvature/dot(last.change, last.change)-1)
	}
	for i, l := range history {
		add(way, l.step, parts[i]-dot(l.change, way)/l.curvature)
	}
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

func add(to, a []float64, times float64) {
	for i, x := range a {
		to[i] += times * x
	}
}

func largest(a []float64) (most float64) {
	for _, x := range a {
		most = max(most, math.Abs(x))
	}
	return most
}
