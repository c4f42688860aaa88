// Package words holds what the terminal and the papers say, in each of their languages.
//
// A message is known by its English text. catalogue.txt has one line for each, with its
// translations beside it. The catalogues of golang.org/x/text are not used, since they
// would write 1200 as 1.200 in some languages, and a saw must not be set from that.
package words

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/language"
)

// Language is a code such as "de". The zero value is English.
type Language string

// Languages lists them in the order of the catalogue's columns.
var Languages = []Language{"en", "de", "fr", "es", "it", "pl"}

//go:embed catalogue.txt
var source string

var catalogue = sync.OnceValue(func() map[string][]string {
	messages := map[string][]string{}
	for line := range strings.Lines(source) {
		if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "#") {
			columns := strings.Split(line, " | ")
			messages[columns[0]] = columns
		}
	}
	return messages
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
	tags, _, _ := language.ParseAcceptLanguage(header) // one that cannot be read asks for nothing
	for _, tag := range tags {
		if base, _ := tag.Base(); slices.Contains(Languages, Language(base.String())) {
			return Language(base.String())
		}
	}
	return "en"
}

// Say returns a message in the language, filled in as by [fmt.Sprintf].
func (l Language) Say(english string, args ...any) string {
	text := english
	if columns, i := catalogue()[english], slices.Index(Languages, l); 0 <= i && i < len(columns) {
		text = columns[i]
	}
	if len(args) == 0 {
		return text
	}
	return fmt.Sprintf(text, args...)
}

// Known reports whether the catalogue has a message.
func Known(english string) bool { return catalogue()[english] != nil }
