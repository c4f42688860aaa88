//go:build unix

package formats

import (
	"cmp"
	"flag"
	"maps"
	"math/rand/v2"
	"regexp"
	"runtime/metrics"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/examples"
)

var (
	mutations = flag.Int("mutations", 400, "the changed files that each parser is given")
	slowest   = flag.Duration("slowest", 0, "when fuzzing, the most processor time that a file may take")
)

// mostAllocated bounds all the memory that a small file may ask for, whether or not it is held at one time.
const mostAllocated = 1 << 30

// parser is a way to read a text, and some texts that it takes.
type parser struct {
	read  func(text string) (Contents, error)
	seeds []string
}

func named(name string, r Reader) func(string) (Contents, error) {
	return func(text string) (Contents, error) {
		return files{name: text, "T_defects.csv": defectRows}.read(r.Into(&Preview{}), name)
	}
}

func example(name string) string {
	data, _ := examples.FS.ReadFile(name)
	return string(data)
}

func drawingsIn(svg bool) (texts []string) {
	for _, name := range slices.Sorted(maps.Keys(drawings)) {
		if text := drawings[name].text; strings.HasPrefix(text, "<") == svg {
			texts = append(texts, text)
		}
	}
	return texts
}

func parsers(t testing.TB) map[string]parser {
	return map[string]parser{
		"DXF": {named("a.dxf", Reader{}), append(drawingsIn(false),
			example("brackets.dxf"), drawn(tab, moreCurves), garmentOf("METRIC", back+mirror, smallOne, wedge),
			"AutoCAD Binary DXF\r\n\x1a\x00\x00SECTION\x00\x02ENTITIES\x00\x00CIRCLE\x00\x28\x00\x00\x00\x00\x00\x00\x24\x40\x00EOF\x00",
		)},
		"SVG": {named("a.svg", Reader{}), drawingsIn(true)},
		"PTX": {named("a.ptx", Reader{}), []string{
			partsList, twoParts + "BOARDS,1,1,,2,2750,1830,10,0,2\nMATERIALS,1,1,MFC,Oak,16,5,4,4,0,0,0,0,0,10,6,3,0,1,1\nMATERIALS,1,2,,,8",
		}},
		"Lists": {named("T_batch.csv", Reader{}), []string{
			cleanList, cleanJob, bandedList, batch, defectRows, pointTable, nestingXML, workbook(t, []any{"W", "H"}, []any{1.5, "1,200"}),
			example("bars.csv"), example("coils.csv"), example("crates.csv"), example("frames.csv"), example("kitchen.csv"),
			example("stock.csv"), example("strips.csv"), example("vehicles.csv"), example("wardrobe.csv"),
			"sep=;\nSize;Termin;Auftrag\n2' 3½\" x 1,2 m;4 März 27;A\nSumme;;", "600,400,2\n500,300,1",
			"W,Min length,Max length,Area (m²),Tol\n5,70,80,1 qm,5%", "Stock;L;W;Qty;Price\nP;1.200,5;6;∞;3 €",
		}},
		"Lengths": {
			func(text string) (Contents, error) {
				return readList(Reader{}, "Width;Height\n\""+strings.ReplaceAll(text, `"`, `""`)+"\";2")
			},
			[]string{"1550.5", "1.2e3", "1.200,5 mm", "1'200.5", `2' 3½"`, "23 5/8 in", "L=1,2 m", "~ 9 ft", "12 см"},
		},
	}
}

func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// processorTime, unlike the clock, does not depend on what else the machine does.
func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// check holds that a text is either read or refused in words, within the limits, and that what is read is valid.
func (p parser) check(t *testing.T, text string) {
	start, before := processorTime(), allocated()
	c, err := p.read(text)
	if took := processorTime() - start; *slowest > 0 && took > *slowest {
		t.Fatalf("%q takes %s", text, took)
	}
	if used := allocated() - before; used > mostAllocated {
		t.Fatalf("%q asks for %d MB", text, used>>20)
	}
	if err != nil && domain.CodeOf(err) == "" {
		t.Fatalf("%q: the error is not one for a user: %v", text, err)
	}
	c.Job = c.Job.AsBars()
	c.Job.Process = cmp.Or(c.Job.Process, domain.Guillotine)
	if err == nil && !isJSON([]byte(text)) && c.Job.Validate() != nil {
		t.Fatalf("%q is read, but is not valid: %v", text, c.Job.Validate())
	}
}

func fuzz(f *testing.F, name string) {
	p := parsers(f)[name]
	for _, seed := range p.seeds {
		f.Add(seed)
	}
	f.Fuzz(p.check)
}

func FuzzDXF(f *testing.F)     { fuzz(f, "DXF") }
func FuzzSVG(f *testing.F)     { fuzz(f, "SVG") }
func FuzzPTX(f *testing.F)     { fuzz(f, "PTX") }
func FuzzLists(f *testing.F)   { fuzz(f, "Lists") }
func FuzzLengths(f *testing.F) { fuzz(f, "Lengths") }

var (
	token     = regexp.MustCompile(`(?s)[\d.]+|\pL+|.`)
	oddTokens = []string{"", "0", "-1", "0.000001", "360", "99999", "4000000", "1e308", "1e-320", "NaN", "Inf", "9223372036854775807", `"`, "\n", "\xff"}
)

// mutated changes a few whole words or numbers, which leaves more of a file readable than changing bytes does.
func mutated(dice *rand.Rand, text string) string {
	tokens := token.FindAllString(text, -1)
	for range 1 + dice.IntN(3) {
		switch at, other := dice.IntN(len(tokens)), dice.IntN(len(tokens)); dice.IntN(4) {
		case 0:
			tokens[at] = tokens[other]
		case 1:
			tokens = slices.Insert(tokens, at, tokens[other:min(other+12, len(tokens))]...)
		default:
			tokens[at] = oddTokens[dice.IntN(len(oddTokens))]
		}
	}
	return strings.Join(tokens, "")
}

func TestChangedFilesAreReadOrRefused(t *testing.T) {
	for name, p := range parsers(t) {
		t.Run(name, func(t *testing.T) {
			dice := rand.New(rand.NewPCG(1, 2))
			for i := range *mutations {
				p.check(t, mutated(dice, p.seeds[i%len(p.seeds)]))
			}
		})
	}
}
