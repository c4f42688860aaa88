// Package spreadsheet writes CSV that Excel opens rightly and safely.
package spreadsheet

import (
	"encoding/csv"
	"io"
	"strings"
)

// ContentType is the media type of what [Write] writes.
const ContentType = "text/csv; charset=utf-8"

// Write writes rows as CSV. It begins with a byte-order mark, without which Excel does not read UTF-8.
func Write(w io.Writer, rows [][]string) error {
	if _, err := io.WriteString(w, "\ufeff"); err != nil {
		return err
	}
	out := csv.NewWriter(w)
	out.UseCRLF = true
	return out.WriteAll(rows)
}

// Inert keeps a spreadsheet from running a user's text as a formula.
func Inert[T ~string](text T) string {
	if trimmed := strings.TrimSpace(string(text)); trimmed != "" && strings.ContainsRune("=+-@", rune(trimmed[0])) {
		return "'" + string(text)
	}
	return string(text)
}
