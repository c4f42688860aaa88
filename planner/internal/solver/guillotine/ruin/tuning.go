package ruin

// Unless a comment says otherwise, these were tuned together, on bin packing
// jobs of 40 to 100 pieces. Areas are in mean areas of a piece.
const (
	// maxRemovals bounds the parts that one step takes out. Each may be a piece or a whole sheet.
	maxRemovals = 7

	// A piece in a gap loses the area by which it is lower than its neighbour. These weigh its other
	// losses: the area by which it is higher, the rest of the gap, and the thinner margin that it leaves.
	growWeight = 0.4
	roomWeight = 1.5
	edgeWeight = 1.8

	// On a sheet with room for more than crowded pieces, the largest gap says too little to guide
	// the search. There, all free parts count too, by poolWeight, and large parts more than small.
	crowded, poolWeight = 20, 0.3

	// tidyWeight values remnants. It is below 1, so that no piece is left over to make one.
	tidyWeight = 0.5
	// cutWeight is what a cut costs. At three times the noise of a step, one step in twenty may add one.
	cutWeight = 0.015

	// Effort is counted in nodes and gaps visited, and other chores at about their cost in those.
	// effortPerStep of them take about as long as a step of the beam.
	effortPerStep = 14
	// effortPerCheck takes about a fifth of a millisecond, beside which a look at the clock is free.
	effortPerCheck = 500 * effortPerStep
)
