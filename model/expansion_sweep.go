package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats/scalar"
)

// SweepInputs offers the discount rate, the growth of demand, the carbon price, the LOLP limit and
// each fuel's cost.
func (e *Expansion) SweepInputs() []Input {
	p := &e.Problem
	inputs := Inputs("problem", p, "discount_rate", "carbon_usd_per_t", "lolp_max")
	if len(p.PeaksMW) > 1 && slices.Min(p.PeaksMW) > 0 && p.YearsPerStage > 0 {
		inputs = slices.Insert(inputs, 1, p.growthInput())
	}
	for _, fuel := range p.Fuels() {
		inputs = append(inputs, p.fuelCostInput(fuel))
	}
	return inputs
}

// growthInput is the mean yearly growth from the first stage's peak to the last's. Setting it keeps
// the first peak, and the others' departures from the trend.
func (p *ExpansionProblem) growthInput() Input {
	last := len(p.PeaksMW) - 1
	growth := func() float64 { return math.Pow(p.PeaksMW[last]/p.PeaksMW[0], 1/float64(last*p.YearsPerStage)) }
	return Input{
		Field: Field{
			Key: "demand_growth", Label: "Demand growth", Type: NumberField, Percent: true, Range: MustInterval("[-0.5,0.5]"),
			Help: "Per year, from the first stage's peak on.",
		},
		Path: PeaksPath,
		Get:  func() Value { return Number(scalar.Round(growth()-1, 4)) },
		Set: func(v Value) error {
			change := (1 + v.Number) / growth()
			for t := range p.PeaksMW {
				p.PeaksMW[t] *= math.Pow(change, float64(t*p.YearsPerStage))
			}
			return nil
		},
	}
}

func (p *ExpansionProblem) fuelCostInput(fuel string) Input {
	return Input{
		Field: Field{
			Key: "cost_factor." + fuel, Label: "Cost factor for " + fuel, Type: NumberField, Range: MustInterval("[0,100]"),
			Help: "Multiplies the variable OPEX of every plant with this fuel: 1.5 for half as much again.",
		},
		Get: func() Value { return Number(1) },
		Set: func(v Value) error {
			for _, plant := range p.Plants() {
				if plant.Fuel == fuel {
					plant.OperatingUSDPerKWh *= v.Number
				}
			}
			return nil
		},
	}
}
