package pages

import (
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/trait"
)

// trade holds the words and the form fields that the office's pages use for one process.
type trade struct {
	trait.Process
	stockWords
	// Rules are those of the machine, Room the limits on open work, and Time what tells how long work takes.
	Rules, Room, Time []field
	// Item and Stock are the forms that correct an item and a unit, and Sides the fields of a unit's size.
	Item, Stock, Sides []field
	// ItemColumns and StockColumns are the columns of an empty grid: a field of a list, and its header.
	ItemColumns, StockColumns []option
	// OtherColumns are further columns that only this process's lists may have.
	OtherColumns []option
	// HasDefects says that its stock can have defects, HasDrawings that its items can come from drawings, and HasOddStock that its stock can too.
	HasDefects, HasDrawings, HasOddStock bool
	// Files are the formats that the line's machines read.
	Files []option
	// Cutter is what its G-code needs, if it has any.
	Cutter []field
	// Load is what stock needs beside its size, if anything.
	Load []field
}

// stockWords are what a shop calls its stock: as a heading, and with a count.
type stockWords struct{ Units, One, Many string }

// planning returns the settings that are not about the machine.
func (t trade) planning() []field {
	formats := choice("machine_format", "Files for the machine", slices.Concat([]option{{"", "The usual kind"}}, t.Files)...)
	return slices.Concat(planningFields, []field{formats.help("For a server that keeps an outbox.")})
}

var formatLabels = []option{{"otd", "OTD, for a glass table"}, {"ptx", "PTX, for a panel saw"}, {"dxf", "DXF"}, {"gcode", "G-code, for a laser or a plasma torch"}}

func tradeOf(line domain.Line) trade {
	t, traits, isGlass := trades[line.Process], trait.Of(line.Process), trait.IsGlassTable(line.Process, line.Rules)
	if line.Rules.Bars {
		t, traits.Formats = barTrade, []string{"dxf"}
	} else if isGlass {
		t.stockWords = stockWords{"Plates", "%d plate", "%d plates"}
	}
	if t.Process = traits; traits.HasCutter {
		t.Cutter = cutterFields
	}
	for _, format := range formatLabels {
		if slices.Contains(traits.Formats, format.Value) && (format.Value != "otd" || isGlass) {
			t.Files = append(t.Files, format)
		}
	}
	return t
}

