package pages

import (
	"maps"
	"slices"
	"strconv"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/words"
	"github.com/cutplan/cutplan/internal/view/notation"
)

func labelsOf(options ...[]option) (texts []string) {
	for _, o := range slices.Concat(options...) {
		texts = append(texts, o.Label)
	}
	return texts
}

func textsOf(fields ...[]field) (texts []string) {
	for _, f := range slices.Concat(fields...) {
		texts = slices.Concat(texts, []string{f.Label, f.Help}, labelsOf(f.Options), textsOf(f.Parts))
		if _, notNumber := strconv.Atoi(f.Default); notNumber != nil && f.Kind != "check" {
			texts = append(texts, f.Default)
		}
	}
	return texts
}

func TestTheCatalogueHasTheTextsOfEveryTable(t *testing.T) {
	said := slices.Concat(textsOf(calendarFields, orderFields, defectFields, []field{matched}), labelsOf(topicOptions, meanings["items"], meanings["stock"]))
	glass := tradeOf(domain.Line{Process: domain.Guillotine})
	for _, t := range append(slices.Collect(maps.Values(trades)), barTrade, glass) {
		said = slices.Concat(said, []string{t.Units, t.One, t.Many},
			textsOf(t.Rules, t.Room, t.Time, t.Item, t.Stock, t.Sides, t.Load, t.Cutter, t.planning()), labelsOf(t.ItemColumns, t.StockColumns))
	}
	for _, p := range presets {
		said = append(said, p.Title, p.About)
	}
	for _, kind := range entryKinds {
		said = append(said, kind.Title, kind.Button)
	}
	slices.Sort(said)
	for _, text := range slices.Compact(said) {
		if text != "" && !words.Known(text) {
			t.Errorf("the catalogue lacks %q", text)
		}
	}
}

func TestTheMenuIsTranslated(t *testing.T) {
	italian := page{Notation: notation.Notation{Language: "it"}}.Menu() // it shares none of the words with English
	for i, english := range (page{}).Menu() {
		if italian[i].Label == english.Label {
			t.Errorf("the catalogue lacks %q", english.Label)
		}
	}
}
