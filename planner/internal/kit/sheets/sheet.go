package sheets

import (
	"math"
	"math/rand/v2"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/planner/internal/kit/trial"
)

// Sheet is pieces on one unit of a supply. Pieces and supplies are given by their places in the [Job].
// The methods that take pieces off append them to a list.
type Sheet interface {
	// Reset makes it an empty sheet of a supply.
	Reset(d *Dice, supply int)
	// Restore puts on an empty sheet a valid layout, whose placements are of the given pieces.
	Restore(d *Dice, l job.Layout, pieces []int32)
	// CopyFrom makes it the same as another of its type, in its own memory.
	CopyFrom(Sheet)
	// Pieces appends its pieces to a list.
	Pieces(list []int32) []int32

	// Weigh looks for a place where a piece loses less than limit. It returns that loss, or else limit.
	Weigh(d *Dice, piece int32, limit float64) float64
	// Place puts a piece where it was last weighed with success.
	Place(d *Dice, piece int32)
	// Ruin takes off a few pieces.
	Ruin(d *Dice, off []int32) []int32
	// Shorten gives up the end of the sheet, to somewhat less than is used.
	Shorten(d *Dice, off []int32) []int32
	// Finish undoes any shortening, and reports whether the sheet can then be cut as it is.
	Finish(d *Dice, shortened bool) bool

	// Room returns the area that is free, and that of the largest part of it.
	Room() (free, largest float64)
	// Used returns the smaller of the shares of its width and its height that the pieces reach to.
	Used() float64
	// Remnants returns what is kept, if the rules ask for remnants or it is the last sheet.
	Remnants() []job.Rect
	// Layout returns its placements and cuts, and its remnants if they are kept.
	Layout(keep bool) job.Layout
}

// unbeaten is the limit of a [Sheet.Weigh] that takes any place.
const unbeaten = math.MaxFloat64

// Dice is a thread's random numbers, and its count of effort. A unit of effort takes a few nanoseconds.
type Dice struct {
	*rand.Rand
	Effort int
}

// Beats reports whether a loss is below a limit. So that steps differ, it sometimes says no at random,
// but never for the first place found, and never if the dice have no random numbers.
func (d *Dice) Beats(loss, limit float64) bool {
	return loss < limit && (limit == unbeaten || d.Rand == nil || d.Float64() > trial.Blink)
}

// sheet is a [Sheet] with what the search knows of it.
type sheet struct {
	Sheet
	supply    int
	turn      int64 // sheets are cut in the order of their turns, which are above 0
	shortened bool
	pieces    int
	free      float64
	value     float64
}

func (t *sheet) Free() float64 { return t.free }

func (t *sheet) Value() float64 { return t.value }

func (t *sheet) CopyFrom(other *sheet) {
	own := t.Sheet
	own.CopyFrom(other.Sheet)
	*t = *other
	t.Sheet = own
}

func (s *Solver) clone(t *sheet) *sheet {
	c := &sheet{Sheet: s.newSheet()}
	c.CopyFrom(t)
	return c
}

// EndToGiveUp chooses an axis for [Sheet.Shorten], given the share of each that is used, and returns it with the share to
// keep. It mostly takes the axis that is used less, but the other may leave room for a better layout.
func EndToGiveUp(d *Dice, used [2]float64) (axis int, keep float64) {
	if used[1] < used[0] != (d.Float64() < otherEnd) {
		axis = 1
	}
	step := d.Float64()
	return axis, min(used[0], used[1]) * (1 - 1e-9 - maxStep*step*step)
}