var (
	kerf = length("rules.kerf", "Blade width (kerf)").help("What the saw turns into dust. Glass has none.").picture("kerf").unless("0")
	gap  = length("rules.gap", "Gap between pieces").help("At least the width of the tool.").picture("gap").unless("0")
	trim = row("Trim at the edges", length("rules.trim.left", "Left"), length("rules.trim.right", "Right"), length("rules.trim.bottom", "Bottom"), length("rules.trim.top", "Top")).
		help("What is lost at each edge, the blade included.").picture("trim")
	remnant = row("Smallest remnant worth keeping", length("rules.min_remnant.0", "Length"), length("rules.min_remnant.1", "Width")).
		help("Anything this large goes back into stock. Left empty, only the rest of the last sheet does.").picture("remnant")
	leastWaste = length("rules.min_waste", "Narrowest waste").help("Glass cannot be broken off any thinner.").picture("sliver").unless("Any")
	defects    = check("rules.cut_through_defects", "Cuts may cross a defect in the waste")
	rack       = choice("rules.stock_order", "Order of the stock", option{"", "Any can be taken"}, option{"fixed", "Only the front one, as from a rack"})
	books      = []field{
		number("rules.book", "Cut at once").help("How many sheets or bars the saw takes in one book.").picture("book").unless("1"),
		number("rules.cycle_cost", "A saw cycle is worth").help("In percent of the price of a sheet or a bar. With 50, one more is spent to save three cycles.").unless("0"),
		number("rules.cut_cost", "A cut is worth").help("In the same measure. Above 0, plans get simpler and waste more.").unless("0"),
	}

	room = []field{
		number("rules.max_open_orders", "Orders").help("One for each trolley beside the machine. The fewer, the more waste.").unless("Any"),
		number("rules.max_open_stacks", "Stacks").unless("Any"),
		number("rules.max_open_pieces", "Pieces of the open orders").unless("Any"),
		measured("area", "rules.max_open_area", "Area of the open orders").unless("Any"),
	}
	machines = list("rules.machines", "Machines").help("Like machines that share this stock and this plan, such as: saw 1, saw 2. Each terminal chooses its own.")
	times    = []field{
		measured("time", "rules.layout_time", "Time for a layout").help("To load and to clear it. With no times, there is no forecast, and nothing counts as late."),
		measured("time", "rules.cut_time", "Time for a cut").help("To set the fence and to make it, whatever its length."),
		measured("time", "rules.piece_time", "Time for a piece").help("To label it, and to put it away."),
		measured("pace", "rules.metre_time", "Time for the length cut").help("For a tool whose travel takes most of the time, such as a laser."),
		measured("time", "rules.setup_time", "Time for a change of material").help("Added whenever a machine's next layout is of another."),
		machines,
	}
	pricedTime = slices.Concat(times, []field{
		number("rules.late_cost", "An order a day late costs").help("In percent of the price of a unit of stock.").unless("1000"),
		number("rules.setup_cost", "A change of material costs").help("In the same measure.").unless("0"),
	})

	named    = []field{text("label", "Name"), text("material", "Material")}
	quantity = number("quantity", "Quantity").unless("1")
	urgency  = []field{date("due", "Due"), check("rush", "Rush")}
	stacked  = []field{text("stack", "Stack"), number("sequence", "Place in the stack")}
	flat     = []field{length("width", "Length"), length("height", "Width")}
	turns    = check("rotate", "May be turned: it has no grain").unless("true")
	matched  = row("Matched grain", text("match.group", "Group"), number("match.row", "Row").unless("1"), number("match.column", "Column").unless("1")).
			help("The items of a group are cut as one block. Row 1 is at the bottom, and column 1 on the left.")
	edges = []field{
		edge("bottom", "Front edge", "Added to the size; below 0 for a band"), edge("top", "Back edge", ""), edge("left", "Left edge", ""), edge("right", "Right edge", ""),
	}
	stocked = []field{text("material", "Material"), number("quantity", "Quantity, used ones included"), check("unlimited", "As many as are needed"), date("available", "Available from"), text("location", "Location")}
	priced  = []field{number("cost", "Price of one"), check("reserve", "Kept for remakes and rush pieces")}

	sheetColumns = []option{{"label", "Name"}, {"length", "Length"}, {"width", "Width"}, {"quantity", "Quantity"}, {"material", "Material"}}
	edgeColumns  = []option{{"edge_bottom", "Front edge"}, {"edge_top", "Back edge"}, {"edge_left", "Left edge"}, {"edge_right", "Right edge"}}

	orderFields = []field{text("customer", "Customer"), number("quantity", "Quantity"), number("sequence", "Place in the stack")}
	thickness   = []field{length("thickness", "Thickness")}
)

func edge(side, label, help string) field {
	return row(label, text("edges."+side+".name", "Band"), length("edges."+side+".allowance", "Allowance")).help(help).picture("edge-" + side)
}

// sheetTrade returns what the processes that cut sheets share.
func sheetTrade(rules, item []field, columns ...option) trade {
	return trade{
		stockWords: stockWords{"Sheets", "%d sheet", "%d sheets"}, Rules: rules, Room: room, Time: pricedTime, Sides: flat, HasDefects: true,
		Item: slices.Concat(named, item, thickness, stacked, urgency), Stock: slices.Concat(flat, stocked[:1], thickness, stocked[1:], priced),
		ItemColumns: slices.Concat(sheetColumns, columns), StockColumns: slices.Concat(sheetColumns, []option{{"cost", "Price"}, {"remnant", "Remnant"}}),
	}
}

func outlineTrade(rules ...field) trade {
	t := sheetTrade(rules, []field{quantity, check("mirror", "May be mirrored")})
	t.HasDrawings, t.OtherColumns = true, []option{{"drawing", "Drawing"}}
	return t
}

func nestingTrade() trade {
	t := outlineTrade(gap, trim, remnant, check("rules.odd_remnants", "Keep remnants of any shape"))
	t.HasOddStock = true
	return t
}

// panelTrade is for rectangles, whose grain can be matched.
func panelTrade(rules, item []field, columns ...option) trade {
	t := sheetTrade(rules, item, columns...)
	t.OtherColumns = []option{{"match", matched.Label}}
	return t
}

func guillotineTrade() trade {
	return panelTrade(slices.Concat([]field{
		kerf, trim, remnant,
		number("rules.stages", "Stages of cuts").help("Each stage turns the parts by a right angle. Most beam saws have 3.").picture("stages").unless("Any"),
		check("rules.trim_cut", "One more cut may trim a piece to size"),
		choice("rules.first_cut", "First cuts", option{"", "Either way"}, option{"horizontal", "Along the length"}, option{"vertical", "Across the length"}).picture("first"),
		row("Strips of the first stage", length("rules.min_stage1", "Narrowest"), length("rules.max_stage1", "Widest")),
		length("rules.min_stage2", "Narrowest strip of the second stage").unless("Any"), leastWaste, defects, rack,
	}, books), slices.Concat(flat, []field{quantity, turns}, edges), slices.Concat([]option{{"grain", "Grain"}}, edgeColumns)...)

}

