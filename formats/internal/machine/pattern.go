package machine

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/view/cuttree"
)

// pattern is a layout as saws and glass tables take it: the size of each part, parents first.
type pattern struct {
	unit  domain.Stock
	rules domain.Rules
	// upright says that the parts of depth 1 are measured along x.
	upright bool
	parts   []part
	// places holds the trolleys of the pieces that have one.
	places map[domain.PieceID]string
}

// part is measured across the cut that frees it.
type part struct {
	domain.Rect
	depth int
	size  domain.Length
	piece *domain.Item // if it is one, with the piece's id
	// isRemnant is set only for one that is cut no further, and isLast for the last of its parent that is listed.
	isRemnant, isLast bool
}

// patterns returns those of the layouts that are not yet cut, for a format that holds so many depths.
func patterns(format string, job domain.Job, plan domain.Plan, deepest int) (list []pattern, err error) {
	if job.Process != domain.Guillotine {
		return nil, domain.Errorf(domain.Invalid, "%s holds only guillotine cuts, and this plan is for %s; use DXF", format, job.Process)
	}
	index := job.Index()
	for _, l := range plan.Layouts {
		if l.State == domain.StatusCut {
			continue
		}
		p, err := patternOf(job, index, l)
		if err != nil {
			return nil, domain.Errorf(domain.Conflict, "the layout of %s cannot be written until it is repaired: %v", l.Stock, err)
		}
		if slices.ContainsFunc(p.parts, func(p part) bool { return p.depth > deepest }) {
			return nil, domain.Errorf(domain.Invalid, "%s holds %d stages of cuts, and the layout of %s has more; set the rule stages", format, deepest, l.Stock)
		}
		list = append(list, p)
	}
	return list, nil
}

func patternOf(job domain.Job, index domain.Index, l domain.Layout) (p pattern, err error) {
	p.unit, _ = index.Unit(l.Stock)
	p.rules, p.places = *cmp.Or(p.unit.Rules, &job.Rules), map[domain.PieceID]string{}
	tree, err := cuttree.Build(p.unit, p.rules, l.Cuts)
	if err != nil {
		return p, err
	}
	if p.upright = tree.Upright; tree.Root.IsLeaf() {
		tree.Root.Children = []*cuttree.Part{{Rect: tree.Root.Rect, Stage: 1}}
	}
	wanted := map[domain.Rect]*domain.Item{} // nil for a remnant
	for _, r := range l.Remnants {
		wanted[r] = nil
	}
	for _, placed := range l.Placements {
		item, _ := index.Piece(placed.Piece)
		if width, height := item.CutSize(); (placed.Width != width || placed.Height != height) && (placed.Width != height || placed.Height != width || !item.MayTurn()) {
			return p, fmt.Errorf("%s has changed", placed.Piece)
		}
		if wanted[placed.Rect] = &item; placed.Place > 0 {
			p.places[item.ID] = fmt.Sprint(placed.Place)
		}
	}
	if p.add(tree.Root, wanted); len(slices.DeleteFunc(slices.Clone(p.parts), func(p part) bool { return p.piece == nil })) != len(l.Placements) {
		return p, errors.New("its cuts do not free its pieces")
	}
	return p, nil
}

// add lists the children of a part, less the waste at its far end, and reports whether any is wanted.
func (p *pattern) add(parent *cuttree.Part, wanted map[domain.Rect]*domain.Item) bool {
	span := func(r domain.Rect) (from, size domain.Length) {
		if p.upright == (parent.Stage%2 == 0) {
			return r.X, r.Width
		}
		return r.Y, r.Height
	}
	kept, last := len(p.parts), -1
	at, _ := span(parent.Rect)
	for _, child := range parent.Children {
		from, size := span(child.Rect)
		for ; at < from && p.rules.Kerf > 0; at += p.rules.Kerf { // this much is taken by the blade alone
			p.parts = append(p.parts, part{depth: child.Stage})
		}
		own := len(p.parts)
		piece, isWanted := wanted[child.Rect]
		p.parts, at = append(p.parts, part{Rect: child.Rect, depth: child.Stage, size: size}), from+size+p.rules.Kerf
		if child.IsLeaf() {
			p.parts[own].piece, p.parts[own].isRemnant = piece, isWanted && piece == nil
		} else {
			isWanted = p.add(child, wanted)
		}
		if isWanted {
			kept, last = len(p.parts), own
		}
	}
	if p.parts = p.parts[:kept]; last >= 0 {
		p.parts[last].isLast = true
	}
	return last >= 0
}

// ruler writes lengths in a unit that machines know: inches if the job has them, and otherwise mm.
type ruler struct{ from, to string }

func rulerOf(format, unit string) (ruler, error) {
	switch from := table.Unit(cmp.Or(unit, "mm")); from {
	case "":
		return ruler{}, domain.Errorf(domain.Invalid, "%s holds mm or inches, and %.40q cannot be turned into those", format, unit)
	case "in", "ft":
		return ruler{from, "in"}, nil
	default:
		return ruler{from, "mm"}, nil
	}
}

func (r ruler) measure(l domain.Length) float64 {
	scale, _ := table.Scale(r.from, r.to)
	return math.Round(l.Float()*scale*1e6) / 1e6
}

func (r ruler) of(l domain.Length) string { return curve.Decimal(r.measure(l)) }

// orderOf parts the id of a line's item or piece into that of its order and its own.
func orderOf(job domain.Job, id domain.PieceID) (order, own string) {
	if order, own, ok := strings.Cut(string(id), ":"); ok && job.Line != "" {
		return order, own
	}
	return "", string(id)
}

// dateOf returns the day of a job's plan in a layout of package time, or nothing if it has none.
func dateOf(job domain.Job, layout string) string {
	day, err := time.Parse(time.DateOnly, string(job.Today))
	if err != nil {
		return ""
	}
	return day.Format(layout)
}
