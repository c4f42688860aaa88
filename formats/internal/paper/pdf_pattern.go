package paper

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/internal/view/drawing"
)

const (
	// tableWidth is the width of a table beside a drawing or below it.
	tableWidth = 67.0
	// A drawing shrinks in steps, to no less than leastScale of the page, to keep its tables on that page.
	leastScale, scaleStep = 0.64, 0.03
	// The rows of the tables shrink before the drawing does.
	leastRowHeight = 3.3
)

// heading returns a pattern's title, and the line below that.
func (r report) heading(p drawing.Pattern) (title string, facts []string) {
	title = r.Say("Layout %s", p.Spans()) + ": " + p.Title
	if n := len(p.Layouts); n > 1 {
		title = r.Say("Layouts %s", p.Spans()) + ": " + fmt.Sprintf(p.Times, n) + " " + p.Kind()
		if facts = append(facts, p.Stock()+"."); r.job.Rules.Book > 1 {
			facts = append(facts, r.Say("In books of %s.", p.Books()))
		}
	}
	if p.Layout.Frozen() {
		title += " (" + r.Say(string(p.Layout.State)) + ")"
	}
	if p.Machines() != "" {
		facts = append(facts, r.Say("Machine")+": "+p.Machines()+".")
	}
	if p.Unit.IsOdd() {
		facts = append(facts, p.Laying())
	}
	if len(p.Defects) > 0 {
		facts = append(facts, r.Say("Defects, in red: %d.", len(p.Defects)))
	}
	if len(p.Blocks) > 0 {
		facts = append(facts, r.Say("Matched grain, in blue frames: %d.", len(p.Blocks)))
	}
	return title, facts
}

// pattern prints a drawing as large as its tables allow. A wide drawing gets a landscape page.
func (r report) pattern(p drawing.Pattern) {
	title, facts := r.heading(p)
	wide, listings := p.Width >= p.Height, []listing{r.pieces(p), r.steps(p)}
	body := r.page(wide, title, strings.Join(append(facts, p.Guide), " "))
	scale, blocks, rest := arrange(p.Drawing, listings, body)
	r.draw(p.Drawing, body.top, scale)
	for r.print(blocks); len(rest) > 0; r.print(blocks) {
		blocks, rest = flow(rest, columnsOf(r.page(wide, title, r.Say("Continued."))), leastRowHeight)
	}
}

// arrange returns the largest scale at which the tables fit beside and below a drawing. If they never fit, it returns the least
// scale and the rows that are left.
func arrange(d drawing.Drawing, listings []listing, body frame) (scale float64, blocks []block, rest []listing) {
	full := min((body.right-body.left)/d.Width, (body.bottom-body.top)/d.Height)
	for share := 1.0; share >= leastScale; share -= scaleStep {
		scale = share * full
		beside, below := body, body
		beside.left, below.top = body.left+scale*d.Width+gutter, body.top+scale*d.Height+gutter
		frames := columnsOf(beside)
		if len(frames) > 0 {
			below.right = beside.left - gutter
		}
		frames = append(frames, columnsOf(below)...)
		for pitch := rowHeight; pitch > leastRowHeight-0.01; pitch -= (rowHeight - leastRowHeight) / 3 {
			if blocks, rest = flow(listings, frames, pitch); len(rest) == 0 {
				return scale, blocks, nil
			}
		}
	}
	return scale, blocks, rest
}

func columnsOf(f frame) (columns []frame) {
	for left := f.left; left+tableWidth <= f.right+0.01; left += tableWidth + gutter {
		columns = append(columns, frame{left, left + tableWidth, f.top, f.bottom})
	}
	return columns
}

func (r report) pieces(p drawing.Pattern) listing {
	l := listing{header: []string{r.Say("No."), r.Say("Piece"), r.Say("Size")}}
	held := slices.ContainsFunc(p.Pieces, func(piece drawing.Piece) bool { return piece.Holder != "" })
	if held {
		l.header = append(l.header, p.Holder)
	}
	if p.HasTrolleys() {
		l.header = append(l.header, r.Say("Trolley/slot"))
	}
	for i, piece := range p.Pieces {
		name := p.NameAt(i)
		if id := string(p.Items[i][0].ID); len(p.Items[i]) == 1 && !strings.HasPrefix(id, name) {
			name += " (" + id + ")"
		}
		if piece.Remake {
			name = r.Say("remake") + ": " + name
		}
		row := []string{strconv.Itoa(piece.Number), name, piece.Size}
		if held {
			row = append(row, piece.Holder)
		}
		l.rows = append(l.rows, append(row, p.SpotAt(i))[:len(l.header)])
	}
	return l.stretched(1, tableWidth)
}

func (r report) steps(p drawing.Pattern) listing {
	l := listing{header: p.Columns}
	for _, step := range p.Steps {
		l.rows = append(l.rows, step.Cells)
	}
	return l.wrapped(tableWidth)
}

// bars prints as many patterns to a page as fit, each with its lengths in the order of cutting.
func (r report) bars(patterns []drawing.Pattern) {
	const titleHeight = 7
	var body frame
	for _, p := range patterns {
		if r.cancelled() {
			return
		}
		title, facts := r.heading(p)
		rest, scale := []listing{r.lengths(p)}, (pageShort-2*margin)/p.Width
		if body.top+titleHeight+scale*p.Height+rowHeight*float64(min(len(rest[0].rows), 12)/2+3) > body.bottom {
			body = r.page(false, r.words.Plan, p.Guide)
		}
		r.write(margin, body.top+5, style{size: 11, bold: true, width: body.right - body.left}, strings.Join(append([]string{title + "."}, facts...), " "))
		r.draw(p.Drawing, body.top+titleHeight, scale)
		for body.top += titleHeight + scale*p.Height + 1; ; body = r.page(false, title, r.Say("Continued.")) {
			var blocks []block
			blocks, rest = flow(rest, []frame{body}, rowHeight)
			if r.print(blocks); len(blocks) > 0 {
				body.top = blocks[0].bottom() + gutter
			}
			if len(rest) == 0 {
				break
			}
		}
	}
}

// lengths lists a bar's pieces, with one row for equal ones that follow one another.
func (r report) lengths(p drawing.Pattern) listing {
	l, count := listing{header: []string{r.Say("Count"), r.Say("Length"), r.Say("Piece")}}, 0
	nameAt := func(i int) string { return strings.TrimPrefix(p.SpotAt(i)+": "+p.NameAt(i), ": ") }
	for i, piece := range p.Pieces {
		if count++; i+1 == len(p.Pieces) || p.Pieces[i+1].Size != piece.Size || nameAt(i+1) != nameAt(i) {
			l.rows, count = append(l.rows, []string{strconv.Itoa(count) + "×", piece.Size, nameAt(i)}), 0
		}
	}
	return l.stretched(2, (pageShort-2*margin-2*gutter)/3)
}
