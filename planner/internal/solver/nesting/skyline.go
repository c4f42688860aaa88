package nesting

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/view/contour"
)

// appraiser quickly estimates what an odd remnant is worth. It sees a sheet as rows, each of which is spent up to some x.
// A bay between longer rows counts for less the narrower it is, since few pieces will go into it.
type appraiser struct {
	pitch       float64
	least       float64        // the shorter side of min_remnant
	sheets      [][2][]float64 // by supply: where each row begins and ends
	silhouettes map[*pose][]float64
	wide, bays  []float64
}

func (j *instance) newAppraiser() *appraiser {
	a := &appraiser{least: min(j.Rules.MinRemnant[0], j.Rules.MinRemnant[1]).Float(), silhouettes: map[*pose][]float64{}}
	for _, r := range j.Supplies {
		a.pitch = max(a.pitch, a.least/rowsPerRemnant, r.Pool[0].Height.Float()/mostRows)
	}
	for _, r := range j.Supplies {
		ring := contour.OfStock(r.Pool[0])[0]
		begins := a.silhouette(ring.Posed(nil, geometry.Pose{Turn: geometry.Point{X: 1}, Mirrored: true}))
		for i := range begins {
			begins[i] *= -1
		}
		a.sheets = append(a.sheets, [2][]float64{begins, a.silhouette(ring)})
	}
	return a
}

// silhouette returns how far along x a ring goes in each row.
func (a *appraiser) silhouette(ring geometry.Ring) []float64 {
	rows := slices.Repeat([]float64{-math.MaxFloat32}, int(ring.Bounds().Hi.Y/a.pitch+0.5))
	for p, q := range ring.Edges {
		for row := max(int(min(p.Y, q.Y)/a.pitch+0.5), 0); row < min(int(max(p.Y, q.Y)/a.pitch+0.5), len(rows)); row++ {
			rows[row] = max(rows[row], p.X+((float64(row)+0.5)*a.pitch-p.Y)/(q.Y-p.Y)*(q.X-p.X))
		}
	}
	return rows
}

// spend moves the ends of the spent rows past a spot.
func (a *appraiser) spend(spent []float64, s spot) {
	own, known := a.silhouettes[s.pose]
	if !known {
		own = a.silhouette(s.pose.form.outline.Posed(nil, s.pose.turn.Pose(s.pose.frame.Origin)))
		a.silhouettes[s.pose] = own
	}
	rows := spent[min(int(s.at.Y/a.pitch+0.5), len(spent)):]
	for i := range min(len(own), len(rows)) {
		rows[i] = max(rows[i], s.at.X+own[i])
	}
}

// worth returns the area that is left, less what is of little use.
func (a *appraiser) worth(supply int, spent []float64) float64 {
	ends, area := a.sheets[supply][1], 0.0
	a.wide = append(a.wide[:0], spent...)
	for width := 1; width <= 1<<baySizes/2 && width < len(a.wide); width *= 2 {
		// wide[i] becomes the longest of the 2 * width rows from i, and bays[i] the least of those that hold row i.
		for i := range len(a.wide) - width {
			a.wide[i] = -lesser(-a.wide[i], -a.wide[i+width])
		}
		a.wide = a.wide[:len(a.wide)-width]
		a.bays = append(a.bays[:0], a.wide...)
		for step := 1; step <= width; step *= 2 {
			a.bays = append(a.bays, a.bays[max(len(a.bays)-step, 0):]...)
			for i := len(a.bays) - 1; i >= step; i-- {
				a.bays[i] = lesser(a.bays[i], a.bays[i-step])
			}
		}
		for i := range min(len(ends), len(a.bays)) {
			area -= lesser(a.bays[i]-ends[i]+edgeLoss*a.least, 0) * a.pitch / baySizes
		}
	}
	return area * area / (area + smallRemnant*a.least*a.least)
}
