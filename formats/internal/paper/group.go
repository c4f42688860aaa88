package paper

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/drawing"
)

// group is equal layouts, which one page can show.
type group struct {
	drawing.Drawing                  // the first of them
	numbers         []int            // their places in the plan, from 1
	units           []domain.StockID // beside numbers
}

// groupsOf gathers equal layouts. Where stacks or a rack fix the order of work, it joins only neighbours.
func groupsOf(job domain.Job, drawings []drawing.Drawing) []group {
	ordered := job.Rules.StockOrder == domain.Fixed || slices.ContainsFunc(job.Items, func(it domain.Item) bool { return it.Stack != "" })
	var groups []group
	latest := map[string]int{}
	for i, d := range drawings {
		key := sameness(d)
		g, seen := latest[key]
		if !seen || ordered && g != len(groups)-1 {
			g, latest[key], groups = len(groups), len(groups), append(groups, group{Drawing: d})
		}
		groups[g].numbers, groups[g].units = append(groups[g].numbers, i+1), append(groups[g].units, d.Unit.ID)
	}
	return groups
}

// sameness is equal for layouts that an operator would not tell apart.
func sameness(d drawing.Drawing) string {
	var key strings.Builder
	fmt.Fprintf(&key, "%q %v %v %v %s", strings.TrimPrefix(d.Title, string(d.Unit.ID)), d.Unit.Defects, d.Layout.Cuts, d.Layout.Remnants, d.Layout.State)
	for _, p := range d.Pieces {
		fmt.Fprintf(&key, " %v %v %v %v %q %t", p.Rect, p.Z, p.Angle, p.Mirrored, domain.ItemOf(p.Piece), p.Remake)
	}
	return key.String()
}

// name says which layouts these are, as "Layouts 3–5, 8".
func (g group) name() string {
	if len(g.numbers) == 1 {
		return fmt.Sprintf("Layout %d", g.numbers[0])
	}
	return "Layouts " + g.spans()
}

func (g group) spans() string {
	var spans []string
	for i := 0; i < len(g.numbers); i++ {
		from := i
		for i+1 < len(g.numbers) && g.numbers[i+1] == g.numbers[i]+1 {
			i++
		}
		if spans = append(spans, fmt.Sprint(g.numbers[from])); i > from {
			spans[len(spans)-1] += fmt.Sprintf("–%d", g.numbers[i])
		}
	}
	return strings.Join(spans, ", ")
}

func (g group) stock() string {
	names := make([]string, len(g.units))
	for i, id := range g.units {
		names[i] = string(id)
	}
	return strings.Join(names, ", ")
}
