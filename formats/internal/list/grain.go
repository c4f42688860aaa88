package list

import (
	"slices"
	"strings"

	"github.com/cutplan/cutplan/formats/internal/table"
)

// grain is how a piece's or a board's grain runs.
type grain int

const (
	noGrain grain = iota
	along         // its first side
	across
)

var (
	grainAlong  = strings.Fields("l length long lengthwise along langs laengs lange longueur largo lunghezza")
	grainAcross = strings.Fields("w width widthwise across cross crosswise quer breite largeur ancho larghezza")

	moreAlong  = strings.Fields("lengthways longitudinal parallel with fixed locked grain grained")
	moreAcross = strings.Fields("2 widthways crossways transverse transversal perpendicular against short travers")
	upright    = strings.Fields("v vert vertical vertically vertikal senkrecht verticale height hohe hauteur alto altezza portrait")
	level      = strings.Fields("horiz horizontal horizontally waagerecht waagrecht horizontale orizzontale landscape")
	grainless  = strings.Fields("any none no not na free either both ohne egal beliebig sans sin senza libre libero ignore auto")

	notApplicable = strings.NewReplacer("n/a", "na", "n.a", "na")
)

// grainOf reads words such as "along length", "vertical" or "n/a".
func (l *list) grainOf(cell string) (g grain, ok bool) {
	words := strings.Fields(table.Fold(notApplicable.Replace(strings.ToLower(cell))))
	has := func(lists ...[]string) bool {
		return slices.ContainsFunc(words, func(word string) bool {
			return slices.ContainsFunc(lists, func(list []string) bool { return slices.Contains(list, word) })
		})
	}
	isLevel, isUpright := has(level), has(upright)
	if slices.Equal(words, []string{"h"}) { // horizontal, or the height if other rows say w for the width
		isUpright = l.isUpright && l.saysW()
		isLevel = !isUpright
	}
	switch {
	case has(grainless), len(words) == 0 && !table.IsYesOrNo(cell):
		return noGrain, true
	case isUpright && l.isUpright, isLevel && !l.isUpright, has(grainAcross, moreAcross):
		return across, true
	case isUpright, isLevel, has(grainAlong, moreAlong):
		return along, true
	}
	return noGrain, table.IsYesOrNo(cell)
}

func (l *list) saysW() bool {
	if l.hasW == nil {
		l.hasW = new(slices.ContainsFunc(l.cells(l.at(grainField)), func(cell string) bool { return strings.EqualFold(cell, "w") }))
	}
	return *l.hasW
}

// grain reads the grain of a row.
func (l *list) grain(r table.Row) grain {
	cell := r.Cell(l.at(grainField))
	if cell == "" {
		return noGrain
	}
	if table.IsYesOrNo(cell) && *l.YesNo(r, l.at(grainField)) {
		return along
	}
	g, ok := l.grainOf(cell)
	if !ok {
		l.Faultf(r, l.at(grainField), "%.40q is not length, width or none; nor yes or no", cell)
	}
	return g
}
