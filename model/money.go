package model

import "math"

// presentWorth returns what one dollar at the end of each year is worth at the start of the first.
func presentWorth(rate, years float64) float64 {
	if rate < 1e-12 {
		return years
	}
	return -math.Expm1(-years*math.Log1p(rate)) / rate
}
