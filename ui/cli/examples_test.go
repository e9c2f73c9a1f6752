package cli

import (
	"archive/zip"
	"bytes"
	"image/color"
	"image/png"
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
			// Packing a picture of the usual size takes longer than most of these runs.
			width, flags := 600, []string{"--width", "600"}
			if example.Name == examples.First {
				width, flags = 2400, nil
			}
			mustCall(t, append([]string{"export", study, "-o", study + ".png"}, flags...)...)
			wantPicture(t, study+".png", width)
		})
	}
}

// wantPicture fails unless the file is a picture of the width with something drawn on it.
func wantPicture(t *testing.T, path string, width int) {
	t.Helper()
	file, _ := os.ReadFile(path)
	picture, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	const enough = 20
	size, colours := picture.Bounds().Size(), map[color.Color]bool{}
	for at := 0; at < size.X*size.Y && len(colours) < enough; at++ {
		colours[picture.At(at%size.X, at/size.X)] = true
	}
	if size.X != width || len(colours) < enough || len(file) < 2000 {
		t.Errorf("the picture is %v pixels in %d colours and %d bytes", size, len(colours), len(file))
	}
}
