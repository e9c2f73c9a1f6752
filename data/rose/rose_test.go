package rose

import (
	"math"
	"testing"
)

func TestWeibullFitFindsTheDistribution(t *testing.T) {
	for _, want := range [][2]float64{{6, 1.6}, {9, 2}, {11.5, 3}} {
		h := New(1, 75)
		beyond := func(speed float64) float64 { return math.Exp(-math.Pow(speed/want[0], want[1])) }
		for class, edge := range h.EdgesMS {
			h.Counts[0][class] = beyond(h.lowerEdge(class)) - beyond(edge)
		}
		if got := h.Weibull()[0]; math.Abs(got.AMS/want[0]-1) > 0.005 || math.Abs(got.K/want[1]-1) > 0.015 || got.Frequency != 1 {
			t.Errorf("got %+v, want %v", got, want)
		}
	}
}

func TestSectorsAreCentredOnNorth(t *testing.T) {
	h := New(12, 75)
	for _, direction := range []float64{345, 360, 14.9, 15} {
		h.Add(7.5, direction)
	}
	if bins := h.Bins(); len(bins.SpeedsMS) != 9 || bins.Probability[0][8] != 0.75 || bins.Probability[1][8] != 0.25 || !bins.Spread {
		t.Errorf("got %+v", bins)
	}
}
