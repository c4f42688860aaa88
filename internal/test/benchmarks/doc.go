// Package benchmarks measures repairs, the log and the server, for the figures
// in docs/project/benchmarks.md. It has only Go benchmarks; cmd/bench measures the solver.
package benchmarks
