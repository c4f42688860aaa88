package slitting

// The model.
const (
	// minGrains is the fewest grains in an order's longest piece. Finer lengths gain under 0.1%.
	minGrains = 1000
	// shortFactor puts the price of a shortage far above any other cost. dueWeight makes that price four times as high for the
	// order due first as for the last, and lockedFactor far higher still for an order on a locked coil.
	shortFactor  = 10.0
	dueWeight    = 3.0
	lockedFactor = 1000.0
	// shortPieces of a partition are added to every shortage, since even the least shortage loses the order.
	shortPieces = 0.3
	// maxBoundDays keeps the lower bound quick, whose time grows with the square of the days.
	maxBoundDays = 1000
)

// Filling a coil. The chances were set on jobs of 16 to 64 orders, where doubling or halving any one changed the cost less than another seed did.
const (
	maxBids       = 10    // orders offered to one coil; more only slow the knapsack
	maxVisits     = 100   // nodes of one knapsack, which nearly always solves it
	maxTries      = 4     // lengths tried for one level
	restWeight    = 0.5   // of a coil's unusable end that counts as lost, since stretching wins some back
	maxNoise      = 0.5   // on the orders' values, so that a coil is filled differently each time
	meanNeedBonus = 0.5   // for a unit of area, as a share of [Worth]
	lossAllowed   = 0.3   // the share of its cost that an unneeded coil may lose, since stretching may still make it pay
	dueNoise      = 100.0 // days, at full noise, by which an order may jump the queue for an empty coil
	blockParts    = 256
)

// Moves.
const (
	maxRuined       = 5    // coils; more are seldom all refilled as well as they were
	moreOwnChance   = 0.5  // of one more coil of the same kind
	sameOrderChance = 0.3  // that the further coil holds the same order
	nearDayChance   = 0.6  // of one more coil near the same day
	ownDayChance    = 0.5  // that the day is the first coil's, rather than the order's due day
	earlierChance   = 0.75 // that such a coil is before the day: being late costs far more than being early
	swapChance      = 0.15
	swapLoss        = 0.2 // the chance that a swapped level is dropped though it fits
	clearChance     = 0.5 // that a ruined coil loses every level
	shrinkChance    = 0.3 // that the levels which a ruined coil keeps are shortened
	byDayChance     = 0.7
	pricedChance    = 0.5 // that needs are valued at their prices on every coil, not only the last
	skipChance      = 0.1 // that an empty coil stays so, though it is needed
	// randomMoves of the moves make up to maxRandomChance of their choices at random, since greedy choices may never reach the best plan.
	randomMoves, maxRandomChance = 0.25, 0.6

	maxSpares  = 2 // coils added for a shortage
	maxSkipped = 4 // spare coils passed over, for variety
	// An order that a first plan leaves just short gets minExtraMoves, and its part of sharedExtraMoves.
	minExtraMoves, sharedExtraMoves = 50, 20_000

	moveWork      = 20 // the steps that a move counts for, beside its knapsacks
	movesPerCheck = 32 // of the clock
)

// The annealing. Temperatures are shares of a coil's worth.
const (
	hot, cold = 0.1, 0.001
	// Later cycles start up to this much hotter, to get over the cost of days of lateness.
	maxReheat = 30.0
	// repairHeat is the temperature of a repair. It is well under the default price of a change, so that no coil is changed by chance.
	repairHeat = 0.001

	// cycleWork scales the length of a cycle, past which a new start gains more than a slower cooling.
	cycleWork = 3000
	// The work for each order in a repair, and in a round.
	repairWork = 1_000_000
	roundWork  = 2000
	minRound   = 5000

	// In each round, a short order's price rises and the others' fall, so that the search can cross plans that are not complete.
	priceRise, priceFall = 1.3, 0.97
	minPrice             = 1.5  // for a unit of area, as a share of [Worth]
	raiseAllAfter        = 0.85 // of a cycle, from when all prices rise
	frozenAfter          = 0.9  // of a cycle, from when no loss is taken, so that the small costs of inventory count

	completeShare = 0.6 // of the budget, at most, to meet the orders
	attemptShare  = 0.1 // of that share, before an order is given up
	progress      = 0.9 // an attempt that leaves less than this share of the shortage is repeated
	dropShare     = 4   // one in so many short orders is given up at a time

	kindsPerThread = 4    // with fewer, too few kinds compete for the coils of one thread
	reportShare    = 0.05 // of the budget between reports, each of which costs a copy of the plan
)

// The bound. Smoothings are shares of a coil's worth.
const (
	boundShare = 0.25 // of the budget
	// The bound stops after proveShare of its time, so that the last branch can end.
	proveShare = 0.95
	usualFill  = 0.85
	// The smoothing falls with each round, from firstSmoothing to lastSmoothing.
	firstSmoothing, smoothingDecay, lastSmoothing = 0.02, 0.8, 0.003
	boundPatience                                 = 2 // rounds with no gain, at the last smoothing
	adjustSteps                                   = 40
	// centrePull holds the prices near the best so far, since the known columns say little about prices far from there.
	centrePull = 0.03
	// A column is kept if it is within nearSmoothings of the best. Past maxColumns for a coil, the worse half is dropped.
	nearSmoothings, maxColumns = 2, 24
	// A coil's price mixes up to maxMixed fillings, and stops within mixTolerance smoothings of the best mix.
	maxMixed, mixTolerance = 8, 0.2
	// Past these limits on orders, on a knapsack's nodes and on the levels tried, a coil's gain is overstated.
	maxRanged, maxPriceVisits, maxLevelVisits = 8, 1000, 300
)

// Branches of the bound.
const (
	// A job is branched if its programme has up to maxRows, and until it has maxBranches, which take some 30 MB.
	maxRows, maxBranches = 250, 20_000
	// A branch gets up to maxRounds of new columns. Its smoothing is smoothingPerGap of the gap
	// between its bound and the best cost, and no less than finestSmoothing.
	maxRounds, smoothingPerGap, finestSmoothing = 20, 0.002, 1e-5
	// The programme leaves an order short, or a coil empty that is ruled to have partitions, at fineRate for each unit of area.
	fineRate = 1000
	// productsPerStep of the programme take as long as a step of the annealing.
	productsPerStep = 30

	// No decision is made on a coil if less than leastSplit of the coil would lie on one side.
	leastSplit = 1e-4
	earlyBias  = 0.5 // how much less the last coil is worth branching on than the first
	// The orders with a quota on one coil may have up to maxForced combinations on a level.
	// Each quota allows visitsPerQuota times maxLevelVisits more levels to be tried.
	maxForced, visitsPerQuota = 1000, 50
)
