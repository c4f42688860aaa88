package cad

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

const (
	// maxElements counts each time that a block, or an element that is used again, is drawn.
	maxElements = 500_000
	maxDepth    = 64 // of blocks in blocks, or groups in groups
	maxLoops    = 100_000
	// maxPoints bounds the points in a drawing, and maxFlatPoints the points of its flattened curves.
	maxPoints, maxFlatPoints = 1_000_000, 4_000_000
	maxLoopPoints            = 100_000
)

var errTooMany = domain.Errorf(domain.TooLarge, "is past the limit of %d elements, %d outlines or %d points; if its unit is wrong, give it with --drawn-in",
	maxElements, maxLoops, maxPoints)

// drawing is a file being read. Its lengths are in the unit that it is drawn in.
type drawing struct {
	budget
	name    string
	options Reader
	given   map[string]use // by --layer, under names in lower case

	// A parser sets these.
	unit, unitWhy string
	unitInDoubt   bool
	yDown         bool // in the file; the strokes have y running up
	strokes       []stroke
	unread        []unread
	skipped       []string // kinds of element that never hold an outline
	points        int
	page          geometry.Box // of an SVG file that has one
	isGarment     bool
	cells         []cell // of a garment

	mm        float64 // the length of a millimetre
	join      float64 // the widest gap that is closed
	flattener curve.Flattener
	names     map[nameOfKind]bool // the answers of named
	notes     []string
}

// style holds the properties by which a stroke's use is decided.
type style struct {
	layer, colour string
	ownColour     bool // it has a colour of its own, and not its layer's
	hidden        bool // its layer is off, frozen or not plotted
	dashed        bool
	filled        bool // it is filled, and has no line round it
}

// optionName returns the name by which --layer picks the style.
func (s style) optionName() string { return cmp.Or(s.layer, s.colour) }

// source is the element that some strokes come from.
type source struct {
	style
	kind string
	line int
}

func (s *source) String() string {
	if s.layer == "" {
		return fmt.Sprintf("line %d: the %.20s", s.line, s.kind)
	}
	return fmt.Sprintf("line %d: the %.20s on layer %.40q", s.line, s.kind, s.layer)
}

type stroke struct {
	curve.Curve
	from  *source
	order int // in the file
}

// unread is an element that could be part of an outline, but cannot be read.
type unread struct {
	from *source
	why  error
}

// add takes in the curves of an element, moved into place.
func (d *drawing) add(from *source, to curve.Transform, curves ...curve.Curve) error {
	for _, c := range curves {
		if d.points += len(c.Points); d.points > maxPoints {
			return errTooMany
		} else if !d.spend(strokePrice + pointPrice*len(c.Points)) {
			return d.exhausted
		}
		if err := c.Check(); err != nil {
			d.unread = append(d.unread, unread{from, err})
			continue
		}
		for i, moved := range c.Transformed(to) {
			if i > 0 && !d.spend(strokePrice) {
				return d.exhausted
			}
			if err := moved.Check(); err != nil {
				d.unread = append(d.unread, unread{from, err})
			} else {
				d.strokes = append(d.strokes, stroke{moved, from, len(d.strokes)})
			}
		}
	}
	return nil
}

func (d *drawing) skip(kind string) {
	if kind = fmt.Sprintf("%.20q", kind); len(d.skipped) < 10 && !slices.Contains(d.skipped, kind) {
		d.skipped = append(d.skipped, kind)
	}
}

// place names a point as the file has it.
func (d *drawing) place(p geometry.Point) string {
	if c := d.cellAt(p); c != nil {
		p = c.back.Apply(p)
		p = geometry.Point{X: rounded(p.X), Y: rounded(p.Y)}
	} else if d.yDown {
		p.Y = 0 - p.Y
	}
	return p.Place()
}

func (d *drawing) notef(format string, args ...any) {
	d.notes = append(d.notes, d.name+": "+fmt.Sprintf(format, args...))
}

func (d *drawing) warnf(format string, args ...any) {
	d.notes = append(d.notes, table.Warning+d.name+": "+fmt.Sprintf(format, args...))
}

// tally counts one kind of finding, so that it is reported once however often it is found.
type tally struct {
	first string
	count int
}

func (t *tally) addf(format string, args ...any) {
	if t.count++; t.count == 1 {
		t.first = fmt.Sprintf(format, args...)
	}
}

func (t tally) tell(say func(string, ...any)) {
	if t.count == 1 {
		say("%s", t.first)
	} else if t.count > 1 {
		say("%s (and %d more like it)", t.first, t.count-1)
	}
}

// failure puts the file's name in front of an error.
func (d *drawing) failure(code domain.Code, err error) error {
	if strings.HasPrefix(err.Error(), d.name) || strings.HasPrefix(err.Error(), "--") {
		return err
	}
	return domain.Errorf(cmp.Or(domain.CodeOf(err), code), "%s %v", d.name, err)
}

// letterWidth is the width of an average letter, as a share of its height.
const letterWidth = 0.7

// textAt returns text that is anchored at a point. across and above say where the anchor is, as shares of the text's width and height.
func textAt(text string, at, along, up geometry.Point, across, above float64) curve.Curve {
	start := at.Sub(along.Times(across * letterWidth * float64(utf8.RuneCountInString(text)))).Sub(up.Times(above))
	return curve.Curve{Kind: curve.Text, Text: text, Points: []geometry.Point{start, start.Add(along), start.Add(up)}}
}

// midline returns the start, the middle and roughly the end of a text, at half its height.
func midline(text curve.Curve) []geometry.Point {
	start := text.Points[0].Add(text.Points[2]).Times(0.5)
	half := text.Points[1].Sub(text.Points[0]).Times(letterWidth * float64(utf8.RuneCountInString(text.Text)) / 2)
	return []geometry.Point{start, start.Add(half), start.Add(half.Times(2))}
}
