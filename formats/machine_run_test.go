package formats

import (
	"encoding/csv"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
)

// This file carries out machine files as a machine would, with no code of the writers.

// cutOff is one line of a pattern: so many parts of one size, at a depth of the tree.
type cutOff struct {
	depth, repeats int
	size           domain.Length
	isPiece        bool
}

// carryOut returns the pieces that the cuts of one depth, each followed by the deeper ones within it, make of a part.
func carryOut(cuts []cutOff, part domain.Rect, alongX bool, kerf domain.Length) (pieces []domain.Rect) {
	for len(cuts) > 0 {
		c, within := cuts[0], 1
		for within < len(cuts) && cuts[within].depth > c.depth {
			within++
		}
		for range c.repeats {
			own := part
			if alongX {
				own.Width, part.X = c.size, part.X+c.size+kerf
			} else {
				own.Height, part.Y = c.size, part.Y+c.size+kerf
			}
			if pieces = append(pieces, carryOut(cuts[1:within], own, !alongX, kerf)...); c.isPiece {
				pieces = append(pieces, own)
			}
		}
		cuts = cuts[within:]
	}
	return pieces
}

func lengthIn(t *testing.T, text string) domain.Length {
	l, err := domain.ParseLength(text)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func wholeIn(t *testing.T, text string) int {
	n, err := strconv.Atoi(text)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// runSaw returns the pieces of each board of a PTX file.
func runSaw(t *testing.T, text string) (boards [][]domain.Rect) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.FieldsPerRecord = -1
	all, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	records := map[string][][]string{}
	for _, r := range all {
		records[r[0]] = append(records[r[0]], r)
	}
	for _, pattern := range records["PATTERNS"] {
		board := records["BOARDS"][wholeIn(t, pattern[3])-1]
		material := records["MATERIALS"][wholeIn(t, board[4])-1]
		var cuts []cutOff
		for _, c := range records["CUTS"] {
			if c[2] == pattern[2] {
				cuts = append(cuts, cutOff{wholeIn(t, c[5]) % 90, wholeIn(t, c[7]), lengthIn(t, c[6]), c[8] != "0" && c[8][0] != 'X'})
			}
		}
		// The trims are given for the rips, and then for the cross cuts.
		turned, bottom, top, left, right := pattern[4] == "1", lengthIn(t, material[9]), lengthIn(t, material[10]), lengthIn(t, material[11]), lengthIn(t, material[12])
		if turned {
			bottom, top, left, right = left, right, bottom, top
		}
		usable := domain.Rect{X: left, Y: bottom, Width: lengthIn(t, board[5]) - left - right, Height: lengthIn(t, board[6]) - bottom - top}
		boards = append(boards, slices.Repeat([][]domain.Rect{carryOut(cuts, usable, turned, lengthIn(t, material[7]))}, wholeIn(t, pattern[5]))...)
	}
	return boards
}

// runTable returns the pieces of each plate of an OTD file.
func runTable(t *testing.T, text string) (plates [][]domain.Rect) {
	for section := range strings.SplitSeq(text, "\r\n[") {
		if !strings.HasPrefix(section, "Pattern]") {
			continue
		}
		values, cuts := map[string]string{}, []cutOff{}
		for line := range strings.Lines(section) {
			line, _, isPiece := strings.Cut(strings.TrimSpace(line), " Info=")
			name, value, _ := strings.Cut(line, "=")
			if values[name] = value; len(name) == 1 {
				cuts = append(cuts, cutOff{strings.Index("XYZWVABCDE", name), 1, lengthIn(t, value), isPiece})
			}
		}
		left, bottom := lengthIn(t, values["TrimLeft"]), lengthIn(t, values["TrimBottom"])
		usable := domain.Rect{X: left, Y: bottom, Width: lengthIn(t, values["Width"]) - left, Height: lengthIn(t, values["Height"]) - bottom}
		plates = append(plates, slices.Repeat([][]domain.Rect{carryOut(cuts, usable, true, 0)}, wholeIn(t, values["Pieces"]))...)
	}
	return plates
}
