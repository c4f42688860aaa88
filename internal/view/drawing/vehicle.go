package drawing

import (
	"strconv"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/notation"
)

// describePiles draws a vehicle from above and, below that, from its left side. Each pile is a step.
func describePiles(d *Drawing, _ view) {
	letters := max(d.Width, 1.6*(d.Height+d.Unit.Height.Float())) * captionShare
	band := 2 * letters // the space above each view, for its heading
	lift := d.Unit.Height.Float() + band
	above := view(func(x, y domain.Length) Point { return Point{X: x.Float(), Y: lift + y.Float()} })
	d.Sheet, d.Side = above.box(d.Unit.Face()), new(view(toScale).box(domain.Rect{Width: d.Unit.Length, Height: d.Unit.Height}))
	d.Height += lift + band
	note := func(text string, top float64) Caption {
		return Caption{At: Point{X: d.Width / 2, Y: top - band/2}, Lines: []string{text}, Size: letters}
	}
	d.Notes = []Caption{note(d.Say("From above, the front at the left"), d.Height), note(d.Say("From the left side"), lift)}

	var load domain.Weight
	for _, pile := range pilesOf(d.Pieces) {
		base, top, number := &d.Pieces[pile[0]], &d.Pieces[pile[len(pile)-1]], strconv.Itoa(len(d.Piles)+1)
		var weight domain.Weight
		for _, i := range pile {
			p := &d.Pieces[i]
			p.Shape = view(toScale).box(domain.Rect{X: p.X, Y: p.Z.Value, Width: p.Item.Footprint(p.Placement).Width, Height: p.Item.Height})
			p.Caption, p.Holder, p.Tint = fit(p.Shape, letters, strconv.Itoa(p.Number), p.Name()), number, tintOf(p.Item.PileCode)
			p.Details = []string{d.Say("pile %s", number), d.Number(p.Item.Weight.Value.Float()) + " kg"}
			weight += p.Item.Weight.Value
		}
		seen, way := *top, d.Say("lengthwise")
		seen.Shape = above.box(base.Item.Footprint(base.Placement))
		seen.Caption = fit(seen.Shape, letters, number, d.Say("%d high", len(pile)))
		if base.Angle.Value != 0 {
			way = d.Say("widthwise")
		}
		load, d.Piles = load+weight, append(d.Piles, seen)
		d.Steps = append(d.Steps, Step{
			Number: len(d.Piles), Kind: d.Say("%d high", len(pile)) + ", " + way, Set: base.X, Part: seen.Shape,
			How: [2]string{d.Say("from the front"), d.Length(base.Y) + " " + d.Say("from the left")}, Pieces: [2]int{pile[0], pile[len(pile)-1] + 1},
			Cells: []string{number, d.Length(base.X), d.Length(base.Y), way, kilograms(weight)},
		})
	}
	d.hideCaptions()
	if load > 0 {
		d.Title += ", " + kilograms(load) + " kg"
	}
}

func kilograms(w domain.Weight) string { return strconv.FormatFloat(w.Float(), 'f', 0, 64) }

// pilesOf returns the pieces of each pile, in the order in which the piles are begun.
func pilesOf(pieces []Piece) (piles [][]int) {
	pileAt := map[[2]domain.Length]int{}
	for i, p := range pieces {
		at := [2]domain.Length{p.X, p.Y}
		if _, ok := pileAt[at]; !ok {
			pileAt[at], piles = len(piles), append(piles, nil)
		}
		piles[pileAt[at]] = append(piles[pileAt[at]], i)
	}
	return piles
}

// hideCaptions drops the captions of the pieces that others stand in front of, in whole or in part.
func (d *Drawing) hideCaptions() {
	for i := range d.Pieces {
		p := &d.Pieces[i]
		low, high := p.Bounds()
		for _, step := range d.Steps {
			base, top := &d.Pieces[step.Pieces[0]], &d.Pieces[step.Pieces[1]-1]
			if from, to := top.Bounds(); base.Y < p.Y && from.X < high.X && low.X < to.X && low.Y+p.Item.NestingHeight.Float() < to.Y {
				p.Caption.Lines = nil
			}
		}
	}
}

func crateSizes(n notation.Notation, item domain.Item, _ domain.Placement) (lying, ordered string) {
	size := n.Sides(item.Length, item.Width, item.Height)
	return size, size
}
