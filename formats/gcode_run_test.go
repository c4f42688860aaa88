package formats

import (
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// This file judges programs by what LinuxCNC's interpreter makes of them. It shares no geometry with the writer:
// a place is a complex number of millimetres, and every line is a chain of short steps.

const accuracy, stepLength = 0.02, 0.1

// burn is what the tool does from being switched on to being switched off.
type burn struct {
	steps             []complex128
	power, feed, wait float64
}

var call = regexp.MustCompile(`(?m)^ *\d+ N\.+ (\w+)\((.*)\)$`)

// interpret runs a program through rs274, and returns what it burns.
func interpret(t *testing.T, program []byte) (burns []burn) {
	t.Helper()
	if _, err := exec.LookPath("rs274"); err != nil {
		t.Skip(err)
	}
	dir := t.TempDir()
	for name, data := range map[string][]byte{"a.nc": program, "empty.tbl": nil} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.CommandContext(t.Context(), "rs274", "-t", "empty.tbl", "-g", "a.nc")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "HOME="+dir) // where it keeps its tools
	out, err := cmd.CombinedOutput()
	if err != nil || !strings.Contains(string(out), "PROGRAM_END") {
		t.Fatalf("rs274: %v\n%s", err, out[max(len(out)-600, 0):])
	}
	var at complex128
	var now burn
	unit := 1.0
	for _, m := range call.FindAllStringSubmatch(string(out), -1) {
		var n [5]float64
		for i, text := range strings.SplitN(m[2], ", ", 6)[:min(strings.Count(m[2], ", ")+1, 5)] {
			n[i], _ = strconv.ParseFloat(text, 64)
		}
		to, isOn := complex(n[0]*unit, n[1]*unit), now.steps != nil
		if isMove := strings.HasSuffix(m[1], "_FEED"); isMove && !isOn && to != at || m[1] == "STRAIGHT_TRAVERSE" && isOn {
			t.Fatalf("the tool is wrongly on or off at %s", m[0])
		}
		switch m[1] {
		case "USE_LENGTH_UNITS":
			unit = map[string]float64{"CANON_UNITS_MM": 1, "CANON_UNITS_INCHES": 25.4}[m[2]]
		case "SET_SPINDLE_SPEED":
			now.power = n[1]
		case "SET_FEED_RATE":
			now.feed = n[0] * unit
		case "DWELL":
			now.wait = n[0]
		case "START_SPINDLE_CLOCKWISE":
			now.steps = []complex128{at}
		case "STOP_SPINDLE_TURNING":
			if isOn {
				burns, now = append(burns, now), burn{power: now.power, feed: now.feed}
			}
		case "STRAIGHT_TRAVERSE":
			at = to
		case "STRAIGHT_FEED":
			if isOn {
				now.steps, at = append(now.steps, straight(at, to)...), to
			}
		case "ARC_FEED":
			centre := complex(n[2]*unit, n[3]*unit)
			if math.Abs(cmplx.Abs(at-centre)-cmplx.Abs(to-centre)) > 0.005 {
				t.Errorf("GRBL would refuse the radii of %s", m[0])
			}
			sweep := n[4] * (2*math.Pi - math.Mod(2*math.Pi-n[4]*cmplx.Phase((to-centre)/(at-centre)), 2*math.Pi))
			now.steps, at = append(now.steps, round(centre, at, sweep)...), to
		}
	}
	return burns
}

// trace returns the steps of a curve of about some length, less its first point.
func trace(length float64, at func(t float64) complex128) (steps []complex128) {
	n := math.Ceil(length / stepLength)
	for k := 1.0; k <= n; k++ {
		steps = append(steps, at(k/n))
	}
	return steps
}

func straight(from, to complex128) []complex128 {
	return trace(cmplx.Abs(to-from), func(t float64) complex128 { return from + (to-from)*complex(t, 0) })
}

func round(centre, from complex128, sweep float64) []complex128 {
	return trace(math.Abs(sweep)*max(cmplx.Abs(from-centre), 1), func(t float64) complex128 { return centre + (from-centre)*cmplx.Rect(1, t*sweep) })
}

// chains finds the nearest step of some chains, up to a millimetre away.
type chains struct {
	all   [][]complex128
	cells map[[2]int][][2]int
}

