package domain

import (
	"encoding/json"
	"fmt"
	"strconv"
)

// Optional is a number that can be 0 and still differ from one that is left out.
type Optional[T Length | float64] struct {
	Value T
	Set   bool
}

// Given returns a number that is set.
func Given[T Length | float64](value T) Optional[T] { return Optional[T]{value, true} }

func (o Optional[T]) or(fallback T) T {
	if o.Set {
		return o.Value
	}
	return fallback
}

// MarshalJSON writes the number.
func (o Optional[T]) MarshalJSON() ([]byte, error) { return json.Marshal(o.Value) }

// UnmarshalJSON reads a JSON number, or a string that holds one.
func (o *Optional[T]) UnmarshalJSON(data []byte) (err error) {
	o.Set = true
	switch value := any(&o.Value).(type) {
	case *Length:
		return value.UnmarshalJSON(data)
	case *float64:
		if *value, err = strconv.ParseFloat(unquote(data), 64); err != nil {
			return fmt.Errorf("%.40s is not a number", data)
		}
	}
	return nil
}
