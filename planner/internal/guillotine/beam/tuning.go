package beam

const (
	stepsPerCheck  = 2000
	nodesPerClaim  = 4
	minChains      = 12
	maxFinish      = 20_000
	maxWorkers     = 16
	ringSize       = 16
	maxStride      = 7
	columnsPerStep = 8
	guideCells     = 256
	minSweep       = 1 << 17
	sweepGrowth    = 3
	nodesPerBatch  = 16
	maxSeen        = 1 << 16
	maxMemory      = 130e6
	paceMemory     = 0.9
	paceAim        = 0.99
	idleWeight     = 0.7
	maxPartners    = 3
)

const (
	maxRivals      = 48
	maxChains      = 128
	chainBudget    = 300_000
	ownSize        = 0.06
	sizeAhead      = 0.48
	meanRate       = 0.07
	stackLateness  = 0.08
	stackHarm      = 0.6
	sizeLateness   = 0.025
	sizeHarm       = 0.4
	stripBlame     = 0.33
	maxExcess      = 0.3
	firstStep      = 0.2
	maxStep        = 10.0
	stepDecay      = 0.8
	shake          = 0.015
	leftOutPush    = 0.03
	layersPerPiece = 2
	poolSlack      = 1
	guideScale     = 0.8
	guideFade      = 20
)
