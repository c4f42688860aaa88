package words

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// lookedUp returns the lines of the texts that are known by their whole English, as those of told_*.txt are not.
func lookedUp() [][]string { return entries("[^t]*") }

func TestEachTextStandsOnceInEveryLanguage(t *testing.T) {
	verbs, seen := regexp.MustCompile(`%.?`), map[string]bool{}
	for _, columns := range lookedUp() {
		english := columns[0]
		if seen[english] {
			t.Errorf("%q stands twice", english)
		}
		if seen[english] = true; len(columns) != len(Languages) {
			t.Errorf("%q has %d languages", english, len(columns))
			continue
		}
		for i, text := range columns {
			// Scripts fill in strictly in order.
			if strings.TrimSpace(text) == "" || !slices.Equal(verbs.FindAllString(text, -1), verbs.FindAllString(english, -1)) {
				t.Errorf("%q in %s is %q", english, Languages[i], text)
			}
		}
	}
}

// sayings match the places where the source names a text outright. The packages that keep texts in tables test those.
var sayings = []*regexp.Regexp{
	regexp.MustCompile(`(?:\.[sS]ay\(|\bphrase\(|\bsay )"([^"]+)"`),
	regexp.MustCompile(`(?:\bplural |\.Count\()[^"\n]*"([^"]*%d[^"]*)",? "([^"]+)"`),
	regexp.MustCompile(`\b(?:newPage|linePage)\(c, "\w+", "([^"]+)"`),
	regexp.MustCompile(`\b(?:Status|Role) = "(\w+)"`),
}

// source returns the code, templates and scripts that say something, without their tests.
func source(t *testing.T) string {
	t.Helper()
	var all strings.Builder
	for _, root := range []string{"domain/job/plan.go", "domain/token.go", "formats/internal/paper", "http", "internal/view/drawing", "internal/view/label", "internal/view/notation"} {
		err := filepath.WalkDir(filepath.Join("../../..", root), func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !slices.Contains([]string{".go", ".html", ".js"}, filepath.Ext(path)) || strings.HasSuffix(path, "_test.go") {
				return err
			}
			data, err := os.ReadFile(path)
			all.Write(data)
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return all.String()
}

func TestTheCatalogueHasWhatTheSourceSaysAndNoMore(t *testing.T) {
	all, known := source(t), map[string]bool{}
	for _, columns := range lookedUp() {
		if known[columns[0]] = true; !strings.Contains(all, `"`+columns[0]+`"`) {
			t.Errorf("nothing says %q", columns[0])
		}
	}
	for _, saying := range sayings {
		matches := saying.FindAllStringSubmatch(all, -1)
		if len(matches) == 0 {
			t.Errorf("nothing matches %s", saying)
		}
		for _, m := range matches {
			for _, english := range m[1:] {
				if !known[english] {
					t.Errorf("the catalogue lacks %q", english)
				}
			}
		}
	}
}

func TestANoteTellsTwoSensesApartAndIsNeverShown(t *testing.T) {
	got := []string{Language("en").Say("Report [noun]"), Language("de").Say("Report [noun]"), Language("de").Say("Report")}
	if want := []string{"Report", "Bericht", "Melden"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTheLanguageIsChosenAsBrowsersAsk(t *testing.T) {
	for header, want := range map[string]Language{"": "en", "de-AT,en;q=0.5": "de", "nl,fr;q=0.8,en;q=0.9": "en", "ja, pl;q=0.1": "pl", ";;;": "en"} {
		if got := Accepted(header); got != want {
			t.Errorf("%q: got %s, want %s", header, got, want)
		}
	}
}
