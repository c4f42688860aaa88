package paper

import (
	"fmt"
	"image/color"

	"github.com/boombuler/barcode"
	"github.com/boombuler/barcode/code128"
	"github.com/boombuler/barcode/qr"

	"github.com/cutplan/cutplan/internal/view/drawing"
)

// barcode and the two methods below make a document a [surface].
func (d document) barcode(text string, x, y, width, height float64) bool {
	code, err := code128.Encode(text)
	if err != nil {
		return false
	}
	bars := float64(code.Bounds().Dx())
	bar := min(width/(bars+2*quietBars), maxBar)
	if bar >= minBar {
		d.bars(code, x+(width-bar*bars)/2, y, bar, height)
	}
	return bar >= minBar
}

func (d document) qrCode(text string, x, y, side float64) error {
	square, err := qr.Encode(text, qr.M, qr.Auto)
	if err == nil {
		dot := side / float64(square.Bounds().Dx())
		d.bars(square, x, y, dot, dot)
	}
	return err
}

// sketch draws a piece with its front at the bottom, and its worked edges heavy.
func (d document) sketch(edges [][2]drawing.Point, x, y, width, height float64) {
	d.SetLineWidth(0.12)
	d.Rect(x, y, width, height, "D")
	d.SetLineWidth(0.7)
	for _, e := range edges {
		d.Line(x+width*e[0].X, y+height*(1-e[0].Y), x+width*e[1].X, y+height*(1-e[1].Y))
	}
}

// bars draws a code as rectangles, which stay sharp at any resolution. Each run of dark cells is one rectangle, and rows overlap, so
// that no seams show. The rectangles are measured in cells, which takes a third of the bytes that the library's do.
func (d document) bars(code barcode.Barcode, x, y, cellWidth, cellHeight float64) {
	const overlap = 0.05
	isDark := func(column, row int) bool {
		return column < code.Bounds().Dx() && color.GrayModel.Convert(code.At(column, row)).(color.Gray).Y == 0
	}
	_, pageHeight := d.GetPageSize()
	path := fmt.Appendf(nil, "q 0 g %.5f 0 0 %.5f %.2f %.2f cm\n", cellWidth*pointsPerMM, -cellHeight*pointsPerMM, x*pointsPerMM, (pageHeight-y)*pointsPerMM)
	height := fmt.Sprintf("%.2f", 1+overlap/cellHeight)
	for row := range code.Bounds().Dy() {
		for column := 0; column < code.Bounds().Dx(); column++ {
			from := column
			for isDark(column, row) {
				column++
			}
			if column > from {
				path = fmt.Appendf(path, "%d %d %d %s re\n", from, row, column-from, height)
			}
		}
	}
	d.RawWriteStr(string(path) + "f Q")
}
