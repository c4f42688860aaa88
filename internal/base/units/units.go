// Package units knows the units of length.
package units

// Tenths holds the size of each unit in tenths of a millimetre, which is a whole number for all.
var Tenths = map[string]int64{"mm": 10, "cm": 100, "dm": 1000, "m": 10_000, "in": 254, "ft": 3048}

// Metres returns the metres in a unit, or 0 if the unit is unknown. An empty unit means millimetres.
func Metres(unit string) float64 {
	if unit == "" {
		unit = "mm"
	}
	return float64(Tenths[unit]) / 10_000
}
