package cad

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/internal/geometry"
)

// Drawing is what a DXF file holds that bears on outlines.
type Drawing struct {
	// Unit is the one that its header names, if any.
	Unit string
	// Ignored lists the kinds of entity that were left out.
	Ignored []string

	loops, strands []path
	labels         []label
}

type label struct {
	at   geometry.Point
	text string
}

var (
	units = map[string]string{"1": "in", "2": "ft", "4": "mm", "5": "cm", "6": "m", "14": "dm"}
	// unread could be part of an outline, so to leave one out could spoil a piece.
	unread = map[string]string{
		"SPLINE": "convert it to a polyline", "ELLIPSE": "convert it to a polyline", "INSERT": "explode the block",
		"REGION": "explode it", "MLINE": "explode it", "SOLID": "draw its outline instead",
	}
)

// Parse reads the model space of a drawing, less the layers that are off or frozen.
func Parse(text string) (*Drawing, error) {
	list, err := records(text)
	if err != nil {
		return nil, err
	}
	d, section, hidden := &Drawing{}, "", map[string]bool{}
	for i, r := range list {
		switch {
		case r.kind == "SECTION":
			section = r.tag(2).value
			err = d.readUnit(r)
		case r.kind == "ENDSEC":
			section = ""
		case r.kind == "LAYER":
			hidden[strings.ToUpper(r.tag(2).value)] = r.flag(1) || r.number(62) < 0
		case section == "ENTITIES" && r.number(67) != 1 && !hidden[strings.ToUpper(r.layer())]:
			err = d.add(r, list[i+1:])
		}
		if err != nil {
			return nil, err
		}
	}
	return d, nil
}

func (d *Drawing) readUnit(header record) error {
	i := slices.IndexFunc(header.tags, func(t tag) bool { return t.value == "$INSUNITS" })
	if i < 0 || i+1 == len(header.tags) {
		return nil
	}
	t := header.tags[i+1]
	if d.Unit = units[t.value]; d.Unit == "" && t.value != "0" {
		return fmt.Errorf("line %d: the drawing's unit is not one of mm, cm, dm, m, inches and feet", t.line)
	}
	return nil
}

// add takes in an entity. The vertices of a POLYLINE are among the records that follow it.
func (d *Drawing) add(r record, following []record) (err error) {
	p := path{source: r}
	switch r.kind {
	case "LINE":
		p.vertices = []vertex{{at: r.point(10)}, {at: r.point(11)}}
	case "ARC", "CIRCLE":
		p.vertices, p.closed = arcOf(r)
	case "LWPOLYLINE":
		p.vertices, p.closed = verticesOf(r), r.flag(1)
	case "POLYLINE":
		p.vertices, err = verticesAfter(r, following)
		p.closed = r.flag(1)
	case "TEXT", "MTEXT":
		d.labels = append(d.labels, labelOf(r))
	case "VERTEX", "SEQEND":
	default:
		if advice := unread[r.kind]; advice != "" {
			return fmt.Errorf("%v cannot be read; %s, or switch its layer off", r, advice)
		}
		if kind := fmt.Sprintf("%.20q", r.kind); len(d.Ignored) < 10 && !slices.Contains(d.Ignored, kind) {
			d.Ignored = append(d.Ignored, kind)
		}
		return nil
	}
	if err != nil {
		return err
	}
	// A mirrored entity is often saved as seen from behind.
	if r.number(230) < 0 && r.kind != "LINE" {
		for i, v := range p.vertices {
			p.vertices[i] = vertex{geometry.Point{X: -v.at.X, Y: v.at.Y}, -v.bulge}
		}
	}
	if p.closed {
		d.loops = append(d.loops, p)
	} else if len(p.vertices) > 1 {
		d.strands = append(d.strands, p)
	}
	return r.check()
}

// arcOf returns an arc in two halves, since no bulge stands for a whole circle.
func arcOf(r record) (vertices []vertex, closed bool) {
	from, sweep := r.number(50), math.Mod(math.Mod(r.number(51)-r.number(50), 360)+360, 360)
	if closed = sweep == 0; closed {
		sweep = 360
	}
	for _, share := range []float64{0, 0.5, 1} {
		at := r.point(10).Add(geometry.Direction(from + share*sweep).Times(r.number(40)))
		vertices = append(vertices, vertex{at, math.Tan(sweep * math.Pi / 180 / 8)})
	}
	if closed {
		return vertices[:2], true
	}
	return vertices, false
}

func verticesOf(r record) (vertices []vertex) {
	for _, t := range r.tags {
		switch last := len(vertices) - 1; {
		case t.code == 10:
			vertices = append(vertices, vertex{at: geometry.Point{X: t.number()}})
		case t.code == 20 && last >= 0:
			vertices[last].at.Y = t.number()
		case t.code == 42 && last >= 0:
			vertices[last].bulge = t.number()
		}
	}
	return vertices
}

func verticesAfter(r record, following []record) (vertices []vertex, err error) {
	const mesh, splineFrame = 16 | 64, 16
	if r.flag(mesh) {
		return nil, fmt.Errorf("%v is a mesh; draw its outline instead, or switch its layer off", r)
	}
	for i := 0; i < len(following) && following[i].kind == "VERTEX" && err == nil; i++ {
		if v := following[i]; !v.flag(splineFrame) {
			vertices, err = append(vertices, vertex{v.point(10), v.number(42)}), v.check()
		}
	}
	return vertices, err
}

var (
	escaped    = regexp.MustCompile(`\\U\+[0-9A-Fa-f]{4}`)
	formatting = regexp.MustCompile(`\\[ACFHQTWcfp][^;]*;|\\[KLOklo]|[{}]`)
)

func labelOf(r record) label {
	l := label{r.point(10), escaped.ReplaceAllStringFunc(r.tag(1).value, func(code string) string {
		n, _ := strconv.ParseUint(code[3:], 16, 16)
		return string(rune(n))
	})}
	if r.kind == "MTEXT" {
		l.text = strings.ReplaceAll(formatting.ReplaceAllString(l.text, ""), `\P`, " ")
	} else if r.number(72) != 0 || r.number(73) != 0 { // aligned on its second point
		l.at = r.point(11)
	}
	return l
}
