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
	// Pieces holds the pieces that had a place, and now have another or none.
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

func placesOf(layouts []Layout) map[PieceID]place {
	places := map[PieceID]place{}
	for _, l := range layouts {
		for _, p := range l.Placements {
			places[p.Piece] = place{l.Stock, p}
		}
	}
	return places
}

// staleLabels returns the pieces of some layouts whose labels differ from those of the old ones, in the order of work.
// A piece that broke is on two layouts, and has a label for each.
func staleLabels(old, layouts []Layout, itemChanged func(PieceID) bool) []PieceID {
	type label struct {
		piece            PieceID
		stock            StockID
		number           int
		remake, mirrored bool
	}
	printed, stale := map[label]bool{}, []PieceID{}
	for _, l := range old {
		for i, p := range l.Placements {
			printed[label{p.Piece, l.Stock, i, p.Remake, p.Mirrored.Value}] = true
		}
	}
	for _, l := range layouts {
		for i, p := range l.Placements {
			if !printed[label{p.Piece, l.Stock, i, p.Remake, p.Mirrored.Value}] || itemChanged(p.Piece) {
				stale = append(stale, p.Piece)
			}
		}
	}
	return stale
}

func changesBetween(old, planned []Layout) *Changes {
	var c Changes
	was, is := placesOf(old), placesOf(planned)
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
			if was[p.Piece] != is[p.Piece] {
				c.Pieces.add(p.Piece)
			}
		}
	}
	return &c
}