func cellOf(p complex128, dx, dy int) [2]int {
	return [2]int{int(math.Floor(real(p))) + dx, int(math.Floor(imag(p))) + dy}
}

func chainsOf(all [][]complex128) chains {
	c := chains{all, map[[2]int][][2]int{}}
	for i, steps := range all {
		for k := 1; k < len(steps); k++ {
			c.cells[cellOf(steps[k], 0, 0)] = append(c.cells[cellOf(steps[k], 0, 0)], [2]int{i, k})
		}
	}
	return c
}

// within returns the steps that pass within a distance of p, as the indexes of their chains and their own.
func (c chains) within(p complex128, distance float64) (steps [][2]int) {
	for n := range 9 {
		for _, s := range c.cells[cellOf(p, n%3-1, n/3-1)] {
			a, b := c.all[s[0]][s[1]-1], c.all[s[0]][s[1]]
			if off := p - a - (b-a)*complex(min(max(real((p-a)/(b-a)), 0), 1), 0); real(off)*real(off)+imag(off)*imag(off) < distance*distance {
				steps = append(steps, s)
			}
		}
	}
	return steps
}

func encloses(ring []complex128, p complex128) (inside bool) {
	for k := 1; k < len(ring); k++ {
		if a, b := ring[k-1]-p, ring[k]-p; imag(a) > 0 != (imag(b) > 0) && real(a)-imag(a)*real(b-a)/imag(b-a) > 0 {
			inside = !inside
		}
	}
	return inside
}

// truePart is what a piece must come out as. Each ring ends where it begins, and the outline is the first.
type truePart struct {
	name  string
	rings [][]complex128
	mark  []complex128
}

func (p truePart) holds(at complex128) bool {
	return encloses(p.rings[0], at) && !slices.ContainsFunc(p.rings[1:], func(hole []complex128) bool { return encloses(hole, at) })
}

// surrounds reports whether the part has well over half of a circle, as it has round an inside corner.
func (p truePart) surrounds(at complex128, radius float64) bool {
	circle := round(0, 1, 2*math.Pi)
	return float64(len(slices.DeleteFunc(slices.Clone(circle), func(way complex128) bool { return p.holds(at + way*complex(radius, 0)) }))) < 0.45*float64(len(circle))
}

// inspection is what a program must do on one sheet.
type inspection struct {
	parts                      []truePart
	sheet                      complex128
	kerf, lead, tabWidth       float64
	passes, tabs               int
	power, feed, wait          float64
	markPower, markFeed        float64
	faults                     []string
	edges, cuts, marks         chains
	cutNumbers, markingNumbers []int
}

func (in *inspection) failf(format string, args ...any) {
	in.faults = append(in.faults, fmt.Sprintf(format, args...))
}

// of returns all that is wrong with some burns.
func (in inspection) of(burns []burn) []string {
	var rings, cuts, marks [][]complex128
	for _, p := range in.parts {
		rings = append(rings, p.rings...)
	}
	in.edges = chainsOf(rings)
	for i, b := range burns {
		if b.power == in.markPower {
			marks, in.markingNumbers = append(marks, b.steps), append(in.markingNumbers, i)
			in.marking(b)
		} else {
			cuts, in.cutNumbers = append(cuts, b.steps), append(in.cutNumbers, i)
			in.cutting(b)
		}
	}
	in.cuts, in.marks = chainsOf(cuts), chainsOf(marks)
	for _, p := range in.parts {
		in.part(p)
	}
	return in.faults
}

func (in *inspection) marking(b burn) {
	isOwn := func(p truePart) bool {
		return len(chainsOf([][]complex128{p.mark}).within(b.steps[0], accuracy)) > 0 &&
			!slices.ContainsFunc(b.steps, func(at complex128) bool { return len(in.edges.within(at, accuracy)) == 0 && !p.holds(at) })
	}
	if math.Abs(b.feed-in.markFeed) > 0.01 || b.wait != 0 || !slices.ContainsFunc(in.parts, isOwn) {
		in.failf("the mark from %.2f strays, or has the wrong feed", b.steps[0])
	}
}

