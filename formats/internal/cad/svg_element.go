package cad

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

// element is an element of an SVG file.
type element struct {
	name        string
	attributes  map[string]string // by their names with no prefix
	children    []*element
	text        string
	line, depth int
	size        int        // of its attributes, in bytes
	space       string     // its namespace
	node        *html.Node // which selectors are matched to
	declared    properties // once they are known
}

// IsSVG tells an SVG file by its name, or by its first element.
func IsSVG(name string, data []byte) bool {
	head := bytes.ReplaceAll(data[:min(len(data), 8<<10)], []byte{0}, nil)
	first := firstElement.FindSubmatch(comments.ReplaceAll(head, nil))
	return strings.EqualFold(filepath.Ext(name), ".svg") || first != nil && string(first[1]) == "svg" && bytes.HasPrefix(bytes.TrimLeft(head, "\xef\xbb\xbf\xff\xfe \t\r\n"), []byte("<"))
}

var (
	firstElement = regexp.MustCompile(`<(?:\w+:)?(\w+)`)
	comments     = regexp.MustCompile(`(?s)<!--.*?-->`)
	// Illustrator declares its namespaces, and sometimes its styles, as entities.
	entityDeclaration = regexp.MustCompile(`<!ENTITY\s+([\w.-]+)\s+"([^"<&]{0,300})"`)
)

// parseElements returns the root of a document.
func (d *drawing) parseElements(text string) (*element, error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	decoder.Entity = maps.Clone(xml.HTMLEntity)
	if strings.Count(text, "&") > maxElements {
		return nil, errTooMany
	}
	open := []*element{{node: &html.Node{Type: html.DocumentNode}}}
	for count := 0; ; {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, fmt.Errorf("line %d: %.100s", syntax.Line, syntax.Msg)
		} else if err != nil {
			break
		} else if !d.spend(1000) {
			return nil, d.exhausted
		}
		switch top := open[len(open)-1]; t := token.(type) {
		case xml.Directive:
			for _, m := range entityDeclaration.FindAllSubmatch(t, -1) {
				decoder.Entity[string(m[1])] = string(m[2])
			}
		case xml.StartElement:
			if count++; count > maxElements {
				return nil, errTooMany
			} else if len(open) > 4*maxDepth {
				return nil, fmt.Errorf("line %d: elements lie in more than %d others", line, 4*maxDepth)
			}
			open = append(open, top.add(t, line))
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if top.name == "style" || top.name == "text" || top.name == "tspan" {
				top.children = append(top.children, &element{text: string(t)})
			}
		}
	}
	if roots := open[0].children; len(roots) > 0 && roots[0].name == "svg" && len(open) == 1 {
		return roots[0], nil
	}
	return nil, errors.New("is not an SVG drawing")
}

// add gives an element a child, and returns it.
func (e *element) add(start xml.StartElement, line int) *element {
	child := &element{
		name: start.Name.Local, space: start.Name.Space, attributes: make(map[string]string, len(start.Attr)), line: line, depth: e.depth + 1,
		node: &html.Node{Type: html.ElementNode, Data: strings.ToLower(start.Name.Local)},
	}
	// Inkscape and others add elements and attributes of their own, some with the names of SVG's.
	if e.depth > 0 && child.space != e.space && child.space != "" {
		child.name, child.space = "", e.space
	}
	for _, a := range start.Attr {
		if a.Name.Space == "" || slices.Contains([]string{"href", "label", "groupmode"}, a.Name.Local) {
			child.attributes[a.Name.Local] = strings.TrimSpace(a.Value)
			child.size += len(a.Value)
			child.node.Attr = append(child.node.Attr, html.Attribute{Key: strings.ToLower(a.Name.Local), Val: a.Value})
		}
	}
	e.children = append(e.children, child)
	e.node.AppendChild(child.node)
	return child
}

// visit calls a function with an element and all that lie in it.
func (e *element) visit(f func(*element)) {
	f(e)
	for _, child := range e.children {
		child.visit(f)
	}
}

// content returns the text in an element.
func (e *element) content(b *budget) string {
	var text strings.Builder
	e.visit(func(e *element) {
		if !b.spend(40 + 20*len(e.text)) {
			return
		}
		if text.WriteString(e.text); e.attributes["x"] != "" { // a new line
			text.WriteByte(' ')
		}
	})
	return text.String()
}
