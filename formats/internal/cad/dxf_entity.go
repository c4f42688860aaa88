package cad

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// outlineKinds are the entities that could be part of an outline, so that leaving such an entity out could spoil a piece.
var outlineKinds = strings.Fields("LINE ARC CIRCLE ELLIPSE SPLINE LWPOLYLINE POLYLINE INSERT")

// planeOf returns the transform from an entity's own coordinates. A mirrored entity is often saved as seen from behind.
func planeOf(r record) (curve.Transform, error) {
	const polyline3D = 8
	switch isAbsolute := slices.Contains([]string{"LINE", "SPLINE", "ELLIPSE", "MTEXT"}, r.kind) || r.kind == "POLYLINE" && r.flag(polyline3D); {
	case isAbsolute && r.kind != "ELLIPSE":
	case math.Hypot(r.number(210), r.number(220)) > 1e-3*math.Abs(r.number(230)):
		return curve.Transform{}, errTilted
	case r.number(230) < 0 && !isAbsolute:
		return curve.Scaling(-1, 1), nil
	}
	return curve.Scaling(1, 1), nil
}

// curvesOf reads an entity. The vertices of a POLYLINE are among the records that follow it.
func (f *dxf) curvesOf(r record, following []record) (curves []curve.Curve, err error) {
	var c curve.Curve
	switch r.kind {
	case "LINE":
		c = curve.Line(r.point(10), r.point(11))
	case "CIRCLE", "ARC":
		radius := geometry.Point{X: math.Abs(r.number(40))}
		c = curve.Ellipse(r.point(10), radius, radius.Left(), math.Mod(r.number(50), 360), sweepOf(r.number(50), r.number(51)))
	case "ELLIPSE":
		from, to := r.number(41)*180/math.Pi, r.number(42)*180/math.Pi
		minor := r.point(11).Left().Times(math.Copysign(r.number(40), r.numberOr(230, 1)))
		c = curve.Ellipse(r.point(10), r.point(11), minor, math.Mod(from, 360), sweepOf(from, to))
	case "SPLINE":
		c = splineOf(r)
		f.spend(3000 * len(r.numbers(11))) // for each fit point
	case "LWPOLYLINE":
		c = lightPolylineOf(r)
	case "POLYLINE":
		c, err = polylineOf(r, following)
	case "TEXT", "ATTRIB", "MTEXT":
		c = f.textOf(r)
	case "REGION", "MLINE", "3DSOLID", "BODY", "MESH":
		err = errors.New("cannot be read; explode it, or draw its outline")
	default:
		f.skip(r.kind)
	}
	isDot := c.Kind == curve.Polyline && len(c.Points) < 2 || c.Kind == curve.Arc && c.Points[0] == c.Points[1]
	if c.Kind == "" || c.Kind == curve.Text && c.Text == "" || isDot {
		return nil, err
	}
	return []curve.Curve{c}, err
}

// sweepOf returns the degrees from one angle counter-clockwise to another. Equal angles make a whole turn.
func sweepOf(from, to float64) float64 {
	sweep := math.Mod(math.Mod(to-from, 360)+360, 360)
	if isWhole := sweep == 0 || sweep > 360-1e-3 || sweep < 1e-3 && math.Abs(to-from) > 180; isWhole {
		return 360
	}
	return sweep
}

func lightPolylineOf(r record) curve.Curve {
	c := curve.Curve{Kind: curve.Polyline, Closed: r.flag(1)}
	for _, t := range r.tags {
		switch last := len(c.Points) - 1; {
		case t.code == 10:
			c.Points, c.Bulges = append(c.Points, geometry.Point{X: t.number()}), append(c.Bulges, 0)
		case t.code == 20 && last >= 0:
			c.Points[last].Y = t.number()
		case t.code == 42 && last >= 0:
			c.Bulges[last] = t.number()
		}
	}
	return c
}

func polylineOf(r record, following []record) (c curve.Curve, err error) {
	const mesh, splineFrame = 16 | 64, 16
	if r.flag(mesh) {
		return c, errors.New("is a mesh; draw its outline instead")
	}
	c = curve.Curve{Kind: curve.Polyline, Closed: r.flag(1)}
	for i := 0; i < len(following) && following[i].kind == "VERTEX" && err == nil; i++ {
		if v := following[i]; !v.flag(splineFrame) {
			c.Points, c.Bulges, err = append(c.Points, v.point(10)), append(c.Bulges, v.number(42)), v.check()
		}
	}
	return c, err
}

// splineOf takes the control points if there are any, and otherwise passes through the fit points.
func splineOf(r record) curve.Curve {
	c := curve.Curve{Kind: curve.Spline, Degree: int(r.numberOr(71, 3)), Points: r.points(10), Knots: r.numbers(40), Weights: r.numbers(41)}
	if fit := slices.Compact(r.points(11)); len(c.Points) == 0 && len(fit) > 1 {
		if r.flag(1) && fit[0] == fit[len(fit)-1] {
			fit = fit[:len(fit)-1]
		}
		return curve.Through(fit, r.flag(1), r.point(12), r.point(13))
	}
	if !slices.ContainsFunc(c.Weights, func(w float64) bool { return w != 1 }) {
		c.Weights = nil
	}
	if n := len(c.Points); c.Knots == nil && 0 < c.Degree && c.Degree < n {
		for i := range n + c.Degree + 1 {
			c.Knots = append(c.Knots, float64(min(max(i, c.Degree), n)))
		}
	}
	return c
}

var (
	formatting = regexp.MustCompile(`\\[ACFHQTWcfp][^;]*;|\\[KLOklo]|[{}]`)
	symbols    = strings.NewReplacer("%%c", "Ø", "%%C", "Ø", "%%d", "°", "%%D", "°", "%%p", "±", "%%P", "±", "%%u", "", "%%U", "")
)

// alignmentOf reports whether a text is placed by its second point, and where that point is, as a share of the text's width.
func alignmentOf(r record) (share float64, isAligned bool) {
	const left, centre, right, middle = 0, 1, 2, 4
	switch r.number(72) {
	case left:
		return 0, r.kind == "TEXT" && r.number(73) != 0
	case centre, middle:
		return 0.5, true
	case right:
		return 1, true
	}
	return 0, false
}

func (f *dxf) textOf(r record) curve.Curve {
	const invisible = 1
	if r.kind == "ATTRIB" && r.flag(invisible) {
		return curve.Curve{}
	}
	text, at, along := f.decode(r.tag(1).value), r.point(10), geometry.Direction(r.number(50))
	var across, up float64 // the given point, as shares of the text's width and height
	if r.kind == "MTEXT" && f.spend(regexpPrice*(len(text)+len(r.tag(3).value))) {
		text = strings.ReplaceAll(formatting.ReplaceAllString(f.decode(r.tag(3).value)+text, ""), `\P`, " ")
		attached := int(max(r.number(71), 1)) - 1
		if across, up = float64(attached%3)/2, 1-float64(attached/3)/2; r.point(11).Len() > 0 {
			along = r.point(11).Unit()
		}
	} else if share, isAligned := alignmentOf(r); isAligned {
		at, across, up = r.point(11), share, max(r.number(73)-1, 0)/2
	}
	text = plainText(symbols.Replace(text))
	along = along.Times(cmp.Or(r.number(40), 1e-3))
	return textAt(text, at, along, along.Left(), across, up)
}
