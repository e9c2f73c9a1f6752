package exchange_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"gridwright/data/exchange"
	"gridwright/data/studyfile"
	"gridwright/model"
)

// Every format that holds names says when it has guessed their code page, and takes the user's word.
func TestAGuessedCodePageIsSaidAndCanBeSettled(t *testing.T) {
	const name = "Ko\xe8ka" // Koèka in Western Europe, and Kočka in Central.
	for _, c := range []struct {
		kind                model.Kind
		part, file, content string
	}{
		{model.KindWind, "turbines", "a.csv", "name,x,y\n" + name + ",500,500\n"},
		{model.KindWind, "turbines", "a.geojson", `{"type":"Feature","properties":{"name":"` + name + `"},"geometry":{"type":"Point","coordinates":[500,500]}}`},
		{model.KindWind, "turbines", "a.kml", "<kml><Placemark><name>" + name + "</name><Point><coordinates>7.8,55.4</coordinates></Point></Placemark></kml>"},
		{model.KindWind, "plant", "a.yaml", "name: " + name + "\nhub_height: 80\nrotor_diameter: 80\nperformance: {power_curve: {power_values: [0, 2000], " +
			"power_wind_speeds: [4, 9]}, Ct_curve: {Ct_values: [0.8, 0.8], Ct_wind_speeds: [4, 9]}}"},
		{model.KindWind, "turbine-type", "a.wtg", `<WindTurbineGenerator Description="` + name + `" RotorDiameter="80"><PerformanceTable><DataTable>
			<DataPoint WindSpeed="4" PowerOutput="0" ThrustCoEfficient="0.8"/><DataPoint WindSpeed="9" PowerOutput="2000" ThrustCoEfficient="0.8"/>
			</DataTable></PerformanceTable></WindTurbineGenerator>`},
		{model.KindPowerFlow, "network", "a.m", "function mpc = a\nmpc.baseMVA = 100;\nmpc.bus = [1 3 0 0 0 0 1 1 0 110 1 1.1 0.9];\n" +
			"mpc.gen = [1 0 0 9 -9 1 100 1];\nmpc.branch = [];\nmpc.bus_name = {'" + name + "'};\n"},
	} {
		for encoding, want := range map[string]string{"": "Koèka", "windows-1250": "Kočka"} {
			preview, err := attempt(t, fresh(c.kind), exchange.Options{Part: c.part, Encoding: encoding}, write(t, c.file, c.content))
			if err != nil {
				t.Fatalf("%s: %v", c.file, err)
			}
			saved, _ := studyfile.Marshal(preview.Study)
			if !bytes.Contains(saved, []byte(want)) || noted(preview, "windows-1252") != (encoding == "") || !slices.Contains(preview.Questions, exchange.AskEncoding) {
				t.Errorf("%s in %q: want %s, with notes %q and questions %v", c.file, encoding, want, preview.Notes, preview.Questions)
			}
		}
	}
}

func noted(preview *exchange.Preview, words string) bool {
	return strings.Contains(strings.Join(preview.Notes, "\n"), words)
}

func TestAddingNeverReplaces(t *testing.T) {
	study := fresh(model.KindWind)
	cable := write(t, "a.csv", "name,voltage_kv,ampacity_a,r_ohm_per_km,usd_per_m\nMine,36,500,0.1,30\n")
	preview, err := attempt(t, study, exchange.Options{Part: "cable-types", Add: true}, cable)
	if err != nil {
		t.Fatal(err)
	}
	if catalogue, starter := farm(preview.Study).Problem.Cabling.Electrical.Catalogue, model.StarterCatalogue(); len(catalogue) != len(starter)+1 ||
		!slices.Equal(catalogue[:len(starter)], starter) || catalogue[len(starter)].Name != "Mine" {
		t.Errorf("the catalogue became %v", catalogue)
	}
	rose := write(t, "a.csv", "direction,frequency,A,k\n0,1,8,2\n")
	if _, err := attempt(t, study, exchange.Options{Part: "climate", Add: true}, rose); err == nil || !strings.Contains(err.Error(), "cannot be added") {
		t.Errorf("adding a climate gave %v", err)
	}
}
