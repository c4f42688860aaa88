package strips

import "slices"

// shape is the size of a lot's pieces, lying one way. Its id is twice the lot's index, plus one for the second way.
type shape struct{ w, h, id int32 }

// use is so many pieces of one shape.
type use struct{ id, count int32 }

func (u use) lot() int32 { return u.id >> 1 }

// row is pieces side by side, the highest first. No lot is in it twice, and spare uses have a count of 0.
type row struct {
	w, h  int32
	value float32
	uses  [sizesInRow]use
}

// stock holds the number of pieces that are left of each lot.
type stock []int32

// has reports whether a row's pieces are left. It is the hottest test of a pass, so it has no branches.
func (left stock) has(r *row) bool {
	a, b, c := r.uses[0], r.uses[1], r.uses[2]
	return (left[a.lot()]-a.count)|(left[b.lot()]-b.count)|(left[c.lot()]-c.count) >= 0
}

// take takes a row's pieces so many times, or with -1, puts them back.
func (left stock) take(r *row, times int32) {
	for _, u := range &r.uses {
		left[u.lot()] -= times * u.count
	}
}

// listRows lists rows of the pieces that are left: each piece alone, and with a sample of its possible partners.
func (s *Search) listRows(t *table, rows []row) []row {
	shapes := slices.DeleteFunc(slices.Clone(t.shapes), func(l shape) bool { return s.left[l.id>>1] == 0 })
	quota, lower := max(partners, leastRows/max(len(shapes), 1)), 0
	if s.job.TrimCut || s.job.Stages > 3 {
		lower = lowerPartners
	}
	level := 0 // the end of the shapes that are as high as the ith
	for i, l := range shapes {
		for level < len(shapes) && shapes[level].h >= l.h {
			level++
		}
		rows = s.extend(rows, row{h: l.h}, 0, shapes[i:min(level+lower, len(shapes))], t.widest, quota)
	}
	s.effort += 4 * int64(len(rows))
	return rows
}

// extend appends the rows that add pieces of the first shape to r, as its nth use, and then up to quota of the other shapes.
func (s *Search) extend(rows []row, r row, n int, shapes []shape, widest int32, quota int) []row {
	own, others := shapes[0], shapes[1:]
	for count := int32(1); count <= s.left[own.id>>1] && r.w+own.w <= widest; count, quota = count+1, quota/2 {
		r.w, r.value, r.uses[n] = r.w+own.w, r.value+s.prices[own.id>>1], use{own.id, count}
		if rows = append(rows, r); s.job.Stages == 2 {
			break // the one cut that is left trims the piece
		}
		tries := min(len(others), quota)
		if n+1 == sizesInRow || tries == 0 {
			continue
		}
		for i, offset := 0, s.random.IntN(len(others)); i < tries; i++ {
			rest := others[(i*len(others)+offset)/tries:]
			if lot := rest[0].id >> 1; lot != own.id>>1 && lot != r.uses[0].lot() && s.leaves(r.h-rest[0].h) {
				rows = s.extend(rows, r, n+1, rest, widest, max(quota/tries/2, 1))
			}
		}
	}
	return rows
}

// leaves reports whether a rest of this length is valid waste.
func (s *Search) leaves(rest int32) bool { return rest >= 0 && s.job.Leaves(int64(rest)) }
