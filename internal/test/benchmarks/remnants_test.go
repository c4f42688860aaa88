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

var remnantSeeds = flag.Uint64("seeds", 10, "how many runs of orders BenchmarkOddRemnants plays")

// BenchmarkOddRemnants cuts 20 small orders one after another, and counts the new sheets that they take with each kind of remnant.
func BenchmarkOddRemnants(b *testing.B) {
	for _, mode := range []domain.Mode{domain.Repair, domain.Full} {
		b.Run(string(mode), func(b *testing.B) {
			var rectangular, odd int
			for seed := range *remnantSeeds {
				r, o := newSheets(b, seed, mode, false), newSheets(b, seed, mode, true)
				fmt.Printf("%s seed %d: %d sheets with rectangular remnants, %d with odd ones\n", b.Name(), seed, r, o)
				rectangular, odd = rectangular+r, odd+o
			}
			b.ReportMetric(100*(1-float64(odd)/float64(rectangular)), "%saved")
		})
	}
}

func newSheets(b *testing.B, seed uint64, mode domain.Mode, odd bool) (sheets int) {
	mm, random := shoptest.MM, rand.New(rand.NewPCG(seed, 0))
	store, _ := shoptest.Open(b)
	d := &day{Line: shoptest.Line{TB: b, Store: store, ID: "laser"}, runner: jobs.New(store, jobs.Config{Threads: 1, Work: 1_000_000})}
	d.Set(func(l *domain.Line) {
		l.Process, l.Rules = domain.Nesting, domain.Rules{Gap: mm(6), MinRemnant: domain.Size{mm(200), mm(200)}, OddRemnants: odd}
	})
	d.Do(func(s *domain.State) ([]domain.Event, error) {
		return s.ReceiveStock([]domain.Stock{{ID: "S", Width: mm(2000), Height: mm(1000), Unlimited: true}})
	})
	for n := range 20 {
		order := domain.Order{ID: domain.OrderID(fmt.Sprint(n))}
		for i := range 2 + random.IntN(3) {
			order.Items = append(order.Items, laserPart(random, domain.PieceID(fmt.Sprint(i))))
		}
		d.Order(order)
		d.run(mode, 0)
		for _, l := range d.planned() {
			if d.Cut(l.Stock); !strings.Contains(string(l.Stock), ".r") {
				sheets++
			}
		}
	}
	return sheets
}

// laserPart returns one to four plates, gussets, angles, trapezia or discs, with sides from 100 to 600.
func laserPart(random *rand.Rand, id domain.PieceID) domain.Item {
	w, h := 100+random.IntN(500), 100+random.IntN(300)
	var disc []int
	for i := range 32 {
		sin, cos := math.Sincos(float64(i) * math.Pi / 16)
		disc = append(disc, int(float64(h)/2*cos), int(float64(h)/2*sin))
	}
	outlines := [][]int{{0, 0, w, 0, w, h, 0, h}, {0, 0, w, 0, 0, h}, {0, 0, w, 0, w, h / 3, w / 3, h / 3, w / 3, h, 0, h}, {0, 0, w, 0, 3 * w / 4, h, w / 4, h}, disc}
	return domain.Item{ID: id, Outline: shoptest.Points(outlines[random.IntN(len(outlines))]...), Quantity: domain.Count(1 + random.IntN(4))}
}
