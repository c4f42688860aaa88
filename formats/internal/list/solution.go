package list

import (
	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
)

// The TYPE of a node of the challenge's cut tree that is not an item.
const (
	NodeWaste    = "-1"
	NodeBranch   = "-2"
	NodeResidual = "-3"
)

// SolutionColumns are the headers of a ROADEF 2018 solution.
var SolutionColumns = []string{"PLATE_ID", "NODE_ID", "X", "Y", "WIDTH", "HEIGHT", "TYPE", "CUT", "PARENT"}

// ReadSolution reads a ROADEF 2018 solution, made for the job.
func ReadSolution(name string, data []byte, job domain.Job) (plan domain.Plan, err error) {
	err = Reader{}.readChallengeTable(name, data, SolutionColumns, func(t challengeTable) { plan = planOf(t, job) })
	return plan, err
}

// node is one row of a solution.
type node struct {
	domain.Rect
	row      table.Row
	kind     string
	stage    int
	children []*node
}

func planOf(t challengeTable, job domain.Job) domain.Plan {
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
	if t.Faults.Err() != nil {
		return domain.Plan{}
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
	return plan
}

// lay adds a node to its layout, depth first.
func (n *node) lay(t challengeTable, l *domain.Layout) {
	switch isLeaf := len(n.children) == 0; {
	case n.stage > 0 && isLeaf == (n.kind == NodeBranch):
		t.faultf(n.row, "TYPE", "a node has children if, and only if, it is a branch")
	case !isLeaf, n.kind == NodeWaste, n.kind == NodeBranch:
	case n.kind == NodeResidual:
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
