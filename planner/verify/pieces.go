package verify

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/domain"
)

// appearance is one mention of a piece in a plan.
type appearance struct {
	piece          domain.PieceID
	remake, frozen bool
}

func placements(plan domain.Plan) (list []appearance) {
	for _, l := range plan.Layouts {
		for _, p := range l.Placements {
			list = append(list, appearance{p.Piece, p.Remake, l.Frozen()})
		}
	}
	return list
}

func leftOut(plan domain.Plan) (list []appearance) {
	for _, u := range plan.Unplaced {
		list = append(list, appearance{piece: u.Piece, remake: u.Remake})
	}
	return list
}

var reasons = []domain.Reason{
	domain.ReasonTooLarge, domain.ReasonOutOfStock, domain.ReasonBlocked,
	domain.ReasonNotDue, domain.ReasonInfeasible, domain.ReasonNotFound,
}

func checkUnplaced(index domain.Index, unplaced []domain.Unplaced) error {
	for _, u := range unplaced {
		if _, ok := index.Piece(u.Piece); !ok {
			return fmt.Errorf("%s is unplaced, but is not a piece of the job", u.Piece)
		}
		if !slices.Contains(reasons, u.Reason) {
			return fmt.Errorf("%s is unplaced for %q, which is not a reason", u.Piece, u.Reason)
		}
	}
	return nil
}

// checkPieces holds that each piece is placed or unplaced once, and once more for each breakage, and in its turn.
func checkPieces(job domain.Job, index domain.Index, plan domain.Plan) error {
	all := append(placements(plan), leftOut(plan)...)
	times := make(map[domain.PieceID]int, len(all))
	toCome := make(map[domain.PieceID]bool, len(all))
	for _, a := range all {
		switch {
		case toCome[a.piece], times[a.piece] > 0 && !a.remake:
			return fmt.Errorf("%s appears twice", a.piece)
		case times[a.piece] == 0 && a.remake:
			return fmt.Errorf("the remake of %s has no started or cut original", a.piece)
		}
		times[a.piece]++
		toCome[a.piece] = !a.frozen
	}
	for _, item := range job.Items {
		for id := range item.PieceIDs {
			if times[id] == 0 {
				return fmt.Errorf("%s is neither placed nor unplaced", id)
			}
			// Only a line's job knows of breakages.
			if job.Line != "" && times[id] != 1+item.Broken {
				return fmt.Errorf("%s has %d breakages, but %d remakes", id, item.Broken, times[id]-1)
			}
		}
	}
	if !slices.ContainsFunc(job.Items, func(it domain.Item) bool { return it.Stack != "" }) {
		return nil
	}
	return checkStacks(index, plan)
}

// checkStacks holds that pieces come off in order, with the unplaced ones last,
// and that a remake goes ahead of all that its stack has yet to start.
func checkStacks(index domain.Index, plan domain.Plan) error {
	left := leftOut(plan)
	place := func(a appearance) int {
		if a.remake {
			return -1
		}
		item, _ := index.Piece(a.piece)
		return *item.Sequence
	}
	slices.SortFunc(left, func(a, b appearance) int { return cmp.Compare(place(a), place(b)) })

	latest, resumed := map[string]domain.Item{}, map[string]bool{}
	for _, a := range append(placements(plan), left...) {
		item, _ := index.Piece(a.piece)
		before, begun := latest[item.Stack]
		switch {
		case item.Stack == "":
		case a.remake && resumed[item.Stack]:
			return fmt.Errorf("stack %s: the remake of %s must come before %s", item.Stack, item.ID, before.ID)
		case a.remake:
		case begun && *item.Sequence < *before.Sequence:
			return fmt.Errorf("stack %s: %s must come before %s", item.Stack, item.ID, before.ID)
		default:
			latest[item.Stack], resumed[item.Stack] = item, !a.frozen
		}
	}
	return nil
}

// checkAnswer holds that an answer agrees with the layouts. It cannot confirm a no, which rests on its proof.
func checkAnswer(job domain.Job, plan domain.Plan) error {
	switch complete := len(plan.Unplaced) == 0; {
	case !job.AsksFit() && plan.Answer != "":
		return errors.New("the plan has an answer, but the job's objective is not fit")
	case !job.AsksFit():
	case len(plan.Layouts) > 1:
		return errors.New("the objective fit allows one sheet")
	case !slices.Contains([]domain.Answer{domain.AnswerYes, domain.AnswerNo, domain.AnswerUnknown}, plan.Answer):
		return fmt.Errorf("the answer is %.40q, but must be yes, no or unknown", plan.Answer)
	case complete != (plan.Answer == domain.AnswerYes):
		return fmt.Errorf("the answer is %s, but %d pieces are unplaced", plan.Answer, len(plan.Unplaced))
	}
	return nil
}
