package ruin

// Unless a comment says otherwise, these were tuned together, on bin packing
// jobs of 40 to 100 pieces. Areas are in mean areas of a piece.
const (
	// maxRemovals bounds the parts that one step takes out. Each may be a piece or a whole sheet.
	maxRemovals = 7
	// orderNoise lets a piece go ahead of one that is up to this share heavier.
	orderNoise = 0.25
	// blink is the chance of overlooking a better gap, so that steps differ.
	blink = 0.09

	// The weights of what a piece loses in a gap, beside the step down from its
	// host: the step up to it, the rest of the gap, and the thinner margin left.
	growWeight = 0.4
	roomWeight = 1.5
	edgeWeight = 1.8

	// temperature is the mean area by which a step may make things worse.
	temperature = 0.005
	// sizeBias makes a large piece count for more than its area, since small ones fit anywhere.
	sizeBias = 0.08
	// impatience is how much heavier a piece grows with each step that leaves it
	// over, so that in the end it pushes others out. Even the smallest grows by
	// as much as one of baseImpatience.
	impatience     = 0.0001
	baseImpatience = 0.1
	// hope is the most that a step's sheets are thought to gain. A step that
	// leaves over more than that makes up for is given up early.
	hope = 0.1

	// The weights of a sheet's free area and of its largest gap. Both are
	// squared, which drives the free area onto few sheets and into one place.
	freeWeight = 0.3
	gapWeight  = 0.17
	// tidyWeight values remnants. It is below 1, so that no piece is left over to make one.
	tidyWeight = 0.5
	// cutWeight is what a cut costs. At three times the temperature, one step in twenty may add one.
	cutWeight = 0.015

	// Effort is counted in knots and gaps visited, and other chores at about their cost in those.
	// effortPerStep of them take about as long as a step of the beam.
	effortPerStep = 14
	// effortPerCheck takes about a fifth of a millisecond, beside which a look at the clock is free.
	effortPerCheck = 500 * effortPerStep
)
