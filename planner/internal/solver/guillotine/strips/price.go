package strips

import (
	"math"

	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// firstPrices favours large and long pieces, so that small ones are left to fill the gaps beside them.
func firstPrices(lots []model.Lot, sheet [2]int64) []float32 {
	prices := make([]float32, len(lots))
	for i, lot := range lots {
		length := float64(max(lot.Size[0], lot.Size[1])) / float64(max(sheet[0], sheet[1]))
		prices[i] = float32(math.Pow(lot.Area()/model.Area(sheet), sizePower) * (1 + lengthBonus*length))
	}
	return prices
}

// learn raises the price of each size by how far the value of its sheets fell short of the mean. At the best prices, all sheets would be worth the same.
func (s *Search) learn(pass Pass) {
	mean, blame := 0.0, make([]float64, len(s.lots))
	for _, h := range pass.sheets {
		mean += float64(h.value) / pass.Length
	}
	for i, h := range pass.sheets {
		worth := float64(h.value) / mean
		if i == len(pass.sheets)-1 {
			worth /= h.reach()
		}
		for u := range h.uses {
			blame[u.lot()] += float64(u.count) * min(max(1-worth, -maxBlame), maxBlame)
		}
	}
	speed := learnSpeed / (1 + learnDecay*float64(s.passes))
	for i, lot := range s.lots {
		s.prices[i] *= float32(1 + speed*blame[i]/float64(len(lot.Pieces)))
	}
	s.passes++
}
