package model

import (
	"fmt"
	"slices"
)

// The pages of an optimal power flow's report that have a step in the window.
const (
	PricesPage      = "Nodal prices"
	DispatchOPFPage = "Optimal dispatch"
)

// OPF is an AC optimal power flow. Like a load flow it is solved after every edit, and so keeps no design.
type OPF struct {
	Problem OPFProblem `json:"problem" format2:"true"`
}

// OPFProblem is a network whose generators have costs.
type OPFProblem struct {
	Network        Network `json:"network" label:"Network"`
	LoadFactor     float64 `json:"load_factor,omitempty" label:"Load scaling" range:"[0,100]" default:"1" help:"Multiplies the active and reactive power of every load."`
	EnforceRatings bool    `json:"enforce_ratings,omitempty" label:"Enforce branch ratings" default:"true" help:"Turn it off to see what congestion costs. Overloads are then reported as violations."`
}

func newOPF() Case {
	o := &OPF{Problem: Default[OPFProblem]()}
	o.Problem.Network = *newGrid()
	for i, cost := range []GeneratorCost{{C2: 0.05, C1: 30}, {C2: 0.08, C1: 24}} {
		unit := &o.Problem.Network.Generators[i]
		unit.PMinMW, unit.PMaxMW, unit.GeneratorCost = new(0.0), new(150.0), cost
	}
	return o
}

// Kind returns KindOPF.
func (*OPF) Kind() Kind { return KindOPF }

// Network returns the case's own network.
func (o *OPF) Network() *Network { return &o.Problem.Network }

// SetNetwork replaces the network, and assumes costs and limits if it gives none at all.
func (o *OPF) SetNetwork(network *Network) (notes []string) {
	const assumedUSDPerMWh = 50
	o.Problem.Network = *network
	units := o.Problem.Network.Generators
	if !slices.ContainsFunc(units, Generator.HasCost) {
		for i := range units {
			units[i].C1 = assumedUSDPerMWh
		}
		notes = append(notes, fmt.Sprintf("The network gives no costs. %d per MWh is assumed for every generator, which minimises the losses; type your own under Costs.", assumedUSDPerMWh))
	}
	if !slices.ContainsFunc(units, func(g Generator) bool { return g.PMinMW != nil || g.PMaxMW != nil }) {
		rows := network.BusRows()
		for i := range units {
			if row, known := rows[units[i].Bus]; known && network.Buses[row].Type != SlackBus {
				units[i].PMinMW, units[i].PMaxMW = new(min(0, units[i].PMW)), new(max(0, units[i].PMW))
			}
		}
		notes = append(notes, "The network gives no limits of active power. Each generator may give from 0 to its scheduled output, and the slack any amount.")
	}
	return notes
}

// Operated returns a copy of the network at the study's load scaling.
func (o *OPF) Operated() *Network { return o.Network().Scaled(o.Problem.LoadFactor, 1) }

// Check notes the errors of the network, and of its limits and costs.
func (o *OPF) Check(c *Checker) {
	n := o.Network()
	// The slack bus only fixes the angles here, so any generator can stand in for its own.
	standIn := *n
	standIn.Buses = slices.Clone(n.Buses)
	standIn.MoveIdleSlacks()
	standIn.check(c)
	for row, unit := range n.Generators {
		if !unit.InService {
			continue
		}
		path, name := RowPath(GeneratorsPath, row), Capitalised(n.ElementName(Element{GeneratorsPath, row}))
		low, high := unit.PLimits()
		c.Require(low <= high, path+".pmin_mw", "%s: P min, %g MW, is above P max, %g MW.", name, low, high)
		unit.CostPoints.check(c, path+".cost_points", name)
	}
	for row, branch := range n.Branches {
		if low, high := branch.AngleLimits(); branch.InService && low > high {
			c.Errorf(RowPath(BranchesPath, row)+".angle_min_deg", "Branch %d (%s): angle min, %g°, is above angle max, %g°.", row+1, branch.Ends(), low, high)
		}
	}
}

// Forms binds the single inputs.
func (o *OPF) Forms() []Form {
	return []Form{o.Network().form(), {Key: "dispatch", Title: "Dispatch", Inputs: Inputs("problem", &o.Problem, "load_factor", "enforce_ratings")}}
}

// Tables binds the network's tables.
func (o *OPF) Tables() []Table { return o.Network().allTables() }

// SweepInputs lists what is worth varying.
func (o *OPF) SweepInputs() []Input { return Inputs("problem", &o.Problem, "load_factor") }

// Steps returns the steps for the costs, the dispatch and the prices.
func (*OPF) Steps() []NetworkStep {
	return []NetworkStep{{
		Title: "Costs", Tables: []string{CostsTable}, Forms: []string{"dispatch"},
		Hint: "Give each generator its limits and its cost. The optimal dispatch follows every edit.",
	}, {
		Title: "Dispatch", Page: DispatchOPFPage, ShowsMap: true, Inspects: true,
		Hint: "The output of each generator, and the constraints that bind. Click one to find it in the diagram.",
	}, {
		Title: "Prices", Page: PricesPage, ShowsMap: true, Inspects: true,
		Hint: "Buses are coloured by their nodal price: what one more MW of load there would cost.",
	}}
}

// Equipment offers each generator's limits and costs.
func (o *OPF) Equipment() []Equipment {
	costs, _ := o.Network().DetailTables()
	list := make([]Equipment, costs.Len())
	for row := range list {
		list[row] = Equipment{At: Element{GeneratorsPath, row}, Inputs: rowInputs(costs, row, "pmin_mw", "pmax_mw", "cost_c1", "cost_c2")}
	}
	return list
}

// Edits returns none.
func (*OPF) Edits(Element) []NetworkEdit { return nil }
