package pages

import (
	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/http/internal/request"
)

// preset is a kind of machine, with the settings that such machines usually have.
type preset struct {
	ID, Title, About string
	// Settings holds the body of the PUT that creates the line, for each unit.
	Settings map[string]presetSettings
}

type presetSettings struct {
	Process       domain.Process `json:"process"`
	Unit          string         `json:"unit"`
	Rules         domain.Rules   `json:"rules"`
	MachineFormat string         `json:"machine_format,omitzero"`
}

// inUnits returns a preset's settings in millimetres and in inches. The function for its rules gives each length in both.
func inUnits(process domain.Process, format string, rules func(size sizer) domain.Rules) map[string]presetSettings {
	return map[string]presetSettings{
		"mm": {process, "mm", rules(func(mm, _ float64) domain.Length { return domain.LengthOf(mm) }), format},
		"in": {process, "in", rules(func(_, inches float64) domain.Length { return domain.LengthOf(inches) }), format},
	}
}

func allRound(l domain.Length) domain.Trim { return domain.Trim{Left: l, Right: l, Bottom: l, Top: l} }

// sizer picks the one of two lengths that is in a preset's unit.
type sizer = func(mm, inches float64) domain.Length

var presets = []preset{
	{"saw", "Panel saw", "Boards, cut from edge to edge", inUnits(domain.Guillotine, "", func(size sizer) domain.Rules {
		return domain.Rules{Kerf: size(3.2, 0.125), Trim: allRound(size(10, 0.25)), Stages: 3, TrimCut: true, MinRemnant: domain.Size{size(600, 24), size(300, 12)}}
	})},
	{"glass", "Glass table", "Plates, scored and broken", inUnits(domain.Guillotine, "otd", func(size sizer) domain.Rules {
		return domain.Rules{Trim: allRound(size(15, 0.5)), Stages: 3, TrimCut: true, FirstCut: domain.Vertical, MinWaste: size(20, 0.75), MinRemnant: domain.Size{size(1000, 40), size(500, 20)}}
	})},
	{"bars", "Bars", "Timber, tube and profiles, cut to length", inUnits(domain.Guillotine, "dxf", func(size sizer) domain.Rules {
		return domain.Rules{Bars: true, Kerf: size(3, 0.125), MinRemnant: domain.Size{size(500, 20), domain.BarHeight}}
	})},
	{"laser", "Laser", "Any shape, from DXF or SVG", inUnits(domain.Nesting, "", func(size sizer) domain.Rules {
		return domain.Rules{Gap: size(4, 0.15), Trim: allRound(size(5, 0.2)), MinRemnant: domain.Size{size(200, 8), size(200, 8)}, OddRemnants: true}
	})},
	{"router", "Router", "Rectangles, placed anywhere", inUnits(domain.Rectangles, "", func(size sizer) domain.Rules {
		return domain.Rules{Gap: size(10, 0.375), Trim: allRound(size(10, 0.375))}
	})},
	{"shapes", "Shaped glass", "Convex panes, freed by slanted cuts", inUnits(domain.Shaped, "", func(size sizer) domain.Rules {
		return domain.Rules{Trim: allRound(size(15, 0.5)), MinWaste: size(20, 0.75)}
	})},
	{"slitter", "Slitter", "Coils, slit into strips", inUnits(domain.Slitting, "", func(sizer) domain.Rules { return domain.Rules{MaxPartitions: 8} })},
	{"dock", "Loading dock", "Piles of goods on vehicles", map[string]presetSettings{"mm": {Process: domain.Loading, Unit: "mm"}}},
}

type lineCard struct {
	page
	Latest []domain.PlanVersion // none or one
}

type linesView struct {
	Lines    []lineCard
	Archived []page
	Presets  []preset
}

func (s *site) linesPage(c echo.Context) error {
	ctx, p, v := c.Request().Context(), newPage(c, "lines", "Lines"), linesView{Presets: presets}
	archived, err := request.LineIDs(ctx, s.store, true)
	if err != nil {
		return err
	}
	for _, id := range archived {
		v.Archived = append(v.Archived, page{Line: id})
	}
	ids, err := request.LineIDs(ctx, s.store, false)
	for i := 0; i < len(ids) && err == nil; i++ {
		card := lineCard{page: p}
		settings, _ := eventstore.Get[domain.Line](ctx, s.store, ids[i], string(ids[i])) // the card is still of use without the settings
		card.Line, card.Trade = ids[i], tradeOf(settings)
		card.Latest, _, err = eventstore.List[domain.PlanVersion](ctx, s.store, eventstore.Query{Line: card.Line, Limit: 1, NewestFirst: true})
		v.Lines = append(v.Lines, card)
	}
	p.Script = "lines"
	return show(c, p, v, err)
}

func (s *site) tokensPage(c echo.Context) error {
	tokens, err := s.store.Tokens(c.Request().Context())
	p := newPage(c, "tokens", "Access")
	p.Script = "tokens"
	return show(c, p, tokens, err)
}
