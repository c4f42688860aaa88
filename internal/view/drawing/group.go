package drawing

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/words"
	"github.com/cutplan/cutplan/internal/view/flow"
)

// Group is layouts of one pattern, which one drawing can show.
type Group struct {
	Layouts []domain.Layout
	Numbers []int // their places in the plan, from 1
}

// Groups gathers layouts that an operator would not tell apart. Where stacks, a rack, limits or dates fix the order of work, it joins only neighbours.
func Groups(job domain.Job, layouts []domain.Layout) (groups []Group) {
	hasStacks := slices.ContainsFunc(job.Items, func(it domain.Item) bool { return it.Stack != "" })
	// Rectangles of one size look alike, so a group may mix their items. With stacks or other shapes, the items must match too.
	byItem := hasStacks || !processOf(job).interchangeable
	inOrder := hasStacks || job.Rules.StockOrder == domain.Fixed || flow.HasLimits(job.Rules) || slices.ContainsFunc(job.Items, func(it domain.Item) bool { return it.Due != "" })
	index, latest := job.Index(), map[string]int{}
	for i, l := range layouts {
		unit, _ := index.Unit(l.Stock)
		key := fmt.Append([]byte(index.Pattern(l)), unit.Defects, unit.Available, l.Remnants, l.Shapes, l.State, l.Pinned)
		for _, p := range l.Placements {
			item, _ := index.Piece(p.Piece)
			if key = fmt.Append(key, p.Place, matchWords(item, "")); byItem || p.Remake {
				key = fmt.Append(key, p.Z, p.Angle, p.Mirrored, p.Remake, strconv.Quote(string(domain.ItemOf(p.Piece))))
			} else if item.Edges != (domain.Edges{}) || !item.MayTurn() {
				key = fmt.Append(key, p.Rect, item.Edges, item.MayTurn())
			}
		}
		g, seen := latest[string(key)]
		if !seen || inOrder && g != len(groups)-1 {
			g, latest[string(key)], groups = len(groups), len(groups), append(groups, Group{})
		}
		groups[g].Layouts, groups[g].Numbers = append(groups[g].Layouts, l), append(groups[g].Numbers, i+1)
	}
	return groups
}

// Runs gathers the layouts that follow one another on interchangeable stock.
func Runs(index domain.Index, layouts []domain.Layout) (runs []Group) {
	var before domain.Stock
	for _, l := range layouts {
		unit, _ := index.Unit(l.Stock)
		if len(runs) == 0 || !areInterchangeable(unit, before) {
			runs = append(runs, Group{})
		}
		runs[len(runs)-1].Layouts, before = append(runs[len(runs)-1].Layouts, l), unit
	}
	return runs
}

// areInterchangeable reports whether whoever fetches two units need not tell them apart.
func areInterchangeable(a, b domain.Stock) bool {
	isAlike := a.Face() == b.Face() && a.Material == b.Material && a.Location == b.Location
	return isAlike && isPlain(a) && isPlain(b)
}

// isPlain is false for a unit that must be found by its name: a remnant, or a unit with an outline or a defect.
func isPlain(s domain.Stock) bool {
	return s.ID != "" && !s.Remnant && !s.IsOdd() && len(s.Defects) == 0
}

// Spans says which layouts these are, as "3–5, 8".
func (g Group) Spans() string {
	var spans []string
	for i := 0; i < len(g.Numbers); i++ {
		from := i
		for i+1 < len(g.Numbers) && g.Numbers[i+1] == g.Numbers[i]+1 {
			i++
		}
		if spans = append(spans, strconv.Itoa(g.Numbers[from])); i > from {
			spans[len(spans)-1] += "–" + strconv.Itoa(g.Numbers[i])
		}
	}
	return strings.Join(spans, ", ")
}

// Stock names the units, or the first and the last of many.
func (g Group) Stock() string {
	const most = 4
	if n := len(g.Layouts); n > most {
		return fmt.Sprintf("%s … %s", g.Layouts[0].Stock, g.Layouts[n-1].Stock)
	}
	var names []string
	for _, l := range g.Layouts {
		names = append(names, string(l.Stock))
	}
	return strings.Join(names, ", ")
}

// Pattern is a group with its drawing.
type Pattern struct {
	Group
	Drawing
	// Items holds, for each place on it, the items whose pieces lie there.
	Items        [][]domain.Item
	WastePercent float64
}

// Patterns draws groups. Where a place holds pieces of several items, its caption names none.
func Patterns(job domain.Job, groups []Group, lang words.Language) []Pattern {
	firsts := make([]domain.Layout, len(groups))
	for i, g := range groups {
		firsts[i] = g.Layouts[0]
	}
	index, patterns := job.Index(), make([]Pattern, len(groups))
	for i, d := range Of(job, firsts, lang) {
		p := Pattern{groups[i], d, make([][]domain.Item, len(d.Pieces)), index.Totals(firsts[i:i+1], 0).WastePercent()}
		for _, l := range p.Layouts {
			for k, placement := range l.Placements {
				id := placement.Piece
				if len(p.Layouts) > 1 {
					id = domain.ItemOf(id)
				}
				if !slices.ContainsFunc(p.Items[k], func(it domain.Item) bool { return it.ID == id }) {
					item, _ := index.Piece(placement.Piece)
					item.ID = id
					p.Items[k] = append(p.Items[k], item)
				}
			}
		}
		p.shareCaptions()
		patterns[i] = p
	}
	return patterns
}

// shareCaptions removes from the captions the names and the slots that are true only of the group's first layout.
func (p *Pattern) shareCaptions() {
	for k := 0; k < len(p.Pieces) && len(p.Layouts) > 1; k++ {
		lines := p.Pieces[k].Caption.Lines
		lines[0] = strings.Replace(lines[0], p.Pieces[k].arrow(true), p.Pieces[k].arrow(false), 1)
		if len(lines) > 1 {
			if names := p.namesAt(k); len(names) > 1 {
				lines[1] = "*"
			} else {
				lines[1] = shortened(names[0])
			}
		}
	}
}

func (p Pattern) namesAt(place int) (names []string) {
	for _, it := range p.Items[place] {
		if name := cmp.Or(it.Label, string(it.ID)); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// NameAt says what lies in a place on the pattern.
func (p Pattern) NameAt(place int) string { return strings.Join(p.namesAt(place), ", ") }

// SpotAt is [Piece.Spot] for a place on the pattern. Of several layouts it gives only the trolley, since their slots differ.
func (p Pattern) SpotAt(place int) string {
	return strings.TrimPrefix(p.Pieces[place].arrow(len(p.Layouts) == 1), arrow)
}

// Machines names the machines on which the group is cut.
func (g Group) Machines() string {
	var names []string
	for _, l := range g.Layouts {
		if !slices.Contains(names, l.Machine) {
			names = append(names, l.Machine)
		}
	}
	return strings.Join(names, ", ")
}

// Books says how many sheets go in each book, as "2 × 4 + 3". It is empty if they are cut one at a time.
func (p Pattern) Books() string {
	n, book := len(p.Layouts), min(p.rules.Book, len(p.Layouts))
	if book < 2 {
		return ""
	}
	text := strings.TrimPrefix(fmt.Sprintf("%d × %d + %d", n/book, book, n%book), "1 × ")
	return strings.TrimSuffix(text, " + 0")
}

// Kind is the drawing's title without the id of its unit.
func (p Pattern) Kind() string { return strings.TrimPrefix(p.Title, string(p.Unit.ID)+", ") }
