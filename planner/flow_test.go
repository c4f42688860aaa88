package planner

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/planner/verify"
)

// twoADay makes a layout take half a day.
const twoADay = 12 * 3600

// book returns a job for sheets 1000 wide, with pieces as high as they are. A row such as "A1 oak 600 +2 s" is a piece of
// order A, in oak, 600 wide, due two days from today, in stack s. The last two may be left out.
func book(rules domain.Rules, rows ...string) domain.Job {
	j := domain.Job{Process: domain.Guillotine, Rules: rules, Today: today, Start: midnight}
	for _, row := range rows {
		f := append(strings.Fields(row), "", "")
		width, _ := strconv.Atoi(f[2])
		it := shoptest.Item(domain.PieceID(f[0]), width, 1000)
		it.Order, it.Material, it.Stack, it.Rotate = domain.OrderID(f[0][:1]), f[1], f[4], new(false)
		if days, err := strconv.Atoi(f[3]); err == nil {
			it.Due = today.PlusDays(days)
		}
		if j.Items = append(j.Items, it); !slices.ContainsFunc(j.Stock, func(s domain.Stock) bool { return s.Material == it.Material }) {
			j.Stock = append(j.Stock, domain.Stock{ID: domain.StockID(it.Material), Width: 1000 * domain.One, Height: 1000 * domain.One, Material: it.Material, Unlimited: true})
		}
	}
	return j
}

// work lists the pieces of each layout by their items' names, as "A1 B1 | A2".
func work(plan domain.Plan) string {
	var layouts []string
	for _, l := range plan.Layouts {
		var pieces []string
		for _, p := range l.Placements {
			pieces = append(pieces, string(p.Piece[strings.IndexByte(string(p.Piece), ':')+1:]))
		}
		slices.Sort(pieces)
		layouts = append(layouts, strings.Join(pieces, " "))
	}
	return strings.Join(layouts, " | ")
}

func TestSmallBooksGetTheirBestOrderOfWork(t *testing.T) {
	// A and C fill each other's sheets, and so do B and D.
	pairs := []string{"A1 oak 500", "A2 ash 500", "B1 elm 500", "B2 fir 500", "C1 oak 500", "C2 ash 500", "D1 elm 500", "D2 fir 500"}
	for name, c := range map[string]struct {
		job    domain.Job
		sheets int
		work   string // if only one order of work is best
	}{
		"orders with the same materials are open together": {book(domain.Rules{MaxOpenOrders: 2}, pairs...), 4, ""},
		"one order at a time shares nothing":               {book(domain.Rules{MaxOpenOrders: 1}, pairs...), 8, ""},
		"a limit on pieces":                                {book(domain.Rules{MaxOpenPieces: 4}, pairs...), 4, ""},
		"a limit on area":                                  {book(domain.Rules{MaxOpenArea: domain.Given(2e6)}, pairs...), 4, ""},
		"an order above the limit is open alone":           {book(domain.Rules{MaxOpenPieces: 1}, pairs...), 8, ""},
		"an order opens as soon as another closes, which no batches can match": {
			book(domain.Rules{MaxOpenOrders: 2}, "C1 ash 500", "A1 oak 500", "D1 fir 500", "B1 oak 500", "B2 ash 500", "C2 fir 500"), 3, "",
		},
		"dates order the layouts for nothing, through stacks and materials": {
			book(domain.Rules{}, "A1 oak 900 +9 s", "A2 ash 900 +9 s", "B1 ash 900 +1 t", "B2 oak 900 +1 t"), 4, "B1 | B2 | A1 | A2",
		},
		"without times a date costs no stock": {
			book(domain.Rules{}, "C1 oak 500 +2", "B1 ash 900 +1", "A1 oak 500 +0"), 2, "A1 C1 | B1",
		},
		"without times, orders under a limit open by date": {
			book(domain.Rules{MaxOpenOrders: 1}, "C1 oak 500 +2", "B1 ash 900 +1", "A1 oak 500 +0"), 3, "A1 | B1 | C1",
		},
		"a sheet is spent to keep a date": {
			book(domain.Rules{LayoutTime: 2 * twoADay}, "B1 oak 600 +5", "B2 oak 600 +5", "A1 oak 400 +0", "A2 oak 400 +0"), 3, "",
		},
		"but not if lateness is free": {
			book(domain.Rules{LayoutTime: 2 * twoADay, LateCost: domain.Given(0.0)}, "B1 oak 600 +5", "B2 oak 600 +5", "A1 oak 400 +0", "A2 oak 400 +0"), 2, "",
		},
	} {
		t.Run(name, func(t *testing.T) {
			plan := solve(t, c.job)
			if len(plan.Layouts) != c.sheets || len(plan.Unplaced) > 0 || work(plan) != cmp.Or(c.work, work(plan)) {
				t.Errorf("got %s, and %d pieces unplaced; want %d sheets %s", work(plan), len(plan.Unplaced), c.sheets, c.work)
			}
		})
	}
}

