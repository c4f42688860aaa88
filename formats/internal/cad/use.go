package cad

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// use is what is done with a stroke.
type use string

const (
	cut    use = "cut"
	mark   use = "mark"
	ignore use = "ignore"
)

func parseUse(pair string) (name string, u use) {
	i := strings.LastIndexByte(pair, '=')
	if name = strings.ToLower(strings.TrimSpace(pair[:max(i, 0)])); strings.HasPrefix(name, "#") {
		name = parseColour(name)
	}
	return name, use(strings.ToLower(strings.TrimSpace(pair[i+1:])))
}

// givenFor returns the use that --layer gives a layer, or "".
func (d *drawing) givenFor(layer string) use { return d.given[strings.ToLower(layer)] }

// words matches a name that has one of some words, as table.Fold leaves them. A word that ends in * may go on.
func words(list string) *regexp.Regexp {
	return regexp.MustCompile(`(^|\PL)(` + strings.NewReplacer(" ", "|", "*", `\pL*`, "_", " ?").Replace(list) + `)($|\PL)`)
}

var (
	uncutName = words("no_cut not_cut dont_cut don_t_cut uncut ignore* no_plot no_print defpoints")
	cutName   = words("cut cuts cutting cutout* cutline* schnitt* schneiden decoupe* coupe corte taglio through thru")
	markName  = words("engrav* etch* mark marks marking* score* scoring scribe* raster bend* fold* crease* text texts texte label* logo* pocket* hatch* " +
		"silk* silks gravur* gravier* gravure* ritz* markierung* beschriftung* biege* marquage pliage grabado marcado plegado incisione marcatura piega")
	ignoreName = words("dim dims dimension* annot* note notes comment* cmts construction* guide* helper* reference* ref center centre centerline* centreline* " +
		"center_mark* centre_mark* centers hidden title* viewport* grid remnants defects bemassung* hilfs* mittellinie* cotation* cotes cotas quote tangent*")
	stockName = words("sheet sheets stock bed workarea work_area page paper artboard material tafel")
	frameName = words("frame frames border* boundary rahmen cadre marco cornice")
	holeName  = words("hole* drill* inner inside interior internal slot* bohr* loch* innen* trou* agujero* foro fori")
	partName  = words("part parts piece* outline* outer outside exterior contour* profile* kontur* teil* aussen* contorno*")
)

type nameOfKind struct {
	name string
	kind *regexp.Regexp
}

// named reports whether a name is of one of some kinds. It keeps its answers, since matching is slow.
func (d *drawing) named(name string, kinds ...*regexp.Regexp) bool {
	return slices.ContainsFunc(kinds, func(kind *regexp.Regexp) bool {
		is, known := d.names[nameOfKind{name, kind}]
		if !known && d.spend(4*regexpPrice*(4+len(name))) {
			is = kind.MatchString(table.Fold(table.SplitCamelCase(name)))
			d.names[nameOfKind{name, kind}] = is
		}
		return is
	})
}

// namesAUse reports whether a name says what its strokes are for.
func (d *drawing) namesAUse(name string) bool {
	return d.givenFor(name) != "" || d.named(name, uncutName, cutName, markName, ignoreName)
}

// verdict is the use of a style, and the reason for it.
type verdict struct {
	use
	by string // such as `layer "cut"`
	// guessed says that no option gave the use, and doubtful that the layer's name did not give it either.
	guessed, doubtful bool
}

// group is the strokes of one style.
type group struct {
	style
	verdict
	bounds  geometry.Box
	largest float64 // the size of its largest stroke
	round   bool    // they are all circles
}

