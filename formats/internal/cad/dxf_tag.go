package cad

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// maxNumber keeps every square and product finite.
const maxNumber = 1e12

// tag is a group code and its value, which DXF writes on two lines.
type tag struct {
	code  int
	value string
	line  int // of the value
}

// record is the tags from a tag with code 0, which gives the record's kind, up to the next such tag.
type record struct {
	kind string
	line int
	tags []tag
}

// textTags yields the tags of a drawing in text.
func textTags(text string) iter.Seq2[tag, error] {
	return func(yield func(tag, error) bool) {
		if text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n").Replace(text); !strings.Contains(text[:min(len(text), 200)], "\n") {
			text = strings.ReplaceAll(text, "\r", "\n")
		}
		number, code, hasCode := 0, 0, false
		for line := range strings.Lines(text) {
			var err error
			switch number, line = number+1, strings.TrimSpace(line); {
			case hasCode:
				if hasCode = false; !yield(tag{code, line, number}, nil) {
					return
				}
			case line != "": // a code is never blank
				if code, err = strconv.Atoi(line); err != nil {
					yield(tag{}, fmt.Errorf("line %d: %.40q is not a DXF group code", number, line))
					return
				}
				hasCode = true
			}
		}
	}
}

// isNeeded is false for the codes that nothing here reads, such as those of handles and of other programs' data.
func (t tag) isNeeded() bool { return t.code < 100 || 210 <= t.code && t.code <= 290 || t.code == 420 }

// records splits a drawing's tags into records, as far as its EOF.
func (d *drawing) records(tags iter.Seq2[tag, error]) (list []record, err error) {
	line := 0
	for t, err := range tags {
		switch line = t.line; {
		case err != nil:
			return nil, err
		case !d.spend(200):
			return nil, d.exhausted
		case t.code == 0 && t.value == "EOF":
			return list, nil
		case t.code == 0 && len(list) == maxPoints:
			return nil, errTooMany
		case t.code == 0:
			list = append(list, record{kind: strings.ToUpper(t.value), line: t.line})
		case len(list) > 0 && t.isNeeded():
			last := &list[len(list)-1]
			last.tags = append(last.tags, t)
		}
	}
	if len(list) == 0 || list[len(list)-1].kind != "ENDSEC" {
		return nil, fmt.Errorf("line %d: the drawing ends in the middle; save or copy it again", line)
	}
	return list, nil
}

// price returns the work of reading the record's values once.
func (r record) price() (steps int) {
	for _, t := range r.tags {
		steps += 150 + 15*len(t.value)
	}
	return steps + 15*len(r.kind)
}

// check refuses a place, a size or an angle that is no number, so that the methods below need not.
func (r record) check() error {
	for _, t := range r.tags {
		if isNumber := 10 <= t.code && t.code < 60 || 210 <= t.code && t.code <= 230; !isNumber {
			continue
		}
		if n, err := t.parse(); err != nil || !(math.Abs(n) <= maxNumber) {
			return fmt.Errorf("has %.40q in line %d, which is not a number, or is too large", t.value, t.line)
		}
	}
	return nil
}

// parse reads a number. It takes a decimal comma too, which some programs write.
func (t tag) parse() (float64, error) {
	return strconv.ParseFloat(strings.Replace(t.value, ",", ".", 1), 64)
}

func (t tag) number() float64 {
	if t.value == "" { // most are absent, and an error is slow to make
		return 0
	}
	n, _ := t.parse()
	return n
}

// tag returns the record's first tag with a code, or an empty tag.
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

// numberOr returns a number, or a default if the record has none with the code.
func (r record) numberOr(code int, otherwise float64) float64 {
	if r.tag(code).value == "" {
		return otherwise
	}
	return r.number(code)
}

// numbers returns the values of all the record's tags with a code.
func (r record) numbers(code int) (list []float64) {
	for _, t := range r.tags {
		if t.code == code {
			list = append(list, t.number())
		}
	}
	return list
}

// points returns all the record's points whose x has a code.
func (r record) points(code int) (list []geometry.Point) {
	for _, t := range r.tags {
		if t.code == code {
			list = append(list, geometry.Point{X: t.number()})
		} else if t.code == code+10 && len(list) > 0 {
			list[len(list)-1].Y = t.number()
		}
	}
	return list
}

// variable returns the value of a variable of the header.
func (r record) variable(name string) string {
	if i := slices.IndexFunc(r.tags, func(t tag) bool { return t.value == name }); i >= 0 && i+1 < len(r.tags) {
		return r.tags[i+1].value
	}
	return ""
}
