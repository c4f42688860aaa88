package domain

import (
	"time"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/fault"
)

// These are the types of package [job], which describes them.
//
//nolint:revive // each has its comment there
type (
	Answer      = job.Answer
	Costs       = job.Costs
	Count       = job.Count
	Curve       = job.Curve
	Cut         = job.Cut
	Date        = job.Date
	Direction   = job.Direction
	Edge        = job.Edge
	Edges       = job.Edges
	Index       = job.Index
	Item        = job.Item
	Job         = job.Job
	Layout      = job.Layout
	Length      = job.Length
	LineID      = job.LineID
	Match       = job.Match
	Objective   = job.Objective
	OrderID     = job.OrderID
	Orientation = job.Orientation
	PieceID     = job.PieceID
	Placement   = job.Placement
	Plan        = job.Plan
	Point       = job.Point
	Process     = job.Process
	Reason      = job.Reason
	Rect        = job.Rect
	Rules       = job.Rules
	Size        = job.Size
	Status      = job.Status
	Stock       = job.Stock
	StockID     = job.StockID
	StockOrder  = job.StockOrder
	Totals      = job.Totals
	Trim        = job.Trim
	Unplaced    = job.Unplaced
	Version     = job.Version
	Weight      = job.Weight

	Optional[T Length | float64 | bool] = job.Optional[T]
)

// These are the constants of package [job].
//
//nolint:revive // each has its comment there
const (
	One, MaxLength, MaxPieces, BarHeight            = job.One, job.MaxLength, job.MaxPieces, job.BarHeight
	Guillotine, Slitting, Rectangles                = job.Guillotine, job.Slitting, job.Rectangles
	Nesting, Shaped, Loading                        = job.Nesting, job.Shaped, job.Loading
	Fill, Fit, Fixed                                = job.Fill, job.Fit, job.Fixed
	Vertical, Horizontal                            = job.Vertical, job.Horizontal
	Lengthwise, Widthwise                           = job.Lengthwise, job.Widthwise
	AnswerYes, AnswerNo, AnswerUnknown              = job.AnswerYes, job.AnswerNo, job.AnswerUnknown
	ReasonTooLarge, ReasonOutOfStock, ReasonBlocked = job.ReasonTooLarge, job.ReasonOutOfStock, job.ReasonBlocked
	ReasonNotDue, ReasonInfeasible, ReasonNotFound  = job.ReasonNotDue, job.ReasonInfeasible, job.ReasonNotFound
	StatusWaiting, StatusUnplaced, StatusPlanned    = job.StatusWaiting, job.StatusUnplaced, job.StatusPlanned
	StatusAvailable, StatusStarted, StatusCut       = job.StatusAvailable, job.StatusStarted, job.StatusCut
	StatusScrapped, StatusRemoved, StatusCancelled  = job.StatusScrapped, job.StatusRemoved, job.StatusCancelled
	StatusOpen, StatusDone                          = job.StatusOpen, job.StatusDone
)

// AreaSlack is [job.AreaSlack].
func AreaSlack(area float64) float64 { return job.AreaSlack(area) }

// DateOf is [job.DateOf].
func DateOf(t time.Time) Date { return job.DateOf(t) }

// Given is [job.Given].
func Given[T Length | float64 | bool](value T) Optional[T] { return job.Given(value) }

// ItemOf is [job.ItemOf].
func ItemOf(id PieceID) PieceID { return job.ItemOf(id) }

// LengthOf is [job.LengthOf].
func LengthOf(units float64) Length { return job.LengthOf(units) }

// NewPlan is [job.NewPlan].
func NewPlan(p Process, layouts []Layout, unplaced []Unplaced) Plan {
	return job.NewPlan(p, layouts, unplaced)
}

// ParseLength is [job.ParseLength].
func ParseLength(text string) (Length, error) { return job.ParseLength(text) }

type (
	// Error is a refusal that is fit to show to the user. It has a Code, a Message and Faults.
	Error = fault.Error
	// Code is the kind of an [Error].
	Code = fault.Code
	// Fault is one thing wrong with one field or cell. It has a Field and a Message.
	Fault = fault.Fault
	// Faults gathers all that is wrong with an input: Addf notes a fault, and Err returns them as an [Error].
	Faults = fault.Faults
)

// The kinds of error that a user can cause, and put right.
const (
	Unreadable = fault.Unreadable // not in the format that it should be in
	Invalid    = fault.Invalid    // readable, but wrong whatever the state
	TooLarge   = fault.TooLarge   // past a stated limit
	NotFound   = fault.NotFound
	Conflict   = fault.Conflict // at odds with the state
)

// Errorf returns an [Error] with no faults.
func Errorf(code Code, format string, args ...any) error { return fault.Errorf(code, format, args...) }

// CodeOf returns the code of the [Error] in err's chain, or "" if it has none.
func CodeOf(err error) Code { return fault.CodeOf(err) }
