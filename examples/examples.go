// Package examples holds the example shop's files, for cutplan serve --demo.
// They are made up for this project.
package examples

import "embed"

// FS holds the files.
//
//go:embed *.json *.csv *.dxf
var FS embed.FS
