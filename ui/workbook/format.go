package workbook

import (
	"fmt"
	"math"
	"strings"
)

// fixedFormat shows so many decimals, with thousands set apart if grouped.
func fixedFormat(decimals int, grouped bool) string {
	format := "0"
	if grouped {
		format = "#,##0"
	}
	if decimals > 0 {
		format += "." + strings.Repeat("0", min(decimals, 15))
	}
	return format
}

// numberFormat shows a number as a report does: negative decimals count significant digits. A
// whole number without a unit may be a name or a year, and is not grouped below 100,000.
func numberFormat(x float64, decimals int, unit string) string {
	size := math.Abs(x)
	switch {
	case decimals >= 0 && size < 1e15:
		return fixedFormat(decimals, decimals > 0 || unit != "" || size >= 1e5)
	case size == 0:
		return "0"
	case size < 1e-4 || size >= 1e15:
		return fixedFormat(min(max(-decimals-1, 2), 5), false) + "E+00"
	}
	decimals = max(0, -decimals-1-int(math.Floor(math.Log10(size))))
	_, shown, _ := strings.Cut(strings.TrimRight(fmt.Sprintf("%.*f", decimals, size), "0"), ".")
	return fixedFormat(len(shown), size >= 1e4)
}
