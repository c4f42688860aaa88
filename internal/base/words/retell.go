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
//	%v is words of cutplan's own, which are translated in their turn;
//	%l is a length, %f any other number and %t a date, which are written as the reader would.
//
// A translation may change their order, as in %[2]s.
var verb = regexp.MustCompile(`%(?:\[(\d)\])?([sqdvlft])`)

var verbForms = map[string]string{
	"s": `(.*?)`, "v": `(.+?)`, "q": `(\[?"(?:[^"\\]|\\.)*"(?: "(?:[^"\\]|\\.)*")*\]?)`, "d": `(-?\d+)`,
	"l": `(-?[\d.]+)`, "f": `(-?[\d.]+(?:e[-+]\d+)?)`, "t": `(\d{4}-\d\d-\d\d)`,
}

// pattern recognises the clauses that were made from one line of the catalogue.
type pattern struct {
	columns []string
	// longest is its longest run of fixed text, which rules most clauses out quickly, and fixed the length of all of that text.
	longest string
	fixed   int
	form    func() *regexp.Regexp
}

// patterns holds those with the most fixed text first, since they say the most about a clause.
var patterns = sync.OnceValue(func() (list []pattern) {
	for _, columns := range entries("told_*") {
		p := pattern{columns: columns, form: sync.OnceValue(func() *regexp.Regexp {
			return regexp.MustCompile("^" + verb.ReplaceAllStringFunc(regexp.QuoteMeta(columns[0]), func(v string) string { return verbForms[v[1:]] }) + "$")
		})}
		for _, text := range verb.Split(columns[0], -1) {
			if p.fixed += len(text); len(text) > len(p.longest) {
				p.longest = text
			}
		}
		list = append(list, p)
	}
	slices.SortStableFunc(list, func(a, b pattern) int { return cmp.Compare(b.fixed, a.fixed) })
	return list
})

// clauseEnd matches what parts two clauses, or else text in quotes, in which nothing does.
var clauseEnd = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|\n *|[;:] |\.$`)

// Clauses parts a message. What follows each clause, if anything, is in ends.
func Clauses(message string) (clauses, ends []string) {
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
	clauses, ends := Clauses(message)
	var told strings.Builder
	for i, clause := range clauses {
		told.WriteString(l.retellClause(clause, figure) + ends[i])
	}
	return told.String()
}

func (l Language) retellClause(clause string, figure func(verb, text string) string) string {
	if Known(clause) {
		return l.Say(clause)
	}
	for _, p := range patterns() {
		if !strings.Contains(clause, p.longest) {
			continue
		}
		if args := p.form().FindStringSubmatch(clause); args != nil {
			return l.fill(p, args, figure)
		}
	}
	return clause
}

// fill puts what a pattern has matched, from args[1] on, into its translation.
func (l Language) fill(p pattern, args []string, figure func(verb, text string) string) string {
	n := 0
	return verb.ReplaceAllStringFunc(p.columns[min(l.column(), len(p.columns)-1)], func(v string) string {
		m := verb.FindStringSubmatch(v)
		if n++; m[1] != "" {
			n, _ = strconv.Atoi(m[1])
		}
		switch m[2] {
		case "v":
			return l.retellClause(args[n], figure)
		case "l", "f", "t":
			return figure(m[2], args[n])
		}
		return args[n]
	})
}
