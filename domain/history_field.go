package domain

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// FieldChange is one value that a correction has changed. Field is its path in JSON, such as "edges.top.name".
// From or To is empty where the value is left out, and "…" where it is too much to show, as an outline is.
type FieldChange struct {
	Item  PieceID `json:"item,omitzero"`
	Field string  `json:"field"`
	From  string  `json:"from,omitzero"`
	To    string  `json:"to,omitzero"`
}

func (c FieldChange) String() string {
	return fmt.Sprintf("%s from %s to %s", c.Field, cmp.Or(c.From, "none"), cmp.Or(c.To, "none"))
}

func inWords(changes []FieldChange) string {
	texts := make([]string, len(changes))
	for i, c := range changes {
		texts[i] = c.String()
	}
	return strings.Join(texts, ", ")
}

// maxNoted bounds the changes that one event keeps.
const maxNoted = 50

// noted is embedded in the events that overwrite values, so that the log can show the old ones without a replay. The fold does not read it.
type noted struct {
	Changes []FieldChange `json:"changes,omitempty"`
}

func note(changes []FieldChange) noted { return noted{changes[:min(len(changes), maxNoted)]} }

func (n noted) fieldChanges() []FieldChange { return n.Changes }

// FieldChanges returns the first of the values that the event overwrote. Events from before format 3 have none.
func (r Record) FieldChanges() []FieldChange {
	if e, ok := r.Event.(interface{ fieldChanges() []FieldChange }); ok {
		return e.fieldChanges()
	}
	return nil
}

// itemChanges compares two versions of an item.
func itemChanges(was, is Item) []FieldChange {
	changes := fieldChanges(withDefaults(was), withDefaults(is))
	for i := range changes {
		changes[i].Item = is.ID
	}
	return changes
}

func fieldChanges[T Item | Stock | Line | Order](was, is T) (changes []FieldChange) {
	before, after := leavesOf(was), leavesOf(is)
	paths := slices.Concat(slices.Collect(maps.Keys(before)), slices.Collect(maps.Keys(after)))
	slices.Sort(paths)
	for _, path := range slices.Compact(paths) {
		if before[path] != after[path] {
			changes = append(changes, FieldChange{Field: path, From: valueWords(before[path]), To: valueWords(after[path])})
		}
	}
	return changes
}

// leavesOf returns the JSON of each value that is no object, by its path.
func leavesOf[T Item | Stock | Line | Order](value T) map[string]string {
	leaves := map[string]string{}
	var walk func(path string, data json.RawMessage)
	walk = func(path string, data json.RawMessage) {
		var fields map[string]json.RawMessage
		if data[0] != '{' && data[0] != 'n' || json.Unmarshal(data, &fields) != nil {
			leaves[path[1:]] = string(data)
		}
		for name, field := range fields {
			walk(path+"."+name, field)
		}
	}
	data, _ := json.Marshal(value) // the domain's values always marshal
	walk("", data)
	return leaves
}

func valueWords(data string) string {
	var text string
	var list []json.RawMessage
	switch {
	case json.Unmarshal([]byte(data), &text) == nil:
		return text
	case json.Unmarshal([]byte(data), &list) != nil:
		return data
	case len(data) > 200 || strings.ContainsAny(data[1:], "[{"):
		return "…"
	}
	texts := make([]string, len(list))
	for i, each := range list {
		texts[i] = valueWords(string(each))
	}
	return strings.Join(texts, ", ")
}
