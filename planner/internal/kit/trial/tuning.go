package trial

// These were tuned together, on bin packing jobs of 40 to 100 pieces. Areas are in mean areas of a piece.
const (
	// Blink is the chance of overlooking a better place, so that steps differ.
	Blink = 0.09
	// orderNoise lets a piece go ahead of one that is up to this share heavier.
	orderNoise = 0.25

	// temperature is the mean area by which a step may make things worse.
	temperature = 0.005
	// sizeBias makes a large piece count for more than its area, since small ones fit anywhere.
	sizeBias = 0.08
	// weightGrowth is how much a piece's weight grows with each step that leaves it over. A
	// piece smaller than growthBase grows as if it had that area.
	weightGrowth, growthBase = 0.0001, 0.1
	// maxGain is the most that a step is expected to gain on its sheets. A step that has
	// left over more than this can make up for is given up early.
	maxGain = 0.1

	// The weights of a sheet's free area and of its largest part. Both are
	// squared, which drives the free area onto few sheets and into one place.
	freeWeight, largestWeight = 0.3, 0.17
)
