package job

import (
	"encoding/binary"
	"math"
	"slices"
)

// Pattern returns a key that is equal for layouts that can be cut together: on stock of
// one size and material, with the same cuts, and with pieces in the same places.
func (x Index) Pattern(l Layout) string {
	unit, _ := x.Unit(l.Stock)
	return unit.Pattern(l)
}

// Pattern is like [Index.Pattern], for a layout on this unit.
func (s Stock) Pattern(l Layout) string { return string(appendPattern(nil, s, l)) }

func appendPattern(key []byte, unit Stock, l Layout) []byte {
	add := func(lengths ...Length) {
		for _, length := range lengths {
			key = binary.LittleEndian.AppendUint64(key, uint64(length))
		}
	}
	add(unit.Width, unit.Height, unit.Length, Length(len(l.Cuts)), Length(len(l.Placements)))
	for _, p := range slices.Concat(unit.Outline, slices.Concat(unit.Holes...)) {
		add(p[:]...)
	}
	for _, c := range l.Cuts {
		add(c.X1, c.Y1, c.X2, c.Y2)
	}
	for _, p := range l.Placements {
		add(p.X, p.Y, p.Width, p.Height)
	}
	return append(key, unit.Material...)
}

// countCycles works out what the saw does. Each run of equal layouts is cut a book at a time.
func countCycles(rules Rules, c Catalogue, layouts []Layout, t *Totals) {
	var key []byte
	seen, before, inBook, used := map[string]bool{}, "", 0, 0.0
	for _, l := range layouts {
		unit, _ := c.Unit(l.Stock)
		used += unit.Area()
		if key = appendPattern(key[:0], unit, l); string(key) != before {
			before, inBook = string(key), 0
			seen[before] = true
		}
		if inBook++; (inBook-1)%max(rules.Book, 1) > 0 {
			continue
		}
		t.Cycles, t.Cuts = t.Cycles+1, t.Cuts+len(l.Cuts)
		t.SawCost += unit.Price() * (rules.CycleCost + rules.CutCost*float64(len(l.Cuts))) / 100
		for _, cut := range l.Cuts {
			t.CutLength += math.Abs((cut.X2 - cut.X1 + cut.Y2 - cut.Y1).Float())
		}
	}
	// Rounding drops the noise of adding up decimals.
	if t.Patterns, t.CutLength = len(seen), math.Round(t.CutLength*1e6)/1e6; used > 0 {
		t.Yield = math.Round(100*t.Area/used*1e6) / 1e6
	}
}
