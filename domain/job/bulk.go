package job

import "slices"

// maxBulk bounds the bytes that a list comes to once each of its pieces or units is written out, as in a line's job and
// its projections. Without it, a quantity times many points, defects or letters would turn a small request into gigabytes.
const maxBulk = 200 << 20

const (
	pointBytes = 20
	// A defect is also numbered, and is stored in its unit's row.
	defectBytes = 1000
	// An unlimited entry counts as so many units.
	unlimitedUnits = 1000
)

func (it Item) bulk() int {
	points := len(it.Outline)
	for _, hole := range it.Holes {
		points += len(hole)
	}
	for _, c := range it.Curves {
		points += 2 + len(c.Points) + len(c.Knots) + len(c.Text)/pointBytes
	}
	// Text is stored several times over: in rows, in plans and in snapshots.
	text := len(it.ID) + len(it.Label) + len(it.Order) + len(it.Material) + len(it.Stack) + len(it.Treatment) + len(it.PileCode)
	for name, value := range it.Fields {
		text += len(name) + len(value)
	}
	if it.Match != nil {
		text += len(it.Match.Group)
	}
	return min(it.pieces(), MaxPieces) * (pointBytes*(points+len(it.Angles)) + 4*text)
}

func (s Stock) bulk() int {
	units := min(max(int(s.Quantity), 1), MaxUnits)
	if s.Unlimited {
		units = unlimitedUnits
	}
	return units * (defectBytes*len(s.Defects) + 4*pointBytes*len(slices.Concat(s.Outline, slices.Concat(s.Holes...))) + 4*(len(s.ID)+len(s.Material)+len(s.Location)))
}

// weigh adds one entry's bulk to a list's total, and notes a fault if that passes the limit. The job of a line is never refused.
func (in Input) weigh(at string, total, more int) int {
	if !in.fromLine && total <= maxBulk && total+more > maxBulk {
		in.faults.Addf(at+"quantity", "times the points, defects and text of each comes to more than the limit of %d MB; give fewer at a time", maxBulk>>20)
	}
	return total + more
}
