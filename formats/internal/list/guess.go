package list

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/formats/internal/table"
)

// stage says which of a piece's sizes a column has. The size to cut sorts first.
type stage int

const (
	rawSize stage = iota - 1
	plainSize
	finishedSize
)

var compound = regexp.MustCompile(`^(zuschnitts?|roh|fertig|gesamt|total|teile?|platten|part|panel|cut|cutting|raw|zaag|final|finished|material|材质|材料)(\pL{2,})$`)

// stageOf returns the stage that a header names, even within a compound word such as "Rohlänge".
func stageOf(header string) stage {
	for word := range strings.FieldsSeq(table.Fold(header)) {
		if m := compound.FindStringSubmatch(word); m != nil && (m[2] == "mass" || isSide(fieldOf(m[2]))) {
			word = strings.TrimSuffix(m[1], "s")
		}
		if rawWords[word] {
			return rawSize
		} else if finishedWords[word] {
			return finishedSize
		}
	}
	return plainSize
}

func fieldOf(word string) field { return cmp.Or(meanings[word].field, rarerFields[word]) }

// singular returns the field of a header such as "Lengths" or "Grains".
func singular(name string) field {
	if f := meanings[strings.TrimSuffix(name, "s")].field; len(name) > 5 && (isSide(f) || f == grainField || f == materialField) {
		return f
	}
	return ""
}

// terms splits a compound word, and joins the words of a known phrase.
func terms(words []string) (terms []string) {
	if m := compound.FindStringSubmatch(words[0]); m != nil && len(words) == 1 && (fieldOf(m[2]) != "" || materialRank(m[2]) != otherRank) {
		return m[1:]
	}
	for i, word := range words {
		if i > 0 && rarerFields[words[i-1]+word] != "" && fieldOf(word) == "" {
			terms[len(terms)-1] += word
		} else {
			terms = append(terms, word)
		}
	}
	return terms
}

const otherRank = 2

// materialRank ranks a column of a material's name before a column of its type, which is broader, or of its description.
func materialRank(name string) int {
	switch {
	case descriptionWords.MatchString(name):
		return otherRank + 2
	case typeWords.MatchString(name):
		return otherRank + 1
	case nameWords.MatchString(name):
		return otherRank - 1
	}
	return otherRank
}

// guess finds what a header means from its words, as in "Total quantity" or "Length - raw". The fewer unknown words, the better the rank.
func guess(words []string) meaning {
	name := strings.Join(words, "")
	if f := cmp.Or(rarerFields[name], singular(name)); f != "" || name == "" || len(words) > 6 || unrelatedWords.MatchString(strings.Join(words, " ")) {
		return meaning{f, 0}
	}
	words = terms(words)
	var found []field
	rank, plain := 1, true
	for _, word := range words {
		switch f := fieldOf(word); {
		case fillers[word] || stageOf(word) != plainSize:
		case f != "" && (len(word) > 2 || isSide(f) || word == "no"):
			found = append(found, f)
		default:
			rank, plain = rank+1, false
		}
	}
	has := func(f field) bool { return slices.Contains(found, f) }
	isAbout := func(things string) bool { return slices.Contains(strings.Fields(things), words[0]) }
	switch {
	case len(words) < 2:
	case has(costField):
		if plain || has(unitField) {
			return meaning{costField, rank}
		}
	case has(grainField):
		return meaning{grainField, rank}
	case has(thicknessField):
		return meaning{thicknessField, rank}
	case has(quantityField), isAbout("number no num nr nombre numero") && slices.Contains([]string{"of", "de", "di"}, words[1]):
		return meaning{quantityField, rank}
	case len(found) == 1 && plain && (isSide(found[0]) || found[0] == depthField):
		return meaning{found[0], rank}
	case has(materialField) && !slices.ContainsFunc(found, isSide), isAbout("board sheet panel stock plate") && len(words) == 2 && words[1] == "type":
		return meaning{materialField, materialRank(name)}
	case has(rotateField) && isAbout("can may allow allowed rotation rotate") && !strings.Contains(name, "not"):
		return meaning{rotateField, rank}
	case len(found) == 0 && plain && words[len(words)-1] == "name":
		return meaning{labelField, rank}
	case len(found) == 0 && plain && slices.Contains(words, "size"):
		return meaning{sizeField, rank}
	}
	return meaning{}
}

// cellsSuit reports whether a column's cells look right for the field that was guessed.
func (l *list) cellsSuit(c column) bool {
	cells := l.cells(c.index)
	switch c.field {
	case enabledField, skipField, fixedField, unlimitedField:
		return all(cells, table.IsYesOrNo)
	case rotateField:
		return all(cells, func(cell string) bool { return table.IsYesOrNo(cell) || turnings[joined(cell)] != 0 })
	case grainField:
		return all(cells, func(cell string) bool { _, ok := l.grainOf(cell); return ok })
	case stockField:
		return l.kind == defectList
	case materialField, labelField, edgeLeftField, edgeRightField, edgeBottomField, edgeTopField, mitreField:
		return len(cells) > 0
	case sizeField:
		return (l.areBars() || mostly(cells, timesSign.MatchString)) && mostly(cells, startsWithDigit.MatchString)
	}
	return mostly(cells, startsWithDigit.MatchString)
}

var startsWithDigit = regexp.MustCompile(`^(L=)?[~≈'x×€$£. ]*[\d½¼¾⅛⅜⅝⅞]`)
