package loading

// Tuned on jobs of 2,600 to 8,400 items, with seven or eight kinds of vehicle.
const (
	// pricingShare of the budget goes to passes over the whole job, and the rest to reloading a few vehicles at a time.
	pricingShare = 0.35
	// correction is the most by which a pass moves a price toward what the item did cost, as a share of the way.
	correction = 0.4
	// maxBlame bounds what a poor load, such as the last, counts as against its items.
	maxBlame = 1.6
	// priceNoise shakes the prices for a reload.
	priceNoise = 0.08
	// recovery lets a vehicle whose last load was unlucky have another try in time.
	recovery = 1.002
	// balance is how far the share of payload used may differ from that of floor, before the stress on weight moves by a level.
	balance = 0.02
	// dilution is how much less than its pile an item may be worth for its weight, and still go on top.
	dilution = 0.9
	// A reload takes up to maxReloaded vehicles, and more while they have under minReloaded items.
	maxReloaded = 7
	minReloaded = 60
	// reloadPasses is how many passes a reload gets.
	reloadPasses = 3
)

// stresses are how much weight counts, against floor, in what a pile uses up.
var stresses = [...]float64{0, 0.3, 0.6, 0.9}

const (
	// A pass takes at most so many kinds and footprints at once, since it tries them all for each pile.
	maxKinds, maxGroups = 4000, 200
	// maxWidths bounds the widths of pile that a row is made from, and maxRows the rows that are tried.
	maxWidths, maxRows = 6, 120
	// strideAfter is how many kinds are tried in vain before some are skipped.
	strideAfter = 24
	// maxOver bounds the items left over that one reload tries to take in.
	maxOver = 400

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
	marketShare = 0.3 // of the budget, at most
	// marketTrust is the weight of the bound's prices beside the first prices. It is below 1
	// because the bound gives a price of 0 to an item that fits in spare room.
	marketTrust = 0.9
	// maxPricedRows keeps a pivot under a millisecond. It bounds the classes.
	maxPricedRows = 440
	// weightBlur is how much an error in a class's weight counts, beside one in its height. The row of the total weight makes up for most of it.
	weightBlur = 0.2
	smoothing  = 0.6
	// fine is the cost of an item that no column carries yet, in dearest vehicles.
	fine = 100
	// Past maxPileVisits, a knapsack's worth is overstated.
	maxPileVisits = 50_000
	// A payload that takes under fewItems is priced in payloadSteps.
	fewItems, payloadSteps = 8, 2400
)
