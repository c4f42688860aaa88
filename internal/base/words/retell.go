package words

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Refusals, the log and the notes of readers are made in English, where no language is known, and some are stored. They
// are translated afterwards, clause by clause, by matching them against the lines of catalogue/told_*.txt. There:
//
//	%s is a user's text, %q the same in quotes, and %d a whole number, which all stay as they are;
//	%n is like %s, but no file's name, so that "order %n" leaves "order 12.csv" alone;
//	%v is words of cutplan's own, and %w just one, which are translated in their turn;
//	%l is a length, %f any other number and %t a date, which are written as the reader would.
//
// A translation may change their order, as in %[2]s. A line may hold two clauses with a colon between them, and must
// if the second is a user's text, which could otherwise be taken for cutplan's.
var verb = regexp.MustCompile(`%(?:\[(\d)\])?([snqdvwlft])`)

var verbForms = map[string]string{
	"s": `(.*?)`, "v": `(.+?)`, "q": `(\[?"(?:[^"\\]|\\.)*"(?: "(?:[^"\\]|\\.)*")*\]?)`, "d": `(-?\d+)`,
	"l": `(-?[\d.]+)`, "f": `(-?[\d.]+(?:e[-+]\d+)?)`, "t": `(\d{4}-\d\d-\d\d)`,
	"n": `((?:[^.]|\.\PL)+)`, "w": `([a-z_]+)`,
}

// pattern recognises the clauses that were made from one line of the catalogue.
type pattern struct {
	columns []string
	// longest is the line's longest run of fixed text, which rules most clauses out quickly. fixed is the length of all its fixed text.
	longest string
	fixed   int
	clauses int
	form    func() *regexp.Regexp
}

// patterns holds the patterns in the order in which they are tried: the most fixed text first, as the most specific. Patterns
// with ", because" go before all others, or the cause's own pattern could take the words before the cause for a user's text.
var patterns = sync.OnceValue(func() (list []pattern) {
	for _, columns := range entries("told_*") {
		clauses, _ := splitClauses(columns[0])
		p := pattern{columns: columns, clauses: len(clauses), form: sync.OnceValue(func() *regexp.Regexp {
			return regexp.MustCompile("^" + verb.ReplaceAllStringFunc(regexp.QuoteMeta(columns[0]), func(v string) string { return verbForms[v[1:]] }) + "$")
		})}
		for _, text := range verb.Split(columns[0], -1) {
			if p.fixed += len(text); len(text) > len(p.longest) {
				p.longest = text
			}
		}
		list = append(list, p)
	}
	causes := func(p pattern) int { return strings.Count(p.columns[0], ", because %v") }
	slices.SortStableFunc(list, func(a, b pattern) int { return cmp.Or(causes(b)-causes(a), b.fixed-a.fixed) })
	return list
})

// match returns the first pattern of so many clauses that a text fits, and what its verbs stand for, from args[1] on.
func match(text string, clauses int) (p pattern, args []string) {
	for _, p := range patterns() {
		if p.clauses == clauses && strings.Contains(text, p.longest) {
			if args := p.form().FindStringSubmatch(text); args != nil {
				return p, args
			}
		}
	}
	return pattern{}, nil
}

// clauseEnd matches a separator between clauses. It also matches text in quotes, so that separators there are skipped.
var clauseEnd = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|\n *|[;:] |\.$`)

// splitClauses returns the clauses of a message, and the separator that follows each.
func splitClauses(message string) (clauses, ends []string) {
	from := 0
	for _, at := range clauseEnd.FindAllStringIndex(message, -1) {
		if message[at[0]] != '"' {
			clauses, ends, from = append(clauses, message[from:at[0]]), append(ends, message[at[0]:at[1]]), at[1]
		}
	}
	return append(clauses, message[from:]), append(ends, "")
}

// Retell translates a message that was made in English. A clause that the catalogue lacks stays as it is.
// Figure writes what stands for %l, %f or %t.
func (l Language) Retell(message string, figure func(verb, text string) string) string {
	clauses, ends := splitClauses(message)
	if len(clauses) == 1 {
		return l.retellClause(message, figure)
	}
	var told strings.Builder
	for i := 0; i < len(clauses); i++ {
		text := clauses[i]
		var p pattern
		var args []string
		if ends[i] == ": " {
			p, args = match(text+": "+clauses[i+1], 2)
		}
		if args != nil {
			i++
		} else if strings.Contains(text, " ") { // one word alone is the name of a field or a file
			p, args = match(text, 1)
		}
		if args != nil {
			text = l.fill(p, args, figure)
		}
		told.WriteString(text + ends[i])
	}
	return told.String()
}

// retellClause translates a clause that is known to be no user's text, so it may also use the texts of the pages.
func (l Language) retellClause(clause string, figure func(verb, text string) string) string {
	if Known(clause) {
		return l.Say(clause)
	}
	if p, args := match(clause, 1); args != nil {
		return l.fill(p, args, figure)
	}
	return clause
}

// fill puts what a pattern has matched into its translation.
func (l Language) fill(p pattern, args []string, figure func(verb, text string) string) string {
	n := 0
	return verb.ReplaceAllStringFunc(p.columns[min(l.column(), len(p.columns)-1)], func(v string) string {
		m := verb.FindStringSubmatch(v)
		if n++; m[1] != "" {
			n, _ = strconv.Atoi(m[1])
		}
		switch m[2] {
		case "v", "w":
			return l.retellClause(args[n], figure)
		case "l", "f", "t":
			return figure(m[2], args[n])
		}
		return args[n]
	})
}
