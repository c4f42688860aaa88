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
	// maxRivals bounds the nodes that a new node is tested against for dominance, for the same reason. The latest nodes are the most like it.
	maxRivals = 48
)

// Layers.
const (
	// layersPerPiece is the stride of a piece of mean area. No stride is below 1, so
	// at a mean of 1 a small piece would count for as much as an average piece.
	layersPerPiece = 2
	// The longest move, two pieces of maxStride, must stay within the ring.
	maxStride = 7
	ringSize  = 16
	// poolSpare gives the narrowest beam spare candidates, in case its best are dominated.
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
	// slack, the process takes up to three times that. A wider beam would gain
	// no more than further passes do in the same time.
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
	// The guide's estimate can be negative. For a new sheet it is hardly below -maxSheetRefund
	// mean short sides times the sheet's height, and for a new row or strip hardly below
	// -maxRowRefund squares of that side. Moves that even this would not save are skipped.
	maxSheetRefund = 0.1
	maxRowRefund   = 0.7
	// idleWeight prices the area by which a new sheet exceeds the remaining pieces. It is below 1, since they need more than their own area.
	idleWeight = 0.7
)

// Prices, as rates for a unit of a piece's area. They were tuned together, on glass jobs.
const (
	// meanRate is about the share of waste in a fair plan, so that placing more area is no handicap.
	meanRate = 0.07
	// A first price grows with the piece's share of a sheet, and more with the shares of the pieces behind it in its stack.
	ownSize   = 0.06
	sizeAhead = 0.48

	// After a pass, a piece's price rises for coming off late (Lateness), and for waste near the end
	// of the plan (Harm). A piece in no stack delays no others, so its price moves less.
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
	// stepDecay lowers both kinds of surcharge with each pass, so that they stay no larger than they need be.
	stepDecay = 0.8
)
