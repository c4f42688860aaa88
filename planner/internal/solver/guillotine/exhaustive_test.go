package guillotine_test

import (
	"cmp"
	"fmt"
	"math"

	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

func TestTinyJobsMatchAnExhaustiveSearch(t *testing.T) {
	t.Parallel()
	proved := 0
	const jobs = 300
	for seed := range jobs {
		job := newDice(seed).tinyJob()
		result, totals := solve(t, job, problemOf(job), search.Effort{})
		got, want := figuresOf(totals), exhaust(job)
		// A plan may give up a trifle of remnant for fewer cuts, and is then not called optimal.
		if spared := got.waste - want.waste; !result.Optimal && 0 < spared && spared <= 1 {
			got.waste = want.waste
		}
		if got != want {
			t.Errorf("seed %d: got %+v, want %+v\njob: %s", seed, got, want, asJSON(job))
		}
		if result.Optimal {
			proved++
		}
		if totals.Unplaced == 0 && result.LowerBound > want.cost {
			t.Errorf("seed %d: the lower bound is %v, but a plan costs %v", seed, result.LowerBound, want.cost)
		}
	}
	if proved < jobs/3 {
		t.Errorf("only %d of %d answers were proved optimal", proved, jobs)
	}
}

// tinyJob returns up to four pieces for up to three small sheets, under any rules.
func (d dice) tinyJob() domain.Job {
	const size = 8
	job := domain.Job{Process: domain.Guillotine, Rules: d.rules(size)}
	for i := range 1 + d.IntN(3) {
		job.Stock = append(job.Stock, d.stock(fmt.Sprint("s", i), size))
	}
	for i := range 2 + d.IntN(3) {
		job.Items = append(job.Items, domain.Item{
			ID: domain.PieceID(fmt.Sprint("i", i)), Width: d.length(1, 5), Height: d.length(1, 4),
			Rotate: new(!d.oneIn(4)), Stack: oneOf(d, "", "a", "a", "b"), Sequence: new(d.IntN(3)),
		})
	}
	return job
}

type figures struct{ area, cost, waste float64 }

func (f figures) better(g figures) bool {
	return cmp.Or(cmp.Compare(g.area, f.area), cmp.Compare(f.cost, g.cost), cmp.Compare(f.waste, g.waste)) < 0
}

// exhaust tries every order of the sheets, every share of the pieces among them,
// and a cut at every whole place. It shares nothing with the solver.
func exhaust(job domain.Job) figures {
	x := exhaustion{job: job}
	for pieces := range 1 << len(job.Items) {
		x.shares, x.areas = append(x.shares, sharesOf(job.Items, pieces)), append(x.areas, areaOf(job.Items, pieces))
	}
	for _, stock := range job.Stock {
		x.grids = append(x.grids, x.gridsOf(stock))
	}
	x.extend(1<<len(job.Items)-1, 0, figures{})
	return x.best
}

type exhaustion struct {
	job    domain.Job
	shares [][]int   // by set of pieces
	areas  []float64 // likewise
	grids  [][]*grid // by sheet
	best   figures
}

func (x *exhaustion) extend(left, used int, sum figures) {
	for i, stock := range x.job.Stock {
		for _, here := range x.shares[left] {
			if !mayTake(x.job, used, i) || here == 0 && x.job.Rules.StockOrder != domain.Fixed {
				continue
			}
			area := x.areas[here]
			keeping := func(kept float64) figures {
				return figures{sum.area + area, sum.cost + stock.Price(), sum.waste + stock.Area() - area - kept}
			}
			for _, g := range x.grids[i] {
				kept := g.cut(cell{g.whole, 1, here, false})
				if kept == never {
					continue
				}
				x.extend(left&^here, used|1<<i, keeping(kept))
				if last := keeping(g.cut(cell{g.whole, 1, here, true})); here != 0 && last.better(x.best) {
					x.best = last
				}
			}
		}
	}
}

func mayTake(job domain.Job, used, i int) bool {
	for k := 0; k < i && job.Rules.StockOrder == domain.Fixed && !job.Stock[i].Remnant; k++ {
		if used&(1<<k) == 0 && !job.Stock[k].Remnant {
			return false
		}
	}
	return used&(1<<i) == 0
}

// sharesOf returns the subsets of pieces that may come off before the rest of them.
func sharesOf(items []domain.Item, pieces int) (shares []int) {
	for share := range pieces + 1 {
		ok := share&^pieces == 0
		for i, a := range items {
			for k, b := range items {
				jumps := a.Stack != "" && a.Stack == b.Stack && *b.Sequence < *a.Sequence
				ok = ok && (!jumps || share&(1<<i) == 0 || pieces&^share&(1<<k) == 0)
			}
		}
		if ok {
			shares = append(shares, share)
		}
	}
	return shares
}

func areaOf(items []domain.Item, pieces int) (area float64) {
	for i, item := range items {
		if pieces&(1<<i) != 0 {
			area += item.Width.Float() * item.Height.Float()
		}
	}
	return area
}

// deepest is more stages than four pieces can use.
const deepest = 8

var never = math.Inf(-1)

// span is left, bottom, right and top.
type span [4]domain.Length

func (s span) side(axis int) domain.Length { return s[axis+2] - s[axis] }

// cell is a part of a sheet, with the pieces that the cuts from a stage on must free from it.
type cell struct {
	span
	stage, pieces int
	endsPlan      bool // the cell is at stage 1 of the last sheet
}

// grid is one sheet with one direction for its first cuts.
type grid struct {
	domain.Rules
	items   []domain.Item
	shares  [][]int
	areas   []float64
	defects []domain.Rect
	whole   span
	first   int // the axis that stage 1 divides
	known   map[cell]float64
}

func (x *exhaustion) gridsOf(stock domain.Stock) (grids []*grid) {
	job, trim := x.job, x.job.Rules.Trim
	whole := span{trim.Left, trim.Bottom, stock.Width - trim.Right, stock.Height - trim.Top}
	for first, barred := range []domain.Direction{domain.Horizontal, domain.Vertical} {
		if job.Rules.FirstCut != barred {
			grids = append(grids, &grid{job.Rules, job.Items, x.shares, x.areas, stock.Defects, whole, first, map[cell]float64{}})
		}
	}
	return grids
}

// cut returns the most area that a cell can leave as remnants, or never.
func (g *grid) cut(c cell) float64 {
	if c.pieces == 0 {
		return g.part(c)
	}
	if g.areas[c.pieces] > c.side(0).Float()*c.side(1).Float() {
		return never
	}
	kept, ok := g.known[c]
	if ok {
		return kept
	}
	kept, axis := g.part(c), (g.first+c.stage-1)%2
	trimming := g.Stages > 0 && c.stage > g.Stages
	if trimming && !g.TrimCut {
		return kept
	}
	for at := c.span[axis] + domain.One; at < c.span[axis+2]; at += domain.One {
		low, high, groove := c, c, c.span
		low.span[axis+2], high.span[axis], groove[axis], groove[axis+2] = at, at+g.Kerf, at, at+g.Kerf
		if g.flawed(groove) && !g.CutThroughDefects {
			continue
		}
		for _, low.pieces = range g.shares[c.pieces] {
			high.pieces = c.pieces &^ low.pieces
			if first := g.part(low); first != never && trimming {
				kept = max(kept, first+g.part(high))
			} else if first != never {
				kept = max(kept, first+g.cut(high))
			}
		}
	}
	g.known[c] = kept
	return kept
}

// part is cut for a cell that its own stage divides no further.
func (g *grid) part(c cell) float64 {
	short, long := min(c.side(0), c.side(1)), max(c.side(0), c.side(1))
	switch {
	case c.pieces == 0 && short <= 0:
		return 0
	case short <= 0, c.pieces == 0 && short < g.MinWaste:
		return never
	case c.pieces == 0:
		return g.remnant(c, short, long)
	case !g.holds(c.span, c.stage):
		return never
	case g.isPiece(c):
		if g.flawed(c.span) || !g.holds(c.span, c.stage+1) {
			return never
		}
		return 0
	case c.stage >= deepest || g.Stages > 0 && c.stage > g.Stages:
		return never
	}
	return g.cut(cell{c.span, c.stage + 1, c.pieces, false})
}

func (g *grid) remnant(c cell, short, long domain.Length) float64 {
	least := g.MinRemnant
	if least == (domain.Size{}) && c.endsPlan && c.span[g.first+2] == g.whole[g.first+2] ||
		least != (domain.Size{}) && short >= min(least[0], least[1]) && long >= max(least[0], least[1]) {
		return short.Float() * long.Float()
	}
	return 0
}

func (g *grid) holds(s span, stage int) bool {
	size := s.side((g.first + stage - 1) % 2)
	return stage > 2 || stage == 2 && size >= g.MinStage2 || stage == 1 && size >= g.MinStage1 && (g.MaxStage1 == 0 || size <= g.MaxStage1)
}

func (g *grid) isPiece(c cell) bool {
	for i, item := range g.items {
		if c.pieces == 1<<i {
			w, h := c.side(0), c.side(1)
			return item.Width == w && item.Height == h || item.MayTurn() && item.Width == h && item.Height == w
		}
	}
	return false
}

func (g *grid) flawed(s span) bool {
	for _, d := range g.defects {
		if d.X < s[2] && s[0] < d.Right() && d.Y < s[3] && s[1] < d.Top() {
			return true
		}
	}
	return false
}
