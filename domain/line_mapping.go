package domain

import (
	"fmt"
	"slices"
	"strings"
)

const (
	maxMappings = 100
	// maxMappingBytes is ample for the headers of any program's export.
	maxMappingBytes = 16 << 10
)

// Mapping holds what a person has said about the columns of the lists that have some set of headers.
type Mapping struct {
	Headers []string `json:"headers"`
	// Columns gives fields, such as "quantity" or "ignore", by header.
	Columns map[string]string `json:"columns"`
}

// Mappings holds at most one mapping for each set of headers, with the latest last. A nil pointer holds none.
type Mappings []Mapping

// headerSet is the same for headers in any order and case.
func headerSet(headers []string) string {
	names := strings.Split(strings.ToLower(strings.Join(headers, "\x00")), "\x00")
	slices.Sort(names)
	return strings.Join(names, "\x00")
}

// All returns the mappings.
func (m *Mappings) All() []Mapping {
	if m == nil {
		return nil
	}
	return *m
}

// For returns the answers about a list with some headers, if there are any.
func (m *Mappings) For(headers []string) map[string]string {
	for _, known := range slices.Backward(m.All()) {
		if len(known.Headers) == len(headers) && headerSet(known.Headers) == headerSet(headers) {
			return known.Columns
		}
	}
	return nil
}

// With returns a copy in which some mappings replace those of their headers. Past the limit, the oldest are forgotten.
func (m *Mappings) With(more ...Mapping) *Mappings {
	all := Mappings(slices.Clone(m.All()))
	for _, added := range more {
		all = append(slices.DeleteFunc(all, func(known Mapping) bool { return headerSet(known.Headers) == headerSet(added.Headers) }), added)
	}
	return new(all[max(len(all)-maxMappings, 0):])
}

func (m Mapping) isTooLarge() bool { return len(fmt.Sprint(m)) > maxMappingBytes }

func (m *Mappings) validate(f *Faults) {
	if len(m.All()) > maxMappings {
		f.Addf("mappings", "must have at most %d entries", maxMappings)
	}
	for i, each := range m.All() {
		if len(each.Headers) == 0 || each.isTooLarge() {
			f.Addf(fmt.Sprintf("mappings[%d].headers", i), "must not be empty, nor longer than %d kB", maxMappingBytes>>10)
		}
	}
}

// RememberMappings returns the event that keeps some answers for later lists. It must follow the events that record the lists.
func (s *State) RememberMappings(answers []Mapping) []Event {
	answers = slices.DeleteFunc(slices.Clone(answers), Mapping.isTooLarge)
	if len(answers) == 0 {
		return nil
	}
	return []Event{&columnsMapped{(*Mappings)(nil).With(answers...).All()}}
}

type columnsMapped struct {
	Mappings []Mapping `json:"mappings"`
}

func (e *columnsMapped) apply(s *State) {
	s.line.Mappings = s.line.Mappings.With(e.Mappings...)
	s.touched.line()
}
