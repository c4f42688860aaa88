package nesting

import "time"

// Tuned on garment, sheet metal and puzzle jobs of 12 to 161 pieces. Lengths are in mean sizes of a piece.
const (
	// A move tries farSamples places anywhere and nearSamples nearby, and improves the finalists.
	farSamples, nearSamples, finalists = 70, 12, 2
	// A piece always looks for another place once its overlaps cost cellLookRatio or fieldLookRatio times what other
	// places usually do. Below that it looks less often, but in at least leastLooking of its moves.
	cellLookRatio, fieldLookRatio, leastLooking = 1.5, 0.6, 0.05
	// usualStep is the share by which one look can change the usual cost of other places.
	usualStep = 0.2
	// A piece's overlaps count by its size to this power, so that the large ones settle first.
	cellSizePower, fieldSizePower = 0.5, 1.0
	// nearRange is how far a nearby place is at most, and lineRange how far a line is followed. Both are in sizes of the piece.
	nearRange, lineRange = 0.7, 0.5
	// maxLines bounds the lines that improve one place.
	maxLines = 8
	// touchCost is what the slightest overlap costs, so that a few deep ones are preferred to many.
	touchCost = 0.05

	// The weight of a pair grows by a factor from minGrowth to maxGrowth with each sweep in which the pair overlaps, and otherwise decays.
	minGrowth, maxGrowth, decay = 1.1, 1.5, 0.97
	// A separation returns to its best layout after idleSweeps with no real gain, and is given up after strikes such returns.
	idleSweeps, strikes, realGain = 600, 3, 0.98

	// The length is cut by firstStep of itself at first. After failures, that falls to lastStep. Steps of 3% lose half a point of density.
	firstStep, lastStep = 0.005, 0.0025
	// In the last polishShare of the budget, steps are smaller, and each starts from the best layout.
	polishShare = 0.12
	// rounds is how often the threads compare their answers.
	rounds = 8

	// coarseness is the share of its size by which an outline with more than manyCorners may be taken as larger.
	coarseness, manyCorners = 0.002, 40
	// A piece that may have any angle is tried at up to maxTurns, or fewer if the job would have more than maxPoses.
	minTurns, maxTurns, maxPoses = 8, 48, 12_000
	// maxCached bounds a thread's cells and their faces, to about 60 MB.
	maxCached = 2_000_000

	// A first answer takes batchSize pieces at a time. It takes less care if it would otherwise need more than firstShare of the budget.
	batchSize, firstShare = 120, 0.4
	// More pieces than maxCompacted get no linear programme.
	maxCompacted = 120
	// poolSize bounds the failed separations that are kept to start from.
	poolSize = 12
	// A search that has won nothing is given up after patience steps, times the fourth power of the number of pieces.
	patience = 20_000

	// maxExact bounds the pieces of an exact search. Its first try gets 4 * quickProof
	// steps, after quickProof steps to find a good answer to beat.
	maxExact, quickProof = 16, 3_000_000

	// Effort is counted in cells and faces looked at. effortPerWork of them are a step of work, and a look at a grid is effortPerLook.
	effortPerLook = 2
	effortPerWork = 80
)

// Odd stock.
const (
	// A first answer also tries a piece level with up to mostLevels of a unit's corners.
	mostLevels = 12
	// voidGrid is the number of cells in the grid of a part that an odd unit lacks.
	voidGrid = 400
	// Without min_remnant, what is left of the last sheet must hold a square of residualShare of its shorter side.
	residualShare = 0.1
	// tracingTime is kept back, for each piece, to find what is left of the sheets.
	tracingTime = time.Millisecond
)

