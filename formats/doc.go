// Package formats reads the files that users bring, and writes plans in the
// forms that they need. Every error names the file, and the row or field.
package formats
