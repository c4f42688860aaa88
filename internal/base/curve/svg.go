package curve

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// PathData returns curves as the "d" of an SVG path. A curve that begins where the one before ends continues the same subpath. SVG has no
// rational splines, nor any above the third degree: such splines become lines that stray by a tolerance at most.
func PathData(curves []Curve, tolerance float64) string {
	var d pen
	for _, c := range curves {
		if first, _ := c.Ends(); !d.down || c.IsClosed() || first.Sub(d.at).Len() > tolerance {
			d.to("M", first)
			d.start, d.down = first, true
		}
		for _, edge := range c.Edges() {
			d.draw(edge.Unbulged(), tolerance)
		}
		if d.at.Sub(d.start).Len() <= tolerance {
			d.WriteString("Z")
			d.down = false
		}
	}
	return d.String()
}

type pen struct {
	strings.Builder
	start, at geometry.Point
	down      bool
}

func (d *pen) to(command string, points ...geometry.Point) {
	for _, p := range points {
		fmt.Fprintf(d, "%s%s,%s", command, Decimal(p.X), Decimal(p.Y))
		d.at, command = p, " "
	}
}

func (d *pen) draw(c Curve, tolerance float64) {
	switch c.Kind {
	case Arc:
		// The ends of a half circle or more tell its centre poorly.
		axes, way, parts := c.Axes(), 1, math.Ceil(c.Sweep/120)
		if axes.Clockwise {
			way = 0
		}
		radius := axes.Major.Len()
		command := fmt.Sprintf("A%s,%s %s 0 %d ", Decimal(radius), Decimal(radius*axes.Ratio), Decimal(axes.Major.Degrees()), way)
		for k := 1.0; k <= parts; k++ {
			d.to(command, c.At(c.From+c.Sweep*k/parts))
		}
	case Spline:
		spans, ok := c.bezierPoints()
		for _, points := range spans {
			d.to(" LQC"[c.Degree:c.Degree+1], points[1:]...)
		}
		if !ok {
			d.to("L", (&Flattener{tolerance, 1000 * len(c.Points)}).Along(c)[1:]...)
		}
	default:
		d.to("L", c.Points[1])
	}
}

// Decimal writes a number to nine decimals at most, with no exponent.
func Decimal(x float64) string {
	text := strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', 9, 64), "0"), ".")
	if text == "-0" {
		return "0"
	}
	return text
}
