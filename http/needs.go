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
	"github.com/cutplan/cutplan/internal/base/ids"
	"github.com/cutplan/cutplan/internal/base/spreadsheet"
	"github.com/cutplan/cutplan/internal/service/intake"
	"github.com/cutplan/cutplan/internal/view/notation"
)

// need is stock to buy. A roll has no width, and its length is how much of it is needed.
type need struct {
	Material  string        `json:"material"`
	Width     domain.Length `json:"width"`
	Height    domain.Length `json:"height"`
	Length    domain.Length `json:"length,omitzero"`
	MaxWeight domain.Weight `json:"max_weight,omitzero"`
	Quantity  int           `json:"quantity"`
	// Size is in the words of the trade, with units.
	Size string `json:"size"`

	thickness domain.Length
	price     float64
}

type needsView struct {
	Needs []need `json:"needs"`
	Unit  string `json:"unit"`
	// Assumed says that the line has had no stock, so that the size is only a common one.
	Assumed bool `json:"assumed"`
}

func (s *Server) getNeeds(c echo.Context) error {
	q := request.QueryOf(c)
	asCSV := wantsCSV(q)
	var v needsView
	var job domain.Job
	var today domain.Date
	err := request.Read(c, s.store, func(state *domain.State) error {
		today = state.Today(time.Now())
		job, v.Assumed = intake.Shortage(state, today)
		return q.Err()
	})
	var plan domain.Plan
	if err == nil && len(job.Items) > 0 {
		plan, err = s.runner.Estimate(c.Request().Context(), job)
	}
	v.Needs, v.Unit = needsOf(job, plan, request.Notation(c, s.store)), job.Unit
	if err != nil || !asCSV {
		return send(c, v, err)
	}
	// It can be imported as the delivery.
	rows := [][]string{{"material", "width", "height", "length", "quantity", "unit", "available", "thickness", "price", "payload"}}
	for _, n := range v.Needs {
		rows = append(rows, []string{
			spreadsheet.Inert(n.Material), n.Width.String(), n.Height.String(), n.Length.String(), strconv.Itoa(n.Quantity), spreadsheet.Inert(job.Unit), string(today),
			given(n.thickness.Float()), given(n.price), given(n.MaxWeight.Float()),
		})
	}
	if !slices.ContainsFunc(v.Needs, func(n need) bool { return n.MaxWeight > 0 }) { // that column marks a list as one of vehicles
		for i, row := range rows {
			rows[i] = row[:len(row)-1]
		}
	}
	return sendCSV(c, "needs", rows)
}

func sizeToBuy(unit domain.Stock, length domain.Length, n notation.Notation) string {
	switch {
	case unit.IsRoll(), unit.Height == 0:
		return n.Long(max(unit.Width, unit.Height)).String() + " × " + n.Long(length).String()
	case unit.MaxWeight > 0:
		return n.UnitSize(unit) + " " + n.Unit + ", " + n.Number(unit.MaxWeight.Float()) + " kg"
	}
	return n.UnitSize(unit) + " " + n.Unit
}

// needsOf counts the units that a plan takes from unlimited stock.
func needsOf(job domain.Job, plan domain.Plan, n notation.Notation) []need {
	needs, index, isBought := []need{}, job.Index(), map[domain.StockID]bool{}
	for _, s := range job.Stock {
		isBought[s.ID] = s.Unlimited
	}
	for _, l := range plan.Layouts {
		if entry, _ := ids.Split(l.Stock); !isBought[entry] {
			continue
		}
		unit, _ := index.Unit(l.Stock)
		own := need{Material: unit.Material, Width: unit.Width, Height: unit.Height, Length: unit.Length, MaxWeight: unit.MaxWeight, thickness: unit.Thickness}
		if unit.Cost != nil && !unit.Estimated && !unit.IsRoll() {
			own.price = *unit.Cost
		}
		if unit.IsRoll() {
			own.Length = domain.LengthOf(math.Ceil(index.Totals([]domain.Layout{l}, 0).Length))
		}
		own.Size = sizeToBuy(unit, own.Length, n)
		i := slices.IndexFunc(needs, func(other need) bool { other.Quantity = 0; return other == own })
		if i < 0 {
			i, needs = len(needs), append(needs, own)
		}
		needs[i].Quantity++
	}
	slices.SortStableFunc(needs, func(a, b need) int { return cmp.Compare(a.Material, b.Material) })
	return needs
}

// given leaves a cell empty for 0.
func given(x float64) string {
	if x == 0 {
		return ""
	}
	return decimal(x)
}
