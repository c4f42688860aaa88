package beam

// The breadth of the search. A node costs time in proportion to its chains.
const (
	// A job gets chainBudget / pieces chains, which keeps its first pass quick.
	// With fewer than minChains there is too little choice; past maxChains, width does more good.
	chainBudget = 300_000
	minChains   = 12
	maxChains   = 128
	// maxPartners bounds the pairs that a piece forms, which would be quadratic where many are equally wide.
	maxPartners = 3
	// maxRivals bounds the nodes that one is compared with for dominance, for the same reason. The latest are the most alike.
	maxRivals = 48
)

// Layers.
const (
	// layersPerPiece is the stride of a piece of mean area. With just one, a
	// small piece would have to count for as much as a middling one.
	layersPerPiece = 2
	// The longest move, two pieces of maxStride, must stay within the ring.
	maxStride = 7
	ringSize  = 16
	// poolSpare gives the narrowest beam some candidates in place of those that are dominated.
	poolSpare = 2
)

// Time and memory.
const (
	// columnsPerStep are listed and estimated in about the time that it takes to build a node.
	columnsPerStep = 8
	// stepsPerCheck is about a millisecond between looks at the clock.
	stepsPerCheck = 2000
	// maxFinish, in layers times chains, is a few milliseconds: all that a late pass may take to finish.
	maxFinish = 20_000
	// paceMemory averages the pace over some ten layers, and paceAim leaves time to retrace the answer.
	paceMemory = 0.9
	paceAim    = 0.99

	// maxWorkers is the number past which more threads cost more than they gain, since each reads the candidates of all the others.
	maxWorkers = 16
	// nodesPerClaim is some microseconds of work, so that workers end a layer together.
	nodesPerClaim = 4
	// nodesPerBatch is about as many reads of memory as a core can wait for at once.
	nodesPerBatch = 16

	// maxMemory is the bytes in the ring. With the trails and the collector's
	// slack, the process takes up to three times that. Time that a wider beam
	// would take does as much good in further passes.
	maxMemory = 130e6
	// A trail is first swept at minSweep steps, while it still fits the cache, and
	// then when it has grown by sweepGrowth, since the other threads wait meanwhile.
	minSweep    = 1 << 17
	sweepGrowth = 3
	// The table of recent children has seenPerNode cells for each node of a layer, and stays within the cache.
	seenPerNode = 8
	minSeen     = 1 << 8
	maxSeen     = 1 << 16
)

// The guide.
const (
	// guideCells keeps the tables in the first level of cache, yet much finer than the knots.
	guideCells = 256
	// guideScale trusts the fitted curves a little less than the waste that is certain.
	guideScale = 0.8
	// guideFade is the number of last layers over which the guide's weight falls to 0, since the plan ends before the sheet does.
	guideFade = 20
	// maxSheetRefund, in mean short sides, is about the most of a sheet's length that the guide may give back.
	maxSheetRefund = 0.1
	// maxRowRefund, in squares of the mean short side, is about the most that it gives back to a new row or strip.
	maxRowRefund = 0.7
	// idleWeight is below 1 because the pieces that are left need more than their own area.
	idleWeight = 0.7
)

// Prices, as rates for a unit of a piece's area. They were tuned together, on glass jobs.
const (
	// meanRate is about the share of waste in a fair plan, so that placing more area is no handicap.
	meanRate = 0.07
	// A first price grows with the piece's share of a sheet, and more with that of the pieces that it holds up.
	ownSize   = 0.06
	sizeAhead = 0.48

	// A lesson raises a price for coming off late, and for waste near the end of
	// the plan. A piece in no stack holds up no others, so it moves by less.
	stackLateness = 0.08
	stackHarm     = 0.6
	sizeLateness  = 0.025
	sizeHarm      = 0.4
	// stripBlame is the part of a piece's waste that is judged by its strip rather than by its sheet.
	stripBlame = 0.33
	// maxExcess keeps one nearly empty sheet from upsetting the prices.
	maxExcess = 0.3
	// Before the last sheets are solved again, each price is moved at random by about priceNoise, so that the search goes another way.
	priceNoise = 0.015

	// The price of a higher priority starts above any usual rate of waste, and doubles for as long as
	// less urgent pieces take its place. At maxStep, waste no longer counts.
	firstStep = 0.2
	maxStep   = 10.0
	// leftOutPush is given to a piece each time that it is left out.
	leftOutPush = 0.03
	// stepDecay lowers those prices again with each pass, so that they stay no larger than they need be.
	stepDecay = 0.8
)
