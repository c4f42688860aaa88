package drawing

import (
	"maps"
	"slices"
	"testing"

	"github.com/cutplan/cutplan/internal/base/words"
)

func TestTheCatalogueHasTheWordsOfEveryProcess(t *testing.T) {
	said := slices.Concat(slices.Collect(maps.Values(Reasons)), sideNames[:])
	for _, p := range append(slices.Collect(maps.Values(processes)), bars) {
		for _, word := range p.all() {
			said = append(said, *word)
		}
	}
	for _, word := range said {
		if !words.Known(word) {
			t.Errorf("the catalogue lacks %q", word)
		}
	}
}
