package guillotine

const (
	defaultWork       = 20_000_000
	exactShare        = 0.5
	exactWork         = 2_000_000
	maxLearners       = 4
	firstWideWidth    = 64
	firstSqueezeWidth = 8
	parallelWidth     = 256
	firstTurnPerPair  = 10
	minTurn           = 20_000
	turnGrowth        = 4
	lastTurnAfter     = 0.08
	tidierShare       = 0.7
	enough            = 0.98
	firstRound        = 2000
	roundWork         = 100_000
)

const (
	ruinShare        = 0.25
	squeezeShare     = 0.7
	squeezeGrowth    = 3.0
	cheaperShare     = 0.7
	patience         = 100
	minPatience      = 250_000
	cutsShare        = 0.03
	cutsWorkPerPiece = 5000
	learnShare       = 0.12
	wideShare        = 0.7
	endShare         = 0.15
	endStretch       = 1.5
	firstWidth       = 2
	maxLearnWidth    = 1000
	widthGrowth      = 1.18
	learnSpeed       = 0.5
	learnDecay       = 0.05
)
