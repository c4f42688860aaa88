package machine

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/drawing"
)

// The layers that every drawing has, and the layer of the marks that have no layer of their own.
const (
	sheetLayer, pieceLayer, cutLayer, remnantLayer, defectLayer, textLayer = "SHEET", "PIECES", "CUTS", "REMNANTS", "DEFECTS", "TEXT"
	markLayer                                                              = "MARKS"
)

// layer has a colour by its AutoCAD number.
type layer struct {
	name   string
	colour int
}

var (
	usualLayers = []layer{{"0", 7}, {sheetLayer, 8}, {pieceLayer, 5}, {cutLayer, 6}, {remnantLayer, 3}, {defectLayer, 1}, {textLayer, 7}}
	layerOfKind = map[string]string{"sheet": sheetLayer, "remnant": remnantLayer, "pile": pieceLayer, "piece": pieceLayer}
	// colourNames holds the name of each AutoCAD colour, at its number less one.
	colourNames = []string{"red", "yellow", "green", "cyan", "blue", "magenta", "black"}
)

// layerOf returns the layer of a piece's curve, with no letter that DXF forbids. A name such as SHEET or TEXT is replaced, since the
// usual layers are for other things.
func layerOf(name string, isMark bool) string {
	name = strings.Map(func(r rune) rune {
		if strings.ContainsRune("<>/\\\":;?*|=,`^%", r) {
			return '_'
		}
		return r
	}, strings.TrimSpace(name))
	isUsual := slices.ContainsFunc(usualLayers, func(l layer) bool { return strings.EqualFold(l.name, name) })
	switch {
	case name != "" && !isUsual:
		return name
	case isMark:
		return markLayer
	}
	return pieceLayer
}

// layersOf returns the usual layers, and the layers of the job's curves. A layer that is named after a colour gets that colour.
func layersOf(job domain.Job) []layer {
	layers, seen := slices.Clone(usualLayers), map[string]bool{pieceLayer: true}
	for _, it := range job.Items {
		for _, c := range it.Curves {
			l := layer{layerOf(c.Layer, c.Mark), 5}
			if seen[strings.ToUpper(l.name)] {
				continue
			}
			if i := slices.Index(colourNames, l.name[strings.LastIndexByte(l.name, ' ')+1:]); i >= 0 {
				l.colour = i + 1
			} else if c.Mark {
				l.colour = 4
			}
			layers, seen[strings.ToUpper(l.name)] = append(layers, l), true
		}
	}
	return layers
}

// sheets yields the drawings of a plan to scale, each with its title and the y of its bottom edge.
// The first is at the origin, and each of the others below the one before.
func sheets(job domain.Job, plan domain.Plan) iter.Seq2[drawing.Drawing, float64] {
	return func(yield func(drawing.Drawing, float64) bool) {
		origin := 0.0
		for i, d := range drawing.ToScale(job, plan.Layouts) {
			if i > 0 {
				origin -= d.Height + math.Ceil(d.Scale()/10)
			}
			if d.Title = fmt.Sprintf("%d. %s (%s)", i+1, d.Title, job.Unit); !yield(d, origin) {
				return
			}
		}
	}
}

// title returns the caption above a sheet.
func title(d drawing.Drawing) drawing.Caption {
	return drawing.Caption{At: drawing.Point{X: d.Width / 2, Y: d.Height + d.Scale()/40}, Size: d.Scale() / 50, Lines: []string{d.Title}}
}
