package slitting

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

const maxTinyOrders = 3

// runs is how much run each order has been given.
type runs [maxTinyOrders]int

func whole(l domain.Length) int { return int(l / domain.One) }

func tinyProblem(r *rand.Rand) Problem {
	length := func(low, high int) domain.Length { return domain.Length(low+r.IntN(high-low+1)) * domain.One }
	day := func() domain.Date { return domain.Date(fmt.Sprint("2027-03-0", 1+r.IntN(3))) }
	p := Problem{Rules: domain.Rules{MaxPartitions: 2 + r.IntN(2)}}
	for range 2 + r.IntN(2) {
		p.Coils = append(p.Coils, Coil{Stock: domain.Stock{Width: length(6, 9), Length: length(7, 11), Available: day()}})
	}
	for range 2 + r.IntN(2) {
		item := domain.Item{Width: length(1, 4), MinLength: length(3, 4), MaxLength: length(4, 6), Due: day(), Treatment: fmt.Sprint(r.IntN(2))}
		least := item.Width.Float() * float64(4+r.IntN(10))
		p.Orders = append(p.Orders, Order{item, least, least + item.Width.Float()*float64(2+r.IntN(6))})
	}
	return p
}

// yields adds to all every amount of run that what is left of a coil can give the orders of one treatment, in whole lengths.
func yields(p Problem, coil Coil, treatment string, left int, so runs, all map[runs]bool) {
	all[so] = true
	for length := 1; length <= left; length++ {
		var slit func(from, width, partitions int, with runs)
		slit = func(from, width, partitions int, with runs) {
			if with != so {
				yields(p, coil, treatment, left-length, with, all)
			}
			for i := from; i < len(p.Orders) && partitions > 0; i++ {
				if o := p.Orders[i]; o.Treatment == treatment && whole(o.Width) <= width && whole(o.MinLength) <= length && length <= whole(o.MaxLength) {
					more := with
					more[i] += length
					slit(i, width-whole(o.Width), partitions-1, more)
				}
			}
		}
		slit(0, whole(coil.Width), p.Rules.MaxPartitions, so)
	}
}

// costOf works out a coil's cost from the rules, with none of the solver's sums.
func costOf(p Problem, coil Coil, given runs) (cost float64) {
	if given == (runs{}) {
		return 0
	}
	for i, o := range p.Orders {
		late := float64(coil.Available.Day() - o.Due.Day())
		cost += float64(given[i]) * o.Width.Float() * (max(0.72*late, -0.0006*late) - 0.7)
	}
	return cost + 0.3*coil.Area()
}

// cheapest tries everything, coil by coil. It returns infinity if the orders cannot all be met.
func cheapest(p Problem) float64 {
	costs := map[runs]float64{{}: 0}
	for _, coil := range p.Coils {
		all, next := map[runs]bool{}, map[runs]float64{}
		for _, treatment := range []string{"0", "1"} {
			yields(p, coil, treatment, whole(coil.Length), runs{}, all)
		}
		for given := range all {
			own := costOf(p, coil, given)
			for sum, cost := range costs {
				fits := true
				for i, o := range p.Orders {
					sum[i] += given[i]
					fits = fits && float64(sum[i])*o.Width.Float() <= o.Most
				}
				if known, ok := next[sum]; fits && (!ok || cost+own < known) {
					next[sum] = cost + own
				}
			}
		}
		costs = next
	}
	best := math.Inf(1)
	for sum, cost := range costs {
		if meets(p, sum) {
			best = min(best, cost)
		}
	}
	return best
}

func meets(p Problem, sum runs) bool {
	for i, o := range p.Orders {
		if area := float64(sum[i]) * o.Width.Float(); area < o.Least || area > o.Most {
			return false
		}
	}
	return true
}

