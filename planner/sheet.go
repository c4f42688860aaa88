package planner

import (
	"fmt"

	"github.com/cutplan/cutplan/domain"
)

func flatSize(item domain.Item) string {
	width, height := item.Extent()
	if height == domain.BarHeight {
		return "a length of " + width.String()
	}
	return fmt.Sprintf("%s x %s", width, height)
}

func rectangleArea(item domain.Item) float64 { return item.Width.Float() * item.Height.Float() }

func sheetMisfit(item domain.Item, stock []domain.Stock) string {
	largest := stock[0]
	if item.Height == domain.BarHeight && largest.Height == domain.BarHeight {
		return fmt.Sprintf("%s is longer than any bar allows; the longest is %s, less its trims", item.Width, largest.Width)
	}
	detail := fmt.Sprintf("%s x %s fits no stock; the largest is %s x %s", item.Width, item.Height, largest.Width, largest.Height)
	upright := item.Width <= largest.Width && item.Height <= largest.Height
	turned := item.Height <= largest.Width && item.Width <= largest.Height
	switch {
	case upright || turned && item.MayTurn():
		return detail + ", but the rules on trims, strips and waste leave too little of it"
	case turned:
		return detail + ", and the piece may not turn"
	}
	return detail
}
