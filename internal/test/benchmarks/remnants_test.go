package benchmarks

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/jobs"
)

var remnantSeeds = flag.Uint64("seeds", 8, "how many runs of orders BenchmarkOddRemnants plays")

// laserShop has sheets of 1,000 x 500 times its scale, and orders of one of three numbers of kinds, each with up to so many pieces.
type laserShop struct {
	name                      string
	scale, leastKinds, pieces int
}

// BenchmarkOddRemnants cuts 20 small orders one after another, and counts the new sheets that they take with each kind of remnant.
func BenchmarkOddRemnants(b *testing.B) {
	for _, shop := range []laserShop{{"three pieces", 3, 1, 2}, {"seven pieces", 2, 2, 4}} {
		b.Run(shop.name, func(b *testing.B) {
			var rectangular, odd int
			for seed := range *remnantSeeds {
				r, o := shop.newSheets(b, 100+seed, false), shop.newSheets(b, 100+seed, true)
				fmt.Printf("%s seed %d: %d sheets with rectangular remnants, %d with odd ones\n", b.Name(), 100+seed, r, o)
				rectangular, odd = rectangular+r, odd+o
			}
			b.ReportMetric(100*(1-float64(odd)/float64(rectangular)), "%saved")
		})
	}
}

func (shop laserShop) newSheets(b *testing.B, seed uint64, odd bool) (sheets int) {
	mm, random := shoptest.MM, rand.New(rand.NewPCG(seed, 0))
	store, _ := shoptest.Open(b)
	d := &day{Line: shoptest.Line{TB: b, Store: store, ID: "laser"}, runner: jobs.New(store, jobs.Config{Threads: 1, Work: 500_000})}
	d.Set(func(l *domain.Line) {
		l.Process, l.Rules = domain.Nesting, domain.Rules{Gap: mm(6), MinRemnant: domain.Size{mm(200), mm(200)}, OddRemnants: odd}
	})
	d.Do(func(s *domain.State) ([]domain.Event, error) {
		return s.ReceiveStock([]domain.Stock{{ID: "S", Width: mm(1000 * shop.scale), Height: mm(500 * shop.scale), Unlimited: true}})
	})
	for n := range 20 {
		order := domain.Order{ID: domain.OrderID(fmt.Sprint(n))}
		for i := range shop.leastKinds + random.IntN(3) {
			order.Items = append(order.Items, shop.part(random, domain.PieceID(fmt.Sprint(i))))
		}
		d.Order(order)
		d.run(domain.Repair, 0)
		for _, l := range d.planned() {
			if d.Cut(l.Stock); !strings.Contains(string(l.Stock), ".r") {
				sheets++
			}
		}
	}
	return sheets
}

// part returns some plates, gussets, angles, trapezia or discs, from a twentieth to three tenths as long as a sheet.
func (shop laserShop) part(random *rand.Rand, id domain.PieceID) domain.Item {
	w, h := (100+random.IntN(500))*shop.scale/2, (100+random.IntN(300))*shop.scale/2
	var disc []int
	for i := range 32 {
		sin, cos := math.Sincos(float64(i) * math.Pi / 16)
		disc = append(disc, int(float64(h)/2*cos), int(float64(h)/2*sin))
	}
	outlines := [][]int{{0, 0, w, 0, w, h, 0, h}, {0, 0, w, 0, 0, h}, {0, 0, w, 0, w, h / 3, w / 3, h / 3, w / 3, h, 0, h}, {0, 0, w, 0, 3 * w / 4, h, w / 4, h}, disc}
	return domain.Item{ID: id, Outline: shoptest.Points(outlines[random.IntN(len(outlines))]...), Quantity: domain.Count(1 + random.IntN(shop.pieces))}
}
