package sequence

import "time"

// Shares of the budget that is left.
const (
	// shareSample goes to counting cuts, shareScouting to counting sheets, and shareTimetable to the annealing. The visits get the rest.
	shareSample, shareScouting, shareTimetable = 0.02, 0.04, 0.25
	// shareVisit leaves a visit time for a few pieces that did not fit. Where units differ, shareChoosing goes first to choosing them.
	shareVisit, shareChoosing = 0.95, 0.5
	// quickPass is kept back for each piece that is yet to be solved, so that a short run ends on time.
	quickPass = 60 * time.Microsecond
)

// The estimate. Costs are in sheets.
const (
	// A visit with a bulk of n sheets loses fewPieces·√n more than its share, give or take yieldSpread·√n.
	fewPieces, yieldSpread = 0.12, 0.05
	// visitCost makes fewer visits better even where setups are free.
	visitCost = 0.1
	// maxSheetCost keeps one dear material from freezing the search.
	maxSheetCost = 10
	// A material may run out if it would with shortYield of the usual yield.
	shortYield = 0.9
)

// Estimating time.
const (
	samplePieces, sampleWork = 1000, 1_000_000
	// timeMargin is added to every estimate, and timeDoubt is by how much one may yet prove too long.
	timeMargin, timeDoubt = 0.02, 0.1
	// Below cheapLateness, in sheets for an order that is a day late, it may pay to ignore the dates.
	cheapLateness = 2
)

// The annealing.
const (
	// slotsPerStay is how many slots a stay has at first. With one, the orders would be cut in batches.
	slotsPerStay = 4
	// The heat falls from hottest to coldest, in sheets.
	hottest, coldest = 0.25, 0.02
	// The best board is noted after each round. A small board soon drifts away from its best, so it gets more rounds: roundsOfOne over its bookings.
	leastRounds, roundsOfOne = 40, 1000
	// holdingCost is the cost of using a whole limit for one slot. It shortens the stays that are longer than their visits need.
	holdingCost = 0.1
	// A move is estimated one material at a time. It is given up once it would cost too much even if the next two each saved maxLaterSaving.
	maxLaterSaving = 0.3
	// shareEnds of the moves stretch a stay and shareShifts slide it, by up to nudge slots. The others jump.
	shareEnds, shareShifts, nudge = 0.25, 0.15, 2
	// A step of work is estimating lotsPerStep lots, and a move takes as long as lotsPerMove besides.
	lotsPerStep, lotsPerMove, movesPerCheck = 100, 30, 100
	// maxWorkPerPair, for each booking and each slot, ends a small search early.
	maxWorkPerPair = 2000
)

// The visits.
const (
	// sheetsFactor gives a visit too few sheets rather than too many: pieces that do not fit get another sheet, which is filled up too.
	sheetsFactor = 0.97
	// A visit chooses the pieces that fill its sheets up from fillerSheets sheets' worth, and fillerShare more for each of its own sheets.
	fillerSheets, fillerShare = 3, 0.3
	// A chain is long at unevenLanes times a thread's share of the pieces, and small below smallChain times.
	unevenLanes, smallChain = 1.2, 0.1
)
