package job

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/cutplan/cutplan/internal/base/ids"
)

type (
	// LineID names a line.
	LineID string
	// OrderID names an order on its line.
	OrderID string
	// PieceID names a piece, or the item that stands for several.
	PieceID string
	// StockID names a stock unit, or the entry that stands for several.
	StockID string
)

// Job is rules, stock and items with no history: what a solver is given.
type Job struct {
	Process Process `json:"process"`
	Unit    string  `json:"unit,omitzero"`
	// Line is set in a job made from a line's state. Such a job lists every
	// piece and unit by itself, under the id that it has there.
	Line LineID `json:"line,omitzero"`
	// Today, if set, rules out stock that is not yet available.
	Today Date `json:"today,omitzero"`
	// Horizon, if set, is the last due date for which stock is spent.
	// Pieces due later serve only as fillers for waste.
	Horizon Date `json:"horizon,omitzero"`
	// Start is when work on the plan begins, and Calendar when it goes on. With the rules' times, they decide what is late.
	Start    time.Time `json:"start,omitzero"`
	Calendar *Calendar `json:"calendar,omitzero"`
	Rules    Rules     `json:"rules"`
	Stock    []Stock   `json:"stock"`
	Items    []Item    `json:"items"`
}

// Item is a row of an order, or one piece of such a row. Each process has only some of its fields.
type Item struct {
	ID     PieceID `json:"id"`
	Label  string  `json:"label,omitzero"`
	Fields Fields  `json:"fields,omitempty"`
	// Order names the item's order. By default that is what its id has before a colon, as on a line.
	Order OrderID `json:"order,omitzero"`
	// Set is shared by the items that are the parts of one product, so that they stand together on their trolley.
	Set      string `json:"set,omitzero"`
	Width    Length `json:"width,omitzero"`
	Height   Length `json:"height,omitzero"`
	Quantity Count  `json:"quantity,omitzero"`
	Rotate   *bool  `json:"rotate,omitzero"` // nil: it may turn
	Material string `json:"material,omitzero"`
	// Thickness tells materials of one name apart when they are read from a file or recorded on a line.
	Thickness Length `json:"thickness,omitzero"`
	Stack     string `json:"stack,omitzero"`
	Sequence  *int   `json:"sequence,omitzero"` // nil: its place in the list
	Due       Date   `json:"due,omitzero"`
	Rush      *bool  `json:"rush,omitzero"` // nil: as its order
	Edges     Edges  `json:"edges,omitzero"`
	Match     *Match `json:"match,omitzero"`
	// Broken counts the piece's breakages, in a line's job.
	Broken int `json:"broken,omitzero"`
	// RemakeWaits says, in a line's job, that the piece's remake is no rush.
	RemakeWaits bool `json:"remake_waits,omitzero"`

	// A slitting item has a range of lengths for each piece, and one of area
	// for them all: from MinArea to MaxArea, or Area give or take Tolerance percent.
	MinLength Length  `json:"min_length,omitzero"`
	MaxLength Length  `json:"max_length,omitzero"`
	MinArea   float64 `json:"min_area,omitzero"`
	MaxArea   float64 `json:"max_area,omitzero"`
	Area      float64 `json:"area,omitzero"`
	Tolerance float64 `json:"tolerance,omitzero"`
	Treatment string  `json:"treatment,omitzero"`
	// Rejected holds, in a line's job, its pieces that were made but do not count as delivered.
	Rejected []PieceID `json:"rejected,omitempty"`

	// An Outline takes the place of a width and a height.
	Outline []Point   `json:"outline,omitzero"`
	Holes   [][]Point `json:"holes,omitempty"`
	Angles  []float64 `json:"angles,omitempty"` // in degrees; none: any
	Mirror  bool      `json:"mirror,omitzero"`
	// Curves, if there are any, are written to a machine file in place of the outline and the holes.
	Curves []Curve `json:"curves,omitempty"`

	// An item to load has three sides. It can be piled with items of the same PileCode, and stands alone if it has none.
	Length        Length           `json:"length,omitzero"`
	Weight        Optional[Weight] `json:"weight,omitzero"`
	PileCode      string           `json:"pile_code,omitzero"`
	NestingHeight Length           `json:"nesting_height,omitzero"` // how far the item on top sinks into this one
	MaxPile       int              `json:"max_pile,omitzero"`       // zero: no limit
	Orientation   Orientation      `json:"orientation,omitzero"`
}

// MayTurn reports whether the item may be placed turned by a right angle.
func (it Item) MayTurn() bool { return it.Rotate == nil || *it.Rotate }

// Owner returns the item's order, be it named by Order or by the id.
func (it Item) Owner() OrderID {
	if prefix, _, onLine := strings.Cut(string(it.ID), ":"); onLine {
		return cmp.Or(it.Order, OrderID(prefix))
	}
	return it.Order
}

// IsRush reports whether the item goes ahead of the saving of waste.
func (it Item) IsRush() bool { return it.Rush != nil && *it.Rush }

