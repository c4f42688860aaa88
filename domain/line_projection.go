package domain

import (
	"slices"
	"strconv"

	"github.com/cutplan/cutplan/domain/job"
)

// Kind names a projection.
type Kind string

// Row is one row of a projection.
type Row struct {
	ID     string
	Parent string // the order, for a piece
	// Rank orders the rows of one kind. It never changes.
	Rank  int64
	State string
	Value RowValue
}

// RowValue is what a row holds. Each type is a projection of its own.
type RowValue interface{ Kind() Kind }

// Kind names the projection of lines.
func (Line) Kind() Kind { return "line" }

// Kind names the projection of orders.
func (OrderProgress) Kind() Kind { return "order" }

// Kind names the projection of pieces.
func (PieceProgress) Kind() Kind { return "piece" }

// Kind names the projection of stock units.
func (UnitProgress) Kind() Kind { return "stock" }

// Kind names the projection of plan versions.
func (PlanVersion) Kind() Kind { return "plan" }

// Kind names the projection of runs.
func (Run) Kind() Kind { return "run" }

// OrderProgress is an order, with the number of its pieces in each state.
type OrderProgress struct {
	ID       OrderID        `json:"id"`
	Customer string         `json:"customer,omitzero"`
	Due      Date           `json:"due,omitzero"`
	Rush     bool           `json:"rush"`
	State    Status         `json:"state"`
	Total    int            `json:"total"`
	Progress map[Status]int `json:"progress"`
	// Position is that of the event that placed it.
	Position int64      `json:"position"`
	Fields   job.Fields `json:"fields,omitempty"`
}

// PieceProgress is a piece, and how far it has come.
type PieceProgress struct {
	ID        PieceID `json:"id"`
	Order     OrderID `json:"order"`
	Label     string  `json:"label,omitzero"`
	Length    Length  `json:"length,omitzero"`
	Width     Length  `json:"width"`
	Height    Length  `json:"height,omitzero"`
	Material  string  `json:"material,omitzero"`
	Stack     string  `json:"stack,omitzero"`
	Sequence  int     `json:"sequence,omitzero"`
	State     Status  `json:"state"`
	Stock     StockID `json:"stock,omitzero"`
	Breakages int     `json:"breakages,omitzero"`
	// AreaProgress is set if it stands for a whole item that is ordered by area.
	*AreaProgress
	// Fields is nil if it has none.
	Fields *job.Fields `json:"fields,omitzero"`
	// Group is set if it is cut in a block with others.
	Group string `json:"group,omitzero"`
}

// AreaProgress is how much of an item's area is planned, and how much is on started or cut layouts.
type AreaProgress struct {
	MinArea   float64 `json:"min_area"`
	MaxArea   float64 `json:"max_area"`
	Planned   float64 `json:"planned_area"`
	Delivered float64 `json:"delivered_area"`
}

// UnitProgress is a stock unit, and what has become of it.
type UnitProgress struct {
	Stock
	State   Status   `json:"state"`
	Defects []Defect `json:"defects"`
	// Position is that of the event that brought it.
	Position int64 `json:"position"`
}

// Track makes the state note what later events change, for [State.Changes].
func (s *State) Track() {
	s.touched = &touched{since: s.position, orders: map[*order]bool{}, wasOpen: map[*order]bool{}, units: map[int64]*unit{}, runs: map[RunID]Run{}}
}

// Changes returns the rows that events have changed since Track, and stops the tracking.
func (s *State) Changes() []Row {
	t := s.touched
	s.touched = nil
	rows := make([]Row, 0, 1+len(t.orders)+len(t.pieces)+len(t.units))
	if t.settings {
		rows = append(rows, Row{ID: string(s.id), Rank: 1, Value: s.line})
		if s.archived {
			rows[0].State = "archived"
		}
	}
	for o := range t.orders {
		v := o.progress()
		rows = append(rows, Row{ID: string(o.ID), Rank: o.Rank, State: string(v.State), Value: v})
	}
	for _, p := range t.pieces {
		rows = append(rows, Row{string(p.ID), string(p.order.ID), p.Rank, string(p.Status), p.progress()})
	}
	for _, u := range t.units {
		rows = append(rows, Row{ID: string(u.ID), Rank: u.Rank, State: string(u.Status), Value: u.progress()})
	}
	for _, v := range t.versions {
		rows = append(rows, Row{ID: strconv.Itoa(int(v.Version)), Rank: int64(v.Version), Value: v})
	}
	for _, r := range t.runs {
		rank, _ := strconv.ParseInt(string(r.ID), 10, 64)
		rows = append(rows, Row{ID: string(r.ID), Rank: rank, State: string(r.State), Value: r})
	}
	return rows
}

