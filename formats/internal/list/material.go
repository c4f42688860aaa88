package list

import (
	"cmp"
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
	name = r.Cell(l.at(materialField))
	for _, i := range l.moreMaterial {
		name = strings.TrimSpace(name + " " + r.Cell(i))
	}
	c, ok := l.columns[thicknessField]
	text := r.Cell(l.at(thicknessField))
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
	return name, thickness
}

// withOddThickness adds a thickness such as "16 ga" to a material's name, if the list has that material in other thicknesses too.
func (l *list) withOddThickness(name, thickness string) string {
	if l.varied == nil {
		l.varied = map[string]bool{}
		seen := map[string]string{}
		for _, r := range l.Rows {
			name, text := strings.ToLower(r.Cell(l.at(materialField))), strings.ToLower(r.Cell(l.at(thicknessField)))
			if seen[name] = cmp.Or(seen[name], text); text != "" && seen[name] != text {
				l.varied[name] = true
			}
		}
	}
	if l.varied[strings.ToLower(name)] || len(l.moreMaterial) > 0 {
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
