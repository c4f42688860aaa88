package formats

import (
	"github.com/cutplan/cutplan/formats/internal/cad"
	"github.com/cutplan/cutplan/internal/view/grid"
)

// Preview is how files were read, for a person to check. It is meant to be sent as JSON.
type Preview struct {
	Tables []grid.View `json:"tables"`
	// Drawings holds the layers of each drawing.
	Drawings [][]cad.Layer `json:"drawings"`
}

// Into returns a reader that adds to a preview whatever it reads, even a file with faults.
func (r Reader) Into(p *Preview) Reader {
	r.showTable = func(v grid.View) { p.Tables = append(p.Tables, v) }
	r.showLayers = func(layers []cad.Layer) { p.Drawings = append(p.Drawings, layers) }
	return r
}

// Advised returns a reader that heeds what cutplan's server and commands know about a file, such as a person's corrections in a preview.
func (r Reader) Advised(a grid.Advice) Reader {
	r.advice = a
	return r
}
