package nesting

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/planner/internal/kit/outline"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
	"github.com/cutplan/cutplan/planner/internal/kit/sheets"
)

// instance is a problem with the poses of its pieces and its defects worked out.
type instance struct {
	*sheets.Job
	forms   []*form        // by piece
	poses   int            // the number of poses of all forms
	usable  []geometry.Box // by supply
	defects [][]entry      // likewise, with the voids of an odd unit
	levels  [][]float64    // likewise: the heights of an odd unit's corners

	// hasCells says that the forms are simple enough for cells, and isFree that a piece may have any angle.
	hasCells, isFree bool

	gap      float64
	meanSize float64
	touch    float64 // the cost of the slightest overlap
	// fuzz is the depth of an overlap that is only rounding. It is a hundredth of what the verifier allows, or less.
	fuzz float64
}

func newInstance(p search.Problem) *instance {
	j := &instance{gap: p.Rules.Gap.Float(), fuzz: math.Inf(1)}
	j.Job = sheets.NewJob(p, func(pc search.Piece) float64 { return pc.Bulk }, func(s job.Stock) float64 { return min(outline.Usable(p.Rules, s).Ring().Area(), outline.Room(s)) })
	leastHole := leastHoles(j.Job)
	type kind struct {
		shape     string
		leastHole float64
	}
	known, firsts := map[kind]*form{}, []int{}
	for i, pc := range p.Pieces {
		key := kind{outline.Key(*pc.Item), leastHole[i]}
		if known[key] == nil {
			known[key], firsts = newForm(*pc.Item, leastHole[i]), append(firsts, i)
			j.fuzz = min(j.fuzz, 1e-8*j.Parts[i].Area/known[key].outline.Perimeter())
		}
		known[key].pieces = append(known[key].pieces, int32(i))
		j.forms, j.meanSize = append(j.forms, known[key]), j.meanSize+known[key].size/float64(len(p.Pieces))
	}
	corners := 0
	for _, f := range j.forms {
		corners, j.isFree = corners+f.corners(), j.isFree || f.isFree
	}
	sizePower := fieldSizePower
	if j.hasCells = corners <= cellCorners*len(j.forms); j.hasCells {
		sizePower = cellSizePower
	}
	for _, r := range j.Supplies {
		j.usable, j.defects = append(j.usable, outline.Usable(p.Rules, r.Pool[0])), append(j.defects, slices.Concat(j.addDefects(r.Pool[0]), j.addVoids(r.Pool[0])))
		j.levels = append(j.levels, levelsOf(r.Pool[0]))
	}
	for _, i := range firsts {
		j.forms[i].prepare(j.hasCells, j.gap, min(max(maxGridCells/len(firsts), leastGrid), largestGrid))
		j.forms[i].importance = math.Pow(j.forms[i].size/j.meanSize, sizePower)
		j.addPoses(j.forms[i], *p.Pieces[i].Item, min(max(maxPoses/len(firsts), minTurns), maxTurns))
	}
	j.touch = touchCost * j.meanSize
	return j
}

func (j *instance) addDefects(unit job.Stock) (entries []entry) {
	for _, d := range unit.Defects {
		f, box := newForm(job.Item{Width: d.Width, Height: d.Height}, 0), outline.BoxOf(d)
		f.defect = true
		f.prepare(j.hasCells, 0, defectGrid)
		entries = append(entries, entry{box: box, at: box.Lo, pose: j.poseOf(f, outline.Turn{}), piece: int32(len(j.Parts))})
	}
	return entries
}

// addPoses gives a form its distinct poses. A form that may have any angle gets only the first most of them.
func (j *instance) addPoses(f *form, item job.Item, most int) {
	for _, turn := range f.turnsOf(item) {
		if f.isFree && len(f.poses) == most {
			break
		}
		if p := f.pose(turn); !slices.ContainsFunc(f.poses, func(other *pose) bool { return other.turn == turn || f.looksLike(p, other) }) {
			j.add(p)
		}
	}
	// A long piece may fit only askew.
	for supply, u := range j.usable {
		if !slices.ContainsFunc(f.poses, func(p *pose) bool { _, ok := j.scope(p, bin{supply, u.Hi.X}); return ok }) {
			if turn, ok := outline.Within(item, u); ok {
				j.poseOf(f, turn)
			}
		}
	}
}

func (j *instance) add(p *pose) *pose {
	p.number, p.form.poses = uint64(j.poses), append(p.form.poses, p)
	j.poses++
	return p
}

// poseOf returns a form's pose with a turn, which it adds if it must.
func (j *instance) poseOf(f *form, turn outline.Turn) *pose {
	if i := slices.IndexFunc(f.poses, func(p *pose) bool { return p.turn == turn }); i >= 0 {
		return f.poses[i]
	}
	return j.add(f.pose(turn))
}

// scope returns the places at which a pose is within a bin, if there are any.
func (j *instance) scope(p *pose, b bin) (geometry.Box, bool) {
	u, size := &j.usable[b.supply], p.size
	hi, slack := geometry.Point{X: b.end - size.X, Y: u.Hi.Y - size.Y}, outline.Slack(*u)
	ok := hi.X >= u.Lo.X-slack && hi.Y >= u.Lo.Y-slack
	return geometry.Box{Lo: u.Lo, Hi: geometry.Point{X: max(hi.X, u.Lo.X), Y: max(hi.Y, u.Lo.Y)}}, ok
}

func (j *instance) isRoll(supply int) bool { return j.Supplies[supply].Pool[0].IsRoll() }

func (j *instance) hasRolls() bool { return slices.ContainsFunc(j.ByRate(), j.isRoll) }

// mayHold reports whether a supply has the material and the area for a piece.
func (j *instance) mayHold(supply int, piece int32) bool {
	return j.Supplies[supply].Material == j.Parts[piece].Material && j.Supplies[supply].Area >= j.Parts[piece].Area*(1-1e-6)
}

// byPreference returns the supplies in the order in which they are opened: rolls from the widest, and then sheets by their rate.
func (j *instance) byPreference() []int {
	order := j.ByRate()
	slices.SortStableFunc(order, func(a, b int) int {
		height := func(supply int) float64 {
			if !j.isRoll(supply) {
				return 0
			}
			return j.usable[supply].Size().Y
		}
		return cmp.Compare(height(b), height(a))
	})
	return order
}
