package list

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

var (
	edgeFields = []field{edgeLeftField, edgeRightField, edgeBottomField, edgeTopField}
	edgeWords  = wordsOf("edge edges edging edgeband edgebands edgebanding band bands banding eb kante kanten kantenband umleimer chant chants canto cantos borde bordo bordi " +
		"borda hrana él krawędzi krawędź obrzeże кромка крайка ivice cạnh 边缘长度 边缘宽度 קאנט الحاشية")
	// edgeSides holds the words for each of edgeFields. A part's front and back, and its long edges, run along its first side.
	edgeSides = []vocabulary{
		wordsOf("left links gauche izquierdo izquierda sinistro sinistra"), wordsOf("right rechts droit droite derecho derecha destro destra"),
		wordsOf("bottom front unten vorn vorne bas avant inferior inferiore abajo"), wordsOf("top back rear oben hinten haut arrière superior superiore arriba"),
	}
	longEdge     = wordsOf("podél hosszanti длине довжині dài 边缘长度 לאורך طول")
	shortEdge    = wordsOf("short napříč keresztirányú ширине ширині rộng 边缘宽度 לרוחב عرض")
	numberedEdge = regexp.MustCompile(`^\D*([12])\D*$`)
)

// guessEdge reads a header such as "Edge L1", "Top band" or "Kantenband Länge 2".
func guessEdge(header string) meaning {
	if header = table.Fold(header); !edgeWords.occursIn(header) {
		return meaning{}
	}
	rank := len(strings.Fields(header))
	if i := slices.IndexFunc(edgeSides, func(side vocabulary) bool { return side.occursIn(header) }); i >= 0 {
		return meaning{edgeFields[i], rank}
	}
	if m := numberedEdge.FindStringSubmatch(header); m != nil {
		second := strings.Count(m[1], "2")
		for word := range strings.FieldsSeq(strings.Replace(header, m[1], " ", 1)) {
			if shortEdge[word] || fieldOf(word) == widthField {
				return meaning{edgeFields[second], rank}
			} else if longEdge[word] || fieldOf(word) == lengthField {
				return meaning{edgeFields[2+second], rank}
			}
		}
	}
	return meaning{}
}

// parseBand reads a value of --band, and returns the allowance in a unit. The name is empty if it is for all bands.
func parseBand(pair, unit string) (name string, allowance domain.Length, err error) {
	i := strings.LastIndexByte(pair, '=')
	text, adds := strings.CutPrefix(strings.TrimSpace(pair[i+1:]), "+")
	number, own := table.SplitUnit(text)
	if allowance, err = domain.ParseLength(number); err == nil && allowance < 0 {
		err = errors.New("is below 0")
	}
	if err == nil && (own != "" || table.Unit(unit) != "") {
		allowance, err = table.Convert(allowance, cmp.Or(own, "mm"), unit)
	}
	if !adds {
		allowance = -allowance
	}
	return table.Fold(pair[:max(i, 0)]), allowance, err
}

// thickestBand is in millimetres. A thicker band was probably meant in millimetres, and given in inches by mistake.
const thickestBand = 12 * domain.One

// tickedBand is the name of an edge band that a list marks only with a tick.
const tickedBand = "band"

// edges returns a function that gives an item the edges of its row, and a function that then warns of the bands with no thickness.
func (l *list) edges() (add func(table.Row, *domain.Item), warn func()) {
	allowances, unknown := map[string]domain.Length{}, map[string]bool{}
	for _, pair := range l.bands {
		name, allowance, err := parseBand(pair, l.unit)
		if allowances[name] = allowance; err != nil {
			l.Faults.Addf("--band", "%.60q %v", pair, err)
		} else if mm, _ := table.Convert(max(allowance, -allowance), table.Unit(l.unit), "mm"); mm > thickestBand {
			l.Warnf("%.60q is unusually thick for an edge band", pair)
		}
	}
	edge := func(r table.Row, f field) domain.Edge {
		name := l.cell(r, f)
		if name == "" || noSize.MatchString(name) || table.IsYesOrNo(name) && !*l.YesNo(r, l.at(f)) {
			return domain.Edge{}
		}
		if table.IsYesOrNo(name) && !slices.ContainsFunc(l.bands, func(pair string) bool { return strings.HasPrefix(pair, name+"=") }) {
			name = tickedBand
		}
		for _, key := range []string{table.Fold(name), ""} { // an allowance with no name is for all other bands
			if allowance, isGiven := allowances[key]; isGiven {
				return domain.Edge{Name: name, Allowance: allowance}
			}
		}
		allowance, isKnown := l.knownBands[name]
		if !isKnown {
			unknown[name] = true
		}
		return domain.Edge{Name: name, Allowance: allowance}
	}
	isRaw := l.columns[widthField].stage == rawSize && l.columns[heightField].stage == rawSize
	add = func(r table.Row, it *domain.Item) {
		it.Edges = domain.Edges{Left: edge(r, edgeLeftField), Right: edge(r, edgeRightField), Bottom: edge(r, edgeBottomField), Top: edge(r, edgeTopField)}
		if width, height := it.CutSize(); isRaw { // the list has taken the bands off already
			it.Width, it.Height = 2*it.Width-width, 2*it.Height-height
		}
	}
	return add, func() {
		if names := slices.Sorted(maps.Keys(unknown)); len(names) > 0 && !isRaw {
			l.Warnf("nothing is taken off for the edges %.200s; give each thickness, as in --band '%.40s=2', or --band 0 if the sizes are those to cut",
				strings.Trim(fmt.Sprintf("%q", names[:min(len(names), 8)]), "[]"), names[0])
		} else if len(l.bands) > 0 && !l.has(edgeFields...) {
			l.Warnf("--band is not used, since it has no column of an edge; name one as in --column 'HEADER=edge_top'")
		}
	}
}
