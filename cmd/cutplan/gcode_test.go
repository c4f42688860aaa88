package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestEachLayoutGetsAProgram(t *testing.T) {
	d := newDesk(t)
	d.write("a.csv", "Length,Width,Qty\n60,40,3\n")
	const solve = "solve a.csv --process rectangles --work 100 --out a.nc --cutter kerf=1 --cutter lead=5 --rule gap="
	d.run(1, solve+"2 --stock 130x50", "a gap of 4.5 would do")
	d.run(2, solve+"5 --stock 130x50 --cutter dialect=fanuc", "grbl, linuxcnc")
	d.run(2, solve+"5 --stock 130x50 --cutter kref=1", "kref")
	d.run(1, "solve a.csv --stock 130x50 --out a.nc", "use DXF")
	d.run(0, solve+"5 --stock 130x50")
	if names, _ := filepath.Glob("*.nc"); !slices.Equal(names, []string{"a-1.nc", "a-2.nc"}) {
		t.Errorf("it wrote %q", names)
	}
	d.run(0, solve+"5 --stock 300x50", "a-1.nc was there before")

	d.run(0, "import a.csv --line L --process rectangles --stock 300x50 --rule gap=5")
	d.run(0, "plan --line L --out line.nc --cutter dialect=linuxcnc --cutter feed=2500")
	if program, err := os.ReadFile("line.nc"); !strings.Contains(string(program), "G64") || strings.Count(string(program), "F2500\n") != 3 {
		t.Errorf("got %s %v", program, err)
	}
}
