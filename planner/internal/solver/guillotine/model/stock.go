package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
)

const (
	// At every new sheet the search tries each supply, so their number is bounded.
	maxSupplies = 24
	// Units that differ only in their defects are dealt into this many supplies,
	// which gives the search some choice of their order.
	suppliesForFlawed = 4
)

// Sheet is the stock entry of the problem with the same index.
type Sheet struct {
	Index     int
	Material  int
	Cost      float64
	Area      float64 // before trimming, with no kerf added
	Remnant   bool
	Reserve   bool
	Unlimited bool
	// Frames are the sheet as it lies, and mirrored in its diagonal.
	Frames [2]Frame
}

// Frame is the trimmed sheet, seen so that stage 1 divides axis 0.
type Frame struct {
	Sheet   *Sheet
	Turned  bool // axis 0 is y: the first cuts are horizontal
	Allowed bool // by the rule for the first cut
	Size    [2]int64
	Defects []Defect
}

// Box returns the whole frame.
func (f *Frame) Box() Box { return Box{Hi: f.Size} }

// Other returns the other frame of the sheet.
func (f *Frame) Other() *Frame { return f.Sheet.frame(!f.Turned) }

func (s *Sheet) frame(turned bool) *Frame {
	if turned {
		return &s.Frames[1]
	}
	return &s.Frames[0]
}

// Supply is a queue of sheets, taken from the front: a rack, or any sheets that are alike. Only the last can be unlimited.
type Supply struct {
	Sheets []*Sheet
	// Fixed says that a sheet passed over is spent, and gets an empty layout.
	Fixed bool
}

// At returns the nth sheet of the supply, from 0, or nil if it has run out.
func (r *Supply) At(n int) *Sheet {
	if n < len(r.Sheets) {
		return r.Sheets[n]
	}
	if last := r.Sheets[len(r.Sheets)-1]; last.Unlimited {
		return last
	}
	return nil
}

// Fixed reports whether the sheet must be taken in its turn.
func (j *Job) Fixed(s *Sheet) bool {
	return j.problem.Rules.StockOrder == job.Fixed && !s.Remnant && !s.Reserve
}

func (j *Job) addSheets(materials numbering) {
	j.Sheets = make([]Sheet, len(j.problem.Stock))
	byMaterial := make([][]*Sheet, len(materials))
	for i, stock := range j.problem.Stock {
		material, wanted := materials[stock.Material]
		if !wanted {
			material = -1
		}
		s := &j.Sheets[i]
		*s = Sheet{
			Index: i, Material: material, Cost: stock.Price(), Remnant: stock.Remnant, Reserve: stock.Reserve, Unlimited: stock.Unlimited,
			Area: Area([2]int64{j.scale(stock.Width), j.scale(stock.Height)}),
		}
		s.Frames = [2]Frame{j.frame(s, stock, false), j.frame(s, stock, true)}
		if wanted {
			byMaterial[material] = append(byMaterial[material], s)
		}
	}
	smallest := make([]Smallest, len(materials))
	for _, p := range j.Pieces {
		smallest[p.Material].Add(p.Size)
	}
	for material, sheets := range byMaterial {
		j.addFixedSupply(sheets)
		j.addFreeSupplies(slices.DeleteFunc(sheets, func(s *Sheet) bool { return j.Fixed(s) || !smallest[material].FitIn(s.Frames[0].Size) }))
	}
}

func (j *Job) frame(s *Sheet, stock job.Stock, turned bool) Frame {
	rules, trim := j.problem.Rules, j.problem.Rules.Trim
	pair := func(x, y job.Length, add int64) [2]int64 {
		if turned {
			x, y = y, x
		}
		return [2]int64{j.scale(x) + add, j.scale(y) + add}
	}
	f := Frame{
		Sheet: s, Turned: turned,
		Allowed: turned && rules.FirstCut != job.Vertical || !turned && rules.FirstCut != job.Horizontal,
		Size:    pair(stock.Width-trim.Left-trim.Right, stock.Height-trim.Bottom-trim.Top, j.Kerf),
	}
	for _, r := range stock.Defects {
		r.X, r.Y = r.X-trim.Left, r.Y-trim.Bottom
		d := Defect{Box{pair(r.X, r.Y, j.Kerf), pair(r.Right(), r.Top(), 0)}, pair(r.X, r.Y, 0), pair(r.Right(), r.Top(), j.Kerf)}
		if j.Through {
			d.From, d.Past = d.Hi, d.Hi
		}
		f.Defects = append(f.Defects, d)
	}
	return f
}