// groups returns the strokes by style, in the order of the file, each group with its use.
func (d *drawing) groups() (list []*group, err error) {
	const most = 2000
	known := map[style]*group{}
	for _, s := range d.strokes {
		if s.Kind == curve.Text {
			continue
		}
		g, bounds := known[s.from.style], roughBounds(s.Curve)
		if g == nil && len(list) == most {
			return nil, domain.Errorf(domain.TooLarge, "has more than the limit of %d layers and colours", most)
		} else if g == nil {
			g = &group{style: s.from.style, verdict: d.verdictOn(s.from.style), bounds: bounds, round: true}
			known[g.style], list = g, append(list, g)
		}
		g.bounds, g.largest = geometry.Ring{g.bounds.Lo, g.bounds.Hi, bounds.Lo, bounds.Hi}.Bounds(), max(g.largest, bounds.Size().Len())
		g.round = g.round && s.Kind == curve.Arc && s.IsClosed()
	}
	d.spend(20 * len(list) * len(list)) // groups are compared with one another, here and later
	d.guessFrames(list)
	guessByLook(list)
	if !slices.ContainsFunc(list, func(g *group) bool { return g.use == cut }) { // with nothing left to cut, the names must mean something else here
		for _, g := range list {
			if g.guessed && !g.hidden {
				g.use = cut
			}
		}
	}
	return list, nil
}

// roughBounds are exact for straight lines and circles, and near enough for the rest.
func roughBounds(c curve.Curve) geometry.Box {
	if c.Kind != curve.Arc {
		return geometry.Ring(c.Points).Bounds()
	}
	var points geometry.Ring
	for k := range 9 {
		points = append(points, c.At(c.From+c.Sweep*float64(k)/8))
	}
	return points.Bounds()
}

// verdictOn decides a style's use by the options, and then by the layer's name.
func (d *drawing) verdictOn(s style) verdict {
	layer, byLayer := fmt.Sprintf("layer %.40q", s.layer), d.givenFor(s.layer)
	switch byColour := d.given[s.colour]; {
	case byColour != "" && byLayer != ignore && (byLayer != "" || !s.hidden):
		return verdict{use: byColour, by: s.colour}
	case byLayer != "":
		return verdict{use: byLayer, by: layer}
	case s.hidden:
		return verdict{use: ignore, by: layer + ", which is not shown or not plotted", guessed: true}
	case d.isGarment:
		return verdict{use: garmentUse(s.layer), by: layer, guessed: true}
	case d.named(s.layer, uncutName):
		return verdict{use: ignore, by: layer, guessed: true}
	case d.named(s.layer, cutName):
		return verdict{use: cut, by: layer, guessed: true}
	case d.named(s.layer, ignoreName) && !d.named(s.layer, holeName):
		return verdict{use: ignore, by: layer, guessed: true}
	case d.named(s.layer, markName):
		return verdict{use: mark, by: layer, guessed: true}
	case s.layer == "" || s.ownColour && (s.layer == "0" || !d.named(s.layer, holeName, partName)):
		layer = s.look()
	}
	return verdict{use: cut, by: layer, guessed: true, doubtful: !d.named(s.layer, holeName, partName)}
}

func (s style) look() string {
	if s.layer == "" || s.layer == "0" {
		return cmp.Or(s.colour, "the rest")
	}
	return fmt.Sprintf("%s on layer %.40q", s.colour, s.layer)
}

// guessFrames ignores a layer that is named like a sheet or a border. If the other layers have only holes, that layer is the piece, and stays.
func (d *drawing) guessFrames(groups []*group) {
	if d.options.AsStock {
		return
	}
	isFrame := func(g *group) bool {
		return g.guessed && g.use == cut && !d.named(g.layer, cutName) && d.named(g.layer, stockName, frameName)
	}
	isHoles := func(g *group) bool {
		return d.named(g.layer, holeName) || g.round && !d.named(g.layer, partName, cutName)
	}
	parts := slices.DeleteFunc(slices.Clone(groups), func(g *group) bool { return g.use != cut || isFrame(g) || isHoles(g) })
	for _, g := range groups {
		if isFrame(g) && len(parts) > 0 && (d.named(g.layer, stockName) || slices.ContainsFunc(parts, func(p *group) bool { return g.bounds.Holds(p.bounds) })) {
			g.verdict = verdict{use: ignore, by: fmt.Sprintf("layer %.40q", g.layer), guessed: true}
		}
	}
}

