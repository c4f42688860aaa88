// Package plantest makes tiny lines by hand, for the tests of draft, build and repair.
//
// A sheet is 1000 by 1000. Every piece is as high as a sheet, and is named by a letter
// and its width. So a plan can be written in one line, and checked by adding up widths:
//
//	S1: a600 b300 | S2: c500
package plantest

import (
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine"
)

const (
	side = 1000 * domain.One
	work = 300_000 // ample for a few sheets
)

// Line is a guillotine line, as a run finds it. Its lists of ids are separated by spaces.
type Line struct {
	Stock  string // in the order of the rack
	Plan   string
	New    string // the pieces that the plan lacks
	Stack  string // the pieces of the only stack, in their order
	Rush   string
	Pinned string
	// These say more of some units of Stock. A Flawed one has a defect 50 from its left edge, and a Wide one is twice as wide.
	Remnants, Reserve, Unlimited, Flawed, Wide string

	Rules                 domain.Rules
	Mode                  domain.Mode
	ChangeCost, MinSaving float64
}

// Replanning begins a run on the line, with the real solver and a budget of work.
func (l Line) Replanning() *draft.Replanning {
	task := draft.Task{Mode: l.Mode}
	task.Line = domain.Line{ChangeCost: l.ChangeCost, MinSaving: l.MinSaving}
	task.Job = domain.Job{Process: domain.Guillotine, Line: "L", Rules: l.Rules}
	task.Plan.Layouts = Layouts(l.Plan)
	for id := range strings.FieldsSeq(l.Stock) {
		task.Job.Stock = append(task.Job.Stock, l.unit(id))
	}
	for i, layout := range task.Plan.Layouts {
		task.Plan.Layouts[i].Pinned = lists(l.Pinned, string(layout.Stock))
		for _, p := range layout.Placements {
			task.Job.Items = append(task.Job.Items, l.item(string(p.Piece)))
		}
	}
	for id := range strings.FieldsSeq(l.New) {
		task.Job.Items = append(task.Job.Items, l.item(id))
	}
	r := draft.NewReplanning(process, task)
	r.Budget = draft.NewBudget(draft.Options{Work: work, Threads: 1}, task.Job, time.Now())
	return r
}

var process = draft.Process{
	Search: guillotine.Solve, Fits: guillotine.Fits, Rework: guillotine.Rework, Room: domain.Stock.Area,
	Bulk:   func(it domain.Item) float64 { return it.Width.Float() * it.Height.Float() },
	Size:   func(it domain.Item) string { return it.Width.String() },
	Misfit: func(domain.Item, []domain.Stock) string { return "too wide" },
}

func (l Line) unit(id string) domain.Stock {
	unit := domain.Stock{
		ID: domain.StockID(id), Width: side, Height: side,
		Remnant: lists(l.Remnants, id), Reserve: lists(l.Reserve, id), Unlimited: lists(l.Unlimited, id),
	}
	if lists(l.Flawed, id) {
		unit.Defects = []domain.Rect{{X: 50 * domain.One, Y: side / 2, Width: domain.One, Height: domain.One}}
	}
	if lists(l.Wide, id) {
		unit.Width *= 2
	}
	return unit
}

func (l Line) item(id string) domain.Item {
	item := domain.Item{ID: domain.PieceID(id), Width: widthOf(id), Height: side, Rotate: new(false), Rush: new(lists(l.Rush, id))}
	if at := slices.Index(strings.Fields(l.Stack), id); at >= 0 {
		item.Stack, item.Sequence = "stack", &at
	}
	return item
}

func lists(list, id string) bool { return slices.Contains(strings.Fields(list), id) }

func widthOf(id string) domain.Length {
	width, err := strconv.Atoi(id[1:])
	if err != nil {
		panic(err)
	}
	return domain.Length(width) * domain.One
}

// Layouts reads a plan. Pieces lie side by side from the left, and the rest of the last sheet is a remnant.
func Layouts(plan string) (layouts []domain.Layout) {
	if plan == "" {
		return nil
	}
	var x domain.Length
	for text := range strings.SplitSeq(plan, " | ") {
		unit, pieces, _ := strings.Cut(text, ":")
		l := domain.Layout{Stock: domain.StockID(unit), State: domain.StatusPlanned}
		x = 0
		for id := range strings.FieldsSeq(pieces) {
			l.Placements = append(l.Placements, domain.Placement{Piece: domain.PieceID(id), Rect: domain.Rect{X: x, Width: widthOf(id), Height: side}})
			if x += widthOf(id); x < side {
				l.Cuts = append(l.Cuts, domain.Cut{Stage: 1, X1: x, X2: x, Y2: side})
			}
		}
		layouts = append(layouts, l)
	}
	if x < side {
		layouts[len(layouts)-1].Remnants = []domain.Rect{{X: x, Width: side - x, Height: side}}
	}
	return layouts
}

// Want fails the test unless the layouts are those of a plan. It ignores where on its sheet a piece lies.
func Want(t testing.TB, layouts []domain.Layout, plan string) {
	t.Helper()
	var sheets []string
	for _, l := range layouts {
		var pieces []string
		for _, p := range l.Placements {
			pieces = append(pieces, string(p.Piece))
		}
		slices.Sort(pieces)
		sheets = append(sheets, string(l.Stock)+": "+strings.Join(pieces, " "))
	}
	if got := strings.Join(sheets, " | "); got != plan {
		t.Errorf("the plan is %q, want %q", got, plan)
	}
}

// WantDraft is like [Want], for a draft, which the verifier must also accept.
func WantDraft(t testing.TB, d *draft.Draft, plan string) {
	t.Helper()
	if _, err := d.Plan(d); err != nil {
		t.Error(err)
	}
	Want(t, d.Layouts, plan)
}
