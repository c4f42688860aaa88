package job

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/internal/base/fault"
)

// Machines names like machines that share one stock and one plan. In JSON it is a list. Here the names have
// line breaks between them, so that rules can be compared.
type Machines string

const maxMachines = 50

// Names returns none if the line has a single machine with no name.
func (m Machines) Names() []string {
	if m == "" {
		return nil
	}
	return strings.Split(string(m), "\n")
}

// MarshalJSON writes a list.
func (m Machines) MarshalJSON() ([]byte, error) { return json.Marshal(m.Names()) }

// UnmarshalJSON reads a list of one or more names.
func (m *Machines) UnmarshalJSON(data []byte) error {
	var names []string
	isNoName := func(name string) bool { return name == "" || strings.Contains(name, "\n") }
	if err := json.Unmarshal(data, &names); err != nil || names != nil && len(names) == 0 || slices.ContainsFunc(names, isNoName) {
		return errors.New("must be a list of names, such as [\"saw-1\", \"saw-2\"]")
	}
	*m = Machines(strings.Join(names, "\n"))
	return nil
}

func (m Machines) validate(f *fault.Faults) {
	names := m.Names()
	if len(names) > maxMachines {
		f.Addf("rules.machines", "has more than the limit of %d machines", maxMachines)
		return
	}
	for i, name := range names {
		// Each has a folder, and some disks ignore case.
		field := fmt.Sprintf("rules.machines[%d]", i)
		if fault.ID(f, field, name, ""); slices.ContainsFunc(names[:i], func(other string) bool { return strings.EqualFold(other, name) }) {
			f.Addf(field, "%.40q is there twice", name)
		}
	}
}
