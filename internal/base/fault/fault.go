// Package fault holds the refusals that are fit to show to a user, and the checks of fields that lead to them.
package fault

import (
	"errors"
	"fmt"
	"strings"
)

// Code is the kind of an [Error].
type Code string

// The kinds of error that a user can cause, and put right.
const (
	Unreadable Code = "unreadable" // not in the format that it should be in
	Invalid    Code = "invalid"    // readable, but wrong whatever the state
	TooLarge   Code = "too_large"  // past a stated limit
	NotFound   Code = "not_found"
	Conflict   Code = "conflict" // at odds with the state
)

// Error is a refusal that is fit to show to the user.
type Error struct {
	Code    Code
	Message string
	Faults  []Fault
}

// Fault is one thing wrong with one field or cell.
type Fault struct {
	Field   string `json:"field"`
	Message string `json:"message"`
}

// Errorf returns an [Error] with no faults.
func Errorf(code Code, format string, args ...any) error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

func (e *Error) Error() string {
	var lines []string
	if e.Message != "" {
		lines = append(lines, e.Message)
	}
	for _, f := range e.Faults {
		lines = append(lines, f.Field+": "+f.Message)
	}
	if len(e.Faults) == 1 {
		return strings.Join(lines, ": ")
	}
	return strings.Join(lines, "\n  ")
}

// CodeOf returns the code of the [Error] in err's chain, or "" if it has none.
func CodeOf(err error) Code {
	if e, ok := errors.AsType[*Error](err); ok {
		return e.Code
	}
	return ""
}

// Faults gathers all that is wrong with an input, so that the user can correct it
// in one go. The zero value is ready to use.
type Faults struct {
	list  []Fault
	count int
}

// maxFaults keeps the message about a wholly wrong file readable.
const maxFaults = 200

// Addf notes a fault in a field.
func (f *Faults) Addf(field, format string, args ...any) {
	if f.count++; f.count <= maxFaults {
		f.list = append(f.list, Fault{Field: field, Message: fmt.Sprintf(format, args...)})
	}
}

// Err returns an [Invalid] error that lists the faults, or nil if there are none.
func (f *Faults) Err() error {
	if f.count == 0 {
		return nil
	}
	err := &Error{Code: Invalid, Faults: f.list}
	if f.count > maxFaults {
		err.Message = fmt.Sprintf("%d faults, of which the first %d are", f.count, maxFaults)
	} else if f.count > 1 {
		err.Message = fmt.Sprintf("%d faults", f.count)
	}
	return err
}
