package loading

// Tuned on jobs of 2,600 to 8,400 items, with seven or eight kinds of vehicle.
const (
	// pricingShare of the budget goes to passes over the whole job, and the rest to reloading a few vehicles at a time.
	pricingShare = 0.35
	// correction is the most by which a pass moves a price toward what the item did cost, as a share of the way.
	correction = 0.4
	// maxMarkup bounds the factor by which a poor load, such as the last, overcharges its items.
	maxMarkup = 1.6
	// priceNoise is the greatest share by which a reload raises prices at random.
	priceNoise = 0.08
	// recovery raises the ratio of a vehicle each time that it is passed over, so that one poor load does not rule it out.
	recovery = 1.002
	// balance is how far the share of payload used may differ from the share of floor, for each level by which weight counts for more or less.
	balance = 0.02
	// An item goes on top of a pile only if its worth for its weight is at least minWorthRatio of the pile's.
	minWorthRatio = 0.9
	// A reload takes up to maxReloaded vehicles, and more while they have under minReloaded items.
	maxReloaded = 7
	minReloaded = 60
	// reloadPasses is how many passes a reload gets.
	reloadPasses = 3
)

// weightShares holds, by level, how much weight counts against floor in what a pile uses up.
var weightShares = [...]float64{0, 0.3, 0.6, 0.9}

const (
	// A pass takes at most so many kinds and footprints at once, since it tries them all for each pile.
	maxKinds, maxGroups = 4000, 200
	// maxWidths bounds the widths of pile that a row is made from, and maxRows the rows that are tried.
	maxWidths, maxRows = 6, 120
	// strideAfter is how many kinds are tried in vain before some are skipped.
	strideAfter = 24
	// maxLeftOver bounds the items left over that one reload tries to take in.
	maxLeftOver = 400

	// Effort is counted in kinds looked at. effortPerWork of them are a step of work.
	effortPerWork = 40
	// Threads compare their answers after each round, of firstRound steps of work at first, and lastRound at most.
	firstRound, lastRound = 1 << 10, 1 << 18
	// A stage that has won nothing is given up after patience steps for each item.
	patience, minPatience = 10_000, 100_000

	// The exact search either ends soon or not at all, so it is cut short early.
	maxExact, exactShare, exactWork = 32, 0.5, 4_000_000
	// maxBoundTerms bounds the work of the lower bound, in pairs of a kind and a vehicle.
	maxBoundTerms = 30_000_000
)

// The priced bound.
const (
	boundShare = 0.3 // of the budget, at most
	// boundPriceWeight is the weight of the bound's prices beside the first prices. It is below 1
	// because the bound gives a price of 0 to an item that fits in spare room.
	boundPriceWeight = 0.9
	// maxPricedRows keeps a pivot under a millisecond, and so limits the number of classes.
	maxPricedRows = 440
	// weightError is how much an error in a class's weight counts, beside an error in its height. It
	// is low because the row of the total weight makes up for most of the error.
	weightError = 0.2
	// smoothing is the weight of the best prices so far, beside the programme's, in the prices at which columns are sought.
	smoothing = 0.6
	// uncarriedCost is the cost of an item that no column carries yet, as a multiple of the dearest vehicle's.
	uncarriedCost = 100
	// Past maxPileVisits, a knapsack's worth is overstated.
	maxPileVisits = 50_000
	// A vehicle whose payload takes under fewItems is priced by weight alone, in payloadSteps.
	fewItems, payloadSteps = 8, 2400
)
