package job

import (
	"bytes"
	"encoding/json"
	"errors"
)

// Rules say what a line's machine can do, and what makes a plan good.
// Each process has only some of them. The zero value of each is its default.
type Rules struct {
	Objective         Objective  `json:"objective,omitzero"`
	StockOrder        StockOrder `json:"stock_order,omitzero"`
	Trim              Trim       `json:"trim,omitzero"`
	MinRemnant        Size       `json:"min_remnant,omitzero"` // zero: only the last strip of the last sheet is a remnant
	Kerf              Length     `json:"kerf,omitzero"`
	Stages            int        `json:"stages,omitzero"` // zero: no limit
	TrimCut           bool       `json:"trim_cut,omitzero"`
	FirstCut          Direction  `json:"first_cut,omitzero"`
	MinStage1         Length     `json:"min_stage1,omitzero"`
	MaxStage1         Length     `json:"max_stage1,omitzero"` // zero: no limit
	MinStage2         Length     `json:"min_stage2,omitzero"`
	MinWaste          Length     `json:"min_waste,omitzero"`
	CutThroughDefects bool       `json:"cut_through_defects,omitzero"`
	// Bars says that the stock is bars, and that only lengths count. See [Job.AsBars].
	Bars bool `json:"bars,omitzero"`
	// Book is the most sheets that the saw cuts at once, in one cycle. Zero is 1.
	Book int `json:"book,omitzero"`
	// CycleCost and CutCost are what a cycle, and each cut in it, is worth: in percent of one sheet's cost.
	CycleCost float64 `json:"cycle_cost,omitzero"`
	CutCost   float64 `json:"cut_cost,omitzero"`

	Gap Length `json:"gap,omitzero"`
	// OddRemnants keeps what is left of a nested sheet with its true outline.
	OddRemnants bool `json:"odd_remnants,omitzero"`

	// These limit what may be open beside the machine at once. The area is in the job's unit, squared.
	MaxOpenOrders Count             `json:"max_open_orders,omitzero"`
	MaxOpenStacks Count             `json:"max_open_stacks,omitzero"`
	MaxOpenPieces Count             `json:"max_open_pieces,omitzero"`
	MaxOpenArea   Optional[float64] `json:"max_open_area,omitzero"`

	// These are the seconds for each layout, cut, piece, metre that is cut, and change of material.
	LayoutTime float64  `json:"layout_time,omitzero"`
	CutTime    float64  `json:"cut_time,omitzero"`
	PieceTime  float64  `json:"piece_time,omitzero"`
	MetreTime  float64  `json:"metre_time,omitzero"`
	SetupTime  float64  `json:"setup_time,omitzero"`
	Machines   Machines `json:"machines,omitzero"`
	// LateCost and SetupCost are what an order that is a day late, and a change of material, are worth: in percent of a sheet's cost.
	LateCost  Optional[float64] `json:"late_cost,omitzero"` // by default 1000
	SetupCost float64           `json:"setup_cost,omitzero"`

	MaxPartitions int               `json:"max_partitions,omitzero"` // zero: no limit
	StockCost     Optional[float64] `json:"stock_cost,omitzero"`
	AreaValue     Optional[float64] `json:"area_value,omitzero"`
	InventoryCost Optional[float64] `json:"inventory_cost,omitzero"`
	TardinessCost Optional[float64] `json:"tardiness_cost,omitzero"`
}

// Objective is what a plan is to achieve. The default, "waste", places
// everything at the least cost of stock, and then with the least waste.
type Objective string

const (
	// Fill places the most area on the stock given, each stack as a prefix.
	Fill Objective = "fill"
	// Fit asks whether all the pieces go on one sheet. On a line, it is the same as Fill.
	Fit Objective = "fit"
)

// StockOrder says which unit may be taken next. The default is "any".
type StockOrder string

// Fixed takes each material's units as listed, as from a rack.
// Remnants can still be taken at any time.
const Fixed StockOrder = "fixed"

// Direction is the way that a cut runs. The default is "either".
type Direction string

// A vertical cut runs along y, and a horizontal one along x.
const (
	Vertical   Direction = "vertical"
	Horizontal Direction = "horizontal"
)

// Trim is what is lost at each edge of a stock unit, kerf included.
type Trim struct {
	Left   Length `json:"left"`
	Right  Length `json:"right"`
	Bottom Length `json:"bottom"`
	Top    Length `json:"top"`
}

// Least returns the smallest of the four trims. It applies where a unit's outline leaves its bounding box.
func (t Trim) Least() Length { return min(t.Left, t.Right, t.Bottom, t.Top) }

// UnmarshalJSON reads the four sides, or one number for them all.
func (t *Trim) UnmarshalJSON(data []byte) error {
	if bytes.HasPrefix(data, []byte("{")) {
		type sides Trim
		decoder := json.NewDecoder(bytes.NewReader(data))
		decoder.DisallowUnknownFields()
		return decoder.Decode((*sides)(t))
	}
	all, err := ParseLength(unquote(data))
	*t = Trim{all, all, all, all}
	return err
}

// Size is the two sides of a rectangle, either way round.
type Size [2]Length

// UnmarshalJSON reads a list of exactly two positive lengths, or one for both.
func (s *Size) UnmarshalJSON(data []byte) error {
	if side, err := ParseLength(unquote(data)); err == nil && side > 0 {
		*s = Size{side, side}
		return nil
	}
	var sides []Length
	if err := json.Unmarshal(data, &sides); err != nil || len(sides) != 2 || min(sides[0], sides[1]) <= 0 {
		return errors.New("must be two lengths above 0, such as [400, 300], or for bars one")
	}
	*s = Size(sides)
	return nil
}
