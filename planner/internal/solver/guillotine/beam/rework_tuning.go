package beam

// Reworking. These were tuned together, on glass jobs with one disturbance each. Prices are in sheets.

// aims sets up two fillers: one keeps the next sheet's layout at all costs, and one only leans
// towards a layout further ahead. More fillers, or firmer ones, did worse in the same time.
var aims = []aim{{ahead: 1, firm: true}, {ahead: 4}}

// The breadth of a rework.
const (
	firstReworkWidth, maxReworkWidth = 50, 30_000
	// For each node of width, so many ends of a sheet are scored in full, and so many states go on.
	endsPerNode, statesPerNode, minStates = 1.5, 0.6, 8
	// stepsPerEnd is the work of scoring an end.
	stepsPerEnd = 8
	// scoreMargin drops the states that are this far behind the best.
	scoreMargin = 0.6
	// maxPacedSheets is the most sheets that the budget is shared among, so that a long plan does not get
	// a narrow beam. The search nearly always returns to the old layouts sooner.
	maxPacedSheets = 30
	// reworkMemory averages the pace over the last few sheets.
	reworkMemory = 0.6
	// maxShift is how many units up or down the rack an old layout may move.
	maxShift = 3
)

// The forecast.
const (
	// restRate is the waste of a sheet that is filled anew, and pullScale how much of a piece's first price counts beside it.
	restRate, pullScale = 0.07, 0.2
	// remnantWorth is as in the planner's own score.
	remnantWorth = 0.9
	// maxForecast is how many sheets ahead an old layout's chance is weighed.
	maxForecast = 12
	// keepChance is the chance of keeping an old layout whose pieces are next. It is halved if the
	// pieces that must come off first would fill all the sheets before the layout.
	keepChance = 0.6
	// An old layout is out of reach if the pieces that must come off first take more than maxLoad
	// of the sheets before it, or if keeping it would leave maxIdle of a sheet empty.
	maxLoad, maxIdle = 0.93, 0.15
	// lastSheetShare rounds the sheets that are left up, on average.
	lastSheetShare = 0.5

	// A pin outweighs the wait of an urgent piece, and that outweighs any waste.
	pinPrice, waitPrice = 20, 2
	// A state loses 1/pinLoad of a pin's price if the pieces that must come off first would fill all the sheets before the pin.
	pinLoad = 4
)

// A pull is a reward for placing a piece early. These are rates for a unit of the piece's area.
const (
	urgentPull = 0.5
	// aimPull is for a piece that must come off before an old layout. It falls by pullDecay for each sheet that the piece can wait.
	aimPull, pullDecay = 0.16, 0.5
	// To take a piece from an old layout costs takePrice of a change, and less by takeDecay for each sheet further on.
	takePrice, takeDecay = 0.4, 0.85
)
