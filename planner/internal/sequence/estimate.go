package sequence

import (
	"math"
	"slices"
)

// lot is the pieces of one material in one booking.
type lot struct {
	stay
	sheets  float32 // their bulk, over a sheet's
	booking int32
}

// lots are those of one material, in the order in which they open.
type lots []lot

// visit returns how many lots the first visit takes, and their bulk. It takes every lot that has opened by
// the time that the first lot must be cut. Doing so each time gives the fewest visits there can be.
func (l lots) visit() (n int, sheets float32) {
	for last := l[0].to; n < len(l) && l[n].from <= last; n++ {
		last, sheets = min(last, l[n].to), sheets+l[n].sheets
	}
	return n, sheets
}

// estimate returns the visits of a material, and the sheets that they are likely to take.
func (l lots) estimate(y *yields) (visits int, sheets float32) {
	var before lots
	var loss float32 // on the last sheet of the visit before
	for len(l) > 0 {
		n, bulk := l.visit()
		// Lots of the previous visit that are still open can be put off to this one, which may spare that visit its part-filled sheet.
		var bridge float32
		for i := 0; loss > 0 && i < len(before); i++ {
			if before[i].to >= l[n-1].from {
				bridge += before[i].sheets
			}
		}
		gap := 1 - min(bridge, 1)
		need, whole := y.of(bulk)
		visits, sheets = visits+1, sheets+whole-loss*(1-gap*gap)
		before, l, loss = l[:n], l[n:], (whole-need)*min(max(need-1, 0), 1)
	}
	return visits, sheets
}

// move gives a booking's lot another stay, and keeps the lots in order.
func (l lots) move(booking int32, old, to stay) {
	i, _ := slices.BinarySearchFunc(l, old.from, func(other lot, from int32) int { return int(other.from - from) })
	for l[i].booking != booking {
		i++
	}
	moved := l[i]
	for ; i > 0 && l[i-1].from > to.from; i-- {
		l[i] = l[i-1]
	}
	for ; i+1 < len(l) && l[i+1].from < to.from; i++ {
		l[i] = l[i+1]
	}
	moved.stay = to
	l[i] = moved
}

// yields says how many sheets a visit takes. Few pieces pack worse than many.
type yields struct {
	best  float64                                  // the yield of a very large visit
	table [tableSize]struct{ need, whole float32 } // by bulk
}

const tableSize, stepsPerSheet = 512, 32

func newYields(best float64) *yields {
	y := &yields{best: best}
	for i := range y.table {
		need := y.need((float64(i) + 0.5) / stepsPerSheet)
		whole := 1.0
		for n := 1.0; n < need+2; n++ { // the chance that so many sheets are too few
			whole += 1 / (1 + math.Exp((n-need)/(yieldSpread*math.Sqrt(n))))
		}
		y.table[i].need, y.table[i].whole = float32(need), float32(whole)
	}
	return y
}

// need returns the sheets that some bulk takes, if the last is counted by its share.
func (y *yields) need(bulk float64) float64 { return (bulk + fewPieces*math.Sqrt(bulk)) / y.best }

// of is like need, and also returns the whole sheets to be expected.
func (y *yields) of(bulk float32) (need, whole float32) {
	if i := int(bulk * stepsPerSheet); i < tableSize {
		return y.table[i].need, y.table[i].whole
	}
	need = float32(y.need(float64(bulk)))
	return need, need + 0.5
}
