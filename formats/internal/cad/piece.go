package cad

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// piece is an outline with all that is cut in it or drawn on it, where it is drawn.
type piece struct {
	*loop
	holes   []*loop // in which another piece may lie
	cuts    []*loop // the inner loops in which no piece may lie
	notches []*loop // the cuts that reach its edge
	marks   []stroke
	label   string
	layers  map[style]string // the layer to write each style to
}

// pieces returns the drawing's pieces, in the order of the file. Its results mean nothing if the budget is then exhausted.
func (d *drawing) pieces() ([]*piece, error) {
	groups, err := d.groups()
	if err != nil {
		return nil, err
	}
	if d.options.Show != nil {
		d.options.Show(d.layers(groups))
	}
	cuts, marks, texts, err := d.splitByUse(groups)
	if err != nil {
		return nil, err
	}
	d.describeUses(groups)
	loops, open, err := d.loops(cuts)
	if err != nil {
		return nil, err
	}
	roots, crossed := d.arrange(loops)
	a := assembly{drawing: d, layers: outputLayers(groups)}
	for _, l := range d.unframed(roots, texts) {
		a.addPiece(l)
	}
	for _, pair := range crossed {
		if l, other := pair[0], pair[1]; l.piece != nil && other.piece != nil && l.piece.loop == l && other.piece.loop == other {
			a.overlaps.addf("%v overlaps another outline, of line %d; each is taken for a piece", l.first.from, other.first.from.line)
		}
	}
	if d.exhausted != nil {
		return nil, d.exhausted
	}
	a.overlaps.tell(d.warnf)
	a.notches.tell(d.warnf)
	a.islands.tell(d.warnf)
	a.bores.tell(d.warnf)
	a.pieces = d.withoutLettering(a.pieces)
	slices.SortStableFunc(a.pieces, func(p, q *piece) int { return p.first.order - q.first.order })
	if err := d.addMarks(a.pieces, marks, open); err != nil {
		return nil, err
	}
	if len(a.pieces) == 0 {
		return nil, errors.New("has no closed outline on a layer that is shown and is cut; if one should be, give it as --layer NAME=cut")
	}
	d.addLabels(loops, texts)
	return d.onPage(a.pieces), nil
}

// withoutLettering leaves out outlines that are too thin to be pieces, if the drawing has solid pieces too. Such outlines are the
// letters and arrows of exploded dimensions. They stay if --layer says to cut their layer.
func (d *drawing) withoutLettering(pieces []*piece) []*piece {
	const thin, solid, letter, many = 1, 5, 8, 10 // the first three in mm
	if !slices.ContainsFunc(pieces, func(p *piece) bool { return p.breadth() > solid*d.mm }) {
		return pieces
	}
	// Where many outlines are thin, the small ones are taken for bold letters.
	isThin := func(p *piece) bool { return p.breadth() < thin*d.mm && !p.isCircle() }
	hasMany := len(pieces)-len(slices.DeleteFunc(slices.Clone(pieces), isThin)) >= many
	var letters tally
	pieces = slices.DeleteFunc(pieces, func(p *piece) bool {
		from := p.first.from
		isLetter := (isThin(p) || hasMany && p.bounds.Size().Len() < letter*d.mm) && cmp.Or(d.givenFor(from.layer), d.given[from.colour]) != cut
		if isLetter {
			letters.addf("%v, at %s, is left out, since it is as thin as lettering; if it is a piece, give --layer '%.40s=cut'",
				from, d.place(p.ring[0]), from.optionName())
		}
		return isLetter
	})
	letters.tell(d.warnf)
	return pieces
}

// breadth returns the width of a strip that has the piece's area and perimeter.
func (p *piece) breadth() float64 {
	edges := p.ring.Perimeter()
	for _, hole := range p.holes {
		edges += hole.ring.Perimeter()
	}
	return 2 * (p.area - areaOf(p.holes)) / edges
}