// Gathering, tuned on runs of small orders of plates, gussets and discs.
const (
	// Gathering takes gatherShare of the budget for up to fewGathered pieces, and ends after gatherPatience idle steps for each piece.
	gatherShare, fewGathered, gatherPatience = 0.6, 16, 2000
	// A step takes up to mostGathered pieces off, and tries each in gatherTries places. At
	// first it often accepts a loss of gatherHeat times a piece's mean area.
	mostGathered, gatherTries, gatherHeat = 3, 24, 0.025
	// leftward is what a piece's distance from the left counts for, beside the area that it spoils.
	leftward = 0.08
	// mostFreeUnits bounds the unused remnants that pieces may move to.
	mostFreeUnits = 8
	// A sheet has rowsPerRemnant in the shorter side of min_remnant, within mostRows. Bays are judged at baySizes widths, from 2 rows and doubling.
	rowsPerRemnant, mostRows, baySizes, effortPerRow = 8, 100, 4, 6
	// A remnant with smallRemnant times the area of the least square is worth half its area, so small remnants are used up first.
	smallRemnant = 10
	// Each row that is not used up will lose edgeLoss of the shorter side of min_remnant at its end.
	edgeLoss = 0.4
)

// An exchange gives up to mostExchanged pieces for as many. It is the best of fewer than 2 to the power of exchangeDoublings draws.
const mostExchanged, exchangeDoublings = 3, 7

// An attempt to get a piece in is given up after briefSweeps with no real gain, doubled up to sweepDoublings times.
const briefSweeps, sweepDoublings = 5, 6

// The choice between cells and fields.
const (
	// Cells win for pieces with up to cellCorners on average, where exact fits count.
	cellCorners = 18
	// Cells get only a share of the budget if the job has a gap, or pieces that may have any angle.
	gapCellShare, freeCellShare = 0.8, 0.4
	// Without cells, pieces that may have any angle keep their longest sides level or upright for levelShare of the budget.
	levelShare = 0.4
)

// Fields.
const (
	// A body's grid has from leastGrid to largestGrid cells, within maxGridCells for the job: some 25 MB.
	leastGrid, largestGrid, maxGridCells, defectGrid = 400, 4096, 2_000_000, 64
	// An outline with more than fewCorners is coarsened for the search, and only by fineness at the end, which takes fineShare of the budget.
	fewCorners, fineness, fineShare = 16, 0.0001, 0.04
	// The skin is roughSkin in the search, and falls to fineSkin at the end.
	roughSkin, fineSkin = 0.002, 0.00005
	// An overlap costs fieldTouch more than its depth, once that is well past touchDepth.
	fieldTouch, touchDepth = 0.05, 0.01

	// The raster has rasterFineness cells along a piece, and samples a piece at
	// stencilCells. Its steps start at firstRasterStep of the piece's size.
	rasterFineness, stencilCells, firstRasterStep = 16, 48, 0.2
	// A move gets farProposals and nearProposals places, each the best of farDraws or
	// nearDraws. A place within samePlace of the piece's own is dropped.
	farProposals, nearProposals, farDraws, nearDraws, samePlace = 5, 2, 60, 12, 0.12
	// A piece with copies also gets copyProposals places from likeCopy. Two directions are the same if their cosine is above parallel.
	copyProposals, parallel = 20, 0.9995
	// A place is likely to cost coreFactor times what its cores show, and no less than modelFactor times what its model predicts.
	coreFactor, modelFactor = 3.5, 0.3
	// A place is improved in up to roughSteps by its cores and fineSteps by its probes. A step is at
	// most stepLimit long, and is not taken if it would gain under leastGain.
	roughSteps, fineSteps, stepLimit, leastGain = 2, 6, 0.2, 0.03
	// shrinkStep is what is left of the limit after a step that fails.
	shrinkStep = 0.35
	// A model is solved in modelRounds. A contact within the skin is skinStiffness times as stiff, so that a step does not break it.
	modelRounds, skinStiffness, damping = 4, 3, 0.2

	// The force of a compaction, in skins, falls by forceStep from firstForce to lastForce.
	firstForce, forceStep, lastForce = 3.0, 5, 0.05
	// In the search, each force gets up to pressSteps, and ends when a step gains under pressGain skins.
	pressSteps, pressGain = 100, 0.3
)

// firstEfforts says, by haste, in how many poses and on how many lines a first answer tries a piece, and how far back from the end of a roll.
var firstEfforts = [...]struct {
	poses, lines int
	back         float64
}{{8, 12, 0}, {4, 8, 30}, {2, 6, 20}, {2, 3, 10}, {1, 3, 6}}
