package guillotine

// Work is counted in steps, as in [search.Effort]. A share is of the budget
// that is left when its stage begins.
const (
	// enough is the share of its budget at which a stage stops, since the rest is too little to be of use.
	enough = 0.98
)

// Strips.
const (
	// Strips need a choice of pieces, and gain little on a sheet that holds very many.
	leastForStrips, mostOnStripSheet = 30, 40
	// stripsShare of a turn goes to passes of strips, and the rest to the worst sheets.
	stripsShare = 0.5
)

// Saving sheets.
const (
	// aloneShare goes to saving sheets, when a group has the budget to itself.
	aloneShare = 0.92
	// A job of up to fewPieces gives fewStripsShare of that time to strips, dropLearnShare to beams, and the rest to ruin and recreate.
	fewPieces, fewStripsShare, dropLearnShare = 150, 0.22, 0.15
)

// The worst sheets.
const (
	// About worstPieces are solved again at a time, on leastWorst sheets or more. Each turn takes worstGrowth times as many.
	worstPieces, worstGrowth, leastWorst = 50, 1.1, 3
	// worstSpread is the standard deviation of the logarithm of that number.
	worstSpread = 0.3
	// Solving them gets worstWorkPerPair for each pair of pieces, of which worstBeamShare goes to beams.
	worstWorkPerPair, worstBeamShare = 10, 0.4
	// A job of no more than wholeUpTo times that many pieces is solved whole.
	wholeUpTo = 1.3
)

// Turns of the groups.
const (
	// turnsShare leaves a little to each group, for its remnants and its cuts.
	turnsShare = 0.92
	// A group's first turn has firstTurnPerPiece for each piece, and each later one groupTurnGrowth times the last.
	firstTurnPerPiece, groupTurnGrowth = 100, 1.6
	// The first turn is expected to win back firstWin of the area that is lost, and each later one winDecay times as much.
	firstWin, winDecay = 0.15, 0.85
	// A group gets no turn if its chance of saving a sheet is below leastChance.
	leastChance = 0.0005
	// A round takes the groups that are expected to save at least nearBest of what the best group does, for their work.
	nearBest = 0.5
)

// The exact search either ends soon or not at all, so it is cut short early.
const (
	exactShare = 0.5
	exactWork  = 2_000_000
)

// Learning prices.
const (
	// learnShare pays for some twenty passes. More time does more good in the wide pass.
	learnShare = 0.12
	// The passes widen slowly, since many narrow passes give better prices than a few wide ones.
	firstWidth    = 2
	widthGrowth   = 1.18
	maxLearnWidth = 1000
	// Pass n moves the prices at learnSpeed / (1 + n*learnDecay), so that they settle.
	learnSpeed = 0.5
	learnDecay = 0.05
	// maxLearners is low because passes that run at once cannot learn from each other.
	maxLearners = 4
)

// Wide passes.
const (
	// firstWideWidth is cheap at any budget, and the width can double at each layer.
	firstWideWidth = 64
	// Solving the last sheets again gets the share of the budget that endSheets are of the plan, and
	// at most endsShare: the longer the plan, the less of its waste lies at the end.
	endSheets = 5
	endsShare = 0.3
	// endShare is the share of the beams' budget for one try at the whole plan. A try at fewer sheets
	// gets less, by the square root of their share, which still makes its beam wider.
	endShare = 0.15
	// endStretch raises the random number of last sheets that are solved again, so that some tries take the whole plan.
	endStretch = 1.5
)

// Windows.
const (
	// windowShare leaves a little time to place as much as possible, if not everything fits.
	windowShare = 0.9
	// windowLearnShare is large because learned prices double the number of windows that are solved.
	windowLearnShare = 0.4
)

// Turns of the beam and of ruin and recreate.
const (
	// The first turn is short, so that an easy job ends at once. Both methods
	// need work in proportion to the pairs of pieces.
	firstTurnPerPair = 10
	minTurn          = 20_000
	turnGrowth       = 4
	// Past lastTurnAfter, one turn takes all the rest: a beam gains most from one long run.
	lastTurnAfter = 0.08
	// ruinShare goes to ruin and recreate while the beam is gaining, and to the beam when it is not.
	ruinShare = 0.25
	// A turn that wins nothing ends the search if it had patience steps for each
	// piece and pair of sizes: a quarter of a second for 20 sizes, half a minute for 100.
	patience    = 100
	minPatience = 250_000
)

// Goals of ruin and recreate.
const (
	// cheaperShare is large because a sheet saved outweighs any remnant.
	cheaperShare = 0.7
	// tidierShare is large because, under min_remnant, every sheet can yield remnants.
	tidierShare = 0.7
	// Unpriced cuts only break ties, so saving them gets cutsShare, and at most cutsWorkPerPiece.
	cutsShare        = 0.03
	cutsWorkPerPiece = 5000
	// Rounds start short, since many goals are met at once. They double until
	// the threads compare their answers some twenty times a second.
	firstRound = 2000
	roundWork  = 100_000
)

// Saving cuts.
const (
	// If cuts have a price, saving them gets pricedCutsShare, and pricedCutsWork times the usual work.
	pricedCutsShare, pricedCutsWork = 0.3, 10
	// fewerStagesShare then goes to beams with fewer stages.
	fewerStagesShare = 0.3
	// A sheet of up to plainPieces is searched again to the end, for which plainWork is enough.
	plainPieces, plainWork = 6, 50_000
)

// Patterns.
const (
	// A job that is planned in runs gives patternShare to patterns, and the rest to the sheets of its last lastPieces.
	// A job of no more than lastPieces gives patterns only smallPatternShare.
	patternShare, smallPatternShare = 0.75, 0.3
	lastPieces                      = 200
	// Learning and proving usually end long before their shares do.
	patternLearnShare, proveShare = 0.4, 0.1
	// The search ends after patternPatience rounds with no gain, or provedPatience once the cost is at its bound.
	patternPatience, provedPatience = 300, 10
)

// Sets of sheets.
const (
	// The usual searches go first, so that the sheets which are kept are well filled.
	beforeSetsShare, setShare = 0.3, 0.85
	// An exchange frees from 2 to maxFreed sheets. After setPatience draws with no set worth trying, the search ends.
	maxFreed, setPatience = 12, 20
	// An attempt has firstSetWork for each piece, and more after each failure.
	firstSetWork, setWorkGrowth = 1000, 1.3
	// setBeamShare of an attempt goes to beams, and setLearnShare of that to learning their prices.
	setBeamShare, setLearnShare = 0.5, 0.3

	// A sheet loses edgeLoss of a piece's mean short side along each of two edges.
	edgeLoss = 0.05
	// firstFill is a guess at how full a set can be made. A failure moves it by fillLearning of the way to what was reached.
	firstFill, fillLearning = 0.96, 0.3
	// Each fillSpread more of load divides the odds of success by e, and each failure divides a set's merit by retryPenalty.
	fillSpread, retryPenalty = 0.01, 3
	// leastMerit is the share of the cost below which an expected saving is not worth an attempt.
	leastMerit = 1e-5
	// No sheet is added to a set that can already take maxOversize times the area of the pieces.
	maxOversize = 1.2
	// maxChoices bounds the sets that one draw looks at.
	maxChoices = 20_000
)
