package sheets

// These were tuned together, on bin packing jobs of 40 to 100 pieces.
const (
	// maxRuined bounds the sheets that one step takes pieces off.
	maxRuined = 3

	// The last sheet is shortened by up to maxStep of what is used, and with a chance of otherEnd along its other side.
	maxStep, otherEnd = 0.003, 0.15
)

const (
	// effortPerWork is the [Dice.Effort] in a step of work.
	effortPerWork = 60
	// wholeShare of the budget goes to placing everything, where the stock has the area for that.
	wholeShare = 0.7
	// Threads compare their answers after each round, of firstRound steps of work at first, and lastRound at most.
	firstRound, lastRound = 1 << 10, 1 << 17
	// A goal that has won nothing is given up after patience steps for each piece and
	// pair of sizes: a tenth of a second for 20 sizes, ten seconds for 100.
	patience, minPatience = 50, 100_000
	// A sheet saved outweighs any remnant, so it is worth this many times the patience.
	cheaperPatience = 8
	// strideAfter is how many pieces a first answer tries in vain before it starts to skip some.
	strideAfter = 64
)
