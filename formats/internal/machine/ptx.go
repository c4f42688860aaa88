package machine

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
)

const (
	ptxDeepest, ptxLongest = 9, 9999.9 // the second in mm
	// ptxFarEnd, plus a depth, is the function code of the offcut that is left at the far end of a part.
	ptxFarEnd = 90
)

// records holds the PTX records of one kind, each with the number of times that it is used.
type records struct {
	lines []string // without the counts, which are known only at the end
	uses  []int
	index map[string]int
}

// use counts a use of a record, and returns the record's number. key tells apart records whose lines are equal.
func (r *records) use(line, key string) int {
	if r.index == nil {
		r.index = map[string]int{}
	}
	if r.index[line+key] == 0 {
		r.lines, r.uses = append(r.lines, line), append(r.uses, 0)
		r.index[line+key] = len(r.lines)
	}
	r.uses[r.index[line+key]-1]++
	return r.index[line+key]
}

// ptx gathers the records of a file.
type ptx struct {
	ruler
	coder
	job                               domain.Job
	materials, boards, parts, offcuts records
	pieces                            []domain.Item // one for each of parts
	runs                              []run
}

// run is equal patterns that follow one another.
type run struct {
	board, times, book int
	kind               int // 1 if the first cuts run across the board, and otherwise 0
	cuts               []sawCut
}

type sawCut struct {
	function int
	size     domain.Length
	repeats  int
	part     string // "0" for none
}

// WritePTX writes the layouts that are not yet cut for a panel saw.
func WritePTX(w io.Writer, job domain.Job, plan domain.Plan) error {
	list, err := patterns("PTX", job, plan, ptxDeepest)
	r, unknown := rulerOf("PTX", job.Unit)
	if err := cmp.Or(err, unknown); err != nil {
		return err
	}
	f := &ptx{ruler: r, coder: coderOf(job, ptxPlain), job: job}
	for _, p := range list {
		if side := max(p.unit.Width, p.unit.Height); r.to == "mm" && r.measure(side) > ptxLongest {
			return domain.Errorf(domain.Invalid, "PTX holds lengths up to %g mm, and %s has a side of %s mm", ptxLongest, p.unit.ID, r.of(side))
		}
		f.add(p)
	}
	if err := f.checkLimits(); err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	f.write(func(format string, args ...any) { fmt.Fprintf(out, format+"\r\n", args...) })
	return out.Flush()
}

// checkLimits refuses more records than a file holds, since a saw might drop the rest.
func (f *ptx) checkLimits() error {
	cuts := 0
	for _, r := range f.runs {
		cuts += len(r.cuts)
	}
	if most := 9999; len(f.pieces) > most {
		return domain.Errorf(domain.Invalid, "PTX holds %d different parts, and this plan has %d; write one layout at a time", most, len(f.pieces))
	}
	for _, kind := range []struct {
		name        string
		most, count int
	}{{"BOARDS", 5000, len(f.boards.lines)}, {"PATTERNS", 5000, len(f.runs)}, {"OFFCUTS", 7500, len(f.offcuts.lines)}, {"CUTS", 5000, cuts}} {
		if kind.count > kind.most {
			return domain.Errorf(domain.Invalid, "PTX holds %d records of %s, and this plan needs %d; write one layout at a time", kind.most, kind.name, kind.count)
		}
	}
	return nil
}

// ptxPlain returns a user's text, to go in quotes. Not every reader understands doubled quotes, so quotes in the text are replaced.
func ptxPlain(text string) string { return strings.ReplaceAll(latin(text), `"`, "''") }

func (f *ptx) quoted(name string) string { return `"` + f.code(name) + `"` }

func (f *ptx) add(p pattern) {
	own, t := run{times: 1, book: max(p.rules.Book, 1)}, p.rules.Trim
	if p.upright {
		own.kind = 1
	} else { // the strips lie along the board
		t = domain.Trim{Left: t.Bottom, Right: t.Top, Bottom: t.Left, Top: t.Right}
	}
	// PTX gives trims relative to the rip cuts. So a material gets a second record if it is ripped both ways and its trims then differ.
	material := f.materials.use(fmt.Sprintf(`%s,"",%s,%d,%s,%[4]s,%s,%s,%s,%s,0,0,0`, f.quoted(p.unit.Material), f.of(p.unit.Thickness), own.book, f.of(p.rules.Kerf),
		f.of(t.Left), f.of(t.Right), f.of(t.Bottom), f.of(t.Top)), "")
	own.board = f.boards.use(fmt.Sprintf("%s,%d,%s,%s", f.quoted(entryOf(p.unit)), material, f.of(p.unit.Width), f.of(p.unit.Height)), "")
	for _, part := range p.parts {
		cut := sawCut{part.depth, part.size, 1, f.name(part, material)}
		if part.isRemnant && part.isLast {
			cut.function += ptxFarEnd
		}
		if n := len(own.cuts) - 1; n >= 0 && part.piece != nil && own.cuts[n] == (sawCut{cut.function, cut.size, own.cuts[n].repeats, cut.part}) {
			own.cuts[n].repeats++
		} else {
			own.cuts = append(own.cuts, cut)
		}
	}
	if n := len(f.runs) - 1; n >= 0 && f.runs[n].board == own.board && f.runs[n].kind == own.kind && slices.Equal(f.runs[n].cuts, own.cuts) {
		f.runs[n].times++
	} else {
		f.runs = append(f.runs, own)
	}
}

