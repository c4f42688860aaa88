package list

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/base/material"
)

// boardKind is a material with its thickness.
type boardKind struct {
	name      string
	thickness domain.Length
}

// material returns a row's material and thickness. A thickness that is not a length, such as "16 ga", joins the name.
func (l *list) material(r table.Row) (name string, thickness domain.Length) {
	name = l.cell(r, materialField)
	for _, i := range l.more[materialField] {
		name = strings.TrimSpace(name + " " + r.Cell(i))
	}
	c, ok := l.columns[thicknessField]
	text := l.cell(r, thicknessField)
	if !ok && l.has(sizeField) {
		c = l.columns[sizeField]
		_, text = splitSize(r.Cell(c.index))
	}
	if text == "" {
		return name, 0
	}
	trial := l.Trial()
	bare, _ := trial.Length(r, c.index, text, "in", "in")
	unit := c.unit
	// Even where sides are in inches or centimetres, a board's thickness is often in millimetres.
	if unit == "" && (bare >= 3*domain.One || l.unit == "m") && table.Unit(l.unit) != "" {
		unit = "mm"
	} else if unit == "" && (l.unitOf(r, c) == "in" || strings.Contains(text, "/")) && table.Unit(l.unit) != "" {
		unit = "in"
	}
	if thickness, ok = trial.Length(r, c.index, text, unit, l.unit); !ok || thickness < 0 {
		return l.withOddThickness(name, text), 0
	}
	if l.areBars() && l.more[materialField] != nil && strings.HasSuffix(name, " "+text) { // a square section's width would pass for its thickness
		name += "x" + text
	}
	return name, thickness
}

// withOddThickness adds a thickness such as "16 ga" to a material's name, if the list has that material in other thicknesses too.
func (l *list) withOddThickness(name, thickness string) string {
	if l.varied == nil {
		l.varied = map[string]bool{}
		seen := map[string]string{}
		for _, r := range l.Rows {
			name, text := strings.ToLower(l.cell(r, materialField)), strings.ToLower(l.cell(r, thicknessField))
			if seen[name] = cmp.Or(seen[name], text); text != "" && seen[name] != text {
				l.varied[name] = true
			}
		}
	}
	if l.varied[strings.ToLower(name)] || len(l.more[materialField]) > 0 {
		return strings.TrimSpace(name + " " + thickness)
	}
	return name
}

// materials returns a reader of each row's material and thickness. Where one material comes
// in several thicknesses, which must not share a sheet, each has a name of its own.
func (l *list) materials() func(table.Row) (string, domain.Length) {
	var uses []material.Use
	byRow, known := make(map[int]*boardKind, len(l.Rows)), map[boardKind]*boardKind{}
	for _, r := range l.Rows {
		var k boardKind
		if k.name, k.thickness = l.material(r); known[k] == nil {
			known[k] = new(k)
			uses = append(uses, material.Use{Name: &known[k].name, Thickness: k.thickness.Float()})
		}
		byRow[r.Number] = known[k]
	}
	material.Match(nil, uses)
	return func(r table.Row) (string, domain.Length) { return byRow[r.Number].name, byRow[r.Number].thickness }
}

// looksLikeMaterial reports whether most of a column's cells name a material or, for bars, a section.
func (l *list) looksLikeMaterial(column int) bool {
	return mostly(l.cells(column), func(cell string) bool {
		return materialWords.occursIn(cell) || l.areBars() && sectionCell.MatchString(cell)
	})
}

func (l *list) areBars() bool { return len(l.dialect.sides) == 1 }

// findMaterial adds to the material the columns that plainly tell materials apart, though their headers do not say so. Pieces that
// differ in such a column must not share a sheet or a bar.
func (l *list) findMaterial() {
	fields := l.fields()
	for _, c := range l.understood {
		cells := l.cells(c.index)
		switch isUnused := fields[c.index] == ""; {
		case c.mapped || l.kind == defectList || len(cells) == 0:
		case l.areBars() && isUnused && l.isSection(c):
			if l.tellsApart(c.index) {
				l.more[materialField] = append(l.more[materialField], c.index)
			}
		case l.kind != itemList:
		case l.areBars() && c.field == labelField && l.namesSections(cells) && l.tellsApart(c.index):
			l.takeForMaterial(c, labelField)
		case isUnused && l.lacksMaterial() && l.namesMaterials(c) && l.tellsApart(c.index):
			l.takeForMaterial(c, ignoreField)
		}
	}
}

// lacksMaterial reports whether no column gives the material or, for bars, none gives the section.
func (l *list) lacksMaterial() bool {
	return l.more[materialField] == nil && (!l.has(materialField) || l.areBars() && !l.has(thicknessField))
}

// namesMaterials reports whether a column with an unknown header holds materials, or a column such as "Board" holds words.
func (l *list) namesMaterials(c column) bool {
	if c.field != "" && c.field != stockField || isHarmless(l.Header[c.index]) {
		return false
	}
	return l.looksLikeMaterial(c.index) || c.field == stockField && !c.guessed && mostly(l.cells(c.index), wordCell.MatchString)
}

// isSection reports whether a column gives the section of bars, such as a profile or a diameter.
func (l *list) isSection(c column) bool {
	header := l.Header[c.index]
	return sectionWords.occursIn(header) && (!isHarmless(header) || l.looksLikeMaterial(c.index))
}

// namesSections reports whether the names of bars are their sections, as in the cut list of a weldment.
func (l *list) namesSections(names []string) bool {
	var sections []string
	for _, name := range names {
		if section := sectionCell.FindString(name); section != "" {
			sections = append(sections, joined(section))
		}
	}
	hasSections := l.more[materialField] != nil || slices.ContainsFunc(l.cells(l.at(materialField)), sectionCell.MatchString)
	return !hasSections && 2*len(sections) > len(names) && len(distinct(sections)) > 1
}

// takeForMaterial adds a column to the material, and asks whether that is right. other is the field to offer in its place.
func (l *list) takeForMaterial(c column, other field) {
	confirm := choiceOf(materialField, c.index)
	if l.has(materialField) {
		l.more[materialField], confirm = append(l.more[materialField], c.index), choiceOf(materialField, l.at(materialField), c.index)
	} else {
		l.columns[materialField] = c
	}
	l.ask(fmt.Sprintf("%.40q is taken for the material; it holds %s", l.name(c.index), quoted(l.cells(c.index))), choiceOf(other, c.index), confirm)
}
