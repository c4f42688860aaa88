package formats

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
)

// times repeats a text, with each # replaced by the count so far.
func times(n int, text string) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(strings.ReplaceAll(text, "#", fmt.Sprint(i)) + " ")
	}
	return all.String()
}

// arrayOf draws some entities in so many columns and rows, a step apart, beside some others.
func arrayOf(entities string, columns, rows int, step float64, others ...string) string {
	return section("BLOCKS 0 BLOCK 2 A", entities, "0 ENDBLK") +
		drawn(append(others, fmt.Sprintf("0 INSERT 2 A 70 %d 71 %d 44 %g 45 %[3]g", columns, rows, step))...)
}

// fanOf draws some entities 9,000 times, each turned a little further, to a quarter of a turn.
func fanOf(entities string) string {
	return section("BLOCKS 0 BLOCK 2 A", entities, "0 ENDBLK 0 BLOCK 2 B", times(100, "0 INSERT 2 A 50 #e-2"), "0 ENDBLK") + drawn(times(90, "0 INSERT 2 B 50 #"))
}

// usedOften draws the element with the id "a" 100,000 times.
func usedOften(definitions string) string {
	for _, ids := range []string{"ba", "cb", "dc", "ed", "fe"} {
		definitions += fmt.Sprintf(`<g id="%c">%s</g>`, ids[0], strings.Repeat(fmt.Sprintf(`<use href="#%c"/>`, ids[1]), 10))
	}
	return inMM(`<defs>` + definitions + `</defs><use href="#f"/>`)
}