var barTrade = trade{
	stockWords: stockWords{"Bars", "%d bar", "%d bars"}, Room: room[:3], Time: pricedTime, Sides: flat[:1],
	Rules: slices.Concat([]field{
		kerf, row("Trim at the ends", length("rules.trim.left", "First end"), length("rules.trim.right", "Last end")).help("What is lost there, the blade included."),
		length("rules.min_remnant", "Shortest remnant worth keeping").help("Left empty, only the rest of the last bar is kept."), rack,
	}, books),
	Item: slices.Concat(named, flat[:1], []field{quantity}, stacked, urgency), Stock: slices.Concat(flat[:1], stocked, priced),
	ItemColumns:  []option{{"label", "Name"}, {"length", "Length"}, {"quantity", "Quantity"}, {"material", "Material"}},
	StockColumns: []option{{"label", "Name"}, {"length", "Length"}, {"quantity", "Quantity"}, {"material", "Material"}, {"cost", "Price"}, {"remnant", "Remnant"}},
}

var (
	coilSides    = []field{length("width", "Width"), length("length", "Length")}
	vehicleSides = []field{length("length", "Length"), length("width", "Width"), length("height", "Height")}
	payload      = []field{number("max_weight", "Payload, kg")}
	boxColumns   = []option{{"label", "Name"}, {"length", "Length"}, {"width", "Width"}, {"height", "Height"}, {"quantity", "Quantity"}}
)

var trades = map[domain.Process]trade{
	domain.Guillotine: guillotineTrade(),
	domain.Rectangles: panelTrade([]field{gap, trim, remnant}, slices.Concat(flat, []field{quantity, turns}), option{"grain", "Grain"}),
	domain.Nesting:    nestingTrade(),
	domain.Shaped:     outlineTrade(trim, remnant, leastWaste, defects),
	domain.Slitting: {
		stockWords: stockWords{"Coils", "%d coil", "%d coils"}, Time: times, Sides: coilSides,
		Rules: []field{
			number("rules.max_partitions", "Most strips side by side").unless("Any"),
			measured("rate", "rules.stock_cost", "Cost of coil").help("Give all four, or none. Without them, plans still weigh waste against lateness, and no margin is shown."),
			measured("rate", "rules.area_value", "Value of strips delivered"),
			measured("rate", "rules.inventory_cost", "Cost of a day early"), measured("rate", "rules.tardiness_cost", "Cost of a day late"),
		},
		Item: slices.Concat(named, []field{
			length("width", "Width"), row("Length of a strip", length("min_length", "Shortest"), length("max_length", "Longest")),
			row("Area in all", measured("area", "min_area", "Least"), measured("area", "max_area", "Most")), text("treatment", "Treatment"),
		}, urgency),
		Stock: slices.Concat(coilSides, stocked, priced[:1]),
		ItemColumns: []option{
			{"label", "Name"}, {"width", "Width"}, {"min_length", "Min length"}, {"max_length", "Max length"}, {"min_area", "Min area"}, {"max_area", "Max area"},
			{"treatment", "Treatment"}, {"due", "Due"},
		},
		OtherColumns: []option{{"area", "Area in all"}, {"tolerance", "Tolerance"}},
		StockColumns: []option{{"label", "Name"}, {"width", "Width"}, {"length", "Length"}, {"quantity", "Quantity"}, {"material", "Material"}, {"available", "Available"}, {"cost", "Price"}},
	},
	domain.Loading: {
		stockWords: stockWords{"Vehicles", "%d vehicle", "%d vehicles"}, Load: payload, Sides: vehicleSides,
		Item: slices.Concat(named[:1], vehicleSides, []field{
			quantity, number("weight", "Weight, kg"), text("pile_code", "Piles with others of the code"), number("max_pile", "Most in a pile").unless("Any"),
		}, urgency),
		Stock:        slices.Concat(vehicleSides, payload, stocked[1:], priced),
		ItemColumns:  slices.Concat(boxColumns, []option{{"weight", "Weight"}, {"pile_code", "Pile code"}}),
		OtherColumns: []option{{"nesting_height", "Nesting height"}, {"max_pile", "Most in a pile"}},
		StockColumns: slices.Concat(boxColumns, []option{{"max_weight", "Payload"}, {"cost", "Price"}}),
	},
}
