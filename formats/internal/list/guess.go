package list

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/formats/internal/table"
)

// rarer holds more headers, in the form of synonyms, with some in Dutch, Polish, Portuguese and Russian. They count only as guesses.
var rarer = map[field]string{
	lengthField:    "lengte długosc dlugosc comprimento длина lng lg",
	widthField:     "breedte szerokosc largura ширина wid wdt br",
	heightField:    "hoogte wysokosc высота ht hgt",
	depthField:     "depth d deep tiefe profondeur profundidad profondita diepte глубина",
	thicknessField: "t th thkns gauge dikte grubosc espessura толщина materialstarke plattenstarke materialdicke",
	quantityField: "demand repetition repetitions repeat repeats multiplier instances qnty qnt quant qt qtd qtde quantidade aantal antal ilosc sztuk szt " +
		"колво количество шт stck units exemplaires",
	materialField:  "species wood timber decor dekor substrate materiaal materiał materiaux материал essence holzart plattenmaterial plattentyp",
	labelField:     "names title component componentname naam nazwa деталь наименование название peca",
	grainField:     "texture textur fibre fiber nerf usłojenie veio текстура struktur",
	fixedField:     "oriented fixed locked lock norotation norotate donotrotate nichtdrehen lockrotation rotationlocked fixedorientation keeporientation",
	enabledField:   "enabled enable use active include included selected aktiv actif activo attivo",
	skipField:      "disabled disable exclude excluded skip ignore ignored omit inactive cancelled canceled",
	stockField:     "bin binid binno sheetno sheetnumber plateno platenumber boardid boardno panel panelid plattennr",
	costField:      "cena prijs preco цена",
	unlimitedField: "infinite",
}

var rarerFields = func() map[string]field {
	m := map[string]field{}
	for f, names := range rarer {
		for name := range strings.FieldsSeq(names) {
			m[name] = f
		}
	}
	return m
}()

// stage says which of a piece's sizes a column has. The one to cut comes first.
type stage int

const (
	rawSize stage = iota - 1
	plainSize
	finishedSize
)

var (
	rawWords      = regexp.MustCompile(`\b(cut|cutting|raw|rough|blank|saw|gross|brut|brute|debit|corte|taglio|roh|zuschnitt)(mass|lange|breite|hohe|length|width)?\b`)
	finishedWords = regexp.MustCompile(`\b(finish|finished|final|net|fini|finie|fertig)(mass|lange|breite|hohe|length|width)?\b`)
	// fillers are words in a header that say nothing of what its column holds.
	fillers = strings.Fields("part parts piece item panel board sheet plate stock glass pane component element detail body overall actual " +
		"of the per de du des del della di la le a bounding box bbox size dim value name code type description teil teile platten zuschnitts")
	// elsewhere are words that make a column one about something else than the piece.
	elsewhere = regexp.MustCompile(`edg|band|kante|chant|canto|bordo|hole|drill|groove|area|volume|weight|waste|trim|kerf|hardware|screw|veneer|laminate|note|comment|remark|bemerk`)
	compound  = regexp.MustCompile(`^(zuschnitts?|roh|fertig|gesamt|total|teile?|platten|part|panel|cut|final|finished|material)(\pL{3,})$`)
)

func stageOf(header string) stage {
	if rawWords.MatchString(header) {
		return rawSize
	}
	if finishedWords.MatchString(header) {
		return finishedSize
	}
	return plainSize
}

func fieldOf(word string) field { return cmp.Or(meanings[word].field, rarerFields[word]) }

// guess finds what a header means from its words, as in "Total quantity" or "Length - raw". Fewer other words rank better.
func guess(words []string) meaning {
	name := strings.Join(words, "")
	if f := rarerFields[name]; f != "" || len(words) > 6 || elsewhere.MatchString(strings.Join(words, " ")) {
		return meaning{f, 0}
	}
	if m := compound.FindStringSubmatch(name); m != nil && len(words) == 1 && fieldOf(m[2]) != "" {
		words = m[1:]
	}
	var found []field
	rank, plain := 1, true
	for _, word := range words {
		switch f := fieldOf(word); {
		case word == "type" || word == "description":
			rank += 2 // a material's type is broader than its name
		case slices.Contains(fillers, word) || stageOf(word) != plainSize:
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
		return meaning{materialField, rank}
	case has(rotateField) && isAbout("can may allow allowed rotation rotate") && !strings.Contains(name, "not"):
		return meaning{rotateField, rank}
	case len(found) == 0 && plain && words[len(words)-1] == "name":
		return meaning{labelField, rank}
	case len(found) == 0 && plain && slices.Contains(words, "size"):
		return meaning{sizeField, rank}
	}
	return meaning{}
}

// cells returns a sample of a column's cells that are not empty.
func (l *list) cells(column int) (cells []string) {
	const sample = 2000
	for _, r := range l.Rows[:min(len(l.Rows), sample)] {
		if cell := r.Cell(column); cell != "" {
			cells = append(cells, cell)
		}
	}
	return cells
}

func all(cells []string, holds func(string) bool) bool {
	return len(cells) > 0 && !slices.ContainsFunc(cells, func(cell string) bool { return !holds(cell) })
}

// bearsOut reports whether a column's cells look right for the field that was guessed.
func (l *list) bearsOut(c column) bool {
	cells := l.cells(c.index)
	share := func(holds func(string) bool) bool {
		return 2*len(slices.DeleteFunc(slices.Clone(cells), holds)) < len(cells)
	}
	switch c.field {
	case enabledField, skipField, fixedField, rotateField, unlimitedField:
		return all(cells, table.IsYesOrNo)
	case grainField:
		return all(cells, func(cell string) bool { _, ok := l.grainOf(cell); return ok })
	case stockField:
		return l.kind == defectList
	case materialField, labelField, edgeLeftField, edgeRightField, edgeBottomField, edgeTopField:
		return len(cells) > 0
	case sizeField:
		return share(by.MatchString) && share(startsWithDigit.MatchString)
	}
	return share(startsWithDigit.MatchString)
}

var startsWithDigit = regexp.MustCompile(`^[~≈'x×€$£. ]*[\d½¼¾⅛⅜⅝⅞]`)