// heavyDrawings are small files that ask for much work, each in its own way.
func heavyDrawings() map[string]string {
	const vast = "0 CIRCLE 40 400000"
	long, square := strings.Repeat("Ab", 5000), box("", 0, 0, 9, 9)
	return map[string]string{
		"vast circles":             drawn(times(20, "0 CIRCLE 10 #e7 40 4000000")),
		"vast circles that cross":  drawn(times(20, "0 CIRCLE 10 #e3 40 4000000")),
		"vast rings":               drawn(times(200, "0 CIRCLE 40 4#000")),
		"many vast circles":        arrayOf(vast, 30, 30, 1e6),
		"vast ellipses":            drawn(times(50, "0 ELLIPSE 20 #e7 11 4000000 21 3000000 40 0.0001")),
		"vast arcs":                arrayOf("0 ARC 40 400000 51 300", 30, 30, 7),
		"vast bulges":              drawn(plate, "0 LWPOLYLINE 70 1", times(300, "10 # 20 0 42 1e6")),
		"vast marks":               arrayOf("0 CIRCLE 8 etch 40 300000", 20, 20, 7, vast),
		"vast splines":             arrayOf("0 SPLINE 71 11 "+times(6, "10 #e5 20 0 10 0 20 #e5"), 100, 100, 7),
		"a tangled spline":         drawn("0 SPLINE 70 1", times(200, "11 #e3 21 0 11 0 21 #e3")),
		"fit points":               arrayOf("0 SPLINE "+times(200, "11 # 21 #"), 100, 100, 300),
		"squares":                  arrayOf(square, 300, 300, 10),
		"discs":                    arrayOf("0 CIRCLE 40 40", 300, 300, 100),
		"squares on one another":   arrayOf(square, 300, 300, 0),
		"squares that overlap":     arrayOf(square, 100, 100, 0.1),
		"lines":                    arrayOf(lineOf(0, 0, 5, 5), 490, 490, 10),
		"a mesh":                   arrayOf(lineOf(0, 0, 10, 0)+" "+lineOf(0, 0, 0, 10), 400, 400, 10),
		"lines with gaps":          arrayOf(lineOf(0, 0, 30, 0), 300, 300, 0.01),
		"a row and a column":       arrayOf(square, 40_000, 1, 10, "0 INSERT 2 A 71 40000 45 10"),
		"a fan of lines":           fanOf(lineOf(0, 0, 9000, 0)),
		"a fan of slivers":         fanOf("0 LWPOLYLINE 70 1 10 900 20 0 10 9000 20 0 10 9000 20 1"),
		"holes":                    arrayOf("0 CIRCLE 40 2", 300, 300, 10, vast),
		"square holes":             arrayOf(square, 150, 150, 10, "0 CIRCLE 40 50000"),
		"notches":                  arrayOf("0 CIRCLE 40 2", 20_000, 1, 10, box("", -9, 0, 300_000, 900)),
		"marks":                    arrayOf("0 LINE 8 etch 11 5", 400, 400, 10, box("", -9, -9, 9000, 9000)),
		"texts":                    arrayOf("0 TEXT 10 390000 20 390000 1 A", 400, 400, 0.01, vast),
		"texts in a frame":         arrayOf("0 TEXT 10 390000 20 390000 1 A", 400, 400, 0.01, vast, square, box("", -500000, -500000, 1e6, 1e6)),
		"long texts":               arrayOf("0 MTEXT 1 "+long, 400, 400, 1, plate),
		"a long layer's name":      arrayOf(box("8 "+long, 0, 0, 9, 9), 300, 300, 10),
		"a long layer":             section("TABLES 0 LAYER 2 0", times(5000, "1 A")) + arrayOf("0 POINT", 490, 490, 1),
		"a long insert":            section("BLOCKS 0 BLOCK 2 A 0 ENDBLK") + drawn("0 INSERT 2 A", times(5000, "1 A"), "70 700 71 700"),
		"many layers":              drawn(times(1900, "0 CIRCLE 8 Frame#"+long[:20]+" 10 #00 40 9")),
		"frames":                   arrayOf(box("8 "+long[:200], 0, 0, 90, 90)+" 0 CIRCLE 8 B"+long[:200]+" 10 40 20 40 40 9", 100, 100, 100),
		"garments":                 section("BLOCKS 0 BLOCK 2 A", box("8 1", 0, 0, 9, 9), "0 ENDBLK") + "0\nSECTION\n2\nENTITIES\n0\nTEXT\n1\nStyle Name: A\n0\nENDSEC\n" + drawn("0 INSERT 2 A 70 200 71 200 44 10 45 10"),
		"used circles":             usedOften(`<circle id="a" r="400000"/>`),
		"used rectangles":          usedOften(`<rect id="a" width="9" height="9" rx="1"/>`),
		"used paths":               usedOften(`<path id="a" d="M0 0` + times(1000, "t9 #") + `"/>`),
		"used text":                usedOften(`<text id="a">` + long + `</text>`),
		"used spans":               usedOften(`<text id="a">` + times(2000, "<tspan/>") + `</text>`),
		"used names":               usedOften(`<g id="a" data-name="` + long + `"/>`),
		"used numbers":             usedOften(`<circle id="a" r="` + strings.Repeat("0", 10_000) + `"/>`),
		"used languages":           usedOften(`<g id="a"><g systemLanguage="` + times(3000, "de,") + `"/></g>`),
		"used colours":             usedOften(`<g id="a" stroke="rgb(` + strings.Repeat("1", 10_000) + `)"><circle/></g>`),
		"used transforms":          usedOften(`<g id="a" transform="` + times(500, "scale(1)") + `"/>`),
		"used clipping":            usedOften(`<clipPath id="p"><path d="M0 0` + times(100, "t9 #") + `"/></clipPath><rect id="a" clip-path="url(#p)" width="9" height="9"/>`),
		"a used clip's transform":  usedOften(`<clipPath id="p" transform="` + times(1000, "scale(1)") + `"/><g id="a" clip-path="url(#p)"/>`),
		"used boxes":               usedOften(`<g id="a" style="transform-box:fill-box;transform-origin:center;transform:scale(2)">` + times(20, `<circle r="#"/>`) + `</g>`),
		"used variables":           usedOften(`<g id="a" style="--a:var(--a)var(--a);fill:var(--a)"/>`),
		"many rules":               inMM("<style>" + times(2000, "*{fill:red}") + "</style>" + times(8000, "<g/>")),
		"many selectors":           inMM("<style>" + times(15_000, "g,") + "g{fill:red}</style>" + times(8000, "<g/>")),
		"entities":                 `<!DOCTYPE svg [<!ENTITY e "` + strings.Repeat("t1 1", 75) + `">]>` + inMM(`<path d="M0 0`+strings.Repeat("&e;", 20_000)+`"/>`),
		"entities in styles":       `<!DOCTYPE svg [<!ENTITY e "` + strings.Repeat("g,", 150) + `">]>` + inMM(`<style>`+strings.Repeat("&e;", 20_000)+`g{fill:red}</style>`),
		"a vast path":              inMM(`<path d="M0 0` + times(2000, "a4e5 4e5 0 1 1 1 0") + `z"/>`),
		"a path that crosses much": inMM(`<path d="M0 0` + times(3000, "L# 0 0 #") + `z"/>`),
	}
}

func TestASmallDrawingThatAsksForMuchWorkIsRefused(t *testing.T) {
	heavy := heavyDrawings()
	for _, name := range []string{"vast circles", "a fan of lines", "a long layer", "long texts", "used text", "entities in styles"} {
		_, err := readList(Reader{}, heavy[name])
		if wantError(t, name, err, "is past the limit of work"); domain.CodeOf(err) != domain.TooLarge {
			t.Errorf("%s: the code is %q", name, domain.CodeOf(err))
		}
	}
}

func TestALargerFileMayTakeMoreWork(t *testing.T) {
	heavy := heavyDrawings()["a long layer"]
	_, err := readList(Reader{}, strings.Repeat("999\na comment\n", 200_000)+strings.Replace(heavy, "490", "4", 1))
	wantError(t, "the larger", err, "has no closed outline")
	_, err = readList(Reader{}, strings.Replace(heavy, "490", "4", 1))
	wantError(t, "the smaller", err, "is past the limit of work")
}

// BenchmarkHeavyDrawings must show each below a second.
func BenchmarkHeavyDrawings(b *testing.B) {
	heavy := heavyDrawings()
	for _, name := range slices.Sorted(maps.Keys(heavy)) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, _ = readList(Reader{}.Into(&Preview{}), heavy[name])
			}
		})
	}
}