func costOfResult(p Problem, r Result) (cost float64) {
	var sum runs
	for c, levels := range r.Levels {
		var given runs
		for _, l := range levels {
			for _, o := range l.Orders {
				given[o], sum[o] = given[o]+whole(l.Length), sum[o]+whole(l.Length)
			}
		}
		cost += costOf(p, p.Coils[c], given)
	}
	if !meets(p, sum) {
		return math.Inf(1)
	}
	return cost
}

// Both searches keep to whole lengths here, since no search could try every decimal.
func TestTinyJobsCostWhatAnExhaustiveSearchFinds(t *testing.T) {
	met, tighter := 0, 0
	for seed := range uint64(150) {
		p := tinyProblem(rand.New(rand.NewPCG(seed, 0)))
		want := cheapest(p)
		got := math.Inf(1)
		// Most need a millisecond's work, and none is given more than about a second's.
		for work := int64(30_000); work <= 30_000_000 && got > want+1e-9; work *= 10 {
			got = costOfResult(p, solve(t.Context(), newInstance(p, domain.One), Effort{Work: work, Seed: seed, Threads: 1}))
		}
		if math.Abs(got-want) > 1e-9 {
			t.Errorf("seed %d: the cost is %v, and could be %v", seed, got, want)
		}
		if bound := LowerBound(p); bound > want+1e-9 {
			t.Errorf("seed %d: the bound is %v, above the best cost of %v", seed, bound, want)
		}
		if !math.IsInf(want, 1) {
			met++
			// The bound must hold however early it is cut short.
			for _, work := range []int64{300, 3000, 300_000} {
				bound := Solve(t.Context(), p, Effort{Work: work, Seed: seed, Threads: 2, Bound: true}).LowerBound
				if bound > want+1e-9 {
					t.Errorf("seed %d: with work %d the priced bound is %v, above the best cost of %v", seed, work, bound, want)
				} else if work == 300_000 && bound > LowerBound(p)+1 {
					tighter++
				}
			}
		}
	}
	if met < 100 || tighter < 80 {
		t.Errorf("only %d jobs could be met, and pricing coils tightened the bound of %d", met, tighter)
	}
}

// A solve caps its bound at the cost that it has found, which would hide one that is too high. Here there is no cap.
func TestBranchingComesUpToTheBestCostAndNoFurther(t *testing.T) {
	met, closed := 0, 0
	for seed := range uint64(150) {
		p := tinyProblem(rand.New(rand.NewPCG(seed, 0)))
		want := cheapest(p)
		if math.IsInf(want, 1) {
			continue
		}
		m, budget, enough := newRelaxation(newPlan(newInstance(p, grainOf(p))), 1), search.NewBudget(t.Context(), 1_000_000), want/Worth(p.Rules)+1
		bound := m.branchOut(budget, m.raiseBound(budget, enough), enough) * Worth(p.Rules)
		if met++; bound > want+1e-6 {
			t.Errorf("seed %d: the bound is %v, above the best cost of %v", seed, bound, want)
		} else if bound > want-0.1 {
			closed++
		}
	}
	if closed < met*3/4 {
		t.Errorf("the bound came up to the cost in only %d of %d jobs", closed, met)
	}
}

func TestTheSameSeedThreadsAndWorkGiveTheSameResult(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	var p Problem
	for i := range 12 { // enough treatments for the threads to share one plan
		part := tinyProblem(r)
		for k := range part.Orders {
			part.Orders[k].Treatment += fmt.Sprint("-", i)
		}
		p.Coils, p.Orders = append(p.Coils, part.Coils...), append(p.Orders, part.Orders...)
	}
	for _, threads := range []int{2, 8} {
		e := Effort{Work: 500_000, Threads: threads}
		same := func(a, b []Level) bool { return fmt.Sprint(a) == fmt.Sprint(b) }
		if !slices.EqualFunc(Solve(t.Context(), p, e).Levels, Solve(t.Context(), p, e).Levels, same) {
			t.Errorf("two results on %d threads differ", threads)
		}
	}
}
