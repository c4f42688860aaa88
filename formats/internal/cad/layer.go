package cad

import (
	"slices"

	"github.com/cutplan/cutplan/internal/base/curve"
)

// Layer is a layer or a colour of a drawing, as it was read.
type Layer struct {
	// Name is what --layer calls it, and Use "cut", "mark" or "ignore".
	Name string `json:"name"`
	Use  string `json:"use"`
	// Lines holds the layer's lines, coarsely flattened, with y running up. In a large drawing, the later lines are left out.
	Lines [][][2]float32 `json:"lines"`
}

// maxShownPoints is enough for a picture that tells the layers apart.
const maxShownPoints = 40_000

func (d *drawing) layers(groups []*group) (layers []Layer) {
	at, size := map[style]int{}, 0.0
	for _, g := range groups {
		name := g.layer
		// A layer whose colours have different uses is shown by its colours.
		if g.colour != "" && (name == "" || slices.ContainsFunc(groups, func(o *group) bool { return o.layer == g.layer && o.use != g.use && o.colour != g.colour })) {
			name = g.colour
		}
		i := slices.IndexFunc(layers, func(l Layer) bool { return l.Name == name && l.Use == string(g.use) })
		if i < 0 {
			i, layers = len(layers), append(layers, Layer{name, string(g.use), [][][2]float32{}})
		}
		at[g.style], size = i, max(size, g.bounds.Size().Len())
	}
	for left, k := maxShownPoints, 0; left > 0 && k < len(d.strokes) && size > 0; k++ {
		s := d.strokes[k]
		if s.Kind == curve.Text {
			continue
		}
		weight := max(priceOfPoint(s.Curve)/priceOfPoint(curve.Curve{Kind: curve.Spline, Degree: 3}), 1) // a higher degree is slow
		flattener := curve.Flattener{Tolerance: size / 2000, Left: left / weight}
		var line [][2]float32
		for _, p := range flattener.Along(s.Curve) {
			line = append(line, [2]float32{float32(p.X), float32(p.Y)})
		}
		layer := &layers[at[s.from.style]]
		layer.Lines, left = append(layer.Lines, line), left-weight*len(line)
	}
	return layers
}
