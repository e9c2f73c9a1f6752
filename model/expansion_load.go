package model

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats/scalar"
)

// LoadDurationOf makes a load duration curve from loads at equal intervals, such as a year's hours.
//
// Up to 200 loads become as many steps, which is exact. More are thinned to 120 points or fewer.
// These crowd towards the peak, where reliability is decided.
func LoadDurationOf(loads []float64) ([]LoadPoint, error) {
	if len(loads) < 2 {
		return nil, errors.New("at least two loads are needed")
	}
	for i, load := range loads {
		if !(load >= 0 && load <= largest) {
			return nil, fmt.Errorf("load %d is %s; it must be at least 0", i+1, FormatNumber(load))
		}
	}
	sorted := slices.Sorted(slices.Values(loads))
	slices.Reverse(sorted)
	if sorted[0] == 0 {
		return nil, errors.New("every load is 0")
	}
	var curve []LoadPoint
	add := func(place float64, rank int) {
		point := LoadPoint{Time: scalar.Round(place/float64(len(sorted)), 8), Load: scalar.Round(sorted[rank]/sorted[0], 6)}
		if n := len(curve); n >= 2 && curve[n-2].Load == point.Load {
			curve = curve[:n-1]
		}
		curve = append(curve, point)
	}
	const maxSteps, thinned = 200, 118
	if len(sorted) <= maxSteps {
		for rank := range sorted {
			add(float64(rank), rank)
			add(float64(rank+1), rank)
		}
		return curve, nil
	}
	add(0, 0)
	last, previous := len(sorted)-1, -1
	for k := range thinned {
		if rank := int(math.Round(float64(last) * math.Pow(float64(k)/(thinned-1), 2))); rank > previous {
			add(float64(rank)+0.5, rank)
			previous = rank
		}
	}
	add(float64(len(sorted)), last)
	return curve, nil
}

// LoadFactor returns the mean load over the peak.
func (p *ExpansionProblem) LoadFactor() (mean float64) {
	if load := p.HourlyLoad(); len(load) > 0 {
		for _, share := range load {
			mean += share
		}
		return mean / float64(len(load))
	}
	for k := 1; k < len(p.LoadDuration); k++ {
		a, b := p.LoadDuration[k-1], p.LoadDuration[k]
		mean += (b.Time - a.Time) * (a.Load + b.Load) / 2
	}
	return mean
}
