package beam

const (
	maxChains      = 128
	maxWorkers     = 16
	ringSize       = 16
	maxStride      = 7
	columnsPerStep = 8
	guideCells     = 256
	minSweep       = 1 << 20
	maxSeen        = 1 << 16
	maxMemory      = 400e6
	paceMemory     = 0.9
	paceAim        = 0.99
	idleWeight     = 0.7
	maxPartners    = 3
	maxRivals      = 16
)

const (
	layersPerPiece = 1.5
	poolSlack      = 1.3
	balanceWeight  = 0
	balanceFloor   = 20
	snugRule       = 2
	ceilingMargin  = 100
	ceilingRise    = 0.05
	firstRate      = 0.06
	sizeBias       = 0.5
	trust          = 1
	extraRate      = 0
	stripShare     = 0.7
	clip           = 0.3
	countPow       = 1
	rowWeight      = 1
	rowChoices     = 3
	stripWeight    = 1
	stripChoices   = 3
	sheetWeight    = 1
	sheetChoices   = 3
)
