package pages

import (
	"fmt"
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
	// Machine is the machine at which the terminal stands. MustChoose says that the line names machines, and the terminal has chosen none.
	Machine    string
	MustChoose bool
	// Moves holds the orders that get other trolleys if the layout is started.
	Trolleys, Moves []domain.Trolley
	// Current is the layout on the table, or the next to go there; nil if there is no work. Book counts the sheets that are cut with it.
	Current *drawing.Drawing
	Book    int
	// Others holds the other books that are under way, by their first units.
	Others []domain.StockID
	// ToStart is the unit that can be started now, if any, in a book of up to StartBook. Ahead says that it is out of turn.
	ToStart   domain.StockID
	StartBook int
	Ahead     bool
	// Held says why the current layout cannot be started.
	Held    string
	Coming  []drawing.Drawing
	Beyond  int // the layouts after those in Coming
	Choices []drawing.Drawing
	// Made holds the layouts whose pieces could have just broken.
	Made []drawing.Drawing
	// Undo is the latest act on the floor that can be taken back, if any.
	Undo *floorAct
	// Leaves holds the remnants that the current book leaves, once it is started.
	Leaves  []domain.Stock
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

// NumberKeys returns the keys of the keypad for lengths.
func (p page) NumberKeys() []string {
	if p.Unit == "in" {
		return strings.Split("7894561230"+p.DecimalMark()+"/ ", "")
	}
	return strings.Split("7894561230"+p.DecimalMark(), "")
}

// Fills reports whether the current layout has a piece for a trolley's order.
func (v terminalView) Fills(t domain.Trolley) bool {
	return v.Current != nil && slices.ContainsFunc(v.Current.Pieces, func(p drawing.Piece) bool { return int(p.Place) == t.Place && orderOf(p.Piece) == string(t.Order) })
}

// Taken returns the trolleys that the current layout needs, and that another layout is still filling for another order.
func (v terminalView) Taken() []domain.Trolley {
	return slices.DeleteFunc(slices.Clone(v.Trolleys), func(t domain.Trolley) bool {
		return !t.Busy || v.Fills(t) || !slices.ContainsFunc(v.Current.Pieces, func(p drawing.Piece) bool { return int(p.Place) == t.Place })
	})
}

// MovesText names the first few of Moves.
func (v terminalView) MovesText() string {
	const most = 6
	var texts []string
	for _, t := range v.Moves[:min(len(v.Moves), most)] {
		texts = append(texts, fmt.Sprintf("%s → %d", t.Order, t.Place))
	}
	if len(v.Moves) > most {
		texts = append(texts, "…")
	}
	return strings.Join(texts, ", ")
}

// FindKeys returns the keys of the keypad for the ids of pieces.
func (terminalView) FindKeys() []string { return strings.Split("789456123:0~", "") }

// floor is what the terminal's page needs from the line's state.
type floor struct {
	job                      domain.Job
	started, planned, choice []domain.Layout
	// books holds the books that are under way, each under its first unit.
	books  map[domain.StockID][]domain.StockID
	leaves map[domain.StockID][]domain.Stock
	broken map[domain.PieceID]domain.StockID
	// isShared says that other terminals may be at work on the line, and isCrowded that they may be at this machine.
	isShared, isCrowded bool

	lastCut []domain.Layout // none or one
	lastJob domain.Job
}

func (s *site) terminalPage(c echo.Context) error {
	var v terminalView
	var f floor
	asked := domain.StockID(c.QueryParam("stock"))
	p, err := s.linePage(c, "terminal", "Terminal", func(state *domain.State) { f = v.read(state, c.QueryParam("machine"), asked) })
	if err != nil {
		return err
	}
	v.Trade = drawing.WordsOf(f.job, p.Language).Trade
	acts, err := s.actsOf(c, f)
	if err != nil {
		return err
	}
	v.draw(f, f.bookToShow(asked, acts), p.Language)
	v.Undo, err = s.lastAct(c, acts, actNames(p.Language, v.Scrap))
	return show(c, p, v, err)
}

// bookToShow returns the unit that was asked for, if a book under way begins with it. Otherwise
// it returns the first unit of the oldest book that this terminal has started and not finished, if any.
func (f floor) bookToShow(asked domain.StockID, acts []domain.Record) domain.StockID {
	if f.books[asked] != nil {
		return asked
	}
	for _, act := range slices.Backward(acts) {
		if id := domain.StockID(act.Subject()); act.Type == "UnitStarted" && f.books[id] != nil {
			return id
		}
	}
	return asked
}

// read notes what is under way and what can be started. The unit that was asked for is started next, if it can be.
func (v *terminalView) read(state *domain.State, name string, asked domain.StockID) floor {
	job, plan := state.Answered()
	if job.Rules.Machines == "" {
		name = "" // a terminal may remember a name from when the line had some
	}
	machine, unknown := state.Machine(name)
	if v.MustChoose = job.Rules.Machines != "" && (name == "" || unknown != nil); v.MustChoose {
		return floor{job: job}
	}
	isOthers := func(l domain.Layout) bool { return !machine.Has(l) }
	f := floor{job: job, started: slices.DeleteFunc(state.Started(), isOthers), books: map[domain.StockID][]domain.StockID{}, broken: map[domain.PieceID]domain.StockID{}}
	f.isCrowded, f.leaves = state.Line().MaxStarted > 1, map[domain.StockID][]domain.Stock{}
	f.isShared = f.isCrowded || job.Rules.Machines != ""

	v.Machine, v.Trolleys, v.Version, v.Pending, v.Waiting = machine.Name, state.Trolleys(), plan.Version, state.Disturbances(), waitingOf(plan.Unplaced)
	if last, lastJob, ok := machine.LastCut(); ok {
		f.lastCut, f.lastJob = []domain.Layout{last}, lastJob
	}
	for i := 0; i < len(f.started); i += len(f.books[f.started[i].Stock]) {
		first := f.started[i].Stock
		f.books[first] = state.Book(first)
		f.leaves[first] = state.RemnantsOf(f.books[first]...)
	}
	for _, l := range slices.Concat(f.started, f.lastCut) {
		for _, id := range state.Broken(l.Stock) {
			f.broken[id] = l.Stock
		}
	}
	all := slices.DeleteFunc(plan.Layouts, domain.Layout.Frozen)
	mayStart := func(id domain.StockID, ahead bool) error {
		_, err := machine.StartBook(id, 0, 1, ahead)
		return err
	}
	f.planned, f.choice = slices.DeleteFunc(slices.Clone(all), isOthers), choicesIn(job, all, mayStart)
	if i := slices.IndexFunc(all, func(l domain.Layout) bool { return l.Stock == asked }); i >= 0 && mayStart(asked, false) != nil && mayStart(asked, true) == nil {
		f.planned, v.Ahead = slices.Concat(all[i:i+1], slices.DeleteFunc(f.planned, func(l domain.Layout) bool { return l.Stock == asked })), true
	}
	if len(f.planned) == 0 {
		return f
	}
	next := f.planned[0].Stock
	if err := mayStart(next, v.Ahead); err != nil {
		v.Held = err.Error()
		return f
	}
	if v.ToStart, v.StartBook = next, len(state.Book(next)); v.Ahead {
		v.Moves = state.TrolleysMovedBy(next)
	}
	return f
}

// choicesIn returns the first layout of each of the next patterns that could be started now.
func choicesIn(job domain.Job, planned []domain.Layout, mayStart func(id domain.StockID, ahead bool) error) (choices []domain.Layout) {
	index, seen := job.Index(), map[string]bool{}
	for _, l := range planned {
		pattern := index.Pattern(l)
		if seen[pattern] {
			continue
		}
		if seen[pattern] = true; len(seen) > maxTried || len(choices) == maxChoices {
			break
		}
		if mayStart(l.Stock, true) == nil {
			choices = append(choices, l)
		}
	}
	return choices
}

func (v *terminalView) draw(f floor, asked domain.StockID, lang words.Language) {
	coming, behind := f.planned, 0
	showsStarted := len(f.started) > 0 && (!f.isCrowded || f.books[asked] != nil) // another terminal's book is shown only if it is asked for
	if showsStarted {
		v.Held = ""
	} else if len(coming) > 0 {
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
		case showsStarted && (v.Current == nil || d.Unit.ID == asked):
			if v.Current != nil {
				v.Others = append(v.Others, v.Current.Unit.ID)
			}
			v.Current, v.Book, v.Leaves = &started[i], len(book), slices.DeleteFunc(f.leaves[d.Unit.ID], domain.Stock.IsRoll)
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

// actsOf returns the latest acts on the floor, the newest first. Where several terminals may be at work, it returns only this terminal's.
func (s *site) actsOf(c echo.Context, f floor) ([]domain.Record, error) {
	const tried = 200 // a book is an event for each of its sheets
	records, _, err := s.store.Log(c.Request().Context(), eventstore.LogQuery{Line: request.Line(c), Types: slices.Collect(maps.Keys(actNames("", ""))), Limit: tried})
	own := request.AtTerminal(c.QueryParam("terminal"))
	return slices.DeleteFunc(records, func(r domain.Record) bool { return f.isShared && (own == "" || !strings.HasSuffix(r.Cause, own)) }), err
}

func actNames(lang words.Language, scrap string) map[string]string {
	return map[string]string{
		"UnitStarted": lang.Say("Start"), "UnitFinished": lang.Say("Finish"), "PieceBroken": lang.Say("Broken"), "UnitScrapped": scrap, "DefectReported": lang.Say("Defect"),
	}
}

// lastAct returns the latest of some acts that a terminal may still take back.
func (s *site) lastAct(c echo.Context, acts []domain.Record, names map[string]string) (last *floorAct, err error) {
	err = request.Read(c, s.store, func(state *domain.State) error {
		for _, r := range acts {
			if time.Since(r.At) > domain.FloorUndoTime || last != nil {
				break
			}
			if request.MayUndo(c, state, r) {
				last = &floorAct{r.Position, names[r.Type], r.Subject()}
			}
		}
		return nil
	})
	return last, err
}
