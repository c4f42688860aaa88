package drawing

import (
	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/words"
	"github.com/cutplan/cutplan/internal/view/block"
)

// addBlocks frames the matched pieces that are cut as one.
func (d *Drawing) addBlocks(index domain.Index, at view) {
	for _, b := range block.On(index, d.Layout) {
		if len(b.Pieces) > 1 && b.IsWhole() {
			frame := at.box(b.Rect).Outline
			d.Blocks = append(d.Blocks, append(frame, frame[:2]...)) // once more round the first corner, to close it
			for i, p := range d.Pieces {
				if _, isInside := b.Places[p.Piece]; !isInside {
					continue
				}
				if d.Pieces[i].block = len(d.Blocks); p.Item.Stack == "" { // a colour for each block, since the frames of neighbouring blocks touch
					d.Pieces[i].Tint = tints[1+(len(d.Blocks)-1)%(len(tints)-1)]
				}
			}
		}
	}
}

// matchWords says which piece of its block a piece is, as "fronts, 2 of 3".
func matchWords(it domain.Item, lang words.Language) string {
	if m := it.Match; m != nil && m.Of > 1 {
		return m.Group + ", " + lang.Say("%d of %d", m.Number, m.Of)
	}
	return ""
}
