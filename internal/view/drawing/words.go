package drawing

import (
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/words"
)

// Words are the terms that pages and papers use for one process.
type Words struct {
	Trade
	Step    string   // what a step is called
	Columns []string // of a table of steps
	Guide   string   // how to read that table
}

// Trade holds the terms that differ between cutting and loading.
type Trade struct {
	Doing, Plan, DoNot, Nothing string
	Times                       string // a format for how often a pattern is made
	Scrap                       string // the button that gives a unit up
	Waste                       string
	Holder                      string // the heading for [Piece.Holder]
}

var (
	cutting = Trade{"Cutting", "Cutting plan", "Do not cut", "There is nothing to cut.", "cut %d×", "Scrap", "Waste", "Stack"}
	loading = Trade{"Loading", "Loading plan", "Do not load", "There is nothing to load.", "load %d×", "Withdraw", "Free floor", "Pile"}
)

// WordsOf returns the words of a job's process.
func WordsOf(job domain.Job, lang words.Language) Words {
	w := processOf(job).Words
	w.Columns = slices.Clone(w.Columns)
	for _, word := range w.all() {
		*word = lang.Say(*word)
	}
	return w
}

func (w *Words) all() []*string {
	list := []*string{&w.Doing, &w.Plan, &w.DoNot, &w.Nothing, &w.Times, &w.Scrap, &w.Waste, &w.Holder, &w.Step, &w.Guide}
	for i := range w.Columns {
		list = append(list, &w.Columns[i])
	}
	return list
}

// Reasons holds a few words for each reason for which a piece is unplaced.
var Reasons = map[domain.Reason]string{
	domain.ReasonTooLarge: "Too large", domain.ReasonOutOfStock: "Out of stock", domain.ReasonBlocked: "Held up by its stack",
	domain.ReasonNotDue: "Not yet due", domain.ReasonInfeasible: "Cannot be made", domain.ReasonNotFound: "No place found in time",
}
