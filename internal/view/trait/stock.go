package trait

import "github.com/cutplan/cutplan/domain/job"

// OnRack reports whether a unit can be taken only in its turn.
func OnRack(rules job.Rules, unit job.Stock) bool {
	return rules.StockOrder == job.Fixed && !unit.Remnant && !unit.Reserve
}

// KeepsRemnants reports whether a unit can leave remnants anywhere in a plan. Otherwise only the
// plan's last layout leaves one, which is called the residual.
func KeepsRemnants(rules job.Rules, unit job.Stock) bool {
	return rules.MinRemnant != job.Size{} || unit.IsRoll()
}
