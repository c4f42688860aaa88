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

func TestNoLanguageLacksAMessage(t *testing.T) {
	verbs := regexp.MustCompile(`%[a-z]`)
	for english, columns := range catalogue() {
		if len(columns) != len(Languages) {
			t.Errorf("%q has %d languages", english, len(columns))
			continue
		}
		for i, text := range columns {
			if strings.TrimSpace(text) == "" || !slices.Equal(verbs.FindAllString(text, -1), verbs.FindAllString(english, -1)) {
				t.Errorf("%q in %s is %q", english, Languages[i], text)
			}
		}
	}
}

func TestTheCatalogueHasWhatTheSourceSaysAndNoMore(t *testing.T) {
	said, all := regexp.MustCompile(`(?:\.[sS]ay[( ]|\bphrase\()"([^"]+)"`), ""
	for _, folder := range []string{"../../view/drawing", "../../../formats/internal/paper", "../../../http"} {
		err := filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || strings.HasSuffix(path, "_test.go") {
				return err
			}
			data, err := os.ReadFile(path)
			all += string(data)
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, m := range said.FindAllStringSubmatch(all, -1) {
		if !Known(m[1]) {
			t.Errorf("the catalogue lacks %q", m[1])
		}
	}
	for english := range catalogue() {
		if !strings.Contains(all, `"`+english+`"`) {
			t.Errorf("nothing says %q", english)
		}
	}
}

func TestTheLanguageIsChosenAsBrowsersAsk(t *testing.T) {
	for header, want := range map[string]Language{"": "en", "de-AT,en;q=0.5": "de", "nl,fr;q=0.8,en;q=0.9": "en", "ja, pl;q=0.1": "pl", ";;;": "en"} {
		if got := Accepted(header); got != want {
			t.Errorf("%q: got %s, want %s", header, got, want)
		}
	}
}
