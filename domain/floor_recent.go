package domain

import (
	"slices"
	"strings"
)

// Recent holds what was lately typed on the floor, the latest first, so that it can be offered again.
type Recent struct {
	Reasons   []string `json:",omitempty"` // for breakages
	Locations []string `json:",omitempty"` // of remnants
}

const maxRecent = 8

// Recent returns the line's latest reasons and locations.
func (s *State) Recent() Recent { return s.recent }

func withLatest(recent []string, text string) []string {
	if text == "" {
		return recent
	}
	others := slices.DeleteFunc(slices.Clone(recent), func(other string) bool { return other == text })
	return append([]string{text}, others[:min(len(others), maxRecent-1)]...)
}

// spelled returns the recent text that differs from this one only in capitals or spaces, if there is one, so that reports count the two together.
func spelled(recent []string, text string) string {
	text = strings.Join(strings.Fields(text), " ")
	if i := slices.IndexFunc(recent, func(known string) bool { return strings.EqualFold(known, text) }); i >= 0 {
		return recent[i]
	}
	return text
}
