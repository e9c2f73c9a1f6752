package layout

import (
	"os"
	"strconv"
)

func fknob(name string, v float64) float64 {
	if s := os.Getenv("K_" + name); s != "" {
		v, _ = strconv.ParseFloat(s, 64)
	}
	return v
}
func knob(name string, v int) int { return int(fknob(name, float64(v))) }
