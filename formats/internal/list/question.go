package list

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/view/grid"
)

// ask warns of a doubt, and keeps it for a view. The last choice confirms what was done, and the others change it.
func (l *list) ask(words string, choices ...grid.Choice) {
	l.questions = append(l.questions, grid.Question{Words: words, Choices: choices})
	var changes []string
	for _, c := range choices[:len(choices)-1] {
		changes = append(changes, l.flags(c))
	}
	if confirm := l.flags(choices[len(choices)-1]); changes == nil {
		l.Warnf("%s; confirm it with %s", words, confirm)
	} else {
		l.Warnf("%s; change that with %s, or confirm it with %s", words, strings.Join(changes, " or "), confirm)
	}
}

// choiceOf returns the choice that gives some columns a field.
func choiceOf(f field, columns ...int) grid.Choice {
	c := grid.Choice{Means: string(f), Fields: map[int]string{}}
	for _, i := range columns {
		c.Fields[i] = string(f)
	}
	return c
}

// flags returns a choice as it is typed in a shell.
func (l *list) flags(c grid.Choice) string {
	var flags []string
	for _, i := range slices.Sorted(maps.Keys(c.Fields)) {
		flags = append(flags, "--column "+shellWord(l.name(i)+"="+c.Fields[i]))
	}
	if c.Kept != nil {
		flags = append(flags, "--row "+joinNumbers(c.Kept, ",")+"=keep")
	} else if c.Deleted != nil {
		flags = append(flags, "--row "+joinNumbers(c.Deleted, ",")+"=ignore")
	}
	return strings.Join(flags, " ")
}

func shellWord(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

// name returns a column's header or, if that does not single it out in few words, its number.
func (l *list) name(i int) string {
	const longest = 100
	header := l.Header[i]
	if header == "" || len(header) > longest || countOf(l.Header, func(other string) bool { return strings.EqualFold(other, header) }) > 1 {
		return table.Numbered(i)
	}
	return header
}

func joinNumbers(numbers []int, between string) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(numbers), "[]"), " ", between)
}

// quoted returns the first few of some values, each once.
func quoted(values []string) string {
	const most = 4
	values = distinct(values)
	return strings.Trim(fmt.Sprintf("%.30q", values[:min(len(values), most)]), "[]")
}

// remember passes on what a person has said of a list's columns, so that the next list with its headers is read so too.
func (r Reader) remember(l *list) {
	m, isNew := domain.Mapping{Headers: table.OwnHeaders(l.Header), Columns: map[string]string{}}, false
	remembered := r.Advice.Mappings.For(table.OwnHeaders(l.Header))
	for i, c := range l.understood {
		if c.isGrained {
			c.field = grainField
		}
		if c.mapped {
			m.Columns[l.name(i)] = string(c.field)
			isNew = isNew || l.Header[i] != string(c.field) && remembered[l.name(i)] != string(c.field)
		}
	}
	if len(remembered) > 0 {
		l.Notef("used the earlier answers for lists with these headers")
	}
	isTyped := len(l.edit.Cells) > 0 && all(m.Headers, func(header string) bool { _, isField := synonyms[field(header)]; return isField })
	if isNew && !isTyped && len(m.Headers) > 1 && r.Advice.Learn != nil {
		r.Advice.Learn(m)
	}
}
