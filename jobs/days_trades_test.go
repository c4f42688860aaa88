package jobs

import (
	"fmt"
	"slices"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

// trade draws the rules, deliveries and items of one process.
type trade struct {
	rules func(*day) domain.Rules
	stock func(*day) []domain.Stock
	items func(*day) []domain.Item
	work  int64 // for each run, if the usual is too little
}

var trades = map[domain.Process]trade{
	domain.Guillotine: {rules: (*day).guillotineRules, stock: (*day).sheets, items: (*day).matchedPanels},
	domain.Rectangles: {rules: (*day).routerRules, stock: (*day).sheets, items: (*day).matchedPanels},
	domain.Nesting:    {rules: (*day).nestingRules, stock: (*day).sheetsAndRolls, items: (*day).outlines},
	domain.Shaped:     {rules: (*day).shapedRules, stock: (*day).sheets, items: (*day).outlines},
	domain.Loading:    {rules: func(*day) domain.Rules { return domain.Rules{} }, stock: (*day).vehicles, items: (*day).crates},
	domain.Slitting:   {rules: (*day).slittingRules, stock: (*day).coils, items: (*day).strips, work: 30_000},
}

var mm = shoptest.MM

func (d *day) date() domain.Date {
	return pick(d, "", "", domain.DateOf(time.Now().AddDate(0, 0, 2)), domain.DateOf(time.Now().AddDate(0, 0, 5)), domain.DateOf(time.Now().AddDate(0, 0, 40)))
}

// someRules draws those of the process and, half of the time, some of room and time.
func (d *day) someRules() domain.Rules {
	r := d.rules(d)
	if d.rand.IntN(2) == 0 {
		return r
	}
	if d.rand.IntN(3) > 0 { // a plan of some days, so that dates matter
		r.LayoutTime, r.CutTime, r.PieceTime, r.MetreTime, r.SetupTime = pick(d, 600, 30_000.0), pick(d, 0, 20.0), pick(d, 0, 500.0), pick(d, 0, 3.0), pick(d, 0, 4000.0)
	}
	if r.Machines = pick[job.Machines](d, "", "a\nb", "b\nc\nd"); d.process == domain.Slitting {
		return r
	}
	if r.SetupCost = pick(d, 0, 0, 30.0); d.process != domain.Loading {
		r.MaxOpenOrders, r.MaxOpenStacks, r.MaxOpenPieces = pick[domain.Count](d, 0, 1, 2, 3), pick[domain.Count](d, 0, 0, 0, 2), pick[domain.Count](d, 0, 0, 0, 20)
		r.MaxOpenArea = pick(d, domain.Optional[float64]{}, domain.Optional[float64]{}, domain.Given(25e6))
	}
	return r
}

func (d *day) sheetRules() domain.Rules {
	return domain.Rules{Trim: pick(d, domain.Trim{}, domain.Trim{Left: mm(10), Top: mm(15)}), MinRemnant: pick(d, domain.Size{}, domain.Size{mm(700), mm(500)})}
}

func (d *day) guillotineRules() domain.Rules {
	if d.rand.IntN(3) == 0 {
		return shoptest.GlassRules
	}
	r := d.sheetRules()
	r.Stages, r.TrimCut, r.FirstCut = pick(d, 0, 2, 3, 4), pick(d, true, false), pick(d, "", domain.Vertical, domain.Horizontal)
	r.StockOrder, r.Kerf, r.MinWaste = pick(d, "", domain.Fixed), pick(d, 0, mm(3), mm(5)/2), pick(d, 0, mm(20))
	r.CutThroughDefects, r.MaxStage1, r.Objective = pick(d, true, false), pick(d, 0, mm(2600)), pick(d, "", "", domain.Fill)
	r.Book, r.CycleCost, r.CutCost = pick(d, 0, 3), pick(d, 0, 40.0), pick(d, 0, 0, 1.0)
	return r
}

func (d *day) routerRules() domain.Rules {
	r := d.sheetRules()
	r.Gap, r.Objective = pick(d, 0, mm(8), mm(5)/2), pick(d, "", "", domain.Fill, domain.Fit)
	return r
}

func (d *day) nestingRules() domain.Rules {
	r := d.sheetRules()
	r.Gap, r.OddRemnants, r.Objective = pick(d, 0, mm(8)), pick(d, true, true, false), pick(d, "", "", domain.Fill)
	return r
}

func (d *day) shapedRules() domain.Rules {
	r := d.sheetRules()
	r.MinWaste, r.CutThroughDefects = pick(d, 0, mm(20)), pick(d, true, false)
	return r
}

func (d *day) slittingRules() domain.Rules { return domain.Rules{MaxPartitions: pick(d, 0, 3, 8, 8)} }

func (d *day) sheets() (stock []domain.Stock) {
	d.counter++
	for _, material := range []string{"", "grey"} {
		s := domain.Stock{
			ID: domain.StockID(fmt.Sprint("S", material, d.counter)), Width: mm(pick(d, 3210, 4000)), Height: mm(2250),
			Material: material, Cost: pick(d, nil, nil, new(9e6)), Defects: pick(d, nil, []domain.Rect{shoptest.Rect(d.rand.IntN(3000), 900, 4, 4)}),
			Reserve: d.rand.IntN(6) == 0, Unlimited: d.rand.IntN(5) == 0,
		}
		if !s.Unlimited {
			s.Quantity = domain.Count(1 + d.rand.IntN(7))
		}
		stock = append(stock, s)
	}
	return stock
}

func (d *day) sheetsAndRolls() []domain.Stock {
	stock := d.sheets()
	for i := range stock {
		switch s := &stock[i]; d.rand.IntN(6) {
		case 0:
			s.Width = 0
		case 1:
			s.Width, s.Height, s.Outline = 0, 0, shoptest.Points(400, 0, 3300, 0, 3300, 1500, 2200, 1400, 2000, 2250, 0, 2100)
			s.Holes = pick(d, nil, [][]domain.Point{shoptest.Points(500, 500, 900, 500, 700, 800)})
		}
	}
	return stock
}

func (d *day) vehicles() []domain.Stock {
	stock := d.sheets()
	for i := range stock {
		s := &stock[i]
		s.Length, s.Width, s.Height, s.Defects = s.Width, s.Height, mm(pick(d, 1900, 2600)), nil
		s.MaxWeight, s.MaxPileWeight, s.MaxDensity = mm(pick(d, 0, 1200, 3000)), mm(pick(d, 0, 750)), mm(pick(d, 0, 600))
	}
	return stock
}

func (d *day) coils() []domain.Stock {
	d.counter++
	stock := shoptest.Slitting(d.rand.Uint64(), 2).Stock
	for i := range stock {
		stock[i].ID, stock[i].Available = domain.StockID(fmt.Sprint("C", d.counter, "-", i)), d.date()
		stock[i].Material, stock[i].Unlimited = pick(d, "", "", "", "grey"), d.rand.IntN(40) == 0
	}
	return stock
}

func (d *day) panels() (items []domain.Item) {
	for i := range 1 + d.rand.IntN(8) {
		item := shoptest.Item(domain.PieceID(fmt.Sprint("p", i)), 400+d.rand.IntN(1400), 300+d.rand.IntN(1000))
		item.Quantity, item.Material, item.Rotate = domain.Count(1+d.rand.IntN(3)), pick(d, "", "", "", "", "grey"), pick(d, nil, nil, new(false))
		switch d.rand.IntN(80) {
		case 0:
			item.Width = mm(9000)
		case 1, 2, 3: // one to a sheet, so that there are books
			item.Width, item.Height, item.Quantity = mm(2400), mm(1900), 3
		}
		if !d.stackless {
			item.Stack = pick(d, "", "a", "b", "c")
		}
		items = append(items, item)
	}
	return items
}

// bandedPanels gives a third of the items edges, so that they are cut at another size than they are ordered at.
func (d *day) bandedPanels() []domain.Item {
	items := d.panels()
	for i := range items {
		if d.rand.IntN(3) == 0 {
			items[i].Edges = domain.Edges{Left: domain.Edge{Name: "ABS", Allowance: mm(-2)}, Top: domain.Edge{Name: "ground", Allowance: mm(3) / 2}}
		}
	}
	return items
}

// matchedPanels at times adds a group, of up to three rows and two columns.
func (d *day) matchedPanels() []domain.Item {
	items := d.bandedPanels()
	if d.rand.IntN(3) == 0 {
		return items
	}
	d.counter++
	like, rows, widths := items[0], 1+d.rand.IntN(3), []int{450, 600}[:1+d.rand.IntN(2)]
	for row := range rows {
		like.Height = mm(pick(d, 80, 180, 400))
		for column, width := range widths {
			like.ID, like.Width = domain.PieceID(fmt.Sprint("m", d.counter, "-", row, column)), mm(width)
			like.Match = &domain.Match{Group: fmt.Sprint("g", d.counter), Row: domain.Count(row + 1), Column: domain.Count(column + 1)}
			items = slices.Insert(items, d.rand.IntN(len(items)+1), like)
		}
	}
	return items
}

func (d *day) outlines() []domain.Item {
	items := d.panels()
	for i := range items {
		shoptest.Reshape(d.rand, &items[i], d.process == domain.Nesting)
	}
	return items
}

func (d *day) crates() []domain.Item {
	items := d.panels()
	for i := range items {
		it := &items[i]
		it.Length, it.Width, it.Stack, it.Rotate = max(mm(pick(d, 1200, 1600)), it.Width/mm(9000)*it.Width), mm(pick(d, 800, 1000)), "", nil
		it.Weight, it.PileCode, it.NestingHeight = domain.Given(mm(d.rand.IntN(1600))/2), pick(d, "", "a", "a", "b"), mm(pick(d, 0, 45, 250))
		it.MaxPile, it.Orientation = pick(d, 0, 0, 2, 3), pick(d, "", "", domain.Lengthwise, domain.Widthwise)
	}
	return items
}

func (d *day) strips() []domain.Item {
	items := shoptest.Slitting(d.rand.Uint64(), 1+d.rand.IntN(3)).Items
	for i := range items {
		it := &items[i]
		it.ID, it.Due, it.Material = "s"+it.ID, "", pick(d, "", "", "", "", "grey")
		it.Width += pick(d, 0, 0, 0, 0, domain.One/4, mm(40))
		if d.rand.IntN(3) == 0 {
			it.Area, it.Tolerance, it.MinArea, it.MaxArea = it.MinArea, pick(d, 0, 2.5, 10), 0, 0
		}
	}
	return items
}
