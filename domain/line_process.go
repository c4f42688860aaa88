package domain

// process is what sets the line of one process apart from the usual, which is the zero value.
type process struct {
	// demand, if set, counts what is ordered otherwise than by the piece.
	demand func(*State) demand
	// dated says that stock is planned for the day on which it is available, rather than left out until then.
	dated bool
	// onceCrossedDefects says that older releases let its cuts cross defects. Their plans are still judged that way.
	onceCrossedDefects bool
	// ordered, if set, stands for "piece" where the things ordered are counted.
	ordered string
	// finished, if set, stands for "cut from" in the story of a piece.
	finished string
}

var processes = map[Process]process{
	Slitting: {demand: func(s *State) demand { return byArea{s} }, dated: true, ordered: "item"},
	Shaped:   {onceCrossedDefects: true},
	Loading:  {finished: "loaded on"},
}

func (s *State) process() process { return processes[s.line.Process] }

// demand is how a line keeps count of what is ordered: by the piece, or by area.
type demand interface {
	// open prepares the record of a new piece.
	open(p *piece)
	// holderOf returns the record that stands for a piece which has none of its own, or nil.
	holderOf(id PieceID) *piece
	// plannedOn returns the units that hold a piece.
	plannedOn(p *piece) []StockID
	// note is told of each unit whose layout or status changes.
	note(u *unit)
	// want makes a piece waiting, cancelled or removed, as far as that is up to the order.
	want(p *piece, as Status)
	// fault says why a piece may not be made as a planned unit's layout has it, geometry aside.
	fault(p *piece, placement Placement, u *unit) error
	// mayChange refuses a change to some fields of an item if what is already started would contradict it.
	mayChange(r *row, it Item, changed []string) error

	// brokenPiece returns the event that reports a piece broken, or says why it cannot be.
	brokenPiece(id PieceID) (*pieceBroken, error)
	// setBroken records a breakage, or takes it back.
	setBroken(e *pieceBroken, broken bool)
	isBroken(id PieceID, on *unit) bool
	// isMadeUpFor reports whether undoing a piece's breakage would give its item too much, now that a later layout with that item is started.
	isMadeUpFor(id PieceID, on *unit) bool

	// listed returns a piece as a job lists it. Times is how often the job's plan makes it, wanted
	// says whether more may be made, and inPlan holds the units of that plan.
	listed(p *piece, times int, wanted bool, inPlan map[StockID]bool) Item
	// outstanding returns what is yet to be started of a piece, as an item.
	outstanding(p *piece) Item
	// moved says how a piece's place differs from that in an earlier state, if it does.
	moved(id PieceID, before *State, cause string) (Move, bool)
	// tell returns the words for an event in the story of a piece. It brings the memory of that story up to date.
	tell(id PieceID, event Event, was *memory) string
}

func (s *State) demand() demand {
	if of := s.process().demand; of != nil {
		return of(s)
	}
	return byPiece{s}
}