// splitByUse separates the strokes by their use, and refuses what is to be cut but cannot be read.
func (d *drawing) splitByUse(groups []*group) (cuts, marks, texts []stroke, err error) {
	const vast = 50_000 // mm
	verdicts := map[style]verdict{}
	for _, g := range groups {
		if verdicts[g.style] = g.verdict; g.use == cut && d.options.DrawnIn == "" && d.mm < 0.5 && g.largest > vast*d.mm {
			return nil, nil, nil, fmt.Errorf("is read as drawn in %s, which makes a line %.0f m long; say what it is drawn in, as in --drawn-in mm",
				cmp.Or(d.unit, d.options.Unit), g.largest/d.mm/1000)
		}
		if g.use != ignore && g.largest > 2*domain.MaxLength.Float()*d.mm {
			return nil, nil, nil, fmt.Errorf("has a line past the limit of %s mm; if its unit is wrong, give it with --drawn-in", domain.MaxLength)
		}
	}
	verdictOf := func(s style) verdict {
		if verdicts[s].use == "" {
			verdicts[s] = d.verdictOn(s)
		}
		return verdicts[s]
	}
	var lost tally
	for _, u := range d.unread {
		if use := verdictOf(u.from.style).use; use == cut {
			return nil, nil, nil, fmt.Errorf("%v %w; or leave it out with --layer '%.40s=ignore'", u.from, u.why, u.from.optionName())
		} else if use == mark {
			lost.addf("%v is left out: it %v", u.from, u.why)
		}
	}
	lost.tell(d.warnf)
	cuts = make([]stroke, 0, len(d.strokes))
	for _, s := range d.strokes {
		v := verdictOf(s.from.style)
		if s.Kind == curve.Text && (v.use != ignore || v.guessed && !s.from.hidden) {
			texts = append(texts, s)
		}
		if v.use == mark {
			marks = append(marks, s)
		} else if v.use == cut && s.Kind != curve.Text {
			cuts = append(cuts, s)
		}
	}
	return cuts, marks, texts, nil
}

// assembly makes pieces of loops.
type assembly struct {
	*drawing
	layers                            map[style]string
	pieces                            []*piece
	overlaps, notches, islands, bores tally
}

func (a *assembly) addPiece(l *loop) {
	p := &piece{loop: l, layers: a.layers}
	l.piece, a.pieces = p, append(a.pieces, p)
	for _, child := range l.children {
		if child.place != notch {
			a.addHole(p, child)
			continue
		}
		a.notches.addf("%v overlaps the edge of a piece at %s, and is cut with it", child.first.from, a.place(child.ring[0]))
		p.notches = append(p.notches, child)
		p.addCut(child)
	}
}

func (a *assembly) addHole(p *piece, l *loop) {
	isOpen := !l.unclear && l.crossing == nil
	l.piece = p
	for _, child := range l.children {
		if child.place == notch || !isOpen || a.isCounterbore(child) || child.area < a.mm*a.mm {
			if a.isCounterbore(child) && !a.isBoltSized(l) {
				a.bores.addf("%v is taken for a bolt hole in a counterbore, and for no piece; if what is round them is a frame, give --layer frame=ignore", child.first.from)
			}
			p.addCut(child)
			l.unclear = true
			continue
		}
		a.islands.addf("%v lies in a hole, and is taken for a piece of its own; if what is round it is a frame, give --layer frame=ignore", child.first.from)
		a.addPiece(child)
	}
	if l.unclear || !isOpen {
		p.cuts = append(p.cuts, l)
	} else {
		p.holes = append(p.holes, l)
	}
}

// addCut takes a loop, and all that lies in it.
func (p *piece) addCut(l *loop) {
	for _, child := range l.children {
		p.addCut(child)
	}
	l.piece, p.cuts = p, append(p.cuts, l)
}

// addLabels names each piece by the first text on it. The loops must be sorted with the largest first.
func (d *drawing) addLabels(loops []*loop, texts []stroke) {
	pieceAt := func(p geometry.Point) *piece {
		for _, l := range slices.Backward(loops) {
			if d.exhausted != nil {
				break
			} else if d.holds(l, p) && l.piece != nil {
				return l.piece
			}
		}
		return nil
	}
	for _, t := range texts {
		line := midline(t.Curve)
		if p := cmp.Or(pieceAt(line[1]), pieceAt(line[0]), pieceAt(line[2])); p != nil {
			p.label = cmp.Or(p.label, t.Text)
		}
	}
}

// plainText returns text on one line, and short enough for a label.
func plainText(text string) string {
	const longest = 200
	text = strings.Join(strings.FieldsFunc(strings.ToValidUTF8(text, "?"), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
	return strings.TrimSpace(fmt.Sprintf("%.*s", longest, text))
}
