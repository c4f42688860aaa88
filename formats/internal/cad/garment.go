package cad

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/base/curve"
)

// A garment DXF, by ASTM D6673 or the AAMA standard before it, has a block for each size of each piece. Its layers have
// numbers with fixed meanings, and texts such as "Quantity: 1,1" say what is to be cut.
const boundaryLayer, mirrorLayer, grainLayer, innerLayer, cutoutLayer = "1", "6", "7", "8", "11"

// garmentUse returns the use of a layer. Points, reference lines, annotations and the copies of curves that
// are meant for checking are ignored. The marks are notches, inner lines, drill holes and sewing lines.
func garmentUse(layer string) use {
	switch layer {
	case boundaryLayer, cutoutLayer:
		return cut
	case "2", "3", "5", mirrorLayer, grainLayer, "9", "10", "15", "84", "85", "86", "87":
		return ignore
	}
	return mark
}

// facts holds the values of texts of the form "Name: value", by their names in lower case.
type facts map[string]string

// factsOf returns the facts in a block's texts, and how many pieces those texts name.
func (f *dxf) factsOf(b *block) (known facts, pieces int) {
	known = facts{}
	for _, r := range b.entities {
		if r.kind != "TEXT" && r.kind != "MTEXT" {
			continue
		}
		for line := range strings.SplitSeq(f.decode(r.tag(1).value), `\P`) {
			name, value, _ := strings.Cut(line, ":")
			if name, value = strings.ToLower(plainText(name)), plainText(value); value != "" {
				if known[name] = cmp.Or(known[name], value); name == "piece name" {
					pieces++
				}
			}
		}
	}
	return known, pieces
}

func (b *block) hasBoundary() bool {
	return slices.ContainsFunc(b.entities, func(r record) bool {
		return r.tag(8).value == boundaryLayer && r.kind != "INSERT" && slices.Contains(outlineKinds, r.kind)
	})
}

// garment is a garment DXF being read.
type garment struct {
	*dxf
	style  facts
	pieces map[*block]facts
	// sample holds, by a piece's name, what its sample size says for all its sizes.
	sample map[string]facts
}

// asGarment returns the drawing as a garment, or nil if it is not a garment DXF.
func (f *dxf) asGarment(model *block) *garment {
	g := &garment{dxf: f, pieces: map[*block]facts{}, sample: map[string]facts{}}
	g.style, _ = f.factsOf(model)
	isNamed := g.style["style name"]+g.style["sample size"] != ""
	for _, name := range slices.Sorted(maps.Keys(f.blocks)) {
		b := f.blocks[name]
		if own, _ := f.factsOf(b); b.hasBoundary() && (isNamed || own["piece name"] != "") {
			own["piece name"] = cmp.Or(own["piece name"], plainText(f.decode(b.tag(2).value)))
			if g.pieces[b] = own; own["quantity"] != "" && (g.sample[own["piece name"]] == nil || own.size() == g.style["sample size"]) {
				g.sample[own["piece name"]] = own
			}
		}
	}
	if len(g.pieces) == 0 && (g.style["piece name"] == "" || !model.hasBoundary()) {
		return nil
	}
	return g
}

func (known facts) size() string { return cmp.Or(known["size"], known["size name"]) }

// read draws each piece by itself, since they lie on one another in the file.
func (g *garment) read(model *block) error {
	g.isGarment, g.given[frameOption] = true, cmp.Or(g.given[frameOption], cut)
	// The header's unit is often just a library's default.
	named := strings.ToLower(g.style["units"])
	g.unit = cmp.Or(map[string]string{"english": "in", "imperial": "in", "metric": "mm"}[named], table.Unit(named), g.unit)
	var patterns []*pattern
	for _, part := range g.split(model) {
		if err := g.count(part.block, 0); err != nil {
			return err
		}
		if err := g.draw(part.block, curve.Scaling(1, 1), style{layer: "0"}); err != nil {
			return err
		}
		p, err := g.patternOf(part.facts, g.strokes)
		if err != nil {
			return err
		}
		if g.strokes = nil; len(p.strokes) > 0 {
			patterns = append(patterns, p)
		}
	}
	return g.layOut(g.wanted(patterns))
}

// part is the entities that draw one piece.
type part struct {
	*block
	facts facts
}

