package sequence

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// chain is the visits of one material, or of several that stacks tie together. Chains share nothing, so they are solved side by side.
type chain struct {
	draft.Planning // a copy, with a budget of its own
	yields         *yields
	windows        map[*draft.Piece]stay
	stock          []domain.Stock // that is left
	kinds          int            // how many kinds of stock the job has of these materials, or -1 if some have run out
	visits         []visit
	pieces         int
}

// visit is a stretch of time in which the machine cuts only the materials of one chain.
type visit struct {
	slot    int32
	pieces  []*draft.Piece // that have opened since the visit before
	layouts []domain.Layout
}

// cut solves the pieces, each within its window, and returns the layouts in the order of work.
func (s *sequencer) cut(ctx context.Context, windows map[*draft.Piece]stay) []domain.Layout {
	chains := s.chains(windows)
	threads, long := s.Budget.Threads, 0
	var left, spent atomic.Int64 // pieces, and work
	left.Store(int64(len(windows)))
	solve := func(c *chain, lanes, threads int) {
		own := c.pieces
		c.solve(ctx, func(pieces int, step func()) {
			later := left.Add(-int64(pieces))
			share := min(float64(lanes*pieces)/float64(later+int64(pieces)), float64(pieces)/float64(own))
			work := int64(float64(s.Budget.WorkLeft()) * float64(pieces) / float64(len(windows)))
			own, c.Budget = own-pieces, s.Budget.Part(share, s.quickTime(later), work, threads)
			step()
			spent.Add(work - c.Budget.WorkLeft())
		})
	}
	// A chain too long for one thread to finish with the others is solved by itself, on all the threads.
	for ; long < len(chains) && float64(chains[long].pieces*threads) > unevenLanes*float64(left.Load()); long++ {
		solve(chains[long], 1, threads)
	}
	// Small chains go first, since they leave time over. Then the largest, so that the threads end together.
	queue := chains[long:]
	small := slices.IndexFunc(queue, func(c *chain) bool { return float64(c.pieces*threads) < smallChain*float64(left.Load()) })
	queue = slices.Concat(queue[max(small, 0):], queue[:max(small, 0)])
	search.Each(len(queue), threads, func(i int) { solve(queue[i], threads, 1) })
	s.Budget.Charge(spent.Load())
	return s.inOrder(chains)
}

// quickTime returns about how long it takes to give so many pieces any layouts at all.
func (s *sequencer) quickTime(pieces int64) time.Duration {
	return time.Duration(pieces) * quickPass / time.Duration(s.Budget.Threads)
}

// chains splits the pieces into chains, and returns the largest first.
func (s *sequencer) chains(windows map[*draft.Piece]stay) (chains []*chain) {
	whole := search.Problem{Stock: s.Spare(), Pieces: s.Left(func(pc *draft.Piece) bool { _, booked := windows[pc]; return booked })}
	for _, part := range whole.Split() {
		c := &chain{Planning: *s.Planning, yields: s.yields, windows: windows, stock: part.Stock, kinds: -1, pieces: len(part.Pieces)}
		if kinds := len(s.KindsOf(part.Stock)); kinds == s.kinds(part.Stock) {
			c.kinds = kinds
		}
		pieces, open := make([]*draft.Piece, len(part.Pieces)), make(lots, len(part.Pieces))
		for i, pc := range part.Pieces {
			pieces[i] = s.ByID[pc.ID]
		}
		slices.SortStableFunc(pieces, func(a, b *draft.Piece) int { return cmp.Compare(windows[a].from, windows[b].from) })
		for i, pc := range pieces {
			open[i].stay = windows[pc]
		}
		for len(open) > 0 {
			n, _ := open.visit()
			c.visits, pieces, open = append(c.visits, visit{slot: open[n-1].from, pieces: pieces[:n]}), pieces[n:], open[n:]
		}
		chains = append(chains, c)
	}
	slices.SortStableFunc(chains, func(a, b *chain) int { return b.pieces - a.pieces })
	return chains
}

// kinds counts the job's kinds of stock in the materials of some units. Every piece of those materials fits one of the kinds.
func (s *sequencer) kinds(stock []domain.Stock) int {
	materials := map[string]bool{}
	for _, unit := range stock {
		materials[unit.Material] = true
	}
	return len(s.KindsOf(slices.DeleteFunc(slices.Clone(s.Stock), func(unit domain.Stock) bool { return !materials[unit.Material] })))
}

// inOrder lists the layouts slot by slot. Within a slot, the visit with the most pressing piece goes first.
func (s *sequencer) inOrder(chains []*chain) (layouts []domain.Layout) {
	type turn struct {
		visit
		priority int
	}
	var turns []turn
	for _, c := range chains {
		for _, v := range c.visits {
			turns = append(turns, turn{v, highestPriority(s.Planning, v.layouts)})
		}
	}
	slices.SortStableFunc(turns, func(a, b turn) int { return cmp.Or(cmp.Compare(a.slot, b.slot), b.priority-a.priority) })
	for _, t := range turns {
		layouts = append(layouts, t.layouts...)
	}
	return layouts
}
