package paper

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/text/unicode/norm"

	"github.com/cutplan/cutplan/domain"
)

// Font is a TrueType font.
type Font struct {
	data   []byte
	glyphs *sfnt.Font
}

// ownFont has Latin, Greek and Cyrillic letters.
var ownFont = sync.OnceValue(func() *Font {
	glyphs, _ := sfnt.Parse(goregular.TTF) // it is compiled in
	return &Font{goregular.TTF, glyphs}
})

// ParseFont reads a font, and makes sure that a PDF can hold it.
func ParseFont(data []byte) (f *Font, err error) {
	unfit := errors.New("it is not a TrueType font; a collection (.ttc) or one with PostScript outlines (.otf) will not do")
	glyphs, err := sfnt.Parse(data)
	if err != nil || !bytes.HasPrefix(data, []byte{0, 1, 0, 0}) && !bytes.HasPrefix(data, []byte("true")) {
		return nil, unfit
	}
	defer func() {
		if recover() != nil { // the PDF library does not check a font's tables
			f, err = nil, unfit
		}
	}()
	f = &Font{data, glyphs}
	trial := Options{Font: f}.newDocument("", pageShort, pageLong)
	trial.AddPage()
	trial.setFont(style{size: 10}, run{extra: true})
	trial.Text(0, 0, "a")
	if trial.Output(io.Discard) != nil {
		return nil, unfit
	}
	return f, nil
}

func (f *Font) has(r rune) bool {
	if f == nil || r > 0xffff { // the PDF library knows no letter beyond that
		return false
	}
	glyph, err := f.glyphs.GlyphIndex(nil, r)
	return err == nil && glyph != 0
}

func (d document) addFonts() {
	d.AddUTF8FontFromBytes("own", "", goregular.TTF)
	d.AddUTF8FontFromBytes("own", "B", gobold.TTF)
	if d.Font != nil {
		d.AddUTF8FontFromBytes("extra", "", slices.Clone(d.Font.data)) // the library changes the bytes that it is given
	}
}

// run is letters that one font prints.
type run struct {
	text  string
	extra bool
}

func (d document) setFont(s style, r run) {
	switch {
	case r.extra:
		d.SetFont("extra", "", s.size)
	case s.bold:
		d.SetFont("own", "B", s.size)
	default:
		d.SetFont("own", "", s.size)
	}
}

// letterFor returns what is printed for a letter: the letter, its base letter, or else a question mark. extra says that the user's font prints it.
func (o Options) letterFor(r rune) (printed rune, extra bool) {
	if r < utf8.RuneSelf || ownFont().has(r) {
		return r, false
	}
	if o.Font.has(r) {
		return r, true
	}
	if base, _ := utf8.DecodeRuneInString(norm.NFKD.String(string(r))); ownFont().has(base) {
		return base, false
	}
	return '?', false
}

func (o Options) runsOf(text string) (runs []run) {
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return []run{{text: text}}
	}
	for _, r := range norm.NFC.String(text) {
		r, extra := o.letterFor(r)
		if len(runs) == 0 || runs[len(runs)-1].extra != extra {
			runs = append(runs, run{extra: extra})
		}
		runs[len(runs)-1].text += string(r)
	}
	return runs
}

// Unprintable names the scripts in a job whose letters would come out as question marks, each with a few of those letters.
func (o Options) Unprintable(job domain.Job) (scripts []string) {
	const shown = 3
	examples, seen := map[string][]rune{}, map[rune]bool{}
	note := func(texts ...string) {
		for _, r := range norm.NFC.String(strings.Join(texts, "")) {
			if r < utf8.RuneSelf || seen[r] {
				continue
			}
			seen[r] = true
			if printed, _ := o.letterFor(r); printed == '?' {
				examples[scriptOf(r)] = append(examples[scriptOf(r)], r)
			}
		}
	}
	note(string(job.Line))
	for _, it := range job.Items {
		e := it.Edges
		note(string(it.ID), it.Label, it.Fields.String(), it.Material, it.Stack, it.Treatment, e.Left.Name, e.Right.Name, e.Bottom.Name, e.Top.Name)
	}
	for _, s := range job.Stock {
		note(string(s.ID), s.Material, s.Location)
	}
	for _, script := range slices.Sorted(maps.Keys(examples)) {
		scripts = append(scripts, fmt.Sprintf("%s (%s)", script, string(examples[script][:min(len(examples[script]), shown)])))
	}
	return scripts
}

func scriptOf(r rune) string {
	for name, table := range unicode.Scripts {
		if unicode.Is(table, r) && name != "Common" && name != "Inherited" {
			return name
		}
	}
	return "symbols"
}
