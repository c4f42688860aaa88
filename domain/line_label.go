package domain

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/internal/base/fault"
)

// LabelLines are the lines of a piece's label, with names in braces for what differs, as in "{size} {Room}".
// In JSON they are a list. Here they have line breaks between them, so that settings can be compared.
type LabelLines string

const maxLabelLines = 10

// List returns the lines. There are none if the usual label is wanted.
func (l LabelLines) List() []string {
	return slices.DeleteFunc(strings.Split(string(l), "\n"), func(line string) bool { return strings.TrimSpace(line) == "" })
}

// MarshalJSON writes a list.
func (l LabelLines) MarshalJSON() ([]byte, error) { return json.Marshal(l.List()) }

// UnmarshalJSON reads a list.
func (l *LabelLines) UnmarshalJSON(data []byte) error {
	var lines []string
	if err := json.Unmarshal(data, &lines); err != nil {
		return errors.New(`must be a list of lines, such as ["{label}", "{size} {Room}"]`)
	}
	*l = LabelLines(strings.Join(LabelLines(strings.Join(lines, "\n")).List(), "\n"))
	return nil
}

// Check notes the lines that no label could print.
func (l LabelLines) Check(f *Faults, field string) {
	lines := l.List()
	if len(lines) > maxLabelLines {
		f.Addf(field, "there are more than %d", maxLabelLines)
		return
	}
	for i, line := range lines {
		at := fmt.Sprintf("%s[%d]", field, i)
		if fault.Text(f, at, line); strings.Count(line, "{") != strings.Count(line, "}") {
			f.Addf(at, "%.40q has a brace with no partner", line)
		}
	}
}

// Customers returns the customer of each order that the state still holds.
func (s *State) Customers() map[OrderID]string {
	customers := map[OrderID]string{}
	for id, o := range s.orders {
		if o.Customer != "" {
			customers[id] = o.Customer
		}
	}
	return customers
}