// Stock is an entry in a list of stock, or one unit of such an entry.
type Stock struct {
	ID        StockID  `json:"id"`
	Width     Length   `json:"width,omitzero"`
	Height    Length   `json:"height,omitzero"`
	Length    Length   `json:"length,omitzero"` // of a coil or a vehicle
	Quantity  Count    `json:"quantity,omitzero"`
	Unlimited bool     `json:"unlimited,omitzero"`
	Material  string   `json:"material,omitzero"`
	Thickness Length   `json:"thickness,omitzero"` // as for an item
	Cost      *float64 `json:"cost,omitzero"`      // nil: its area, or 0 for a remnant
	// Estimated says that nobody gave the cost: it was worked out from that of other stock.
	Estimated bool `json:"estimated,omitzero"`
	Remnant   bool `json:"remnant,omitzero"`
	Available Date `json:"available,omitzero"`
	// Location says where the unit is kept.
	Location string `json:"location,omitzero"`
	// Reserve keeps the unit out of the rack's order, for a layout that holds a remake or a rush piece.
	Reserve bool   `json:"reserve,omitzero"`
	Defects []Rect `json:"defects,omitempty"`
	// A unit that is no rectangle has an Outline or Holes. Its width and height are those of the box from the origin that holds it.
	Outline []Point   `json:"outline,omitzero"`
	Holes   [][]Point `json:"holes,omitempty"`
	// A vehicle's limits hold only if they are above 0. MaxDensity is for a square metre of a pile's footprint.
	MaxWeight     Weight `json:"max_weight,omitzero"`
	MaxPileWeight Weight `json:"max_pile_weight,omitzero"`
	MaxDensity    Weight `json:"max_density,omitzero"`
	// Taken counts the numbers that an unlimited entry has already given out.
	Taken int `json:"taken,omitzero"`
	// Rules, in a line's job, are the rules under which the unit was started, if the line's have changed since.
	Rules *Rules `json:"rules,omitzero"`
}

// Face returns the surface of one unit, on which pieces are placed.
func (s Stock) Face() Rect {
	if s.Length > 0 && s.Height > 0 { // a vehicle
		return Rect{Width: s.Length, Height: s.Width}
	}
	return Rect{Width: s.Width, Height: cmp.Or(s.Height, s.Length)}
}

// IsRoll reports whether the unit has no end along x. Its area is then 0, and its price is for each unit of length.
func (s Stock) IsRoll() bool { return s.Width == 0 && s.Outline == nil }

// Area returns the area of one unit.
func (s Stock) Area() float64 {
	if s.IsOdd() {
		return s.shape().Area()
	}
	return s.Face().Area()
}

// Price returns what it costs to use one unit.
func (s Stock) Price() float64 {
	switch {
	case s.Cost != nil:
		return *s.Cost
	case s.IsRoll():
		return s.Height.Float()
	case s.Remnant:
		return 0
	}
	return s.Area()
}

// Unit returns the nth unit that an entry has yet to give out, from 1.
func (s Stock) Unit(n int) Stock {
	s.ID = ids.Numbered(s.ID, s.Taken+n)
	s.Quantity, s.Unlimited, s.Taken = 0, false, 0
	return s
}

// Count is a quantity or a limit. It is zero only when left out: a quantity is then 1, and a limit none.
type Count int

// UnmarshalJSON reads a whole number from 1 up.
func (c *Count) UnmarshalJSON(data []byte) error {
	n, err := strconv.ParseFloat(unquote(data), 64)
	if err != nil || n < 1 || n != float64(int32(n)) {
		return fmt.Errorf("%.40s is not a whole number from 1 to %d", data, MaxPieces)
	}
	*c = Count(n)
	return nil
}

// Pieces returns one item for each piece, with its own id and its sequence set.
func (j Job) Pieces() []Item {
	count := 0
	for _, it := range j.Items {
		count += max(int(it.Quantity), 1)
	}
	pieces := make([]Item, 0, count)
	for i, it := range j.Items {
		for id := range it.PieceIDs {
			pieces = append(pieces, it.piece(id, i))
		}
	}
	return pieces
}

// PieceIDs yields the id of each piece that an item with a quantity stands for.
func (it Item) PieceIDs(yield func(PieceID) bool) {
	if it.Quantity <= 1 {
		yield(it.ID)
		return
	}
	for n := 1; n <= int(it.Quantity); n++ {
		if !yield(ids.Numbered(it.ID, n)) {
			return
		}
	}
}

// piece returns one piece of the item, which has this place in its list.
func (it Item) piece(id PieceID, place int) Item {
	if it.Sequence == nil {
		it.Sequence = new(place + 1)
	}
	it.ID, it.Quantity = id, 0
	return it
}

// Size returns about how many pieces a plan for the job has.
func (j Job) Size() (pieces int) {
	for _, it := range j.Items {
		pieces += it.pieces()
	}
	return pieces
}

// Units returns one entry for each stock unit, with its own id.
// Unlimited entries stay as they are.
func (j Job) Units() []Stock {
	units := make([]Stock, 0, len(j.Stock))
	for _, s := range j.Stock {
		if s.Unlimited || s.Quantity <= 1 {
			units = append(units, s)
			continue
		}
		for n := 1; n <= int(s.Quantity); n++ {
			units = append(units, s.Unit(n))
		}
	}
	return units
}

// ItemOf returns the id of the item that a piece is one of.
func ItemOf(id PieceID) PieceID {
	item, _ := ids.Split(id)
	return item
}

// Numbered returns the id of an item's nth piece.
func (id PieceID) Numbered(n int) PieceID { return ids.Numbered(id, n) }

// Number undoes [PieceID.Numbered]. It returns 0 for an id that has no number.
func (id PieceID) Number() int {
	_, n := ids.Split(id)
	return n
}
