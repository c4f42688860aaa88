package words

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const root = "../../.."

func TestEveryLanguageRetellsWithTheSameVerbs(t *testing.T) {
	verbsOf := func(text string) (verbs []string) {
		n := 0
		for _, m := range verb.FindAllStringSubmatch(text, -1) {
			if n++; m[1] != "" {
				n, _ = strconv.Atoi(m[1])
			}
			verbs = append(verbs, fmt.Sprint(n, m[2]))
		}
		return slices.Sorted(slices.Values(verbs))
	}
	for _, p := range patterns() {
		if len(p.columns) != len(Languages) || p.clauses > 2 {
			t.Errorf("%q has %d languages and %d clauses", p.columns[0], len(p.columns), p.clauses)
		}
		for _, text := range p.columns {
			if !slices.Equal(verbsOf(text), verbsOf(p.columns[0])) || strings.Contains(verb.ReplaceAllString(text, ""), "%") {
				t.Errorf("%q is retold as %q", p.columns[0], text)
			}
		}
	}
}

func TestAMessageIsRetoldAndUsersTextIsNot(t *testing.T) {
	figure := func(verb, text string) string { return verb + "(" + text + ")" }
	for english, want := range map[string]string{
		"P1 is still under way; finish it first":                                                        "P1 ist noch in Arbeit; bitte zuerst beenden",
		"no stock of Oak is left, or available yet, for 60.5 x 40":                                      "für l(60.5) × l(40) ist kein Oak übrig oder schon verfügbar",
		"due on 2027-03-04, after the horizon of 2027-03-01":                                            "fällig am t(2027-03-04), nach dem Planungshorizont t(2027-03-01)",
		"cut is cut, not started":                                                                       "cut hat den Status „fertig“, nicht „begonnen“",
		"Back moved from P1 to P2, because P1 was scrapped.":                                            "Back wurde von P1 auf P2 verlegt, denn P1 wurde ausgebucht.",
		"cancelled in order Back: cut":                                                                  "in Auftrag Back storniert: cut",
		"added to order A: started late":                                                                "zu Auftrag A hinzugefügt: started late",
		`Back: used "cut; 1" as width, "Back" as label`:                                                 `Back: verwendet: "cut; 1" als Breite, "Back" als Bezeichnung`,
		`order 1.csv row 7, "Width": "a: b" is not a number`:                                            `order 1.csv Zeile 7, "Width": "a: b" ist keine Zahl`,
		"2 faults\n  width: is required\n  id: nothing says this":                                       "2 Fehler\n  width: muss angegeben werden\n  id: nothing says this",
		"published version 2, because P1 left a remnant; stock arrived":                                 "Version 2 veröffentlicht, denn P1 hat ein Reststück hinterlassen; Material ist eingetroffen",
		"published version 2, because P1 was started, which may leave room for pieces that are blocked": "Version 2 veröffentlicht, denn P1 wurde begonnen, was blockierten Teilen Platz schaffen kann",
		"left unplaced (9 x 9 fits no stock; the largest is 5 x 5) in version 2, because stock arrived": "nicht geplant (l(9) × l(9) passt auf kein Material; das größte ist l(5) × l(5)) in Version 2, denn Material ist eingetroffen",
	} {
		if got := Language("de").Retell(english, figure); got != want {
			t.Errorf("%q is retold as %q, want %q", english, got, want)
		}
	}
	if got := Language("en").Retell("reported a defect on P1, at 1.5, 2", figure); got != "reported a defect on P1, at l(1.5), l(2)" {
		t.Errorf("in English it is %q", got)
	}
}

// sources returns the text of the Go files below a folder, without the tests, and with split strings joined.
func sources(t *testing.T, folder string) (texts []string) {
	t.Helper()
	split := regexp.MustCompile(`" ?\+\s*"`)
	err := filepath.WalkDir(filepath.Join(root, folder), func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		data, err := os.ReadFile(path)
		texts = append(texts, split.ReplaceAllString(string(data), ""))
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return texts
}

func TestEveryRefusalAndCauseOfTheDomainHasAPattern(t *testing.T) {
	anyVerb := regexp.MustCompile(`%[.\d]*[a-z](?:, %[.\d]*[a-z])*`)
	shape := func(clause string) string { return anyVerb.ReplaceAllString(clause, "%") }
	told := map[string]bool{
		"% %": true, "% is cancelled": true, "% is planned": true, "this makes more than the limit of % %": true, // other patterns fit these
		"the snapshot has format %, not %": true, // no page shows it
	}
	for _, p := range patterns() {
		told[shape(p.columns[0])] = true
	}
	for _, source := range append(sources(t, "domain"), sources(t, "internal/base/fault")...) {
		for _, format := range formatsIn(t, source) {
			clauses, _ := splitClauses(format)
			for _, clause := range clauses {
				if strings.Contains(clause, " --") {
					break // a page drops advice on flags
				} else if strings.Contains(clause, " ") && !told[shape(clause)] {
					t.Errorf("no pattern retells %q", clause)
				}
			}
		}
	}
}

// formatsIn returns the literal formats of the refusals and causes in a Go file.
func formatsIn(t *testing.T, source string) (formats []string) {
	t.Helper()
	file, err := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	skipped, name := map[string]int{"Errorf": 0, "Addf": 1, "disturbf": 0, "hurryf": 0, "blockedBy": 2}, regexp.MustCompile(`\w+$`)
	for node := range ast.Preorder(file) {
		if call, ok := node.(*ast.CallExpr); ok {
			from, isTelling := skipped[name.FindString(source[call.Pos()-1:call.Lparen-1])]
			for _, arg := range call.Args[from:] {
				if literal, ok := arg.(*ast.BasicLit); ok && isTelling {
					format, _ := strconv.Unquote(literal.Value)
					formats = append(formats, format)
					break
				}
			}
		}
	}
	return formats
}

func TestEveryPatternIsOfSomethingThatTheSourceSays(t *testing.T) {
	all := strings.ReplaceAll(strings.Join(sources(t, "."), ""), `\"`, `"`) + "Not Found" // which is Echo's
	// The source puts these together from shorter texts.
	joined := regexp.MustCompile(`^%s (left|is planned on) .*because|drawn in (real|pixels)|is (no )?stock (of|with)|turn, in a book|id of row|rush, due`)
	for _, p := range patterns() {
		if !strings.Contains(all, strings.Trim(p.longest, " ,:1()")) && !joined.MatchString(p.columns[0]) {
			t.Errorf("nothing says %q", p.columns[0])
		}
	}
}
