package pages

import (
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/base/words"
	"github.com/cutplan/cutplan/internal/view/drawing"
)

const (
	maxComing = 4
	// maxChoices layouts are offered out of turn, from among the first maxTried patterns.
	maxChoices, maxTried = 8, 24
	maxWaiting           = 6
)

type terminalView struct {
	drawing.Trade
	Version domain.Version
	// Current is the layout on the table, or the next to go there; nil if there is no work. Book counts the sheets that are cut with it.
	Current *drawing.Drawing
	Book    int
	// Others holds the other books that are under way, by their first units.
	Others []domain.StockID
	// ToStart is the unit that can be started now, if any, in a book of up to StartBook. Ahead says that it is out of turn.
	ToStart   domain.StockID
	StartBook int
	Ahead     bool
	// Held says why the current one cannot be started.
	Held    string
	Coming  []drawing.Drawing
	Beyond  int // layouts behind those
	Choices []drawing.Drawing
	// Made holds the layouts whose pieces could have just broken.
	Made []drawing.Drawing
	// Undo is the latest act on the floor that can be taken back, if any.
	Undo    *floorAct
	Pending string
	// Waiting holds the first reasons for which pieces have no place.
	Waiting []waiting
}

type floorAct struct {
	Position      int64
	Name, Subject string
}

type waiting struct {
	domain.Unplaced
	Others int // how many more wait for the same reason
}

func waitingOf(unplaced []domain.Unplaced) (list []waiting) {
	for _, u := range unplaced {
		if i := slices.IndexFunc(list, func(w waiting) bool { return w.Reason == u.Reason && (w.Detail == u.Detail || len(list) == maxWaiting) }); i >= 0 {
			list[i].Others++
		} else if len(list) < maxWaiting {
			list = append(list, waiting{Unplaced: u})
		}
	}
	return list
}

// HasHolders reports whether a piece of the current layout goes on a stack or a pile.
func (v terminalView) HasHolders() bool {
	return slices.ContainsFunc(v.Current.Pieces, func(p drawing.Piece) bool { return p.Holder != "" })
}

// NumberKeys are those of the keypad for lengths.
func (p page) NumberKeys() []string {
	if p.Unit == "in" {
		return strings.Split("7894561230"+p.DecimalMark()+"/ ", "")
	}
	return strings.Split("7894561230"+p.DecimalMark(), "")
}

// FindKeys are those of the keypad for the ids of pieces.
func (terminalView) FindKeys() []string { return strings.Split("789456123:0~", "") }

// floor is what the terminal's page needs from the line's state.
type floor struct {
	job                      domain.Job
	started, planned, choice []domain.Layout
	// books holds the books that are under way, each under its first unit.
	books  map[domain.StockID][]domain.StockID
	broken map[domain.PieceID]domain.StockID

	lastCut []domain.Layout // none or one
	lastJob domain.Job
}

func (s *site) terminalPage(c echo.Context) error {
	var v terminalView
	var f floor
	asked := domain.StockID(c.QueryParam("stock"))
	p, err := s.linePage(c, "terminal", "Terminal", func(state *domain.State) error {
		f = v.read(state, asked)
		return nil
	})
	if err != nil {
		return err
	}
	v.Trade = drawing.WordsOf(f.job, p.Language).Trade
	v.draw(f, asked, p.Language)
	v.Undo, err = s.lastAct(c, p.Language, v.Scrap)
	return show(c, p, v, err)
}

