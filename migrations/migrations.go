// Package migrations holds the numbered SQL files that make a cutplan database.
// A file that has been released never changes; a change is a new file.
package migrations

import "embed"

// FS holds the files, in the form that goose reads.
//
//go:embed *.sql
var FS embed.FS
