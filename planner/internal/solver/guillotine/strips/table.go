package strips

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// table holds the rows and the strips for one frame of the sheet, by cells of width.
type table struct {
	frame          *model.Frame
	length, height int32
	widest         int32   // of a strip
	shift          int     // from a width to its cell
	shapes         []shape // the highest first

	rows   []row
	starts []int32 // by cell: the index of its first row

	// By cell: the best strip when it was last worked out, and the most that several strips might be worth in that width.
	strips    []strip
	estimates []float32
}

// shiftFor returns the shift that divides lengths up to a limit into cells.
func shiftFor(limit int32) int { return max(bits.Len32(uint32(limit))-cellBits, 0) }

func (s *Search) newTable(f *model.Frame) *table {
	t := &table{frame: f, length: int32(f.Size[0]), height: int32(f.Size[1]), widest: int32(min(f.Size[0], s.job.Max[1]))}
	t.shift = shiftFor(t.length)
	for i := range s.lots {
		sizes, n := s.lots[i].Shapes(f)
		for way, size := range sizes[:n] {
			if size[0] <= int64(t.widest) && size[1] <= f.Size[1] {
				t.shapes = append(t.shapes, shape{int32(size[0]), int32(size[1]), int32(2*i + way)})
			}
		}
	}
	slices.SortFunc(t.shapes, func(a, b shape) int { return cmp.Or(cmp.Compare(b.h, a.h), cmp.Compare(b.w, a.w)) })
	cells := t.length>>t.shift + 1
	t.strips, t.estimates, t.starts = make([]strip, cells), make([]float32, cells), make([]int32, cells+2)
	return t
}

// relist makes the tables anew, from the pieces that are left.
func (s *Search) relist() {
	for _, t := range s.tables {
		s.listed = s.listRows(t, s.listed[:0])
		t.file(s.listed)
		for cell := range t.strips {
			s.renew(t, cell)
		}
		s.estimate(t)
	}
}

// file sorts rows into their cells.
func (t *table) file(rows []row) {
	clear(t.starts)
	for i := range rows {
		t.starts[rows[i].w>>t.shift+2]++
	}
	for cell := 1; cell < len(t.starts); cell++ {
		t.starts[cell] += t.starts[cell-1]
	}
	t.rows = slices.Grow(t.rows[:0], len(rows))[:len(rows)]
	for i := range rows {
		next := &t.starts[rows[i].w>>t.shift+1]
		t.rows[*next] = rows[i]
		*next++
	}
}

// renew works out a cell's strip, for the width of its widest row that is still available.
func (s *Search) renew(t *table, cell int) {
	width := int32(0)
	for i := t.starts[cell]; i < t.starts[cell+1]; i++ {
		if r := &t.rows[i]; r.w > width && s.left.has(r) {
			width = r.w
		}
	}
	if t.strips[cell] = (strip{}); width > 0 {
		t.strips[cell] = s.bestStrip(t, width)
	}
}

// estimate solves the knapsack over the table's strips, as if each could be cut any number of times.
func (s *Search) estimate(t *table) {
	var buffer [1 << cellBits]int
	useful := buffer[:0] // the cells whose strip beats all mixes of narrower ones
	for cell := 1; cell < len(t.strips); cell++ {
		best := t.estimates[cell-1]
		for _, c := range useful {
			if value := t.strips[c].value + t.estimates[cell-c]; value > best {
				best = value
			}
		}
		if value := t.strips[cell].value; value > best {
			best, useful = value, append(useful, cell)
		}
		t.estimates[cell] = best
		s.effort += int64(len(useful)) / 4
	}
}
