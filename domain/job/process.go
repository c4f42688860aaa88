package job

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/internal/base/fault"
)

// Process is the way that a line works.
type Process string

const (
	// Guillotine frees rectangles by cuts that run from edge to edge.
	Guillotine Process = "guillotine"
	// Slitting cuts coils across into levels, and slits each level into partitions.
	Slitting Process = "slitting"
	// Rectangles places rectangles anywhere on a sheet, for routers, lasers and water jets.
	Rectangles Process = "rectangles"
	// Nesting places outlines anywhere on rolls or sheets.
	Nesting Process = "nesting"
	// Shaped frees convex outlines by straight cuts, at any angle, that run from edge to edge.
	Shaped Process = "shaped"
	// Loading piles items on the floors of vehicles.
	Loading Process = "loading"
)

// process is what sets one process apart from the others in this package.
type process struct {
	rules form[Rules]
	stock form[Stock]
	items form[Item]

	// byArea says that an item asks for an area, and yields as many pieces as a plan needs.
	byArea bool
	// posed says that a placement has an angle in place of a size, so that addTotals must count the pieces' area.
	posed bool
	// unit, if set, is the only one that its lengths can be in.
	unit string
	// addTotals, if set, adds the totals that only this process has.
	addTotals func(Rules, Catalogue, []Layout, *Totals)
}

var processes = map[Process]process{
	Guillotine: {
		rules: formOf(validateGuillotineRules,
			"objective stock_order trim min_remnant kerf stages trim_cut first_cut min_stage1 max_stage1 min_stage2 min_waste cut_through_defects "+
				"book cycle_cost cut_cost bars"+sheetRules),
		stock: sheets, items: rectangles, addTotals: countCycles,
	},
	Slitting: {
		rules:  formOf(validateSlittingRules, "max_partitions stock_cost area_value inventory_cost tardiness_cost"+timeRules),
		stock:  formOf(validateCoil, anyStock+"width length"),
		items:  formOf(validateStrip, anyItem+"width min_length max_length min_area max_area area tolerance treatment rejected"),
		byArea: true, addTotals: priceSlitting,
	},
	Rectangles: {
		rules: formOf(validateRectanglesRules, "objective trim min_remnant gap"+sheetRules),
		stock: sheets, items: rectangles,
	},
	Nesting: {
		rules: formOf(validateNestingRules, "objective trim min_remnant odd_remnants gap"+sheetRules),
		stock: formOf(validateSheetOrRoll, anyStock+"thickness reserve width height outline holes remnant defects"),
		items: formOf(validateOutline, anyOutline+"holes"), posed: true, addTotals: measureOutlines,
	},
	Shaped: {
		rules: formOf(validateShapedRules, "trim min_remnant min_waste cut_through_defects"+sheetRules),
		stock: sheets, items: formOf(validateConvex, anyOutline), posed: true, addTotals: measureOutlines,
	},
	Loading: {
		rules: formOf(func(*fault.Faults, string, Rules) {}, timeRules+priceRules),
		stock: formOf(validateVehicle, anyStock+"reserve length width height max_weight max_pile_weight max_density"),
		items: formOf(validateLoad, anyItem+"length width height quantity broken weight pile_code nesting_height max_pile orientation"),
		unit:  "mm", posed: true, addTotals: weighLoads,
	},
}

var (
	sheets     = formOf(validateSheet, anyStock+"thickness reserve width height remnant defects")
	rectangles = formOf(validateRectangle, anyItem+"set thickness width height edges match quantity rotate stack sequence broken")
)

// The fields that every process has, or every one with outlines.
const (
	anyStock   = "id quantity unlimited material cost estimated available location taken rules "
	anyItem    = "id label fields order material due rush remake_waits "
	anyOutline = anyItem + "set thickness width height quantity rotate stack sequence broken outline curves angles mirror "
)

// ownFields are set only by cutplan, so no message offers them.
var ownFields = []string{"estimated", "taken", "rules", "broken", "remake_waits", "rejected"}

// form is the part of a struct that one process uses. All processes share the structs.
type form[T any] struct {
	validate func(f *fault.Faults, at string, value T)
	names    []string
	foreign  []reflect.StructField
}

func formOf[T any](validate func(*fault.Faults, string, T), names string) form[T] {
	f := form[T]{validate: validate, names: strings.Fields(names)}
	for field := range reflect.TypeFor[T]().Fields() {
		if !f.has(jsonName(field)) {
			f.foreign = append(f.foreign, field)
		}
	}
	return f
}

func jsonName(f reflect.StructField) string {
	name, _, _ := strings.Cut(f.Tag.Get("json"), ",")
	return name
}

func (f form[T]) has(name string) bool { return slices.Contains(f.names, name) }

// check refuses the fields of other processes, which would otherwise be silently ignored.
func (f form[T]) check(faults *fault.Faults, at string, value T) {
	fields := reflect.ValueOf(&value).Elem()
	for _, field := range f.foreign {
		if !fields.FieldByIndex(field.Index).IsZero() {
			usual := slices.DeleteFunc(slices.Clone(f.names), func(name string) bool { return slices.Contains(ownFields, name) })
			faults.Addf(at+jsonName(field), "belongs to another process; set \"process\", or keep to %s", cmp.Or(fault.List(usual), "none"))
		}
	}
	f.validate(faults, at, value)
}
