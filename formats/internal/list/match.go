package list

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

// placedMatch finds a group's name, and behind it a place ("fronts 2") or a row and a column ("fronts 2/1").
var placedMatch = regexp.MustCompile(`^(.*?[^\d\s#:-])[\s#:-]*([1-9]\d?)(?: ?[/,] ?([1-9]\d?))?$`)

// match puts the items of one order into the groups that their rows name. before is the number of items in the earlier orders.
func (l *list) match(items []domain.Item, rows []table.Row, before int) {
	if !l.has(matchField) {
		return
	}
	times := map[string]int{}
	for _, r := range rows {
		times[l.cell(r, matchField)]++
	}
	var names []string
	groups := map[string][]int{}
	for k, r := range rows {
		m := domain.Match{Group: l.cell(r, matchField)}
		if table.Fold(m.Group) == "" { // such as a dash
			continue
		}
		// A number that several rows share is part of the name, as in "Cabinet 3".
		if parts := placedMatch.FindStringSubmatch(m.Group); parts != nil && (times[m.Group] == 1 || parts[3] != "") {
			row, _ := strconv.Atoi(parts[2])
			column, _ := strconv.Atoi(parts[3])
			m = domain.Match{Group: parts[1], Row: domain.Count(row), Column: domain.Count(column)}
		}
		if items[k].Match, groups[m.Group] = &m, append(groups[m.Group], k); len(groups[m.Group]) == 1 {
			names = append(names, m.Group)
		}
	}
	for _, name := range names {
		group := groups[name]
		if len(group) == 1 {
			l.Warnf("row %d is alone in group %q, so it is matched with nothing", rows[group[0]].Number, name)
		}
		grain, _ := l.grainOf(l.cell(rows[group[0]], grainField))
		arrange(items, group, grain == across)
	}
	l.sequenceGroups(items, groups, before)
}

// arrange gives a row and a column to the items of a group that lack them: they join along the side that they share, or else
// along the longer. If the items were turned to lie with the grain, the grid turns with them.
func arrange(items []domain.Item, group []int, turned bool) {
	first := items[group[0]]
	oneWidth := !slices.ContainsFunc(group, func(k int) bool { return items[k].Width != first.Width })
	oneHeight := !slices.ContainsFunc(group, func(k int) bool { return items[k].Height != first.Height })
	inRows, rows := oneWidth && !oneHeight || oneWidth == oneHeight && first.Width >= first.Height, domain.Count(0)
	for i, k := range group {
		m := items[k].Match
		if m.Row == 0 {
			m.Row = domain.Count(i + 1)
		}
		if m.Column == 0 && inRows == turned {
			m.Row, m.Column = 1, m.Row
		}
		m.Column, rows = max(m.Column, 1), max(rows, m.Row)
	}
	for i := 0; turned && i < len(group); i++ {
		m := items[group[i]].Match
		m.Row, m.Column = m.Column, rows+1-m.Row
	}
}

// sequenceGroups numbers the items of a list that has stacked groups but no sequence column. A group's items all get the number of its first row.
func (l *list) sequenceGroups(items []domain.Item, groups map[string][]int, before int) {
	if l.has(sequenceField) || !slices.ContainsFunc(items, func(it domain.Item) bool { return it.Match != nil && it.Stack != "" }) {
		return
	}
	for k, it := range items {
		if items[k].Sequence = new(before + k + 1); it.Match != nil {
			items[k].Sequence = items[groups[it.Match.Group][0]].Sequence
		}
	}
}
