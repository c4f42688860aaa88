package http

import (
	"archive/zip"
	"cmp"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

func TestALaserCutsAZipAndThenItsOddRemnant(t *testing.T) {
	b, job := newBrowser(t), filepath.Join(t.TempDir(), "job.zip")
	file, err := os.Create(job)
	archive := zip.NewWriter(file)
	if err := cmp.Or(err, archive.AddFS(os.DirFS("../examples/laser")), archive.Close(), file.Close()); err != nil {
		t.Fatal(err)
	}
	b.open("/")
	b.click("[data-preset=laser]", "")
	b.click("#line-dialog .primary", "")
	b.sees("#grid input", "")
	b.upload(job)
	b.sees("#sources", "Pieces: 34")
	b.fill("[data-field=width]", "4000"+kb.Enter)
	b.fill("[data-field=height]", "2000"+kb.Enter)
	b.sees("#verdict", "34 pieces")
	b.click("#accept", "")
	b.sees("main .remnant", "")

	b.open("/lines/laser/terminal")
	b.sees("#connection", "●")
	b.tap("#start", 1)
	b.sees(".heading .started", "")
	b.tap("#finish", 1)
	b.sees("dialog[open]", "shape")
	b.tap("dialog[open] .primary", 1)
	b.recorded("UnitStarted UnitFinished OrderCompleted")

	b.Expect(201, "POST", "/api/v1/lines/laser/orders", `{"id": "next", "items": [{"id": "A", "width": 300, "height": 200, "material": "S235", "thickness": 5}]}`)
	b.sees("#laying", "Lay it as drawn")
	b.sees("#plate .stop", "")

	b.open("/lines/laser/enter/stock")
	b.sees("#grid input", "")
	b.upload("../examples/offcut.dxf")
	b.sees("#verdict", "1 stock unit")
	b.fill("[aria-label='Material, row 1']", "S235")
	b.click("#accept", "")
	b.sees("#stock", "shape 1400 × 1000")
}
