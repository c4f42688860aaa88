// Package job holds what a solver is given and what it gives back: lengths, rules, stock, items and plans.
// It knows nothing of lines or their history. Package domain has aliases for most of these names.
package job