// addFixedSupply adds the sheets of one material that must be taken in turn. It stops
// at an unlimited sheet, and before a sheet that is too small to be passed over.
func (j *Job) addFixedSupply(sheets []*Sheet) {
	supply := Supply{Fixed: true}
	for _, s := range sheets {
		if !j.Fixed(s) {
			continue
		}
		if size := s.Frames[0].Size; min(size[0], size[1]) < max(j.Gap, j.Kerf) {
			break // not even an empty layout is valid
		}
		if supply.Sheets = append(supply.Sheets, s); s.Unlimited {
			break
		}
	}
	if len(supply.Sheets) > 0 {
		j.Supplies = append(j.Supplies, supply)
	}
}

// addFreeSupplies queues like sheets of one material together.
func (j *Job) addFreeSupplies(sheets []*Sheet) {
	type kind struct {
		size            [2]int64
		cost            float64
		remnant, flawed bool
		turn            int
	}
	slices.SortStableFunc(sheets, func(a, b *Sheet) int {
		return cmp.Or(cmp.Compare(a.Cost/a.Area, b.Cost/b.Area), len(a.Frames[0].Defects)-len(b.Frames[0].Defects))
	})
	var limited, unlimited []Supply
	supplyOf, flawed := map[kind]int{}, 0
	for _, s := range sheets {
		if s.Unlimited {
			unlimited = append(unlimited, Supply{Sheets: []*Sheet{s}})
			continue
		}
		k := kind{size: s.Frames[0].Size, cost: s.Cost, remnant: s.Remnant}
		if len(s.Frames[0].Defects) > 0 {
			k.flawed, k.turn = true, flawed%suppliesForFlawed
			flawed++
		}
		if _, ok := supplyOf[k]; !ok {
			supplyOf[k] = len(supplyOf) % maxSupplies
		}
		if supplyOf[k] == len(limited) {
			limited = append(limited, Supply{})
		}
		limited[supplyOf[k]].Sheets = append(limited[supplyOf[k]].Sheets, s)
	}
	j.Supplies = slices.Concat(j.Supplies, limited, unlimited)
}

func (j *Job) surveySupplies() {
	j.Uniform, j.Cheapest = true, math.Inf(1)
	for _, supply := range j.Supplies {
		for _, s := range supply.Sheets {
			first := j.Supplies[0].Sheets[0]
			j.Uniform = j.Uniform && s.Cost == first.Cost && s.Frames[0].Size == first.Frames[0].Size
			j.Cheapest = min(j.Cheapest, s.Cost)
			if j.StockArea += Area(s.Frames[0].Size); s.Unlimited {
				j.StockArea = math.Inf(1)
			}
		}
	}
}

// Alike reports whether a pattern for one sheet suits the other as well.
func (s *Sheet) Alike(other *Sheet) bool {
	a, b := &s.Frames[0], &other.Frames[0]
	return s.Material == other.Material && a.Size == b.Size && slices.Equal(a.Defects, b.Defects)
}

// Likeness is equal for sheets of one material that can stand in for each other in every way.
type Likeness struct {
	size             [2]int64
	cost             float64
	remnant, reserve bool
	flawed           *Sheet
}

// Likeness returns the sheet's likeness. A sheet with defects is like no other.
func (s *Sheet) Likeness() Likeness {
	l := Likeness{size: s.Frames[0].Size, cost: s.Cost, remnant: s.Remnant, reserve: s.Reserve}
	if len(s.Frames[0].Defects) > 0 {
		l.flawed = s
	}
	return l
}
