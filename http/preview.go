package http

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/planner"
)

// previewView is all that a person needs to check files before they are imported.
type previewView struct {
	formats.Preview
	// Problem says why they could not be imported as they are.
	Problem string   `json:"problem,omitzero"`
	Summary []string `json:"summary"`
	Notes   []string `json:"notes"`
	// Items and Stock are as they were read.
	Items    []domain.Item  `json:"items"`
	Stock    []domain.Stock `json:"stock"`
	Warnings []itemWarning  `json:"warnings"`
	// Lacking holds the materials of which the line itself has no stock.
	Lacking []string `json:"lacking"`
}

type itemWarning struct {
	Item    domain.PieceID `json:"item"`
	Kind    string         `json:"kind"`
	Message string         `json:"message"`
}

func (s *Server) previewFiles(c echo.Context) error {
	q := request.QueryOf(c)
	record := recorderOf(q)
	reader, _, err := s.readerOf(c, q)
	uploads, unread := uploadsOf(c)
	if err := cmp.Or(err, unread, reader.Validate()); err != nil {
		return err
	}
	var v previewView
	contents, problem := readUploads(reader.Into(&v.Preview), uploads, domain.OrderID(q.Get("order")))
	problem = cmp.Or(problem, describeOrders(q, contents.Orders))
	var quote domain.Job
	var kinds []domain.Stock
	try := func(state *domain.State) error {
		events, refusal := record(state, contents.Job, contents.Orders, contents.Defects)
		if problem, kinds = refusal, state.Kinds(); refusal == nil {
			v.Summary = state.Receipt(events).Lines()
		}
		if quote, refusal = state.Quote(contents.Job.Items, contents.Job.Stock, state.Today(time.Now())); refusal != nil {
			quote.Items = nil
		}
		return nil
	}
	if problem == nil {
		err = request.Read(c, s.store, try)
	}
	if problem != nil {
		v.Problem = problem.Error()
	}
	v.Notes, v.Items, v.Stock = contents.Notes, contents.Job.Items, contents.Job.Stock
	v.Warnings, v.Lacking = warningsOf(quote), lacking(quote.Items, kinds)
	return send(c, v, err)
}

func lacking(items []domain.Item, stock []domain.Stock) (materials []string) {
	has := map[string]bool{}
	for _, s := range stock {
		has[s.Material] = true
	}
	for _, it := range items {
		if !has[it.Material] {
			materials, has[it.Material] = append(materials, it.Material), true
		}
	}
	return materials
}

// warningsOf tells of the items of a job that are valid, but probably not what was meant.
func warningsOf(job domain.Job) (warnings []itemWarning) {
	if len(job.Items) == 0 {
		return nil
	}
	for _, u := range planner.Misfits(job) {
		warnings = append(warnings, itemWarning{u.Piece, "too_large", "Too large: " + u.Detail})
	}
	absent, quantities := lacking(job.Items, job.Stock), make([]domain.Count, len(job.Items))
	for i, it := range job.Items {
		quantities[i] = max(it.Quantity, 1)
	}
	slices.Sort(quantities)
	usual := quantities[(len(quantities)-1)/2]
	for _, it := range job.Items {
		if slices.Contains(absent, it.Material) && it.Material == "" {
			warnings = append(warnings, itemWarning{it.ID, "no_material", "No material is given, and there is no stock without one"})
		} else if slices.Contains(absent, it.Material) {
			warnings = append(warnings, itemWarning{it.ID, "no_material", fmt.Sprintf("There is no stock of %q", it.Material)})
		}
		if isUnusual(it, usual) {
			warnings = append(warnings, itemWarning{it.ID, "unusual_quantity", fmt.Sprintf("An unusual quantity: are %d meant?", it.Quantity)})
		}
	}
	return warnings
}

// isUnusual reports whether a quantity looks like a slip: a size in the wrong column, or a digit typed twice.
func isUnusual(it domain.Item, usual domain.Count) bool {
	const many, times = 50, 20
	asLength := domain.Length(it.Quantity) * domain.One
	return it.Quantity >= many && (it.Quantity >= times*usual || asLength == it.Width || asLength == it.Height)
}
