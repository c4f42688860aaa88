// Package material tells when two names, each with a thickness or none, mean the same material.
package material

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cutplan/cutplan/internal/base/similar"
)

// Kind is a material as a list gives it. Its thickness is 0 if that is not given.
type Kind struct {
	Name      string
	Thickness float64
}

// Use is a place where a material is named.
type Use struct {
	Name      *string
	Thickness float64
}

// Match gives the same name to the uses that mean the same material, and different names to different thicknesses. A material that
// is already known keeps its name.
func Match(known []Kind, uses []Use) {
	m := matcher{named: map[string][]float64{}, byKey: map[string]string{}, byWhole: map[string]string{}, given: map[string][]float64{}}
	for _, k := range known {
		m.remember(k)
	}
	kinds, names := make([]Kind, len(uses)), map[Kind]string{}
	var distinct []Kind
	for i, u := range uses {
		kinds[i] = Kind{*u.Name, u.Thickness}
		if _, seen := names[kinds[i]]; !seen {
			names[kinds[i]], distinct = "", append(distinct, kinds[i])
			m.expect(kinds[i])
		}
	}
	for _, hasThickness := range []bool{true, false} { // so that "oak 18" finds oak with a thickness of 18
		for _, k := range distinct {
			if k.Thickness > 0 == hasThickness {
				names[k] = m.name(k)
				m.remember(Kind{names[k], k.Thickness})
			}
		}
	}
	for i, u := range uses {
		*u.Name = names[kinds[i]]
	}
}

type matcher struct {
	named map[string][]float64 // the thicknesses of each name
	// byKey holds the names by their keys, and byWhole by the keys of the names with their thicknesses added.
	byKey, byWhole map[string]string
	given          map[string][]float64 // up to two of the thicknesses that the uses give, by the stem of the name
}

func (m matcher) remember(k Kind) {
	thicknesses := m.named[k.Name]
	if k.Thickness > 0 {
		thicknesses = append(thicknesses, rounded(k.Thickness))
	}
	m.named[k.Name] = thicknesses
	keepFirst(m.byKey, keyOf(k.Name), k.Name)
	keepFirst(m.byWhole, keyOf(k.whole()), k.Name)
}

func keepFirst(names map[string]string, key, name string) {
	if _, taken := names[key]; !taken {
		names[key] = name
	}
}

// expect notes a use's thickness before any name is given, since a material with several thicknesses needs them in its names.
func (m matcher) expect(k Kind) {
	if key := k.stem(); k.Thickness > 0 && len(m.given[key]) < 2 && !slices.Contains(m.given[key], rounded(k.Thickness)) {
		m.given[key] = append(m.given[key], rounded(k.Thickness))
	}
}

func (m matcher) name(k Kind) string {
	thicknesses, isNamed := m.named[k.Name]
	whole, isWholeKnown := m.byWhole[keyOf(k.whole())]
	like, isKnown := m.byKey[keyOf(k.Name)]
	switch {
	case isNamed && (k.Thickness == 0 || slices.Contains(thicknesses, rounded(k.Thickness))):
		return k.Name
	case isWholeKnown:
		return whole
	case k.Thickness == 0 && isKnown:
		return like
	case len(m.given[k.stem()]) > 1 && k.Thickness > 0, isKnown && len(m.named[like]) > 0:
		return k.whole()
	case isKnown: // the known material has no thickness so far
		return like
	}
	return k.Name
}

func rounded(thickness float64) float64 { return math.Round(thickness*1000) / 1000 }

func decimal(thickness float64) string { return strconv.FormatFloat(rounded(thickness), 'f', -1, 64) }

// stem returns the key of the name without the thickness.
func (k Kind) stem() string { return strings.TrimSuffix(keyOf(k.Name), " "+decimal(k.Thickness)) }

// Bare returns the name without the thickness that [Match] may have added to it.
func (k Kind) Bare() string {
	return strings.TrimSpace(strings.TrimSuffix(" "+k.Name, " "+decimal(k.Thickness)))
}

// NamesThickness reports whether the name says what the thickness is.
func (k Kind) NamesThickness() bool {
	return slices.Contains(strings.Fields(keyOf(k.Name)), decimal(k.Thickness))
}

// whole returns the name with the thickness in it, as in "oak 18".
func (k Kind) whole() string {
	if k.Thickness == 0 || k.NamesThickness() {
		return k.Name
	}
	return strings.TrimSpace(k.Name + " " + decimal(k.Thickness))
}

// part matches a fraction or a number with any unit, a word with any digits in it, or a sign that may mean something.
var part = regexp.MustCompile(`(\d{1,2})/([248]|16|32)\b(?:"| ?in\b)?|(\d+(?:[.,]\d+)?)(?: ?mm\b|"| ?in\b)?|\pL[\pL\pM\d]*(?:[.,]\d+)?|[^\s_,.()-]`)

// keyOf is equal for names that differ only in case and spacing, or in how and where their numbers are written.
func keyOf(name string) string {
	var words, numbers []string
	for _, m := range part.FindAllStringSubmatch(strings.ReplaceAll(strings.ToLower(norm.NFKC.String(name)), "_", " "), -1) {
		switch number := strings.Replace(m[3], ",", ".", 1); {
		case m[1] != "":
			above, _ := strconv.ParseFloat(m[1], 64)
			below, _ := strconv.ParseFloat(m[2], 64)
			numbers = append(numbers, decimal(above/below))
		case strings.Contains(number, "."):
			numbers = append(numbers, strings.TrimSuffix(strings.TrimRight(number, "0"), "."))
		case number != "":
			numbers = append(numbers, number)
		default:
			words = append(words, m[0])
		}
	}
	return strings.Join(append([]string{strings.Join(words, "")}, numbers...), " ")
}

// Lacking says which of the wanted materials have no stock, each with the most similar material that has stock.
func Lacking(wanted, stocked map[string]bool) (lines []string) {
	const most = 10
	names := slices.Sorted(maps.Keys(stocked))
	for _, name := range slices.Sorted(maps.Keys(wanted)) {
		if stocked[name] || name == "" && len(stocked) == 0 {
			continue
		}
		if len(lines) == most {
			return append(lines, "there are more materials with no stock")
		}
		line := "there is no stock " + phrase(name)
		if nearest, edits := similar.Nearest(name, names); edits >= 0 {
			line += "; the nearest is stock " + phrase(nearest)
		}
		lines = append(lines, line)
	}
	return lines
}

func phrase(name string) string {
	if name == "" {
		return "with no material"
	}
	return fmt.Sprintf("of %q", name)
}
