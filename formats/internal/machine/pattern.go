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
	// places holds the trolley of each piece that has one.
	places map[domain.PieceID]string
}

// part is a node of the tree of cuts. Its size is measured across the cut that frees it.
type part struct {
	domain.Rect
	depth int
	size  domain.Length
	piece *domain.Item // set if the part is a piece; it has the piece's id
	// isRemnant is set only for a part that is cut no further. isLast marks the last listed child of each parent.
	isRemnant, isLast bool
}

// patterns returns the pattern of each layout that is not yet cut, for a format that holds cuts down to the depth deepest.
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
	tree, err := treeOf(p.unit, p.rules, l.Cuts)
	if err != nil {
		return p, err
	}
	p.upright = tree.Upright
	wanted := map[domain.Rect]*domain.Item{} // nil for a remnant
	for _, r := range l.Remnants {
		wanted[r] = nil
	}
	for _, placed := range l.Placements {
		item, _ := index.Piece(placed.Piece)
		if !hasSize(placed.Rect, item) {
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

// treeOf returns a layout's tree of cuts. A unit with no cuts gets one part of its whole size, since the formats list only parts.
func treeOf(unit domain.Stock, rules domain.Rules, cuts []domain.Cut) (cuttree.Tree, error) {
	tree, err := cuttree.Build(unit, rules, cuts)
	if err == nil && tree.Root.IsLeaf() {
		tree.Root.Children = []*cuttree.Part{{Rect: tree.Root.Rect, Stage: 1}}
	}
	return tree, err
}

// hasSize reports whether a rectangle has an item's size to cut, turned or not as the item allows.
func hasSize(r domain.Rect, item domain.Item) bool {
	width, height := item.CutSize()
	if r.Width == width && r.Height == height {
		return true
	}
	return item.MayTurn() && r.Width == height && r.Height == width
}

// add lists the children of a part, less the waste at its far end. It reports whether they hold any piece or remnant.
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

// orderOf splits the id of a line's item or piece into the order's id and the rest.
func orderOf(job domain.Job, id domain.PieceID) (order, own string) {
	if order, own, ok := strings.Cut(string(id), ":"); ok && job.Line != "" {
		return order, own
	}
	return "", string(id)
}

// dateOf formats the day of a job's plan by a layout of package time. It returns "" if the job has no day.
func dateOf(job domain.Job, layout string) string {
	day, err := time.Parse(time.DateOnly, string(job.Today))
	if err != nil {
		return ""
	}
	return day.Format(layout)
}
