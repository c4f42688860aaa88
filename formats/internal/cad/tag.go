// Package cad reads the outlines of pieces from a DXF drawing: closed polylines,
// circles, and loops of lines and arcs. A loop inside a piece is a hole in it, a
// loop inside a hole is another piece, and text inside a piece names it.
package cad

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/internal/geometry"
)

// maxNumber keeps every square and product finite.
const maxNumber = 1e12

// tag is a group code and its value, which DXF writes on two lines.
type tag struct {
	code  int
	value string
	line  int // of the value
}

// record is the tags from one with code 0, which gives its kind, up to the next.
type record struct {
	kind string
	line int
	tags []tag
}

// records splits a drawing up, as far as its EOF.
func records(text string) (list []record, err error) {
	lines := strings.Split(strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text), "\n")
	for i := 0; i+1 < len(lines); i += 2 {
		for i+2 < len(lines) && strings.TrimSpace(lines[i]) == "" { // a code is never blank
			i++
		}
		code, err := strconv.Atoi(strings.TrimSpace(lines[i]))
		if err != nil {
			return nil, fmt.Errorf("line %d: %.40q is not a DXF group code", i+1, lines[i])
		}
		switch t := (tag{code, strings.TrimSpace(lines[i+1]), i + 2}); {
		case code == 0 && t.value == "EOF":
			return list, nil
		case code == 0:
			list = append(list, record{kind: t.value, line: t.line})
		case len(list) > 0:
			last := &list[len(list)-1]
			last.tags = append(last.tags, t)
		}
	}
	if len(list) == 0 || list[len(list)-1].kind != "ENDSEC" {
		return nil, fmt.Errorf("line %d: the drawing ends in the middle; save or copy it again", len(lines))
	}
	return list, nil
}

// check refuses a place, a size or an angle that is no number, so that the methods below need not.
func (r record) check() error {
	for _, t := range r.tags {
		if isNumber := 10 <= t.code && t.code < 60 || t.code == 230; !isNumber {
			continue
		}
		if n, err := t.parse(); err != nil || !(math.Abs(n) <= maxNumber) {
			return fmt.Errorf("line %d: %.40q is not a number, or is too large", t.line, t.value)
		}
	}
	return nil
}

// parse takes a decimal comma too, which some programs write by the settings of their machine.
func (t tag) parse() (float64, error) {
	return strconv.ParseFloat(strings.Replace(t.value, ",", ".", 1), 64)
}

func (t tag) number() float64 {
	n, _ := t.parse()
	return n
}

// tag returns the first with a code, or an empty one.
func (r record) tag(code int) tag {
	for _, t := range r.tags {
		if t.code == code {
			return t
		}
	}
	return tag{}
}

func (r record) number(code int) float64 { return r.tag(code).number() }

func (r record) point(code int) geometry.Point {
	return geometry.Point{X: r.number(code), Y: r.number(code + 10)}
}

func (r record) flag(bits int) bool { return int(r.number(70))&bits != 0 }

func (r record) layer() string { return r.tag(8).value }

func (r record) String() string {
	return fmt.Sprintf("line %d: the %.20s on layer %.40q", r.line, r.kind, r.layer())
}
