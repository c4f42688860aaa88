package domain

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/cutplan/cutplan/internal/view/trait"
)

// Report gathers, from a replay, what became of the stock that was cut or scrapped. Breakages
// and undos count whenever they came, so the replay must go on to the end of the log.
type Report struct {
	// From and To, if set, are the first and the last day on which a unit counts. Days are those of Zone, or of UTC.
	From, To Date
	Zone     *time.Location

	spent  []*spentUnit
	latest map[StockID]*spentUnit
}

// ReportRow is the areas of the units of one day, week, material, order or customer, or of the pieces that broke for one reason.
type ReportRow struct {
	Key          string  `json:"key"`
	StockArea    float64 `json:"stock_area"`
	GoodArea     float64 `json:"good_area"`
	RemnantArea  float64 `json:"remnant_area"`
	BrokenArea   float64 `json:"broken_area"`
	ScrappedArea float64 `json:"scrapped_area"`
	// Yield is the good area over that of the stock less the remnants, in percent.
	Yield float64 `json:"yield"`
	// Cost is that of the stock less the remnants. It is nil if some of the stock has no price. Estimated says that some price is an estimate.
	Cost      *float64 `json:"cost"`
	Estimated bool     `json:"estimated,omitzero"`
	Breakages int      `json:"breakages"`
}

// Add takes in the figures of another row.
func (r *ReportRow) Add(o ReportRow) {
	switch {
	case r.StockArea == 0:
		r.Cost = o.Cost
	case r.Cost != nil && o.Cost != nil:
		r.Cost = new(*r.Cost + *o.Cost)
	default:
		r.Cost = nil
	}
	r.Estimated, r.Breakages = r.Estimated || o.Estimated, r.Breakages+o.Breakages
	r.StockArea, r.GoodArea, r.RemnantArea = r.StockArea+o.StockArea, r.GoodArea+o.GoodArea, r.RemnantArea+o.RemnantArea
	r.BrokenArea, r.ScrappedArea = r.BrokenArea+o.BrokenArea, r.ScrappedArea+o.ScrappedArea
	if consumed := r.StockArea - r.RemnantArea; consumed > 0 {
		r.Yield = 100 * r.GoodArea / consumed
	}
}

type spentUnit struct {
	day            time.Time
	material       string
	area, remnants float64
	worth          *worth
	scrapped       bool
	undone         bool
	pieces         []spentPiece
}

type spentPiece struct {
	id       PieceID
	customer string
	area     float64
	broken   bool
	reason   string
}

// Note takes the line's next event, and the state after it.
func (r *Report) Note(record Record, s *State) {
	switch e := record.Event.(type) {
	case *unitFinished:
		if u := s.units[e.Stock]; u != nil {
			r.add(record.At, u, s.spend(u, u.Layout, e.Wasted))
		}
	case *unitScrapped:
		if u := s.units[e.Stock]; u != nil && !u.Unlimited && !trait.Of(s.line.Process).Withdraws {
			spent := &spentUnit{area: u.Area(), worth: s.worthOf(u)}
			if u.End.Was == StatusStarted { // a unit counts against orders only if it was started
				spent = s.spend(u, u.End.Layout, nil)
			}
			spent.scrapped, spent.remnants = true, 0
			r.add(record.At, u, spent)
		}
	case *finishUndone:
		r.takeBack(e.Stock)
	case *scrapUndone:
		r.takeBack(e.Stock)
	case *pieceBroken:
		r.mark(e.Stock, e.Piece, true, e.Reason)
	case *breakageUndone:
		r.mark(e.Stock, e.Piece, false, "")
	}
}

// spend records a unit that was cut or scrapped, with its layout. A roll counts as far as it is used.
func (s *State) spend(u *unit, l *Layout, wasted []int) *spentUnit {
	spent := &spentUnit{area: u.Area(), worth: s.worthOf(u)}
	if u.IsRoll() {
		spent.area = s.totals([]Layout{*l}, 0).Length * u.Height.Float()
	}
	for i := range l.Remnants {
		if !slices.Contains(wasted, i) {
			spent.remnants += l.Remnant(i).Area()
		}
	}
	broken := s.Broken(u.ID)
	for i, placement := range l.Placements {
		area := placement.Area()
		if area == 0 { // it has an angle in place of a size
			area = s.totals([]Layout{{Stock: l.Stock, Placements: l.Placements[i : i+1]}}, 0).Area
		}
		piece := spentPiece{id: placement.Piece, area: area, broken: slices.Contains(broken, placement.Piece), reason: u.Reasons[placement.Piece]}
		if p := s.holder(placement.Piece); p != nil {
			piece.customer = p.order.Customer
		}
		spent.pieces = append(spent.pieces, piece)
	}
	return spent
}

