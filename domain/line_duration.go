package domain

import (
	"bytes"
	"encoding/json"
	"fmt"
	"time"
)

// Duration is a span of time that JSON holds as text, such as "90s".
type Duration time.Duration

func (d Duration) String() string {
	return fmt.Sprintf("%gs", time.Duration(d).Seconds())
}

// MarshalJSON writes d in seconds, as "60s".
func (d Duration) MarshalJSON() ([]byte, error) { return json.Marshal(d.String()) }

// UnmarshalJSON reads what [time.ParseDuration] does, from a millisecond up.
func (d *Duration) UnmarshalJSON(data []byte) error {
	parsed, err := time.ParseDuration(string(bytes.Trim(data, `" `)))
	if err != nil || parsed < time.Millisecond {
		return fmt.Errorf(`%.40s is not a time such as "500ms", "60s" or "5m"`, data)
	}
	*d = Duration(parsed)
	return nil
}
