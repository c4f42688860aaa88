package domain

// Changes is what a version changed in the planned layouts. Each list holds the
// first 500 of its kind; a [Diff] has them all.
type Changes struct {
	// Layouts holds the units that have new work, and Moved those to which an old layout has moved whole.
	Layouts Listed[StockID] `json:"layouts"`
	Moved   Listed[StockID] `json:"moved"`
	// Dropped holds the units that have left the plan, and Unpinned those that have lost a pin.
	Dropped  Listed[StockID] `json:"dropped"`
	Unpinned Listed[StockID] `json:"unpinned"`
	// Pieces holds those that had a place, and have another or none.
	Pieces Listed[PieceID] `json:"pieces"`
	// Reprint holds the pieces whose labels are new or out of date.
	Reprint Listed[PieceID] `json:"reprint"`
}

// Listed is a count, and the first of the things counted.
type Listed[ID StockID | PieceID] struct {
	Count int  `json:"count"`
	IDs   []ID `json:"ids,omitempty"`
}

// maxListed keeps a page of versions small, however large the plans are.
const maxListed = 500

func (l *Listed[ID]) add(ids ...ID) {
	l.Count += len(ids)
	l.IDs = append(l.IDs, ids[:min(len(ids), maxListed-len(l.IDs))]...)
}

// seat is the unit on which a piece is made, its place, and its number on that unit. A label shows the unit and the number.
type seat struct {
	place
	number int
}

func seatsOf(layouts []Layout) map[PieceID]seat {
	seats := map[PieceID]seat{}
	for _, l := range layouts {
		for i, p := range l.Placements {
			seats[p.Piece] = seat{place{l.Stock, p}, i + 1}
		}
	}
	return seats
}

// staleLabels returns the pieces of some layouts whose labels differ from those of the old seats, in the order of work.
func staleLabels(old map[PieceID]seat, layouts []Layout, itemChanged func(PieceID) bool) []PieceID {
	stale := []PieceID{}
	for _, l := range layouts {
		for i, p := range l.Placements {
			was := old[p.Piece]
			if was.Stock != l.Stock || was.number != i+1 || was.Remake != p.Remake || was.Mirrored != p.Mirrored || itemChanged(p.Piece) {
				stale = append(stale, p.Piece)
			}
		}
	}
	return stale
}

func changesBetween(old, planned []Layout) *Changes {
	var c Changes
	was, is := seatsOf(old), seatsOf(planned)
	oldOn, stays := map[StockID]Layout{}, map[StockID]bool{}
	for _, l := range old {
		oldOn[l.Stock] = l
	}
	for _, l := range planned {
		stays[l.Stock] = true
		from := l.Stock
		if len(l.Placements) > 0 {
			from = was[l.Placements[0].Piece].Stock
		}
		if source, ok := oldOn[from]; !ok || !source.SameWork(l) {
			c.Layouts.add(l.Stock)
		} else if from != l.Stock {
			c.Moved.add(l.Stock)
		}
	}
	for _, l := range old {
		if !stays[l.Stock] {
			c.Dropped.add(l.Stock)
		}
		for _, p := range l.Placements {
			if was[p.Piece].place != is[p.Piece].place {
				c.Pieces.add(p.Piece)
			}
		}
	}
	c.Reprint.add(staleLabels(was, planned, func(PieceID) bool { return false })...)
	return &c
}
