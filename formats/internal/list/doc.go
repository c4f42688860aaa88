// Package list reads lists of items, stock and defects from tables, PTX parts lists, and the files of the ROADEF 2018 challenge.
//
// A table becomes a list's contents in these steps, which read.go takes in order:
//
//  1. Each header is matched to a field (column.go, guess.go), and the best column is chosen for each field (choice.go, side.go).
//  2. The unit of the sizes is settled (unit.go).
//  3. Totals, headings and other rows that are not entries are left out (entry.go, otherkind.go).
//  4. Columns that are not used, but could change what is cut, become warnings and questions (doubt.go).
//  5. Each row becomes an item, stock or a defect (cutlist.go, stocklist.go).
//
// What differs between the processes is in the table of dialects.
package list
