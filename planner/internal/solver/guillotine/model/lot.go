package model

import "slices"

// Lot is pieces that differ only in priority, and so can take each other's places.
type Lot struct {
	Piece
	Pieces []int32 // the most pressing first
}

// Lots groups the pieces, which must have no order. It also returns the index of each piece's lot.
func (j *Job) Lots() (lots []Lot, lotOf []int32) {
	index, lotOf := map[Piece]int32{}, make([]int32, len(j.Pieces))
	for i, piece := range j.Pieces {
		if piece.Tier = 0; piece.Turns && piece.Size[0] < piece.Size[1] {
			piece.Size = [2]int64{piece.Size[1], piece.Size[0]}
		}
		k, known := index[piece]
		if !known {
			k, lots = int32(len(lots)), append(lots, Lot{Piece: piece})
			index[piece] = k
		}
		lotOf[i], lots[k].Pieces = k, append(lots[k].Pieces, int32(i))
	}
	for _, lot := range lots {
		slices.SortStableFunc(lot.Pieces, func(a, b int32) int { return j.Pieces[a].Tier - j.Pieces[b].Tier })
	}
	return lots, lotOf
}
