package demo

import (
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/domain/job"
)

// glazing returns a small plant for insulating glass, with two tables, shifts and trolleys. Its orders are due in the weeks after a day.
func glazing(today domain.Date) (domain.Job, []domain.Order) {
	const orders, dueInADay = 36, 4
	shifts, edge := []string{"06:00-10:00", "10:30-14:00"}, 15*domain.One
	plant := domain.Job{
		Process: domain.Guillotine, Unit: "mm",
		Calendar: &job.Calendar{Week: &job.Week{Mon: shifts, Tue: shifts, Wed: shifts, Thu: shifts, Fri: shifts}},
		Rules: domain.Rules{
			Trim: domain.Trim{Left: edge, Right: edge, Bottom: edge, Top: edge}, Stages: 3, TrimCut: true, FirstCut: domain.Vertical, MinWaste: 20 * domain.One,
			MaxOpenOrders: 6, Machines: "table 1\ntable 2", LayoutTime: 420, CutTime: 20, PieceTime: 90, SetupTime: 300,
		},
	}
	glasses := []string{"float 4", "low-e 4", "laminated 6.4"}
	for i, glass := range glasses {
		plant.Stock = append(plant.Stock, domain.Stock{
			ID: domain.StockID(glass), Material: glass, Width: 3210 * domain.One, Height: 2250 * domain.One, Unlimited: true, Cost: new(float64(45 + 30*i)),
		})
	}
	random, due := rand.New(rand.NewPCG(1, 1)), today
	var book []domain.Order
	for n := range orders {
		if n%dueInADay == 0 {
			due = workdayAfter(due)
		}
		o := domain.Order{ID: domain.OrderID(fmt.Sprint("G", 101+n)), Due: due}
		for window := range 2 + random.IntN(5) {
			unit := domain.Item{
				Set: fmt.Sprint(window + 1), Quantity: domain.Count(1 + random.IntN(4)),
				Width: domain.Length(450+random.IntN(900)) * domain.One, Height: domain.Length(500+random.IntN(1100)) * domain.One,
			}
			for i, side := range []string{"outer", "inner"} {
				unit.ID, unit.Material = domain.PieceID(unit.Set+" "+side), []string{glasses[2*(n%5/4)], glasses[1]}[i]
				o.Items = append(o.Items, unit)
			}
		}
		book = append(book, o)
	}
	return plant, book
}

func workdayAfter(day domain.Date) domain.Date {
	t, _ := time.Parse(time.DateOnly, string(day))
	return day.PlusDays(max(map[time.Weekday]int{time.Friday: 3, time.Saturday: 2}[t.Weekday()], 1))
}
