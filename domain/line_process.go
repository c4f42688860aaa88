package domain

import "slices"

// process is what sets a line of one process apart from the others.
type process struct {
	// byArea says that an item asks for an area, and yields as many pieces as a plan needs.
	byArea bool
	// dated says that stock is planned for the day on which it is available, rather than left out until then.
	dated bool
	// onceCrossedDefects says that older releases let its cuts cross defects. Their plans are still judged that way.
	onceCrossedDefects bool
	// finished, if set, stands for "cut from" in the story of a piece.
	finished string
	// sawFormats are the files, beside DXF, that its machines read.
	sawFormats []string
}

var processes = map[Process]process{
	Guillotine: {sawFormats: []string{"ptx", "otd"}},
	Slitting:   {byArea: true, dated: true},
	Rectangles: {},
	Nesting:    {},
	Shaped:     {onceCrossedDefects: true},
	Loading:    {finished: "loaded on"},
}

func (s *State) process() process { return processes[s.line.Process] }

func (p process) machineFormats() []string { return slices.Concat(p.sawFormats, []string{"dxf"}) }
