package verify

import (
	"fmt"
	"math/big"

	"github.com/cutplan/cutplan/domain"
)

// checkAreas holds that each item's area lies in its range, or else that the
// item is unplaced, and has no pieces but frozen ones.
func checkAreas(job domain.Job, index domain.Index, plan domain.Plan) error {
	short, seen := map[domain.PieceID]bool{}, map[domain.PieceID]bool{}
	for _, u := range plan.Unplaced {
		if short[u.Piece] || u.Piece.Number() > 0 {
			return fmt.Errorf("%s is unplaced twice, or is not a whole item", u.Piece)
		}
		short[u.Piece] = true
	}
	made := map[domain.PieceID]*big.Int{} // in squared billionths, which is exact
	for _, item := range job.Items {
		made[item.ID] = new(big.Int)
	}
	var width, length big.Int
	for _, l := range plan.Layouts {
		for _, p := range l.Placements {
			item, _ := index.Piece(p.Piece)
			if seen[p.Piece] {
				return fmt.Errorf("%s appears twice", p.Piece)
			}
			if seen[p.Piece] = true; short[item.ID] && !l.Frozen() {
				return fmt.Errorf("%s is planned, though its item is unplaced", p.Piece)
			}
			made[item.ID].Add(made[item.ID], width.Mul(width.SetInt64(int64(p.Width)), length.SetInt64(int64(p.Height))))
		}
	}
	for _, item := range job.Items {
		area, _ := new(big.Rat).SetFrac(made[item.ID], big.NewInt(int64(domain.One*domain.One))).Float64()
		if least, most := item.AreaRange(); area > most+domain.AreaSlack(most) || area < least-domain.AreaSlack(least) && !short[item.ID] {
			return fmt.Errorf("%s gets an area of %.15g, outside its range of %.15g to %.15g", item.ID, area, least, most)
		}
	}
	return nil
}
