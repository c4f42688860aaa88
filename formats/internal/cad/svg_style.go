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

// properties holds values of CSS by their names.
type properties map[string]string

// These list the properties that affect a stroke. An attribute may give an inherited or a presentation property too. An attribute
// named like a styleOnly property means something else, or counts only on some elements.
var (
	inherited    = strings.Fields("fill stroke color visibility stroke-width stroke-dasharray stroke-opacity fill-opacity text-anchor")
	presentation = strings.Fields("display opacity overflow clip-path mask font-size transform-origin")
	styleOnly    = strings.Fields("transform transform-box translate rotate scale x y width height cx cy r rx ry d")
)

func isPresentation(name string) bool {
	return slices.Contains(inherited, name) || slices.Contains(presentation, name)
}

func isInherited(name string) bool {
	return slices.Contains(inherited, name) || strings.HasPrefix(name, "--")
}

func isOfUse(name string) bool {
	return isInherited(name) || isPresentation(name) || slices.Contains(styleOnly, name)
}

// styleOf returns an element's properties, given its parent's.
func (f *svg) styleOf(e *element, parent properties) properties {
	p, own := maps.Clone(parent), f.declaredFor(e)
	f.spend(100 * (len(p) + len(own)))
	maps.DeleteFunc(p, func(name, _ string) bool { return !isInherited(name) })
	maps.Copy(p, own)
	for name, value := range own {
		if strings.HasPrefix(name, "--") {
			continue
		}
		value = f.withVariables(value, p)
		switch word := strings.ToLower(value); {
		case word == "inherit", isInherited(name) && (word == "unset" || word == ""):
			p[name] = parent[name]
		case word == "initial", word == "unset":
			p[name] = map[string]string{"fill": "black"}[name]
		case name == "d", name == "clip-path", name == "mask":
			p[name] = value
		default:
			p[name] = word
		}
	}
	return p
}

var variable = regexp.MustCompile(`var\(\s*(--[^\s,)]+)\s*(?:,([^()]*(?:\([^()]*\))?[^()]*))?\)`)

// withVariables puts the values of custom properties into a value. They may refer to one another, even in a circle.
func (f *svg) withVariables(value string, p properties) string {
	const rounds, longest = 8, 1000
	for i := 0; i < rounds && len(value) < longest && strings.Contains(value, "var(") && f.spend(1000*len(value)); i++ {
		value = variable.ReplaceAllStringFunc(value, func(call string) string {
			m := variable.FindStringSubmatch(call)
			return fmt.Sprintf("%.*s", longest, strings.TrimSpace(cmp.Or(p[m[1]], m[2])))
		})
	}
	return value
}

func (p properties) isZero(name string) bool {
	s := scanner{rest: p[name]}
	return s.more() && s.number() <= 0 && s.err == nil
}

// clearColour matches the colours whose alpha is 0.
var clearColour = regexp.MustCompile(`^(transparent|#[0-9a-f]{3}0|#[0-9a-f]{6}00|(rgb|hsl)a?\((([^,]*,){3}|[^/]*/)\s*[0.]+%?\s*\))$`)

// paint returns the colour of "fill" or "stroke", or "" for none.
func (p properties) paint(name string) string {
	value := p[name]
	if value == "currentcolor" {
		value = cmp.Or(p["color"], "black")
	}
	if value == "none" || value == "" || p.isZero(name+"-opacity") || clearColour.MatchString(value) {
		return ""
	}
	return parseColour(value)
}

var (
	hexColour = regexp.MustCompile(`^#(?:([0-9a-f]{6})(?:[0-9a-f]{2})?|([0-9a-f]{3})[0-9a-f]?)\b`)
	rgbColour = regexp.MustCompile(`^rgba?\(\s*([\d.]+)(%?)[\s,]+([\d.]+)%?[\s,]+([\d.]+)`)
)

// parseColour returns the name that [colourName] gives to a colour of CSS.
func parseColour(text string) string {
	if m := hexColour.FindStringSubmatch(text); m != nil {
		n, _ := strconv.ParseUint(m[1]+m[2], 16, 32)
		if m[2] != "" {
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
