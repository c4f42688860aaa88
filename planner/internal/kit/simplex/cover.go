package simplex

import (
	"math"
	"slices"
)

// Entry is a column's factor in one row.
type Entry struct {
	Row int32
	By  float64
}

// Column is something that can be done any number of times, such as cutting a pattern.
type Column struct {
	Cost    float64
	Entries []Entry
}

// Worth returns what one use of the column gives, at a price for each row.
func (c *Column) Worth(prices []float64) (worth float64) {
	for _, e := range c.Entries {
		worth += e.By * prices[e.Row]
	}
	return worth
}

// Cover finds the cheapest mix of columns that gives each row at least its need. A limit on
// stock is a row with negative factors and a negative need. Its costs should be near 1.
//
// It is the revised simplex method with a dense inverse, which suits some hundreds of rows.
// Columns may be appended between solves, and each solve goes on from the last.
type Cover struct {
	Columns []Column
	// Prices says what one more of each row's need would cost.
	Prices []float64
	// Work counts the products that solves have taken.
	Work int64

	fines   []float64
	basis   []int // by row: a column, or else the surplus or the shortfall of a row
	amounts []float64
	inverse []float64 // row by row
	rates   []float64
	next    int // the column at which the last search for a pivot ended
}

const (
	// leastGain and leastPivot keep rounding from being taken for a step.
	leastGain, leastPivot = 1e-9, 1e-7
	// nudge makes the needs differ slightly, so that ties cannot make the method cycle.
	nudge = 1e-7
)

// Reset drops the columns, and sets new needs. A need may go unmet at a fine for each unit, so there is always a solution.
func (c *Cover) Reset(needs, fines []float64) {
	n := len(needs)
	c.Columns, c.fines, c.next = c.Columns[:0], fines, 0
	c.Prices, c.amounts, c.rates, c.inverse = zeroed(c.Prices, n), zeroed(c.amounts, n), zeroed(c.rates, n), zeroed(c.inverse, n*n)
	c.basis = slices.Grow(c.basis[:0], n)[:n]
	for i, need := range needs {
		if need -= nudge * (1 + math.Mod(float64(i)*math.Phi, 1)); need > 0 {
			c.basis[i], c.amounts[i], c.inverse[i*n+i], c.Prices[i] = shortfall(i), need, 1, fines[i]
		} else {
			c.basis[i], c.amounts[i], c.inverse[i*n+i] = surplus(i), -need, -1
		}
	}
}

func zeroed(buffer []float64, n int) []float64 {
	buffer = slices.Grow(buffer[:0], n)[:n]
	clear(buffer)
	return buffer
}

// The variables that are not columns have numbers below 0.
func surplus(row int) int   { return -1 - 2*row }
func shortfall(row int) int { return -2 - 2*row }

// column returns the column of any variable, in a buffer if need be.
func (c *Cover) column(variable int, buffer *[1]Entry) Column {
	if variable >= 0 {
		return c.Columns[variable]
	}
	row := (-1 - variable) / 2
	if variable == surplus(row) {
		buffer[0] = Entry{int32(row), -1}
		return Column{Entries: buffer[:]}
	}
	buffer[0] = Entry{int32(row), 1}
	return Column{c.fines[row], buffer[:]}
}

// Solve returns the cost of the cheapest mix, fines included, or of the best that it reaches in a bounded number of pivots.
func (c *Cover) Solve() (cost float64) {
	var buffer [1]Entry
	for range 50 + 30*len(c.basis) {
		variable, gain := c.entering()
		if gain <= leastGain || !c.pivot(variable, c.column(variable, &buffer), gain) {
			break
		}
	}
	for i, variable := range c.basis {
		cost += c.amounts[i] * c.column(variable, &buffer).Cost
	}
	return cost
}

// Used yields the columns of the mix, by their indexes, with how often each is used.
func (c *Cover) Used(yield func(column int, times float64) bool) {
	for i, variable := range c.basis {
		if variable >= 0 && c.amounts[i] > 100*nudge && !yield(variable, c.amounts[i]) {
			return
		}
	}
}

// entering returns the variable that gains most. With many columns, it looks only at the next few, unless none of those gains.
func (c *Cover) entering() (variable int, gain float64) {
	for row, price := range c.Prices {
		if -price > gain {
			variable, gain = surplus(row), -price
		}
		if price-c.fines[row] > gain {
			variable, gain = shortfall(row), price-c.fines[row]
		}
	}
	for tried := 0; tried < len(c.Columns) && (tried < 4*len(c.basis) || gain <= leastGain); tried++ {
		if c.next++; c.next >= len(c.Columns) {
			c.next = 0
		}
		column := &c.Columns[c.next]
		c.Work += int64(len(column.Entries)) + 2
		if g := column.Worth(c.Prices) - column.Cost; g > gain {
			variable, gain = c.next, g
		}
	}
	return variable, gain
}

// pivot brings a variable into the basis. It reports false if rounding has left no way to.
func (c *Cover) pivot(variable int, column Column, gain float64) bool {
	n, out, step := len(c.basis), -1, math.Inf(1)
	for i := range n {
		if c.rates[i] = column.Worth(c.inverse[i*n:]); c.rates[i] > leastPivot && c.amounts[i] < step*c.rates[i] {
			out, step = i, c.amounts[i]/c.rates[i]
		}
	}
	if out < 0 {
		return false
	}
	row, scale := c.inverse[out*n:][:n], 1/c.rates[out]
	for k := range row {
		row[k] *= scale
		c.Prices[k] -= gain * row[k]
	}
	for i, rate := range c.rates {
		if i == out || math.Abs(rate) < 1e-13 {
			continue
		}
		c.amounts[i] = max(c.amounts[i]-step*rate, 0)
		other := c.inverse[i*n:][:len(row)]
		for k, e := range row {
			other[k] -= rate * e
		}
		c.Work += int64(n)
	}
	c.Work += int64(n * len(column.Entries))
	c.basis[out], c.amounts[out] = variable, step
	return true
}
