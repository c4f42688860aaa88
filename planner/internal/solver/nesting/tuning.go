package nesting

// Tuned on garment and puzzle jobs of 12 to 99 pieces. Lengths are in mean sizes of a piece.
const (
	// A move tries so many places anywhere and so many nearby, and improves the best few.
	farSamples, nearSamples, finalists = 40, 12, 2
	// nearRange is how far a nearby place is at most, and lineRange how far a line is followed. Both are in sizes of the piece.
	nearRange, lineRange = 0.7, 0.5
	// maxLines bounds the lines that improve one place.
	maxLines = 8
	// touchCost is what the slightest overlap costs, so that a few deep ones are preferred to many.
	touchCost = 0.05

	// The weight of a pair grows by from minGrowth to maxGrowth with each sweep in which it overlaps, and otherwise decays.
	minGrowth, maxGrowth, decay = 1.2, 2.0, 0.95
	// A separation goes back to its best layout after idleSweeps with no real gain, and is given up after strikes of those.
	idleSweeps, strikes, realGain = 150, 3, 0.98

	// The length is cut by firstStep of itself at first. After failures, that falls to lastStep.
	firstStep, lastStep = 0.03, 0.003
	// In the last polishShare of the budget, steps dwindle, and each starts from the best layout.
	polishShare = 0.12
	// rounds is how often the threads compare their answers.
	rounds = 8

	// coarseness is the share of its size by which an outline with more than manyCorners may be taken as larger.
	coarseness, manyCorners = 0.002, 40
	// A piece that may have any angle is tried at up to maxTurns, or fewer if the job would have more than maxPoses.
	minTurns, maxTurns, maxPoses = 8, 48, 12_000
	// maxCached bounds a thread's cells and their faces, to about 60 MB.
	maxCached = 2_000_000

	// A first answer takes batchSize pieces at a time, and tries each in firstPoses poses, on firstLines lines.
	batchSize, firstPoses, firstLines = 120, 8, 12
	// More pieces than maxSeparated keep their first answer, and more than maxCompacted get no linear programme.
	maxSeparated, maxCompacted = 3000, 120
	// poolSize bounds the failed separations that are kept to start from.
	poolSize = 12
	// A search that has won nothing is given up after patience steps, times the fourth power of the number of pieces.
	patience = 20_000

	// maxExact bounds the pieces of an exact search. It first gets quickProof steps, after as many for a good answer to beat.
	maxExact, quickProof = 16, 3_000_000

	// Effort is counted in cells and faces looked at. effortPerWork of them are a step of work.
	effortPerWork = 80
)
