package http

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/base/spreadsheet"
)

// need is stock to buy. A roll has no width, and its length is how much of it is needed.
type need struct {
	Material string        `json:"material"`
	Width    domain.Length `json:"width"`
	Height   domain.Length `json:"height"`
	Length   domain.Length `json:"length,omitzero"`
	Quantity int           `json:"quantity"`
}

func (s *Server) getNeeds(c echo.Context) error {
	q := request.QueryOf(c)
	asCSV := wantsCSV(q)
	var job domain.Job
	err := request.Read(c, s.store, func(state *domain.State) error {
		job = state.Shortage(state.Today(time.Now()))
		return q.Err()
	})
	var plan domain.Plan
	if err == nil && len(job.Items) > 0 {
		plan, err = s.runner.Estimate(c.Request().Context(), job)
	}
	needs := needsOf(job, plan)
	if err != nil || !asCSV {
		return send(c, struct {
			Needs []need `json:"needs"`
		}{needs}, err)
	}
	rows := [][]string{{"material", "width", "height", "length", "quantity"}}
	for _, n := range needs {
		rows = append(rows, []string{spreadsheet.Inert(n.Material), n.Width.String(), n.Height.String(), n.Length.String(), strconv.Itoa(n.Quantity)})
	}
	return sendCSV(c, "needs", rows)
}

// needsOf counts the units that a plan takes from unlimited stock.
func needsOf(job domain.Job, plan domain.Plan) []need {
	needs, index, isBought := []need{}, job.Index(), map[domain.PieceID]bool{}
	for _, s := range job.Stock {
		isBought[domain.PieceID(s.ID)] = s.Unlimited
	}
	for _, l := range plan.Layouts {
		if !isBought[domain.ItemOf(domain.PieceID(l.Stock))] {
			continue
		}
		unit, _ := index.Unit(l.Stock)
		own := need{Material: unit.Material, Width: unit.Width, Height: unit.Height, Length: unit.Length}
		if unit.IsRoll() {
			own.Length = domain.LengthOf(math.Ceil(index.Totals([]domain.Layout{l}, 0).Length))
		}
		i := slices.IndexFunc(needs, func(n need) bool { n.Quantity = 0; return n == own })
		if i < 0 {
			i, needs = len(needs), append(needs, own)
		}
		needs[i].Quantity++
	}
	slices.SortStableFunc(needs, func(a, b need) int { return cmp.Compare(a.Material, b.Material) })
	return needs
}
