package drawing

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/cuttree"
)

// addCuts measures each cut from the sheet's corner or, if the cuts make a tree of rectangles, from the corner of the part that the cut divides.
func (d *Drawing) addCuts(at view, isTree bool) {
	for i, c := range d.Layout.Cuts {
		cut := Cut{Cut: c, Number: i + 1, Direction: domain.Horizontal, Distance: c.Y1, Of: d.Unit.Face(), Ends: [2]Point{at(c.X1, c.Y1), at(c.X2, c.Y2)}}
		if c.X1 == c.X2 {
			cut.Direction, cut.Distance = domain.Vertical, c.X1
		} else if c.Y1 != c.Y2 {
			cut.Direction = Slanted
		}
		d.Cuts = append(d.Cuts, cut)
	}
	if !isTree {
		return
	}
	d.measureTrims()
	// A layout spoiled by new rules has no tree; its cuts stay measured from the sheet's corner.
	tree, _ := cuttree.Build(d.Unit, d.rules, d.Layout.Cuts)
	for _, step := range tree.Steps {
		d.Cuts[step.Index].Distance, d.Cuts[step.Index].Of = step.Distance, step.Of
	}
}

// measureTrims measures each trim from the edge that the trims before it have left. Where a
// trim is narrower than the blade, the distance is negative: the blade overhangs the edge.
func (d *Drawing) measureTrims() {
	left, usable := d.Unit.Face(), cuttree.Usable(d.Unit, d.rules.Trim)
	for i := range d.Cuts {
		c := &d.Cuts[i]
		if c.Stage != 0 {
			continue
		}
		c.Of = left
		edge, size, from, at := &left.Y, &left.Height, usable.Y, c.Y1
		if c.Direction == domain.Vertical {
			edge, size, from, at = &left.X, &left.Width, usable.X, c.X1
		}
		if at > from { // the far edge
			c.Distance, *size = at-*edge, at-*edge
			continue
		}
		at = min(at, from-d.rules.Kerf)
		c.Distance, *size, *edge = at-*edge, *size-(at+d.rules.Kerf-*edge), at+d.rules.Kerf
	}
}

// stageWords names a cut's stage: for a table, and in full.
func (d *Drawing) stageWords(c Cut) (cell, kind string) {
	if c.Stage == 0 {
		return d.Say("trim"), d.Say("trim")
	}
	return strconv.Itoa(c.Stage), d.Say("stage %d", c.Stage)
}

// describeCuts makes each cut a step.
func describeCuts(d *Drawing, at view) {
	for i, c := range d.Cuts {
		stage, kind := d.stageWords(c)
		step := Step{Number: c.Number, Kind: kind, Set: c.Distance, Part: at.box(c.Of), First: i, End: i + 1}
		way := d.Say("hor.")
		if step.How = [2]string{"━ " + d.Say("horizontal"), d.Say("from the bottom")}; c.Direction == domain.Vertical {
			step.How, way = [2]string{"┃ " + d.Say("vertical"), d.Say("from the left")}, d.Say("ver.")
		}
		step.Cells = []string{strconv.Itoa(c.Number), stage, way, d.Length(c.Distance)}
		d.Steps = append(d.Steps, step)
	}
}

// describeLengths makes each cut across a bar a step.
func describeLengths(d *Drawing, at view) {
	describeCuts(d, at)
	for i, c := range d.Cuts {
		step := &d.Steps[i]
		step.How, step.Cells = [2]string{"", d.Say("from the left")}, []string{step.Cells[0], step.Cells[3]}
		if c.Stage > 0 {
			step.Kind = d.Say("length")
		}
		if k := slices.IndexFunc(d.Pieces, func(p Piece) bool { return p.Right() == c.X1 }); k >= 0 && c.Stage > 0 {
			step.How[0], step.Pieces = d.Pieces[k].Name(), [2]int{k, k + 1}
		}
	}
}

// describeLevels makes each level of a coil a step: its length, and where the knives stand.
func describeLevels(d *Drawing, at view) {
	if len(d.Pieces) > 0 && d.Pieces[0].Item.Treatment != "" {
		d.Title += ", " + d.Pieces[0].Item.Treatment
	}
	if d.Unit.Available != "" {
		d.Title += ", " + d.Say("for %s", d.Date(d.Unit.Available))
	}
	end := 0
	for i, p := range d.Pieces {
		if i > 0 && d.Pieces[i-1].Y == p.Y {
			continue
		}
		step := Step{Number: len(d.Steps) + 1, Kind: d.Say("length"), Set: p.Height, First: end, Part: at.box(domain.Rect{Y: p.Y, Width: d.Unit.Width, Height: p.Height})}
		var knives []string
		for ; end < len(d.Cuts) && max(d.Cuts[end].Y1, d.Cuts[end].Y2) == p.Top(); end++ {
			if d.Cuts[end].Direction == domain.Vertical {
				knives = append(knives, d.Length(d.Cuts[end].X1))
			}
		}
		if step.End, step.How = end, [2]string{d.Say("knives at"), strings.Join(knives, "; ")}; len(knives) == 0 {
			step.How = [2]string{d.Say("no knives:"), d.Say("the whole width")}
		}
		step.Cells = []string{strconv.Itoa(step.Number), d.Long(p.Height).String(), step.How[1]}
		d.Steps = append(d.Steps, step)
	}
}

// describePieces makes each piece a step, since the machine needs only their places.
func describePieces(d *Drawing, _ view) {
	for i, p := range d.Pieces {
		d.Steps = append(d.Steps, Step{
			Number: p.Number, Kind: p.Size, Set: p.X, How: d.fromCorner(p.Y),
			Cells: []string{strconv.Itoa(p.Number), d.Length(p.X), d.Length(p.Y)}, Part: p.Shape, Pieces: [2]int{i, i + 1},
		})
	}
}

// fromCorner returns the two lines of a step that sets x: where x is measured from, and the y.
func (d *Drawing) fromCorner(y domain.Length) [2]string {
	return [2]string{d.Say("from the left"), d.Length(y) + " " + d.Say("from the bottom")}
}
