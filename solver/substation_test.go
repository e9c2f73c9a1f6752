package solver_test

import (
	"strings"
	"testing"

	"gridwright/data/examples"
	"gridwright/model"
	"gridwright/solver"
	"gridwright/solver/cost"
)

func quickWindExample(t *testing.T, name string) (*model.Study, *model.Wind) {
	t.Helper()
	study, err := examples.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	study.Search.Effort = model.EffortQuick
	return study, study.Case.(*model.Wind)
}

func TestCostObjectiveGivesCheaperEnergyOnTheSwampSite(t *testing.T) {
	study, wind := quickWindExample(t, "swamp-site")
	wind.Problem.Costs = model.NewWindCosts()
	solve := func(objective string) (gwh, usdPerMWh float64) {
		wind.Problem.Placement.Objective = objective
		outcome, err := solver.Run(t.Context(), study, solver.Options{})
		if err != nil {
			t.Fatal(err)
		}
		energy, _ := outcome.Figure("aep_gwh")
		levelised, _ := outcome.Figure(cost.LevelisedKey)
		return energy.Value, levelised.Value
	}
	mostGWh, itsCost := solve(model.ObjectiveEnergy)
	itsGWh, leastCost := solve(model.ObjectiveCost)
	if leastCost <= 0 || leastCost >= itsCost {
		t.Errorf("%g GWh at %g $/MWh, against the highest yield of %g GWh at %g $/MWh", itsGWh, leastCost, mostGWh, itsCost)
	}
}

func TestPlaceSubstations(t *testing.T) {
	study, wind := quickWindExample(t, "two-substations")
	if _, _, err := solver.PlaceSubstations(t.Context(), study, "North", solver.Options{}); err == nil || !strings.Contains(err.Error(), "West, East") {
		t.Errorf("an unknown name gives %v", err)
	}
	wind.Design.Turbines, wind.Design.Cables, wind.Problem.TurbineTypes[0].Count = wind.Design.Turbines[:10], nil, 10
	wind.Problem.Substations, wind.Problem.Cabling = nil, nil
	outcome, moves, err := solver.PlaceSubstations(t.Context(), study, "", solver.Options{})
	if err != nil {
		t.Fatal(err)
	}
	length, _ := outcome.Figure("cable_m")
	if !outcome.Feasible() || len(moves) != 1 || model.FormatRounded(moves[0].After, 3) != model.FormatRounded(length.Value, 3) || wind.Problem.Substations != nil {
		t.Errorf("%+v; %v; %v", moves, length, outcome.Violations)
	}
}
