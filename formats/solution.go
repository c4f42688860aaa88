package formats

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/cuttree"
)

// The TYPE of a node of the challenge's cut tree that is not an item.
const (
	nodeWaste    = "-1"
	nodeBranch   = "-2"
	nodeResidual = "-3"
)

var solutionColumns = []string{"PLATE_ID", "NODE_ID", "X", "Y", "WIDTH", "HEIGHT", "TYPE", "CUT", "PARENT"}

// challengeID returns the number that a piece had in its batch, before a line put its order in front.
func challengeID(job domain.Job, id domain.PieceID) string {
	if _, own, ok := strings.Cut(string(id), ":"); ok && job.Line != "" {
		return own
	}
	return string(id)
}

// suitsChallenge returns an error unless the challenge's cut tree can hold the job's plans.
func suitsChallenge(job domain.Job) error {
	if r := job.Rules; r.Kerf != 0 || r.Trim != (domain.Trim{}) || r.FirstCut != domain.Vertical {
		return domain.Errorf(domain.Invalid, "a ROADEF 2018 solution needs first_cut vertical, no kerf and no trim")
	}
	seen := map[string]bool{}
	for _, piece := range job.Pieces() {
		id := challengeID(job, piece.ID)
		if _, err := strconv.ParseUint(id, 10, 32); err != nil || seen[id] {
			return domain.Errorf(domain.Invalid, "a ROADEF 2018 solution needs each piece to have a number of its own, unlike %s", piece.ID)
		}
		seen[id] = true
	}
	return nil
}

func writeSolution(w io.Writer, job domain.Job, plan domain.Plan) error {
	if err := suitsChallenge(job); err != nil {
		return err
	}
	var out strings.Builder
	out.WriteString(strings.Join(solutionColumns, ";") + "\n")
	index, nodes := job.Index(), 0
	for _, l := range plan.Layouts {
		unit, _ := index.Unit(l.Stock)
		tree, err := cuttree.Build(unit, job.Rules, l.Cuts)
		if err != nil {
			return fmt.Errorf("layout of %s: %w", l.Stock, err)
		}
		if tree.Root.IsLeaf() { // a plate is always a branch
			tree.Root.Children = []*cuttree.Part{{Rect: tree.Root.Rect, Stage: 1}}
		}
		types := map[domain.Rect]string{}
		for _, p := range l.Placements {
			types[p.Rect] = challengeID(job, p.Piece)
		}
		for _, r := range l.Remnants {
			types[r] = nodeResidual
		}
		var write func(p *cuttree.Part, parent string)
		write = func(p *cuttree.Part, parent string) {
			node, kind := strconv.Itoa(nodes), nodeBranch
			if nodes++; p.IsLeaf() {
				kind = cmp.Or(types[p.Rect], nodeWaste)
			}
			fmt.Fprintf(&out, "%s;%s;%s;%s;%s;%s;%s;%d;%s\n", quoted(inert(l.Stock)), node, p.X, p.Y, p.Width, p.Height, kind, p.Stage, parent)
			for _, child := range p.Children {
				write(child, node)
			}
		}
		write(tree.Root, "")
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// node is one row of a solution.
type node struct {
	domain.Rect
	row      table.Row
	kind     string
	stage    int
	children []*node
}

func readSolution(t fixed, job domain.Job) (domain.Plan, error) {
	type key struct{ plate, node string }
	nodes := map[key]*node{}
	var roots []*node
	for _, r := range t.Rows {
		n := &node{Rect: t.rect(r), row: r, kind: t.text(r, "TYPE"), stage: t.whole(r, "CUT")}
		id := key{t.text(r, "PLATE_ID"), t.text(r, "NODE_ID")}
		if nodes[id] != nil {
			t.faultf(r, "NODE_ID", "%q is used twice", id.node)
		}
		nodes[id] = n
	}
	if err := t.Faults.Err(); err != nil {
		return domain.Plan{}, err
	}
	for _, r := range t.Rows {
		plate, parent := t.text(r, "PLATE_ID"), t.text(r, "PARENT")
		n, above := nodes[key{plate, t.text(r, "NODE_ID")}], nodes[key{plate, parent}]
		switch {
		case parent == "" && n.stage == 0:
			roots = append(roots, n)
		case above == nil || n.stage != above.stage+1:
			t.faultf(r, "PARENT", "%q is not a node of this plate, one cut above", parent)
		default:
			above.children = append(above.children, n)
		}
	}
	plan, index := domain.Plan{Process: domain.Guillotine}, job.Index()
	for _, root := range roots {
		l := domain.Layout{Stock: domain.StockID(t.text(root.row, "PLATE_ID"))}
		if unit, ok := index.Unit(l.Stock); ok && root.Rect != (domain.Rect{Width: unit.Width, Height: unit.Height}) {
			t.faultf(root.row, "WIDTH", "the node is not the whole plate")
		}
		root.lay(t, &l)
		plan.Layouts = append(plan.Layouts, l)
	}
	plan.Totals = index.Totals(plan.Layouts, 0)
	return plan, t.Faults.Err()
}

// lay adds a node to its layout, depth first.
func (n *node) lay(t fixed, l *domain.Layout) {
	switch isLeaf := len(n.children) == 0; {
	case n.stage > 0 && isLeaf == (n.kind == nodeBranch):
		t.faultf(n.row, "TYPE", "a node has children if, and only if, it is a branch")
	case !isLeaf, n.kind == nodeWaste, n.kind == nodeBranch:
	case n.kind == nodeResidual:
		l.Remnants = append(l.Remnants, n.Rect)
	default:
		l.Placements = append(l.Placements, domain.Placement{Piece: domain.PieceID(n.kind), Rect: n.Rect})
	}
	rest := n.Rect // what the children so far leave of the node
	for i, child := range n.children {
		want, cut := rest, domain.Cut{Stage: child.stage, X1: child.X, Y1: child.Y, X2: child.Right(), Y2: child.Top()}
		if child.stage%2 == 1 {
			want.Width, rest.X, rest.Width, cut.X1 = child.Width, child.Right(), rest.Width-child.Width, child.Right()
		} else {
			want.Height, rest.Y, rest.Height, cut.Y1 = child.Height, child.Top(), rest.Height-child.Height, child.Top()
		}
		isLast := i == len(n.children)-1
		if child.Rect != want || isLast && rest.Width != 0 && rest.Height != 0 {
			t.faultf(child.row, "X", "the node and its siblings do not tile their parent, in the order of the file")
			return
		}
		if !isLast {
			l.Cuts = append(l.Cuts, cut)
		}
		child.lay(t, l)
	}
}

// quoted makes text one cell of a solution.
func quoted(text string) string {
	if strings.ContainsAny(text, `";`) {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}
