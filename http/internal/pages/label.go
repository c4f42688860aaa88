package pages

import (
	"strings"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/drawing"
	"github.com/cutplan/cutplan/internal/view/label"
)

type labelView struct {
	// Lines is the label of one planned piece. HasPiece is false if the plan has no piece.
	Lines    []string
	HasPiece bool
	Names    []string
	Unknown  string
}

// labelPage is the preview that the settings show while a label's lines are typed. It takes the piece with the most fields.
func (s *site) labelPage(c echo.Context) error {
	var job domain.Job
	var plan domain.Plan
	var sample label.Piece
	p, err := s.linePage(c, "label", "", func(state *domain.State) {
		job, plan = state.Answered()
		sample.Customers = state.Customers()
	})
	lines := domain.LabelLines(c.QueryParam("lines"))
	v := labelView{Names: label.Names(job), Unknown: strings.Join(label.Unknown(lines, job), ", ")}
	index, most, layout, number := job.Index(), -1, 0, 0
	for i, l := range plan.Layouts {
		for k, placement := range l.Placements {
			if item, _ := index.Piece(placement.Piece); len(item.Fields) > most {
				most, layout, number = len(item.Fields), i, k
			}
		}
	}
	if v.HasPiece = most >= 0; v.HasPiece {
		sample.On = drawing.Of(job, plan.Layouts[layout:layout+1], p.Language)[0]
		sample.Piece = sample.On.Pieces[number]
		v.Lines = sample.Fill(lines)
	}
	return show(c, p, v, err)
}
