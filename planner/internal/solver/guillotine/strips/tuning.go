package strips

// These were tuned on furniture and glass books of 200 to 5,000 pieces in a material.

// Rows.
const (
	// A row holds up to sizesInRow sizes, each any number of times.
	sizesInRow = 3
	// Each size is tried in a row with at least partners others, and with more if the list would have fewer than leastRows.
	partners, leastRows = 4, 2000
	// Where pieces may be trimmed, a size may also be joined by so many of the next lower ones.
	lowerPartners = 8
	// The rows are listed again when this share of the pieces is left, since by then most rows need a piece that is gone.
	relistShare = 0.5
)

// Strips.
const (
	// A strip looks at the widest rowsSeen rows that fit, and no row under 1/narrowest of its width.
	rowsSeen, narrowest = 80, 3
	// It takes the densest of them, as many as leaders, stacks those in up to stripVisits ways, and tops each stack with the best row that fits.
	leaders, stripVisits = 7, 150
)

// Sheets.
const (
	// A table has up to 2 to the power of cellBits widths or heights.
	cellBits = 8
	// A sheet tries firstBreadth first strips in the first pass, and one more after each passesPerBreadth, up to mostBreadth.
	firstBreadth, passesPerBreadth, mostBreadth = 3, 3, 12
	// Each further strip has narrowing times fewer tries. For each first strip, stripsPerTry may be worked out.
	narrowing, stripsPerTry = 4, 4
	// The estimates of what a width can earn are renewed after so many sheets.
	sheetsPerEstimate = 4
)

// Prices.
const (
	// A first price is a piece's share of a sheet, to the power of sizePower. A piece as long as the sheet gets lengthBonus more.
	sizePower, lengthBonus = 1.08, 0.03
	// Pass n moves the prices at learnSpeed / (1 + n*learnDecay), so that they settle.
	learnSpeed, learnDecay = 0.25, 0.05
	// maxBlame keeps one nearly empty sheet from upsetting the prices.
	maxBlame = 0.3
)

// Effort is counted in rows looked at. effortPerStep of them take about as long as a step of the beam.
const effortPerStep = 40
