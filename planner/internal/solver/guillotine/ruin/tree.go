package ruin

import (
	"slices"

	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// node is a part in a cut tree. It has a size but no place: it is as small as its pieces allow, and lies against the part before it.
type node struct {
	size  [2]int64
	stage int32
	piece int32 // or model.Branch
}

// gap is the largest box that a piece could take at one place in a tree, if
// the parts around it grew or moved over. Gaps overlap.
type gap struct {
	room  [2]int64
	host  [2]int64 // the size of what the piece would lie beside
	node  int32    // the piece goes in this branch, or shares a new one with this piece
	stage int32    // the stage of the piece, or overAll
	exact bool     // no stage is left to trim the piece, so it must match its host
}

// overAll marks the gap above all the strips. A piece there joins them into one strip.
const overAll = 0

// sheet is one unit of stock and its tree.
type sheet struct {
	frame  *model.Frame
	length int64  // how much of axis 0 may be used
	nodes  []node // depth first, from the root at stage 0
	gaps   []gap
	widest [2]int64 // the longest short side and the longest long side of a gap
	filled float64
	depth  int32
	value  float64 // the reward for its free area, as an area
}

func (t *sheet) empty() bool { return len(t.nodes) == 1 }

func (t *sheet) Free() float64 { return model.Area(t.frame.Size) - t.filled }

func (t *sheet) Value() float64 { return t.value }

func (t *sheet) clear() { t.nodes = append(t.nodes[:0], node{piece: model.Branch}) }

// CopyFrom makes t like another sheet, in its own buffers.
func (t *sheet) CopyFrom(other *sheet) {
	nodes, gaps := t.nodes[:0], t.gaps[:0]
	*t = *other
	nodes, gaps = append(nodes, other.nodes...), append(gaps, other.gaps...)
	t.nodes, t.gaps = nodes, gaps
}

// end returns the index that follows the node at i and everything within it.
func (t *sheet) end(i int) int {
	end := i + 1
	for end < len(t.nodes) && t.nodes[end].stage > t.nodes[i].stage {
		end++
	}
	return end
}

// insert puts a piece in a gap.
func (t *sheet) insert(g *gap, piece int32, size [2]int64) {
	i := int(g.node)
	switch host := t.nodes[i]; {
	case g.stage == overAll:
		for k := 1; k < len(t.nodes); k++ {
			t.nodes[k].stage += 2
		}
		t.nodes = slices.Insert(t.nodes, 1, node{stage: 1, piece: model.Branch}, node{stage: 2, piece: model.Branch})
		t.nodes = append(t.nodes, node{size, 2, piece})
	case host.piece == model.Branch:
		t.nodes = slices.Insert(t.nodes, t.end(i), node{size, g.stage, piece})
	default:
		t.nodes[i].piece = model.Branch
		t.nodes = slices.Insert(t.nodes, i+1, node{host.size, g.stage, host.piece}, node{size, g.stage, piece})
	}
}

// remove takes out the node at i with all within it, and adds its pieces to a list.
func (t *sheet) remove(i int, pieces []int32) []int32 {
	end := t.end(i)
	for _, k := range t.nodes[i:end] {
		if k.piece != model.Branch {
			pieces = append(pieces, k.piece)
		}
	}
	t.nodes = slices.Delete(t.nodes, max(i, 1), end)
	t.prune()
	return pieces
}

// prune drops the branches that no longer divide anything.
func (t *sheet) prune() {
	for i := len(t.nodes) - 1; i > 0; i-- {
		if t.nodes[i].piece != model.Branch {
			continue
		}
		switch end := t.end(i); {
		case end == i+1:
			t.nodes = slices.Delete(t.nodes, i, end)
		case t.nodes[i+1].piece != model.Branch && end == i+2:
			t.nodes[i+1].stage--
			t.nodes = slices.Delete(t.nodes, i, i+1)
		case t.end(i+1) == end:
			for k := i + 2; k < end; k++ {
				t.nodes[k].stage -= 2
			}
			t.nodes = slices.Delete(t.nodes, i, i+2)
		}
	}
}

// measure sizes the branch at i, and returns the index that follows it.
func (t *sheet) measure(rules *model.Rules, i int) int {
	nodes := t.nodes
	stage := nodes[i].stage + 1
	axis := model.Axis(int(stage))
	var along, across int64
	next := i + 1
	for next < len(nodes) && nodes[next].stage == stage {
		child := &nodes[next]
		if child.piece == model.Branch {
			next = t.measure(rules, next)
		} else {
			t.filled += float64(child.size[0]) * float64(child.size[1])
			next++
		}
		along, across = along+child.size[axis], max(across, child.size[1-axis])
	}
	if rules.Gap > 0 && i > 0 && slices.ContainsFunc(nodes[i+1:next], func(k node) bool {
		return k.stage == stage && !rules.Leaves(across-k.size[1-axis])
	}) {
		across += rules.Gap
	}
	nodes[i].size[axis], nodes[i].size[1-axis], t.depth = along, across, max(t.depth, stage)
	return next
}

// survey sizes the tree, and lists its gaps. It reports whether the tree fits its sheet.
func (s *Search) survey(t *sheet) bool {
	t.filled, t.depth, t.gaps, t.widest = 0, 0, t.gaps[:0], [2]int64{}
	t.measure(&s.job.Rules, 0)
	root, height := &t.nodes[0].size, t.frame.Size[1]
	if g := s.addGap(t, 0, min(t.length-root[0], s.job.Max[1]), height, 1); g != nil {
		g.host[1] = height
	}
	s.findGaps(t, 0, t.length-root[0], height)
	if len(t.nodes) > 2 && t.depth+2 <= s.freeStages && t.end(1) < len(t.nodes) {
		s.addGap(t, 0, height-root[1], min(t.length, s.job.Max[1]), overAll)
	}
	s.work += int64(len(t.nodes))
	return root[0] <= t.length && root[1] <= height
}

// findGaps lists the gaps within the branch at i, and returns the index that follows it. The branch may grow by
// spare along its children, and to a breadth across them.
// The lengths are passed one by one, since an array of two would go through memory.
func (s *Search) findGaps(t *sheet, i int, spare, breadth int64) int {
	nodes := t.nodes
	stage := nodes[i].stage + 1
	axis := model.Axis(int(stage))
	next := i + 1
	for next < len(nodes) && nodes[next].stage == stage {
		child := &nodes[next]
		childSpare, childBreadth := breadth-child.size[1-axis], spare+child.size[axis]
		if stage == 1 {
			childBreadth = min(childBreadth, s.job.Max[1])
		}
		if childSpare >= s.least[0] && int(stage) < s.job.Stages {
			s.addGap(t, next, childSpare, childBreadth, stage+1)
		}
		if child.piece == model.Branch {
			next = s.findGaps(t, next, childSpare, childBreadth)
		} else {
			next++
		}
	}
	return next
}

// addGap lists a gap at a node, with its room along and across the parts of a stage. It returns nil if no piece could use it.
func (s *Search) addGap(t *sheet, node int, along, across int64, stage int32) *gap {
	short, long := min(along, across), max(along, across)
	if short < s.least[0] || long < s.least[1] {
		return nil
	}
	t.widest[0], t.widest[1] = max(t.widest[0], short), max(t.widest[1], long)
	t.gaps = append(t.gaps, gap{})
	g, host, axis := &t.gaps[len(t.gaps)-1], &t.nodes[node].size, model.Axis(int(stage))
	g.room[axis], g.room[1-axis], g.host[0], g.host[1] = along, across, host[0], host[1]
	g.node, g.stage, g.exact = int32(node), stage, stage > s.freeStages
	return g
}

// parts appends the parts of the branch at i, which lies in b, and returns the index that follows it.
func (t *sheet) parts(parts []model.Part, i int, b model.Box) ([]model.Part, int) {
	stage := t.nodes[i].stage + 1
	along := model.Axis(int(stage))
	edge, next := b.Lo[along], i+1
	for next < len(t.nodes) && t.nodes[next].stage == stage {
		k := &t.nodes[next]
		part := model.Part{Lo: edge, Hi: edge + k.size[along], Stage: stage, Piece: k.piece}
		switch across := b.Lo[1-along]; {
		case k.piece == model.Branch:
			parts, next = t.parts(append(parts, part), next, b.Slice(along, part.Lo, part.Hi))
		case across+k.size[1-along] == b.Hi[1-along]:
			parts, next = append(parts, part), next+1
		default:
			part.Piece = model.Branch
			parts, next = append(parts, part, model.Part{Lo: across, Hi: across + k.size[1-along], Stage: stage + 1, Piece: k.piece}), next+1
		}
		edge = part.Hi
	}
	return parts, next
}

// pattern gives the tree's parts their places, in a buffer that may be nil.
func (t *sheet) pattern(buffer []model.Part) model.Pattern {
	parts, _ := t.parts(buffer[:0], 0, t.frame.Box())
	return model.Pattern{Frame: t.frame, Parts: parts}
}

// sheetOf returns the tree of a pattern, with its parts pushed together.
func sheetOf(p model.Pattern) *sheet {
	t := &sheet{frame: p.Frame, length: p.Frame.Size[0]}
	t.clear()
	var sizes [][2]int64
	p.Walk(&model.Visitor{Piece: func(_ int, b model.Box) bool {
		sizes = append(sizes, b.Size())
		return true
	}})
	for _, part := range p.Parts {
		k := node{stage: part.Stage, piece: part.Piece}
		if part.Piece != model.Branch {
			k.size, sizes = sizes[0], sizes[1:]
		}
		t.nodes = append(t.nodes, k)
	}
	t.prune()
	return t
}

// pooled returns the free area, with small free parts discounted: a part much smaller than the given area counts for almost nothing.
func (t *sheet) pooled(small float64) (sum float64) {
	add := func(a, b int64) {
		area := float64(a) * float64(b)
		sum += area * area / (area + small)
	}
	var path [32][2]int64 // the sizes of the branches that lead to a node
	root := t.nodes[0].size
	add(t.length-root[0], t.frame.Size[1])
	path[0] = [2]int64{root[0], t.frame.Size[1]}
	for _, k := range t.nodes[1:] {
		along := model.Axis(int(k.stage))
		add(k.size[along], path[(k.stage-1)%32][1-along]-k.size[1-along])
		path[k.stage%32] = k.size
	}
	return sum
}
