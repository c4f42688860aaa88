// Package label fills in the lines that a shop has chosen for its labels.
package label

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/drawing"
)

// Piece is what a label is about.
type Piece struct {
	drawing.Piece
	On drawing.Drawing
	// Customers holds the customer of each of the job's orders.
	Customers map[domain.OrderID]string
}

// known holds the names that every piece has. Any other name is looked up in the item's own fields.
var known = map[string]func(Piece) string{
	"id":       func(p Piece) string { return string(p.Piece.Piece) },
	"label":    func(p Piece) string { return p.Name() },
	"size":     func(p Piece) string { return p.Ordered },
	"material": func(p Piece) string { return strings.TrimSpace(p.On.MaterialName() + " " + p.Item.Treatment) },
	"edges":    Piece.EdgeWork,
	"notes":    Piece.Notes,
	"order":    func(p Piece) string { return string(p.order()) },
	"customer": func(p Piece) string { return cmp.Or(p.Customers[p.order()], p.Customers[""]) },
	"due":      func(p Piece) string { return p.On.Date(p.Item.Due) },
	"stack":    func(p Piece) string { return p.Item.Stack },
	"set":      func(p Piece) string { return p.Item.Set },
	"place":    func(p Piece) string { return unlessZero(p.Place) },
	"slot":     func(p Piece) string { return unlessZero(p.Slot) },
	"stock":    func(p Piece) string { return string(p.On.Unit.ID) },
	"number":   func(p Piece) string { return strconv.Itoa(p.Number) },
}

func unlessZero(n int32) string { return strings.TrimPrefix(strconv.Itoa(int(n)), "0") }

func (p Piece) order() domain.OrderID {
	return domain.Item{ID: p.Piece.Piece, Order: p.Item.Order}.Owner()
}

// EdgeWork says what is done to the piece's edges, after the size to cut if that is not the finished one.
func (p Piece) EdgeWork() string {
	if p.Finished != "" {
		return p.On.Say("cut %s", p.On.Sides(p.Item.CutSize())) + "; " + p.Edges
	}
	return p.Edges
}

// Notes says whatever else sets the piece apart.
func (p Piece) Notes() string {
	notes := slices.Clone(p.Details)
	if p.Matched != "" {
		notes = append(notes, p.Matched)
	}
	if p.Remake {
		notes = append(notes, p.On.Say("remake"))
	}
	if p.Mirrored.Value {
		notes = append(notes, p.On.Say("mirrored"))
	}
	if p.Item.Stack != "" {
		notes = append(notes, p.On.Say("stack %s", p.Item.Stack))
	}
	if p.HasGrain {
		notes = append(notes, p.On.Say("grain along %s", p.On.Length(p.Item.Width)))
	}
	return strings.Join(notes, ", ")
}

// value goes by the exact name first, so that a field "Set" is not hidden by {set}.
func (p Piece) value(name string) string {
	if of := known[name]; of != nil && of(p) != "" {
		return of(p)
	}
	for _, own := range append([]string{name}, slices.Sorted(maps.Keys(p.Item.Fields))...) {
		if text, has := p.Item.Fields[own]; has && strings.EqualFold(own, name) {
			return text
		}
	}
	if of := known[strings.ToLower(name)]; of != nil {
		return of(p)
	}
	return ""
}

var placeholder, word = regexp.MustCompile(`\{[^{}]*\}`), regexp.MustCompile(`(?:\{[^{}]*\}|\S)+`)

func nameIn(braces string) string { return strings.TrimSpace(braces[1 : len(braces)-1]) }

// Fill returns the lines of the piece's label. A line or a word is left out if it has placeholders, and all are empty for this piece.
func (p Piece) Fill(lines domain.LabelLines) (filled []string) {
	isVoid := func(text string) bool {
		names := placeholder.FindAllString(text, -1)
		return names != nil && !slices.ContainsFunc(names, func(name string) bool { return p.value(nameIn(name)) != "" })
	}
	for _, line := range slices.DeleteFunc(lines.List(), isVoid) {
		line = strings.Join(slices.DeleteFunc(word.FindAllString(line, -1), isVoid), " ")
		filled = append(filled, placeholder.ReplaceAllStringFunc(line, func(name string) string { return p.value(nameIn(name)) }))
	}
	return filled
}

// Names returns the names that a job's labels can have in braces.
func Names(job domain.Job) []string {
	return append(slices.Sorted(maps.Keys(known)), job.FieldNames()...)
}

// Unknown returns the names in some lines that no item of a job has.
func Unknown(lines domain.LabelLines, job domain.Job) (unknown []string) {
	names := Names(job)
	for _, name := range placeholder.FindAllString(string(lines), -1) {
		if !slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(other, nameIn(name)) }) && !slices.Contains(unknown, name) {
			unknown = append(unknown, name)
		}
	}
	return unknown
}
