package build

import (
	"testing"

	"github.com/cutplan/cutplan/planner/internal/plantest"
)

func TestSolvingAgainSparesPins(t *testing.T) {
	for _, c := range []struct{ name, stack, want string }{
		{"a pinned layout keeps its unit, its work and its turn", "", "S1: a600 c400 | S2: b100 | S3: d300"},
		{"a stack ties it to the layouts before it", "a600 b100", "S1: a600 | S2: b100 | S3: c400 d300"},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := plantest.Line{Stock: "S1 S2 S3 S4", Plan: "S1: a600 | S2: b100 | S3: c400 | S4: d300", Pinned: "S2", Stack: c.stack}.Replanning()
			plantest.WantDraft(t, SolveAgain(t.Context(), r, r.Draft(r.Old), 0, true), c.want)
		})
	}
}
