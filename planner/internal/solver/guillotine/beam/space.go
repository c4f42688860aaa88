package beam

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// link is a piece in its chain, with all that a step needs to know of it.
type link struct {
	size   [2]int64
	area   float64
	value  float64 // what placing it takes off a score: its area and its price
	gain   float64 // its area, weighted by its priority
	key    uint64  // for the hash of a node's positions
	stride int64   // the progress that it makes

	piece    int32
	material int32    // -1 at the end of a chain
	gate     int32    // the sum that the positions of its stack's chains must reach before it may be taken, or 0
	class    [2]int32 // equal sides have equal classes
	turns    bool
}

// space is what stays the same throughout a search.
type space struct {
	geometry
	job *model.Job

	links    []link   // chain after chain, each with an end mark
	siblings [][2]int // by chain
	supplies []model.Supply
	// origin holds the positions of the root: an index into links for each
	// chain, and then the number of sheets gone from each supply.
	origin []int32

	pieces  int
	classes int
	area    float64 // of all the pieces
	layers  int     // the index of the layer that holds complete answers
	rate    float64 // the least cost of a unit of area, above 0
}

// unitStride is the progress that takes a node one layer on.
const unitStride = 1 << 16

// newSpace leaves out the pieces and sheets of the kept patterns. If when is set, it gives each piece a key by which the chains are sorted.
func newSpace(job *model.Job, kept []model.Pattern, when []int, seed uint64) *space {
	s := &space{geometry: newGeometry(job.Rules), job: job}
	var pieces []int
	for i, placed := range job.Placed(kept) {
		if !placed {
			pieces = append(pieces, i)
			s.area += job.Pieces[i].Area()
		}
	}
	s.pieces = len(pieces)
	chains := chainsOf(job, pieces)
	for i := 0; when != nil && i < len(chains); i++ {
		slices.SortStableFunc(chains[i].pieces, func(a, b int) int { return cmp.Compare(when[a], when[b]) })
	}
	s.addChains(chains, search.NewRandom(seed, 0))
	s.addSupplies(job.SuppliesAfter(kept))
	return s
}

func (s *space) addChains(chains []chain, random *rand.Rand) {
	classes, progress := map[int64]int32{}, int64(0)
	class := func(side int64) int32 {
		if _, ok := classes[side]; !ok {
			classes[side] = int32(len(classes))
		}
		return classes[side]
	}
	starts := make([]int, len(chains)+1)
	for c := range chains {
		starts[c+1] = starts[c] + len(chains[c].pieces) + 1
	}
	for c, ch := range chains {
		s.origin, s.siblings = append(s.origin, int32(starts[c])), append(s.siblings, ch.siblings)
		offset := 0
		for _, start := range starts[ch.siblings[0]:ch.siblings[1]] {
			offset += start
		}
		for i, piece := range ch.pieces {
			p := &s.job.Pieces[piece]
			l := link{
				size: p.Size, area: p.Area(), turns: p.Turns, piece: int32(piece), material: int32(p.Material),
				gain: s.job.NetArea(p.Size) * s.job.Weight(p.Tier), key: random.Uint64(), class: [2]int32{class(p.Size[0]), class(p.Size[1])},
			}
			l.stride = int64(unitStride * min(max(layersPerPiece*l.area*float64(s.pieces)/s.area, 1), maxStride))
			if ch.gates != nil && ch.gates[i] > 0 {
				l.gate = int32(offset + ch.gates[i])
			}
			progress += l.stride
			s.links = append(s.links, l)
		}
		s.links = append(s.links, link{material: -1})
	}
	s.classes, s.layers = len(classes), int(progress/unitStride)
}

// addSupplies gives each supply a position, and finds the least cost of a unit of area.
func (s *space) addSupplies(supplies []model.Supply) {
	s.supplies = supplies
	for _, r := range supplies {
		s.origin = append(s.origin, 0)
		for _, sheet := range r.Sheets {
			if rate := sheet.Cost / model.Area(sheet.Frames[0].Size); rate > 0 && (s.rate == 0 || rate < s.rate) {
				s.rate = rate
			}
		}
	}
}

// frame returns the frame with a number: twice its sheet's index, plus one if it is turned.
func (s *space) frame(number int32) *model.Frame { return &s.job.Sheets[number>>1].Frames[number&1] }

// cutFrame returns the frame of the pattern that results from searching in frame on.
// With two stages, the search's rows are the strips of the other frame.
func (s *space) cutFrame(on *model.Frame) *model.Frame {
	if s.whole == 1 {
		return on.Other()
	}
	return on
}

// free reports whether the piece at a chain's position may be taken, once so
// many more pieces have left that chain.
func (s *space) free(at []int32, chain int, more int32) bool {
	gate := s.links[at[chain]+more].gate
	if gate == 0 {
		return true
	}
	for _, position := range at[s.siblings[chain][0]:s.siblings[chain][1]] {
		more += position
	}
	return more >= gate
}

// used returns the area of the sheet that is spent if the plan ends at f.
func (s *space) used(f *front, on *model.Frame) float64 {
	switch s.whole {
	case 0:
		return float64(f.x1) * float64(on.Size[1])
	case 1:
		return float64(f.y1) * float64(on.Size[0])
	}
	return float64(f.x) * float64(on.Size[1])
}