// name counts the piece or the offcut that a part is, and returns the name by which a cut refers to it.
func (f *ptx) name(p part, material int) string {
	switch {
	case p.isRemnant:
		return fmt.Sprint("X", f.offcuts.use(fmt.Sprintf("%d,%s,%s", material, f.of(p.Width), f.of(p.Height)), ""))
	case p.piece == nil:
		return "0"
	}
	id := domain.ItemOf(p.piece.ID)
	width, height := p.piece.CutSize()
	n := f.parts.use(fmt.Sprintf("%s,%d,%s,%s", f.quoted(string(id)), material, f.of(width), f.of(height)), fmt.Sprint(id, p.piece.MayTurn(), p.piece.Edges))
	if n > len(f.pieces) {
		f.pieces = append(f.pieces, *p.piece)
	}
	return strconv.Itoa(n)
}

func (f *ptx) write(record func(format string, args ...any)) {
	title, date := ptxPlain(cmp.Or(string(f.job.Line), "cutplan")), dateOf(f.job, "02/01/2006")
	title = `"` + title[:min(len(title), 25)] + `"`
	record("HEADER,1,%s,%d,0,1", title, flag(f.to == "in"))
	record(`JOBS,1,%s,"",%s,%[2]s,"",1`, title, date)
	for i, line := range f.parts.lines {
		record("PARTS_REQ,1,%d,%s,%d,0,0,%d,%[3]d", i+1, line, f.parts.uses[i], flag(!f.pieces[i].MayTurn()))
	}
	for i, it := range f.pieces {
		order, _ := orderOf(f.job, it.ID)
		edges := ""
		if e := it.Edges; e != (domain.Edges{}) {
			edges = strings.Join([]string{"", f.quoted(e.Bottom.Name), f.quoted(e.Top.Name), f.quoted(e.Left.Name), f.quoted(e.Right.Name)}, ",")
		}
		record(`PARTS_INF,1,%d,"%s",1,%s,%s,%s%s`, i+1, ptxPlain(it.Label), f.of(it.Width), f.of(it.Height), f.quoted(order), edges)
	}
	for i, line := range f.boards.lines {
		record("BOARDS,1,%d,%s,%d,%[3]d,0,0", i+1, line, f.boards.uses[i])
	}
	deepest := 3
	for _, r := range f.runs {
		for _, c := range r.cuts {
			deepest = max(deepest, c.function%ptxFarEnd)
		}
	}
	for i, line := range f.materials.lines {
		record("MATERIALS,1,%d,%s,%d,0,1,1", i+1, line, deepest)
	}
	for i, line := range f.offcuts.lines {
		record(`OFFCUTS,1,%d,"X%[1]d",%s,%d`, i+1, line, f.offcuts.uses[i])
	}
	hasStacks := slices.ContainsFunc(f.pieces, func(it domain.Item) bool { return it.Stack != "" })
	for i, r := range f.runs {
		record("PATTERNS,1,%d,%d,%d,%d,%d,%d", i+1, r.board, r.kind, r.times, (r.times+r.book-1)/r.book, min(r.book, r.times))
		for k, turn := range sequence(r.cuts, hasStacks) {
			c := r.cuts[k]
			record("CUTS,1,%d,%d,%d,%d,%s,%d,%s,%d", i+1, k+1, turn, c.function, f.of(c.size), c.repeats, c.part, flag(c.part != "0")*c.repeats*r.times)
		}
	}
}

func flag(isSet bool) int {
	if isSet {
		return 1
	}
	return 0
}

// sequence returns each cut's turn on the saw: the rips, the cross cuts, and then the recuts. Stacks need their pieces in the plan's
// order, so with stacks each part is finished before the next.
func sequence(cuts []sawCut, hasStacks bool) []int {
	order, turns := make([]int, len(cuts)), make([]int, len(cuts))
	for i := range order {
		order[i] = i
	}
	if !hasStacks {
		slices.SortStableFunc(order, func(a, b int) int { return min(cuts[a].function%ptxFarEnd, 3) - min(cuts[b].function%ptxFarEnd, 3) })
	}
	for turn, i := range order {
		turns[i] = turn + 1
	}
	return turns
}