// cutting checks that a cut begins in waste, and stays there.
func (in *inspection) cutting(b burn) {
	pierce := b.steps[0]
	if b.power != in.power || math.Abs(b.feed-in.feed) > 0.01 || b.wait != in.wait {
		in.failf("the cut from %.2f has power %g, feed %g and wait %g", pierce, b.power, b.feed, b.wait)
	}
	if min(real(pierce), imag(pierce), real(in.sheet-pierce), imag(in.sheet-pierce)) < 0 || len(in.edges.within(pierce, in.kerf/2+min(in.lead/20, 0.1)-accuracy)) > 0 ||
		slices.ContainsFunc(in.parts, func(p truePart) bool { return p.holds(pierce) }) {
		in.failf("the pierce at %.2f is not in waste", pierce)
	}
	if i := slices.IndexFunc(b.steps, func(p complex128) bool { return len(in.edges.within(p, in.kerf/2-accuracy)) > 0 }); i >= 0 {
		in.failf("the kerf touches a part at %.2f", b.steps[i])
	}
}

// part checks that a part is marked and cut all round, and in the right order.
func (in *inspection) part(p truePart) {
	marked := -1
	for k := 0; k < len(p.mark); k += 10 {
		if steps := in.marks.within(p.mark[k], accuracy); len(steps) > 0 {
			marked = max(marked, in.markingNumbers[steps[0][0]])
		} else if p.holds(p.mark[k]) && len(in.edges.within(p.mark[k], accuracy)) == 0 {
			in.failf("%s is not marked at %.2f", p.name, p.mark[k])
		}
	}
	freed := in.firstCut(p.rings[0])
	for i, ring := range p.rings {
		first, tabs := in.firstCut(ring), 0
		if first < marked || i > 0 && first > freed {
			in.failf("%s is cut out of order", p.name)
		}
		for _, other := range in.parts {
			if i == 0 || other.name != p.name && encloses(ring, other.rings[0][0]) {
				if tabs = in.tabs; i > 0 && first < in.firstCut(other.rings[0]) {
					in.failf("the hole of %s is cut before %s", p.name, other.name)
				}
			}
		}
		in.ring(p, ring, tabs)
	}
}

// firstCut returns the number of the first burn that cuts along a ring.
func (in *inspection) firstCut(ring []complex128) int {
	first := math.MaxInt
	for k := 0; k < len(ring); k += 5 {
		for _, s := range in.cuts.within(ring[k], in.kerf/2+accuracy) {
			first = min(first, in.cutNumbers[s[0]])
		}
	}
	return first
}

// ring checks that the kerf's edge reaches all of a ring in each pass, but for its tabs and what no round tool can reach.
func (in *inspection) ring(p truePart, ring []complex128, tabs int) {
	var missed [][2]complex128
	wasCut, passes := true, map[int]int{}
	start := slices.IndexFunc(ring, func(at complex128) bool { return len(in.cuts.within(at, in.kerf/2+accuracy)) > 0 })
	for _, at := range slices.Concat(ring[max(start, 0):], ring[:max(start, 0)]) {
		steps, times := in.cuts.within(at, in.kerf/2+accuracy), 0
		for _, s := range steps {
			if !slices.Contains(steps, [2]int{s[0], s[1] - 1}) {
				times++
			}
		}
		if passes[times]++; times == 0 && wasCut {
			missed = append(missed, [2]complex128{at, at})
		} else if times == 0 {
			missed[len(missed)-1][1] = at
		}
		wasCut = times > 0
	}
	missed = slices.DeleteFunc(missed, func(m [2]complex128) bool {
		return cmplx.Abs(m[1]-m[0]) < in.kerf && (p.surrounds((m[0]+m[1])/2, 2*in.kerf) || p.surrounds(m[0], accuracy))
	})
	isTab := func(m [2]complex128) bool {
		return cmplx.Abs(m[1]-m[0]) > in.tabWidth-2*stepLength-in.kerf/2 && cmplx.Abs(m[1]-m[0]) < in.tabWidth+2*in.kerf
	}
	if len(missed) != tabs || len(slices.DeleteFunc(slices.Clone(missed), isTab)) > 0 {
		in.failf("%s is not cut at %.2f, and should have %d tabs", p.name, missed[:min(len(missed), 6)], tabs)
	} else if passes[in.passes] < len(ring)/2 {
		in.failf("%s is cut in passes of %v", p.name, passes)
	}
}