// split returns a part for each piece that is inserted or, if none is inserted, for each piece that is defined. A last part holds all other entities.
func (g *garment) split(model *block) (parts []part) {
	rest := part{block: &block{}}
	for _, r := range model.entities {
		if own := g.pieces[g.blocks[strings.ToUpper(r.tag(2).value)]]; r.kind == "INSERT" && own != nil {
			parts = append(parts, part{&block{entities: []record{r}}, own})
		} else {
			rest.entities = append(rest.entities, r)
		}
	}
	if len(parts) == 0 && !model.hasBoundary() {
		for _, b := range slices.SortedFunc(maps.Keys(g.pieces), func(a, b *block) int { return a.line - b.line }) {
			parts = append(parts, part{b, g.pieces[b]})
		}
	}
	if own, pieces := g.factsOf(model); pieces == 1 {
		rest.facts = own
	} else if pieces > 1 && model.hasBoundary() {
		g.warnf("its pieces are not in blocks, so each is cut once, whatever its text says")
	}
	return append(parts, rest)
}

func (g *garment) patternOf(own facts, strokes []stroke) (*pattern, error) {
	name := own["piece name"]
	sample := g.sample[name]
	p := &pattern{
		label: strings.TrimSpace(name + " " + own.size()), size: own.size(), counts: [2]int{1, 0},
		material: cmp.Or(own["material"], own["fabric"], sample["material"], sample["fabric"]),
	}
	if quantity := cmp.Or(own["quantity"], sample["quantity"]); quantity != "" {
		drawn, mirrored, isPair := strings.Cut(quantity, ",")
		for i, text := range []string{drawn, cmp.Or(mirrored, "0")} {
			n, err := strconv.ParseUint(strings.TrimSpace(text), 10, 16)
			if err != nil {
				return nil, fmt.Errorf("gives %.40q the quantity %.40q, which is not a number or a pair such as 1,1", p.label, quantity)
			}
			p.counts[i] = int(n)
		}
		p.mayBePair = !isPair && p.counts[0] > 0 && p.counts[0]%2 == 0
	}
	p.take(strokes, name != "")
	return p, nil
}

// sizeOption goes in front of a size, to make the name by which --layer picks that size or leaves it out.
const sizeOption = "size "

// wanted returns the patterns that are to be cut, and says what they are.
func (g *garment) wanted(patterns []*pattern) []*pattern {
	patterns = g.ofSizes(patterns)
	isNone := func(p *pattern) bool { return p.counts == [2]int{} }
	allNone := !slices.ContainsFunc(patterns, func(p *pattern) bool { return !isNone(p) })
	var none, pairs tally
	materials := map[string]bool{}
	for _, p := range patterns {
		switch {
		case allNone:
			p.counts[0] = 1
			none.addf("%.40q has the quantity 0, like all the others, and is cut once", p.label)
		case isNone(p):
			none.addf("%.40q has the quantity 0, and is left out", p.label)
		case p.mayBePair:
			pairs.addf("%.40q is cut %d times as it is drawn, since the file does not say that any is mirrored", p.label, p.counts[0])
		}
		materials[p.material] = true
	}
	none.tell(g.warnf)
	pairs.tell(g.notef)
	if delete(materials, ""); len(materials) == 1 { // a single material tells no pieces apart, and would only have to match the stock's
		for _, p := range patterns {
			p.material = ""
		}
	}
	return slices.DeleteFunc(patterns, isNone)
}

// ofSizes returns the patterns of the sizes that --layer picks, or else of all that it does not leave out.
func (g *garment) ofSizes(patterns []*pattern) []*pattern {
	uses, picks := map[string]use{}, false
	var sizes []string
	for _, p := range patterns {
		if _, seen := uses[p.size]; !seen && p.size != "" {
			uses[p.size], sizes = g.given[sizeOption+strings.ToLower(p.size)], append(sizes, p.size)
			picks = picks || uses[p.size] == cut
			delete(g.given, sizeOption+strings.ToLower(p.size))
		}
	}
	isOut := func(size string) bool { return size != "" && uses[size] != cut && (picks || uses[size] != "") }
	if kept := slices.DeleteFunc(slices.Clone(sizes), isOut); len(sizes) > 1 && len(kept) > 0 {
		g.notef("read as a garment's pieces, in the sizes %.200s; pick some with --layer 'size %.40s=cut'", strings.Join(kept, ", "), kept[0])
	} else {
		g.notef("read as a garment's pieces")
	}
	return slices.DeleteFunc(patterns, func(p *pattern) bool { return isOut(p.size) })
}
