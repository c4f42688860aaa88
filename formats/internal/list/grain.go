package list

import (
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

// grain is how a piece's or a board's grain runs.
type grain int

const (
	noGrain grain = iota
	along         // the first side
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

// fix lays an item with its grain along x, as that of the stock runs, and keeps it from turning.
func (g grain) fix(it *domain.Item) {
	if it.Rotate = new(false); g == across { // by a right angle, counter-clockwise
		e := it.Edges
		it.Width, it.Height, it.Edges = it.Height, it.Width, domain.Edges{Bottom: e.Left, Right: e.Bottom, Top: e.Right, Left: e.Top}
	}
}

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
	cell := l.cell(r, grainField)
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

// turning is a value of MaxCut's column on whether a piece may turn.
type turning int

const (
	never turning = iota + 1
	always
	ifNoGrain // if the piece's material has no grain, which the list does not say
)

var turnings = map[string]turning{"norotation": never, "allowrotation": always, "allowifnograin": ifNoGrain, "sameassheet": ifNoGrain, "sameasmaterial": ifNoGrain, "2": ifNoGrain}

func (l *list) mayTurn(r table.Row) *bool {
	if cell := l.cell(r, rotateField); cell != "" {
		if t := turnings[joined(cell)]; t != 0 {
			return new(t == always || t == ifNoGrain && !l.columns[rotateField].isGrained)
		}
	}
	return l.YesNo(r, l.at(rotateField))
}

func (l *list) doubtGrain() {
	c, ok := l.columns[rotateField]
	if ok && !c.mapped && slices.ContainsFunc(l.Rows, func(r table.Row) bool { return turnings[joined(r.Cell(c.index))] == ifNoGrain }) {
		l.ask("some pieces may turn only if their material has no grain, and it is taken to have none", choiceOf(grainField, c.index), choiceOf(rotateField, c.index))
	}
}
