// Package trait holds the facts about processes and stock that a line, its planner, its
// files and its pages must agree on, so that each is decided once. The verifier has its own.
package trait

import "github.com/cutplan/cutplan/domain/job"

// Process is what sets one process apart from the others.
type Process struct {
	// CutsSheets says that its layouts are flat pieces on sheets or rolls, which can be edited by hand.
	CutsSheets bool
	// HasCutter says that a tool runs round each piece. Its layouts list no cuts, and can be written as G-code.
	HasCutter bool
	// Outlines says that a placement gives an angle in place of a size.
	Outlines bool
	// Withdraws says that a scrapped unit, such as a truck, is not lost, and so counts in no report.
	Withdraws bool
	// Formats are the files that its machines read, the usual one first.
	Formats []string
}

var processes = map[job.Process]Process{
	job.Guillotine: {CutsSheets: true, Formats: []string{"ptx", "otd", "dxf"}},
	job.Slitting:   {Formats: []string{"dxf"}},
	job.Rectangles: {CutsSheets: true, HasCutter: true, Formats: []string{"dxf", "gcode"}},
	job.Nesting:    {CutsSheets: true, HasCutter: true, Outlines: true, Formats: []string{"dxf", "gcode"}},
	job.Shaped:     {CutsSheets: true, Outlines: true, Formats: []string{"dxf"}},
	job.Loading:    {Withdraws: true, Formats: []string{"dxf"}},
}

// Of returns the traits of a process.
func Of(p job.Process) Process { return processes[p] }

// IsGlassTable reports whether a machine scores sheets from edge to edge, and so loses no kerf.
func IsGlassTable(p job.Process, rules job.Rules) bool {
	return p == job.Guillotine && rules.Kerf == 0 && !rules.Bars
}
