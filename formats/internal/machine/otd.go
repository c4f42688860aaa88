package machine

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/cuttree"
)

// otdDepths holds the letter of each depth.
const otdDepths = "XYZWVABCDE"

var otdSigns = strings.NewReplacer("[", "(", "]", ")", "=", "-")

// otdPlain keeps a user's text from being taken for a section or a cut.
func otdPlain(text string) string { return otdSigns.Replace(latin(text)) }

// WriteOTD writes the layouts that are not yet cut for a glass table.
func WriteOTD(w io.Writer, job domain.Job, plan domain.Plan) error {
	list, err := patterns("OTD", job, plan, len(otdDepths))
	r, unknown := rulerOf("OTD", job.Unit)
	if err := cmp.Or(err, unknown); err != nil {
		return err
	}
	hasKerf := func(p pattern) bool { return p.rules.Kerf != 0 }
	if len(plan.Layouts) == 0 && job.Rules.Kerf != 0 || slices.ContainsFunc(list, hasKerf) {
		return domain.Errorf(domain.Invalid, "OTD is for glass tables, which have no kerf; for a saw, use PTX")
	}
	var out strings.Builder
	fmt.Fprintf(&out, "[Header]\nOTDCutVersion=2.20\nDimension=%s\n", strings.Replace(r.to, "in", "inch", 1))
	out.WriteString(dateOf(job, "Date=2006/01/02, 15:04:05\n") + "\n[Signature]\nCreator=cutplan\n")
	texts, names := make([][2]string, len(list)), coderOf(job, otdPlain)
	for i, p := range list {
		if p = p.forTable(); slices.ContainsFunc(p.parts, func(p part) bool { return p.depth > len(otdDepths) }) {
			return domain.Errorf(domain.Invalid, "OTD holds %d stages of cuts, the first of them vertical, and the layout of %s has more; set the rule stages", len(otdDepths), p.unit.ID)
		}
		texts[i] = p.otd(job, r, names)
	}
	times := 0
	for i, text := range texts {
		if times++; i+1 == len(texts) || texts[i+1] != text {
			fmt.Fprintf(&out, "%sPieces=%d\n%s", text[0], times, text[1])
			times = 0
		}
	}
	_, err = io.WriteString(w, strings.ReplaceAll(out.String(), "\n", "\r\n"))
	return err
}

// forTable returns the pattern with its first cuts vertical. OTD has no top trim, so a piece that would run into that trim gets a cut of its own.
func (p pattern) forTable() pattern {
	parts := p.parts
	if p.parts = nil; !p.upright && len(parts) > 0 {
		p.parts = []part{{depth: 1, size: cuttree.Usable(p.unit, p.rules.Trim).Width}}
	}
	for _, own := range parts {
		switch {
		case !p.upright:
			own.depth++
		case own.depth == 1 && own.piece != nil && p.rules.Trim.Top > 0:
			p.parts = append(p.parts, part{depth: 1, size: own.size})
			own.depth, own.size = 2, own.Height
		}
		if !own.isRemnant || !own.isLast {
			p.parts = append(p.parts, own)
		}
	}
	return p
}

// otd returns a pattern's text before its count, and after it.
func (p pattern) otd(job domain.Job, r ruler, names coder) [2]string {
	head := fmt.Sprintf("\n[Pattern]\nGlassID=%s\nGlassThickness=%s\n", names.code(p.unit.Material), r.of(p.unit.Thickness))
	var cuts, infos strings.Builder
	fmt.Fprintf(&cuts, "Width=%s\nHeight=%s\nTrimLeft=%s\nTrimBottom=%s\n", r.of(p.unit.Width), r.of(p.unit.Height), r.of(p.rules.Trim.Left), r.of(p.rules.Trim.Bottom))
	ids := map[string]int{}
	for _, own := range p.parts {
		fmt.Fprintf(&cuts, "%s%c=%s", strings.Repeat("  ", own.depth-1), otdDepths[own.depth-1], r.of(own.size))
		if own.piece != nil {
			order, item := orderOf(job, domain.ItemOf(own.piece.ID))
			info := fmt.Sprintf("OrderNo=%s\nPosNo=%s\nCommission=%s\nRackNo=%s\nSheetWidth=%s\nSheetHeight=%s\n",
				names.code(order), names.code(item), otdPlain(own.piece.Label), names.code(cmp.Or(p.places[own.piece.ID], own.piece.Stack)), r.of(own.Width), r.of(own.Height))
			if ids[info] == 0 {
				ids[info] = len(ids) + 1
				fmt.Fprintf(&infos, "\n[Info]\nId=%d\n%s", ids[info], info)
			}
			fmt.Fprintf(&cuts, " Info=%d", ids[info])
		}
		cuts.WriteByte('\n')
	}
	return [2]string{head, cuts.String() + infos.String()}
}
