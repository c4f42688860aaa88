package cad

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

var dxfStart = regexp.MustCompile(`^(\x{feff})?\s*(0\s+SECTION|999\s*[\r\n]|AutoCAD Binary DXF)`)

// IsDXF tells a DXF file by its name, or by how it begins.
func IsDXF(name string, data []byte) bool {
	return strings.EqualFold(filepath.Ext(name), ".dxf") || dxfStart.Match(data[:min(len(data), 100)])
}

// dxfUnits holds the values of $INSUNITS.
var dxfUnits = map[string]string{"": "", "0": "", "1": "in", "2": "ft", "4": "mm", "5": "cm", "6": "m", "14": "dm"}

// codePages holds the encodings whose names are not windows-N.
var codePages = map[string]string{"932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5", "850": "ibm850", "852": "ibm852", "866": "ibm866"}

// frozen is a flag of a layer.
const frozen = 1

// dxf is a DXF file, split up.
type dxf struct {
	*drawing
	encoding string
	layers   map[string]record // by their names in upper case, like the two below
	blocks   map[string]*block
	dashed   map[string]bool // line types
	spatials []spatial
}

// block is the model space, or entities that are inserted in it.
type block struct {
	record
	entities []record
	// size counts the elements that the block draws. It is -1 while they are being counted.
	size int
}

func parseDXF(d *drawing, data []byte) error {
	tags := textTags(strings.TrimPrefix(string(data), "\ufeff"))
	switch rest, isBinary := bytes.CutPrefix(data, []byte(binaryStart)); {
	case isBinary:
		tags = binaryTags(rest)
	case bytes.HasPrefix(data, []byte("AC10")):
		return errors.New("is a DWG file; save it as DXF")
	case bytes.Contains(data[:min(len(data), 20)], []byte{0}): // UTF-16
		text, _, err := table.Decode(d.name, data, "")
		if err != nil {
			return err
		}
		tags = textTags(text)
	}
	list, err := d.records(tags)
	if err != nil {
		return err
	}
	f := &dxf{drawing: d, layers: map[string]record{}, blocks: map[string]*block{}, dashed: map[string]bool{}}
	model := f.gather(list)
	if err := f.count(model, 0); err != nil {
		return err
	}
	if g := f.asGarment(model); g != nil {
		return g.read(model)
	}
	err = f.draw(model, curve.Scaling(1, 1), style{layer: "0"})
	f.checkTilt()
	return err
}

// gather notes the header, the tables and the blocks, and returns the model space.
func (f *dxf) gather(list []record) *block {
	model := &block{}
	var into *block
	for _, r := range list {
		switch name := strings.ToUpper(r.tag(2).value); {
		case r.kind == "SECTION" && name == "HEADER":
			f.readHeader(r)
		case r.kind == "SECTION" && name == "ENTITIES":
			into = model
		case r.kind == "ENDSEC", r.kind == "ENDBLK":
			into = nil
		case r.kind == "LAYER":
			f.layers[name] = r
		case r.kind == "LTYPE":
			f.dashed[name] = r.number(73) > 1
		case r.kind == "BLOCK":
			into = &block{record: r}
			f.blocks[name] = into
		case into != nil:
			into.entities = append(into.entities, r)
		}
	}
	return model
}

func (f *dxf) readHeader(r record) {
	code := r.variable("$INSUNITS")
	unit, known := dxfUnits[code]
	if f.unit = unit; !known {
		f.unit = fmt.Sprintf("the unit numbered %.10s", code)
	}
	if page := strings.TrimLeft(strings.ToUpper(r.variable("$DWGCODEPAGE")), "ANSIDO_"); page != "" {
		f.encoding = cmp.Or(codePages[page], "windows-"+page)
	}
}

// decode returns text from the file. What is not UTF-8 is in the code page that is given, or that the header names.
func (f *dxf) decode(text string) string {
	if !utf8.ValidString(text) && f.spend(5000+regexpPrice*len(text)) {
		decoded, _, err := table.Decode(f.name, []byte(text), cmp.Or(f.options.Encoding, f.encoding, "windows-1252"))
		if err == nil {
			text = decoded
		}
	}
	if strings.Contains(text, `\U+`) && f.spend(regexpPrice*len(text)) {
		text = escaped.ReplaceAllStringFunc(text, func(codes string) string {
			var units []uint16
			for _, code := range strings.Split(codes, `\U+`)[1:] {
				n, _ := strconv.ParseUint(code, 16, 16)
				units = append(units, uint16(n))
			}
			return string(utf16.Decode(units))
		})
	}
	return text
}

var escaped = regexp.MustCompile(`(\\U\+[0-9A-Fa-f]{4})+`)

// grid returns the columns and rows of an INSERT.
func grid(r record) (columns, rows int) {
	return int(min(max(1, r.number(70)), maxElements+1)), int(min(max(1, r.number(71)), maxElements+1))
}

