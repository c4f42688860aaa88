package material

import (
	"slices"
	"strconv"
	"strings"
	"testing"
)

// kinds reads "oak@18; ash".
func kinds(text string) (list []Kind) {
	for part := range strings.SplitSeq(text, "; ") {
		name, number, _ := strings.Cut(part, "@")
		thickness, _ := strconv.ParseFloat(number, 64)
		if part != "" {
			list = append(list, Kind{name, thickness})
		}
	}
	return list
}

func TestMatch(t *testing.T) {
	for _, c := range []struct{ known, given, want string }{
		{"", "Maple; MAPLE; maple@18", "maple; maple; maple"},
		{"", "MDF@25; MDF@6; mdf 6 mm", "MDF 25; MDF 6; MDF 6"},
		{"", "18mm Birch; birch_18.0; Birch@18; Birch 18,5", "Birch; Birch; Birch; Birch 18,5"},
		{"", `3/4" ply; Ply@0.75`, "Ply; Ply"},
		{"", "@18; @6", "18; 6"},
		{"", "A+; A; W1000; W100; 4-16-4; 4-4-16; 007; 7", "A+; A; W1000; W100; 4-16-4; 4-4-16; 007; 7"},
		{"", "oak 18@18; oak 18@19", "oak 18; oak 18 19"},
		{"Maple", "MAPLE@18", "Maple"},
		{"Maple; MAPLE", "MAPLE; maple", "MAPLE; Maple"},
		{"MDF@6", "mdf; MDF@25; mdf 6", "MDF; MDF 25; MDF"},
		{"oak 18 mm; oak 8 mm", "Oak@18; oak", "oak 18 mm; oak"},
		{"MDF", "MDF@18; MDF@6; MDF 25", "MDF 18; MDF 6; MDF 25"},
	} {
		given := kinds(c.given)
		names, uses := make([]string, len(given)), make([]Use, len(given))
		for i, k := range given {
			names[i], uses[i] = k.Name, Use{&names[i], k.Thickness}
		}
		if Match(kinds(c.known), uses); strings.Join(names, "; ") != c.want {
			t.Errorf("%q with %q known: got %q, want %q", c.given, c.known, names, c.want)
		}
	}
}

func TestLackingNamesTheNearest(t *testing.T) {
	got := Lacking(map[string]bool{"MDF 25": true, "oak": true}, map[string]bool{"MDF 6": true, "oak": true})
	if want := []string{`there is no stock of "MDF 25"; the nearest is stock of "MDF 6"`}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