// Progress returns how far an order has come, or nothing if the state does not hold it.
func (s *State) Progress(id OrderID) OrderProgress {
	if o := s.orders[id]; o != nil {
		return o.progress()
	}
	return OrderProgress{}
}

func (o *order) progress() OrderProgress {
	v := OrderProgress{o.ID, o.Customer, o.Due, o.Rush, StatusDone, 0, map[Status]int{}, o.Position, o.Fields}
	for _, p := range o.Pieces {
		if p.Status != StatusRemoved {
			v.Total++
			v.Progress[p.Status]++
		}
	}
	if o.Open > 0 {
		v.State = StatusOpen
	} else if o.Cancelled || v.Progress[StatusCancelled] == v.Total {
		v.State = StatusCancelled
	}
	return v
}

func (p *piece) progress() PieceProgress {
	it := &p.order.Items[p.Item]
	width, height := it.Extent()
	v := PieceProgress{p.ID, p.order.ID, it.Label, it.Length, width, height, it.Material, it.Stack, p.Sequence, p.Status, p.Stock, p.Breakages, p.Lot.progress(it), nil, p.group()}
	if fields := it.Fields.Over(p.order.Fields); len(fields) > 0 {
		v.Fields = &fields
	}
	return v
}

func (u *unit) progress() UnitProgress {
	v := UnitProgress{Stock: u.Stock, State: u.Status, Defects: make([]Defect, len(u.Defects)), Position: u.Position}
	for i, r := range u.Defects {
		v.Defects[i] = Defect{u.DefectIDs[i], r}
	}
	return v
}

// touched gathers what events change. A nil one gathers nothing, at no cost to replay.
type touched struct {
	since           int64 // the position at which tracking began
	settings        bool
	orders, wasOpen map[*order]bool
	pieces          []*piece        // not a set, which would be slow for a whole plan
	units           map[int64]*unit // by rank; if a unit took over the row of another, the later one
	runs            map[RunID]Run
	versions        []PlanVersion
}

func (t *touched) line() {
	if t != nil {
		t.settings = true
	}
}

// touchOrder must be called for each change to an order, and likewise touchPiece and touchUnit.
// Its row is then written again, and the layouts that depend on it are judged again.
func (s *State) touchOrder(o *order) {
	if slices.ContainsFunc(o.Items, isMatched) {
		s.regrouped[o] = true
	}
	if o.TouchedAt = s.position; s.touched != nil {
		s.touched.orders[o] = true
	}
}

func (s *State) touchPiece(p *piece) {
	if t := s.touched; t != nil && p.TouchedAt <= t.since {
		t.pieces, t.orders[p.order] = append(t.pieces, p), true
	}
	if p.TouchedAt = s.position; p.order.Items[p.Item].Match != nil {
		s.regrouped[p.order] = true
	}
}

func (s *State) touchUnit(u *unit) {
	if u.TouchedAt = s.position; s.touched != nil {
		s.touched.units[u.Rank] = u
	}
}

func (t *touched) run(r Run) {
	if t != nil {
		t.runs[r.ID] = r
	}
}

func (t *touched) version(v PlanVersion) {
	if t != nil {
		t.versions = append(t.versions, v)
	}
}

// ItemProgress is an item as it now is, with the number of its pieces in each state.
type ItemProgress struct {
	Item
	Cancelled bool           `json:"cancelled,omitzero"`
	Progress  map[Status]int `json:"progress"`
}

// Items returns the items of an order, as they are listed. It fails for an order that was closed too long ago.
func (s *State) Items(id OrderID) ([]ItemProgress, error) {
	o, err := s.order(id)
	if err != nil {
		return nil, err
	}
	rows := o.rows()
	items := make([]ItemProgress, len(rows))
	for id, r := range rows {
		v := ItemProgress{o.Items[r.version], o.Cancelled || o.CancelledItems[id] > 0, map[Status]int{}}
		for _, p := range r.pieces {
			if p.Status != StatusRemoved {
				v.Progress[p.Status]++
			}
		}
		items[r.place-1] = v
	}
	return items, nil
}
