package job

import "slices"

// Version numbers a line's plans, from 1.
type Version int

// Plan is the answer to a job: layouts in the order of work.
type Plan struct {
	Process  Process    `json:"process"`
	Version  Version    `json:"version,omitzero"` // only in a line's plan
	Layouts  []Layout   `json:"layouts"`
	Unplaced []Unplaced `json:"unplaced"`
	Totals   Totals     `json:"totals"`
	Optimal  bool       `json:"optimal"` // true only when proved
	// Answer is only in the plan of a job whose objective is [Fit]. If it is no, Proof says why.
	Answer Answer `json:"answer,omitzero"`
	Proof  string `json:"proof,omitzero"`
}

// Layout is what one stock unit becomes. Its slices are shared among plans,
// so they are replaced and never changed.
type Layout struct {
	Stock      StockID     `json:"stock"`
	State      Status      `json:"state,omitzero"` // only in a line's plan
	Placements []Placement `json:"placements"`     // in the order in which pieces come off
	Cuts       []Cut       `json:"cuts"`           // depth first, as the machine makes them
	Remnants   []Rect      `json:"remnants"`
	// Shapes, if a remnant is no rectangle, holds its shape at its index, in the unit's coordinates. Remnants then has only its box.
	Shapes []Shape `json:"-"`
	// Pinned, in a line's plan, says that runs leave the layout alone for as long as it can be cut.
	Pinned bool `json:"pinned,omitzero"`
	// Machine is set if the rules name machines.
	Machine string `json:"machine,omitzero"`
}

// Frozen reports whether work on the layout has begun, so that no run may change it.
func (l Layout) Frozen() bool { return l.State == StatusStarted || l.State == StatusCut }

// Equal reports whether two layouts make the same of the same unit, whatever their states, machines and trolleys.
func (l Layout) Equal(other Layout) bool {
	return l.Stock == other.Stock && slices.EqualFunc(l.Placements, other.Placements, Placement.same) &&
		slices.Equal(l.Cuts, other.Cuts) && l.sameRemnants(other)
}

// SameWork reports whether two layouts make the same pieces by the same cuts, on
// whichever units, and whatever they keep as remnants.
func (l Layout) SameWork(other Layout) bool {
	return slices.Equal(l.Cuts, other.Cuts) && slices.EqualFunc(l.Placements, other.Placements, func(p, q Placement) bool {
		p.Remake = q.Remake
		return p.same(q)
	})
}

// Placement is where a piece lies on its unit. On a vehicle it has a Z and an Angle in place of a width and a height. An outline
// has no width or height either: it is Mirrored by negating x, turned by Angle about its origin, and moved by X and Y.
type Placement struct {
	Piece PieceID `json:"piece"`
	Rect
	Z        Optional[Length]  `json:"z,omitzero"`
	Angle    Optional[float64] `json:"angle,omitzero"` // in degrees, counter-clockwise
	Mirrored Optional[bool]    `json:"mirrored,omitzero"`
	Remake   bool              `json:"remake,omitzero"`
	// Under a limit on open orders, Place is the trolley that the piece goes to, and Slot its number within its order.
	// A piece that is carried off by hand has no place.
	Place int32 `json:"place,omitzero"`
	Slot  int32 `json:"slot,omitzero"`
}

func (p Placement) same(q Placement) bool {
	p.Place, p.Slot = q.Place, q.Slot
	return p == q
}

// Cut is one pass of the tool. Stage 0 trims an edge.
type Cut struct {
	Stage int    `json:"stage"`
	X1    Length `json:"x1"`
	Y1    Length `json:"y1"`
	X2    Length `json:"x2"`
	Y2    Length `json:"y2"`
}

// Unplaced is a piece that the plan does not make, and why.
type Unplaced struct {
	Piece  PieceID `json:"piece"`
	Reason Reason  `json:"reason"`
	Detail string  `json:"detail,omitzero"`
	Remake bool    `json:"remake,omitzero"`
}

// Reason is why a piece is unplaced.
type Reason string

// The reasons for which a piece can be unplaced.
const (
	ReasonTooLarge   Reason = "too_large"
	ReasonOutOfStock Reason = "out_of_stock"
	ReasonBlocked    Reason = "blocked" // behind an unplaced piece of its stack
	ReasonNotDue     Reason = "not_due"
	ReasonInfeasible Reason = "infeasible"
	ReasonNotFound   Reason = "not_found" // time ran out
)

// Status is how far a piece, a layout, a stock unit or an order has come.
type Status string

// The statuses. The comment on each says what can have it.
const (
	StatusWaiting   Status = "waiting"   // piece
	StatusUnplaced  Status = "unplaced"  // piece
	StatusPlanned   Status = "planned"   // piece, layout
	StatusAvailable Status = "available" // unit
	StatusStarted   Status = "started"   // piece, layout, unit
	StatusCut       Status = "cut"       // piece, layout, unit
	StatusScrapped  Status = "scrapped"  // unit
	StatusRemoved   Status = "removed"   // piece, unit: it was recorded by mistake
	StatusCancelled Status = "cancelled" // piece, order
	StatusOpen      Status = "open"      // order
	StatusDone      Status = "done"      // order
)

