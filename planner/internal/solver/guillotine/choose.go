package guillotine

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// chooser picks a set of sheets to take the pieces of some patterns, at less than those cost.
type chooser struct {
	job   *model.Job
	freed []model.Pattern
	racks []model.Rack // what the other patterns leave, in a random order
	// area and side are the pieces' total and their mean short side.
	area, side float64
	awkward    []*model.Piece // those that some rack does not take
	oldCost    float64
	oldKey     uint64

	fill   float64
	tries  map[uint64]int
	counts []int // by rack
	best   sheetSet
	work   int64
}

type sheetSet struct {
	racks []model.Rack
	key   uint64
	load  float64 // the pieces' area over its capacity
	merit float64
}

func newChooser(job *model.Job, kept, freed []model.Pattern, random *rand.Rand) *chooser {
	c := &chooser{job: job, freed: freed, racks: job.RacksAfter(kept), work: int64(len(kept))}
	random.Shuffle(len(c.racks), func(i, k int) { c.racks[i], c.racks[k] = c.racks[k], c.racks[i] })
	pieces := 0.0
	for _, p := range freed {
		c.oldCost += p.Frame.Sheet.Cost
		for i := range p.Pieces {
			piece := &job.Pieces[i]
			c.area, c.side, pieces, c.oldKey = c.area+piece.Area(), c.side+float64(min(piece.Size[0], piece.Size[1])), pieces+1, c.oldKey+search.Mix(uint64(i+1))
			if slices.ContainsFunc(c.racks, func(r model.Rack) bool { return !takes(r.Sheets[0], piece) }) {
				c.awkward = append(c.awkward, piece)
			}
		}
	}
	c.side, c.counts = c.side/pieces, make([]int, len(c.racks))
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

// choose returns the set that is likely to save the most, if a set can be filled so far. Its racks are nil if there is none.
func (c *chooser) choose(fill float64, tries map[uint64]int) sheetSet {
	c.fill, c.tries = fill, tries
	c.branch(0, 0, 0, 0)
	return c.best
}

// branch tries every number of sheets from one rack, given the sums over those before it.
func (c *chooser) branch(r int, cost, capacity, area float64) {
	if r == len(c.racks) {
		if area >= c.area {
			c.weigh(cost, capacity)
		}
		return
	}
	for c.counts[r] = 0; cost < c.oldCost*(1-search.Rounding) && c.work < maxChoices; c.counts[r]++ {
		c.work++
		c.branch(r+1, cost, capacity, area)
		s := c.racks[r].At(c.counts[r])
		if s == nil || capacity*c.fill > 1.2*c.area {
			break
		}
		cost, capacity, area = cost+s.Cost, capacity+c.capacity(s.Frames[0].Size), area+model.Area(s.Frames[0].Size)
	}
	c.counts[r] = 0
}

func (c *chooser) weigh(cost, capacity float64) {
	set := sheetSet{key: c.oldKey, load: c.area / capacity}
	for r, n := range c.counts {
		set.key += search.Mix(uint64(c.racks[r].Sheets[0].Index+1)) * uint64(n)
	}
	chance := 1 / (1 + math.Exp((set.load-c.fill)/fillSpread))
	if set.merit = chance * (c.oldCost - cost) / c.oldCost / math.Pow(retryToll, float64(c.tries[set.key])); set.merit <= max(c.best.merit, leastMerit) {
		return
	}
	for r, n := range c.counts {
		if n > 0 {
			rack := model.Rack{Sheets: make([]*model.Sheet, n)}
			for i := range n {
				rack.Sheets[i] = c.racks[r].At(i)
			}
			set.racks = append(set.racks, rack)
		}
	}
	for _, piece := range c.awkward {
		if !slices.ContainsFunc(set.racks, func(r model.Rack) bool { return takes(r.Sheets[0], piece) }) {
			return
		}
	}
	c.best = set
}
