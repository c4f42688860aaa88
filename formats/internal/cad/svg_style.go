package cad

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/image/colornames"
)

// properties are those of CSS, by their names.
type properties map[string]string

// inherited lists the properties that bear on a stroke, and pass from an element to those in it.
var inherited = []string{"fill", "stroke", "color", "visibility", "stroke-dasharray", "stroke-opacity", "fill-opacity", "font-size", "text-anchor"}

// sheet holds the declarations of a file's style elements, by their simple selectors: "path", ".name", "path.name" or "#id".
type sheet map[string]properties

var (
	cssComment = regexp.MustCompile(`(?s)/\*.*?\*/`)
	cssRule    = regexp.MustCompile(`([^{}]+)\{([^{}]*)\}`)
)

func (s sheet) read(css string) {
	for _, rule := range cssRule.FindAllStringSubmatch(cssComment.ReplaceAllString(css, ""), -1) {
		declared := properties{}
		declared.read(rule[2])
		for selector := range strings.SplitSeq(rule[1], ",") {
			if selector = strings.TrimSpace(selector); s[selector] == nil {
				s[selector] = properties{}
			}
			maps.Copy(s[selector], declared)
		}
	}
}

func isOfUse(name string) bool {
	return slices.Contains(inherited, name) || name == "display" || name == "opacity"
}

func (p properties) read(declarations string) {
	for declaration := range strings.SplitSeq(declarations, ";") {
		name, value, _ := strings.Cut(declaration, ":")
		p.set(strings.TrimSpace(name), value)
	}
}

func (p properties) set(name, value string) {
	if value = strings.ToLower(strings.TrimSpace(strings.TrimSuffix(value, "!important"))); isOfUse(name) && value != "" && value != "inherit" {
		p[name] = value
	}
}

// of returns an element's properties: its parent's, its attributes, the sheet's and its style, each overruling those before.
func (s sheet) of(e *element, parent properties) properties {
	p := maps.Clone(parent)
	delete(p, "display")
	for name, value := range e.attributes {
		p.set(name, value)
	}
	maps.Copy(p, s["*"])
	maps.Copy(p, s[e.name])
	for class := range strings.FieldsSeq(e.attributes["class"]) {
		maps.Copy(p, s["."+class])
		maps.Copy(p, s[e.name+"."+class])
	}
	maps.Copy(p, s["#"+e.attributes["id"]])
	p.read(e.attributes["style"])
	return p
}

func (p properties) isZero(name string) bool {
	n, err := strconv.ParseFloat(p[name], 64)
	return err == nil && n == 0
}

// paint returns the colour of "fill" or "stroke", or "" for none.
func (p properties) paint(name string) string {
	switch value := p[name]; {
	case value == "none" || value == "transparent" || value == "" || p.isZero(name+"-opacity"):
		return ""
	case value == "currentcolor":
		return parseColour(cmp.Or(p["color"], "black"))
	}
	return parseColour(p[name])
}

var (
	hexColour = regexp.MustCompile(`^#([0-9a-f]{3}|[0-9a-f]{6})\b`)
	rgbColour = regexp.MustCompile(`^rgba?\(\s*([\d.]+)(%?)[\s,]+([\d.]+)%?[\s,]+([\d.]+)`)
)

// parseColour returns the name that [colourName] gives to a colour of CSS.
func parseColour(text string) string {
	if m := hexColour.FindStringSubmatch(text); m != nil {
		n, _ := strconv.ParseUint(m[1], 16, 32)
		if len(m[1]) == 3 {
			return colourName(uint8(n>>8)*17, uint8(n>>4&15)*17, uint8(n&15)*17)
		}
		return colourName(uint8(n>>16), uint8(n>>8), uint8(n))
	}
	if m := rgbColour.FindStringSubmatch(text); m != nil {
		part := func(text string) uint8 {
			n, _ := strconv.ParseFloat(text, 64)
			if m[2] == "%" {
				n *= 2.55
			}
			return uint8(min(math.Round(n), 255))
		}
		return colourName(part(m[1]), part(m[3]), part(m[4]))
	}
	if c, ok := colornames.Map[text]; ok {
		return colourName(c.R, c.G, c.B)
	}
	return plainText(fmt.Sprintf("%.20s", text))
}
