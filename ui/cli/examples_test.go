package cli

import (
	"archive/zip"
	"math"
	"os"
	"testing"

	"gridwright/data/examples"
)

func TestEveryExampleRunsAndExports(t *testing.T) {
	if count := len(examples.List()); count < 12 {
		t.Errorf("there are only %d examples", count)
	}
	for _, example := range examples.List() {
		t.Run(example.Name, func(t *testing.T) {
			study := writtenExample(t, example.Name)
			ran := callForJSON(t, "run", study, "-o", study, "--effort", "quick", "--report", study+".xlsx")
			scored := callForJSON(t, "evaluate", study)
			if len(scored.Figures) == 0 || scored.Feasible != ran.Feasible {
				t.Errorf("the run gave %+v, and its saved design %+v", ran, scored)
			}
			for key, value := range scored.Figures {
				if claimed, ok := ran.Figures[key]; ok && math.Abs(claimed-value) > 1e-6*math.Abs(value)+1e-9 {
					t.Errorf("the run gave %s %g, and its saved design %g", key, claimed, value)
				}
			}
			workbook, err := zip.OpenReader(study + ".xlsx")
			if err != nil {
				t.Fatal(err)
			}
			defer func() { _ = workbook.Close() }()
			if _, err := workbook.Open("xl/worksheets/sheet2.xml"); err != nil {
				t.Errorf("the workbook has no second sheet: %v", err)
			}
			mustCall(t, "export", study, "-o", study+".png")
			if picture, err := os.Stat(study + ".png"); err != nil || picture.Size() < 2000 {
				t.Errorf("the picture is missing or blank (%v)", err)
			}
		})
	}
}