func (r *Report) add(at time.Time, u *unit, spent *spentUnit) {
	spent.day, spent.material = at.In(cmp.Or(r.Zone, time.UTC)), u.Material
	if day := DateOf(spent.day); day < r.From || r.To != "" && day > r.To {
		delete(r.latest, u.ID)
		return
	}
	if r.latest == nil {
		r.latest = map[StockID]*spentUnit{}
	}
	r.spent, r.latest[u.ID] = append(r.spent, spent), spent
}

func (r *Report) takeBack(id StockID) {
	if spent := r.latest[id]; spent != nil {
		spent.undone = true
	}
}

func (r *Report) mark(on StockID, id PieceID, broken bool, reason string) {
	if spent := r.latest[on]; spent != nil {
		if i := slices.IndexFunc(spent.pieces, func(p spentPiece) bool { return p.id == id }); i >= 0 {
			spent.pieces[i].broken, spent.pieces[i].reason = broken, reason
		}
	}
}

// pieceKeys holds the ways to group that split a unit among its pieces.
var pieceKeys = map[string]func(spentPiece) string{
	"order":    func(p spentPiece) string { return string(Item{ID: p.id}.Owner()) },
	"customer": func(p spentPiece) string { return p.customer },
	"reason":   func(p spentPiece) string { return p.reason },
}

// Rows adds the units up by "day", "week", "material", "order" or "customer", in the order of their keys. Orders share a unit
// by the areas of their pieces; a unit that was scrapped before it was started, or held no piece, is under no order.
// By "reason", it adds up only the shares of the pieces that broke.
func (r *Report) Rows(by string) []ReportRow {
	rows := map[string]ReportRow{}
	add := func(key string, part ReportRow) {
		row := rows[key]
		row.Key = key
		row.Add(part)
		rows[key] = row
	}
	for _, u := range r.spent {
		year, week := u.day.ISOWeek()
		key := map[string]string{"day": string(DateOf(u.day)), "week": fmt.Sprintf("%d-W%02d", year, week), "material": u.material}[by]
		switch keyOf, whole := pieceKeys[by], areaOf(u.pieces); {
		case u.undone:
		case keyOf != nil && whole > 0:
			groups := map[string][]spentPiece{}
			for _, p := range u.pieces {
				if by != "reason" || p.broken && !u.scrapped {
					groups[keyOf(p)] = append(groups[keyOf(p)], p)
				}
			}
			for key, pieces := range groups {
				add(key, u.row(pieces, areaOf(pieces)/whole))
			}
		case by != "reason":
			add(key, u.row(u.pieces, 1))
		}
	}
	list := make([]ReportRow, 0, len(rows))
	for _, key := range slices.Sorted(maps.Keys(rows)) {
		list = append(list, rows[key])
	}
	return list
}

func areaOf(pieces []spentPiece) (area float64) {
	for _, p := range pieces {
		area += p.area
	}
	return area
}

// row returns the figures of some of the unit's pieces, which take a share of it.
func (u *spentUnit) row(pieces []spentPiece, share float64) ReportRow {
	row := ReportRow{StockArea: share * u.area, RemnantArea: share * u.remnants, Estimated: u.worth.Estimated}
	if !u.worth.Unpriced {
		row.Cost = new(u.worth.Rate * (row.StockArea - row.RemnantArea))
	}
	if u.scrapped {
		row.ScrappedArea = row.StockArea
		return row
	}
	for _, p := range pieces {
		if p.broken {
			row.BrokenArea, row.Breakages = row.BrokenArea+p.area, row.Breakages+1
		} else {
			row.GoodArea += p.area
		}
	}
	return row
}
