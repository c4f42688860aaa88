package formats

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/internal/view/drawing"
	"github.com/cutplan/cutplan/internal/view/notation"
	"github.com/cutplan/cutplan/planner"
	"github.com/cutplan/cutplan/planner/verify"
)

const bandedList = "Name,Length,Width,Qty,Grain,Edge L1,Edge L2,Edge W1,Edge W2\ndoor,700,400,2,,ABS 2,ABS 2,ABS 2,\nrail,500,90,1,width,x,-,0,ground\n"

func TestAListsEdgesComeOffItsSizes(t *testing.T) {
	const one = domain.One
	c, err := readList(Reader{Bands: []string{"abs 2=2", "ground=+1.5", "0.5"}}, bandedList)
	wantRead(t, "the list", c, err, summary(c), "2 of 700 x 400; 1 of 90 x 500 fixed", "")
	abs := domain.Edge{Name: "ABS 2", Allowance: -2 * one}
	if diff := cmp.Diff([]domain.Edges{
		{Bottom: abs, Top: abs, Left: abs},
		{Right: domain.Edge{Name: "band", Allowance: -one / 2}, Top: domain.Edge{Name: "ground", Allowance: 3 * one / 2}},
	}, []domain.Edges{c.Job.Items[0].Edges, c.Job.Items[1].Edges}); diff != "" {
		t.Error(diff)
	}

	c, err = readList(Reader{}, bandedList)
	wantRead(t, "with no thickness", c, err, notation.Notation{}.Sides(c.Job.Items[0].CutSize()), "700 × 400", "--band 'ABS 2=2'")
	c, err = readList(Reader{Bands: []string{"2"}}, "Cutting length,Cutting width,Kante vorne\n700,398,ABS")
	wantRead(t, "sizes to cut", c, err, summary(c)+", "+notation.Notation{}.Sides(c.Job.Items[0].CutSize()), "1 of 700 x 400, 700 × 398", "")
	_, err = readList(Reader{Bands: []string{"200"}}, bandedList)
	wantError(t, "too thick", err, "row 2", "leave 500 x 0 to cut")
}

func TestPiecesAreCutWithTheirAllowancesAndShownWithTheirEdges(t *testing.T) {
	c, _ := readList(Reader{Bands: []string{"2"}}, bandedList)
	job := c.Job
	// The doors fit only turned, and only at the size to cut.
	job.Process, job.Stock = domain.Guillotine, []domain.Stock{{ID: "S", Width: shoptest.MM(880), Height: shoptest.MM(698)}}
	plan, err := planner.Solve(t.Context(), job, planner.Options{Work: 2000})
	if err != nil || len(plan.Unplaced) > 0 || verify.Check(job, plan) != nil {
		t.Fatal(err, plan.Unplaced, verify.Check(job, plan))
	}
	if got := drawing.EdgeTotals(job, plan.Layouts, ""); !slices.Equal(got, []drawing.EdgeTotal{{Name: "ABS 2", Length: "3.60 m"}, {Name: "band", Length: "0.50 m"}, {Name: "ground", Length: "0.09 m"}}) {
		t.Errorf("the edges come to %q", got)
	}
	d := drawing.Of(job, plan.Layouts, "")[0]
	d.Pieces = slices.DeleteFunc(d.Pieces, func(p drawing.Piece) bool { return p.Piece != "door~1" })
	if door, left := d.Pieces[0], d.Bands()[2]; door.Finished != "400 × 700" || left[0].Y != left[1].Y || left[0].Y > door.Y.Float()+10 {
		t.Errorf("the door is finished at %s, and its left edge is drawn at %v and not along the bottom", door.Finished, left)
	}

	_, data := save(t, "plan.ptx", "", job, plan)
	back, err := readList(Reader{}, string(data))
	if i := slices.IndexFunc(back.Job.Items, func(it domain.Item) bool { return it.ID == "door" }); err != nil || back.Job.Items[i].Edges != job.Items[0].Edges {
		t.Errorf("the PTX file gives %+v, %v", back.Job.Items, err)
	}
	path, _ := save(t, "labels.pdf", "", job, plan)
	for _, words := range []string{"700 × 400", "cut 698 × 396; front, back, left: ABS 2", "grain along 90"} {
		if text := outside(t, "pdftotext", path, "-"); !strings.Contains(text, words) {
			t.Errorf("the labels do not say %q:\n%s", words, text)
		}
	}

	job.Items[0].Edges.Left.Allowance = 0
	if err := verify.Check(job, plan); err == nil || !strings.Contains(err.Error(), "measures 700 x 396") {
		t.Errorf("with another allowance, the verifier says %v", err)
	}
}