// read notes what is under way and what can be started. The unit that was asked for is started next, if it can be.
func (v *terminalView) read(state *domain.State, asked domain.StockID) floor {
	job, plan := state.Answered()
	f := floor{job: job, started: state.Started(), books: map[domain.StockID][]domain.StockID{}, broken: map[domain.PieceID]domain.StockID{}}
	v.Version, v.Pending, v.Waiting = plan.Version, state.Disturbances(), waitingOf(plan.Unplaced)
	if last, lastJob, ok := state.LastCut(); ok {
		f.lastCut, f.lastJob = []domain.Layout{last}, lastJob
	}
	for i := 0; i < len(f.started); i += len(f.books[f.started[i].Stock]) {
		f.books[f.started[i].Stock] = state.Book(f.started[i].Stock)
	}
	for _, l := range slices.Concat(f.started, f.lastCut) {
		for _, id := range state.Broken(l.Stock) {
			f.broken[id] = l.Stock
		}
	}
	if f.planned = slices.DeleteFunc(plan.Layouts, domain.Layout.Frozen); len(f.planned) == 0 {
		return f
	}
	f.choice = choicesIn(state, job, f.planned)
	if i := slices.IndexFunc(f.planned, func(l domain.Layout) bool { return l.Stock == asked }); i > 0 {
		if _, err := state.StartAhead(asked, 0); err == nil {
			f.planned, v.Ahead = slices.Concat(f.planned[i:i+1], f.planned[:i], f.planned[i+1:]), true
		}
	}
	next := f.planned[0].Stock
	if _, err := state.StartAhead(next, 0); err == nil {
		v.ToStart, v.StartBook = next, len(state.Book(next))
	} else if len(f.started) == 0 {
		v.Held = err.Error()
	}
	return f
}

// choicesIn returns the first layout of each of the next patterns that could be started now.
func choicesIn(state *domain.State, job domain.Job, planned []domain.Layout) (choices []domain.Layout) {
	index, seen := job.Index(), map[string]bool{}
	for _, l := range planned {
		pattern := index.Pattern(l)
		if seen[pattern] {
			continue
		}
		if seen[pattern] = true; len(seen) > maxTried || len(choices) == maxChoices {
			break
		}
		if _, err := state.StartAhead(l.Stock, 0); err == nil {
			choices = append(choices, l)
		}
	}
	return choices
}

func (v *terminalView) draw(f floor, asked domain.StockID, lang words.Language) {
	coming, behind := f.planned, 0
	if len(f.started) == 0 && len(coming) > 0 {
		v.Book = max(v.StartBook, 1)
		behind = v.Book - 1
	}
	shown := min(len(coming), behind+1+maxComing)
	drawings := drawing.Of(f.job, slices.Concat(f.started, coming[:shown], f.choice), lang)
	started, planned := drawings[:len(f.started)], drawings[len(f.started):][:shown]
	if len(f.choice) > 1 || len(f.choice) == 1 && f.choice[0].Stock != v.ToStart {
		v.Choices = drawings[len(f.started)+shown:]
	}
	cut := drawing.Of(f.lastJob, f.lastCut, lang)
	for _, d := range slices.Concat(started, cut) {
		for i, p := range d.Pieces {
			d.Pieces[i].Broken = f.broken[p.Piece] == d.Unit.ID
		}
	}
	v.Made = slices.Concat(started, cut)
	for i, d := range started {
		switch book := f.books[d.Unit.ID]; {
		case book == nil:
		case v.Current == nil || d.Unit.ID == asked:
			if v.Current != nil {
				v.Others = append(v.Others, v.Current.Unit.ID)
			}
			v.Current, v.Book = &started[i], len(book)
		default:
			v.Others = append(v.Others, d.Unit.ID)
		}
	}
	if v.Current == nil && len(planned) > 0 {
		v.Current, planned = &planned[0], planned[min(1+behind, len(planned)):]
	}
	v.Coming = planned[:min(len(planned), maxComing)]
	v.Beyond = len(coming) - shown + len(planned) - len(v.Coming)
}

// lastAct returns the latest of the floor's acts that a terminal may still take back.
func (s *site) lastAct(c echo.Context, lang words.Language, scrap string) (*floorAct, error) {
	const tried = 50 // a book is an event for each of its sheets
	names := map[string]string{
		"UnitStarted": lang.Say("Start"), "UnitFinished": lang.Say("Finish"), "PieceBroken": lang.Say("Broken"), "UnitScrapped": scrap, "DefectReported": lang.Say("Defect"),
	}
	before, err := s.store.PositionBefore(c.Request().Context(), time.Now().Add(-domain.FloorUndoTime))
	if err != nil {
		return nil, err
	}
	log, err := request.Log(c, s.store, eventstore.LogQuery{Line: request.Line(c), After: before, Types: slices.Collect(maps.Keys(names)), Limit: tried})
	if i := slices.IndexFunc(log.Entries, func(e request.LogEntry) bool { return e.Undoable }); i >= 0 {
		return &floorAct{log.Entries[i].Position, names[log.Entries[i].Type], log.Entries[i].Subject}, err
	}
	return nil, err
}