func TestThePriceOfASetupKeepsAMaterialTogether(t *testing.T) {
	rows := []string{"A1 oak 900 +1", "B1 ash 900 +2", "C1 oak 900 +3", "D1 ash 900 +4"}
	for cost, want := range map[float64]int{0: 3, 10: 1} {
		if plan := solve(t, book(domain.Rules{SetupCost: cost}, rows...)); plan.Totals.Setups != want {
			t.Errorf("at a price of %v, %s has %d setups, want %d", cost, work(plan), plan.Totals.Setups, want)
		}
	}
}

func TestALimitThatNoPlanCanKeepIsNamed(t *testing.T) {
	plan := solve(t, book(domain.Rules{MaxOpenOrders: 1}, "A1 oak 900 - s", "B1 oak 900 - s", "A2 oak 900 - s"))
	if len(plan.Unplaced) != 1 || plan.Unplaced[0].Reason != domain.ReasonBlocked || !strings.Contains(plan.Unplaced[0].Detail, "max_open_orders") {
		t.Errorf("got %s, and unplaced %+v", work(plan), plan.Unplaced)
	}
}

// bookLine returns a line that has planned the orders of a book.
func bookLine(t *testing.T, j domain.Job) line {
	items := j.Items
	j.Items = nil
	l, _ := newLine(t, j)
	l.place(items)
	l.run(domain.Full, quick)
	return l
}

func (l line) place(items []domain.Item) {
	for len(items) > 0 {
		order := domain.Order{ID: items[0].Order, Due: items[0].Due}
		for ; len(items) > 0 && items[0].Order == order.ID; items = items[1:] {
			order.Items = append(order.Items, items[0])
			order.Items[len(order.Items)-1].Due = ""
		}
		l.Order(order)
	}
}

func (l line) wantWork(plan domain.Plan, want string, late int) {
	l.Helper()
	if work(plan) != want || cmp.Or(plan.Totals.Timing, &job.Timing{}).LateOrders != late {
		l.Errorf("got %s with %+v, want %s with %d orders late", work(plan), plan.Totals.Timing, want, late)
	}
}

var fourOrders = []string{"A1 oak 900 +0", "B1 oak 900 +1", "C1 oak 900 +2", "D1 oak 900 +3"}

func TestARepairPutsOverdueWorkFirst(t *testing.T) {
	l := bookLine(t, book(domain.Rules{}, fourOrders...))
	l.place(book(domain.Rules{}, "E1 oak 900 -3").Items)
	l.wantWork(l.repair(), "E1 | A1 | B1 | C1 | D1", 0)
}

