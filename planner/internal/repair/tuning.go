package repair

// Shares of the budget that is left.
const (
	// shareSmall goes to the moves, and the rest to solving everything behind the trouble again.
	// On a rack with stacks the moves seldom succeed, and soon show it.
	shareSmall, shareSmallOnRack = 0.6, 0.06
	// shareSalvage goes to the layouts that are no longer valid, which after a change of rules may be all.
	shareSalvage = 0.6
	// shareMove is the most that one question to the solver takes.
	shareMove = 0.4
	// shareRework leaves time to check its result.
	shareRework = 0.93
)

// workFor returns the steps that a question about so many pieces is worth: some
// ten milliseconds for one sheet of glass, and a third of a second for a dozen.
func workFor(pieces int) int64 { return int64(pieces) * (2000 + 40*int64(pieces)) }

// The breadth of the search.
const (
	// maxSteps is how many schedules are tried before the search stops going back.
	maxSteps = 4
	// maxWasteTrials bounds the layouts whose waste is tried. If the roomiest fail, so do the others.
	maxWasteTrials = 3
	// maxWasteLooks bounds those that are looked at to find them, since each look costs a pass over the plan.
	maxWasteLooks = 100
	// maxPlaces bounds the places that are tried at once for a new unit, since each costs a pass over the plan.
	maxPlaces = 24
	// maxOverdue bounds the orders that are taken out and put in again because their dates have changed.
	maxOverdue = 20
	// maxOneByOne is the largest batch whose pieces are worth a layout's change each.
	maxOneByOne = 3
	// deadlineTiers sorts pieces by whether they can wait 1, up to 3, or more layouts.
	deadlineTiers = 3
	// maxSpoiledByShift is how many layouts may need solving again when a rack moves up.
	maxSpoiledByShift = 2
	// minRoomToFill is the share of a unit that must be free, for it to take pieces from
	// the last layout. If that has changed too, so that a trade is free, minRoomToTrade will do.
	minRoomToFill, minRoomToTrade = 0.2, 0.06
)

// Reworking.
const (
	// A rework is expected to change leastReworked layouts, and shareReworked of those behind the trouble.
	leastReworked, shareReworked = 1.5, 0.25
	// reworkPerPiece is about a tenth of a second for each sheet of glass. More does little good.
	reworkPerPiece = 60_000
	// A rework is given spareRoom times the pieces' bulk, and at least spareRounds new units of each material.
	spareRoom, spareRounds = 1.3, 3
)
