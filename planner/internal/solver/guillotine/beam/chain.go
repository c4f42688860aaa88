package beam

import (
	"cmp"
	"iter"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// chain is pieces that the search takes strictly in order. One position in each
// chain thus says which pieces a node has placed.
//
// A stack of distinct ranks is one chain. Pieces of equal rank, and those of no
// stack, get a chain for each size, so that identical pieces count as one.
type chain struct {
	pieces []int
	// The chains from siblings[0] up to siblings[1] belong to one stack. Piece i of this chain may be taken once
	// gates[i] pieces have been taken from all those chains together. Most chains have no gates.
	siblings [2]int
	gates    []int
}

// chainsOf arranges pieces in at most about maxChains chains. If they need more, it
// joins chains, which fixes an order that no stack asks for but keeps each step quick.
func chainsOf(job *model.Job, pieces []int) []chain {
	pieces, limit := slices.Clone(pieces), min(max(chainBudget/len(pieces), minChains), maxChains)
	slices.SortStableFunc(pieces, func(i, j int) int {
		a, b := &job.Pieces[i], &job.Pieces[j]
		return cmp.Or(a.Stack-b.Stack, cmp.Compare(a.Rank, b.Rank), a.Tier-b.Tier,
			cmp.Compare(b.Area(), a.Area()), cmp.Compare(a.Size[0], b.Size[0]), a.Material-b.Material)
	})
	var chains, lone []chain
	for stack := range runs(pieces, func(i, j int) bool { return job.Pieces[i].Stack == job.Pieces[j].Stack }) {
		lanes := spread(job, stack, max(limit*len(stack)/len(pieces), 1))
		if len(lanes) == 1 {
			lone = append(lone, chain{pieces: lanes[0].pieces})
			continue
		}
		for i := range lanes {
			lanes[i].siblings = [2]int{len(chains), len(chains) + len(lanes)}
		}
		chains = append(chains, lanes...)
	}
	for i := limit; i < len(lone); i++ {
		lone[i%limit].pieces = append(lone[i%limit].pieces, lone[i].pieces...)
	}
	if len(lone) > limit {
		lone = lone[:limit]
		for _, c := range lone {
			slices.SortStableFunc(c.pieces, func(i, j int) int { return job.Pieces[i].Tier - job.Pieces[j].Tier })
		}
	}
	return append(chains, lone...)
}

// spread deals the pieces of one stack into at most limit chains.
func spread(job *model.Job, stack []int, limit int) []chain {
	var lanes []chain
	gate := 0
	for rank := range runs(stack, func(i, j int) bool { return job.Pieces[i].Rank == job.Pieces[j].Rank }) {
		kinds := slices.Collect(runs(rank, func(i, j int) bool { return job.Pieces[i] == job.Pieces[j] }))
		for k, kind := range kinds {
			// Sizes that must share a chain are chosen to be similar, so that the search can still reach every size.
			n := k * min(limit, len(kinds)) / len(kinds)
			if n == len(lanes) {
				lanes = append(lanes, chain{})
			}
			lanes[n].pieces = append(lanes[n].pieces, kind...)
			lanes[n].gates = append(lanes[n].gates, slices.Repeat([]int{gate}, len(kind))...)
		}
		gate += len(rank)
	}
	return lanes
}

// runs splits a list into stretches of elements that are the same.
func runs(list []int, same func(i, j int) bool) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for from, to := 0, 1; from < len(list); to++ {
			if to == len(list) || !same(list[from], list[to]) {
				if !yield(list[from:to]) {
					return
				}
				from = to
			}
		}
	}
}
