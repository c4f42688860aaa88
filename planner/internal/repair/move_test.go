package repair

import (
	"context"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/plantest"
)

// salvaged returns the schedule with which a repair of the line begins. The new pieces are loose.
func salvaged(t *testing.T, line plantest.Line) *schedule {
	line.Mode = domain.Repair
	r := newRepair(line.Replanning())
	return r.salvage(t.Context(), r.Former)
}

// wantMove makes one move on the pieces that are needed soonest, and checks each plan that it offers.
func wantMove(t *testing.T, move func(*schedule, context.Context, batch) []*schedule, line plantest.Line, plans ...string) {
	t.Helper()
	s := salvaged(t, line)
	found := move(s, t.Context(), s.nextBatch())
	if len(found) != len(plans) {
		t.Fatalf("the move offers %d plans, want %q", len(found), plans)
	}
	for i, next := range found {
		plantest.Want(t, layoutsOf(next.slots), plans[i])
	}
}

func TestASpoiledLayoutMovesWholeToALikeUnit(t *testing.T) {
	s := salvaged(t, plantest.Line{Stock: "S1 S2 S3 S4 S5", Flawed: "S1 S3", Wide: "S4", Plan: "S1: a600 b400 | S2: c500"})
	plantest.Want(t, layoutsOf(s.slots), "S5: a600 b400 | S2: c500")
}

func TestAPieceGoesIntoWaste(t *testing.T) {
	line := plantest.Line{Stock: "S1 S2 S3", Plan: "S1: a900 | S2: b600 | S3: c800", New: "n300"}
	wantMove(t, (*schedule).intoWaste, line, "S1: a900 | S2: b600 n300 | S3: c800")

	line.Rush = "n300" // the layout then goes to the front
	wantMove(t, (*schedule).intoWaste, line, "S2: b600 n300 | S1: a900 | S3: c800")

	line.Pinned = "S2"
	wantMove(t, (*schedule).intoWaste, line)
}

func TestAUnitIsPutInForAPiece(t *testing.T) {
	line := plantest.Line{Stock: "S1 S2 S3 R1", Reserve: "R1", Plan: "S1: a900 | S2: b900", New: "n500", Stack: "a900 n500 b900"}
	wantMove(t, (*schedule).insertUnits, line, "S1: a900 | S3: n500 | S2: b900")

	line.Stack, line.Rush = "", "n500" // it then goes first, and may take reserve stock
	wantMove(t, (*schedule).insertUnits, line, "S3: n500 | S1: a900 | S2: b900", "R1: n500 | S1: a900 | S2: b900")
}

func TestALayoutIsSolvedAgainWithNewPiecesOnMoreUnits(t *testing.T) {
	line := plantest.Line{Stock: "S1 S2 S3", Plan: "S1: a900 | S2: b400 c300", New: "m600 n650"}
	wantMove(t, (*schedule).solveWindow, line, "S1: a900 | S2: b400 m600 | S3: c300 n650")
}

func TestAPiecePushesOutTheOneThatCanWait(t *testing.T) {
	// S2 waits for b400, and nothing waits for a500, which is left loose.
	line := plantest.Line{Stock: "S1 S2", Plan: "S1: a500 b400 | S2: c900", New: "n450", Stack: "n450 b400 c900"}
	wantMove(t, (*schedule).pushOut, line, "S1: b400 n450 | S2: c900")
}

func TestRoomInAChangedLayoutIsFilledFromTheLast(t *testing.T) {
	s := salvaged(t, plantest.Line{Stock: "S1 S2 S3", Plan: "S1: a650 | S2: b400 | S3: c350", New: "n200"})
	s = s.replaced(1, 2, plantest.Layouts("S2: b400 n200"))
	plantest.Want(t, layoutsOf(s.gathered(t.Context()).slots), "S1: a650 | S2: b400 c350 n200") // S1 has room too, but has not changed
}

func TestTheRestIsSolvedAgainOnlyIfTheSmallChangeIsPoor(t *testing.T) {
	const old = "S1: a1000 | S2: b600 | S3: c300 d300"
	r := salvaged(t, plantest.Line{Stock: "S1 S2 S3", Plan: old, New: "n700", ChangeCost: 15}).repair
	large := r.solveRest(t.Context(), r.Old, r.Draft(r.Old)) // no one layout can make room for n700
	if large == nil {
		t.Fatal("n700 stays out")
	}
	plantest.WantDraft(t, large, "S1: a1000 | S2: c300 n700 | S3: b600 d300")

	r = salvaged(t, plantest.Line{Stock: "S1 S2 S3", Plan: old, New: "n400", ChangeCost: 15}).repair
	if r.solveRest(t.Context(), r.Old, r.Draft(plantest.Layouts("S1: a1000 | S2: b600 n400 | S3: c300 d300"))) != nil {
		t.Error("the rest was solved again, though the small change wastes nothing")
	}
}