// count works out a block's size without drawing it, so that a vast block is refused at once.
func (f *dxf) count(b *block, depth int) error {
	size := 1
	b.size = -1
	for _, r := range b.entities {
		inner := f.blocks[strings.ToUpper(r.tag(2).value)]
		if size++; r.kind != "INSERT" || inner == nil {
			continue
		}
		if inner.size < 0 || depth == maxDepth {
			return fmt.Errorf("line %d: the block %.40q includes itself, or lies in more than %d others", r.line, f.decode(r.tag(2).value), maxDepth)
		}
		if inner.size == 0 {
			if err := f.count(inner, depth+1); err != nil {
				return err
			}
		}
		columns, rows := grid(r)
		if size += columns * rows * inner.size; columns < 1 || rows < 1 || size > maxElements {
			return fmt.Errorf("line %d: the block %.40q, as often as it is inserted, %w", r.line, f.decode(r.tag(2).value), errTooMany)
		}
	}
	b.size = size
	return nil
}

// draw adds a block's entities. An entity on layer 0, or with the colour BYBLOCK, takes its style from the INSERT that places the block.
func (f *dxf) draw(b *block, to curve.Transform, outer style) error {
	for i, r := range b.entities {
		if !f.spend(elementPrice + r.price()) {
			return f.exhausted
		}
		if r.number(67) == 1 || r.number(60) == 1 || r.kind == "VERTEX" || r.kind == "SEQEND" {
			continue // in paper space, invisible, or part of the entity before
		}
		from := &source{f.styleOf(r, outer), r.kind, r.line}
		own, err := planeOf(r)
		var curves []curve.Curve
		switch err = cmp.Or(r.check(), err); {
		case err == nil && r.kind == "INSERT":
			if err := f.insert(r, from, own.Then(to)); err != nil {
				return err
			}
		case err == nil:
			curves, err = f.curvesOf(r, b.entities[i+1:])
			f.noteHeights(r, b.entities[i+1:], from, to)
		case !slices.Contains(outlineKinds, r.kind):
			continue
		}
		if err != nil {
			f.unread = append(f.unread, unread{from, err})
		} else if err := f.add(from, own.Then(to), curves...); err != nil {
			return err
		}
	}
	return nil
}

func (f *dxf) insert(r record, from *source, to curve.Transform) error {
	const external = 4
	b := f.blocks[strings.ToUpper(r.tag(2).value)]
	if b == nil || b.flag(external) && len(b.entities) == 0 {
		f.unread = append(f.unread, unread{from, fmt.Errorf("needs the block %.40q, which is not in the file; bind it", f.decode(r.tag(2).value))})
		return nil
	}
	if given := f.givenFor(from.layer); given == ignore || given == "" && f.layers[strings.ToUpper(r.tag(8).value)].flag(frozen) {
		return nil // a frozen layer hides all of a block, even what has a layer of its own
	}
	sized := curve.Moving(b.point(10).Times(-1)).Then(curve.Scaling(cmp.Or(r.number(41), 1), cmp.Or(r.number(42), 1)))
	placed := curve.Turning(r.number(50)).Then(curve.Moving(r.point(10))).Then(to)
	columns, rows := grid(r)
	apart := geometry.Point{X: r.number(44), Y: r.number(45)}
	if !f.spend(b.price() + 100*columns*rows) {
		return f.exhausted
	}
	for row := range rows {
		for column := range columns {
			step := curve.Moving(geometry.Point{X: float64(column) * apart.X, Y: float64(row) * apart.Y})
			if err := f.draw(b, sized.Then(step).Then(placed), from.style); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *dxf) styleOf(r record, outer style) style {
	const byBlock, byLayer = 0, 256
	s, name := outer, cmp.Or(r.tag(8).value, "0")
	if name != "0" {
		s.layer = plainText(f.decode(name))
	} else if outer.layer != "0" {
		name = outer.layer
	}
	layer := f.layers[strings.ToUpper(name)]
	f.spend(layer.price())
	if name != outer.layer || name == "0" {
		s.hidden = layer.flag(frozen) || layer.number(62) < 0 || layer.numberOr(290, 1) == 0
	}
	switch number := r.numberOr(62, byLayer); {
	case number == byLayer && r.tag(420).value == "":
		s.colour, s.ownColour = colourOf(layer), false
	case number != byBlock:
		s.colour, s.ownColour = colourOf(r), true
	}
	lineType := strings.ToUpper(r.tag(6).value)
	if lineType == "" || lineType == "BYLAYER" {
		lineType = strings.ToUpper(layer.tag(6).value)
	}
	if lineType != "BYBLOCK" {
		s.dashed = f.dashed[lineType]
	}
	return s
}

// colourOf returns the colour of an entity or a layer. Number 7 is black on paper.
func colourOf(r record) string {
	if rgb := int(r.numberOr(420, -1)); rgb >= 0 {
		return colourName(uint8(rgb>>16), uint8(rgb>>8), uint8(rgb))
	}
	number := int(math.Abs(r.numberOr(62, 7)))
	if 1 <= number && number <= 7 {
		return []string{"red", "yellow", "green", "cyan", "blue", "magenta", "black"}[number-1]
	}
	return "colour-" + strconv.Itoa(number)
}
