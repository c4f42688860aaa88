package domain

import (
	"reflect"
	"slices"
	"strings"
)

// Patch sets some fields of an item or of stock. Fields holds their names as JSON
// has them, and To their new values; a zero value puts a field back to its default.
type Patch[T Item | Stock] struct {
	Fields []string `json:"fields"`
	To     T        `json:"to"`
}

func (p Patch[T]) has(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return slices.Contains(p.Fields, name) })
}

func (p Patch[T]) without(names ...string) Patch[T] {
	p.Fields = slices.DeleteFunc(slices.Clone(p.Fields), func(name string) bool { return slices.Contains(names, name) })
	return p
}

func (p Patch[T]) applyTo(value T) T {
	from, to := reflect.ValueOf(p.To), reflect.ValueOf(&value).Elem()
	for field := range to.Type().Fields() {
		if p.has(jsonName(field)) {
			to.FieldByIndex(field.Index).Set(from.FieldByIndex(field.Index))
		}
	}
	return value
}

// check refuses a patch that says nothing, or gives another id.
func (p Patch[T]) check(sameID bool) error {
	var f Faults
	if p.has("id") && !sameID {
		f.Addf("id", "cannot be changed")
	} else if len(p.without("id").Fields) == 0 {
		f.Addf("body", "names no field to change")
	}
	return f.Err()
}

// differences returns the names of the fields in which two items differ.
func differences(a, b Item) (names []string) {
	x, y := reflect.ValueOf(withDefaults(a)), reflect.ValueOf(withDefaults(b))
	for field := range x.Type().Fields() {
		p, q := x.FieldByIndex(field.Index), y.FieldByIndex(field.Index)
		if bothEmpty := (p.Kind() == reflect.Slice || p.Kind() == reflect.Map) && p.Len()+q.Len() == 0; !bothEmpty && !reflect.DeepEqual(p.Interface(), q.Interface()) {
			names = append(names, jsonName(field))
		}
	}
	return names
}

// withDefaults spells out what an item may leave out, so that two ways to say the same compare as equal.
func withDefaults(it Item) Item {
	it.Quantity, it.Rotate = max(it.Quantity, 1), new(it.MayTurn())
	return it
}

func jsonName(f reflect.StructField) string { return strings.Split(f.Tag.Get("json"), ",")[0] }
