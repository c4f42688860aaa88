package batch

// Which jobs suit patterns.
const (
	// The programme's inverse grows as the square of the kinds, and each shelf takes a knapsack in every round.
	maxKinds, maxShelves = 300, 64
	// With fewer pieces of a kind, or fewer sheets, hardly a pattern is cut twice.
	leastPerKind, leastSheets = 4, 3
)

// The programme. Costs are in sheets of the dearest shelf.
const (
	// freeCost keeps remnants, which cost nothing, from being squandered.
	freeCost = 1e-3
	// maxFine keeps the fines for pieces left out within what floats can tell from the costs.
	maxFine = 1e4
	// steadiness is the weight of the best prices so far, when they are blended with the programme's latest.
	steadiness = 0.7
	// poolPerKind is how many columns go on from one programme to the next.
	poolPerKind = 6
	// The whole job's programme goes on until it is this near its bound: first with a coarse knapsack, then a fine one.
	learnRounds, learnSlack = 1000, 0.03
	coarse, fine            = 300, 5000
)

// The knapsack.
const (
	// maxDepth stages, and a cut that trims, come within a thousandth of what more would give.
	maxDepth = 3
	// leastCutPrice breaks ties in favour of fewer cuts.
	leastCutPrice = 1e-6
	// The knapsack keeps as many blocks of a stage as its fineness, up to maxBlocks, and stripsPerStep times as many strips.
	maxBlocks, stripsPerStep = 800, 0.15
	maxRivals                = 6
	// maxLinks bounds an exact knapsack to some 30 MB.
	maxLinks = 600_000
	// effortPerStep states take about as long as a step of the beam.
	effortPerStep = 60
)

// Dives.
const (
	// A dive's programmes get few rounds, since each starts from the columns of the last.
	firstRounds, diveRounds      = 20, 8
	diveSlack                    = 0.02
	diveFineness, greedyFineness = 400, 60
	// A step fixes this share of the columns that are used once or more, and rounds up an amount this near the next whole one.
	fixShare, roundUp = 0.3, 0.2
	// rankNoise makes dives differ.
	rankNoise = 0.3
	// greedyPower favours large pieces, so that small ones are left to fill the gaps beside them.
	greedyPower = 1.2
	// leastAllowance is the share of a sheet that a book may waste when cycles cost nothing, since fewer cycles still break ties.
	leastAllowance = 0.03
	// A plan is varied by freeing from leastFreed to mostFreed runs.
	leastFreed, mostFreed = 3, 15
)
