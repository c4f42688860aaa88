package guillotine

const (
	defaultWork       = 20_000_000
	exactShare        = 0.5
	exactWork         = 2_000_000
	maxLearners       = 4
	firstWideWidth    = 64
	firstSqueezeWidth = 8
	parallelWidth     = 256
	enough            = 0.98
	firstRound        = 2000
	roundWork         = 100_000
)

const (
	ruinShare       = 0.8
	flawedRuinShare = 0
	squeezeShare    = 0.7
	squeezeGrowth   = 3.0
	cheaperShare    = 0.7
	patience        = 0.15
	learnShare      = 0.12
	wideShare       = 0.85
	endShare        = 0.9
	firstWidth      = 2
	maxLearnWidth   = 1000
	widthGrowth     = 1.18
	learnSpeed      = 0.5
	learnDecay      = 0.05
	learnWide       = 0
	endTries        = 2
	endSheets       = 2
)
