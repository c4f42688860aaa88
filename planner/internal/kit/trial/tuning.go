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
	// With each step that leaves a piece over, its weight grows by weightGrowth times
	// the sum of its area and growthBase, so that the weights of small pieces grow too.
	weightGrowth, growthBase = 0.0001, 0.1
	// maxGain is the most that a step is expected to add to the value of its sheets.
	// A step is abandoned once it has left over more weight than that could make up for.
	maxGain = 0.1

	// The weights of a sheet's free area and of its largest part. Both are
	// squared, which drives the free area onto few sheets and into one place.
	freeWeight, largestWeight = 0.3, 0.17
)
