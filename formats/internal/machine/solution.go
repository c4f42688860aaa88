package machine

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/list"
	"github.com/cutplan/cutplan/internal/base/spreadsheet"
	"github.com/cutplan/cutplan/internal/view/cuttree"
)

// suitsChallenge returns an error unless the challenge's cut tree can hold the job's plans.
func suitsChallenge(job domain.Job) error {
	if r := job.Rules; r.Kerf != 0 || r.Trim != (domain.Trim{}) || r.FirstCut != domain.Vertical {
		return domain.Errorf(domain.Invalid, "a ROADEF 2018 solution needs first_cut vertical, no kerf and no trim")
	}
	seen := map[string]bool{}
	for _, piece := range job.Pieces() {
		_, id := orderOf(job, piece.ID)
		if _, err := strconv.ParseUint(id, 10, 32); err != nil || seen[id] {
			return domain.Errorf(domain.Invalid, "a ROADEF 2018 solution needs each piece to have a number of its own, unlike %s", piece.ID)
		}
		seen[id] = true
	}
	return nil
}

// WriteSolution writes the cut tree of the ROADEF 2018 challenge.
func WriteSolution(w io.Writer, job domain.Job, plan domain.Plan) error {
	if err := suitsChallenge(job); err != nil {
		return err
	}
	var out strings.Builder
	out.WriteString(strings.Join(list.SolutionColumns, ";") + "\n")
	index, nodes := job.Index(), 0
	for _, l := range plan.Layouts {
		unit, _ := index.Unit(l.Stock)
		tree, err := treeOf(unit, job.Rules, l.Cuts)
		if err != nil {
			return fmt.Errorf("layout of %s: %w", l.Stock, err)
		}
		types := map[domain.Rect]string{}
		for _, p := range l.Placements {
			_, types[p.Rect] = orderOf(job, p.Piece)
		}
		for _, r := range l.Remnants {
			types[r] = list.NodeResidual
		}
		var write func(p *cuttree.Part, parent string)
		write = func(p *cuttree.Part, parent string) {
			node, kind := strconv.Itoa(nodes), list.NodeBranch
			if nodes++; p.IsLeaf() {
				kind = cmp.Or(types[p.Rect], list.NodeWaste)
			}
			fmt.Fprintf(&out, "%s;%s;%s;%s;%s;%s;%s;%d;%s\n", quoted(spreadsheet.Inert(l.Stock)), node, p.X, p.Y, p.Width, p.Height, kind, p.Stage, parent)
			for _, child := range p.Children {
				write(child, node)
			}
		}
		write(tree.Root, "")
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// quoted makes text one cell of a solution.
func quoted(text string) string {
	if strings.ContainsAny(text, `";`) {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}
