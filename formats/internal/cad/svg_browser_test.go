package cad

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

var browserDrawings = flag.Int("browser-drawings", 100, "the random SVG files that are compared with what Chromium draws")

// side is that of each page, in pixels.
const side = 120

// sketch makes up a file with one shape, in groups, frames and styles of every kind.
type sketch struct {
	*rand.Rand
	sheet, defs string
	boxes       []string
	ids         int
}

// pick returns one of some texts, with a number from a to b in place of each «a b» in it.
func (s *sketch) pick(texts ...string) string {
	text := texts[s.IntN(len(texts))]
	for {
		before, rest, found := strings.Cut(text, "«")
		if !found {
			return text
		}
		span, after, _ := strings.Cut(rest, "»")
		limits, _ := numbersIn(span)
		text = fmt.Sprintf("%s%.2f%s", before, limits[0]+s.Float64()*(limits[1]-limits[0]), after)
	}
}

func (s *sketch) shape() string {
	return s.pick(
		`rect x="«10 40»" y="«10 40»%" width="«20 60»" height="«5 12»mm" rx="«0 9»"`,
		`circle cx="«40 70»" cy="«30 50»pt" r="«10 25»%"`,
		`ellipse cx="«2 4»em" cy="«40 60»" rx="«15 40»" ry="«10 20»"`,
		`polygon points="«10 30»,«10 30» «60 90»,«10 40» «30 70»,«60 90»"`,
		`path d="M20 «20 30»h«30 40»q«10 30» 0 20 20a«30 40» «20 30» «0 90» 0 1-30 30C30 80 «0 20» 60 20 40z"`,
	)
}

func (s *sketch) declaration() string {
	transform := func() string {
		return s.pick("scale(«0.6 1.4»)", "scale(«0.7 1.3», «70 130»%)", "scaleX(«0.6 1.4»)", "scaleY(«0.6 1.4»)", "rotate(«-30 30»deg)", "rotateZ(«-0.1 0.1»turn)",
			"rotate(«-0.5 0.5»rad)", "translate(«-9 20»px, «-9 20»%)", "translateY(«0 4»mm)", "translateX(«0 20»%)", "translate3d(«0 9»pt, 1em, 0)",
			"skew(«-20 20»deg, «-9 9»grad)", "skewY(«-20 20»deg)", "matrix(«0.8 1.2», «-0.3 0.3», 0, 1, «0 9», 0)")
	}
	switch s.IntN(12) {
	case 0:
		return s.pick("display:none", "DISPLAY: None", "opacity:0", "opacity:0%", "visibility:hidden", "visibility:collapse", "fill:none", "fill-opacity:0.0",
			"fill:rgba(9,9,9,0)", "fill:#1230", "fill:rgb(0 0 0 / 0%)", "fill:var(--none)", "transform:scale(0)")
	case 1:
		return s.pick("display:inline", "visibility:visible", "fill:red", "fill:initial", "fill:inherit", "fill:var(--lost, rgb(0,0,255))", "transform:none", "font-size:«80 120»%")
	case 2:
		return s.pick("scale:«0.7 1.3»", "scale:«0.7 1.3» 0.9", "rotate:«-30 30»deg", "translate:«0 20»px «0 9»%")
	case 3, 4:
		return "transform-origin:" + s.pick("center", "top right", "bottom", "«0 99»% «0 60»px", "left «0 99»%", "«0 60»px") + s.pick(s.boxes...)
	}
	return "transform:" + transform() + s.pick("", " "+transform())
}

// attributes returns an element's id and styles, and adds rules for it to the sheet.
func (s *sketch) attributes() string {
	s.ids++
	text := fmt.Sprintf(` id="p%d" class="any c%[1]d"`, s.ids)
	if s.IntN(3) == 0 {
		text += ` transform="` + s.pick("rotate(«-40 40» 50 50)", "translate(«0 20»)", "scale(«0.7 1.3»),skewX(«-20 20»)", "matrix(-1 0 0 1 «90 110» 0)") + `"`
	}
	if s.IntN(3) == 0 {
		text += ` style="` + s.declaration() + ";" + s.declaration() + `"`
	}
	if s.IntN(12) == 0 {
		text += " " + s.pick(`display="none"`, `visibility="hidden"`, `opacity="0"`, `systemLanguage="tlh"`, `requiredExtensions="x"`, `transform-origin="50 50"`, `clip-path="url(#clip)"`)
	}
	for range s.IntN(3) {
		selector := strings.ReplaceAll(s.pick("#pN", ".cN", ".any.cN", "g > .cN", "g .cN", `[id="pN"]`, "text, .cN", ".cN:not(g)", ".cN:first-child", ".cN:hover"), "N", fmt.Sprint(s.ids))
		rule := selector + "{" + s.declaration() + s.pick("", "", " !important") + "}"
		s.sheet += strings.Replace(s.pick("R", "R", "R", "/* R */", "@media print{R}", "@media screen{R}"), "R", rule, 1) + "\n"
	}
	return text
}

func (s *sketch) viewport() string {
	return s.pick("", ` viewBox="«-9 9» «-9 9» «90 160» «90 160»"`, ` viewBox="0,0,«90 160»,«90 160»"`) +
		s.pick("", "", ` preserveAspectRatio="none"`, ` preserveAspectRatio="xMinYMax"`, ` preserveAspectRatio="xMaxYMid slice"`, ` preserveAspectRatio="xMidYMin meet"`)
}