func TestANewOrderGoesWhereItMakesNothingLate(t *testing.T) {
	l := bookLine(t, book(domain.Rules{LayoutTime: twoADay, MaxOpenOrders: 1}, "A1 oak 900 +0", "A2 oak 900 +0", "B1 oak 900 +1", "C1 oak 900 +5", "C2 oak 900 +5"))
	before := l.Plan()
	l.place(book(domain.Rules{}, "E1 oak 900 +1").Items)
	after := l.repair()
	if at := placeOf(after, "E:E1"); at < 2 || at > 3 || after.Totals.LateOrders > 0 || after.Totals.OpenOrders > 1 || len(changed(before, after)) > 1 {
		t.Errorf("%s became %s, with %+v", work(before), work(after), after.Totals.Timing)
	}
}

func TestARepairFollowsADateThatIsBroughtForward(t *testing.T) {
	l := bookLine(t, book(domain.Rules{LayoutTime: twoADay, MaxOpenOrders: 1}, "A1 oak 900 +0", "A2 oak 900 +0", "B1 oak 900 +3", "B2 oak 900 +3", "C1 oak 900 +9"))
	l.Do(func(s *domain.State) ([]domain.Event, error) { return s.ChangeOrder("C", new(today.PlusDays(1)), nil) })
	if plan := l.repair(); plan.Totals.LateOrders > 0 || placeOf(plan, "C:C1") != 2 {
		t.Errorf("got %s, with %+v", work(plan), plan.Totals.Timing)
	}
}

func TestAScheduledRunMendsWhatThePassingOfTimeMakesLate(t *testing.T) {
	// Two sheets hold all, but A is then on both, and is late once only one can be cut on its day.
	l := bookLine(t, book(domain.Rules{LayoutTime: twoADay}, "A1 oak 400 +0", "A2 oak 400 +0", "B1 oak 600 +5", "B2 oak 600 +5"))
	if plan := l.run(domain.Scheduled, quick); len(plan.Layouts) != 2 || plan.Totals.LateOrders > 0 {
		t.Fatalf("at midnight the plan is %s, with %+v", work(plan), plan.Totals.Timing)
	}
	l.now = midnight.Add(6 * time.Hour)
	if plan := l.run(domain.Scheduled, quick); !strings.HasPrefix(work(plan), "A1 A2 | ") || plan.Totals.LateOrders > 0 {
		t.Errorf("six hours on the plan is %s, with %+v", work(plan), plan.Totals.Timing)
	}
}

func TestALoweredLimitTakesHoldAsOpenOrdersClose(t *testing.T) {
	l := bookLine(t, book(domain.Rules{MaxOpenOrders: 2}, "A1 oak 500 +0", "A2 ash 500 +0", "B1 oak 500 +0", "B2 ash 500 +0", "C1 elm 500 +1", "D1 elm 500 +1"))
	l.Cut(l.Plan().Layouts[0].Stock)
	l.Set(func(line *domain.Line) { line.Rules.MaxOpenOrders = 1 })
	if plan := l.repair(); len(plan.Layouts) != 4 || len(plan.Layouts[1].Placements) != 2 || len(plan.Unplaced) > 0 {
		t.Errorf("got %s, want A and B finished together, and then C and D apart", work(plan))
	}
}

func TestAPinAtTheEndDoesNotFreezeAPlanUnderALimit(t *testing.T) {
	l := bookLine(t, book(domain.Rules{MaxOpenOrders: 1}, "A1 oak 400 +1", "B1 oak 400 +1", "C1 oak 400 +1", "D1 oak 400 +1", "E1 ash 900 +2"))
	l.Order(domain.Order{ID: "R", Rush: true, Items: []domain.Item{{ID: "R1", Width: 900 * domain.One, Height: 1000 * domain.One, Material: "ash"}}})
	l.pin(l.repair().Layouts[5].Stock)
	l.Set(func(line *domain.Line) { line.Rules.MaxOpenOrders = 2 })
	if plan := l.run(domain.Full, quick); len(plan.Layouts) != 4 || !strings.HasPrefix(work(plan), "R1 | ") || !plan.Layouts[placeOf(plan, "E:E1")].Pinned {
		t.Errorf("got %s, want the rush piece first, the pin kept, and the four small orders on two sheets", work(plan))
	}
}

