// Package words holds what the pages and the papers say, in each of their languages.
//
// A text is known by its English. Each file in catalogue/ has one line for each text, with its translations beside it. Where
// one English word has two senses, a note in brackets tells them apart, as in "Report [noun]". The catalogues of
// golang.org/x/text are not used, since they would write 1200 as 1.200 in some languages, and a saw must not be set from that.
package words

import (
	"embed"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/language"
)

// Language is a code such as "de". The zero value is English.
type Language string

// Languages lists them in the order of the catalogue's columns.
var Languages = []Language{"en", "de", "fr", "es", "it", "pl"}

// Name returns what the language calls itself.
func (l Language) Name() string {
	return []string{"English", "Deutsch", "Français", "Español", "Italiano", "Polski"}[l.column()]
}

func (l Language) column() int { return max(slices.Index(Languages, l), 0) }

//go:embed catalogue
var files embed.FS

// entries returns the lines of the files that match a pattern, each parted into its languages.
func entries(pattern string) (lines [][]string) {
	names, _ := fs.Glob(files, "catalogue/"+pattern) // they are compiled in
	for _, name := range names {
		source, _ := files.ReadFile(name)
		for line := range strings.Lines(string(source)) {
			if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "#") {
				lines = append(lines, strings.Split(line, " | "))
			}
		}
	}
	return lines
}

var catalogue = sync.OnceValue(func() map[string][]string {
	texts := map[string][]string{}
	for _, columns := range slices.Backward(entries("*")) { // so that the pages' files win over told_*.txt where both have a text
		texts[columns[0]] = columns
	}
	return texts
})

// Parse returns the language with a code. A region, as in "de-AT", is dropped.
func Parse(code string) (Language, error) {
	base, _, _ := strings.Cut(strings.ToLower(code), "-")
	if base != "" && !slices.Contains(Languages, Language(base)) {
		return "", fmt.Errorf("%.40q is not one of en, de, fr, es, it, pl", code)
	}
	return Language(base), nil
}

// Accepted returns the first language of an Accept-Language header that there are words for, or else English.
func Accepted(header string) Language {
	tags, _, _ := language.ParseAcceptLanguage(header) // a header that cannot be read names no language
	for _, tag := range tags {
		if base, _ := tag.Base(); slices.Contains(Languages, Language(base.String())) {
			return Language(base.String())
		}
	}
	return "en"
}

// Say returns a text in the language, filled in as by [fmt.Sprintf].
func (l Language) Say(english string, args ...any) string {
	text := english
	if columns, i := catalogue()[english], l.column(); 0 < i && i < len(columns) {
		text = columns[i]
	} else if strings.HasSuffix(english, "]") {
		text, _, _ = strings.Cut(english, " [")
	}
	if len(args) == 0 {
		return text
	}
	return fmt.Sprintf(text, args...)
}

// Count says one of two texts, each with a %d: the first if n is 1.
func (l Language) Count(n int, one, other string) string {
	if n == 1 {
		return l.Say(one, n)
	}
	return l.Say(other, n)
}

// Known reports whether the catalogue has a text.
func Known(english string) bool { return catalogue()[english] != nil }