// Totals are a plan's figures.
type Totals struct {
	StockUsed int `json:"stock_used"`
	Placed    int `json:"placed"`
	Unplaced  int `json:"unplaced"`
	// Waste is the area of the stock used, less the pieces and the remnants.
	Waste float64 `json:"waste"`
	// Area is the area of the pieces placed. On vehicles, only those on the floor count.
	Area   float64 `json:"area"`
	Weight float64 `json:"weight,omitzero"` // loaded
	Cost   float64 `json:"cost"`
	// Length is how much of the rolls is used, and Density the percentage of that which pieces cover.
	Length  float64 `json:"length,omitzero"`
	Density float64 `json:"density,omitzero"`
	// Sheets, for outlines, counts the sheets used. The last counts as the share of its width or its height in use, whichever is less.
	Sheets float64 `json:"sheets,omitzero"`
	// RejectedArea is that of the partitions that were cut but rejected. It is not in Area, and earns nothing.
	RejectedArea float64 `json:"rejected_area,omitzero"`
	// Yield, for guillotine cuts, is the percentage of the stock used that the pieces cover.
	Yield float64 `json:"yield,omitzero"`
	// Patterns counts the layouts that differ, and Cycles the books in which they are cut.
	Patterns int `json:"patterns,omitzero"`
	Cycles   int `json:"cycles,omitzero"`
	// Cuts and CutLength count the saw's work: each cut once in each cycle, trims included.
	Cuts      int     `json:"cuts,omitzero"`
	CutLength float64 `json:"cut_length,omitzero"`
	// SawCost is what the rules charge for those cycles and cuts. It is not in Cost.
	SawCost float64 `json:"saw_cost,omitzero"`
	// Costs splits the cost of a slitting plan.
	*Costs
	// Flow is missing from the totals of a part of a plan, and Timing also if the rules give no times.
	*Flow
	*Timing
	// LowerBound, if known, is a cost below which the pieces cannot all be placed.
	LowerBound float64 `json:"lower_bound,omitzero"`
}

// WastePercent returns the waste as a share of the material consumed.
func (t Totals) WastePercent() float64 {
	if t.Waste <= 0 {
		return 0
	}
	return 100 * t.Waste / (t.Waste + t.Area + t.RejectedArea)
}

// Totals adds up layouts of the indexed job, beside a count of unplaced pieces.
func (x Index) Totals(layouts []Layout, unplaced int) Totals {
	return x.process.totals(x.rules, x, layouts, unplaced)
}

// Catalogue finds pieces and units: in a job, or on a line.
type Catalogue interface {
	Piece(PieceID) (Item, bool)
	Unit(StockID) (Stock, bool)
}

// Totals adds up layouts of the process, beside a count of unplaced pieces.
func (p Process) Totals(rules Rules, c Catalogue, layouts []Layout, unplaced int) Totals {
	return processes[p].totals(rules, c, layouts, unplaced)
}

func (p process) totals(rules Rules, c Catalogue, layouts []Layout, unplaced int) Totals {
	t := Totals{StockUsed: len(layouts), Unplaced: unplaced}
	var waste, placed AreaSum
	odd := 0.0 // what odd shapes add to the waste of their boxes
	for _, l := range layouts {
		unit, _ := c.Unit(l.Stock)
		t.Cost += unit.Price()
		t.Placed += len(l.Placements)
		if waste.Add(unit.Face().Width, unit.Face().Height); unit.IsOdd() {
			odd += unit.Area() - unit.Face().Area()
		}
		for _, piece := range l.Placements {
			if !p.posed {
				waste.Add(-piece.Width, piece.Height)
				placed.Add(piece.Width, piece.Height)
			}
		}
		for i, r := range l.Remnants {
			if waste.Add(-r.Width, r.Height); l.Shapes != nil {
				odd += r.Area() - l.Remnant(i).Area()
			}
		}
	}
	t.Waste, t.Area = waste.Float()+odd, placed.Float()
	if p.addTotals != nil {
		p.addTotals(rules, c, layouts, &t)
	}
	return t
}

// NewPlan returns a plan whose empty lists JSON writes as [] rather than null.
// Its totals are left to the caller.
func NewPlan(p Process, layouts []Layout, unplaced []Unplaced) Plan {
	plan := Plan{Process: p, Layouts: make([]Layout, len(layouts)), Unplaced: orEmpty(unplaced)}
	for i, l := range layouts {
		plan.Layouts[i] = Layout{l.Stock, l.State, orEmpty(l.Placements), orEmpty(l.Cuts), orEmpty(l.Remnants), l.Shapes, l.Pinned, l.Machine}
	}
	return plan
}

func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
