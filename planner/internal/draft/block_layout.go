package draft

import (
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/block"
)

// Folded returns layouts of a plan as a draft has them: each planned block is one placement, with no cut inside.
// A block that would not unfold just as it lies has changed. It is left as pieces that the planning does not know, so a repair takes them off.
func (p *Planning) Folded(layouts []domain.Layout) []domain.Layout {
	if p.blockOf == nil {
		return layouts
	}
	layouts = slices.Clone(layouts)
	for i, l := range layouts {
		for _, b := range block.On(p.Index, l) {
			pc, f := p.blockOf[b.Pieces[0].ID], layouts[i]
			if pc == nil || l.Frozen() {
				continue
			}
			isMember := func(placement domain.Placement) bool { return p.blockOf[placement.Piece] == pc }
			at := slices.IndexFunc(f.Placements, isMember)
			f.Placements = slices.Insert(slices.DeleteFunc(slices.Clone(f.Placements), isMember), at, domain.Placement{Piece: pc.ID, Rect: b.Rect, Remake: pc.Remake})
			f.Cuts = slices.DeleteFunc(slices.Clone(f.Cuts), b.Holds)
			if p.unfold(f, at).SameWork(layouts[i]) {
				layouts[i] = f
			}
		}
	}
	return layouts
}

// unfolded undoes [Planning.Folded] for one layout.
func (p *Planning) unfolded(l domain.Layout) domain.Layout {
	for i := len(l.Placements) - 1; i >= 0 && p.blockOf != nil; i-- {
		if pc := p.ByID[l.Placements[i].Piece]; pc != nil && pc.members != nil {
			l = p.unfold(l, i)
		}
	}
	return l
}

// unfold divides a placement into the rows of its block, and those into pieces. A turned
// block lies counter-clockwise, as drawings take it, so its first row is on the right.
func (p *Planning) unfold(l domain.Layout, i int) domain.Layout {
	whole, pc, gap := l.Placements[i], p.ByID[l.Placements[i].Piece], p.Job.Rules.Kerf+p.Job.Rules.Gap
	rows, turned := slices.Collect(slices.Chunk(pc.members, pc.columns)), whole.Width != pc.Width
	lay := func(r domain.Rect) domain.Rect { return r }
	if turned {
		lay = block.Transposed
		slices.Reverse(rows)
	}
	var placements []domain.Placement
	var cuts []domain.Cut
	cut := func(stage int, r domain.Rect) {
		r = lay(r)
		cuts = append(cuts, domain.Cut{Stage: stage, X1: r.X, Y1: r.Y, X2: r.Right(), Y2: r.Top()})
	}
	stage, rest := p.innerStage(l.Cuts, whole.Rect, pc, turned == (len(rows) > 1)), lay(whole.Rect)
	for k, row := range rows {
		r := rest
		if _, r.Height = row[0].CutSize(); k < len(rows)-1 {
			cut(stage, domain.Rect{X: r.X, Y: r.Top(), Width: r.Width})
		}
		for column, item := range row {
			if r.Width, _ = item.CutSize(); column < len(row)-1 {
				cut(stage+min(len(rows)-1, 1), domain.Rect{X: r.Right(), Y: r.Y, Height: r.Height})
			}
			placements = append(placements, domain.Placement{Piece: item.ID, Rect: lay(r), Remake: whole.Remake})
			r.X = r.Right() + gap
		}
		rest.Y = r.Top() + gap
	}
	if l.Placements = slices.Concat(l.Placements[:i], placements, l.Placements[i+1:]); p.Process.InStages {
		at := turnOf(l.Cuts, whole.Rect)
		l.Cuts = slices.Concat(l.Cuts[:at], cuts, l.Cuts[at:])
	}
	return l
}

// innerStage returns the stage of a block's first cuts: that of the cut which freed it if they run the same way, and otherwise the next.
func (p *Planning) innerStage(cuts []domain.Cut, r domain.Rect, pc *Piece, vertical bool) int {
	rules := p.Job.Rules
	stage, oddAreVertical := 1, rules.FirstCut != domain.Horizontal
	for _, c := range cuts {
		if c.Stage == 0 {
			continue
		}
		oddAreVertical = (c.X1 == c.X2) == (c.Stage%2 == 1)
		isSide := c.Y1 == r.Y && c.Y2 == r.Top() && (c.X1 == r.Right() || c.X1+rules.Kerf == r.X)
		isEnd := c.X1 == r.X && c.X2 == r.Right() && (c.Y1 == r.Top() || c.Y1+rules.Kerf == r.Y)
		if isSide || isEnd {
			stage = max(stage, c.Stage)
		}
	}
	for _, item := range pc.members {
		if width, height := item.CutSize(); min(width, height) < max(rules.MinStage1, rules.MinStage2) {
			stage = max(stage, 3) // the piece may be too small to count as a strip
		}
	}
	if (stage%2 == 1) != (vertical == oddAreVertical) {
		stage++
	}
	return stage
}

// turnOf returns how many cuts are made before the rectangle r comes off. Cuts are listed depth first, so that is
// up to the first cut that lies beyond one which has parted r from the stock to its right or above it.
func turnOf(cuts []domain.Cut, r domain.Rect) int {
	right, top := domain.MaxLength, domain.MaxLength
	for i, c := range cuts {
		switch {
		case c.Stage == 0:
		case c.X1 >= right || c.Y1 >= top:
			return i
		case c.X1 >= r.Right() && c.Y1 <= r.Y && c.Y2 >= r.Top():
			right = c.X1
		case c.Y1 >= r.Top() && c.X1 <= r.X && c.X2 >= r.Right():
			top = c.Y1
		}
	}
	return len(cuts)
}