// randomBook mixes the rules of room and time with stacks, racks, books and reserve stock. Each stack lies within
// one order, and the stock is ample, so that every piece can be placed.
func randomBook(r *rand.Rand, process domain.Process) domain.Job {
	j := domain.Job{Process: process, Unit: "mm", Rules: []domain.Rules{
		{MaxOpenOrders: job.Count(1 + r.IntN(3))}, {MaxOpenStacks: job.Count(1 + r.IntN(2))}, {MaxOpenPieces: 9, MaxOpenStacks: 2}, {MaxOpenArea: domain.Given(2e6)}, {},
	}[r.IntN(5)]}
	if r.IntN(2) == 0 {
		j.Rules.LayoutTime, j.Rules.PieceTime, j.Rules.MetreTime, j.Rules.SetupTime, j.Rules.SetupCost = 9000, 100, 50, 2000, float64(r.IntN(2)*20)
	}
	if process == domain.Guillotine {
		j.Rules.Book, j.Rules.StockOrder = 1+r.IntN(3), []domain.StockOrder{"", domain.Fixed}[r.IntN(2)]
	}
	materials := []string{"oak", "ash"}
	for _, material := range materials {
		unit := domain.Stock{ID: domain.StockID(material), Width: shoptest.MM(1200), Height: shoptest.MM(1000), Material: material, Quantity: 60}
		reserve := unit
		reserve.ID, reserve.Quantity, reserve.Reserve = unit.ID+"-reserve", 2, true
		j.Stock = append(j.Stock, unit, reserve)
	}
	for order := range strings.SplitSeq("ABCDEFG", "") {
		due, hasStack := []domain.Date{"", today, today.PlusDays(1), today.PlusDays(4)}[r.IntN(4)], r.IntN(2) == 0
		for i := range 1 + r.IntN(3) {
			it := shoptest.Item(domain.PieceID(fmt.Sprint(order, i)), 300+r.IntN(500), 300+r.IntN(400))
			if it.Order, it.Due, it.Material, it.Quantity = domain.OrderID(order), due, materials[r.IntN(2)], job.Count(1+r.IntN(2)); hasStack {
				it.Stack = order
			}
			if process == domain.Nesting || process == domain.Shaped {
				shoptest.Reshape(r, &it, process == domain.Nesting)
			}
			j.Items = append(j.Items, it)
		}
	}
	return j
}

func TestEveryMixOfRoomAndTimeGivesCompleteValidPlans(t *testing.T) {
	for _, process := range []domain.Process{domain.Guillotine, domain.Rectangles, domain.Nesting, domain.Shaped} {
		for seed := range uint64(8) {
			t.Run(fmt.Sprint(process, seed), func(t *testing.T) {
				r := rand.New(rand.NewPCG(seed, uint64(len(process))))
				j := randomBook(r, process)
				last := slices.IndexFunc(j.Items, func(it domain.Item) bool { return it.Order == "G" })
				later := j.Items[last:]
				j.Items = j.Items[:last]
				l := bookLine(t, j)
				first := l.Plan()
				for step, disturb := range []func(domain.Plan){
					func(domain.Plan) { l.Cut(first.Layouts[0].Stock) },
					func(plan domain.Plan) { l.pin(plan.Layouts[1].Stock) },
					func(domain.Plan) { l.breakFirstPiece(first) },
					func(domain.Plan) { l.place(later) },
					func(domain.Plan) { l.now = midnight.Add(20 * time.Hour) },
				} {
					disturb(l.Plan())
					l.run([]domain.Mode{domain.Repair, domain.Repair, domain.Scheduled, domain.Full}[r.IntN(4)], quick)
					l.Read(func(s *domain.State) {
						if j, plan := s.Answered(); verify.Check(j, plan) != nil || len(plan.Unplaced) > 0 {
							t.Errorf("after step %d, unplaced are %+v: %v", step, plan.Unplaced, verify.Check(j, plan))
						}
					})
				}
			})
		}
	}
}
