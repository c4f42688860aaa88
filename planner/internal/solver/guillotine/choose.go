package guillotine

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// chooser picks a cheaper set of sheets for the pieces of some freed patterns.
type chooser struct {
	freed    []model.Pattern
	supplies []model.Supply // what the other patterns leave, in a random order
	// area and side are the pieces' total and their mean short side.
	area, side float64
	awkward    []*model.Piece // the pieces that do not fit the sheets of every supply
	oldCost    float64        // of the freed sheets
	oldKey     uint64         // a hash of the freed pieces

	fill   float64
	tries  map[uint64]int
	counts []int // by supply
	best   sheetSet
	work   int64
}

type sheetSet struct {
	supplies []model.Supply
	key      uint64  // a hash of the pieces and the sheets
	load     float64 // the pieces' area over the set's capacity
	merit    float64 // the share of the old cost that the set is expected to save
}

func newChooser(job *model.Job, kept, freed []model.Pattern, random *rand.Rand) *chooser {
	c := &chooser{freed: freed, supplies: job.SuppliesAfter(kept), work: int64(len(kept))}
	random.Shuffle(len(c.supplies), func(i, k int) { c.supplies[i], c.supplies[k] = c.supplies[k], c.supplies[i] })
	pieces := 0.0
	for _, p := range freed {
		c.oldCost += p.Frame.Sheet.Cost
		for i := range p.Pieces {
			piece := &job.Pieces[i]
			c.area += piece.Area()
			c.side += float64(min(piece.Size[0], piece.Size[1]))
			c.oldKey += search.Mix(uint64(i + 1))
			pieces++
			if slices.ContainsFunc(c.supplies, func(r model.Supply) bool { return !takes(r.Sheets[0], piece) }) {
				c.awkward = append(c.awkward, piece)
			}
		}
	}
	c.side, c.counts = c.side/pieces, make([]int, len(c.supplies))
	return c
}

func takes(s *model.Sheet, piece *model.Piece) bool {
	room := s.Frames[0].Size
	shapes, n := piece.Shapes(&s.Frames[0])
	return slices.ContainsFunc(shapes[:n], func(size [2]int64) bool { return size[0] <= room[0] && size[1] <= room[1] })
}

// capacity returns a sheet's area, less what is likely to be lost along its edges.
func (c *chooser) capacity(size [2]int64) float64 {
	return max(model.Area(size)-edgeLoss*c.side*float64(size[0]+size[1]), model.Area(size)/2)
}

// oldFill returns the share of their capacity that the freed patterns fill, less the residual of the last.
func (c *chooser) oldFill() float64 {
	capacity := 0.0
	for i, p := range c.freed {
		size := p.Frame.Size
		if i == len(c.freed)-1 {
			size[0] = p.Reach()
		}
		capacity += c.capacity(size)
	}
	return c.area / capacity
}

// choose returns the set that is likely to save the most, given the share of its capacity that a set can be
// filled to, and how often each set has been tried. If no set is worth a try, the result has no supplies.
func (c *chooser) choose(fill float64, tries map[uint64]int) sheetSet {
	c.fill, c.tries = fill, tries
	c.branch(0, 0, 0, 0)
	return c.best
}

// branch tries every number of sheets from supply r, given the sums over the supplies before r.
func (c *chooser) branch(r int, cost, capacity, area float64) {
	if r == len(c.supplies) {
		if area >= c.area {
			c.weigh(cost, capacity)
		}
		return
	}
	for c.counts[r] = 0; cost < c.oldCost*(1-search.Rounding) && c.work < maxChoices; c.counts[r]++ {
		c.work++
		c.branch(r+1, cost, capacity, area)
		s := c.supplies[r].At(c.counts[r])
		if s == nil || capacity*c.fill > maxOversize*c.area {
			break
		}
		cost, capacity, area = cost+s.Cost, capacity+c.capacity(s.Frames[0].Size), area+model.Area(s.Frames[0].Size)
	}
	c.counts[r] = 0
}

func (c *chooser) weigh(cost, capacity float64) {
	set := sheetSet{key: c.oldKey, load: c.area / capacity}
	for r, n := range c.counts {
		set.key += search.Mix(uint64(c.supplies[r].Sheets[0].Index+1)) * uint64(n)
	}
	chance := 1 / (1 + math.Exp((set.load-c.fill)/fillSpread))
	if set.merit = chance * (c.oldCost - cost) / c.oldCost / math.Pow(retryPenalty, float64(c.tries[set.key])); set.merit <= max(c.best.merit, leastMerit) {
		return
	}
	for r, n := range c.counts {
		if n > 0 {
			supply := model.Supply{Sheets: make([]*model.Sheet, n)}
			for i := range n {
				supply.Sheets[i] = c.supplies[r].At(i)
			}
			set.supplies = append(set.supplies, supply)
		}
	}
	for _, piece := range c.awkward {
		if !slices.ContainsFunc(set.supplies, func(r model.Supply) bool { return takes(r.Sheets[0], piece) }) {
			return
		}
	}
	c.best = set
}