func (s *sketch) file() string {
	s.boxes = []string{"", ";transform-box:fill-box"}
	body := "<" + s.shape() + s.attributes() + "/>"
	s.boxes = s.boxes[:1] // browsers differ on the box of a group whose shapes are turned
	for range s.IntN(4) {
		room := s.pick("", ` x="«0 20»" y="«0 15»%"`) + s.pick("", ` width="«70 130»"`, ` width="«60 99»%" height="«70 130»"`)
		switch id := fmt.Sprint("d", s.ids); s.IntN(6) {
		case 0:
			body = "<svg" + room + s.viewport() + s.pick("", ` overflow="visible"`) + ">" + body + "</svg>"
		case 1:
			kind := s.pick("symbol", "svg")
			s.defs += fmt.Sprintf(`<%s id="%s"%s>%s</%[1]s>`, kind, id, s.viewport(), body)
			body = `<use href="#` + id + `"` + room + s.attributes() + "/>"
		case 2:
			body = "<switch" + s.attributes() + `><rect systemLanguage="tlh" width="9" height="9"/><g>` + body + `</g><rect width="30" height="30"/></switch>`
		default:
			body = "<g" + s.attributes() + ">" + body + "</g>"
		}
	}
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]dpx" height="%[1]dpx"%s><style>:root{--none:none} %s</style><defs>%s</defs>`+
		`<clipPath id="clip"><rect x="%s" width="200" height="200"/></clipPath><marker><circle r="30"/></marker>%s</svg>`, side, s.viewport(), s.sheet, s.defs, s.pick("«0 120»"), body)
}

// painted returns, for each file, a 1 for each pixel that Chromium paints, and a 0 for the others.
func painted(t *testing.T, files []string) []string {
	program, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("there is no chromium on the PATH")
	}
	const patience = 24 * time.Hour // the library needs some limit for the start, but only that of go test is to end a slow run
	ctx, stop := chromedp.NewExecAllocator(t.Context(), append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.WSURLReadTimeout(patience))...)
	defer stop()
	ctx, stop = chromedp.NewContext(ctx)
	defer stop()
	list, _ := json.Marshal(files)
	pixels, err := chromedp.Run(ctx, chromedp.Evaluate[[]string](fmt.Sprintf(`Promise.all(%s.map(async file => {
		const image = new Image(), side = %d, canvas = new OffscreenCanvas(side, side).getContext("2d", {willReadFrequently: true});
		await new Promise((onload, onerror) => Object.assign(image, {onload, onerror, src: "data:image/svg+xml," + encodeURIComponent(file)}));
		canvas.drawImage(image, 0, 0);
		return canvas.getImageData(0, 0, side, side).data.filter((_, i) => i %% 4 == 3).map(alpha => alpha > 127).join("");
	}))`, list, side), chromedp.EvalAwaitPromise))
	if err != nil {
		t.Fatal(err)
	}
	return pixels
}

// outlineIn returns the outline that is read from a file, in the pixels of its page, and whether there is a warning of clipping.
func outlineIn(t *testing.T, file string) (ring geometry.Ring, isClipped bool) {
	d := &drawing{given: map[string]use{}, budget: budgetFor(0, nil), names: map[nameOfKind]bool{}}
	if err := parseSVG(d, []byte(file)); err != nil || len(d.unread) > 0 {
		t.Fatal(err, d.unread, file)
	}
	flattener := curve.Flattener{Tolerance: 0.1, Left: maxFlatPoints}
	for _, s := range d.strokes {
		for _, p := range flattener.Along(s.Curve) {
			if !s.from.hidden {
				ring = append(ring, geometry.Point{X: p.X - d.page.Lo.X, Y: d.page.Hi.Y - p.Y}.Times(1/millimetresIn("px")))
			}
		}
	}
	return ring, slices.ContainsFunc(d.notes, func(note string) bool { return strings.Contains(note, "clipping") })
}

func TestOutlinesAreWhatABrowserDraws(t *testing.T) {
	var files []string
	for seed := range uint64(*browserDrawings) {
		files = append(files, (&sketch{Rand: rand.New(rand.NewPCG(seed, 7))}).file())
	}
	shown := 0
	for seed, pixels := range painted(t, files) {
		ring, isClipped := outlineIn(t, files[seed])
		for i := range side * side {
			p, isPainted := (geometry.Point{X: float64(i%side) + 0.5, Y: float64(i/side) + 0.5}), pixels[i] == '1'
			if isIn := len(ring) > 0 && ring.Contains(p); isIn != isPainted && (isPainted || !isClipped) && (len(ring) == 0 || ring.Distance(p) > 1) {
				t.Errorf("seed %d: at %v, painted is %t, and within our outline %t:\n%s", seed, p, isPainted, isIn, files[seed])
				break
			}
		}
		if strings.Contains(pixels, "1") && !isClipped {
			shown++
		}
	}
	if t.Logf("%d of %d show a whole shape", shown, len(files)); shown < len(files)/2 {
		t.Error("too few show anything to compare")
	}
}
