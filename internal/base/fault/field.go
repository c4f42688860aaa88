package fault

import (
	"cmp"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// maxText is the most characters in an id, a label or a name.
const maxText = 200

// ID notes an id that is blank, is not fit for a URL, or holds a forbidden character.
func ID(f *Faults, field, id, forbidden string) {
	switch i := strings.IndexAny(id, forbidden); {
	case strings.TrimSpace(id) == "":
		f.Addf(field, "is required")
	case id == "." || id == "..":
		f.Addf(field, "cannot be %q, which no URL can hold", id)
	case i >= 0:
		f.Addf(field, "%.40q cannot contain %q", id, id[i:i+1])
	default:
		Text(f, field, id)
	}
}

// Text notes text that is too long, or cannot be printed.
func Text(f *Faults, field, s string) {
	if utf8.RuneCountInString(s) > maxText {
		f.Addf(field, "is longer than %d characters", maxText)
	} else if !utf8.ValidString(s) || strings.ContainsFunc(s, unicode.IsControl) {
		f.Addf(field, "%q is not printable text", s)
	}
}

// Date notes text that is neither empty nor a day.
func Date[T ~string](f *Faults, field string, day T) {
	if _, err := time.Parse(time.DateOnly, string(day)); day != "" && err != nil {
		f.Addf(field, "%.40q is not a date such as 2027-03-04", day)
	}
}

// Between notes a value outside a range.
func Between[T cmp.Ordered](f *Faults, field string, value, low, high T) {
	if cmp.Less(value, low) || value > high { // NaN is less than any number
		f.Addf(field, "%v is not from %v to %v", value, low, high)
	}
}

// OneOf notes a value that is not allowed. It accepts the empty value, which stands for the default.
func OneOf[T ~string](f *Faults, field string, value T, allowed ...T) {
	if value != "" && !slices.Contains(allowed, value) {
		f.Addf(field, "%.40q is not one of %s", value, List(allowed))
	}
}

// List joins names for a message.
func List[T ~string](values []T) string {
	names := make([]string, len(values))
	for i, v := range values {
		names[i] = string(v)
	}
	return strings.Join(names, ", ")
}
