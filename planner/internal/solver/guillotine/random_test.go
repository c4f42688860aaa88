package guillotine_test

import (
	"fmt"
	"math/rand/v2"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

// dice makes random jobs. Their lengths are small multiples of one unit, so
// that exact fits, slivers and near misses are all common.
type dice struct {
	*rand.Rand
	unit domain.Length
}

func newDice(seed int) dice { return dice{rand.New(rand.NewPCG(uint64(seed), 1)), domain.One} }

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

func (d dice) length(least, most int) domain.Length {
	return domain.Length(least+d.IntN(most-least+1)) * d.unit
}

// sometimes returns a length one time in n, and otherwise 0.
func (d dice) sometimes(n, least, most int) domain.Length {
	if d.oneIn(n) {
		return d.length(least, most)
	}
	return 0
}

func oneOf[T any](d dice, values ...T) T { return values[d.IntN(len(values))] }

// rules mixes every rule, for sheets with sides of about size.
func (d dice) rules(size int) domain.Rules {
	r := domain.Rules{
		Objective:         oneOf(d, "", domain.Fill),
		StockOrder:        oneOf(d, "", domain.Fixed),
		FirstCut:          oneOf(d, "", domain.Vertical, domain.Horizontal),
		Stages:            oneOf(d, 0, 0, 1, 2, 2, 3, 3, 3, 4, 5),
		TrimCut:           d.oneIn(2),
		CutThroughDefects: d.oneIn(3),
		Kerf:              d.sometimes(2, 1, 1+size/20),
		MinWaste:          d.sometimes(2, 1, 1+size/8),
		MinStage1:         d.sometimes(4, 1, size/3),
		MaxStage1:         d.sometimes(4, size/2, size),
		MinStage2:         d.sometimes(4, 1, size/3),
	}
	if d.oneIn(4) {
		r.Trim = domain.Trim{Left: d.length(0, 2), Right: d.length(0, 1), Bottom: d.length(0, 1), Top: d.length(0, 2)}
	}
	if d.oneIn(4) {
		r.MinRemnant = domain.Size{d.length(1, size/2), d.length(1, size/2)}
	}
	return r
}

func (d dice) stock(id string, size int) domain.Stock {
	w, h := size*2/3+d.IntN(size/2), size*2/3+d.IntN(size/2)
	s := domain.Stock{ID: domain.StockID(id), Width: d.length(w, w), Height: d.length(h, h), Remnant: d.oneIn(6)}
	for range oneOf(d, 0, 0, 1, 2, 4) {
		s.Defects = append(s.Defects, domain.Rect{X: d.length(0, w-1), Y: d.length(0, h-1), Width: d.length(1, 1+size/10), Height: d.length(1, 1+size/10)})
	}
	if d.oneIn(3) {
		s.Cost = new(float64(d.IntN(2 * size * size)))
	}
	return s
}

// job returns a job of up to so many items, with stacks, materials and mixed stock.
func (d dice) job(items int) domain.Job {
	size, materials := oneOf(d, 12, 30, 100), oneOf(d, 1, 1, 1, 3)
	job := domain.Job{Process: domain.Guillotine, Rules: d.rules(size)}
	for i := range 1 + d.IntN(5*materials) {
		s := d.stock(fmt.Sprint("s", i), size)
		s.Material = fmt.Sprint(d.IntN(materials))
		if s.Unlimited = d.oneIn(5); !s.Unlimited {
			s.Quantity = domain.Count(oneOf(d, 1, 1, 3))
		}
		job.Stock = append(job.Stock, s)
	}
	stacks := oneOf(d, 0, 0, 1, 3, 8)
	for i := range 1 + d.IntN(items) {
		item := domain.Item{
			ID: domain.PieceID(fmt.Sprint("i", i)), Width: d.length(1, size/2), Height: d.length(1, size*2/3),
			Quantity: domain.Count(oneOf(d, 1, 1, 1, 3)), Rotate: new(!d.oneIn(4)), Material: fmt.Sprint(d.IntN(materials)),
		}
		if stacks > 0 && !d.oneIn(5) {
			item.Stack, item.Sequence = fmt.Sprint("k", d.IntN(stacks)), new(d.IntN(items))
		}
		job.Items = append(job.Items, item)
	}
	return job
}

// glass returns a job for a float glass table: twenty stacks, and a plate with up to eight defects for every seven pieces.
func (d dice) glass(pieces int) domain.Job {
	job := domain.Job{Process: domain.Guillotine, Rules: shoptest.GlassRules}
	for i := range pieces / 7 {
		plate := domain.Stock{ID: domain.StockID(fmt.Sprint("s", i)), Width: shoptest.MM(6000), Height: shoptest.MM(3210)}
		for range d.IntN(9) {
			plate.Defects = append(plate.Defects, shoptest.Rect(d.IntN(5990), d.IntN(3200), 1+d.IntN(5), 1+d.IntN(5)))
		}
		job.Stock = append(job.Stock, plate)
	}
	for i := range pieces {
		job.Items = append(job.Items, domain.Item{
			ID: domain.PieceID(fmt.Sprint("i", i)), Width: d.length(400, 2900), Height: d.length(300, 1900), Stack: fmt.Sprint("k", d.IntN(20)),
		})
	}
	return job
}

// panels returns a job for a panel saw: no stacks, no defects and no limit on stages.
func (d dice) panels(pieces int) domain.Job {
	job := domain.Job{
		Process: domain.Guillotine, Rules: domain.Rules{Kerf: shoptest.MM(3)},
		Stock: []domain.Stock{{ID: "board", Width: shoptest.MM(2800), Height: shoptest.MM(2070), Unlimited: true}},
	}
	for i := range pieces {
		job.Items = append(job.Items, domain.Item{ID: domain.PieceID(fmt.Sprint("i", i)), Width: d.length(200, 1500), Height: d.length(150, 900)})
	}
	return job
}
