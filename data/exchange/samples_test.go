package exchange_test

import (
	"context"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"testing"

	"gridwright/data/exchange"
	"gridwright/model"
	"gridwright/solver"
)

// publicData returns a folder of public sample files, which are not part of the project.
func publicData(t *testing.T, folder string) string {
	path := filepath.Join("..", "..", "..", "shared", "data", folder)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("the public sample files are not in %s", path)
	}
	return path
}

func meanSpeed(c model.Climate) float64 {
	var mean, total float64
	for _, sector := range c.Weibull {
		mean, total = mean+sector.Frequency*sector.AMS*math.Gamma(1+1/sector.K), total+sector.Frequency
	}
	if c.Bins == nil {
		return mean / total
	}
	for _, row := range c.Bins.Probability {
		for i, p := range row {
			mean += p * c.Bins.SpeedsMS[i]
		}
	}
	return mean
}

// sample is what a file holds. A zero is not checked.
type sample struct {
	part                              string
	turbines, areas                   int
	ratedKW, rotorM, meanMS, atHeight float64
}

// The mean speeds were worked out from the files apart from this program, the masts' in classes of 1 m/s.
// That of the .tab file stands in its title.
var samples = map[string]sample{
	"NEG-Micon-2750.wtg":          {part: "turbine-type", ratedKW: 2750, rotorM: 92},
	"Vestas-V112-3.0MW.wtg":       {part: "turbine-type", ratedKW: 3075, rotorM: 112},
	"Vestas-V80.wtg":              {part: "turbine-type", ratedKW: 2000, rotorM: 80},
	"demo_mast.csv":               {part: "climate", meanMS: 9.6011, atHeight: 80},
	"demo_mast_campbell_toa5.csv": {part: "climate", meanMS: 9.6011, atHeight: 80},
	"demo_mast_windographer.txt":  {part: "climate", meanMS: 9.6011, atHeight: 80},
	"demo_mast_80m.tab":           {part: "climate", meanMS: 6.764, atHeight: 80},
	"year_10min.csv":              {part: "climate", meanMS: 8.2534},

	"IEA37_case_study_1_2_energy_resource.yaml":    {part: "climate", meanMS: 9.8},
	"IEA37_case_study_4_energy_resource.yaml":      {part: "climate", meanMS: 9.4181},
	"UniformWeibullResource.yaml":                  {part: "climate", meanMS: 9.3777},
	"IEA37_case_study_1_2_energy_site.yaml":        {part: "plant", areas: 1, meanMS: 9.8},
	"IEA37_case_study_4_energy_site.yaml":          {part: "plant", areas: 5, meanMS: 9.4181},
	"flow_case_weibull_pdf_site.yaml":              {part: "plant", areas: 1, meanMS: 9.3777},
	"IEA37_10MW_turbine.yaml":                      {part: "turbine-type", ratedKW: 10000, rotorM: 198},
	"IEA37_15MW_turbine.yaml":                      {part: "turbine-type", ratedKW: 16056, rotorM: 240},
	"IEA37_3.35MW_turbine.yaml":                    {part: "turbine-type", ratedKW: 3350, rotorM: 130},
	"IEA37_case_study_1_2_wind_farm.yaml":          {part: "plant", turbines: 16, ratedKW: 3350},
	"IEA37_case_study_3_wind_farm.yaml":            {part: "plant", turbines: 25, ratedKW: 10000},
	"IEA37_case_study_4_wind_farm.yaml":            {part: "plant", turbines: 81, ratedKW: 10000},
	"multiple_types.yaml":                          {part: "plant", turbines: 25, rotorM: 240},
	"IEA37_case_study_1_2_wind_energy_system.yaml": {part: "plant", turbines: 16, areas: 1, meanMS: 9.8, atHeight: 110},
	"IEA37_case_study_4_wind_energy_system.yaml":   {part: "plant", turbines: 81, areas: 5, meanMS: 9.4181, atHeight: 119},
	"flow_example_weibull_pdf.yaml":                {part: "plant", turbines: 25, areas: 1, meanMS: 9.3777},
}

func TestEverySampleImports(t *testing.T) {
	err := filepath.WalkDir(publicData(t, "wind/formats"), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		want, known := samples[entry.Name()]
		if !known {
			t.Errorf("%s has no expected figures", entry.Name())
			return nil
		}
		into := fresh(model.KindWind)
		if source, err := exchange.Open(path); err != nil || source.Parts(into)[0].Key != want.part {
			t.Errorf("%s is not offered as %s: %v", entry.Name(), want.part, err)
		}
		if want.part == exchange.PartPlant {
			into = nil
		}
		w := farm(imported(t, into, want.part, path))
		p := &w.Problem
		for name, pair := range map[string][2]float64{
			"turbines": {float64(len(w.Turbines())), float64(want.turbines)}, "areas": {float64(len(p.Areas)), float64(want.areas)},
			"rating": {p.TurbineTypes[0].RatedKW(), want.ratedKW}, "rotor": {p.TurbineTypes[0].RotorM, want.rotorM},
			"mean speed": {meanSpeed(p.Climate), want.meanMS}, "height": {p.Climate.HeightM, want.atHeight},
		} {
			if got, want := pair[0], pair[1]; want != 0 && math.Abs(got/want-1) > 0.001 {
				t.Errorf("%s: the %s is %v, want %v", entry.Name(), name, got, want)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

// The energies are those of the IEA Wind Task 37 calculator.
func TestCaseStudiesGiveTheirEnergy(t *testing.T) {
	for name, wantGWh := range map[string]float64{
		"cs1-2/iea37-ex16.yaml": 366.94157116, "cs1-2/iea37-cs1-results/iea37-par4-opt16.yaml": 418.924406363,
		"cs3-4/iea37-ex-opt3.yaml": 938.57362950, "cs3-4/thomas2023/debo.yaml": 2913.22060417,
	} {
		outcome, err := solver.Evaluate(context.Background(), imported(t, nil, "plant", filepath.Join(publicData(t, "iea37"), name)))
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := outcome.Figure("aep_gwh"); math.Abs(got.Value/wantGWh-1) > 1e-7 {
			t.Errorf("%s: got %v GWh, want %v", name, got.Value, wantGWh)
		}
	}
}