// guessByLook takes for marks the dashed lines, the shapes that are only filled, and the colours that laser cutters engrave.
func guessByLook(groups []*group) {
	var main *group // the group of the largest stroke that is cut
	for _, g := range groups {
		if g.use == cut && !g.dashed && (main == nil || g.largest > main.largest) {
			main = g
		}
	}
	if main == nil {
		return
	}
	// Filled shapes are the pieces only if no line runs round them.
	if i := slices.IndexFunc(groups, func(g *group) bool {
		return g.use == cut && !g.filled && !g.dashed && g.bounds.Size().Len() > 0.9*main.largest
	}); main.filled && i >= 0 {
		main = groups[i]
	}
	for _, g := range groups {
		isEngraved := g.colour == "green" || main.colour == "red" && (g.colour == "blue" || g.colour == "black")
		switch {
		case !g.doubtful:
		case g.dashed:
			g.verdict = verdict{use: mark, by: "dashed lines", guessed: true}
		case g.filled && !main.filled:
			g.verdict = verdict{use: mark, by: "shapes with no line round them", guessed: true}
		case g.ownColour && g.colour != main.colour && isEngraved && main.bounds.Grow(main.largest/100).Holds(g.bounds):
			g.use = mark
		}
	}
}

// describeUses notes the uses, and warns if several layers or colours are cut only because nothing says what they are for.
func (d *drawing) describeUses(groups []*group) {
	var parts, unknown []string
	for _, u := range []use{cut, mark, ignore} {
		var names []string
		for _, g := range groups {
			if g.use == u && !slices.Contains(names, g.by) {
				if names = append(names, g.by); u == cut && g.doubtful {
					unknown = append(unknown, g.by)
				}
			}
		}
		if len(names) > 0 {
			parts = append(parts, fmt.Sprintf("%s: %.300s", u, strings.Join(names, ", ")))
		}
	}
	d.notef("%s; change that with --layer NAME=cut, mark or ignore", strings.Join(parts, "; "))
	if len(unknown) > 1 {
		d.warnf("it has %d layers or colours whose use nothing tells, and all are cut: %.300s; if one is engraved, give it as --layer NAME=mark",
			len(unknown), strings.Join(unknown, ", "))
	}
	for _, name := range slices.Sorted(maps.Keys(d.given)) {
		hasName := func(s stroke) bool { return strings.EqualFold(s.from.layer, name) || s.from.colour == name }
		if name != frameOption && name != offPageOption && d.spend(20*len(d.strokes)) && !slices.ContainsFunc(d.strokes, hasName) {
			d.warnf("it has no layer or colour %.40q", name)
		}
	}
	if len(d.skipped) > 0 {
		d.notef("ignored %s", strings.Join(d.skipped, ", "))
	}
}

// outputLayers names the layer that each style is written to, so that what the drawing keeps apart stays apart. The name is
// empty, for the usual layer, if all cuts have one style, or if marks would share a layer with cuts.
func outputLayers(groups []*group) map[style]string {
	colours, names, cuts := map[string]map[string]bool{}, map[style]string{}, map[string]bool{}
	for _, g := range groups {
		if g.use != ignore {
			if colours[g.layer] == nil {
				colours[g.layer] = map[string]bool{}
			}
			colours[g.layer][g.colour] = true
		}
	}
	for _, g := range groups {
		name := g.layer
		if name == "0" {
			name = ""
		}
		if len(colours[g.layer]) > 1 {
			name = strings.TrimSpace(name + " " + g.colour)
		}
		if names[g.style] = plainText(name); g.use == cut {
			cuts[plainText(name)] = true
		}
	}
	for _, g := range groups {
		if g.use == cut && len(cuts) == 1 || g.use == mark && cuts[names[g.style]] {
			names[g.style] = ""
		}
	}
	return names
}

// colourName returns the name of a pure colour, and otherwise its code.
func colourName(r, g, b uint8) string {
	const near = 64 // as far as drawing programs' palettes are from the pure ones
	pure := [][3]uint8{{0, 0, 0}, {255, 0, 0}, {255, 255, 0}, {0, 255, 0}, {0, 128, 0}, {0, 255, 255}, {0, 0, 255}, {255, 0, 255}, {255, 255, 255}}
	isNear := func(a, b uint8) bool { return max(a, b)-min(a, b) < near }
	if i := slices.IndexFunc(pure, func(c [3]uint8) bool { return isNear(c[0], r) && isNear(c[1], g) && isNear(c[2], b) }); i >= 0 {
		return strings.Fields("black red yellow green green cyan blue magenta white")[i]
	}
	return fmt.Sprintf("#%02x%02x%02x", r, g, b)
}
