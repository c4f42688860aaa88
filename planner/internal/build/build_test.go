package build

import (
	"testing"

	"github.com/cutplan/cutplan/planner/internal/plantest"
)

func TestRushPiecesComeFirstAndTheirSheetIsFilledUp(t *testing.T) {
	// Two sheets would hold all but e400, were the rush pieces to go beside the large ones.
	r := plantest.Line{Stock: "S1 S2 S3", New: "a700 b690 c300 d300 e400", Rush: "c300 d300"}.Replanning()
	plantest.WantDraft(t, SolveRest(t.Context(), r.Draft(nil), nil), "S1: c300 d300 e400 | S2: a700 | S3: b690")
}

func TestALineUsesUpRemnantsThatSaveNoSheet(t *testing.T) {
	r := plantest.Line{Stock: "S1 R1", Wide: "S1", Remnants: "R1", New: "a1200 b600"}.Replanning()
	plantest.WantDraft(t, SolveRest(t.Context(), r.Draft(nil), nil), "R1: b600 | S1: a1200")
}

func TestARemnantIsNotSpentOnOneSmallPiece(t *testing.T) {
	r := plantest.Line{Stock: "S1 R1", Wide: "S1", Remnants: "R1", New: "a1800 b200"}.Replanning()
	plantest.WantDraft(t, SolveRest(t.Context(), r.Draft(nil), nil), "S1: a1800 b200")
}
