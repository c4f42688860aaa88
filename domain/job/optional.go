package job

import (
	"encoding/json"
	"fmt"
	"strconv"
)

// Optional is a value that can be zero and still differ from one that is left out.
type Optional[T Length | float64 | bool] struct {
	Value T
	Set   bool
}

// Given returns a value that is set.
func Given[T Length | float64 | bool](value T) Optional[T] { return Optional[T]{value, true} }

func (o Optional[T]) or(fallback T) T {
	if o.Set {
		return o.Value
	}
	return fallback
}

// MarshalJSON writes the value.
func (o Optional[T]) MarshalJSON() ([]byte, error) { return json.Marshal(o.Value) }

// UnmarshalJSON reads a JSON value, or a string that holds one.
func (o *Optional[T]) UnmarshalJSON(data []byte) (err error) {
	o.Set = true
	switch value := any(&o.Value).(type) {
	case *Length:
		return value.UnmarshalJSON(data)
	case *bool:
		return json.Unmarshal([]byte(unquote(data)), value)
	case *float64:
		if *value, err = strconv.ParseFloat(unquote(data), 64); err != nil {
			return fmt.Errorf("%.40s is not a number", data)
		}
	}
	return nil
}
