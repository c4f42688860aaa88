package drawing

import (
	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/notation"
)

// process is what sets one process apart from the others in this package.
type process struct {
	Words
	// stretch, if set, returns the view of a unit that is too long to draw to scale on a page.
	stretch func(face domain.Rect) view
	// linear says that only lengths count.
	linear bool
	// interchangeable says that pieces of one size look alike, whatever their items.
	interchangeable bool
	// outlines says that its pieces are not rectangles.
	outlines bool
	// followsCurves says that the tool runs along each piece's own lines.
	followsCurves bool
	// sizes returns a piece's size as it lies, and as its label gives it.
	sizes func(notation.Notation, domain.Item, domain.Placement) (lying, ordered string)
	// window, if set, returns the part of a unit to draw, and the length that is used if that is not all of it.
	window func(domain.Index, domain.Stock, domain.Layout) (domain.Rect, domain.Length)
	// describe adds the steps to a drawing, and any details to its title.
	describe func(*Drawing, view)
}

var processes = map[domain.Process]process{
	domain.Guillotine: {
		Words: Words{cutting, "Cut", []string{"Cut", "Stage", "Way", "Set"}, "Set each cut from the left or bottom edge of the part being cut."},
		sizes: rectangleSizes, describe: describeCuts, interchangeable: true,
	},
	domain.Slitting: {
		Words:   Words{cutting, "Level", []string{"Level", "Length", "Knives at"}, "The coil runs to the right, not to scale. Set the knives from its bottom edge."},
		stretch: alongCoil, sizes: rectangleSizes, describe: describeLevels,
	},
	domain.Rectangles: {
		Words: Words{cutting, "Piece", []string{"No.", "X", "Y"}, "X and Y are those of each piece's bottom left corner, from the sheet's."},
		sizes: rectangleSizes, describe: describePieces, interchangeable: true,
	},
	domain.Nesting: {
		Words:    Words{cutting, "Piece", []string{"No.", "Left", "Bottom", "Turned"}, "Each piece's leftmost and lowest points are measured from the bottom left corner."},
		outlines: true, followsCurves: true, sizes: outlineSizes, window: rollWindow, describe: describeOutlines,
	},
	domain.Shaped: {
		Words:    Words{cutting, "Cut", []string{"Cut", "Stage", "From", "To"}, "The ends of each cut are x; y from the sheet's bottom left corner."},
		outlines: true, sizes: outlineSizes, describe: describeSlants,
	},
	domain.Loading: {
		Words: Words{loading, "Pile", []string{"Pile", "Front", "Left", "Way", "kg"}, "Piles are measured from the front wall, and from the left wall as seen from the doors."},
		sizes: crateSizes, describe: describePiles,
	},
}

var bars = process{
	Words:   Words{cutting, "Cut", []string{"Cut", "Length"}, "Cut each length from the left end of what is left of the bar."},
	stretch: alongBar, sizes: barSizes, describe: describeLengths, linear: true, interchangeable: true,
}

func processOf(job domain.Job) process {
	if job.Rules.Bars {
		return bars
	}
	return processes[job.Process]
}

// FollowsCurves reports whether a process cuts along each piece's own lines, as a laser does.
func FollowsCurves(p domain.Process) bool { return processes[p].followsCurves }
