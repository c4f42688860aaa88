package job

import (
	"maps"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/internal/base/fault"
)

// Fields are texts of the shop's own, such as a room or a cabinet, by their names. Items share them, so they are replaced and never changed.
type Fields map[string]string

const maxFields = 30

// Over returns f, with the defaults filled in for the names that it lacks.
func (f Fields) Over(defaults Fields) Fields {
	if len(defaults) == 0 {
		return f
	} else if len(f) == 0 {
		return defaults
	}
	all := maps.Clone(defaults)
	maps.Copy(all, f)
	return all
}

// String lists the fields by name, as "Cabinet: B3, Room: Kitchen".
func (f Fields) String() string {
	var texts []string
	for _, name := range slices.Sorted(maps.Keys(f)) {
		if f[name] != "" {
			texts = append(texts, name+": "+f[name])
		}
	}
	return strings.Join(texts, ", ")
}

// Fields checks the fields of an item or an order.
func (in Input) Fields(at string, fields Fields) {
	if len(fields) > maxFields && !in.fromLine { // on a line, a piece has its order's too
		in.faults.Addf(at, "there are more than %d", maxFields)
		return
	}
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		fault.ID(in.faults, at, name, "{}")
		fault.Text(in.faults, at+"."+name, fields[name])
	}
}

// FieldNames returns the names of the fields that the job's items have, sorted.
func (j Job) FieldNames() []string {
	names := map[string]bool{}
	for _, it := range j.Items {
		for name := range it.Fields {
			names[name] = true
		}
	}
	return slices.Sorted(maps.Keys(names))
}
